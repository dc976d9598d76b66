/* SPDX-License-Identifier: MIT */
#include <zlib.h>

#include "picture/png-file.h"
#include "support.h"

enum {
	GREY = 0,
	RGB = 2,
	PALETTE = 3,
	GREY_ALPHA = 4,
	RGBA = 6
};

static struct buffer file;
static struct error error;

static void free_file(void)
{
	buffer_clear(&file);
}

TestSuite(png, .fini = free_file);

static void put32(uint32_t value)
{
	buffer_append(&file, (uint8_t[]){ value >> 24, value >> 16, value >> 8, value }, 4);
}

static void put_chunk(const char *type, const void *data, size_t size)
{
	put32(size);
	buffer_append(&file, type, 4);
	buffer_append(&file, data, size);
	put32(crc32(0, file.data + file.size - size - 4, size + 4));
}

static void begin(uint32_t width, uint32_t height, int depth, int type, bool interlaced)
{
	uint8_t header[13] = { [8] = depth, [9] = type, [12] = interlaced };

	for (int i = 0; i < 4; i++) {
		header[3 - i] = width >> 8 * i;
		header[7 - i] = height >> 8 * i;
	}
	buffer_clear(&file);
	buffer_append(&file, "\x89PNG\r\n\x1A\n", 8);
	put_chunk("IHDR", header, sizeof(header));
}

/* Each row starts with its filter byte. */
static void finish(const void *rows, size_t size)
{
	uLongf packed_size = compressBound(size);
	AUTO_FREE uint8_t *packed = malloc(packed_size);

	compress2(packed, &packed_size, rows, size, Z_BEST_SPEED);
	put_chunk("IDAT", packed, packed_size);
	put_chunk("IEND", "", 0);
}

#define FINISH(literal) finish(literal, sizeof(literal) - 1)

/* Over blue; NULL on failure. */
static struct frame *decode(int width, int height)
{
	struct byte_reader reader = byte_reader_from_memory(file.data, file.size);
	struct frame *frame = NULL;

	png_decode(&reader, &(struct geometry){ width, height },
		   &(struct style){ .background = { 0, 0, 255 }, .tint = TINT_NONE }, &frame,
		   &error);
	return frame;
}

static void assert_shows(int width, int height, const char *expected)
{
	FRAME frame = decode(width, height);

	cr_assert_not_null(frame, "%s", error.message);
	assert_sketch(frame, expected);
}

Test(png, every_colour_type_and_depth_is_read)
{
	static const struct {
		int type;
		int depth;
		uint8_t row[17];
		const char *expected;
	} cases[] = {
		{ GREY, 1, "\0\x40", ".#" },
		{ GREY, 2, "\0\x30", ".#" },
		{ GREY, 4, "\0\x0F", ".#" },
		{ GREY, 8, "\0\0\xFF", ".#" },
		{ GREY, 16, "\0\0\xFF\xFF\0", ".#" },
		{ GREY_ALPHA, 8, "\0\xFF\0\xFF\xFF", "b#" },
		{ GREY_ALPHA, 16, "\0\0\0\xFF\xFF\0\0\0\0", ".b" },
		{ RGB, 8, "\0\xFF\0\0\0\xFF\0", "rg" },
		{ RGB, 16, "\0\xFF\xFF\0\0\0\0\0\0\xFF\xFF\0\0", "rg" },
		{ RGBA, 8, "\0\xFF\0\0\xFF\0\xFF\0\0", "rb" },
		{ RGBA, 16, "\0\xFF\xFF\0\0\0\0\xFF\xFF", "rb" },
	};
	static const int channels[] = { [GREY] = 1, [GREY_ALPHA] = 2, [RGB] = 3, [RGBA] = 4 };

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		begin(2, 1, cases[i].depth, cases[i].type, false);
		finish(cases[i].row, 1 + (2 * channels[cases[i].type] * cases[i].depth + 7) / 8);
		assert_shows(2, 1, cases[i].expected);
	}
}

Test(png, a_palette_icon_keeps_its_transparency)
{
	begin(3, 1, 2, PALETTE, false);
	put_chunk("PLTE", "\xFF\xFF\xFF\xFF\0\0\0\xFF\0", 9);
	put_chunk("tRNS", "\0", 1);
	FINISH("\0\x18");
	assert_shows(3, 1, "brg");
}

Test(png, a_colour_key_is_transparent)
{
	begin(2, 1, 8, RGB, false);
	put_chunk("tRNS", "\0\xFF\0\0\0\0", 6);
	FINISH("\0\xFF\0\0\0\xFF\0");
	assert_shows(2, 1, "bg");
}

Test(png, blending_is_on_8_bit_values_whatever_gamma_and_background_the_file_names)
{
	FRAME frame = NULL;

	begin(1, 1, 8, RGBA, false);
	put_chunk("gAMA", "\0\1\x86\xA0", 4);
	put_chunk("bKGD", "\0\0\0\xFF\0\0", 6);
	FINISH("\0\xC8\0\0\x80");
	frame = decode(1, 1);
	cr_assert_eq(at(frame, 0, 0), color_to_pixel((struct rgb){ 100, 0, 127 }, PIXEL_COLOR));
}

