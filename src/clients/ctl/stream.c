/* SPDX-License-Identifier: MIT */
#include <stdio.h>

#include "base/byte-reader.h"
#include "base/clock.h"
#include "base/parse.h"
#include "ctl/grid.h"
#include "ctl/output.h"
#include "ctl/rgb.h"

#define STREAM_SIDE_MAX 8192
#define STREAM_FPS_MAX 1000

/* Panels in cells of one size. A smaller panel shows the middle of its cell. */
struct wall {
	struct ctl_panel panels[PANELS_MAX];
	struct grid grid;
	int gap;
	int cell_width;
	int cell_height;
	int width;
	int height;
};

/* Returns how many there are. */
static int find_named_panels(struct ctl *ctl, struct ctl_panel *panels)
{
	for (size_t i = 0; i < ctl->command.argument_count; i++) {
		struct ctl_panel panel;
		int r = ctl_find_panel(ctl, ctl->command.arguments[i], &panel);

		if (r < 0)
			return r;
		for (size_t earlier = 0; earlier < i; earlier++)
			if (panels[earlier].index == panel.index)
				return ctl_misuse(ctl, "%s is in the grid twice", panel.name);
		panels[i] = panel;
	}
	return (int)ctl->command.argument_count;
}

static int lay_out(struct ctl *ctl, struct wall *wall)
{
	struct json_object *described[PANELS_MAX];
	int count = find_named_panels(ctl, wall->panels);
	bool is_all = count == error_code_errno(ERROR_UNKNOWN_PANEL) &&
		      ctl->command.argument_count == 1 && ctl_panel_count(ctl) > 0 &&
		      strcasecmp(ctl->command.arguments[0], "all") == 0;

	if (is_all)
		for (count = 0; count < (int)ctl_panel_count(ctl); count++)
			wall->panels[count] = ctl_panel_at(ctl, count);
	if (count < 0)
		return count;
	for (int i = 0; i < count; i++) {
		described[i] = wall->panels[i].json;
		wall->cell_width = MAX(wall->cell_width, wall->panels[i].geometry.width);
		wall->cell_height = MAX(wall->cell_height, wall->panels[i].geometry.height);
	}
	wall->grid = grid_of_panels(described, count);
	/* Scripts count on one row for panels that they name and that have no position. */
	if (ctl_option(ctl, "columns") || (wall->grid.kind == GRID_PAD && !is_all))
		wall->grid = grid_of_columns(count, ctl_number_option(ctl, "columns", count));
	wall->gap = ctl_number_option(ctl, "gap", 0);
	wall->width = wall->grid.columns * (wall->cell_width + wall->gap) - wall->gap;
	wall->height = wall->grid.rows * (wall->cell_height + wall->gap) - wall->gap;
	if (wall->grid.kind == GRID_POSITIONED && !ctl_option(ctl, "size") &&
	    MAX(wall->width, wall->height) > STREAM_SIDE_MAX)
		return ctl_misuse(
			ctl,
			"at their positions these panels span %dx%d pixels, and a frame has "
			"at most %d a side; give --size or --columns",
			wall->width, wall->height, STREAM_SIDE_MAX);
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

static int send_cell(struct ctl *ctl, const struct wall *wall, const struct rgb_image *input,
		     size_t index)
{
	uint8_t rgb[3 * FRAME_PIXELS_MAX], *out = rgb;
	struct ctl_panel panel = wall->panels[index];
	struct cell cell = wall->grid.cells[index];
	int left = cell.column * (wall->cell_width + wall->gap) +
		   (wall->cell_width - panel.geometry.width) / 2;
	int top = cell.row * (wall->cell_height + wall->gap) +
		  (wall->cell_height - panel.geometry.height) / 2;
	struct request_options options = ctl_request_options(ctl);
	char width[16];

	for (int y = top; y < top + panel.geometry.height; y++) {
		if (input->width == wall->width && input->height == wall->height) {
			out = mempcpy(out, rgb_image_at(input, left, y), 3 * panel.geometry.width);
			continue;
		}
		for (int x = left; x < left + panel.geometry.width; x++) {
			struct rgb color = rgb_image_sample(input, wall->width, wall->height, x, y);

			out = mempcpy(out, (uint8_t[]){ color.r, color.g, color.b }, 3);
		}
	}
	snprintf(width, sizeof(width), "%d", panel.geometry.width);
	request_options_set(&options, "width", width);
	return ctl_check(ctl, oledd_frame(ctl->oledd, panel.name, rgb, out - rgb, options.list));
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

static int finish(struct ctl *ctl, const struct wall *wall, const struct rgb_image *input,
		  int64_t frames, size_t left_over)
{
	json_set_int(ctl->result, "frames", frames);
	for (size_t i = 0; i < wall->grid.count; i++) {
		int r = ctl_check(ctl, oledd_sync(ctl->oledd, wall->panels[i].name, NULL));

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

static int pump(struct ctl *ctl, const struct wall *wall, const struct rgb_image *input,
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
			return finish(ctl, wall, input, frames, n);
		pace(&due_us, period_us);
		for (size_t i = 0; i < wall->grid.count; i++) {
			int r = send_cell(ctl, wall, input, i);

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
	struct wall wall = { 0 };
	int r = size ? parse_size(ctl, size, &input) : 0;

	if (r == 0 && fps)
		r = parse_rate(ctl, fps, &period_us);
	if (r == 0)
		r = lay_out(ctl, &wall);
	if (r < 0)
		return r;
	if (!size)
		input = (struct rgb_image){ wall.width, wall.height };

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
	return bytes ? pump(ctl, &wall, &input, period_us) : error_no_memory(&ctl->error);
}
