/* SPDX-License-Identifier: MIT */
#include "../picture/support.h"
#include "base/unicode.h"
#include "face/characters.h"
#include "face/layout.h"
#include "face/typesetter.h"
#include "picture/png-file.h"

static const char *const built_in[] = { NULL };
static const struct geometry key = { 64, 48, PIXEL_COLOR, 1 }, rocker = { 96, 64, PIXEL_MONO, 1 };
static struct error error;

/* NULL on failure. */
static struct frame *render(const char *const *paths, const char *text, struct geometry geometry,
			    struct style style)
{
	AUTO(fonts_free) struct fonts *fonts = fonts_new(paths);
	struct frame *frame = NULL;

	text_render(fonts, text, NULL, &geometry, &style, &frame, &error);
	return frame;
}

static bool look_alike(const char *const *paths, const char *one, const char *other)
{
	FRAME a = render(paths, one, key, STYLE_DEFAULT);
	FRAME b = render(paths, other, key, STYLE_DEFAULT);

	return frame_equal(a, b);
}

static bool is_installed(uint32_t character)
{
	AUTO(fonts_free) struct fonts *fonts = fonts_new(NULL);
	AUTO(typesetter_free) struct typesetter *typesetter = typesetter_new(fonts);

	return typesetter_find(typesetter, character).font != NULL;
}

