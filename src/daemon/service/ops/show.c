/* SPDX-License-Identifier: MIT */
/* Requests that put something on a layer, or take it off. */
#include "base/parse.h"
#include "picture/convert.h"
#include "picture/draw.h"
#include "picture/png-file.h"
#include "screen/animation.h"
#include "service/fonts.h"
#include "service/ops/order.h"

#define FRAME_BYTES_MAX (3 * (size_t)FRAME_PIXELS_MAX)
#define DEFAULT_INTERVAL "100ms"

static int make_picture(UNUSED const struct request *request, struct byte_reader *payload,
			struct target *target, struct error *error)
{
	struct frame *frame = NULL;
	int r = png_decode(payload, &target->geometry, &target->style, &frame, error);

	target->source = still_new(frame);
	return r;
}

static int make_text(const struct request *request, struct byte_reader *payload,
		     struct target *target, struct error *error)
{
	const struct order *order = request->context;
	struct frame *frame = NULL;
	int r = text_render(order->fonts->fonts, request_argument(request, 1), payload,
			    &target->geometry, &target->style, &frame, error);

	target->source = still_new(frame);
	return r;
}

static int make_from_rgb(struct target *target, const uint8_t *rgb)
{
	struct frame *frame = frame_new_for(&target->geometry);

	if (frame)
		frame_from_rgb(frame, rgb, &target->style);
	target->source = still_new(frame);
	return 0;
}

static int make_frame(UNUSED const struct request *request, struct byte_reader *payload,
		      struct target *target, struct error *error)
{
	const struct geometry *geometry = &target->geometry;
	size_t size = 3 * (size_t)geometry->width * geometry->height;

	if (payload->limit != size || !payload->data)
		return error_set(error, ERROR_BAD_PICTURE,
				 "a frame for %s is %dx%dx3 = %zu bytes of RGB, not %zu",
				 target->name, geometry->width, geometry->height, size,
				 payload->limit);
	return make_from_rgb(target, payload->data);
}

static int make_fill(const struct request *request, UNUSED struct byte_reader *payload,
		     struct target *target, struct error *error)
{
	uint8_t rgb[FRAME_BYTES_MAX];
	struct rgb color;
	int r = color_parse(request_argument(request, 1), &color, error);

	if (r < 0)
		return r;
	for (size_t i = 0; i < sizeof(rgb); i += 3) {
		rgb[i] = color.r;
		rgb[i + 1] = color.g;
		rgb[i + 2] = color.b;
	}
	return make_from_rgb(target, rgb);
}

static int make_test_card(UNUSED const struct request *request, UNUSED struct byte_reader *payload,
			  struct target *target, UNUSED struct error *error)
{
	struct frame *frame = frame_new_for(&target->geometry);

	if (frame)
		draw_test_card(frame, target->name);
	target->source = still_new(frame);
	return 0;
}

/* Leaves @interval_us alone once the list has run out. */
static int next_interval(char **list, uint64_t *interval_us, struct error *error)
{
	int r = *list ? parse_duration(strsep(list, ","), interval_us, error) : 0;

	if (r >= 0 && *interval_us < ANIMATION_INTERVAL_MIN_US)
		r = error_set(error, ERROR_INVALID_ARGUMENT, "a frame lasts at least 1ms");
	if (r < 0)
		error_prefix(error, "interval");
	return r;
}

/* @number counts from 1. */
static int add_frame(struct order *order, struct byte_reader *payload, struct target *target,
		     size_t number, uint64_t interval_us, struct error *error)
{
	size_t before = target->source->memory, added;
	struct frame *frame;
	int r;

	if (number > ANIMATION_FRAMES_MAX)
		return error_set(error, ERROR_TOO_LARGE, "an animation has at most %d frames",
				 ANIMATION_FRAMES_MAX);
	r = png_decode(payload, &target->geometry, &target->style, &frame, error);
	if (r < 0) {
		error_prefix(error, "frame %zu", number);
		return r;
	}
	if (animation_add(target->source, frame, interval_us) < 0) {
		frame_free(frame);
		return error_no_memory(error);
	}
	/* A few bytes of PNG make a whole frame, so the payload's size is no measure of this. */
	added = target->source->memory - before;
	order->decoded += added;
	if (atomic_fetch_add(order->decoding_memory, added) + added > ANIMATION_DECODING_MAX)
		return error_set(
			error, ERROR_BUSY,
			"the animations that are arriving would pass %zu MiB; try again later",
			ANIMATION_DECODING_MAX / MIB);
	return 0;
}

static int make_animation(const struct request *request, struct byte_reader *payload,
			  struct target *target, struct error *error)
{
	const char *option = words_option(&request->words, "interval");
	AUTO_FREE char *copy = strdup(option ? option : DEFAULT_INTERVAL);
	char *intervals = copy;
	uint64_t interval_us = 0;
	size_t count = 0;
	int loops = 0, r = request_int_option(request, "loops", 0, INT32_MAX, &loops, error);

	if (r < 0)
		return r;
	target->source = animation_new(loops);
	if (!copy || !target->source)
		return error_no_memory(error);
	do {
		r = next_interval(&intervals, &interval_us, error);
		if (r >= 0)
			r = add_frame(request->context, payload, target, ++count, interval_us,
				      error);
		if (r >= 0)
			r = byte_reader_has_more(payload, error);
	} while (r > 0);

	if (r == 0 && intervals)
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "interval: there are more times than the %zu frames", count);
	return r;
}

static int run_show(struct request *request, struct error *error)
{
	return order_run(request, (struct recipe){ make_picture, .slow = true }, error);
}

static int run_text(struct request *request, struct error *error)
{
	return order_run(request, (struct recipe){ make_text, .slow = true }, error);
}

/* Frames and fills are small enough to convert on the loop, which is cheaper than a thread. */
static int run_frame(struct request *request, struct error *error)
{
	return order_run(request, (struct recipe){ make_frame }, error);
}

static int run_fill(struct request *request, struct error *error)
{
	return order_run(request, (struct recipe){ make_fill }, error);
}

static int run_play(struct request *request, struct error *error)
{
	return order_run(request, (struct recipe){ make_animation, .slow = true, .animates = true },
			 error);
}

static int run_identify(struct request *request, struct error *error)
{
	return order_run(request, (struct recipe){ make_test_card, .each_panel = true }, error);
}

static int run_clear(struct request *request, struct error *error)
{
	return order_run(request, (struct recipe){ NULL }, error);
}

const struct operation show_operations[] = {
	{ "show", "PANEL", run_show, PICTURE_OPTIONS " " PLACEMENT_OPTIONS, PAYLOAD_REQUIRED,
	  .several = true },
	{ "frame", "PANEL", run_frame, "dither " PLACEMENT_OPTIONS, PAYLOAD_REQUIRED,
	  PAYLOAD_HELD_MAX, .several = true },
	{ "text", "PANEL \"WORDS\"", run_text,
	  PICTURE_OPTIONS " font-size align valign " PLACEMENT_OPTIONS, PAYLOAD_OPTIONAL,
	  .several = true },
	{ "fill", "PANEL COLOUR", run_fill, "dither " PLACEMENT_OPTIONS, .several = true },
	{ "play", "PANEL", run_play, PICTURE_OPTIONS " interval loops " PLACEMENT_OPTIONS,
	  PAYLOAD_REQUIRED, .several = true },
	{ "identify", "[PANEL]", run_identify, PLACEMENT_OPTIONS, .several = true },
	{ "clear", "PANEL", run_clear, "layer", .several = true },
	{ 0 },
};
