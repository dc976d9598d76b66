/* SPDX-License-Identifier: MIT */
#include <criterion/criterion.h>

#include "../../bench/stand.h"
#include "pictures.h"

#define FRAMES 60

/* What the makers' way of sending a picture takes: the whole window, and then every pixel. */
static uint64_t whole_frame_ns(const struct part *part, const struct cost_model *cost)
{
	static const struct {
		int pixel_bits, bytes, messages, dc_writes, selects;
	} framings[] = {
		[CONTROLLER_SSD1331] = { 16, 8, 1, 2, 1 },
		[CONTROLLER_ROCKER] = { 1, 9, 9, 10, 5 },
		[CONTROLLER_SSD0323] = { 4, 7, 2, 3, 1 },
		[CONTROLLER_SSD1306] = { 1, 6, 1, 2, 1 },
		[CONTROLLER_SSD1309] = { 1, 6, 1, 2, 1 },
		[CONTROLLER_SSD1331_MODULE] = { 16, 8, 1, 2, 1 },
		/* These go in bands, each with a window of its own. */
		[CONTROLLER_SH1106] = { 1, 24, 24, 16, 1 },
		[CONTROLLER_SSD1327] = { 4, 12, 3, 4, 1 },
		[CONTROLLER_SSD1351] = { 16, 14, 16, 12, 1 },
		[CONTROLLER_SH1107] = { 1, 48, 48, 32, 1 },
		[CONTROLLER_SSD1322] = { 4, 14, 16, 12, 1 },
	};
	const __typeof__(framings[0]) *framing = &framings[part->controller];
	uint64_t bytes = part->geometry.width * part->geometry.height * framing->pixel_bits / 8;
	uint64_t messages = framing->messages + (bytes + cost->message_max - 1) / cost->message_max;

	return (bytes + framing->bytes) * 8000000000 / cost->clock_hz + messages * 20000 +
	       (framing->dc_writes + cost->gpio_select * 2 * framing->selects) * UINT64_C(2000);
}

static void run_sequence(const struct part *part, int degrees, const struct cost_model *cost,
			 uint32_t first_seed)
{
	struct geometry mounted = geometry_rotate(&part->geometry, degrees);
	AUTO(frame_free) struct frame *picture = frame_new_for(&mounted);
	AUTO(frame_free) struct frame *frame = frame_new_for(&part->geometry);
	AUTO(stand_free) struct stand *stand = stand_new(part, cost);
	uint32_t seed = first_seed;

	for (int i = 0; i < FRAMES; i++) {
		int changes = random_below(&seed, 4);
		struct spending spending;
		const char *fault;

		for (int change = 0; change < changes; change++)
			change_at_random(picture, &seed);
		frame_rotate(frame, picture, degrees);
		spending = stand_show(stand, frame);
		fault = stand_fault(stand, frame);
		if (!fault && spending.bus_ns + spending.settle_ns > whole_frame_ns(part, cost))
			fault = "it took longer than a whole frame";
		if (!fault && changes == 0 && spending.bus_ns > 0)
			fault = "an unchanged frame was sent";
		if (!fault && !cost->accelerate && spending.settle_ns > 0)
			fault = "a graphic command was used";
		if (fault)
			cr_assert_fail("%s at %d degrees, seed %u, frame %d: %s", part->model,
				       degrees, first_seed, i, fault);
	}
}

/* $OLEDD_TEST_ROUNDS makes it go on with further seeds. */
static void run_everywhere(void (*adjust)(struct cost_model *cost, uint32_t *seed), uint32_t seed)
{
	const char *text = getenv("OLEDD_TEST_ROUNDS");

	for (long rounds = text ? strtol(text, NULL, 10) : 1; rounds > 0; rounds--) {
		for (size_t i = 0; i < part_count; i++) {
			for (int degrees = 0; degrees < 360; degrees += 90) {
				struct cost_model cost = usual_cost(&parts[i]);

				random_below(&seed, 1);
				if (adjust)
					adjust(&cost, &seed);
				run_sequence(&parts[i], degrees, &cost, seed ^ seed >> 13);
			}
		}
	}
}

Test(property, any_frames_arrive_exactly_and_cost_no_more_than_whole_ones)
{
	run_everywhere(NULL, 1);
}

static void vary_the_board(struct cost_model *cost, uint32_t *seed)
{
	static const size_t message_sizes[] = { 31, 64, 1000, 4096, 65536 };

	cost->clock_hz >>= random_below(seed, 6);
	cost->message_max = message_sizes[random_below(seed, ARRAY_SIZE(message_sizes))];
	cost->gpio_select = random_below(seed, 2);
	cost->accelerate = random_below(seed, 4);
	cost->waiting = random_below(seed, 20);
}

Test(property, the_same_holds_at_any_clock_message_size_and_chip_select)
{
	run_everywhere(vary_the_board, 2);
}
