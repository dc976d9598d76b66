/* SPDX-License-Identifier: MIT */
#include "formats/reading.h"
#include "picture/fit.h"
#include "picture/png-file.h"

#define HEADER_SIZE 6
#define ENTRY_SIZE 16
#define BITMAP_DEPTH_AT 14

struct entry {
	const uint8_t *bytes;
	size_t size;
	int width;
	int height;
	unsigned depth;
};

static int cut_short(struct error *error)
{
	return error_set(error, ERROR_BAD_PICTURE, "the ICO is cut short");
}

/* The directory cannot state a side over 256, and often leaves out the depth. */
static int parse_entry(const struct reading *reading, const uint8_t *row, struct entry *ret)
{
	uint32_t size = little_endian(row + 8, 4), offset = little_endian(row + 12, 4);

	if ((uint64_t)offset + size > reading->size || size < BITMAP_DEPTH_AT + 2)
		return cut_short(reading->error);
	*ret = (struct entry){ reading->bytes + offset, size, row[0] ? row[0] : 256,
			       row[1] ? row[1] : 256, 32 };
	if (picture_file_is_png(ret->bytes, size))
		return png_peek_size(ret->bytes, size, &ret->width, &ret->height, reading->error);
	ret->depth = little_endian(ret->bytes + BITMAP_DEPTH_AT, 2);
	return 0;
}

static int area_of(const struct entry *entry)
{
	return entry->width * entry->height;
}

/* Higher is better: the smallest that need not be enlarged, or else the largest. Unscaled or in
 * whole pixels, it is the largest that need not be cropped, or else the smallest. */
static int64_t merit(const struct entry *entry, const struct geometry *geometry, enum fit fit)
{
	struct extent shown = fit_extent(entry->width, entry->height, geometry, fit);
	int64_t area = area_of(entry);

	if (fit == FIT_NONE || fit == FIT_PIXELS)
		return entry->width <= geometry->width && entry->height <= geometry->height ? area
											    : -area;
	return shown.width <= entry->width && shown.height <= entry->height ? INT64_MAX - area
									    : area;
}

int read_ico(struct reading *reading)
{
	unsigned count = reading->size < HEADER_SIZE ? 0 : little_endian(reading->bytes + 4, 2);
	struct entry best = { 0 }, largest = { 0 }, entry;
	int64_t best_merit = INT64_MIN;
	int r;

	if (reading->size < HEADER_SIZE + count * ENTRY_SIZE)
		return cut_short(reading->error);
	if (count == 0)
		return error_set(reading->error, ERROR_BAD_PICTURE, "the ICO holds no picture");
	if (count > ICO_ENTRIES_MAX)
		return error_set(reading->error, ERROR_TOO_LARGE, "an ICO has at most %d pictures",
				 ICO_ENTRIES_MAX);
	for (unsigned i = 0; i < count; i++) {
		int64_t its_merit;

		r = parse_entry(reading, reading->bytes + HEADER_SIZE + i * ENTRY_SIZE, &entry);
		if (r < 0)
			return r;
		its_merit = merit(&entry, reading->geometry, reading->style->fit);
		if (its_merit > best_merit ||
		    (its_merit == best_merit && entry.depth > best.depth)) {
			best = entry;
			best_merit = its_merit;
		}
		if (area_of(&entry) > area_of(&largest))
			largest = entry;
	}
	reading->bytes = best.bytes;
	reading->size = best.size;
	r = picture_file_is_png(best.bytes, best.size) ? read_still_png(reading)
						       : read_icon_bitmap(reading);
	if (r < 0)
		error_prefix(reading->error, "the ICO's picture of %dx%d", best.width, best.height);
	reading->info.width = largest.width;
	reading->info.height = largest.height;
	return r;
}
