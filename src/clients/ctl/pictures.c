/* SPDX-License-Identifier: MIT */
#include "ctl/pictures.h"

#include <stdio.h>
#include <strings.h>

#include "ctl/output.h"
#include "formats/picture-file.h"
#include "parts/part.h"
#include "picture/png-file.h"

static bool is_of_kind(const struct geometry *geometry, const char *kind)
{
	char name[32];

	snprintf(name, sizeof(name), "%dx%d-%s", geometry->width, geometry->height,
		 pixel_format_names[geometry->format]);
	return strcasecmp(name, kind) == 0;
}

static bool find_in_parts(enum target_kind kind, const char *name, struct geometry *ret)
{
	for (const struct part *part = parts; part < parts + part_count; part++) {
		for (int degrees = 0; degrees <= 90; degrees += 90) {
			struct geometry geometry = geometry_rotate(&part->geometry, degrees);

			if (kind == TARGET_MODEL ? part == part_find(name)
						 : is_of_kind(&geometry, name)) {
				*ret = geometry;
				return true;
			}
		}
	}
	return false;
}

/* Adds to the error of ctl_find_panel(). */
static int unknown_target(struct ctl *ctl, enum target_kind kind)
{
	AUTO_BUFFER struct buffer text = { 0 };

	buffer_printf(&text, "%s; nor is it %s", ctl->error.message,
		      kind == TARGET_MODEL ? "a model:" : "a kind of picture, such as 96x64-color");
	for (size_t i = 0; kind == TARGET_MODEL && i < part_count; i++)
		buffer_printf(&text, "%s %s", i ? "," : "", parts[i].model);
	return error_set(&ctl->error, ERROR_UNKNOWN_PANEL, "%s", buffer_text(&text));
}

int picture_target_find(struct ctl *ctl, enum target_kind kind, const char *name,
			struct picture_target *ret)
{
	struct request_options options = ctl_request_options(ctl);
	struct picture_target target = { .style = STYLE_DEFAULT };
	struct ctl_panel panel;
	int r = ctl_find_panel(ctl, name, &panel);

	if (r == 0) {
		target.geometry = panel.geometry;
		target.style.only_256_colors =
			kind == TARGET_PANEL && json_int(panel.json, "colors") == 256;
	} else if (r != error_code_errno(ERROR_UNKNOWN_PANEL) || kind == TARGET_PANEL) {
		return r;
	} else if (!find_in_parts(kind, name, &target.geometry)) {
		return unknown_target(ctl, kind);
	}
	for (const char *const *option = options.list; *option; option += 2) {
		r = style_set(&target.style, option[0], option[1], &ctl->error);
		if (r < 0)
			return r;
	}
	*ret = target;
	return 0;
}

void picture_clear(struct picture *picture)
{
	buffer_clear(&picture->png);
}

int picture_load(struct ctl *ctl, const char *path, enum target_kind kind, const char *name,
		 struct picture *picture)
{
	AUTO(frame_free) struct frame *frame = NULL;
	struct buffer *bytes = &picture->png;
	struct picture_file_info info;
	struct picture_target target;
	int r = read_input(ctl, path, PICTURE_FILE_BYTES_MAX, bytes);

	if (r < 0)
		return r;
	picture->options = ctl_request_options(ctl);
	picture->frame_count = 1;
	if (picture_file_is_png(bytes->data, bytes->size))
		return 0;

	r = picture_target_find(ctl, kind, name, &target);
	if (r < 0)
		return r;
	r = picture_file_read_still(buffer_text(bytes), bytes->size, &target.geometry,
				    &target.style, &frame, &info, &ctl->error);
	if (r < 0) {
		error_prefix(&ctl->error, "%s", input_name(path));
		return r;
	}
	picture->frame_count = info.frame_count;
	request_options_set(&picture->options, "dither", "no");
	buffer_clear(bytes);
	return png_encode(frame, bytes) < 0 ? error_no_memory(&ctl->error) : 0;
}

int picture_blame(struct ctl *ctl, const char *path, int result)
{
	if (result < 0 &&
	    (ctl->error.code == ERROR_BAD_PICTURE || ctl->error.code == ERROR_TOO_LARGE))
		error_prefix(&ctl->error, "%s", input_name(path));
	return result;
}
