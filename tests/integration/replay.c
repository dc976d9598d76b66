/* SPDX-License-Identifier: MIT */
/*
 * replay MODEL [TAKEN_FOR]: plays messages to a simulated module that has just been given power,
 * and writes what it then shows as RGB.
 *
 * With TAKEN_FOR, they are what oledd sends to that model for the test card. Otherwise they are
 * another driver's: each line of the input is "c" or "d", for the level of D/C, and a byte in hex.
 */

#include <stdio.h>

#include "base/clock.h"
#include "driver/display.h"
#include "driver/driver.h"
#include "picture/convert.h"
#include "picture/draw.h"
#include "sim/simulator.h"

static int send_bytes(void *simulator, enum dc_level level, const uint8_t *bytes, size_t size,
		      UNUSED bool last)
{
	struct link *link = simulator_link(simulator);

	link->ops->output_set(link, 0, level == DC_DATA);
	for (size_t i = 0; i < size; i++)
		link->ops->spi_write(link, 0, &bytes[i], 1, true);
	return 0;
}

static bool play_input(struct simulator *simulator)
{
	char line[8];

	simulator_allow_any_drive(simulator);
	while (fgets(line, sizeof(line), stdin))
		send_bytes(simulator, line[0] == 'd' ? DC_DATA : DC_COMMAND,
			   &(uint8_t){ strtoul(line + 1, NULL, 16) }, 1, false);
	return true;
}

static bool play_test_card(struct simulator *simulator, const struct part *part)
{
	struct outbox outbox = { .send = send_bytes, .context = simulator };
	AUTO(display_free)
	struct display *display = display_new(part, (struct display_options){ 0 }, &outbox);
	AUTO(planner_free) struct planner *planner = planner_new();
	AUTO(frame_free) struct frame *card = frame_new_for(&part->geometry);
	struct cost_model cost = { .driver = driver_of(part),
				   .clock_hz = 1000000,
				   .message_max = 4096 };
	struct wanted wanted = { .frame = card, .brightness = BRIGHTNESS_MAX };
	struct display_progress progress;

	if (!display || !planner || !card)
		return false;
	draw_test_card(card, "status");
	do {
		if (display_update(display, &wanted, planner, &cost, &progress) < 0)
			return false;
		simulator_advance(simulator, progress.settle_us);
	} while (progress.settle_us > 0);
	return true;
}

int main(int argc, char **argv)
{
	const struct part *part = argc == 2 || argc == 3 ? part_find(argv[1]) : NULL;
	const struct part *taken_for = argc == 3 ? part_find(argv[2]) : NULL;
	struct wiring_panel panel = { "module",		part,	       .supply = NO_SUPPLY,
				      .reset = NO_LINE, .cs = NO_LINE, .clock_hz = 1000000 };
	struct wiring wiring = { &(struct wiring_line){ LINE_DC }, 1, .panels = &panel,
				 .panel_count = 1 };
	AUTO(frame_free) struct frame *glass = part ? frame_new_for(&part->geometry) : NULL;
	struct simulator *simulator = glass ? simulator_new(&wiring, SIMULATOR_STEPPED) : NULL;
	static uint8_t rgb[3 * FRAME_PIXELS_MAX];
	struct link *link;
	bool played;

	if (!simulator)
		return EXIT_FAILURE;
	link = simulator_link(simulator);
	link->ops->output_open(link, 0, false, NULL);
	link->ops->device_open(link, 0, &(size_t){ 0 }, NULL);
	simulator_advance(simulator, US_PER_SECOND);
	played = argc == 2 ? play_input(simulator)
			   : taken_for && play_test_card(simulator, taken_for);
	simulator_look(simulator, 0, glass, &(struct simulator_sight){ 0 });
	link_free(link);
	frame_to_rgb(glass, rgb);
	return played && fwrite(rgb, 3, frame_pixel_count(glass), stdout) > 0 ? EXIT_SUCCESS
									      : EXIT_FAILURE;
}
