/* SPDX-License-Identifier: MIT */
/* Shapes on top of a layer's picture. */
#include "picture/draw.h"

#include "base/parse.h"
#include "player/player.h"
#include "service/operation.h"

#define NUMBERS_MAX 6

struct pen {
	void (*draw)(struct frame *frame, const struct pen *pen);
	int numbers[NUMBERS_MAX];
	struct rect area; /* the first four numbers */
	struct rgb color;
	struct rgb background;
	struct rgb fill;
	bool has_color;
	bool has_fill;
};

static uint16_t pixel(const struct frame *frame, struct rgb color)
{
	return color_to_pixel(color, frame->format);
}

static void line(struct frame *frame, const struct pen *pen)
{
	const int *n = pen->numbers;

	draw_line(frame, n[0], n[1], n[2], n[3], pixel(frame, pen->color));
}

static void rectangle(struct frame *frame, const struct pen *pen)
{
	if (pen->has_fill)
		draw_fill(frame, pen->area, pixel(frame, pen->fill));
	if (pen->has_color || !pen->has_fill)
		draw_outline(frame, pen->area, pixel(frame, pen->color));
}

static void copy(struct frame *frame, const struct pen *pen)
{
	draw_copy(frame, pen->area, pen->numbers[4], pen->numbers[5]);
}

static void clear(struct frame *frame, const struct pen *pen)
{
	draw_fill(frame, pen->area, 0);
}

static void dim(struct frame *frame, const struct pen *pen)
{
	draw_dim(frame, pen->area);
}

static void progress(struct frame *frame, const struct pen *pen)
{
	draw_progress(frame, pen->area, pen->numbers[4], pixel(frame, pen->color),
		      pixel(frame, pen->background));
}

static const struct shape {
	const char *name;
	void (*draw)(struct frame *frame, const struct pen *pen);
	const char *numbers[NUMBERS_MAX + 1];
	const char *options[3];
} shapes[] = {
	{ "line", line, { "X1", "Y1", "X2", "Y2" }, { "color" } },
	{ "rectangle", rectangle, { "X", "Y", "WIDTH", "HEIGHT" }, { "color", "fill" } },
	{ "copy", copy, { "X", "Y", "WIDTH", "HEIGHT", "TO-X", "TO-Y" } },
	{ "clear", clear, { "X", "Y", "WIDTH", "HEIGHT" } },
	{ "dim", dim, { "X", "Y", "WIDTH", "HEIGHT" } },
	{ "progress",
	  progress,
	  { "X", "Y", "WIDTH", "HEIGHT", "PERCENT" },
	  { "color", "background" } },
};

static int find_shape(const char *name, const struct shape **ret, struct error *error)
{
	const char *names[ARRAY_SIZE(shapes) + 1] = { 0 };
	int index, r;

	for (size_t i = 0; i < ARRAY_SIZE(shapes); i++)
		names[i] = shapes[i].name;
	r = parse_choice(name, names, &index, error);
	if (r >= 0)
		*ret = &shapes[index];
	return r;
}

static int read_number(const char *name, const char *text, int *ret, struct error *error)
{
	bool is_percent = strcmp(name, "PERCENT") == 0;
	bool is_size = strcmp(name, "WIDTH") == 0 || strcmp(name, "HEIGHT") == 0;
	int r = is_percent ? parse_int(text, 0, 100, ret, error)
			   : parse_pixels(text, is_size ? 0 : -DRAW_COORDINATE_MAX,
					  DRAW_COORDINATE_MAX, ret, error);

	if (r < 0)
		error_prefix(error, "%s", name);
	return r;
}

static int read_numbers(const struct request *request, const struct shape *shape, struct pen *pen,
			struct error *error)
{
	AUTO_BUFFER struct buffer usage = { 0 };
	size_t count = 0;
	int r = 0;

	for (; shape->numbers[count]; count++)
		buffer_printf(&usage, " %s", shape->numbers[count]);
	if (request->words.argument_count != 2 + count)
		return error_set(error, ERROR_BAD_REQUEST, "usage: draw PANEL %s%s", shape->name,
				 buffer_text(&usage));
	for (size_t i = 0; r >= 0 && i < count; i++)
		r = read_number(shape->numbers[i], request_argument(request, 2 + i),
				&pen->numbers[i], error);
	pen->area =
		(struct rect){ pen->numbers[0], pen->numbers[1], pen->numbers[2], pen->numbers[3] };
	return r;
}

static int read_color(const struct word_option *option, const struct shape *shape, struct pen *pen,
		      struct error *error)
{
	struct rgb color;
	int index, r;

	if (strcmp(option->name, "layer") == 0 || strcmp(option->name, "wake") == 0)
		return 0;
	if (parse_choice(option->name, shape->options, &index, NULL) < 0)
		return error_set(error, ERROR_INVALID_ARGUMENT, "%s has no option \"%s\"",
				 shape->name, option->name);
	r = color_parse(option->value, &color, error);
	if (r < 0) {
		error_prefix(error, "%s", option->name);
		return r;
	}
	if (strcmp(option->name, "color") == 0) {
		pen->color = color;
		pen->has_color = true;
	} else if (strcmp(option->name, "fill") == 0) {
		pen->fill = color;
		pen->has_fill = true;
	} else {
		pen->background = color;
	}
	return 0;
}

static void use_pen(struct frame *frame, const void *pen)
{
	((const struct pen *)pen)->draw(frame, pen);
}

static int draw(struct request *request, struct error *error)
{
	struct pen pen = { .color = { 255, 255, 255 } };
	const struct shape *shape;
	int layer = request_layer(request, error), r = layer;
	bool wake = true;

	if (r >= 0)
		r = request_bool_option(request, "wake", &wake, error);
	if (r >= 0)
		r = find_shape(request_argument(request, 1), &shape, error);
	if (r >= 0)
		r = read_numbers(request, shape, &pen, error);
	for (size_t i = 0; r >= 0 && i < request->words.option_count; i++)
		r = read_color(&request->words.options[i], shape, &pen, error);
	if (r < 0)
		return r;
	pen.draw = shape->draw;
	PANEL_FOREACH(request->service, request->panels)
		if (screen_draw(panel->screen, layer, !wake, use_pen, &pen, clock_now_us()) < 0)
			r = error_no_memory(error);
	request_update_panels(request);
	return r;
}

static void draw_later(void *userdata)
{
	struct request *request = userdata;
	struct error error;
	int r = request_find_panels_again(request, &error);

	request_complete(request, r < 0 || draw(request, &error) < 0 ? &error : NULL);
}

static int run_draw(struct request *request, struct error *error)
{
	struct player *player = request->service->player;

	if (request_layer(request, NULL) == 0 && player_bring_up_to_date(player, request->panels) &&
	    player_when_shown(player, draw_later, request))
		return REQUEST_PENDING;
	return draw(request, error);
}

const struct operation draw_operations[] = {
	{ "draw", "PANEL SHAPE [X] [Y] [WIDTH] [HEIGHT] [TO-X|PERCENT] [TO-Y]", run_draw,
	  "color fill background layer wake", .several = true },
	{ 0 },
};
