/* SPDX-License-Identifier: MIT */
#include "formats/reading.h"

#define FILE_HEADER_SIZE 14
#define RUN_MAX 255

/* A header's size tells its version. */
enum {
	HEADER_OS2_1 = 12,
	HEADER_OS2_2_MIN = 16,
	HEADER_WINDOWS = 40,
	HEADER_WITH_ALPHA = 56,
	HEADER_OS2_2 = 64,
	HEADER_MAX = 124,
};

enum {
	COMPRESSION_NONE = 0,
	COMPRESSION_RLE8 = 1,
	COMPRESSION_RLE4 = 2,
	COMPRESSION_BIT_FIELDS = 3,
	COMPRESSION_ALPHA_BIT_FIELDS = 6,
};

/* What may follow a count of 0 in RLE data; any greater byte counts literal pixels. */
enum {
	ESCAPE_END_OF_LINE,
	ESCAPE_END_OF_PICTURE,
	ESCAPE_MOVE,
};

enum {
	RED,
	GREEN,
	BLUE,
	ALPHA,
	CHANNELS
};

struct bmp {
	bool in_icon; /* it has no file header, and a mask of transparent pixels follows it */
	size_t header_at;
	struct picture_shape shape;
	uint32_t header_size;
	uint32_t compression;
	uint32_t depth;
	uint32_t colors;
	uint32_t masks[CHANNELS];
	uint8_t palette[256][CHANNELS];
	const uint8_t *pixels;
	size_t pixels_size;
};

static int cut_short(struct error *error)
{
	return error_set(error, ERROR_BAD_PICTURE, "the BMP is cut short");
}

static bool is_rle(const struct bmp *bmp)
{
	return bmp->compression == COMPRESSION_RLE8 || bmp->compression == COMPRESSION_RLE4;
}

static bool is_supported(const struct bmp *bmp)
{
	switch (bmp->compression) {
	case COMPRESSION_NONE:
		return bmp->depth == 24 ||
		       (bmp->depth <= 32 && __builtin_popcount(bmp->depth) == 1);
	case COMPRESSION_RLE8:
		return bmp->depth == 8;
	case COMPRESSION_RLE4:
		return bmp->depth == 4;
	case COMPRESSION_BIT_FIELDS:
	case COMPRESSION_ALPHA_BIT_FIELDS:
		return bmp->header_size != HEADER_OS2_2 && (bmp->depth == 16 || bmp->depth == 32);
	default:
		return false;
	}
}

static int parse_header(struct bmp *bmp, const uint8_t *file, size_t size, struct error *error)
{
	/* Fields that a short header lacks count as zero. */
	uint8_t header[HEADER_MAX] = { 0 };
	int64_t height;

	if (size < bmp->header_at + HEADER_OS2_1)
		return cut_short(error);
	bmp->header_size = little_endian(file + bmp->header_at, 4);
	if (bmp->header_size != HEADER_OS2_1 &&
	    (bmp->header_size < HEADER_OS2_2_MIN || bmp->header_size > HEADER_MAX))
		return error_set(error, ERROR_BAD_PICTURE,
				 "it starts as a BMP does, but has no BMP header");
	if (size < bmp->header_at + bmp->header_size)
		return cut_short(error);
	memcpy(header, file + bmp->header_at, bmp->header_size);

	if (bmp->header_size == HEADER_OS2_1) {
		bmp->shape.width = little_endian(header + 4, 2);
		height = little_endian(header + 6, 2);
		bmp->depth = little_endian(header + 10, 2);
	} else {
		bmp->shape.width = (int32_t)little_endian(header + 4, 4);
		height = (int32_t)little_endian(header + 8, 4);
		bmp->depth = little_endian(header + 14, 2);
		bmp->compression = little_endian(header + 16, 4);
		bmp->colors = little_endian(header + 32, 4);
	}
	bmp->shape.height = llabs(height) / (bmp->in_icon ? 2 : 1);
	bmp->shape.mirror_y = height > 0;
	if (!is_supported(bmp))
		return error_set(error, ERROR_BAD_PICTURE,
				 "a BMP of %u bits a pixel with compression %u cannot be read; "
				 "save it uncompressed, or as PNG",
				 bmp->depth, bmp->compression);
	return 0;
}

