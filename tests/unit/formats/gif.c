/* SPDX-License-Identifier: MIT */
#include "formats/lzw.h"
#include "sample.h"

enum {
	KEEP = 1,
	TO_BACKGROUND,
	TO_PREVIOUS
};

/* In a picture, a space is the transparent colour. */
static const char palette[] = "rg# ";

static void begin(struct sample *sample, int width, int height)
{
	PUT(sample, "GIF89a");
	put_number(sample, width, 2);
	put_number(sample, height, 2);
	PUT(sample, "\x81\2\0"
		    "\xFF\0\0"
		    "\0\xFF\0"
		    "\xFF\xFF\xFF"
		    "\0\0\0");
}

static void put_loop(struct sample *sample, int repeats)
{
	PUT(sample, "!\xFF\x0BNETSCAPE2.0\3\1");
	put_number(sample, repeats, 3);
}

static void put_control(struct sample *sample, int disposal, int centiseconds)
{
	PUT(sample, "!\xF9\4");
	put_number(sample, disposal << 2 | 1, 1);
	put_number(sample, centiseconds, 2);
	PUT(sample, "\3\0");
}

static void put_descriptor(struct sample *sample, struct rect area, int flags)
{
	PUT(sample, ",");
	put_number(sample, area.x | area.y << 16, 4);
	put_number(sample, area.width | area.height << 16, 4);
	put_number(sample, flags, 1);
}

/* With a code size of 7, and few enough pixels, each code is simply a byte. */
static void put_pixels(struct sample *sample, const char *letters)
{
	PUT(sample, "\7");
	put_number(sample, strlen(letters) + 2, 1);
	PUT(sample, "\x80");
	for (; *letters; letters++)
		put_number(sample, strchr(palette, *letters) - palette, 1);
	PUT(sample, "\x81\0");
}

static void put_row(struct sample *sample, int x, const char *letters)
{
	put_descriptor(sample, (struct rect){ x, 0, (int)strlen(letters), 1 }, 0);
	put_pixels(sample, letters);
}

Test(gif, each_disposal_mode_is_composed_so_that_nothing_leaves_a_trail)
{
	static const char *const expected[] = {
		"rrr@50 rgr@50 rg#@50",
		[KEEP] = "rrr@50 rgr@50 rg#@50",
		[TO_BACKGROUND] = "rrr@50 rgr@50 rb#@50",
		[TO_PREVIOUS] = "rrr@50 rgr@50 rr#@50",
	};

	for (int disposal = 0; disposal <= TO_PREVIOUS; disposal++) {
		SAMPLE sample = { 0 };

		begin(&sample, 3, 1);
		put_control(&sample, KEEP, 5);
		put_row(&sample, 0, "rrr");
		put_control(&sample, disposal, 5);
		put_row(&sample, 1, "g");
		put_control(&sample, KEEP, 5);
		put_row(&sample, 0, "  #");
		PUT(&sample, ";");
		assert_shows(&sample, 3, 1, expected[disposal]);
	}
}

Test(gif, a_delay_under_20_ms_counts_as_100_ms)
{
	SAMPLE sample = { 0 };

	begin(&sample, 1, 1);
	for (int centiseconds = 0; centiseconds <= 3; centiseconds++) {
		put_control(&sample, KEEP, centiseconds);
		put_row(&sample, 0, "r");
	}
	assert_shows(&sample, 1, 1, "r@100 r@100 r@20 r@30");
}

Test(gif, the_loop_count_is_of_the_plays_after_the_first)
{
	static const int repeats[] = { -1, 0, 2 }, plays[] = { 1, 0, 3 };

	for (size_t i = 0; i < ARRAY_SIZE(repeats); i++) {
		SAMPLE sample = { 0 };

		begin(&sample, 2, 1);
		if (repeats[i] >= 0)
			put_loop(&sample, repeats[i]);
		put_row(&sample, 0, "r");
		put_row(&sample, 1, "g");
		assert_shows(&sample, 2, 1, repeats[i] < 0 ? "rg" : "rb@100 rg@100");
		cr_assert_eq((int)sample.info.plays, plays[i]);
	}
}

Test(gif, untimed_pieces_join_the_next_timed_frame_which_is_also_the_still)
{
	SAMPLE sample = { 0 };
	FRAME still = NULL;

	begin(&sample, 2, 1);
	for (int i = 0; i < 4; i++) {
		put_control(&sample, KEEP, i % 2 * 7);
		put_row(&sample, i % 2, i < 2 ? "r" : "g");
	}
	assert_shows(&sample, 2, 1, "rr@70 gg@70");
	sample.info.frame_count = 0;
	cr_assert_eq(picture_file_read_still(sample.file.data, sample.file.size,
					     &(struct geometry){ 2, 1 }, &STYLE_DEFAULT, &still,
					     &sample.info, NULL),
		     0);
	assert_sketch(still, "rr");
	cr_assert_eq(sample.info.frame_count, 2);
}

Test(gif, interlaced_rows_and_a_local_palette_are_read)
{
	SAMPLE sample = { 0 };

	begin(&sample, 1, 5);
	put_descriptor(&sample, (struct rect){ 0, 0, 1, 5 }, 0xC0);
	PUT(&sample, "\xFF\xFF\xFF\xFF\0\0");
	put_pixels(&sample, "rgrgr");
	PUT(&sample, ";");
	assert_shows(&sample, 1, 5, "#/r/#/#/r");
	assert_every_cut_is_noticed(&sample, 1, 6);
}

Test(gif, an_image_that_overhangs_the_screen_is_clipped)
{
	SAMPLE sample = { 0 };

	begin(&sample, 2, 1);
	put_row(&sample, 0, "rr");
	for (int x = 1; x <= 5; x += 4) {
		put_control(&sample, TO_BACKGROUND, 5);
		put_descriptor(&sample, (struct rect){ x, 0, 2, 2 }, 0);
		put_pixels(&sample, "g###");
	}
	assert_shows(&sample, 2, 1, "rg@50 rb@50");
}

Test(gif, codes_wider_than_giflib_takes_are_read)
{
	SAMPLE sample = { 0 };

	begin(&sample, 6, 1);
	put_descriptor(&sample, (struct rect){ 0, 0, 6, 1 }, 0);
	/* Of 12 bits: clear, green, the code being defined, red, the first defined code, end. */
	PUT(&sample, "\x0B\x09"
		     "\x00\x18\x00"
		     "\x02\x08\x00"
		     "\x02\x18\x80"
		     "\0;");
	assert_shows(&sample, 6, 1, "gggrgg");
}

Test(gif, random_wide_codes_fail_without_harm)
{
	for (unsigned seed = 0; seed < 300; seed++) {
		uint8_t data[64], pixels[LZW_CODES];
		struct lzw lzw = { data, sizeof(data), 9 + seed % 3 };

		fill_random(data, sizeof(data), seed);
		cr_assert_not(lzw_read(&lzw, pixels, LZW_CODES));
	}
}

Test(gif, each_limit_is_named_before_any_frame_is_made)
{
	static const struct {
		int side;
		int images;
		const char *words;
	} cases[] = { { 9000, 1, "9000x9000" },
		      { 1, CANVAS_IMAGES_MAX + 1, "10000 frames" },
		      { 7000, 100, "add up" } };

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		SAMPLE sample = { 0 };

		begin(&sample, cases[i].side, cases[i].side);
		put_loop(&sample, 0);
		for (int n = 0; n < cases[i].images; n++)
			put_row(&sample, 0, "r");
		assert_refused(&sample, ERROR_TOO_LARGE, cases[i].words);
		cr_assert_eq(sample.frames.size, 0);
	}
}
