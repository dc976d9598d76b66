/* SPDX-License-Identifier: MIT */
#include "companion/painter.h"

#include "base/log.h"
#include "picture/convert.h"
#include "picture/draw.h"
#include "picture/png-file.h"
#include "picture/two-tone.h"

#define LABEL_SCALE_MAX 6

static void paint(struct tile *tile);

static const struct key *key_of(const struct tile *tile)
{
	return &tile->painter->layout->keys[tile - tile->painter->tiles];
}

static void uncover(struct tile *tile)
{
	if (tile->covers)
		upstream_send(tile->painter->upstream, OLEDD_LIST("clear", key_of(tile)->panel),
			      OLEDD_LIST("layer", tile->painter->layer), NULL, NULL, NULL);
	tile->covers = false;
}

/* The picture before must not stay, for it may be a tally that is no longer true. */
static void finish(struct tile *tile, const char *failure)
{
	if (failure && tile->covers && !tile->has_failed)
		log_warning("cannot show Companion's picture on %s: %s", key_of(tile)->panel,
			    failure);
	if (failure && !tile->wanted.is_lock)
		uncover(tile);
	tile->has_failed = failure;
	tile->is_busy = false;
	buffer_clear(&tile->payload);
}

static void on_reply(struct oledd *oledd, int result, UNUSED const void *data, UNUSED size_t size,
		     void *userdata)
{
	finish(userdata, result < 0 ? oledd_error_message(oledd) : NULL);
	paint(userdata);
}

static int send_content(struct tile *tile, struct error *error)
{
	const struct painter *painter = tile->painter;
	const struct key_content *content = &tile->wanted;
	const struct key *key = key_of(tile);
	bool has_shape = content->width == key->width && content->height == key->height;
	/* The daemon would rescale such a square for pixels that are only nearly square. */
	bool just_fits = key->is_pixel_for_pixel && content->width == MIN(key->width, key->height);
	const char *verb = "show", *word = NULL, *fit = NULL;
	char width[16] = "";

	if (painter->is_dark || (content->rgb.size == 0 && !*content->label)) {
		verb = "fill";
		word = "black";
	} else if (content->rgb.size == 0) {
		verb = "text";
		word = content->label;
	} else if (has_shape && key->is_pixel_for_pixel) {
		verb = "frame";
		snprintf(width, sizeof(width), "%d", content->width);
		buffer_append(&tile->payload, content->rgb.data, content->rgb.size);
	} else {
		fit = has_shape ? "stretch" : (just_fits ? "none" : "contain");
		png_encode_rgb(content->rgb.data, content->width, content->height, &tile->payload);
	}
	if (!word && (tile->payload.failed || tile->payload.size == 0))
		return error_no_memory(error);
	return upstream_send_payload(painter->upstream, OLEDD_LIST(verb, key->panel, word),
				     OLEDD_LIST("layer", painter->layer, "owned", "yes", "fit", fit,
						"width", *width ? width : NULL, "dither",
						content->is_two_tone ? "no" : NULL),
				     word ? NULL : &tile->payload, on_reply, tile, error);
}

static void paint(struct tile *tile)
{
	struct error error;

	if (!tile->is_wanted || !tile->is_stale || tile->is_busy)
		return;
	tile->is_stale = false;
	tile->is_busy = tile->covers = true;
	if (send_content(tile, &error) < 0)
		finish(tile, error.message);
}

/* The daemon draws text only upright. Without memory for this, the label is left to it. */
static void draw_turned_label(const struct key *key, struct key_content *content)
{
	struct geometry shape = { .width = key->width,
				  .height = key->height,
				  .format = PIXEL_MONO };
	struct geometry seen = geometry_rotate(&shape, content->turn);
	AUTO(frame_free) struct frame *upright = frame_new_for(&seen);
	AUTO(frame_free) struct frame *turned = frame_new_for(&shape);
	size_t size = 3 * (size_t)shape.width * shape.height;

	if (!upright || !turned || buffer_reserve(&content->rgb, size) < 0)
		return;
	draw_name(upright, (struct rect){ .width = seen.width, .height = seen.height },
		  content->label, LABEL_SCALE_MAX);
	frame_rotate(turned, upright, content->turn);
	frame_to_rgb(turned, content->rgb.data);
	buffer_commit(&content->rgb, size);
	content->width = shape.width;
	content->height = shape.height;
}

void painter_show(struct painter *painter, const struct key *key, struct key_content content)
{
	struct tile *tile = &painter->tiles[key - painter->layout->keys];

	if (*content.label && content.turn != 0)
		draw_turned_label(key, &content);
	content.is_two_tone = key->is_mono && content.rgb.size > 0 &&
			      two_tone(content.rgb.data, content.width, content.height);
	buffer_clear(&tile->wanted.rgb);
	tile->painter = painter;
	tile->wanted = content;
	tile->is_wanted = tile->is_stale = true;
	paint(tile);
}

void painter_read_event(struct painter *painter, const struct oledd_event *event)
{
	const struct key *key = layout_find_panel(painter->layout, event_text(event, "panel"));
	struct tile *tile = key ? &painter->tiles[key - painter->layout->keys] : NULL;

	if (!tile || !tile->wanted.is_lock || strstr(event_text(event, "layers"), painter->layer))
		return;
	tile->is_stale = true;
	paint(tile);
}

void painter_refresh(struct painter *painter)
{
	for (size_t i = 0; i < painter->layout->count; i++) {
		painter->tiles[i].is_stale = true;
		paint(&painter->tiles[i]);
	}
}

void painter_set_dark(struct painter *painter, bool is_dark)
{
	if (painter->is_dark == is_dark)
		return;
	painter->is_dark = is_dark;
	painter_refresh(painter);
}

void painter_withdraw(struct painter *painter)
{
	for (size_t i = 0; i < painter->layout->count; i++) {
		uncover(&painter->tiles[i]);
		buffer_clear(&painter->tiles[i].wanted.rgb);
		painter->tiles[i].is_wanted = false;
	}
	painter->is_dark = false;
}
