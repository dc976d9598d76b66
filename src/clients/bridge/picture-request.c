/* SPDX-License-Identifier: MIT */
#include "bridge/picture-request.h"

#include "base/parse.h"
#include "base/quota.h"
#include "formats/picture-file.h"
#include "picture/png-file.h"

static int add_frame(const struct frame *frame, uint64_t delay_us, void *userdata,
		     struct error *error)
{
	struct picture_request *request = userdata;
	char delay[DURATION_TEXT_SIZE];

	if (request->frame_count == ANIMATION_FRAMES_MAX)
		return error_set(error, ERROR_TOO_LARGE, "an animation has at most %d frames",
				 ANIMATION_FRAMES_MAX);
	if (buffer_printf(&request->intervals, "%s%s", request->frame_count++ > 0 ? "," : "",
			  format_duration(delay_us, delay)) < 0 ||
	    png_encode(frame, &request->pngs) < 0)
		return error_no_memory(error);
	return 0;
}

int picture_request_fill(struct picture_request *request, const struct buffer *file,
			 const struct geometry *geometry, const struct style *style,
			 struct error *error)
{
	struct picture_file_info info;
	int r = picture_file_read(buffer_text(file), file->size, geometry, style, add_frame,
				  request, &info, error);

	if (r < 0)
		return r;
	request->loops = info.plays;
	return 0;
}

void picture_request_clear(struct picture_request *request)
{
	buffer_clear(&request->pngs);
	buffer_clear(&request->intervals);
}
