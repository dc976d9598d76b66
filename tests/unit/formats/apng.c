/* SPDX-License-Identifier: MIT */
#include <endian.h>
#include <zlib.h>

#include "sample.h"

enum {
	KEEP,
	CLEAR,
	RESTORE
};
enum {
	SOURCE,
	OVER
};

static uint32_t sequence;

static void put_chunk(struct sample *sample, const char *type, const void *data, uint32_t size)
{
	put_number(sample, __builtin_bswap32(size), 4);
	buffer_append(&sample->file, type, 4);
	buffer_append(&sample->file, data, size);
	put_number(sample, __builtin_bswap32(crc32(crc32(0, (const uint8_t *)type, 4), data, size)),
		   4);
}

/* Pixels are 0 for transparent, 1 for red and 2 for green. */
static void begin(struct sample *sample, uint32_t width, uint32_t height, uint32_t plays)
{
	sequence = 0;
	PUT(sample, "\x89PNG\r\n\x1A\n");
	put_chunk(sample, "IHDR",
		  (uint32_t[]){ htobe32(width), htobe32(height), htobe32(0x08030000), 0 }, 13);
	put_chunk(sample, "acTL", (uint32_t[]){ htobe32(1), htobe32(plays) }, 8);
	put_chunk(sample, "PLTE", "\0\0\0\xFF\0\0\0\xFF\0", 9);
	put_chunk(sample, "tRNS", "", 1);
}

/* The delay has its numerator in the upper half. */
static void put_control(struct sample *sample, uint32_t x, uint32_t width, uint32_t delay,
			int disposal, int blend)
{
	uint32_t words[] = { sequence++, width, 1, x, 0, delay, disposal << 24 | blend << 16 };

	for (size_t i = 0; i < ARRAY_SIZE(words); i++)
		words[i] = htobe32(words[i]);
	put_chunk(sample, "fcTL", words, 26);
}

static void put_row(struct sample *sample, const char *type, const char *digits)
{
	uint32_t data[16] = { htobe32(sequence) };
	bool numbered = strcmp(type, "fdAT") == 0;
	uLongf size = sizeof(data) - 4;
	uint8_t row[8] = { 0 };

	for (size_t i = 0; digits[i]; i++)
		row[1 + i] = digits[i] - '0';
	compress((uint8_t *)(data + numbered), &size, row, 1 + strlen(digits));
	put_chunk(sample, type, data, size + 4 * numbered);
	sequence += numbered;
}

static void end(struct sample *sample)
{
	put_chunk(sample, "IEND", "", 0);
}

Test(apng, each_disposal_and_blend_is_composed)
{
	static const char *const expected[][2] = {
		[KEEP] = { "rrr@100 rbg@100 gbg@100", "rrr@100 rrg@100 grg@100" },
		[CLEAR] = { "rrr@100 rbg@100 gbb@100", "rrr@100 rrg@100 gbb@100" },
		[RESTORE] = { "rrr@100 rbg@100 grr@100", "rrr@100 rrg@100 grr@100" },
	};

	for (int i = 0; i < 6; i++) {
		SAMPLE sample = { 0 };

		begin(&sample, 3, 1, 0);
		put_control(&sample, 0, 3, 0, KEEP, SOURCE);
		put_row(&sample, "IDAT", "111");
		put_control(&sample, 1, 2, 0, i / 2, i % 2);
		put_row(&sample, "fdAT", "02");
		put_control(&sample, 0, 1, 0, KEEP, OVER);
		put_row(&sample, "fdAT", "2");
		end(&sample);
		assert_shows(&sample, 3, 1, expected[i / 2][i % 2]);
		assert_every_cut_is_noticed(&sample, 0, 8);
	}
}

Test(apng, a_default_image_is_left_out_and_timing_follows_browsers)
{
	static const uint32_t delays[] = { 1 << 16 | 60, 5 << 16, 1 << 16 | 100 };
	SAMPLE sample = { 0 };

	begin(&sample, 1, 1, 7);
	put_row(&sample, "IDAT", "1");
	for (size_t i = 0; i < ARRAY_SIZE(delays); i++) {
		put_control(&sample, 0, 1, delays[i], KEEP, SOURCE);
		put_row(&sample, "fdAT", "2");
	}
	end(&sample);
	assert_shows(&sample, 1, 1, "g@16 g@50 g@100");
	cr_assert(sample.info.frame_count == 3 && sample.info.plays == 7);
}

Test(apng, a_bad_or_endless_one_is_refused_before_any_frame_is_made)
{
	static const struct {
		uint32_t side, count, x, skipped;
		enum error_code code;
		const char *words;
	} cases[] = {
		{ 1, 1, UINT32_MAX, 0, ERROR_BAD_PICTURE, "place" },
		{ 1, 1, 0, 1, ERROR_BAD_PICTURE, "out of order" },
		{ 9000, 1, 0, 0, ERROR_TOO_LARGE, "64 megapixels" },
		{ 1, CANVAS_IMAGES_MAX + 1, 0, 0, ERROR_TOO_LARGE, "10000 frames" },
		{ 7000, 100, 0, 0, ERROR_TOO_LARGE, "add up" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		SAMPLE sample = { 0 };

		begin(&sample, cases[i].side, cases[i].side, 0);
		sequence = cases[i].skipped;
		for (uint32_t j = 0; j < cases[i].count; j++)
			put_control(&sample, cases[i].x, 1, 0, KEEP, SOURCE);
		end(&sample);
		assert_refused(&sample, cases[i].code, cases[i].words);
		cr_assert_eq(sample.frames.size, 0);
	}
}