/* Whether in the header or after it, the masks are at the same place. Returns where they end. */
static ssize_t parse_masks(struct bmp *bmp, const uint8_t *file, size_t size, struct error *error)
{
	static const uint32_t masks16[CHANNELS] = { 0x7C00, 0x03E0, 0x001F };
	static const uint32_t masks24[CHANNELS] = { 0xFF0000, 0x00FF00, 0x0000FF };
	const size_t start = bmp->header_at + HEADER_WINDOWS;
	size_t count = 3;

	if (bmp->compression == COMPRESSION_NONE || is_rle(bmp)) {
		memcpy(bmp->masks, bmp->depth == 16 ? masks16 : masks24, sizeof(bmp->masks));
		if (bmp->in_icon && bmp->depth == 32)
			bmp->masks[ALPHA] = 0xFF000000;
		return 0;
	}
	if (bmp->compression == COMPRESSION_ALPHA_BIT_FIELDS ||
	    bmp->header_size >= HEADER_WITH_ALPHA)
		count = 4;
	if (size < start + 4 * count)
		return cut_short(error);
	for (size_t i = 0; i < count; i++)
		bmp->masks[i] = little_endian(file + start + 4 * i, 4);
	return (ssize_t)(start + 4 * count);
}

/* Reads the masks and the palette, and finds the pixels. */
static int parse_tables(struct bmp *bmp, const uint8_t *file, size_t size, struct error *error)
{
	ssize_t masks_end = parse_masks(bmp, file, size, error);
	size_t entry_size = bmp->header_size == HEADER_OS2_1 ? 3 : 4;
	size_t count = bmp->depth <= 8 ? 1U << bmp->depth : 0;
	size_t offset = bmp->in_icon ? 0 : little_endian(file + 10, 4), start;

	if (masks_end < 0)
		return (int)masks_end;
	start = MAX((size_t)masks_end, bmp->header_at + bmp->header_size);
	if (bmp->colors > 0)
		count = MIN(count, bmp->colors);
	/* Some writers leave the offset out; others shorten the palette without saying so. */
	if (offset < start)
		offset = start + count * entry_size;
	if (offset > size)
		return cut_short(error);
	count = MIN(count, (offset - start) / entry_size);

	for (size_t i = 0; i < ARRAY_SIZE(bmp->palette); i++)
		bmp->palette[i][ALPHA] = 255;
	for (size_t i = 0; i < count; i++) {
		const uint8_t *entry = file + start + i * entry_size;

		rgb_store(bmp->palette[i], (struct rgb){ entry[2], entry[1], entry[0] });
	}
	bmp->pixels = file + offset;
	bmp->pixels_size = size - offset;
	return 0;
}

/* The bits of @mask, stretched to 0..255. */
static uint8_t extract(uint32_t value, uint32_t mask)
{
	int shift = __builtin_ctz(mask);
	uint64_t top = mask >> shift, level = (value & mask) >> shift;

	return top == 255 ? level : (level * 255 + top / 2) / top;
}

static void unpack(const struct bmp *bmp, const uint8_t *bytes, int count, uint8_t *rgba)
{
	for (int x = 0; x < count; x++, rgba += CHANNELS) {
		unsigned bit = x * bmp->depth;
		uint32_t value;

		if (bmp->depth <= 8) {
			value = bytes[bit / 8] >> (8 - bmp->depth - bit % 8);
			memcpy(rgba, bmp->palette[value & ((1U << bmp->depth) - 1)], CHANNELS);
			continue;
		}
		value = little_endian(bytes + bit / 8, bmp->depth / 8);
		for (int i = 0; i < CHANNELS; i++)
			rgba[i] = bmp->masks[i] ? extract(value, bmp->masks[i])
				  : i == ALPHA	? 255
						: 0;
	}
}

/* Some writers declare an alpha channel and leave it zero; browsers show those files opaque. */
static bool alpha_is_used(const struct bmp *bmp, size_t stride)
{
	size_t pixel_size = bmp->depth / 8;

	for (size_t y = 0; y < (size_t)bmp->shape.height; y++)
		for (size_t x = 0; x < (size_t)bmp->shape.width; x++)
			if (little_endian(bmp->pixels + y * stride + x * pixel_size, pixel_size) &
			    bmp->masks[ALPHA])
				return true;
	return false;
}

