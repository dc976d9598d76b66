/* SPDX-License-Identifier: MIT */
#include "picture/draw.h"
#include "picture/font7x10.h"
#include "support.h"

Test(draw, a_line_is_the_same_from_either_end)
{
	FRAME there = frame_new(5, 3, PIXEL_MONO);
	FRAME back = frame_clone(there);

	draw_line(there, 0, 0, 4, 2, 1);
	draw_line(back, 4, 2, 0, 0, 1);
	assert_sketch(there, "#..../.##../...##");
	cr_assert(frame_equal(there, back));
}

Test(draw, shapes_are_clipped_even_from_the_furthest_coordinates)
{
	const int far = DRAW_COORDINATE_MAX;
	FRAME frame = frame_new(4, 4, PIXEL_COLOR);

	draw_fill(frame, (struct rect){ 2, -far + 1, far, far }, GREEN);
	draw_outline(frame, (struct rect){ -2, 2, 4, far }, BLUE);
	draw_line(frame, -far, -far, far, far, RED);
	draw_copy(frame, (struct rect){ -far, -far, far, far }, far, far);
	draw_outline(frame, (struct rect){ 1, 1, 0, 2 }, WHITE);
	assert_sketch(frame, "r.gg/.r../bbr./.b.r");
}

Test(draw, a_copy_may_overlap_its_source_in_any_direction)
{
	for (int i = 0; i < 9 * 9; i++) {
		FRAME frame = frame_new(6, 5, PIXEL_COLOR);
		int dx = i % 9 - 4, dy = i / 9 - 4;

		for (int n = 0; n < 30; n++)
			frame->pixels[n] = n;
		draw_copy(frame, (struct rect){ -1, 1, 5, 9 }, dx - 1, dy + 1);
		for (int n = 0; n < 30; n++) {
			int x = n % 6 - dx, y = n / 6 - dy;

			cr_assert_eq(frame->pixels[n],
				     x >= 0 && x < 4 && y >= 1 && y < 5 ? y * 6 + x : n);
		}
	}
}

Test(draw, dimming_quarters_bright_levels_and_thins_out_one_bit)
{
	FRAME color = frame_new(3, 1, PIXEL_COLOR);
	FRAME mono = frame_new(3, 2, PIXEL_MONO);
	const uint16_t dim = 7 << 11 | 15 << 5 | 7;

	frame_fill(color, WHITE);
	color->pixels[1] = dim;
	draw_dim(color, (struct rect){ 0, 0, 2, 1 });
	cr_assert(at(color, 0, 0) == dim && at(color, 1, 0) == dim && at(color, 2, 0) == WHITE);
	frame_fill(mono, 1);
	draw_dim(mono, (struct rect){ 0, 0, 9, 9 });
	assert_sketch(mono, "#.#/.#.");
}

Test(draw, a_progress_bar_replaces_a_longer_one)
{
	FRAME frame = frame_new(8, 5, PIXEL_MONO);

	draw_progress(frame, (struct rect){ 0, 0, 8, 5 }, 100, 1, 0);
	draw_progress(frame, (struct rect){ 0, 0, 8, 5 }, 50, 1, 0);
	assert_sketch(frame, "########/#......#/#.##...#/#......#/########");
}

Test(test_card, has_red_green_and_blue_from_the_left_and_tells_long_names_apart)
{
	static const int sizes[][2] = {
		{ 52, 36 }, { 36, 52 }, { 64, 48 }, { 96, 64 }, { 64, 128 }
	};

	for (size_t i = 0; i < ARRAY_SIZE(sizes); i++) {
		int width = sizes[i][0], height = sizes[i][1];
		FRAME one = frame_new(width, height, PIXEL_COLOR);
		FRAME two = frame_clone(one);

		draw_test_card(one, "the-left-hand-desk-in-the-big-studio-key-1");
		draw_test_card(two, "the-left-hand-desk-in-the-big-studio-key-2");
		cr_assert_not(frame_equal(one, two));
		cr_assert_eq(at(one, width / 6, height - 3), RED);
		cr_assert_eq(at(one, width / 2, height - 3), GREEN);
		cr_assert_eq(at(one, width * 5 / 6, height - 3), BLUE);
		cr_assert(at(one, 0, 0) == WHITE && at(one, width - 1, height - 1) == WHITE);
	}
}

Test(test_card, names_the_panel_even_on_a_narrow_strip)
{
	for (int turned = 0; turned < 2; turned++) {
		FRAME one = frame_new(turned ? 16 : 96, turned ? 96 : 16, PIXEL_MONO);
		FRAME two = frame_clone(one);

		draw_test_card(one, "strip-1");
		draw_test_card(two, "strip-2");
		cr_assert_not(frame_equal(one, two));
	}
}

Test(font7x10, every_printable_character_has_its_own_glyph_and_the_rest_are_a_box)
{
	FRAME a = frame_new(FONT7X10_CELL_WIDTH, FONT7X10_CELL_HEIGHT, PIXEL_MONO);
	FRAME b = frame_clone(a);

	for (uint32_t first = ' '; first <= 0x7F; first++) {
		font7x10_draw(a, 0, 0, first, 1, 0);
		cr_assert_lt(lit_area(a).x + lit_area(a).width, FONT7X10_CELL_WIDTH);
		for (uint32_t second = ' '; second < first; second++) {
			font7x10_draw(b, 0, 0, second, 1, 0);
			cr_assert_not(frame_equal(a, b), "%c and %c", first, second);
		}
	}
	font7x10_draw(b, 0, 0, 0x4E2D, 1, 0);
	cr_assert(frame_equal(a, b));
}
