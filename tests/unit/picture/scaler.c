/* SPDX-License-Identifier: MIT */
#include "picture/scaler.h"
#include "support.h"

/* @letters is a picture as sketch() writes it, without the slashes; a space is transparent red. */
static struct frame *fit(const char *letters, struct picture_shape shape, struct geometry geometry,
			 struct style style)
{
	AUTO(scaler_free) struct scaler *scaler = NULL;
	AUTO(image_free) struct image *image = NULL;

	cr_assert_eq(scaler_new(&shape, &geometry, style.fit, &scaler, NULL), 0);
	for (int i = 0; i < shape.width * shape.height; i++) {
		char letter = letters[i % strlen(letters)];
		uint8_t rgba[] = { strchr("r# ", letter) ? 255 : 0, strchr("g#", letter) ? 255 : 0,
				   strchr("b#", letter) ? 255 : 0, letter == ' ' ? 0 : 255 };

		scaler_add(scaler, i % shape.width, i / shape.width, 1, rgba, 1);
	}
	cr_assert_eq(scaler_finish(scaler, &image, NULL), 0);
	return image_flatten(image, geometry.format, &style);
}

Test(scaler, each_fit_places_the_picture_as_its_name_says)
{
	static const char *const expected[] = {
		[FIT_CONTAIN] = "..../rrbb/rrbb/....",
		[FIT_COVER] = "rrbb/rrbb/rrbb/rrbb",
		[FIT_STRETCH] = "rrbb/rrbb/rrbb/rrbb",
		[FIT_NONE] = "..../.rb./..../....",
	};

	for (enum fit how = FIT_CONTAIN; how <= FIT_NONE; how++) {
		FRAME frame = fit("rb", (struct picture_shape){ 2, 1 },
				  (struct geometry){ 4, 4, PIXEL_COLOR, 1 }, (struct style){ how });

		assert_sketch(frame, expected[how]);
	}
}

Test(scaler, cover_and_none_crop_both_sides_alike)
{
	struct picture_shape shape = { 4, 1 };
	struct geometry geometry = { 2, 2, PIXEL_COLOR, 1 };
	FRAME cover = fit("#rb#", shape, geometry, (struct style){ FIT_COVER });
	FRAME none = fit("#rb#", shape, geometry, (struct style){ FIT_NONE });

	assert_sketch(cover, "rb/rb");
	assert_sketch(none, "rb/..");
}

Test(scaler, a_picture_of_the_panels_size_is_untouched_whatever_the_fit_and_pixel_shape)
{
	for (enum fit how = FIT_CONTAIN; how <= FIT_NONE; how++) {
		FRAME frame =
			fit("rgb#.", (struct picture_shape){ 4, 3 },
			    (struct geometry){ 4, 3, PIXEL_COLOR, 0.5 }, (struct style){ how });

		assert_sketch(frame, "rgb#/.rgb/#.rg");
	}
}

Test(scaler, a_square_looks_square_on_narrow_pixels)
{
	FRAME frame = fit("#", (struct picture_shape){ 10, 10 },
			  (struct geometry){ 96, 64, PIXEL_COLOR, 0.75 }, STYLE_DEFAULT);

	cr_assert_eq(lit_area(frame).width, 85);
	cr_assert_eq(count_pixels(frame, WHITE), 85 * 64);
}

Test(scaler, a_pixel_that_straddles_two_is_shared_by_area)
{
	FRAME frame = fit(".##", (struct picture_shape){ 3, 1 },
			  (struct geometry){ 2, 1, PIXEL_GREY, 1 }, (struct style){ FIT_STRETCH });

	cr_assert_eq(at(frame, 0, 0), 5);
	cr_assert_eq(at(frame, 1, 0), 15);
}

Test(scaler, a_transparent_pixel_gives_the_background_and_none_of_its_own_colour)
{
	FRAME frame = fit("g   ", (struct picture_shape){ 4, 1 }, (struct geometry){ 1, 1 },
			  (struct style){ FIT_STRETCH, .background = { 0, 0, 255 } });

	cr_assert_eq(at(frame, 0, 0), color_to_pixel((struct rgb){ 0, 64, 191 }, PIXEL_COLOR));
}

