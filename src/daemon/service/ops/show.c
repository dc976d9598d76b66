/* SPDX-License-Identifier: MIT */
/* Requests that take a panel for a client's content. */
#include "base/parse.h"
#include "picture/convert.h"
#include "picture/draw.h"
#include "picture/png-file.h"
#include "service/fonts.h"
#include "service/operation.h"

#define FRAME_BYTES_MAX (3 * (size_t)FRAME_PIXELS_MAX)
#define DEFAULT_INTERVAL "100ms"

/* All that is needed of the panel, copied, so that it can be made off the loop. */
struct order {
	struct geometry geometry;
	struct style style;
	uint64_t duration_us;
	struct shared_fonts *fonts;
	int loops;
	struct frame *frame;
	struct animation *animation;
	atomic_size_t *decoding_memory; /* the service's, which counts @animation */
};

static struct animation *take_animation(struct order *order)
{
	if (order->animation)
		atomic_fetch_sub(order->decoding_memory, animation_memory(order->animation));
	return TAKE(order->animation);
}

static void order_destroy(void *context)
{
	struct order *order = context;

	shared_fonts_unref(order->fonts);
	frame_free(order->frame);
	animation_free(take_animation(order));
}

static int read_duration(const struct request *request, uint64_t *ret_us, struct error *error)
{
	*ret_us = NEVER;
	return request_duration_option(request, "for", ret_us, error);
}

static int take_order(struct request *request, struct error *error)
{
	struct order *order = request_new_context(request, sizeof(*order), order_destroy);
	int r;

	if (!order)
		return error_no_memory(error);
	r = request_style(request, &order->style, error);
	if (r < 0)
		return r;
	order->style.only_256_colors = request->panel->look.only_256_colors;
	order->geometry = request->panel->geometry;
	order->decoding_memory = &request->service->decoding_memory;
	return read_duration(request, &order->duration_us, error);
}

static int show_order(struct request *request, UNUSED struct error *error)
{
	const struct order *order = request->context;

	content_show(request->panel, order->frame, request->ticket, order->duration_us);
	return 0;
}

static int decode_png(struct request *request, struct error *error)
{
	struct order *order = request->context;

	return png_decode(&request->payload, &order->geometry, &order->style, &order->frame, error);
}

static int run_show(struct request *request, struct error *error)
{
	int r = take_order(request, error);

	return r < 0 ? r : request_work(request, decode_png, show_order, error);
}

static int render_text(struct request *request, struct error *error)
{
	struct order *order = request->context;

	return text_render(order->fonts->fonts, request_argument(request, 1),
			   request->has_payload ? &request->payload : NULL, &order->geometry,
			   &order->style, &order->frame, error);
}

static int run_text(struct request *request, struct error *error)
{
	int r = take_order(request, error);

	if (r < 0)
		return r;
	((struct order *)request->context)->fonts = shared_fonts_ref(request->service->fonts);
	return request_work(request, render_text, show_order, error);
}

static int show_rgb(struct request *request, const uint8_t *rgb, struct error *error)
{
	const struct order *order = request->context;
	struct frame *sketch = content_sketch(request->panel);

	if (!sketch)
		return error_no_memory(error);
	frame_from_rgb(sketch, rgb, &order->style);
	content_show(request->panel, sketch, request->ticket, order->duration_us);
	return 0;
}

/* Frames and fills are small enough to convert on the loop, which is cheaper than a thread. */
static int run_frame(struct request *request, struct error *error)
{
	const struct geometry *geometry = &request->panel->geometry;
	size_t size = 3 * (size_t)geometry->width * geometry->height;
	int r = take_order(request, error);

	if (r < 0)
		return r;
	if (request->payload.limit != size || !request->payload.data)
		return error_set(error, ERROR_BAD_PICTURE,
				 "a frame for %s is %dx%dx3 = %zu bytes of RGB, not %zu",
				 request->panel->name, geometry->width, geometry->height, size,
				 request->payload.limit);
	return show_rgb(request, request->payload.data, error);
}

static int run_fill(struct request *request, struct error *error)
{
	uint8_t rgb[FRAME_BYTES_MAX];
	struct rgb color;
	int r = color_parse(request_argument(request, 1), &color, error);

	if (r >= 0)
		r = take_order(request, error);
	if (r < 0)
		return r;
	for (size_t i = 0; i < sizeof(rgb); i += 3) {
		rgb[i] = color.r;
		rgb[i + 1] = color.g;
		rgb[i + 2] = color.b;
	}
	return show_rgb(request, rgb, error);
}

