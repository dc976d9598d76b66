/* SPDX-License-Identifier: MIT */
#include <stdio.h>

#include "base/byte-reader.h"
#include "base/clock.h"
#include "base/parse.h"
#include "ctl/output.h"
#include "ctl/rgb.h"

#define STREAM_SIDE_MAX 8192
#define STREAM_FPS_MAX 1000

/* Panels in cells of one size, row by row. A smaller panel shows the middle of its cell. */
struct grid {
	int columns;
	int gap;
	int cell_width;
	int cell_height;
	int width;
	int height;
};

static int lay_out(struct ctl *ctl, struct grid *grid)
{
	int count = (int)ctl->command.argument_count, rows;

	*grid = (struct grid){
		.columns = MIN(ctl_number_option(ctl, "columns", count), count),
		.gap = ctl_number_option(ctl, "gap", 0),

	};
	for (int i = 0; i < count; i++) {
		struct ctl_panel panel;
		int r = ctl_find_panel(ctl, ctl->command.arguments[i], &panel);

		if (r < 0)
			return r;
		for (int earlier = 0; earlier < i; earlier++)
			if (strcasecmp(ctl->command.arguments[earlier], panel.name) == 0)
				return ctl_misuse(ctl, "%s is in the grid twice", panel.name);
		grid->cell_width = MAX(grid->cell_width, panel.geometry.width);
		grid->cell_height = MAX(grid->cell_height, panel.geometry.height);
	}
	rows = (count - 1) / MAX(grid->columns, 1) + 1;
	grid->width = grid->columns * (grid->cell_width + grid->gap) - grid->gap;
	grid->height = rows * (grid->cell_height + grid->gap) - grid->gap;
	return 0;
}

static int parse_size(struct ctl *ctl, const char *text, struct rgb_image *image)
{
	char copy[32], *height = copy;

	snprintf(copy, sizeof(copy), "%s", text);
	if (parse_int(strsep(&height, "xX"), 1, STREAM_SIDE_MAX, &image->width, NULL) < 0 ||
	    !height || parse_pixels(height, 1, STREAM_SIDE_MAX, &image->height, NULL) < 0)
		return ctl_misuse(ctl, "--size: \"%.64s\" is not WIDTHxHEIGHT, each from 1 to %d",
				  text, STREAM_SIDE_MAX);
	return 0;
}

static int parse_rate(struct ctl *ctl, const char *text, uint64_t *ret_period_us)
{
	char *end;
	double fps = strtod(text, &end);

	if (*end || !(fps >= 0.001 && fps <= STREAM_FPS_MAX))
		return ctl_misuse(ctl, "--fps: \"%.64s\" is not a number from 0.001 to %d%s", text,
				  STREAM_FPS_MAX, comma_hint(text));
	*ret_period_us = (uint64_t)(US_PER_SECOND / fps);
	return 0;
}

static int send_cell(struct ctl *ctl, const struct grid *grid, const struct rgb_image *input,
		     int index)
{
	uint8_t rgb[3 * FRAME_PIXELS_MAX], *out = rgb;
	struct ctl_panel panel;
	int left, top, r = ctl_find_panel(ctl, ctl->command.arguments[index], &panel);

	if (r < 0)
		return r;
	left = index % grid->columns * (grid->cell_width + grid->gap) +
	       (grid->cell_width - panel.geometry.width) / 2;
	top = index / grid->columns * (grid->cell_height + grid->gap) +
	      (grid->cell_height - panel.geometry.height) / 2;

	for (int y = top; y < top + panel.geometry.height; y++) {
		if (input->width == grid->width && input->height == grid->height) {
			out = mempcpy(out, rgb_image_at(input, left, y), 3 * panel.geometry.width);
			continue;
		}
		for (int x = left; x < left + panel.geometry.width; x++) {
			struct rgb color = rgb_image_sample(input, grid->width, grid->height, x, y);

			out = mempcpy(out, (uint8_t[]){ color.r, color.g, color.b }, 3);
		}
	}
	return ctl_check(ctl, oledd_frame(ctl->oledd, panel.name, rgb, out - rgb,
					  ctl_request_options(ctl).list));
}

/* Keeps to absolute deadlines, but after a stall of the input does not race to catch up. */
static void pace(uint64_t *due_us, uint64_t period_us)
{
	uint64_t now_us = clock_now_us();

	if (now_us > *due_us + period_us)
		*due_us = now_us;
	clock_sleep_until(*due_us);
	*due_us += period_us;
}

static int finish(struct ctl *ctl, const struct rgb_image *input, int64_t frames, size_t left_over)
{
	json_set_int(ctl->result, "frames", frames);
	for (size_t i = 0; i < ctl->command.argument_count; i++) {
		int r = ctl_check(ctl, oledd_sync(ctl->oledd, ctl->command.arguments[i], NULL));

		if (r < 0)
			return r;
	}
	if (left_over > 0)
		return error_set(
			&ctl->error, ERROR_BAD_PICTURE,
			"the input ends with a partial frame, %zu of %zu bytes; is it RGB of "
			"%dx%d pixels?",
			left_over, 3 * (size_t)input->width * input->height, input->width,
			input->height);
	if (frames == 0)
		return error_set(&ctl->error, ERROR_BAD_PICTURE, "standard input holds no frame");
	return 0;
}

static int pump(struct ctl *ctl, const struct grid *grid, const struct rgb_image *input,
		uint64_t period_us)
{
	size_t size = 3 * (size_t)input->width * input->height;
	uint64_t due_us = 0;

	for (int64_t frames = 0;; frames++) {
		/* Anew for each frame, since a reader counts its bytes and a stream has no end. */
		struct byte_reader reader = byte_reader_from_fd(STDIN_FILENO, size, -1);
		ssize_t n = byte_reader_read(&reader, input->bytes, size, &ctl->error);

		if (n < 0)
			return (int)n;
		if ((size_t)n < size)
			return finish(ctl, input, frames, n);
		pace(&due_us, period_us);
		for (int i = 0; i < (int)ctl->command.argument_count; i++) {
			int r = send_cell(ctl, grid, input, i);

			if (r < 0)
				return r;
		}
	}
}

int verb_stream(struct ctl *ctl)
{
	const char *size = ctl_option(ctl, "size"), *fps = ctl_option(ctl, "fps");
	AUTO_FREE uint8_t *bytes = NULL;
	struct rgb_image input = { 0 };
	uint64_t period_us = 0;
	struct grid grid;
	int r = size ? parse_size(ctl, size, &input) : 0;

	if (r == 0 && fps)
		r = parse_rate(ctl, fps, &period_us);
	if (r == 0)
		r = lay_out(ctl, &grid);
	if (r < 0)
		return r;
	if (!size)
		input = (struct rgb_image){ grid.width, grid.height };

	if (isatty(STDIN_FILENO))
		return ctl_misuse(
			ctl,
			"pipe frames of %dx%d pixels in, such as from: ffmpeg -re -i FILE "
			"-vf scale=%d:%d -f rawvideo -pix_fmt rgb24 -",
			input.width, input.height, input.width, input.height);
	if (isatty(STDERR_FILENO))
		print_note("oledctl: expecting RGB frames of %dx%d pixels, %zu bytes each",
			   input.width, input.height, 3 * (size_t)input.width * input.height);
	input.bytes = bytes = reallocarray(NULL, (size_t)input.width * input.height, 3);
	return bytes ? pump(ctl, &grid, &input, period_us) : error_no_memory(&ctl->error);
}
