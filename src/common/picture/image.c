/* SPDX-License-Identifier: MIT */
#include "picture/image.h"

#include "picture/convert.h"

/* Of 255: a colour nearer than this to the background is hard to make out on a key. */
#define FAINT 72
/* And one nearer than this cannot be made out at all. */
#define UNSEEN 20
/* A picture vanishes if no more than one part in this many of it stands out. */
#define STANDING_OUT_SHARE 32

struct image *image_new(int width, int height)
{
	struct image *image = calloc(1, sizeof(*image) + 4 * (size_t)width * height);

	if (image) {
		image->width = width;
		image->height = height;
	}
	return image;
}

void image_free(struct image *image)
{
	free(image);
}

static const uint8_t *end_of(const struct image *image)
{
	return image->rgba + 4 * (size_t)image->width * image->height;
}

static int distance(struct rgb a, struct rgb b, enum pixel_format format)
{
	int red = abs(a.r - b.r), green = abs(a.g - b.g), blue = abs(a.b - b.b);

	return format == PIXEL_COLOR ? MAX(red, MAX(green, blue))
				     : abs(color_luma(a) - color_luma(b));
}

static void settle_tint(const struct image *image, enum pixel_format format, struct style *style)
{
	uint64_t all = 0, standing_out = 0;

	for (const uint8_t *pixel = image->rgba; !image->opaque && pixel < end_of(image);
	     pixel += 4) {
		all += pixel[3];
		if (distance(rgb_load(pixel), style->background, format) >= FAINT)
			standing_out += pixel[3];
	}
	if (all == 0 && !image->opaque)
		return;
	style->tint =
		image->opaque || standing_out * STANDING_OUT_SHARE > all ? TINT_NONE : TINT_COLOR;
	style->tint_color = style_ink(style);
}

/* Without transparency, a picture's shape is what differs from its first corner. */
struct stencil {
	struct rgb paper;
	int farthest;
};

static struct stencil find_stencil(const struct image *image)
{
	const uint8_t *pixel = image->rgba;
	struct stencil stencil = { 0 };

	while (pixel + 4 < end_of(image) && pixel[3] < 255)
		pixel += 4;
	for (stencil.paper = rgb_load(pixel); pixel < end_of(image); pixel += 4) {
		int away = pixel[3] > 0 ? distance(rgb_load(pixel), stencil.paper, PIXEL_COLOR) : 0;

		stencil.farthest = MAX(stencil.farthest, away);
	}
	return stencil;
}

struct frame *image_flatten(const struct image *image, enum pixel_format format,
			    struct style *style)
{
	AUTO(frame_free) struct frame *frame = frame_new(image->width, image->height, format);
	AUTO_FREE uint8_t *rgb = malloc(3 * (size_t)image->width * image->height);
	struct stencil stencil = { 0 };
	uint8_t *out = rgb;

	if (!frame || !rgb)
		return NULL;
	if (style->tint == TINT_DEFAULT)
		settle_tint(image, format, style);
	if (style->tint == TINT_COLOR && image->opaque)
		stencil = find_stencil(image);
	for (const uint8_t *pixel = image->rgba; pixel < end_of(image); pixel += 4, out += 3) {
		int alpha = pixel[3];

		if (stencil.farthest > 0)
			alpha = alpha * distance(rgb_load(pixel), stencil.paper, PIXEL_COLOR) /
				stencil.farthest;
		rgb_store(out, color_blend(style->background,
					   style->tint == TINT_COLOR ? style->tint_color
								     : rgb_load(pixel),
					   alpha));
	}
	frame_from_rgb(frame, rgb, style);
	return TAKE(frame);
}

bool colors_look_alike(struct rgb one, struct rgb other, enum pixel_format format)
{
	return distance(one, other, format) < UNSEEN;
}

bool frame_is_only_background(const struct frame *frame, const struct style *style)
{
	struct rgb paper = color_from_pixel(
		pixel_from_color(style->background, frame->format, style), frame->format);

	for (size_t i = 0; i < frame_pixel_count(frame); i++)
		if (!colors_look_alike(color_from_pixel(frame->pixels[i], frame->format), paper,
				       frame->format))
			return false;
	return true;
}
