/* SPDX-License-Identifier: MIT */
#include "input/matrix.h"

#include <criterion/criterion.h>
#include <criterion/redirect.h>

#include "input/switches.h"
#include "sim/simulator.h"

#define SIDE 3

/* One panel, whose switches 0 to 8 are a simulated matrix, row by row. */
static struct wiring_line lines[2 * SIDE];
static struct wiring wiring = { lines, ARRAY_SIZE(lines),
				.matrices = { { "pad", { 0, 1, 2 }, { 3, 4, 5 }, SIDE, SIDE } },
				.matrix_count = 1 };
static struct wiring_panel panel = { .part = parts };
static struct simulator *simulator;
static struct link *link_;
static sd_event *loop;
static struct matrix *matrix;
static struct switches *switches;
static unsigned closed, down, cancelled;

static void note(enum gesture gesture, enum switch_id id, UNUSED uint64_t time_us,
		 UNUSED void *userdata)
{
	cr_assert_neq(down >> id & 1, gesture == GESTURE_PRESS);
	cr_assert(gesture != GESTURE_PRESS || closed >> id & 1, "%d is a ghost among %o", id,
		  closed);
	cancelled |= (unsigned)(gesture == GESTURE_CANCEL) << id;
	down ^= 1U << id;
}

static void ignore(UNUSED void *userdata)
{
}

static void move(int id, bool to_closed)
{
	closed = (closed & ~(1U << id)) | (unsigned)to_closed << id;
	simulator_set_contact(simulator, &panel.contacts[id], to_closed);
}

static void turn(int count)
{
	for (int i = 0; i < count; i++)
		cr_assert_geq(sd_event_run(loop, UINT64_C(2) * MATRIX_SCAN_US), 0);
}

static void set_up(void)
{
	cr_redirect_stderr();
	for (int i = 0; i < SIDE * SIDE; i++)
		panel.contacts[i] = (struct wiring_contact){ CONTACT_IN_MATRIX, .row = i / SIDE,
							     .column = i % SIDE };
	for (int i = 0; i < 2 * SIDE; i++)
		lines[i].role = i < SIDE ? LINE_ROW : LINE_COLUMN;
	simulator = simulator_new(&wiring, SIMULATOR_INSTANT);
	link_ = simulator_link(simulator);
	cr_assert_geq(sd_event_new(&loop), 0);
	cr_assert_eq(matrix_new(loop, link_, wiring.matrices, &matrix), 0);
	cr_assert_eq(switches_new(loop, link_, &matrix, &panel,
				  &(struct key_timing){ 0, NEVER, NEVER },
				  &(struct switches_client){ note, ignore }, &switches),
		     0);
}

static void tear_down(void)
{
	switches_free(switches);
	matrix_free(matrix);
	link_free(link_);
	sd_event_unref(loop);
}

TestSuite(matrix, .init = set_up, .fini = tear_down, .timeout = 120);

static void wander(void)
{
	uint32_t seed = 1;

	turn(4);
	for (int step = 0; step < 100; step++) {
		int id = (int)((seed = seed * 1664525 + 1013904223) >> 16) % (SIDE * SIDE);

		move(id, !(closed >> id & 1) && __builtin_popcount(closed) < 5);
		turn(4);
		if (wiring.matrices[0].has_diodes || __builtin_popcount(closed) <= 2)
			cr_assert_eq(down, closed, "step %d", step);
	}
}

Test(matrix, with_diodes_every_chord_is_read)
{
	wiring.matrices[0].has_diodes = true;
	wander();
}

Test(matrix, without_diodes_no_ghost_is_pressed_and_any_two_keys_are_read)
{
	wander();
}

Test(matrix, a_key_that_is_closed_at_the_start_is_no_press_and_then_the_matrix_sleeps)
{
	move(4, true);
	turn(4);
	cr_assert_eq(down, 0);
	move(4, false);
	while (sd_event_run(loop, 50 * US_PER_MS) > 0)
		continue;
	cr_assert_eq(link_->ops->input_get(link_, 0), 0);
	move(4, true);
	turn(1);
	cr_assert_eq(down, 1 << 4);
}

Test(matrix, a_line_that_fails_cancels_what_is_down_and_is_claimed_again)
{
	turn(4);
	move(1, true);
	turn(2);
	link_->ops->line_close(link_, 2);
	turn(2);
	cr_assert(down == 0 && cancelled == 1 << 1);
	cr_assert_not_null(strstr(switches_fault(switches), "cannot read the matrix"));
	while (*switches_fault(switches))
		turn(1);
	move(8, true);
	turn(4);
	cr_assert_eq(down, 1 << 8);
}
