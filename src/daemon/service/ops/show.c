/* SPDX-License-Identifier: MIT */
/* Requests that put something on a layer, or take it off. */
#include "base/parse.h"
#include "face/fonts.h"
#include "picture/convert.h"
#include "picture/draw.h"
#include "picture/png-file.h"
#include "screen/animation.h"
#include "screen/face-source.h"
#include "service/ops/order.h"

#define FRAME_BYTES_MAX (3 * (size_t)FRAME_PIXELS_MAX)
#define DEFAULT_INTERVAL "100ms"

static int make_from_rgb(struct target *target, const uint8_t *rgb)
{
	struct frame *frame = frame_new_for(&target->geometry);

	if (frame)
		frame_from_rgb(frame, rgb, &target->style);
	target->source = still_new(frame);
	return 0;
}

static int make_frame(const struct request *request, struct byte_reader *payload,
		      struct target *target, struct error *error)
{
	const struct geometry *geometry = &target->geometry;
	size_t size = 3 * (size_t)geometry->width * geometry->height;
	int width = geometry->width;
	int r = request_int_option(request, "width", 1, FRAME_SIDE_MAX, &width, error);

	if (r < 0)
		return r;
	if (width != geometry->width)
		return error_set(error, ERROR_BAD_PICTURE,
				 "a frame for %s is %dx%d pixels, not %d wide; has a reload "
				 "rotated the panel?",
				 target->name, geometry->width, geometry->height, width);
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

/* PNGs on their way into a source. */
struct decoding {
	const struct request *request;
	struct byte_reader *payload;
	const struct geometry *geometry;
	struct style style;
	bool shows_something;
	struct source *source;
};

static int decode_frame(struct decoding *decoding, struct frame **ret, struct error *error)
{
	AUTO(image_free) struct image *image = NULL;
	int r = png_decode_image(decoding->payload, decoding->geometry, decoding->style.fit, &image,
				 error);

	if (r < 0)
		return r;
	*ret = image_flatten(image, decoding->geometry->format, &decoding->style);
	if (!*ret)
		return error_no_memory(error);
	if (!decoding->shows_something)
		decoding->shows_something = !frame_is_only_background(*ret, &decoding->style);
	return 0;
}

static int decode_still(struct decoding *decoding, struct error *error)
{
	struct frame *frame = NULL;
	int r = decode_frame(decoding, &frame, error);

	decoding->source = still_new(frame);
	return r < 0 || decoding->source ? r : error_no_memory(error);
}

/* @number counts from 1. */
static int add_frame(struct decoding *decoding, size_t number, uint64_t interval_us,
		     struct error *error)
{
	struct order *order = decoding->request->context;
	size_t before = decoding->source->memory, added;
	struct frame *frame;
	int r;

	if (number > ANIMATION_FRAMES_MAX)
		return error_set(error, ERROR_TOO_LARGE, "an animation has at most %d frames",
				 ANIMATION_FRAMES_MAX);
	r = decode_frame(decoding, &frame, error);
	if (r < 0) {
		error_prefix(error, "frame %zu", number);
		return r;
	}
	if (animation_add(decoding->source, frame, interval_us) < 0) {
		frame_free(frame);
		return error_no_memory(error);
	}
	/* A few bytes of PNG make a whole frame, so the payload's size is no measure of this. */
	added = decoding->source->memory - before;
	order->decoded += added;
	if (atomic_fetch_add(order->decoding_memory, added) + added > ANIMATION_DECODING_MAX)
		return error_set(
			error, ERROR_BUSY,
			"the animations that are arriving would pass %zu MiB; try again later",
			ANIMATION_DECODING_MAX / MIB);
	return 0;
}

static int decode_animation(struct decoding *decoding, struct error *error)
{
	const char *option = words_option(&decoding->request->words, "interval");
	AUTO_FREE char *copy = strdup(option ? option : DEFAULT_INTERVAL);
	char *intervals = copy;
	uint64_t interval_us = 0;
	size_t count = 0;
	int loops = 0,
	    r = request_int_option(decoding->request, "loops", 0, INT32_MAX, &loops, error);

	if (r < 0)
		return r;
	decoding->source = animation_new(loops);
	if (!copy || !decoding->source)
		return error_no_memory(error);
	do {
		r = next_interval(&intervals, &interval_us, error);
		if (r >= 0)
			r = add_frame(decoding, ++count, interval_us, error);
		if (r >= 0)
			r = byte_reader_has_more(decoding->payload, error);
	} while (r > 0);

	if (r == 0 && intervals)
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "interval: there are more times than the %zu frames", count);
	return r;
}

