/* SPDX-License-Identifier: MIT */
#include "formats/canvas.h"

#include <inttypes.h>

#include "base/clock.h"

/* Browsers take a delay up to the first to mean the second, and files are made for browsers. */
#define DELAY_IGNORED_US (10 * US_PER_MS)
#define DELAY_DEFAULT_US (100 * US_PER_MS)

int canvas_check_limits(const char *format, int64_t width, int64_t height, unsigned count,
			uint64_t work, struct error *error)
{
	if (width * height > CANVAS_PIXELS_MAX)
		return error_set(error, ERROR_TOO_LARGE,
				 "the %s is %" PRId64 "x%" PRId64 "; the limit is %d megapixels",
				 format, width, height, CANVAS_PIXELS_MAX / 1000000);
	if (count > CANVAS_IMAGES_MAX)
		return error_set(error, ERROR_TOO_LARGE, "the %s has more than %d frames", format,
				 CANVAS_IMAGES_MAX);
	if (work > CANVAS_TOTAL_PIXELS_MAX)
		return error_set(error, ERROR_TOO_LARGE,
				 "the %s's frames add up to more than %d megapixels; shorten or "
				 "shrink it",
				 format, (int)(CANVAS_TOTAL_PIXELS_MAX / 1000000));
	return 0;
}

int canvas_begin(struct canvas *canvas, struct reading *reading, const struct picture_shape *shape)
{
	int r = reading_begin(reading, shape);

	if (r < 0)
		return r;
	*canvas = (struct canvas){ shape->width, shape->height,
				   calloc(shape->width * shape->height, 4) };
	return canvas->rgba ? 0 : error_no_memory(reading->error);
}

void canvas_free(struct canvas *canvas)
{
	free(TAKE(canvas->rgba));
}

int canvas_emit(const struct canvas *canvas, struct reading *reading, uint64_t delay_us)
{
	if (delay_us <= DELAY_IGNORED_US)
		delay_us = DELAY_DEFAULT_US;
	for (int y = 0; y < canvas->height; y++)
		scaler_add(reading->scaler, 0, y, 1, canvas->rgba + (size_t)4 * y * canvas->width,
			   canvas->width);
	return reading_emit(reading, reading->info.frame_count > 1 ? delay_us : 0);
}

static void clear_area(struct canvas *canvas, struct rect area)
{
	int width = MIN(area.width, canvas->width - area.x);

	for (int y = area.y; width > 0 && y < MIN(area.y + area.height, canvas->height); y++)
		memset(canvas->rgba + 4 * ((size_t)y * canvas->width + area.x), 0,
		       (size_t)4 * width);
}

int canvas_play(struct canvas *canvas, struct reading *reading, const struct patch *patch)
{
	size_t size = (size_t)4 * canvas->width * canvas->height;
	AUTO_FREE uint8_t *before = NULL;
	int r;

	if (patch->disposal == DISPOSAL_RESTORE) {
		before = malloc(size);
		if (!before)
			return error_no_memory(reading->error);
		memcpy(before, canvas->rgba, size);
	}
	r = patch->paint(canvas, patch->userdata, reading->error);
	if (r == 0 && patch->ends_frame)
		r = canvas_emit(canvas, reading, patch->delay_us);
	if (before)
		memcpy(canvas->rgba, before, size);
	else if (patch->disposal == DISPOSAL_CLEAR)
		clear_area(canvas, patch->area);
	return r;
}