Test(scaler, the_longest_sliver_stays_in_view_under_every_fit)
{
	for (enum fit how = FIT_CONTAIN; how <= FIT_NONE; how++) {
		FRAME frame = fit("#", (struct picture_shape){ PICTURE_SIDE_MAX, 1 },
				  (struct geometry){ 8, 6 }, (struct style){ how });

		cr_assert_eq(count_pixels(frame, WHITE),
			     how == FIT_CONTAIN || how == FIT_NONE ? 8 : 48);
	}
}

Test(scaler, the_order_of_the_pixels_makes_no_difference)
{
	for (unsigned seed = 1; seed <= 100; seed++) {
		AUTO(scaler_free) struct scaler *scaler = NULL;
		AUTO(image_free) struct image *in_order = NULL;
		AUTO(image_free) struct image *scattered = NULL;
		unsigned state = seed;
		int width = 1 + rand_r(&state) % 40, height = 1 + rand_r(&state) % 40;
		uint8_t rgba[40][40][4];

		fill_random(&rgba[0][0][0], sizeof(rgba), seed);
		scaler_new(&(struct picture_shape){ width, height },
			   &(struct geometry){ 13, 9, PIXEL_COLOR, 0.95 }, seed % 4, &scaler, NULL);
		for (int y = 0; y < height; y++)
			scaler_add(scaler, 0, y, 1, rgba[y][0], width);
		scaler_finish(scaler, &in_order, NULL);
		for (int i = 3 * height - 1; i >= 0; i--) {
			uint8_t run[40][4];
			int count = 0;

			for (int x = i % 3; x < width; x += 3)
				memcpy(run[count++], rgba[i / 3][x], 4);
			scaler_add(scaler, i % 3, i / 3, 3, run[0], count);
		}
		scaler_finish(scaler, &scattered, NULL);
		cr_assert_arr_eq(in_order->rgba, scattered->rgba, 4 * 13 * 9, "seed %u", seed);
	}
}

Test(scaler, the_limits_are_above_fifty_megapixels_and_named_when_passed)
{
	struct error error;

	cr_assert_eq(picture_check_size(8660, 5774, &error), 0);
	cr_assert_lt(picture_check_size(PICTURE_SIDE_MAX + 1, 1, &error), 0);
	assert_error(error, ERROR_TOO_LARGE, "65535 pixels a side");
	cr_assert_lt(picture_check_size(20000, 20000, &error), 0);
	assert_error(error, ERROR_TOO_LARGE, "20000x20000");
}

static void assert_tinted(const char *letters, struct style style, enum pixel_format format,
			  uint16_t first, uint16_t second)
{
	FRAME frame = fit(letters, (struct picture_shape){ 2, 1 },
			  (struct geometry){ 2, 1, format, 1 }, style);

	cr_assert(frame->pixels[0] == first && frame->pixels[1] == second, "%s: %04x %04x", letters,
		  frame->pixels[0], frame->pixels[1]);
}

Test(tint, a_transparent_picture_that_would_vanish_takes_the_ink)
{
	assert_tinted(". ", STYLE_DEFAULT, PIXEL_COLOR, 0xFFFF, BLACK);
	assert_tinted("# ", (struct style){ .background = { 255, 255, 255 } }, PIXEL_COLOR, BLACK,
		      0xFFFF);
	assert_tinted(". ", (struct style){ .has_color = true, .color = { 255, 0, 0 } },
		      PIXEL_COLOR, RED, BLACK);
	assert_tinted("b ", STYLE_DEFAULT, PIXEL_MONO, 1, 0);
}

Test(tint, one_that_can_be_seen_or_is_opaque_is_left_alone)
{
	assert_tinted("b ", STYLE_DEFAULT, PIXEL_COLOR, BLUE, BLACK);
	assert_tinted("..", STYLE_DEFAULT, PIXEL_COLOR, BLACK, BLACK);
	assert_tinted(". ", (struct style){ .tint = TINT_NONE }, PIXEL_COLOR, BLACK, BLACK);
}

Test(tint, the_shape_of_an_opaque_picture_is_what_differs_from_its_corner)
{
	const struct style green = { .tint = TINT_COLOR, .tint_color = { 0, 255, 0 } };

	assert_tinted("#.", green, PIXEL_COLOR, BLACK, GREEN);
	assert_tinted(".r", green, PIXEL_COLOR, BLACK, GREEN);
	assert_tinted("r ", green, PIXEL_COLOR, GREEN, BLACK);
}
