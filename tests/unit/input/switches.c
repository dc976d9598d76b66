/* SPDX-License-Identifier: MIT */
#include "input/switches.h"

#include <criterion/criterion.h>
#include <sys/eventfd.h>

#include "loop/timer.h"

/* A line that always has another edge. */

static unsigned edges;

static int open_input(UNUSED struct link *link, UNUSED int line, UNUSED struct error *error)
{
	return eventfd(1, 0);
}

static int read_edge(UNUSED struct link *link, UNUSED int line, struct link_edge *ret)
{
	*ret = (struct link_edge){ edges++ % 2, clock_now_us() };
	return 1;
}

static int get_level(UNUSED struct link *link, UNUSED int line)
{
	return 1;
}

static void close_line(UNUSED struct link *link, UNUSED int line)
{
}

static void ignore_gesture(UNUSED enum gesture gesture, UNUSED enum switch_id id,
			   UNUSED uint64_t time_us, UNUSED void *userdata)
{
}

static void set_flag(void *flag)
{
	*(bool *)flag = true;
}

Test(switches, a_line_that_oscillates_does_not_starve_the_loop)
{
	static const struct link_ops ops = { .input_open = open_input,
					     .input_read_edge = read_edge,
					     .input_get = get_level,
					     .line_close = close_line };
	const struct wiring_panel wiring = { .part = parts, .contacts = { { CONTACT_ON_LINE } } };
	const struct key_timing timing = { 0, NEVER, NEVER };
	bool failed = false, served = false;
	const struct switches_client client = { ignore_gesture, set_flag, &failed };
	struct link link = { &ops };
	struct switches *switches;
	struct timer other_work;
	sd_event *loop;

	cr_assert_geq(sd_event_new(&loop), 0);
	cr_assert_eq(switches_new(loop, &link, NULL, &wiring, &timing, &client, &switches), 0);
	cr_assert_geq(timer_init(&other_work, loop, set_flag, &served), 0);
	timer_set(&other_work, 0);
	for (int turn = 0; turn < 1000 && !served; turn++)
		cr_assert_gt(sd_event_run(loop, US_PER_SECOND), 0);
	cr_assert(served && edges > 0 && !failed);
	timer_destroy(&other_work);
	switches_free(switches);
	sd_event_unref(loop);
}
