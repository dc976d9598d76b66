/* SPDX-License-Identifier: MIT */
#include "picture/two-tone.h"

#include <stdlib.h>
#include <string.h>

#include "picture/color.h"

/* Of the strongest channel and not of the luma, by which red and blue are dark. */
#define LIT_LEVEL_MIN 100
/* How much a ground fills of the box around it, and of the whole picture. */
#define GROUND_PERCENT_MIN 40
#define GROUND_PERCENT_OF_PICTURE_MIN 10
/* With less that is dark or a ground, a picture is better dithered. */
#define PLAIN_PERCENT_MIN 50
/* How far from the ground towards the strongest ink a pixel is ink. Under half keeps thin strokes.
 */
#define INK_PERCENT_MIN 40
/* Icons and backgrounds are often shaded. */
#define GROUND_DISTANCE_MAX 72
#define SHADE_COUNT 4096
/* Flat art has few colours, which make up most of it; nearly all the rest are blends at edges. An
 * opaque picture needs two, and with more than three it is a chart or a test card. */
#define ICON_COLORS_MAX 6
#define OPAQUE_COLORS_MAX 3
#define PURE_PERCENT_MIN 60
#define FLAT_PERCENT_MIN 97
#define BLEND_DISTANCE_MAX 24

/* One colour, and the box around all pixels that have it. */
struct ground {
	struct rgb color;
	int count;
	int left;
	int top;
	int right;
	int bottom;
};

static bool is_lit(struct rgb color)
{
	return MAX(color.r, MAX(color.g, color.b)) >= LIT_LEVEL_MIN;
}

static int shade_of(struct rgb color)
{
	return (color.r >> 4) << 8 | (color.g >> 4) << 4 | color.b >> 4;
}

static int distance(struct rgb a, struct rgb b)
{
	return abs(a.r - b.r) + abs(a.g - b.g) + abs(a.b - b.b);
}

static bool covers(const struct ground *ground, int x, int y)
{
	return x >= ground->left && x <= ground->right && y >= ground->top && y <= ground->bottom;
}

/* The commonest lit colour, if it is a ground and not a text. It need not fill the picture:
 * Companion puts a bar above it, and before 5.0 black at its sides. */
static bool find_lit_ground(const uint8_t *rgb, int width, int height, struct ground *ret)
{
	struct ground ground = { .left = width, .top = height };
	int counts[SHADE_COUNT] = { 0 }, most = 0;

	for (int i = 0; i < width * height; i++) {
		struct rgb color = rgb_load(rgb + 3 * i);

		if (is_lit(color) && ++counts[shade_of(color)] > most) {
			most++;
			ground.color = color;
		}
	}
	for (int i = 0; i < width * height; i++) {
		struct rgb color = rgb_load(rgb + 3 * i);

		if (!is_lit(color) || distance(color, ground.color) > GROUND_DISTANCE_MAX)
			continue;
		ground.count++;
		ground.left = MIN(ground.left, i % width);
		ground.right = MAX(ground.right, i % width);
		ground.top = MIN(ground.top, i / width);
		ground.bottom = i / width;
	}
	*ret = ground;
	return 100 * ground.count >= GROUND_PERCENT_OF_PICTURE_MIN * width * height &&
	       100 * ground.count >= GROUND_PERCENT_MIN * (ground.right - ground.left + 1) *
					     (ground.bottom - ground.top + 1);
}

bool two_tone(uint8_t *rgb, int width, int height)
{
	struct ground ground;
	bool has_ground = find_lit_ground(rgb, width, height, &ground);
	int dark = 0, strongest = LIT_LEVEL_MIN;

	for (int i = 0; i < width * height; i++) {
		dark += !is_lit(rgb_load(rgb + 3 * i));
		if (covers(&ground, i % width, i / width))
			strongest = MAX(strongest, distance(rgb_load(rgb + 3 * i), ground.color));
	}
	if (100 * (dark + (has_ground ? ground.count : 0)) < PLAIN_PERCENT_MIN * width * height)
		return false;
	for (int i = 0; i < width * height; i++) {
		struct rgb color = rgb_load(rgb + 3 * i);
		bool lit =
			has_ground && covers(&ground, i % width, i / width)
				? 100 * distance(color, ground.color) < INK_PERCENT_MIN * strongest
				: is_lit(color);

		memset(rgb + 3 * i, lit ? UINT8_MAX : 0, 3);
	}
	return true;
}

static bool is_blend(struct rgb color, struct rgb one, struct rgb other)
{
	int alpha = 255 * distance(color, one) / MAX(distance(one, other), 1);

	return distance(color, color_blend(one, other, MIN(alpha, 255))) <= BLEND_DISTANCE_MAX;
}

static bool is_of_palette(struct rgb color, const struct rgb *palette, int size)
{
	for (int i = 0; i < size; i++)
		for (int j = i; j < size; j++)
			if (is_blend(color, palette[i], palette[j]))
				return true;
	return false;
}

/* Adds the commonest colour that the palette does not account for, and returns how many pixels it
 * does not account for. */
static int extend_palette(const struct image *image, struct rgb *palette, int size)
{
	int counts[SHADE_COUNT] = { 0 }, most = 0, strays = 0;

	for (int i = 0; i < image->width * image->height; i++) {
		struct rgb color = rgb_load(image->rgba + 4 * i);

		if (image->rgba[4 * i + 3] < 128 || is_of_palette(color, palette, size))
			continue;
		strays++;
		if (++counts[shade_of(color)] > most) {
			most++;
			palette[size] = color;
		}
	}
	return strays;
}

bool image_is_flat_art(const struct image *image)
{
	struct rgb palette[ICON_COLORS_MAX + 1] = { 0 };
	int all = extend_palette(image, palette, 0), size = 1, pure = 0;

	while (100 * (all - extend_palette(image, palette, size)) < FLAT_PERCENT_MIN * all)
		if (++size > (image->opaque ? OPAQUE_COLORS_MAX : ICON_COLORS_MAX))
			return false;
	for (int i = 0; i < image->width * image->height; i++) {
		bool is_pure = false;

		for (int j = 0; j < size; j++)
			is_pure |= distance(rgb_load(image->rgba + 4 * i), palette[j]) <=
				   BLEND_DISTANCE_MAX;
		pure += is_pure && image->rgba[4 * i + 3] >= 128;
	}
	return all > 0 && size > image->opaque && 100 * pure >= PURE_PERCENT_MIN * all;
}
