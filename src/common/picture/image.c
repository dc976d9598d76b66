/* SPDX-License-Identifier: MIT */
#include "picture/image.h"

#include "picture/convert.h"
#include "picture/two-tone.h"

/* Of 255: a colour nearer than this to the background is hard to make out on a key. */
#define FAINT 72
/* And one nearer than this cannot be made out at all. */
#define UNSEEN 20
/* Of 255: channels that differ by less than this make a grey. */
#define COLORLESS 48
/* Black, white or grey is hard to make out on a colour whose luma is nearer than this. */
#define FAINT_LUMA 64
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

static bool has_color(struct rgb color)
{
	return MAX(color.r, MAX(color.g, color.b)) - MIN(color.r, MIN(color.g, color.b)) >=
	       COLORLESS;
}

static bool stands_out(struct rgb color, struct rgb background, enum pixel_format format)
{
	return distance(color, background, format) >= FAINT &&
	       (has_color(color) || distance(color, background, PIXEL_GREY) >= FAINT_LUMA);
}

static void settle_tint(const struct image *image, enum pixel_format format, struct style *style)
{
	uint64_t all = 0, standing_out = 0;

	for (const uint8_t *pixel = image->rgba; !image->opaque && pixel < end_of(image);
	     pixel += 4) {
		all += pixel[3];
		if (stands_out(rgb_load(pixel), style->background, format))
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

static void lay_on(const struct image *image, const struct style *style, struct rgb paper,
		   uint8_t *rgb)
{
	struct stencil stencil = { 0 };

	if (style->tint == TINT_COLOR && image->opaque)
		stencil = find_stencil(image);
	for (const uint8_t *pixel = image->rgba; pixel < end_of(image); pixel += 4, rgb += 3) {
		int alpha = pixel[3];

		if (stencil.farthest > 0)
			alpha = alpha * distance(rgb_load(pixel), stencil.paper, PIXEL_COLOR) /
				stencil.farthest;
		rgb_store(rgb, color_blend(paper,
					   style->tint == TINT_COLOR ? style->tint_color
								     : rgb_load(pixel),
					   alpha));
	}
}

/* Returns whether a shape is left. */
static bool lay_in_two_tones(const struct image *image, const struct style *style, uint8_t *rgb)
{
	int count = image->width * image->height, own = 0, lit = 0;

	lay_on(image, style,
	       color_from_pixel(color_to_pixel(style->background, PIXEL_MONO), PIXEL_MONO), rgb);
	if (!two_tone(rgb, image->width, image->height))
		return false;
	for (int i = 0; i < count; i++) {
		bool is_own = !image->opaque || image->rgba[4 * i + 3] > 0;

		own += is_own;
		lit += is_own && rgb[3 * i];
	}
	return lit > 0 && lit < own;
}

/* Greys are left to dithering, since whoever drew them may have had this panel in mind. */
static void settle_dither(const struct image *image, struct style *style, uint8_t *rgb)
{
	int own = 0, colored = 0;

	for (const uint8_t *pixel = image->rgba; pixel < end_of(image); pixel += 4) {
		own += pixel[3] > 0;
		colored += pixel[3] > 0 && has_color(style->tint == TINT_COLOR ? style->tint_color
									       : rgb_load(pixel));
	}
	if (own > 0)
		style->dither = colored * STANDING_OUT_SHARE > own && image_is_flat_art(image) &&
						lay_in_two_tones(image, style, rgb)
					? DITHER_TWO_TONE
					: DITHER_YES;
}

struct frame *image_flatten(const struct image *image, enum pixel_format format,
			    struct style *style)
{
	AUTO(frame_free) struct frame *frame = frame_new(image->width, image->height, format);
	AUTO_FREE uint8_t *rgb = calloc(3, (size_t)image->width * image->height);

	if (!frame || !rgb)
		return NULL;
	if (style->tint == TINT_DEFAULT)
		settle_tint(image, format, style);
	if (style->dither == DITHER_DEFAULT && format == PIXEL_MONO)
		settle_dither(image, style, rgb);
	if (style->dither == DITHER_TWO_TONE)
		lay_in_two_tones(image, style, rgb);
	else
		lay_on(image, style, style->background, rgb);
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
