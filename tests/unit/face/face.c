/* SPDX-License-Identifier: MIT */
#include "parts/part.h"
#include "support.h"

Test(face, a_wrong_value_names_its_option)
{
	static const char *const wrong[][3] = {
		{ "align", "top", "left, center or right" },
		{ "bar", "42,5", "such as 42" },
		{ "gauge", "nan", "not a number" },
		{ "range", "5..5", "two different" },
		{ "range", "0-100", "-60..0" },
		{ "range", "0..inf", "two different" },
		{ "blink", "10ms", "100ms to 1h" },
		{ "lines", "0", "1 to 16" },
		{ "layout", "under", "below" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(wrong); i++) {
		cr_assert_eq(face_set(&(struct face){ 0 }, wrong[i][0], wrong[i][1], &error),
			     -EINVAL);
		cr_assert(strstr(error.message, wrong[i][0]) == error.message);
		assert_error(error, ERROR_INVALID_ARGUMENT, wrong[i][2]);
	}
	cr_assert_eq(face_set(&(struct face){ 0 }, "for", "3s", &error), 0);
}

Test(face, has_one_meter)
{
	struct face face = FACE("", "bar", "1");

	cr_assert_lt(face_set(&face, "graph", "1", &error), 0);
	cr_assert_str_eq(error.message, "graph: a face has one meter, and this has a bar");
}

static int light_of(const struct frame *frame)
{
	int sum = 0;

	for (size_t i = 0; i < frame_pixel_count(frame); i++)
		sum += color_luma(color_from_pixel(frame->pixels[i], frame->format));
	return sum;
}

static int light_at(const struct geometry *geometry, const char *meter, const char *value,
		    const char *range)
{
	FRAME frame = render(BUILT_IN, *geometry, FACE("", meter, value, "range", range));

	return light_of(frame);
}

Test(meter, each_kind_grows_with_its_value_and_is_clamped_on_every_part)
{
	static const char *const meters[] = { "bar", "gauge", "graph" };

	for (size_t i = 0; i < 2 * part_count * ARRAY_SIZE(meters); i++) {
		struct geometry geometry = geometry_rotate(&parts[i / 6].geometry, i % 2 ? 90 : 0);
		const char *meter = meters[i / 2 % 3];
		int empty = light_at(&geometry, meter, "0", "0..100"),
		    half = light_at(&geometry, meter, "50", "0..100"),
		    full = light_at(&geometry, meter, "100", "0..100");

		cr_assert(0 < empty && empty < half && half < full, "%s on %s", meter,
			  parts[i / 6].model);
		cr_assert_eq(light_at(&geometry, meter, "-inf", "0..100"), empty);
		cr_assert_eq(light_at(&geometry, meter, "1e9", "0..100"), full);
		cr_assert_eq(light_at(&geometry, meter, "-30", "-60 .. 0"), half);
		cr_assert_eq(light_at(&geometry, meter, "0", "100..0"), full);
	}
}

Test(meter, each_kind_moves_beside_a_label_on_every_part)
{
	static const char *const meters[] = { "bar", "gauge", "graph" };
	AUTO(fonts_unref) struct fonts *fonts = fonts_new(NULL, false);

	for (size_t i = 0; i < 2 * part_count * ARRAY_SIZE(meters); i++) {
		struct geometry geometry = geometry_rotate(&parts[i / 6].geometry, i % 2 ? 90 : 0);
		FRAME low = render_with(fonts, geometry, FACE("A", meters[i / 2 % 3], "10"), 0);
		FRAME high = render_with(fonts, geometry, FACE("A", meters[i / 2 % 3], "90"), 0);

		cr_assert_not(frame_equal(low, high), "%s on %s", meters[i / 2 % 3],
			      parts[i / 6].model);
	}
}

Test(meter, decimals_count)
{
	cr_assert_lt(light_at(&key, "bar", "42", "0..100"),
		     light_at(&key, "bar", "42.5", "0..100"));
}

Test(artwork, a_label_below_leaves_its_icon_whole)
{
	AUTO(fonts_unref) struct fonts *fonts = fonts_new(NULL, false);
	FRAME frame = render_with(fonts, key, FACE("Main\ncam", "layout", "below"), GREEN);
	int rows = count_pixels(frame, GREEN) / 60;

	cr_assert_geq(rows, 18);
	for (int i = 0; i < rows * 60; i++)
		cr_assert_eq(at(frame, 2 + i % 60, 2 + i / 60), GREEN);
}

Test(artwork, any_options_keep_within_the_panel)
{
	static const char *const texts[] = { "",
					     "8",
					     "Ég\ny",
					     "-88 dB",
					     "A title that is much too long for a key",
					     "שלום עולם ומלואו 42",
					     "🔇" };
	static const char *const options[][2] = {
		{ "layout", "below" },	      { "overflow", "scroll" }, { "font-size", "128" },
		{ "font-size", "6" },	      { "max-font-size", "6" }, { "lines", "1" },
		{ "widest", "W W W" },	      { "bold", "yes" },	{ "valign", "top" },
		{ "align", "right" },	      { "bar", "50" },		{ "gauge", "50" },
		{ "graph", "100" },	      { "layout", "left" },	{ "overflow", "cut" },
		{ "qr", "http://10.0.0.7/" },
	};
	AUTO(fonts_unref) struct fonts *fonts = fonts_new(NULL, false);

	for (unsigned seed = 1; seed <= 1500; seed++) {
		unsigned state = seed;
		struct geometry geometry = geometry_rotate(
			&parts[rand_r(&state) % part_count].geometry, seed % 2 ? 90 : 0);
		struct face face = { .text = texts[rand_r(&state) % ARRAY_SIZE(texts)] };
		FRAME frame = NULL;

		for (int i = 0; i < 4; i++) {
			const char *const *option = options[rand_r(&state) % ARRAY_SIZE(options)];

			face_set(&face, option[0], option[1], NULL);
		}
		frame = render_with(fonts, geometry, face, seed % 3 == 0);
		cr_assert_not_null(frame, "seed %u: %s", seed, error.message);
		for (size_t i = 0; i < frame_pixel_count(frame); i++)
			if (frame->pixels[i] > pixel_white(frame->format))
				cr_assert_fail("seed %u", seed);
	}
}

Test(artwork, an_icon_at_the_left_keeps_its_square_whatever_the_label)
{
	static const char *const texts[] = { "", "8", "A title that is much too long for a key" };
	const struct geometry strip = { .width = 128, .height = 32, .format = PIXEL_COLOR };
	AUTO(fonts_unref) struct fonts *fonts = fonts_new(NULL, false);

	for (size_t i = 0; i < ARRAY_SIZE(texts); i++) {
		FRAME frame = render_with(fonts, strip, FACE(texts[i], "layout", "left"), GREEN);

		cr_assert_eq(count_pixels(frame, GREEN), 30 * 30);
		cr_assert(at(frame, 1, 1) == GREEN && at(frame, 30, 30) == GREEN);
		cr_assert_eq(lit_area(frame).width > 33, *texts[i] != '\0');
	}
}
