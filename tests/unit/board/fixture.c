/* SPDX-License-Identifier: MIT */
#include "fixture.h"

#include <poll.h>
#include <stdio.h>

struct fixture fx = { .random = 1 };

/* Adds the line unless it is there. */
static int line_for(enum line_role role, int number)
{
	size_t i = 0;

	while (i < fx.wiring.line_count &&
	       (fx.lines[i].role != role || fx.lines[i].offset != number))
		i++;
	fx.lines[i] = (struct wiring_line){ .role = role, .offset = number };
	fx.wiring.line_count = MAX(fx.wiring.line_count, i + 1);
	return i;
}

static void place(int index, const struct placing *placing)
{
	struct wiring_panel *panel = &fx.panels[index];
	const struct part *part = part_find(placing->model);

	fx.supplies[placing->supply] = (struct wiring_supply){
		.vcc = line_for(LINE_VCC, placing->supply),
		.vdd = NO_LINE,
		.settle_us = 2 * US_PER_MS,
	};
	snprintf(fx.buses[placing->bus].name, WIRING_NAME_SIZE, "spi%d", placing->bus);
	*panel = (struct wiring_panel){
		.part = part,
		.bus = placing->bus,
		.supply = part->is_module ? NO_SUPPLY : placing->supply,
		.i2c_address = placing->on_i2c ? 0x3C : 0,
		.clock_hz = placing->on_i2c ? 400000 : part->timing.max_clock_hz,
		.max_contrast = RATED_CONTRAST,
		.accelerate = true,
		.refresh_us = NEVER,
	};
	panel->dc = placing->on_i2c ? NO_LINE : line_for(LINE_DC, placing->dc);
	panel->reset = placing->lacks_reset ? NO_LINE : line_for(LINE_RESET, placing->reset);
	panel->cs = placing->gpio_select && !placing->on_i2c ? line_for(LINE_CS, index) : NO_LINE;
	snprintf(panel->name, sizeof(panel->name), "p%d", index);
	snprintf(panel->device, sizeof(panel->device), "spidev%d.%d", placing->bus, index);
	fx.wiring.supply_count = MAX(fx.wiring.supply_count, (size_t)placing->supply + 1);
	fx.wiring.bus_count = MAX(fx.wiring.bus_count, (size_t)placing->bus + 1);

	fx.frames[index] = frame_new_for(&part->geometry);
	fx.wanted[index] = (struct wanted){ fx.frames[index], BRIGHTNESS_MAX };
	paint_noise(index, whole(index));
}

void wire(const struct placing *placings, size_t count)
{
	fx.wiring = (struct wiring){ .lines = fx.lines,
				     .supplies = fx.supplies,
				     .buses = fx.buses,
				     .panels = fx.panels,
				     .panel_count = count };
	for (size_t i = 0; i < count; i++)
		place(i, &placings[i]);
}

void wire_kit(void)
{
	WIRE({ KEY }, { KEY }, { ROCKER, .reset = 1 });
}

void switch_vdd(int supply)
{
	fx.supplies[supply].vdd = line_for(LINE_VDD, supply);
}

void add_decoder(void)
{
	struct wiring_decoder decoder = { .bits = 4 };

	for (int bit = 0; bit < decoder.bits; bit++)
		decoder.address[bit] = line_for(LINE_ADDRESS, bit);
	for (size_t i = 0; i < fx.wiring.panel_count; i++) {
		fx.panels[i].decoder = decoder;
		fx.panels[i].decoder_output = (int)i;
	}
}

void simulate(enum simulator_pace pace)
{
	if (fx.simulator)
		return;
	fx.simulator = simulator_new(&fx.wiring, pace);
	cr_assert_not_null(fx.simulator);
	tap_init(&fx.tap, &fx.wiring, simulator_link(fx.simulator));
}

void start(void)
{
	simulate(SIMULATOR_INSTANT);
	cr_assert_eq(board_new(&fx.wiring, &fx.tap.link, &fx.board), 0);
	for (size_t i = 0; i < fx.wiring.panel_count; i++)
		submit(i);
	cr_assert_eq(board_start(fx.board), 0);
}

void start_and_settle(void)
{
	start();
	await_all_shown();
}

void dismantle(void)
{
	board_free(TAKE(fx.board));
	for (size_t i = 0; i < fx.wiring.panel_count; i++) {
		cr_assert_not(view(i).high_voltage, "panel %zu was left with VCC", i);
		frame_free(fx.frames[i]);
	}
	link_free(simulator_link(TAKE(fx.simulator)));
}

void finish(void)
{
	struct error first;

	board_free(TAKE(fx.board));
	cr_assert_eq(simulator_objections(fx.simulator, &first), 0, "%s", first.message);
	dismantle();
}

void expect_logged(const char *message)
{
	static FILE *log;
	char line[256];

	if (!log)
		log = cr_get_redirected_stderr();
	if (!fgets(line, sizeof(line), log)) {
		cr_assert_null(message, "not logged: %s", message);
		return;
	}
	line[strcspn(line, "\n")] = '\0';
	cr_assert_not_null(message, "logged: %s", line);
	cr_assert_str_eq(strstr(line, ": ") + 2, message);
}