static void apply_mask(const uint8_t *mask, int count, uint8_t *rgba)
{
	for (int x = 0; x < count; x++)
		if (mask[x / 8] & 0x80 >> x % 8)
			rgba[x * CHANNELS + ALPHA] = 0;
}

static int read_rows(struct bmp *bmp, struct scaler *scaler, struct error *error)
{
	int width = (int)bmp->shape.width;
	size_t row_size = ((size_t)width * bmp->depth + 7) / 8, stride = (row_size + 3) / 4 * 4;
	size_t mask_stride = ((size_t)width + 31) / 32 * 4;
	AUTO_FREE uint8_t *rgba = malloc((size_t)width * CHANNELS);
	bool masked;

	if (!rgba)
		return error_no_memory(error);
	if ((uint64_t)(bmp->shape.height - 1) * stride + row_size > bmp->pixels_size)
		return cut_short(error);
	if (bmp->masks[ALPHA] && !alpha_is_used(bmp, stride))
		bmp->masks[ALPHA] = 0;
	masked = bmp->in_icon && !bmp->masks[ALPHA];
	if (masked && (uint64_t)bmp->shape.height * (stride + mask_stride) > bmp->pixels_size)
		return cut_short(error);
	for (int y = 0; y < bmp->shape.height; y++) {
		unpack(bmp, bmp->pixels + y * stride, width, rgba);
		if (masked)
			apply_mask(bmp->pixels + bmp->shape.height * stride + y * mask_stride,
				   width, rgba);
		scaler_add(scaler, 0, y, 1, rgba, width);
	}
	return 0;
}

/* Pixels that the data skips stay transparent, as in browsers. */
static int read_runs(const struct bmp *bmp, struct scaler *scaler, struct error *error)
{
	const uint8_t *next = bmp->pixels, *end = bmp->pixels + bmp->pixels_size;
	int width = (int)bmp->shape.width, x = 0, y = 0;

	while (y < bmp->shape.height && end - next >= 2) {
		uint8_t repeated[RUN_MAX], rgba[RUN_MAX * CHANNELS];
		const uint8_t *indices = repeated;
		int count = next[0], code = next[1];

		next += 2;
		if (count > 0) {
			memset(repeated, code, sizeof(repeated));
		} else if (code == ESCAPE_END_OF_PICTURE) {
			return 0;
		} else if (code == ESCAPE_END_OF_LINE) {
			x = 0;
			y++;
		} else if (code == ESCAPE_MOVE) {
			if (end - next < 2)
				return cut_short(error);
			x = MIN(x + next[0], width);
			y += next[1];
			next += 2;
		} else {
			ptrdiff_t size = (code * bmp->depth + 15) / 16 * 2;

			if (end - next < size)
				return cut_short(error);
			count = code;
			indices = next;
			next += size;
		}
		count = MIN(count, width - x);
		unpack(bmp, indices, count, rgba);
		scaler_add(scaler, x, y, 1, rgba, count);
		x += count;
	}
	/* The end mark may be missing once every pixel is there. */
	return y + (x == width) >= bmp->shape.height ? 0 : cut_short(error);
}

static int read_bitmap(struct reading *reading, bool in_icon)
{
	struct bmp bmp = { .in_icon = in_icon, .header_at = in_icon ? 0 : FILE_HEADER_SIZE };
	int r = parse_header(&bmp, reading->bytes, reading->size, reading->error);

	if (r < 0)
		return r;
	r = reading_begin(reading, &bmp.shape);
	if (r < 0)
		return r;
	r = parse_tables(&bmp, reading->bytes, reading->size, reading->error);
	if (r < 0)
		return r;
	r = is_rle(&bmp) ? read_runs(&bmp, reading->scaler, reading->error)
			 : read_rows(&bmp, reading->scaler, reading->error);
	return r < 0 ? r : reading_emit(reading, 0);
}

int read_bmp(struct reading *reading)
{
	return read_bitmap(reading, false);
}

int read_icon_bitmap(struct reading *reading)
{
	return read_bitmap(reading, true);
}
