/* SPDX-License-Identifier: MIT */
#include "screen/adapter.h"

#include <criterion/criterion.h>

#include "base/clock.h"

static struct adapter *adapter_of(const struct part *part, int rotate)
{
	struct adapter *adapter = adapter_new();

	adapter_aim(adapter, part, rotate);
	return adapter;
}

static int find_dot(const struct frame *frame)
{
	for (size_t i = 0; i < frame_pixel_count(frame); i++)
		if (frame->pixels[i] != 0)
			return (int)i;
	return -1;
}

/* A dot must move the same way on the part whether the controller or software moves it. */
static void check_scroll(const struct part *part, int rotate, enum scroll_direction direction,
			 bool whole)
{
	static const int step_x[] = { [SCROLL_LEFT] = -1, [SCROLL_RIGHT] = 1, [SCROLL_DOWN] = 0 };
	static const int step_y[] = { [SCROLL_UP] = -1, [SCROLL_DOWN] = 1 };
	struct geometry mounted = geometry_rotate(&part->geometry, rotate);
	AUTO(frame_free) struct frame *frame = frame_new_for(&mounted);
	AUTO(adapter_free) struct adapter *adapter = adapter_of(part, rotate);
	struct look look = { frame, .scroll = { direction, 100000, whole ? 0 : 8,
						whole ? mounted.height : 6 } };
	int dot = 10 * mounted.width + 10, width = part->geometry.width, at;
	struct wanted by_itself, in_software;

	frame->pixels[dot] = 1;
	cr_assert_eq(find_dot(adapter_snapshot(adapter, &look, 250000)),
		     dot + 2 * (step_x[direction] + step_y[direction] * mounted.width));

	adapter_render(adapter, &look, 250000, &by_itself);
	at = find_dot(by_itself.frame);
	if (by_itself.scroll.direction != SCROLL_STOP) {
		int row = at / width - by_itself.scroll.first_row;

		cr_assert(row >= 0 && row < by_itself.scroll.row_count);
		at += 2 * (step_x[by_itself.scroll.direction] +
			   step_y[by_itself.scroll.direction] * width);
	}
	look.scroll_in_software = true;
	cr_assert_eq(adapter_render(adapter, &look, 250000, &in_software), 300000);
	cr_assert_eq(find_dot(in_software.frame), at, "%s %d %d", part->model, rotate, direction);
}

Test(adapter, scrolling_goes_the_asked_way_at_every_rotation)
{
	for (size_t p = 0; p < part_count; p++)
		for (int rotate = 0; rotate < 360; rotate += 90)
			for (int direction = SCROLL_LEFT; direction <= SCROLL_DOWN; direction++)
				for (int whole = 0; whole < 2; whole++)
					check_scroll(&parts[p], rotate, direction, whole);
}

Test(adapter, a_shifted_background_gets_no_border)
{
	const struct part *part = part_find("isf15acp4");
	AUTO(frame_free) struct frame *frame = frame_new_for(&part->geometry);
	AUTO(adapter_free) struct adapter *adapter = adapter_of(part, 0);

	frame_fill(frame, 0x1234);
	cr_assert(frame_equal(
		adapter_snapshot(adapter, &(struct look){ frame, .shift_x = 2, .shift_y = -2 }, 0),
		frame));
}

Test(adapter, a_dark_panel_needs_no_timer)
{
	const struct part *part = part_find("os128064pk16");
	AUTO(frame_free) struct frame *frame = frame_new_for(&part->geometry);
	AUTO(adapter_free) struct adapter *adapter = adapter_of(part, 0);
	struct look look = { frame, .power = POWER_OFF, .scroll = { SCROLL_LEFT, 1000, 0, 64 } };
	struct wanted wanted;

	cr_assert_eq(adapter_render(adapter, &look, 5000, &wanted), NEVER);
}
