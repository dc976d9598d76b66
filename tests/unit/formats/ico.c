/* SPDX-License-Identifier: MIT */
#include "picture/png-file.h"
#include "sample.h"

static void put_entry(struct sample *sample, int width, int height, size_t size, size_t offset)
{
	put_number(sample, width | height << 8, 4);
	put_number(sample, 0, 4);
	put_number(sample, size, 4);
	put_number(sample, offset, 4);
}

/* Two pixels, both red, of which the mask hides the second. */
static void put_bitmap_icon(struct sample *sample, int depth, const char *body, size_t size)
{
	const uint32_t header[10] = { 40, 2, 2, 1 | depth << 16 };

	PUT(sample, "\0\0\1\0\1\0");
	put_entry(sample, 2, 1, sizeof(header) + size + 4, 22);
	for (size_t i = 0; i < ARRAY_SIZE(header); i++)
		put_number(sample, header[i], 4);
	buffer_append(&sample->file, body, size);
	PUT(sample, "\x40\0\0\0");
}

Test(ico, the_mask_counts_unless_there_is_alpha)
{
	static const struct {
		int depth;
		char body[12];
		size_t size;
		const char *expected;
	} cases[] = {
		{ 1, "\0\0\0\0\0\0\xFF\0\xC0", 12, "rb" },
		{ 24, "\0\0\xFF\0\0\xFF", 8, "rb" },
		{ 32, "\0\0\xFF\0\0\0\xFF\0", 8, "rb" },
		{ 32, "\0\0\xFF\0\0\0\xFF\xFF", 8, "br" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		SAMPLE sample = { 0 };

		put_bitmap_icon(&sample, cases[i].depth, cases[i].body, cases[i].size);
		assert_shows(&sample, 2, 1, cases[i].expected);
		assert_every_cut_is_noticed(&sample, 0, 4);
	}
}

Test(ico, the_smallest_that_need_not_be_enlarged_is_shown_and_the_largest_reported)
{
	static const int widths[] = { 4, 1, 2 };
	AUTO_BUFFER struct buffer pngs = { 0 };
	SAMPLE sample = { 0 };

	PUT(&sample, "\0\0\1\0\3\0");
	for (int i = 0; i < 3; i++) {
		uint8_t rgb[4 * 4 * 3] = { 0 };
		size_t start = pngs.size;

		for (size_t j = i; j < sizeof(rgb); j += 3)
			rgb[j] = 255;
		png_encode_rgb(rgb, widths[i], widths[i], &pngs);
		put_entry(&sample, 0, 0, pngs.size - start, 6 + 3 * 16 + start);
	}
	buffer_append(&sample.file, pngs.data, pngs.size);
	assert_shows(&sample, 3, 3, "rrr/rrr/rrr");
	assert_shows(&sample, 5, 5, "rrrrr/rrrrr/rrrrr/rrrrr/rrrrr");
	assert_shows(&sample, 2, 2, "bb/bb");
	assert_shows(&sample, 1, 1, "g");
	cr_assert(sample.info.width == 4 && sample.info.height == 4);
}

Test(ico, one_with_no_picture_or_too_many_is_refused)
{
	SAMPLE sample = { 0 };

	PUT(&sample, "\0\0\1\0\0\0");
	assert_refused(&sample, ERROR_BAD_PICTURE, "no picture");
	sample.file.size = 4;
	put_number(&sample, ICO_ENTRIES_MAX + 1, 2);
	for (int i = 0; i <= ICO_ENTRIES_MAX; i++)
		put_entry(&sample, 1, 1, 16, 0);
	assert_refused(&sample, ERROR_TOO_LARGE, "at most 256");
}
