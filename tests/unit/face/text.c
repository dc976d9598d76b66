/* SPDX-License-Identifier: MIT */
#include "base/unicode.h"
#include "face/typesetter.h"
#include "support.h"

static bool look_alike(enum font_choice choice, const char *one, const char *other)
{
	FRAME a = render(choice, key, FACE(one));
	FRAME b = render(choice, key, FACE(other));

	return frame_equal(a, b);
}

/* In the built-in font, whose capitals take 8 pixels each, and so do boxes less one. */
static void assert_lines(const char *text, int width, int height, const char *expected)
{
	AUTO(fonts_unref) struct fonts *fonts = fonts_new(NULL, true);
	AUTO_FREE struct layout *layout = calloc(1, sizeof(*layout));
	AUTO_BUFFER struct buffer lines = { 0 };
	const struct layout_limits limits = { width, height, GLYPHS_MAX, 10, 100 };
	const struct glyph *arranged[GLYPHS_MAX + ELLIPSIS_DOTS];
	enum breaking breaking = BREAK_WORDS;

	layout->size.pixel_aspect = 1;
	fonts_begin(fonts);
	cr_assert_eq(typeset(&(struct typesetter){ fonts }, text, layout, NULL), 0);
	while (breaking <= BREAK_ANYWHERE && !layout_fit(layout, &limits, breaking))
		breaking++;
	if (breaking > BREAK_ANYWHERE)
		layout_cut(layout, &limits);
	for (int n = 0; n < layout->line_count; n++) {
		int count = layout_arrange(layout, &layout->lines[n], arranged);

		buffer_printf(&lines, "%s", n > 0 ? "|" : "");
		for (int i = 0; i < count; i++)
			if (!character_is_invisible(arranged[i]->character))
				utf8_append(&lines, arranged[i]->character);
	}
	fonts_end(fonts);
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

Test(layout, breaks_after_a_dot_but_not_after_a_minus_sign)
{
	assert_lines("172.16.254.100", 60, 20, "172.16.|254.100");
	assert_lines("-1234567", 40, 30, "-12345|67");
}

Test(layout, a_soft_hyphen_shows_only_where_the_line_breaks)
{
	assert_lines("HEAD\u00ADPHONE", 50, 20, "HEAD-|PHONE");
	assert_lines("HEAD\u00ADPHONE", 80, 10, "HEADPHONE");
}

Test(text, a_last_syllable_that_is_narrower_than_its_hyphen_is_not_lost)
{
	cr_assert(look_alike(INSTALLED, "Hawai\u00ADi Time", "Hawaii Time"));
	cr_assert(look_alike(INSTALLED, "Aloha Hawai\u00ADi", "Aloha Hawaii"));
}

Test(text, the_built_in_font_takes_the_largest_whole_scale)
{
	FRAME square = render(BUILT_IN, key, FACE("H"));
	FRAME narrow = render(BUILT_IN, (struct geometry){ 96, 48, PIXEL_COLOR, 0.5 }, FACE("H"));

	cr_assert(lit_area(square).width == 5 * 7 && lit_area(square).height == 5 * 8);
	cr_assert(lit_area(narrow).width == 10 * 7 && lit_area(narrow).height == 5 * 8);
}

Test(text, size_alignment_and_colours_are_obeyed)
{
	FRAME frame = render(
		BUILT_IN, key,
		FACE("H", "color", "red", "font-size", "20", "align", "right", "valign", "top"));
	struct rect ink = lit_area(frame);

	cr_assert(ink.x == 48 && ink.y == 2 && ink.width == 14 && ink.height == 16);
	cr_assert_eq(at(frame, ink.x, ink.y), RED);
}

Test(text, nothing_to_say_gives_the_background)
{
	FRAME frame = render(INSTALLED, key, FACE(" \n", "background", "blue"));

	cr_assert_eq(count_pixels(frame, BLUE), 64 * 48);
}

Test(text, coloured_text_is_solid_and_visible_on_one_bit)
{
	FRAME plain = render(INSTALLED, rocker, FACE("Mute"));
	FRAME colored =
		render(INSTALLED, rocker, FACE("Mute", "color", "red", "background", "navy"));

	cr_assert_gt(count_pixels(plain, 1), 100);
	cr_assert(frame_equal(plain, colored));
}

Test(text, bad_utf8_and_too_much_text_are_named)
{
	char flood[TEXT_BYTES_MAX + 2] = { 0 };

	cr_assert_null(render(INSTALLED, key, FACE("caf\xE9")));
	assert_error(error, ERROR_INVALID_ARGUMENT, "not UTF-8: byte 4");
	memset(flood, 'a', TEXT_BYTES_MAX + 1);
	cr_assert_null(render(INSTALLED, key, FACE(flood)));
	assert_error(error, ERROR_TOO_LARGE, "1024");
}

Test(text, a_missing_font_gives_way_to_the_next)
{
	static const char *const missing[] = { "/nonexistent/font.ttf", NULL };
	AUTO(fonts_unref) struct fonts *fonts = fonts_new(missing, false);
	FRAME fallback = render_with(fonts, key, FACE("Mute"), 0);
	FRAME expected = render(INSTALLED, key, FACE("Mute"));

	cr_assert(frame_equal(fallback, expected));
	cr_assert_lt(fonts_check(missing[0], &error), 0);
	cr_assert_not_null(strstr(error.message, missing[0]));
}

Test(text, a_label_is_parted_from_its_icon_and_leaves_the_top_alone)
{
	AUTO(fonts_unref) struct fonts *fonts = fonts_new(NULL, true);
	FRAME frame = render_with(fonts, key, FACE("Go", "color", "red"), GREEN);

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
	AUTO(fonts_unref) struct fonts *fonts = fonts_new(NULL, true);
	FRAME frame = render_with(fonts, rocker, FACE("H   H"), 1);

	cr_assert_eq(frame->pixels[56 * 96 + 48], 0);
	cr_assert_eq(frame->pixels[56 * 96], 1);
	cr_assert_eq(frame->pixels[30 * 96 + 48], 1);
}

Test(text, other_scripts_are_letters_and_not_boxes)
{
	REQUIRE_FONT(U'Ж');
	cr_assert(look_alike(BUILT_IN, "Ж", "Я"));
	cr_assert_not(look_alike(INSTALLED, "Ж", "Я"));
}

Test(text, a_character_that_the_first_font_lacks_comes_from_a_later_one)
{
	REQUIRE_FONT(U'録');
	cr_assert_not(look_alike(INSTALLED, "A録", "A音"));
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
	FRAME bare = render(INSTALLED, key, FACE("Q", "font-size", "20"));
	FRAME accented = render(INSTALLED, key, FACE("Q\u0303", "font-size", "20"));

	REQUIRE_FONT(0x0303);
	cr_assert_eq(lit_area(accented).width, lit_area(bare).width);
	cr_assert_gt(lit_area(accented).height, lit_area(bare).height + 1);
}

Test(text, any_text_keeps_off_the_edges)
{
	static const char *const pieces[] = { " ",     "\n",	   "W",	     "jy",     "Éa", "-",
					      "録",    "\u0303",   ".",	     "ffi ",   "i",  "שלום",
					      "مرحبا", "👍🏽", "\u00AD", "\u200D", "कि" };

	for (unsigned seed = 1; seed <= 40; seed++) {
		AUTO_BUFFER struct buffer text = { 0 };
		FRAME frame = NULL;
		unsigned state = seed;
		struct rect ink;

		for (unsigned i = 0; i < seed * seed / 16; i++)
			buffer_printf(&text, "%s", pieces[rand_r(&state) % ARRAY_SIZE(pieces)]);
		buffer_printf(&text, "x");
		frame = render(INSTALLED, seed % 2 ? key : rocker, FACE(buffer_text(&text)));
		ink = lit_area(frame);
		cr_assert(ink.width > 0 && ink.x > 0 && ink.y > 0 &&
				  ink.x + ink.width < frame->width &&
				  ink.y + ink.height < frame->height,
			  "seed %u", seed);
	}
}

static const struct geometry strip = { 128, 32, PIXEL_MONO, 1 };

Test(small_text, four_lines_fit_32_rows_and_look_the_same_with_any_fonts)
{
	static const char *const lines[] = { "IP 10.0.0.7", "Ärger 48°C", "Mem gypsy", "Été 9%" };
	struct face face = FACE("IP 10.0.0.7\nÄrger 48°C\nMem gypsy\nÉté 9%", "align", "left",
				"valign", "top");
	FRAME bare = render(BUILT_IN, strip, face);
	FRAME installed = render(INSTALLED, strip, face);

	cr_assert(frame_equal(bare, installed));
	for (int i = 0; i < 4; i++) {
		FRAME row = render(BUILT_IN, (struct geometry){ 128, 8, PIXEL_MONO, 1 },
				   FACE(lines[i], "align", "left", "valign", "top"));

		cr_assert_geq(lit_area(row).height, 7);
		for (int pixel = 0; pixel < 8 * 128; pixel++)
			cr_assert_eq(bare->pixels[i * 8 * 128 + pixel], row->pixels[pixel], "%s",
				     lines[i]);
	}
}

Test(small_text, the_built_in_fonts_tell_all_letters_of_latin_1_apart)
{
	static const char *const sizes[] = { "8", "10" };

	for (size_t i = 0; i < ARRAY_SIZE(sizes); i++) {
		struct frame *seen[0x100];
		int count = 0;

		/* U+0100 stands for the box. The H shows where the baseline is. */
		for (uint32_t character = '!'; character <= 0x100; character++) {
			AUTO_BUFFER struct buffer text = { 0 };

			if (character > '~' && character < U'À' && character != U'°')
				continue;
			buffer_printf(&text, "H");
			utf8_append(&text, character < 0x100 ? character : U'録');
			seen[count] = render(BUILT_IN, strip,
					     FACE(buffer_text(&text), "font-size", sizes[i]));
			for (int other = 0; other < count; other++)
				cr_assert_not(frame_equal(seen[other], seen[count]), "%s at %s",
					      buffer_text(&text), sizes[i]);
			count++;
		}
		while (count > 0)
			frame_free(seen[--count]);
	}
}

Test(small_text, a_font_that_is_named_is_kept)
{
	FRAME usual = render(INSTALLED, strip, FACE("Mute", "font-size", "8"));
	FRAME built_in = render(BUILT_IN, strip, FACE("Mute", "font-size", "8"));
	FRAME named = render(INSTALLED, strip, FACE("Mute", "font-size", "8", "font", "serif"));

	cr_assert(frame_equal(usual, built_in));
	if (!named)
		cr_skip_test("no font with a family to name");
	cr_assert_not(frame_equal(named, built_in));
}

Test(text, a_label_that_is_to_be_cut_keeps_its_size_and_each_of_its_lines)
{
	FRAME cut =
		render(BUILT_IN, key, FACE("ABCDEFGHIJKLMNOP\nAB\nABCDEFGHIJ", "overflow", "cut"));
	FRAME typed = render(BUILT_IN, key, FACE("ABCDEF...\nAB\nABCDEF...", "overflow", "cut"));
	FRAME one = render(INSTALLED, key, FACE("H", "overflow", "cut"));
	FRAME many = render(INSTALLED, key, FACE("HHHHHHHHHHHHHHHHHHHH", "overflow", "cut"));

	cr_assert(frame_equal(cut, typed));
	cr_assert(lit_area(one).y == lit_area(many).y &&
		  lit_area(one).height == lit_area(many).height);
}
