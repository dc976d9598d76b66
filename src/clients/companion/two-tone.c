/* SPDX-License-Identifier: MIT */
#include "companion/two-tone.h"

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