Test(png, an_interlaced_picture_is_put_together_even_with_empty_passes)
{
	begin(3, 3, 1, GREY, true);
	FINISH("\0\x80"
	       "\0\0"
	       "\0\x40"
	       "\0\x80\0\0"
	       "\0\x60");
	assert_shows(3, 3, "##./.##/..#");
}

Test(png, a_file_cut_or_changed_anywhere_is_a_bad_picture)
{
	begin(2, 1, 8, RGB, false);
	FINISH("\0\xFF\0\0\0\xFF\0");
	for (size_t i = 0; i < file.size; i++) {
		file.data[i] ^= 0x10;
		cr_assert_null(decode(2, 1), "byte %zu", i);
		cr_assert_eq(error.code, ERROR_BAD_PICTURE);
		file.data[i] ^= 0x10;
	}
	while (--file.size > 0) {
		cr_assert_null(decode(2, 1));
		assert_error(error, ERROR_BAD_PICTURE, "cut short");
	}
}

Test(png, another_format_is_named)
{
	buffer_printf(&file, "<?xml version=\"1.0\"?>\n<svg/>");
	cr_assert_null(decode(1, 1));
	assert_error(error, ERROR_BAD_PICTURE, "not a PNG but an SVG");
}

Test(png, too_large_a_picture_is_refused_before_its_pixels)
{
	int width, height;

	/* On 32-bit machines, libpng itself refuses a width of 2^29 as damage. */
	begin(500000000, 1, 16, RGBA, false);
	put32(100);
	buffer_append(&file, "IDAT", 4);
	cr_assert_null(decode(1, 1));
	assert_error(error, ERROR_TOO_LARGE, "500000000x1");
	cr_assert_eq(png_peek_size(file.data, file.size, &width, &height, NULL), -EMSGSIZE);
}

Test(png, a_huge_or_broken_ancillary_chunk_is_passed_over)
{
	AUTO_FREE uint8_t *zeros = calloc(9, MIB);

	begin(1, 1, 8, GREY, false);
	put_chunk("iCCP", zeros, 9 * MIB);
	put_chunk("zTXt", "a\0\0junk", 7);
	FINISH("\0\xFF");
	assert_shows(1, 1, "#");
}

Test(png, a_little_data_after_the_last_row_is_ignored_but_not_a_flood)
{
	AUTO_FREE uint8_t *rows = calloc(1, 256 * KIB);

	fill_random(rows + 2, 256 * KIB - 2, 1);
	begin(1, 1, 8, GREY, false);
	finish(rows, KIB);
	assert_shows(1, 1, ".");
	begin(1, 1, 8, GREY, false);
	finish(rows, 256 * KIB);
	cr_assert_null(decode(1, 1));
	assert_error(error, ERROR_BAD_PICTURE, "far more data");
}

Test(png, a_source_that_stalls_keeps_its_own_error)
{
	struct byte_reader reader;
	struct frame *frame;
	int fds[2];

	begin(1, 1, 8, GREY, false);
	cr_assert_eq(pipe(fds), 0);
	cr_assert_gt(write(fds[1], file.data, file.size), 0);
	reader = byte_reader_from_fd(fds[0], MIB, 1);
	cr_assert_eq(
		png_decode(&reader, &(struct geometry){ 1, 1 }, &STYLE_DEFAULT, &frame, &error),
		-ETIMEDOUT);
	cr_assert_eq(error.code, ERROR_TIMEOUT);
}

Test(png, encoded_frames_come_back_exactly_one_after_another)
{
	for (enum pixel_format format = PIXEL_COLOR; format <= PIXEL_MONO; format++) {
		struct geometry geometry = { 52, 36, format, 0.95 };
		FRAME frame = frame_new_for(&geometry);
		struct byte_reader reader;
		int width, height;

		fill_random((uint8_t *)frame->pixels, 2 * frame_pixel_count(frame), format);
		for (size_t i = 0; i < frame_pixel_count(frame); i++)
			frame->pixels[i] &= pixel_white(format);
		buffer_clear(&file);
		cr_assert_eq(png_encode(frame, &file), 0);
		if (format != PIXEL_COLOR)
			cr_assert_lt(file.size, 52 * 36 / (format == PIXEL_GREY ? 2 : 8) + 150);
		cr_assert_eq(png_encode(frame, &file), 0);
		cr_assert_eq(png_peek_size(file.data, file.size, &width, &height, NULL), 0);
		cr_assert(width == 52 && height == 36);

		reader = byte_reader_from_memory(file.data, file.size);
		for (size_t i = 1; i <= 2; i++) {
			FRAME back = NULL;

			cr_assert_eq(png_decode(&reader, &geometry, &STYLE_DEFAULT, &back, NULL),
				     0);
			cr_assert(frame_equal(frame, back));
			cr_assert_eq(reader.offset, i * file.size / 2);
		}
	}
}
