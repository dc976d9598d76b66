/* SPDX-License-Identifier: MIT */
#include "picture/exif.h"

#define TAG_ORIENTATION 0x0112
#define ENTRY_SIZE 12

static const char mark[] = "Exif\0";

bool exif_is_marked(const uint8_t *exif, size_t size)
{
	return size >= sizeof(mark) && memcmp(exif, mark, sizeof(mark)) == 0;
}

/* A number in the byte order that @tiff declares, or 0 if it lies outside. */
static uint32_t tiff_number(const uint8_t *tiff, size_t size, uint64_t offset, size_t length)
{
	uint32_t value = 0;

	for (size_t i = 0; offset + length <= size && i < length; i++)
		value = value << 8 | tiff[offset + (tiff[0] == 'M' ? i : length - 1 - i)];
	return value;
}

/* 1 to 8 if the data is sound, or 0 if it does not say. */
static unsigned find_orientation(const uint8_t *tiff, size_t size)
{
	uint64_t entry = (uint64_t)tiff_number(tiff, size, 4, 4) + 2;

	for (unsigned left = tiff_number(tiff, size, entry - 2, 2); left > 0; left--) {
		if (tiff_number(tiff, size, entry, 2) == TAG_ORIENTATION)
			return tiff_number(tiff, size, entry + 8, 2);
		entry += ENTRY_SIZE;
	}
	return 0;
}

struct picture_shape exif_shape(const uint8_t *exif, size_t size, int64_t width, int64_t height)
{
	static const struct picture_shape shapes[] = {
		[2] = { .mirror_x = true },
		[3] = { .mirror_x = true, .mirror_y = true },
		[4] = { .mirror_y = true },
		[5] = { .transpose = true },
		[6] = { .transpose = true, .mirror_y = true },
		[7] = { .transpose = true, .mirror_x = true, .mirror_y = true },
		[8] = { .transpose = true, .mirror_x = true },
	};
	unsigned orientation = exif_is_marked(exif, size)
				       ? find_orientation(exif + sizeof(mark), size - sizeof(mark))
				       : find_orientation(exif, size);
	struct picture_shape shape = shapes[orientation < ARRAY_SIZE(shapes) ? orientation : 0];

	shape.width = width;
	shape.height = height;
	return shape;
}