static int decode(struct decoding decoding, bool moves, struct target *target, struct error *error)
{
	int r = moves ? decode_animation(&decoding, error) : decode_still(&decoding, error);

	if (r >= 0 && !decoding.shows_something)
		buffer_printf(&target->warnings, ONLY_BACKGROUND_WARNING "\n");
	target->source = decoding.source;
	return r;
}

static int make_picture(const struct request *request, struct byte_reader *payload,
			struct target *target, struct error *error)
{
	return decode((struct decoding){ request, payload, &target->geometry, target->style },
		      false, target, error);
}

static int make_animation(const struct request *request, struct byte_reader *payload,
			  struct target *target, struct error *error)
{
	return decode((struct decoding){ request, payload, &target->geometry, target->style }, true,
		      target, error);
}

static int make_face(const struct request *request, struct byte_reader *payload,
		     struct target *target, struct error *error)
{
	const struct order *order = request->context;
	const struct words *words = &request->words;
	struct face face = { target->style, request_argument(request, 1) };
	AUTO(artwork_free) struct artwork *artwork = NULL;
	AUTO(source_unref) struct source *icon = NULL;
	int r = 0;

	for (size_t i = 0; r >= 0 && i < words->option_count; i++)
		r = face_set(&face, words->options[i].name, words->options[i].value, error);
	if (r >= 0)
		r = artwork_new(order->fonts, &face, &target->geometry, payload != NULL, &artwork,
				&target->warnings, error);
	if (r >= 0 && payload)
		r = decode((struct decoding){ request, payload, &artwork->icon_geometry,
					      artwork->icon_style },
			   words_option(words, "interval") != NULL, target, error);
	if (r < 0)
		return r;
	icon = target->source;
	target->source = face_source_new(TAKE(artwork), icon);
	return 0;
}

static int run_show(struct request *request, struct error *error)
{
	return order_run(request, (struct recipe){ make_picture, .slow = true }, error);
}

static int run_text(struct request *request, struct error *error)
{
	/* Each panel's graph has a past of its own. */
	bool has_graph = words_option(&request->words, "graph") != NULL;

	return order_run(request, (struct recipe){ make_face, .slow = true, has_graph }, error);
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
	return order_run(request, (struct recipe){ make_animation, .slow = true }, error);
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
	{ "show", "PANEL", run_show, PICTURE_OPTIONS " warnings " PLACEMENT_OPTIONS,
	  PAYLOAD_REQUIRED, .several = true },
	{ "frame", "PANEL", run_frame, "dither width " PLACEMENT_OPTIONS, PAYLOAD_REQUIRED,
	  PAYLOAD_HELD_MAX, .several = true },
	{ "text", "PANEL \"WORDS\"", run_text, "interval loops warnings " PLACEMENT_OPTIONS,
	  PAYLOAD_OPTIONAL, .several = true, .takes_face = true },
	{ "fill", "PANEL COLOUR", run_fill, "dither " PLACEMENT_OPTIONS, .several = true },
	{ "play", "PANEL", run_play, PICTURE_OPTIONS " interval loops warnings " PLACEMENT_OPTIONS,
	  PAYLOAD_REQUIRED, .several = true },
	{ "identify", "[PANEL]", run_identify, PLACEMENT_OPTIONS, .several = true },
	{ "clear", "PANEL", run_clear, "layer wake", .several = true },
	{ 0 },
};
