/* SPDX-License-Identifier: MIT */
#include "base/log.h"
#include "board/board.h"
#include "board/channel.h"
#include "board/timing.h"
#include "driver/display.h"

/* The kernel may still be releasing the lines of a daemon that has just died. */
#define BUSY_PATIENCE_US (250 * US_PER_MS)
#define BUSY_RETRY_US (10 * US_PER_MS)

struct attempt {
	struct link *link;
	uint64_t patient_until_us;
	bool claimed[WIRING_LINES_MAX];
	int result;
};

static void turn_off(struct attempt *attempt, int line)
{
	struct error error;
	int r;

	if (line == NO_LINE || attempt->claimed[line])
		return;
	while ((r = attempt->link->ops->output_open(attempt->link, line, false, &error)) ==
		       -EBUSY &&
	       clock_now_us() < attempt->patient_until_us)
		clock_sleep_until(clock_now_us() + BUSY_RETRY_US);
	attempt->claimed[line] = r == 0;
	if (r < 0) {
		log_error("%s", error.message);
		attempt->result = r;
	}
}

static void turn_off_all(struct attempt *attempt, const struct wiring *wiring, enum line_role role)
{
	for (size_t i = 0; i < wiring->line_count; i++)
		if (wiring->lines[i].role == role)
			turn_off(attempt, i);
}

/* VDD stays as it is where VCC could not be turned off. */
static bool may_cut_vdd(const struct attempt *attempt, const struct wiring_supply *supply)
{
	return supply->vdd != NO_LINE && attempt->claimed[supply->vcc];
}

/* A high input would feed a part that has no VDD. */
static void lower_inputs(struct attempt *attempt, const struct wiring_panel *panel, int index)
{
	struct link *link = attempt->link;

	/* A daemon that died in a frame has left the decoder enabled. */
	if (panel->decoder.bits > 0 && !attempt->claimed[panel->decoder.address[0]] &&
	    link->ops->device_open(link, index, &(size_t){ 0 }, NULL) == 0) {
		link->ops->spi_write(link, index, &(const uint8_t){ 0 }, 0, false);
		link->ops->device_close(link, index);
	}
	turn_off(attempt, panel->dc);
	turn_off(attempt, panel->cs);
	for (int bit = 0; bit < panel->decoder.bits; bit++)
		turn_off(attempt, panel->decoder.address[bit]);
}

static int darken(struct sender *sender)
{
	AUTO(display_free)
	struct display *display = display_new(sender->channel->wiring->part,
					      (struct display_options){ 0 }, &sender->outbox);
	int r = display ? sender_open(sender) : error_no_memory(&sender->error);

	if (r < 0)
		return r;
	r = display_darken(display);
	sender_close(sender);
	return r;
}

/* One that cannot be reached is no failure: most likely it is unplugged, and so dark. */
static void darken_modules(const struct wiring *wiring, struct link *link, int bus)
{
	struct pin pins[WIRING_LINES_MAX];
	struct channel channels[PANELS_MAX];
	struct sender sender = { 0 };

	sender_init(&sender, link);
	for (size_t i = 0; i < wiring->line_count; i++)
		pin_init(&pins[i], link, (int)i);
	for (size_t i = 0; i < wiring->panel_count; i++) {
		const struct wiring_panel *panel = &wiring->panels[i];

		if (panel->bus != bus || panel->reset != NO_LINE)
			continue;
		sender.channel = &channels[i];
		channel_init(sender.channel, wiring, (int)i, pins);
		if (darken(&sender) < 0)
			log_warning("panel %s may still be lit: %s", panel->name,
				    sender.error.message);
	}
	for (size_t i = 0; i < wiring->line_count; i++)
		pin_destroy(&pins[i]);
}

int board_safe_off(const struct wiring *wiring, struct link *link)
{
	struct attempt attempt = { link, clock_now_us() + BUSY_PATIENCE_US };
	uint64_t reset_us = 0, decay_us = 0;

	for (size_t i = 0; i < wiring->panel_count; i++)
		reset_us = MAX(reset_us, wiring->panels[i].part->timing.reset_us);
	turn_off_all(&attempt, wiring, LINE_RESET);
	clock_sleep_until(clock_now_us() + reset_us);
	turn_off_all(&attempt, wiring, LINE_VCC);
	for (size_t i = 0; i < wiring->bus_count; i++)
		darken_modules(wiring, link, (int)i);

	for (size_t i = 0; i < wiring->panel_count; i++) {
		const struct wiring_panel *panel = &wiring->panels[i];

		if (panel->supply == NO_SUPPLY ||
		    !may_cut_vdd(&attempt, &wiring->supplies[panel->supply]))
			continue;
		decay_us = MAX(decay_us, driver_of(panel->part)->vcc_decay_us);
		lower_inputs(&attempt, panel, (int)i);
	}
	clock_sleep_until(clock_now_us() + decay_us);
	for (size_t i = 0; i < wiring->supply_count; i++)
		if (may_cut_vdd(&attempt, &wiring->supplies[i]))
			turn_off(&attempt, wiring->supplies[i].vdd);

	for (size_t i = 0; i < wiring->line_count; i++) {
		if (!attempt.claimed[i])
			continue;
		if (wiring->lines[i].role == LINE_CS)
			link->ops->output_float(link, i);
		else
			link->ops->line_close(link, i);
	}
	return attempt.result;
}
