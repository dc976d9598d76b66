/* SPDX-License-Identifier: MIT */
#include "base/clock.h"
#include "formats/gif-file.h"
#include "formats/reading.h"

#define DELAY_UNIT_US (10 * US_PER_MS)
/* Browsers take a delay under the first to mean the second, and files are made for browsers. */
#define DELAY_MIN_US (20 * US_PER_MS)
#define DELAY_DEFAULT_US (100 * US_PER_MS)

/* What a first pass learns, without decoding a pixel. */
struct survey {
	int width;
	int height;
	int repeats;
	unsigned count;
	bool any_control;
	bool any_delay;
	struct {
		bool delayed;
		bool whole; /* covers the screen */
	} images[GIF_IMAGES_MAX];
};

struct canvas {
	int width;
	int height;
	uint8_t *rgba;
};

static int check_limits(const struct survey *survey, uint64_t work, struct error *error)
{
	if ((int64_t)survey->width * survey->height > GIF_PIXELS_MAX)
		return error_set(error, ERROR_TOO_LARGE,
				 "the GIF is %dx%d; the limit is %d megapixels", survey->width,
				 survey->height, GIF_PIXELS_MAX / 1000000);
	if (survey->count == GIF_IMAGES_MAX)
		return error_set(error, ERROR_TOO_LARGE, "the GIF has more than %d frames",
				 GIF_IMAGES_MAX);
	if (work > GIF_TOTAL_PIXELS_MAX)
		return error_set(error, ERROR_TOO_LARGE,
				 "the GIF's frames add up to more than %d megapixels; shorten or "
				 "shrink it",
				 (int)(GIF_TOTAL_PIXELS_MAX / 1000000));
	return 0;
}

static int take_survey(const struct reading *reading, struct survey *survey)
{
	AUTO_GIF_FILE struct gif_file file = { 0 };
	struct gif_image image;
	uint64_t work = 0;
	int r = gif_file_open(&file, reading->bytes, reading->size, reading->error);

	while (r >= 0 && (r = gif_file_next(&file, &image, reading->error)) > 0) {
		struct rect area = image.area;

		/* As in browsers, the screen grows to hold the first image. */
		if (survey->count == 0) {
			survey->width = MAX(file.gif->SWidth, area.x + area.width);
			survey->height = MAX(file.gif->SHeight, area.y + area.height);
		}
		work += MAX((uint64_t)survey->width * survey->height,
			    (uint64_t)area.width * area.height);
		r = check_limits(survey, work, reading->error);
		if (r < 0)
			return r;
		survey->any_control |= image.has_control;
		survey->any_delay |= image.control.DelayTime > 0;
		survey->images[survey->count].delayed = image.control.DelayTime > 0;
		survey->images[survey->count++].whole = area.x == 0 && area.y == 0 &&
							area.width >= survey->width &&
							area.height >= survey->height;
		r = gif_file_skip(&file, reading->error);
	}
	if (r == 0 && survey->count == 0)
		return error_set(reading->error, ERROR_BAD_PICTURE, "the GIF holds no picture");
	survey->repeats = file.repeats;
	return r;
}

/*
 * An image without a delay may be a frame, or one piece of a frame. Among timed images it is a
 * piece, unless a whole new picture follows. Where none is timed they are all frames if anything in
 * the file speaks of animation, and else the pieces of a still.
 */
static bool ends_a_frame(const struct survey *survey, unsigned index)
{
	if (index + 1 == survey->count || survey->images[index].delayed)
		return true;
	if (survey->any_delay)
		return survey->images[index + 1].whole;
	return survey->repeats >= 0 || survey->any_control;
}

static int emit(struct reading *reading, const struct canvas *canvas, const struct gif_image *image)
{
	uint64_t delay_us = image->control.DelayTime * DELAY_UNIT_US;

	if (delay_us < DELAY_MIN_US)
		delay_us = DELAY_DEFAULT_US;
	for (int y = 0; y < canvas->height; y++)
		scaler_add(reading->scaler, 0, y, 1, canvas->rgba + (size_t)4 * y * canvas->width,
			   canvas->width);
	return reading_emit(reading, reading->info.frame_count > 1 ? delay_us : 0);
}

/* The format says the background colour, but every browser clears to transparent. */
static void canvas_clear(struct canvas *canvas, struct rect area)
{
	int width = MIN(area.width, canvas->width - area.x);

	for (int y = area.y; width > 0 && y < MIN(area.y + area.height, canvas->height); y++)
		memset(canvas->rgba + 4 * ((size_t)y * canvas->width + area.x), 0,
		       (size_t)4 * width);
}

static int play_image(struct reading *reading, struct gif_file *file, struct canvas *canvas,
		      bool ends_frame)
{
	size_t size = (size_t)4 * canvas->width * canvas->height;
	AUTO_FREE uint8_t *before = NULL;
	struct gif_image image = { 0 };
	int r = gif_file_next(file, &image, reading->error);

	if (r <= 0)
		return r;
	if (image.control.DisposalMode == DISPOSE_PREVIOUS) {
		before = malloc(size);
		if (!before)
			return error_no_memory(reading->error);
		memcpy(before, canvas->rgba, size);
	}
	r = gif_file_paint(file, &image, canvas->rgba, canvas->width, canvas->height,
			   reading->error);
	if (r == 0 && ends_frame)
		r = emit(reading, canvas, &image);
	if (before)
		memcpy(canvas->rgba, before, size);
	else if (image.control.DisposalMode == DISPOSE_BACKGROUND)
		canvas_clear(canvas, image.area);
	return r;
}

static int play(struct reading *reading, const struct survey *survey)
{
	AUTO_GIF_FILE struct gif_file file = { 0 };
	AUTO_FREE uint8_t *rgba = calloc((size_t)survey->width * survey->height, 4);
	struct canvas canvas = { survey->width, survey->height, rgba };
	int r;

	if (!rgba)
		return error_no_memory(reading->error);
	r = gif_file_open(&file, reading->bytes, reading->size, reading->error);
	for (unsigned i = 0; r == 0 && i < survey->count; i++)
		r = play_image(reading, &file, &canvas, ends_a_frame(survey, i));
	return r;
}

int read_gif(struct reading *reading)
{
	struct survey survey = { 0 };
	int r = take_survey(reading, &survey);

	if (r < 0)
		return r;
	r = reading_begin(reading, &(struct picture_shape){ survey.width, survey.height });
	if (r < 0)
		return r;
	reading->info.frame_count = 0;
	for (unsigned i = 0; i < survey.count; i++)
		reading->info.frame_count += ends_a_frame(&survey, i);
	/* The file counts the plays after the first. */
	reading->info.plays = survey.repeats == 0 ? 0 : MAX(survey.repeats, 0) + 1;
	return play(reading, &survey);
}
