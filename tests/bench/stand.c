/* SPDX-License-Identifier: MIT */
#include "stand.h"

#include "base/clock.h"
#include "driver/display.h"
#include "driver/driver.h"

enum {
	VCC,
	RESET,
	DC,
	CS,
	LINE_COUNT
};

struct stand {
	struct wiring_line lines[LINE_COUNT];
	struct wiring_supply supply;
	struct wiring_panel panel;
	struct wiring wiring;
	struct simulator *simulator;
	struct link *link;
	bool levels[LINE_COUNT];

	struct cost_model cost;
	struct outbox outbox;
	struct planner *planner;
	struct display *display;
	struct frame *glass;
	struct error objection;
};

struct cost_model usual_cost(const struct part *part)
{
	return (struct cost_model){ driver_of(part), part->timing.max_clock_hz, 4096,
				    .accelerate = true };
}

static void drive(struct stand *stand, int line, bool level)
{
	if (stand->levels[line] != level && (line != CS || stand->cost.gpio_select))
		stand->link->ops->output_set(stand->link, line, level);
	stand->levels[line] = level;
}

static int send_run(void *context, enum dc_level level, const uint8_t *bytes, size_t size,
		    bool last)
{
	struct stand *stand = context;
	int r = 0;

	drive(stand, DC, level == DC_DATA);
	drive(stand, CS, false);
	for (size_t at = 0; at < size && r == 0; at += stand->cost.message_max) {
		size_t piece = MIN(size - at, stand->cost.message_max);

		r = stand->link->ops->spi_write(stand->link, 0, bytes + at, piece,
						!last || at + piece < size);
	}
	drive(stand, CS, last);
	return r;
}

static void power_up(struct stand *stand)
{
	bool rocker = stand->cost.driver->powers_up_in_reset;
	size_t message_max;

	stand->levels[CS] = true;
	for (int line = 0; line < LINE_COUNT; line++)
		stand->link->ops->output_open(stand->link, line, stand->levels[line], NULL);
	stand->link->ops->device_open(stand->link, 0, &message_max, NULL);
	simulator_advance(stand->simulator, US_PER_SECOND);
	drive(stand, rocker ? VCC : RESET, true);
	simulator_advance(stand->simulator, US_PER_SECOND);
	drive(stand, rocker ? RESET : VCC, true);
}

struct stand *stand_new(const struct part *part, const struct cost_model *cost)
{
	struct stand *stand = malloc(sizeof(*stand));

	if (!stand)
		abort();
	*stand = (struct stand){
		.lines = { { LINE_VCC }, { LINE_RESET }, { LINE_DC }, { LINE_CS } },
		.supply = { .vcc = VCC, .vdd = NO_LINE },
		.panel = { "stand", part, .supply = part->is_module ? NO_SUPPLY : 0, .dc = DC,
			   .reset = RESET, .cs = cost->gpio_select ? CS : NO_LINE,
			   .clock_hz = cost->clock_hz, .max_contrast = 0x33 },
		.wiring = { stand->lines, LINE_COUNT, &stand->supply, 1, NULL, 1, &stand->panel,
			    1 },
		.cost = *cost,
		.outbox = { send_run, stand },
		.planner = planner_new(),
		.glass = frame_new_for(&part->geometry),
	};
	stand->simulator = simulator_new(&stand->wiring, SIMULATOR_STEPPED);
	stand->display = display_new(
		part, (struct display_options){ .max_contrast = stand->panel.max_contrast },
		&stand->outbox);
	if (!stand->planner || !stand->glass || !stand->simulator || !stand->display)
		abort();
	stand->link = simulator_link(stand->simulator);
	simulator_limit_messages(stand->simulator, cost->message_max);
	power_up(stand);
	stand_show(stand, stand->glass);
	return stand;
}

void stand_free(struct stand *stand)
{
	display_free(stand->display);
	planner_free(stand->planner);
	frame_free(stand->glass);
	link_free(stand->link);
	free(stand);
}

struct spending stand_show(struct stand *stand, const struct frame *frame)
{
	struct wanted wanted = { .frame = frame, .brightness = BRIGHTNESS_MAX };
	uint64_t before_ns = simulator_bus_ns(stand->simulator), settle_us = 0;
	struct display_progress progress;

	do {
		if (display_update(stand->display, &wanted, stand->planner, &stand->cost,
				   &progress) < 0)
			abort();
		simulator_advance(stand->simulator, progress.settle_us);
		settle_us += progress.settle_us;
	} while (progress.settle_us > 0);
	return (struct spending){ simulator_bus_ns(stand->simulator) - before_ns,
				  settle_us * 1000 };
}

const char *stand_fault(struct stand *stand, const struct frame *frame)
{
	struct simulator_sight view;

	if (simulator_objections(stand->simulator, &stand->objection) > 0)
		return stand->objection.message;
	simulator_look(stand->simulator, 0, stand->glass, &view);
	return frame_equal(stand->glass, frame) ? NULL : "the glass shows another picture";
}
