/* SPDX-License-Identifier: MIT */
#include "picture/frame.h"

const char *const pixel_format_names[] = { "color", "grey", "mono", NULL };

struct frame *frame_new(int width, int height, enum pixel_format format)
{
	struct frame *frame = calloc(1, sizeof(*frame) + sizeof(uint16_t) * width * height);

	if (!frame)
		return NULL;
	frame->width = width;
	frame->height = height;
	frame->format = format;
	return frame;
}

struct frame *frame_new_for(const struct geometry *geometry)
{
	return frame_new(geometry->width, geometry->height, geometry->format);
}

struct frame *frame_clone(const struct frame *frame)
{
	struct frame *clone = frame_new(frame->width, frame->height, frame->format);

	if (clone)
		frame_copy(clone, frame);
	return clone;
}

void frame_free(struct frame *frame)
{
	free(frame);
}

bool frame_suits(const struct frame *frame, const struct geometry *geometry)
{
	return frame->width == geometry->width && frame->height == geometry->height &&
	       frame->format == geometry->format;
}

bool frame_equal(const struct frame *a, const struct frame *b)
{
	return a->width == b->width && a->height == b->height && a->format == b->format &&
	       memcmp(a->pixels, b->pixels, sizeof(uint16_t) * frame_pixel_count(a)) == 0;
}

void frame_copy(struct frame *to, const struct frame *from)
{
	memmove(to->pixels, from->pixels, sizeof(uint16_t) * frame_pixel_count(from));
}

void frame_fill(struct frame *frame, uint16_t pixel)
{
	for (size_t i = 0, count = frame_pixel_count(frame); i < count; i++)
		frame->pixels[i] = pixel;
}

void frame_rotate(struct frame *to, const struct frame *from, int degrees)
{
	int last = (int)frame_pixel_count(to) - 1, first, x_step, y_step;

	switch (degrees) {
	case 90:
		first = to->width - 1;
		x_step = to->width;
		y_step = -1;
		break;
	case 180:
		first = last;
		x_step = -1;
		y_step = -to->width;
		break;
	case 270:
		first = last - (to->width - 1);
		x_step = -to->width;
		y_step = 1;
		break;
	default:
		frame_copy(to, from);
		return;
	}
	for (int y = 0; y < from->height; y++)
		for (int x = 0; x < from->width; x++)
			to->pixels[first + x * x_step + y * y_step] =
				from->pixels[y * from->width + x];
}

struct geometry geometry_rotate(const struct geometry *geometry, int degrees)
{
	if (degrees % 180 == 0)
		return *geometry;
	return (struct geometry){ geometry->height, geometry->width, geometry->format,
				  1 / geometry_pixel_aspect(geometry) };
}

bool geometry_equal(const struct geometry *a, const struct geometry *b)
{
	return a->width == b->width && a->height == b->height && a->format == b->format &&
	       a->pixel_aspect == b->pixel_aspect;
}
