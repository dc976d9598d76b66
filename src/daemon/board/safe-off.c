/* SPDX-License-Identifier: MIT */
#include "base/log.h"
#include "board/board.h"
#include "board/timing.h"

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
static void lower_inputs(struct attempt *attempt, const struct wiring_panel *panel)
{
	turn_off(attempt, panel->dc);
	turn_off(attempt, panel->cs);
	for (int bit = 0; bit < panel->decoder.bits; bit++)
		turn_off(attempt, panel->decoder.address[bit]);
}

int board_safe_off(const struct wiring *wiring, struct link *link)
{
	struct attempt attempt = { link, clock_now_us() + BUSY_PATIENCE_US };
	uint64_t decay_us = 0;

	turn_off_all(&attempt, wiring, LINE_RESET);
	clock_sleep_until(clock_now_us() + RESET_US);
	turn_off_all(&attempt, wiring, LINE_VCC);

	for (size_t i = 0; i < wiring->panel_count; i++) {
		const struct wiring_panel *panel = &wiring->panels[i];

		if (!may_cut_vdd(&attempt, &wiring->supplies[panel->supply]))
			continue;
		decay_us = MAX(decay_us, driver_of(panel->part)->vcc_decay_us);
		lower_inputs(&attempt, panel);
	}
	clock_sleep_until(clock_now_us() + decay_us);
	for (size_t i = 0; i < wiring->supply_count; i++)
		if (may_cut_vdd(&attempt, &wiring->supplies[i]))
			turn_off(&attempt, wiring->supplies[i].vdd);

	for (size_t i = 0; i < wiring->line_count; i++)
		if (attempt.claimed[i])
			link->ops->line_close(link, i);
	return attempt.result;
}
