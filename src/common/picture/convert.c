/* SPDX-License-Identifier: MIT */
#include "picture/convert.h"

/* One channel of a pixel format. */
struct channel {
	int shift;
	int bits;
	int offset; /* in a pixel of RGB; -1 for its luma */
};

static const struct channel color_channels[] = { { 0, 5, 0 }, { 5, 6, 1 }, { 11, 5, 2 } };
static const struct channel grey_channel = { 0, 4, -1 }, mono_channel = { 0, 1, -1 };

/* For each 8-bit value, the showable levels on either side of it; the same where it is one. */
struct ladder {
	uint8_t below[256];
	uint8_t above[256];
	uint8_t value[64]; /* of each level */
};

static void ladder_init(struct ladder *ladder, const struct channel *channel,
			enum pixel_format format, bool only_256_colors)
{
	int next = 0, previous = 0;

	for (int level = 0; level < 1 << channel->bits; level++) {
		uint16_t pixel = level << channel->shift;
		uint8_t shown[3];

		if (only_256_colors && pixel_from_256(pixel_to_256(pixel)) != pixel)
			continue;
		rgb_store(shown, color_from_pixel(pixel, format));
		ladder->value[level] = shown[MAX(channel->offset, 0)];
		for (; next <= ladder->value[level]; next++) {
			ladder->below[next] = next == ladder->value[level] ? level : previous;
			ladder->above[next] = level;
		}
		previous = level;
	}
}

/* Picks one of the two levels around @value, and leaves in @error what that got wrong. A value that
 * the part can show swallows the error: black, white and exact greys stay clean. */
static int ladder_pick(const struct ladder *ladder, int value, int bias, int *error)
{
	int below = ladder->below[value], above = ladder->above[value];
	int wanted = value + *error;
	int middle = (ladder->value[below] + ladder->value[above]) / 2;
	int level = wanted + bias > middle ? above : below;

	*error = below == above ? 0 : wanted - ladder->value[level];
	return level;
}

/* How much lighter a pixel is than its four neighbours, summed. With one bit, plain diffusion frays
 * edges and loses thin lines; leaning on this keeps them, and changes no area's mean. */
static int local_contrast(const struct frame *frame, const uint8_t *rgb, int x, int y)
{
	const uint8_t *pixel = rgb + 3 * (y * frame->width + x);
	int stride = 3 * frame->width;

	return 4 * color_luma(rgb_load(pixel)) - color_luma(rgb_load(pixel - (x > 0 ? 3 : 0))) -
	       color_luma(rgb_load(pixel + (x + 1 < frame->width ? 3 : 0))) -
	       color_luma(rgb_load(pixel - (y > 0 ? stride : 0))) -
	       color_luma(rgb_load(pixel + (y + 1 < frame->height ? stride : 0)));
}

/* Floyd and Steinberg's error diffusion, to and fro, over at most FRAME_SIDE_MAX columns. */
static void dither_strip(struct frame *frame, const uint8_t *rgb, int left,
			 const struct channel *channel, const struct ladder *ladder)
{
	int errors[2][FRAME_SIDE_MAX + 2] = { 0 }; /* in sixteenths */
	int width = MIN(frame->width - left, FRAME_SIDE_MAX);

	for (int y = 0; y < frame->height; y++) {
		int *here = errors[y & 1] + 1, *under = errors[~y & 1] + 1;
		int step = y & 1 ? -1 : 1;

		memset(under - 1, 0, sizeof(errors[0]));
		for (int x = y & 1 ? width - 1 : 0; x >= 0 && x < width; x += step) {
			size_t i = (size_t)y * frame->width + left + x;
			int value = channel->offset < 0 ? color_luma(rgb_load(rgb + 3 * i))
							: rgb[3 * i + channel->offset];
			int bias = channel->bits == 1 ? local_contrast(frame, rgb, left + x, y) : 0;
			int error = here[x] / 16;

			frame->pixels[i] |= ladder_pick(ladder, value, bias, &error)
					    << channel->shift;
			here[x + step] += 7 * error;
			under[x - step] += 3 * error;
			under[x] += 5 * error;
			under[x + step] += error;
		}
	}
}

static void dither(struct frame *frame, const uint8_t *rgb, bool only_256_colors)
{
	bool color = frame->format == PIXEL_COLOR;
	const struct channel *single = frame->format == PIXEL_GREY ? &grey_channel : &mono_channel;

	frame_fill(frame, 0);
	for (int i = 0; i < (color ? 3 : 1); i++) {
		const struct channel *channel = color ? &color_channels[i] : single;
		struct ladder ladder = { 0 };

		ladder_init(&ladder, channel, frame->format, color && only_256_colors);
		for (int left = 0; left < frame->width; left += FRAME_SIDE_MAX)
			dither_strip(frame, rgb, left, channel, &ladder);
	}
}

/* Video takes this path: a loop with no branch and no aliasing, which compilers vectorise. */
static void drop_low_bits(uint16_t *restrict pixels, const uint8_t *restrict rgb, size_t count)
{
	for (size_t i = 0; i < count; i++)
		pixels[i] = color_to_pixel(rgb_load(rgb + 3 * i), PIXEL_COLOR);
}

void frame_from_rgb(struct frame *frame, const uint8_t *rgb, const struct style *style)
{
	size_t count = frame_pixel_count(frame);
	bool color = frame->format == PIXEL_COLOR;

	if (style->dither == DITHER_YES || (style->dither != DITHER_NO && !color)) {
		dither(frame, rgb, style->only_256_colors);
	} else if (color) {
		drop_low_bits(frame->pixels, rgb, count);
		if (style->only_256_colors)
			frame_reduce_to_256(frame);
	} else {
		for (size_t i = 0; i < count; i++)
			frame->pixels[i] = color_to_pixel(rgb_load(rgb + 3 * i), frame->format);
	}
}

void frame_to_rgb(const struct frame *frame, uint8_t *rgb)
{
	for (size_t i = 0, count = frame_pixel_count(frame); i < count; i++)
		rgb_store(rgb + 3 * i, color_from_pixel(frame->pixels[i], frame->format));
}

/* The SSD1331 copies a channel's top bit into the bits that it drops. So the levels of the lower
 * half count up from 0 in even steps, and those of the upper half down from the top. */
static inline int nearest_level(int level, int bits, int kept_bits)
{
	int top = (1 << bits) - 1, step = 1 << (bits - kept_bits);
	int mirror = level > top / 2 ? top : 0;
	int rounded = ((level ^ mirror) + step / 2) & -step;

	return MIN(rounded, (top + 1) / 2 - step) ^ mirror;
}

static inline uint16_t nearest_of_256(uint16_t pixel)
{
	return nearest_level(pixel >> 11, 5, 3) << 11 |
	       nearest_level(pixel >> 5 & 0x3F, 6, 3) << 5 | nearest_level(pixel & 0x1F, 5, 2);
}

uint16_t pixel_from_color(struct rgb color, enum pixel_format format, const struct style *style)
{
	uint16_t pixel = color_to_pixel(color, format);

	return format == PIXEL_COLOR && style->only_256_colors ? nearest_of_256(pixel) : pixel;
}

void frame_reduce_to_256(struct frame *frame)
{
	if (frame->format != PIXEL_COLOR)
		return;
	for (size_t i = 0, count = frame_pixel_count(frame); i < count; i++)
		frame->pixels[i] = nearest_of_256(frame->pixels[i]);
}
