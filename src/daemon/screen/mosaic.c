/* SPDX-License-Identifier: MIT */
#include "screen/mosaic.h"

#include "base/macro.h"

struct mosaic {
	struct source source;
	struct frame *frame;
	uint64_t painted_us;
	uint64_t until_us; /* 0 before it is first painted */
	size_t count;
	struct tile tiles[];
};

static void paint_tile(struct mosaic *mosaic, const struct tile *tile, uint64_t now_us)
{
	struct frame *to = mosaic->frame;
	uint64_t until_us;
	const struct frame *from = tile->source->type->frame_at(tile->source, now_us, &until_us);

	if (from->width != tile->box.width || from->height != tile->box.height)
		return;
	mosaic->until_us = MIN(mosaic->until_us, until_us);
	for (int y = 0; y < from->height; y++)
		memcpy(&to->pixels[(tile->box.y + y) * to->width + tile->box.x],
		       &from->pixels[y * from->width], from->width * sizeof(from->pixels[0]));
}

static const struct frame *frame_at(struct source *source, uint64_t now_us, uint64_t *ret_until_us)
{
	struct mosaic *mosaic = (struct mosaic *)source;

	if (now_us >= mosaic->until_us || now_us < mosaic->painted_us) {
		mosaic->painted_us = now_us;
		mosaic->until_us = NEVER;
		for (size_t i = 0; i < mosaic->count; i++)
			paint_tile(mosaic, &mosaic->tiles[i], now_us);
	}
	*ret_until_us = mosaic->until_us;
	return mosaic->frame;
}

static void mosaic_free(struct source *source)
{
	struct mosaic *mosaic = (struct mosaic *)source;

	for (size_t i = 0; i < mosaic->count; i++)
		source_unref(mosaic->tiles[i].source);
	frame_free(mosaic->frame);
	free(mosaic);
}

struct source *mosaic_new(const struct geometry *geometry, uint16_t ground,
			  const struct tile *tiles, size_t count)
{
	static const struct source_type type = { .frame_at = frame_at, .free = mosaic_free };
	struct mosaic *mosaic = malloc(sizeof(*mosaic) + count * sizeof(tiles[0]));
	AUTO(source_unref) struct source *source = (struct source *)mosaic;

	if (!mosaic)
		return NULL;
	*mosaic = (struct mosaic){ .source = { .type = &type, .holders = 1 },
				   .frame = frame_new_for(geometry) };
	if (!mosaic->frame)
		return NULL;
	if (ground != 0)
		frame_fill(mosaic->frame, ground);
	for (size_t i = 0; i < count; i++)
		if (tiles[i].source)
			mosaic->tiles[mosaic->count++] =
				(struct tile){ .source = source_ref(tiles[i].source),
					       .box = tiles[i].box };
	return TAKE(source);
}
