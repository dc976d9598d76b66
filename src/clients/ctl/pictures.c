/* SPDX-License-Identifier: MIT */
#include "ctl/pictures.h"

#include <stdio.h>
#include <strings.h>

#include "ctl/output.h"
#include "face/face.h"
#include "formats/play-payload.h"
#include "parts/part.h"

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
static int unknown_target(struct ctl *ctl, enum target_kind kind, const char *name)
{
	AUTO_BUFFER struct buffer text = { 0 };

	buffer_printf(&text, "%s; nor is it %s", ctl->error.message,
		      kind == TARGET_MODEL ? "a model: "
					   : "a kind of picture, such as 96x64-color");
	if (kind == TARGET_MODEL)
		part_suggest(name, &text);
	return error_set(&ctl->error, ERROR_UNKNOWN_PANEL, "%s", buffer_text(&text));
}

static int find_panels(struct ctl *ctl, const char *names, struct picture_target *target)
{
	panel_set panels;
	int r = ctl_find_panels(ctl, names, &panels);

	for (size_t i = 0; r == 0 && i < ctl_panel_count(ctl); i++) {
		struct ctl_panel panel = ctl_panel_at(ctl, i);
		bool only_256_colors = json_int(panel.json, "colors") == 256;

		if (!panel_set_has(panels, (int)i))
			continue;
		target->mixed |= target->geometry.width > 0 &&
				 (!geometry_equal(&target->geometry, &panel.geometry) ||
				  target->style.only_256_colors != only_256_colors);
		target->geometry = panel.geometry;
		target->style.only_256_colors = only_256_colors;
	}
	return r;
}

static int find_panel_or_part(struct ctl *ctl, enum target_kind kind, const char *name,
			      struct geometry *ret)
{
	struct ctl_panel panel;
	int r = ctl_find_panel(ctl, name, &panel);

	if (r == 0)
		*ret = panel.geometry;
	if (r != error_code_errno(ERROR_UNKNOWN_PANEL))
		return r;
	return find_in_parts(kind, name, ret) ? 0 : unknown_target(ctl, kind, name);
}

int picture_target_find(struct ctl *ctl, enum target_kind kind, const char *name,
			struct picture_target *ret)
{
	struct request_options options = ctl_request_options(ctl);
	struct picture_target target = { .style = STYLE_DEFAULT };
	int r = kind == TARGET_PANEL ? find_panels(ctl, name, &target)
				     : find_panel_or_part(ctl, kind, name, &target.geometry);

	if (r < 0)
		return r;
	for (const char *const *option = options.list; *option; option += 2) {
		r = style_set(&target.style, option[0], option[1], &ctl->error);
		if (r < 0)
			return r;
	}
	*ret = target;
	return 0;
}

struct request_options picture_target_options(const struct ctl *ctl,
					      const struct picture_target *target)
{
	struct request_options options = ctl_request_options(ctl);

	if (!target->mixed)
		request_options_set(&options, "dither", "no");
	if (!target->mixed && target->style.tint == TINT_COLOR)
		request_options_set(&options, "tint", "none");
	return options;
}

void picture_clear(struct picture *picture)
{
	buffer_clear(&picture->png);
}

int picture_load(struct ctl *ctl, const char *path, enum target_kind kind, const char *name,
		 struct picture *picture)
{
	AUTO_PLAY_PAYLOAD struct play_payload play = { .only_first = true };
	struct buffer *bytes = &picture->png;
	struct picture_target target;
	int r = read_input(ctl, path, PICTURE_FILE_BYTES_MAX, bytes);

	if (r < 0)
		return r;
	picture->options = ctl_request_options(ctl);
	picture->frame_count = 1;
	if (picture_file_is_still_png(bytes->data, bytes->size))
		return 0;

	r = picture_target_find(ctl, kind, name, &target);
	if (r < 0)
		return r;
	play.unfitted = target.mixed;
	r = play_payload_add(&play, bytes, &target.geometry, &target.style, &ctl->error);
	if (r < 0) {
		error_prefix(&ctl->error, "%s", input_name(path));
		return r;
	}
	picture->frame_count = play.last_file.frame_count;
	picture->options = picture_target_options(ctl, &target);
	buffer_clear(bytes);
	*bytes = play.pngs;
	play.pngs = (struct buffer){ 0 };
	return 0;
}

int picture_blame(struct ctl *ctl, const char *path, int result)
{
	if (result < 0 &&
	    (ctl->error.code == ERROR_BAD_PICTURE || ctl->error.code == ERROR_TOO_LARGE))
		error_prefix(&ctl->error, "%s", input_name(path));
	return result;
}
