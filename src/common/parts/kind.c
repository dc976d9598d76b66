/* SPDX-License-Identifier: MIT */
#include "parts/kind.h"

#include <pthread.h>
#include <stdio.h>

#include "base/log.h"
#include "picture/png-file.h"

struct kind {
	struct geometry geometry;
	enum block_set blocks;
	char name[24];
};

static struct kind kinds[KINDS_MAX];
static int count;

/* The one with pixels of the same shape or, failing that, the first with the size and depth. */
static int index_of(const struct geometry *geometry)
{
	int found = -1;

	for (int i = 0; i < count; i++) {
		const struct geometry *own = &kinds[i].geometry;

		if (own->width == geometry->width && own->height == geometry->height &&
		    own->format == geometry->format && (found < 0 || geometry_equal(own, geometry)))
			found = i;
	}
	return found;
}

static int best_first(const void *first, const void *second)
{
	const struct geometry *a = first, *b = second;

	if (a->format != b->format)
		return (int)a->format - (int)b->format;
	if (a->width * a->height != b->width * b->height)
		return b->width * b->height - a->width * a->height;
	if (a->width != b->width)
		return b->width - a->width;
	return strcmp(((const struct kind *)first)->name, ((const struct kind *)second)->name);
}

static void list_kinds(void)
{
	for (size_t i = 0; i < 2 * part_count; i++) {
		struct geometry geometry = geometry_rotate(&parts[i / 2].geometry, i % 2 ? 90 : 0);
		int like = index_of(&geometry);

		if (like >= 0 && geometry_equal(&kinds[like].geometry, &geometry))
			continue;
		if (count == KINDS_MAX) {
			log_error("the %s makes more than %d kinds of picture; raise KINDS_MAX",
				  parts[i / 2].model, KINDS_MAX);
			abort();
		}
		kinds[count].geometry = geometry;
		kinds[count].blocks = parts[i / 2].blocks;
		snprintf(kinds[count++].name, sizeof(kinds[0].name), "%dx%d-%s%s", geometry.width,
			 geometry.height, pixel_format_names[geometry.format],
			 like >= 0 ? "-square" : "");
	}
	qsort(kinds, count, sizeof(kinds[0]), best_first);
}

int kind_count(void)
{
	static pthread_once_t once = PTHREAD_ONCE_INIT;

	pthread_once(&once, list_kinds);
	return count;
}

/* Whoever holds a kind has had it from a call that made the list. */
const char *kind_name(int kind)
{
	return kinds[kind].name;
}

const struct geometry *kind_geometry(int kind)
{
	return &kinds[kind].geometry;
}

enum block_set kind_block_set(int kind)
{
	return kinds[kind].blocks;
}

int kind_of(const struct geometry *geometry)
{
	return kind_count() > 0 ? index_of(geometry) : -1;
}

int kind_find(const char *name)
{
	for (int i = 0; i < kind_count(); i++)
		if (strcasecmp(kinds[i].name, name) == 0)
			return i;
	return -1;
}

int kind_check_size(int kind, const void *png, size_t size, struct error *error)
{
	const struct geometry *own = kind_geometry(kind);
	int width, height, r = png_peek_size(png, size, &width, &height, error);

	if (r == 0 && (width != own->width || height != own->height))
		return error_set(error, ERROR_BAD_PICTURE, "the PNG is %dx%d, not %dx%d", width,
				 height, own->width, own->height);
	return r;
}

int kind_decode(int kind, const void *png, size_t size, int shown_as, struct frame **ret,
		struct error *error)
{
	struct byte_reader reader = byte_reader_from_memory(png, size);
	int r = kind_check_size(kind, png, size, error);

	return r < 0 ? r : png_decode(&reader, kind_geometry(shown_as), &STYLE_DEFAULT, ret, error);
}
