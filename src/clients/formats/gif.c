/* SPDX-License-Identifier: MIT */
#include "base/clock.h"
#include "formats/canvas.h"
#include "formats/gif-file.h"

#define DELAY_UNIT_US (10 * US_PER_MS)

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
	} images[CANVAS_IMAGES_MAX];
};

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
		r = canvas_check_limits("GIF", survey->width, survey->height, survey->count + 1,
					work, reading->error);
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

struct cursor {
	struct gif_file *file;
	struct gif_image image;
};

static int paint(struct canvas *canvas, void *userdata, struct error *error)
{
	struct cursor *cursor = userdata;

	return gif_file_paint(cursor->file, &cursor->image, canvas->rgba, canvas->width,
			      canvas->height, error);
}

static int play_image(struct reading *reading, struct gif_file *file, struct canvas *canvas,
		      bool ends_frame)
{
	struct cursor cursor = { file };
	const GraphicsControlBlock *control = &cursor.image.control;
	struct patch patch = { .ends_frame = ends_frame, .paint = paint, .userdata = &cursor };
	int r = gif_file_next(file, &cursor.image, reading->error);

	if (r <= 0)
		return r;
	patch.area = cursor.image.area;
	patch.delay_us = control->DelayTime * DELAY_UNIT_US;
	/* The format says the background colour, but every browser clears to transparent. */
	if (control->DisposalMode == DISPOSE_BACKGROUND)
		patch.disposal = DISPOSAL_CLEAR;
	else if (control->DisposalMode == DISPOSE_PREVIOUS)
		patch.disposal = DISPOSAL_RESTORE;
	return canvas_play(canvas, reading, &patch);
}

int read_gif(struct reading *reading)
{
	AUTO_GIF_FILE struct gif_file file = { 0 };
	AUTO_CANVAS struct canvas canvas = { 0 };
	struct survey survey = { 0 };
	int r = take_survey(reading, &survey);

	if (r < 0)
		return r;
	r = canvas_begin(&canvas, reading, &(struct picture_shape){ survey.width, survey.height });
	if (r < 0)
		return r;
	reading->info.frame_count = 0;
	for (unsigned i = 0; i < survey.count; i++)
		reading->info.frame_count += ends_a_frame(&survey, i);
	/* The file counts the plays after the first. */
	reading->info.plays = survey.repeats == 0 ? 0 : MAX(survey.repeats, 0) + 1;
	r = gif_file_open(&file, reading->bytes, reading->size, reading->error);
	for (unsigned i = 0; r == 0 && i < survey.count; i++)
		r = play_image(reading, &file, &canvas, ends_a_frame(&survey, i));
	return r;
}
