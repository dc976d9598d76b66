/* SPDX-License-Identifier: MIT */
#include "formats/play-payload.h"

#include <math.h>

#include "base/parse.h"
#include "base/quota.h"
#include "picture/png-file.h"

#define STILL_INTERVAL_US (100 * US_PER_MS)
/* No panel's shorter side is longer. */
#define UNFITTED_SIDE 128
#define UNFITTED_SIDE_MAX (4 * UNFITTED_SIDE)
/* A multiple of the panels' heights and of icons' grids, so that edges stay sharp. */
#define SCALABLE_SIDE 384

static void add_interval(struct play_payload *payload, uint64_t interval_us)
{
	bool first = payload->intervals.size == 0;
	char text[DURATION_TEXT_SIZE];

	if (!first && interval_us == payload->last_us) {
		payload->unwritten++;
		return;
	}
	for (; payload->unwritten > 0; payload->unwritten--)
		buffer_printf(&payload->intervals, ",%s", format_duration(payload->last_us, text));
	buffer_printf(&payload->intervals, "%s%s", first ? "" : ",",
		      format_duration(interval_us, text));
	payload->last_us = interval_us;
}

/* @encoded is the result of appending its PNG. */
static int count_frame(struct play_payload *payload, int encoded, uint64_t delay_us,
		       struct error *error)
{
	if (payload->frame_count == ANIMATION_FRAMES_MAX)
		return error_set(error, ERROR_TOO_LARGE, "an animation has at most %d frames",
				 ANIMATION_FRAMES_MAX);
	if (payload->interval_us)
		delay_us = *payload->interval_us;
	else if (delay_us == 0)
		delay_us = STILL_INTERVAL_US;
	add_interval(payload, delay_us);
	if (encoded < 0 || payload->intervals.failed)
		return error_no_memory(error);
	payload->frame_count++;
	if (payload->progress)
		payload->progress(payload->frame_count);
	return payload->only_first;
}

static int add_frame(const struct frame *frame, uint64_t delay_us, void *userdata,
		     struct error *error)
{
	struct play_payload *payload = userdata;

	return count_frame(payload, png_encode(frame, &payload->pngs), delay_us, error);
}

static int add_image(const struct image *image, uint64_t delay_us, void *userdata,
		     struct error *error)
{
	struct play_payload *payload = userdata;

	return count_frame(payload, png_encode_image(image, &payload->pngs), delay_us, error);
}

static int stop_reading(UNUSED const struct image *image, UNUSED uint64_t delay_us,
			UNUSED void *userdata, UNUSED struct error *error)
{
	return 1;
}

/* No larger than any panel can use. */
static int add_unfitted(struct play_payload *payload, const struct buffer *file,
			const struct style *style, struct error *error)
{
	struct geometry geometry = { UNFITTED_SIDE, UNFITTED_SIDE / 2, PIXEL_COLOR, 1 };
	struct picture_file_info *info = &payload->last_file;
	struct style own = *style;
	double scale;
	int r = picture_file_read_images(buffer_text(file), file->size, &geometry, style,
					 stop_reading, NULL, info, error);

	if (r < 0)
		return r;
	scale = MIN((double)(info->scalable ? SCALABLE_SIDE : UNFITTED_SIDE) /
			    MIN(info->width, info->height),
		    (double)UNFITTED_SIDE_MAX / MAX(info->width, info->height));
	if (style->fit == FIT_NONE || (scale > 1 && !info->scalable))
		scale = 1;
	if (style->fit != FIT_NONE)
		own.fit = FIT_STRETCH;
	geometry.width = CLAMP(lround(info->width * scale), 1, UNFITTED_SIDE_MAX);
	geometry.height = CLAMP(lround(info->height * scale), 1, UNFITTED_SIDE_MAX);
	return picture_file_read_images(buffer_text(file), file->size, &geometry, &own, add_image,
					payload, info, error);
}

int play_payload_add(struct play_payload *payload, const struct buffer *file,
		     const struct geometry *geometry, const struct style *style,
		     struct error *error)
{
	if (payload->unfitted)
		return add_unfitted(payload, file, style, error);
	return picture_file_read(buffer_text(file), file->size, geometry, style, add_frame, payload,
				 &payload->last_file, error);
}

int play_payload_set_icon(struct play_payload *payload, const struct buffer *file,
			  const struct style *style, struct error *error)
{
	if (!picture_file_is_still_png(buffer_text(file), file->size))
		return add_unfitted(payload, file, style, error);
	payload->frame_count = 1;
	return buffer_append(&payload->pngs, file->data, file->size) < 0 ? error_no_memory(error)
									 : 0;
}

void play_payload_clear(struct play_payload *payload)
{
	buffer_clear(&payload->pngs);
	buffer_clear(&payload->intervals);
}