static int run_identify(struct request *request, struct error *error)
{
	struct service *service = request->service;
	uint64_t duration_us;
	int r = read_duration(request, &duration_us, error);

	for (size_t i = 0; r >= 0 && i < service->panel_count; i++) {
		struct panel *panel = service->panels[i];
		struct frame *sketch;

		if (request->panel && panel != request->panel)
			continue;
		sketch = content_sketch(panel);
		if (!sketch)
			return error_no_memory(error);
		draw_test_card(sketch, panel->name);
		content_show(panel, sketch, request->ticket, duration_us);
	}
	return r;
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

static int decode_next_frame(struct order *order, struct byte_reader *reader, uint64_t interval_us,
			     struct error *error)
{
	size_t before = animation_memory(order->animation), added;
	struct frame *frame;
	int r;

	if (order->animation->frame_count == ANIMATION_FRAMES_MAX)
		return error_set(error, ERROR_TOO_LARGE, "an animation has at most %d frames",
				 ANIMATION_FRAMES_MAX);
	r = png_decode(reader, &order->geometry, &order->style, &frame, error);
	if (r < 0) {
		error_prefix(error, "frame %zu", order->animation->frame_count + 1);
		return r;
	}
	if (animation_add(order->animation, frame, interval_us) < 0) {
		frame_free(frame);
		return error_no_memory(error);
	}
	/* A few bytes of PNG make a whole frame, so the payload's size is no measure of this. */
	added = animation_memory(order->animation) - before;
	if (atomic_fetch_add(order->decoding_memory, added) + added > ANIMATION_DECODING_MAX)
		return error_set(
			error, ERROR_BUSY,
			"the animations that are arriving would pass %zu MiB; try again later",
			ANIMATION_DECODING_MAX / MIB);
	return 0;
}

static int decode_animation(struct request *request, struct error *error)
{
	const char *option = words_option(&request->words, "interval");
	AUTO_FREE char *copy = strdup(option ? option : DEFAULT_INTERVAL);
	struct order *order = request->context;
	struct byte_reader *reader = &request->payload;
	char *intervals = copy;
	uint64_t interval_us = 0;
	int r;

	order->animation = animation_new(order->loops);
	if (!copy || !order->animation)
		return error_no_memory(error);
	do {
		r = next_interval(&intervals, &interval_us, error);
		if (r >= 0)
			r = decode_next_frame(order, reader, interval_us, error);
		if (r >= 0)
			r = byte_reader_has_more(reader, error);
	} while (r > 0);

	if (r == 0 && intervals)
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "interval: there are more times than the %zu frames",
				 order->animation->frame_count);
	return r;
}

static int play_order(struct request *request, struct error *error)
{
	struct service *service = request->service;
	struct order *order = request->context;
	size_t memory = animation_memory(order->animation);

	for (size_t i = 0; i < service->panel_count; i++) {
		const struct content *content = &service->panels[i]->content;

		if (service->panels[i] != request->panel || order->duration_us != NEVER)
			memory += animation_memory(content->animation) +
				  animation_memory(content->earlier_animation);
	}
	if (memory > ANIMATION_MEMORY_MAX)
		return error_set(error, ERROR_TOO_LARGE,
				 "the animations of all panels would take more than %zu MiB",
				 ANIMATION_MEMORY_MAX / MIB);
	content_play(request->panel, take_animation(order), request->ticket, order->duration_us);
	return 0;
}

static int run_play(struct request *request, struct error *error)
{
	int r = take_order(request, error);

	if (r >= 0)
		r = request_int_option(request, "loops", 0, INT32_MAX,
				       &((struct order *)request->context)->loops, error);
	return r < 0 ? r : request_work(request, decode_animation, play_order, error);
}

const struct operation show_operations[] = {
	{ "show", "PANEL", run_show, PICTURE_OPTIONS " for", PAYLOAD_REQUIRED },
	{ "frame", "PANEL", run_frame, "dither for", PAYLOAD_REQUIRED, PAYLOAD_HELD_MAX },
	{ "text", "PANEL \"WORDS\"", run_text, PICTURE_OPTIONS " for color font-size align valign",
	  PAYLOAD_OPTIONAL },
	{ "fill", "PANEL COLOUR", run_fill, "dither for" },
	{ "play", "PANEL", run_play, PICTURE_OPTIONS " for interval loops", PAYLOAD_REQUIRED },
	{ "identify", "[PANEL]", run_identify, "for" },
	{ 0 },
};