#define REQUIRE_FONT(character)       \
	if (!is_installed(character)) \
	cr_skip_test("no font with " #character)

/* In the built-in font, whose capitals take 8 pixels each, and so do boxes less one. */
static void assert_lines(const char *text, int width, int height, const char *expected)
{
	AUTO_FREE struct layout *layout = calloc(1, sizeof(*layout));
	AUTO_BUFFER struct buffer lines = { 0 };
	uint32_t characters[TEXT_BYTES_MAX];

	layout->glyph_count = characters_decode(text, characters, NULL);
	layout->size.pixel_aspect = 1;
	for (int i = 0; i < layout->glyph_count; i++)
		layout->glyphs[i] = (struct glyph){ characters[i], NULL, characters[i] };
	layout_fit(layout, &(struct layout_limits){ width, height, .em_min = 10, .em_max = 100 },
		   (struct glyph){ '.', NULL, '.' });
	for (int n = 0; n < layout->line_count; n++) {
		buffer_printf(&lines, "%s", n > 0 ? "|" : "");
		for (int i = layout->lines[n].first; i < layout->lines[n].end; i++)
			utf8_append(&lines, layout->glyphs[i].character);
	}
	cr_assert_str_eq(buffer_text(&lines), expected, "got %s", buffer_text(&lines));
}

Test(layout, wraps_at_spaces_where_that_gives_larger_letters)
{
	assert_lines("ON AIR", 50, 46, "ON|AIR");
	assert_lines("ON AIR", 120, 30, "ON AIR");
}

Test(layout, honours_line_ends_of_every_kind_but_not_a_last_one)
{
	assert_lines("A\nB\r\n\rC\n", 120, 46, "A|B||C");
}

Test(layout, breaks_a_word_only_when_nothing_else_fits_and_then_at_a_hyphen_first)
{
	assert_lines("HEADPHONE", 72, 200, "HEADPHONE");
	assert_lines("HEADPHONE", 50, 30, "HEADPH|ONE");
	assert_lines("HEAD-PHONE", 64, 30, "HEAD-|PHONE");
}

Test(layout, wraps_between_cjk_characters_but_not_before_a_full_stop)
{
	assert_lines("録音する。", 22, 30, "録音す|る。");
	assert_lines("録音す。", 22, 30, "録音|す。");
}

Test(layout, what_cannot_fit_ends_in_an_ellipsis)
{
	assert_lines("ONE TWO THREE FOUR", 40, 20, "ONE|TWO...");
	assert_lines("ABCDEFGH", 40, 10, "ABCD...");
}

Test(text, the_built_in_font_takes_the_largest_whole_scale)
{
	FRAME square = render(built_in, "H", key, STYLE_DEFAULT);
	FRAME narrow =
		render(built_in, "H", (struct geometry){ 96, 48, PIXEL_COLOR, 0.5 }, STYLE_DEFAULT);

	cr_assert(lit_area(square).width == 5 * 7 && lit_area(square).height == 5 * 8);
	cr_assert(lit_area(narrow).width == 10 * 7 && lit_area(narrow).height == 5 * 8);
}

Test(text, size_alignment_and_colours_are_obeyed)
{
	struct style style = { .has_color = true,
			       .color = { 255, 0, 0 },
			       .font_size = 20,
			       .align = ALIGN_END,
			       .valign = ALIGN_START };
	FRAME frame = render(built_in, "H", key, style);
	struct rect ink = lit_area(frame);

	cr_assert(ink.x == 48 && ink.y == 2 && ink.width == 14 && ink.height == 16);
	cr_assert_eq(at(frame, ink.x, ink.y), RED);
}

Test(text, nothing_to_say_gives_the_background)
{
	FRAME frame = render(NULL, " \n", key, (struct style){ .background = { 0, 0, 255 } });

	cr_assert_eq(count_pixels(frame, BLUE), 64 * 48);
}

Test(text, coloured_text_is_solid_and_visible_on_one_bit)
{
	FRAME plain = render(NULL, "Mute", rocker, STYLE_DEFAULT);
	FRAME colored = render(NULL, "Mute", rocker,
			       (struct style){ .has_color = true,
					       .color = { 255, 0, 0 },
					       .background = { 0, 0, 128 } });

	cr_assert_gt(count_pixels(plain, 1), 100);
	cr_assert(frame_equal(plain, colored));
}

Test(text, bad_utf8_and_too_much_text_are_named)
{
	char flood[TEXT_BYTES_MAX + 2] = { 0 };

	cr_assert_null(render(NULL, "caf\xE9", key, STYLE_DEFAULT));
	assert_error(error, ERROR_INVALID_ARGUMENT, "not UTF-8: byte 4");
	memset(flood, 'a', TEXT_BYTES_MAX + 1);
	cr_assert_null(render(NULL, flood, key, STYLE_DEFAULT));
	assert_error(error, ERROR_TOO_LARGE, "1024");
}

Test(text, a_missing_font_gives_way_to_the_built_in_one)
{
	static const char *const missing[] = { "/nonexistent/font.ttf", NULL };
	FRAME fallback = render(missing, "Mute", key, STYLE_DEFAULT);
	FRAME expected = render(built_in, "Mute", key, STYLE_DEFAULT);

	cr_assert(frame_equal(fallback, expected));
	cr_assert_lt(font_file_check(missing[0], &error), 0);
	cr_assert_not_null(strstr(error.message, missing[0]));
}

Test(text, a_label_is_parted_from_its_icon_and_leaves_the_top_alone)
{
	AUTO(fonts_free) struct fonts *fonts = fonts_new(built_in);
	AUTO_BUFFER struct buffer icon = { 0 };
	FRAME frame = NULL;
	struct byte_reader reader;

	png_encode_rgb((uint8_t[]){ 0, 255, 0 }, 1, 1, &icon);
	reader = byte_reader_from_memory(icon.data, icon.size);
	cr_assert_eq(
		text_render(fonts, "Go", &reader, &key,
			    &(struct style){ FIT_COVER, .has_color = true, .color = { 255, 0, 0 } },
			    &frame, NULL),
		0);
	cr_assert_gt(count_pixels(frame, RED), 20);
	for (int i = 0; i < 64 * 47; i++) {
		if (i < 64 * 32)
			cr_assert_eq(frame->pixels[i], GREEN);
		else if (frame->pixels[i] == RED)
			cr_assert(frame->pixels[i + 1] == RED || frame->pixels[i + 1] == BLACK);
	}
}

Test(text, with_one_bit_no_icon_shows_between_the_letters)
{
	const struct geometry mono = { 96, 64, PIXEL_MONO, 1 };
	AUTO(fonts_free) struct fonts *fonts = fonts_new(built_in);
	AUTO_BUFFER struct buffer icon = { 0 };
	FRAME frame = NULL;
	struct byte_reader reader;

	png_encode_rgb((uint8_t[]){ 255, 255, 255 }, 1, 1, &icon);
	reader = byte_reader_from_memory(icon.data, icon.size);
	cr_assert_eq(text_render(fonts, "H   H", &reader, &mono,
				 &(struct style){ FIT_COVER, .has_color = true,
						  .color = { 255, 255, 255 } },
				 &frame, NULL),
		     0);
	cr_assert_eq(frame->pixels[56 * 96 + 48], 0);
	cr_assert_eq(frame->pixels[56 * 96], 1);
	cr_assert_eq(frame->pixels[30 * 96 + 48], 1);
}

Test(text, other_scripts_are_letters_and_not_boxes)
{
	REQUIRE_FONT(U'Ж');
	cr_assert(look_alike(built_in, "Ж", "Я"));
	cr_assert_not(look_alike(NULL, "Ж", "Я"));
}

Test(text, a_character_that_the_first_font_lacks_comes_from_a_later_one)
{
	REQUIRE_FONT(U'録');
	cr_assert_not(look_alike(NULL, "A録", "A音"));
}

Test(text, accents_look_the_same_joined_or_apart)
{
	uint32_t characters[16];

	cr_assert_eq(characters_decode("\uFEFFe\u0323\u0302か\u3099\u1112\u1161\u11AB", characters,
				       NULL),
		     3);
	cr_assert_arr_eq(characters, U"ệが한", 3 * sizeof(uint32_t));
}

Test(text, an_accent_with_no_joined_form_sits_above_its_letter)
{
	struct style style = { .has_color = true, .color = { 255, 255, 255 }, .font_size = 20 };
	FRAME bare = render(NULL, "Q", key, style);
	FRAME accented = render(NULL, "Q\u0303", key, style);

	REQUIRE_FONT(0x0303);
	cr_assert_eq(lit_area(accented).width, lit_area(bare).width);
	cr_assert_gt(lit_area(accented).height, lit_area(bare).height + 1);
}

Test(text, any_text_keeps_off_the_edges)
{
	static const char *const pieces[] = { " ", "\n", "W",	   "jy", "Éa",
					      "-", "録", "\u0303", ".",	 "ffi " };

	for (unsigned seed = 1; seed <= 40; seed++) {
		AUTO_BUFFER struct buffer text = { 0 };
		FRAME frame = NULL;
		unsigned state = seed;
		struct rect ink;

		for (unsigned i = 0; i < seed * seed / 8; i++)
			buffer_printf(&text, "%s", pieces[rand_r(&state) % ARRAY_SIZE(pieces)]);
		buffer_printf(&text, "x");
		frame = render(NULL, buffer_text(&text), seed % 2 ? key : rocker, STYLE_DEFAULT);
		ink = lit_area(frame);
		cr_assert(ink.width > 0 && ink.x > 0 && ink.y > 0 &&
				  ink.x + ink.width < frame->width &&
				  ink.y + ink.height < frame->height,
			  "seed %u", seed);
	}
}
