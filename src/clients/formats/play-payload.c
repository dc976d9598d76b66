/* SPDX-License-Identifier: MIT */
#include "formats/play-payload.h"

#include "base/parse.h"
#include "base/quota.h"
#include "formats/picture-file.h"
#include "picture/png-file.h"

#define STILL_INTERVAL_US (100 * US_PER_MS)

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

static int add_frame(const struct frame *frame, uint64_t delay_us, void *userdata,
		     struct error *error)
{
	struct play_payload *payload = userdata;

	if (payload->frame_count == ANIMATION_FRAMES_MAX)
		return error_set(error, ERROR_TOO_LARGE, "an animation has at most %d frames",
				 ANIMATION_FRAMES_MAX);
	if (payload->interval_us)
		delay_us = *payload->interval_us;
	else if (delay_us == 0)
		delay_us = STILL_INTERVAL_US;
	add_interval(payload, delay_us);
	if (png_encode(frame, &payload->pngs) < 0 || payload->intervals.failed)
		return error_no_memory(error);
	payload->frame_count++;
	if (payload->progress)
		payload->progress(payload->frame_count);
	return 0;
}

int play_payload_add(struct play_payload *payload, const struct buffer *file,
		     const struct geometry *geometry, const struct style *style,
		     struct error *error)
{
	struct picture_file_info info;
	int r = picture_file_read(buffer_text(file), file->size, geometry, style, add_frame,
				  payload, &info, error);

	if (r < 0)
		return r;
	payload->loops = info.plays;
	return 0;
}

void play_payload_clear(struct play_payload *payload)
{
	buffer_clear(&payload->pngs);
	buffer_clear(&payload->intervals);
}