unsigned pick(unsigned count)
{
	fx.random = fx.random * 6364136223846793005U + 1442695040888963407U;
	return (fx.random >> 33) % count;
}

static uint16_t *pixel_at(int panel, struct rect area, int index)
{
	struct frame *frame = fx.frames[panel];

	return &frame->pixels[(area.y + index / area.width) * frame->width + area.x +
			      index % area.width];
}

void paint_noise(int panel, struct rect area)
{
	for (int i = 0; i < area.width * area.height; i++)
		*pixel_at(panel, area, i) = pick(pixel_white(fx.frames[panel]->format) + 1);
}

void paint_flat(int panel, struct rect area, uint16_t pixel)
{
	for (int i = 0; i < area.width * area.height; i++)
		*pixel_at(panel, area, i) = pixel & pixel_white(fx.frames[panel]->format);
}

struct rect whole(int panel)
{
	return (struct rect){ 0, 0, fx.frames[panel]->width, fx.frames[panel]->height };
}

void submit(int panel)
{
	fx.serials[panel] = board_submit(fx.board, panel, &fx.wanted[panel]);
}

void submit_noise(int panel)
{
	paint_noise(panel, whole(panel));
	submit(panel);
}

struct panel_report report(int panel)
{
	struct panel_report result;

	board_report(fx.board, panel, &result);
	return result;
}

struct simulator_sight view(int panel)
{
	struct simulator_sight result;

	simulator_look(fx.simulator, panel, NULL, &result);
	return result;
}

static uint16_t in_mode(uint16_t pixel, uint16_t white, enum display_mode mode)
{
	const uint16_t results[] = { [MODE_NORMAL] = pixel,
				     [MODE_INVERSE] = pixel ^ white,
				     [MODE_ALL_ON] = white,
				     [MODE_ALL_OFF] = 0 };

	return results[mode];
}

static bool has_level(int panel, const struct simulator_sight *seen)
{
	const struct wanted *wanted = &fx.wanted[panel];
	bool dim = wanted->power == POWER_DIM;

	if (fx.panels[panel].part->controller == CONTROLLER_SSD1331)
		return seen->brightness == wanted->brightness && seen->dimmed == dim;
	if (dim)
		return abs(seen->brightness - wanted->brightness / 2) <= 1;
	return seen->brightness == wanted->brightness;
}

bool shows_wanted(int panel)
{
	const struct wanted *wanted = &fx.wanted[panel];
	AUTO(frame_free) struct frame *glass = frame_clone(wanted->frame);
	struct simulator_sight seen;

	simulator_look(fx.simulator, panel, glass, &seen);
	if (wanted->power == POWER_OFF || wanted->power == POWER_STANDBY)
		return !seen.lit;
	if (!seen.lit || !has_level(panel, &seen) ||
	    seen.scrolling != (wanted->scroll.direction != SCROLL_STOP))
		return false;
	for (size_t i = 0; !seen.scrolling && i < frame_pixel_count(glass); i++)
		if (glass->pixels[i] !=
		    in_mode(wanted->frame->pixels[i], pixel_white(glass->format), wanted->mode))
			return false;
	return true;
}

/* As the daemon waits: only when the descriptor says so. */
void await_shown(int panel)
{
	struct pollfd wakeup = { .fd = board_fd(fx.board), .events = POLLIN };

	board_watch(fx.board, panel, fx.serials[panel]);
	do {
		cr_assert_eq(poll(&wakeup, 1, PATIENCE_US / US_PER_MS), 1,
			     "panel %d was never shown: %s", panel, report(panel).reason);
		board_acknowledge(fx.board);
	} while (report(panel).shown_serial < fx.serials[panel]);
}

void await_all_shown(void)
{
	for (size_t i = 0; i < fx.wiring.panel_count; i++) {
		await_shown(i);
		cr_assert(shows_wanted(i), "panel %zu is wrong", i);
		cr_assert_eq(report(i).health, PANEL_ONLINE);
	}
}

void await_all_right(void)
{
	for (size_t i = 0; i < fx.wiring.panel_count; i++)
		EVENTUALLY(report(i).health == PANEL_ONLINE && shows_wanted(i));
}

void forget_events(void)
{
	TAP(&fx.tap, fx.tap.event_count = 0);
}

size_t event_count(void)
{
	return TAP(&fx.tap, fx.tap.event_count);
}

struct event event_at(size_t index)
{
	cr_assert_lt(index, event_count());
	return fx.tap.events[index];
}

size_t first_write(int line, bool level)
{
	size_t i = 0;

	while (event_at(i).line != line || event_at(i).level != level)
		i++;
	return i;
}

unsigned count_writes(int line, bool level)
{
	unsigned found = 0;

	for (size_t i = 0, count = event_count(); i < count; i++)
		found += fx.tap.events[i].line == line && fx.tap.events[i].level == level;
	return found;
}

unsigned count_messages(int panel)
{
	unsigned found = 0;

	for (size_t i = 0, count = event_count(); i < count; i++)
		found += fx.tap.events[i].panel == panel;
	return found;
}
