/* SPDX-License-Identifier: MIT */
#include "deck/clip.h"

#include <fcntl.h>

#include "base/array.h"
#include "base/file.h"
#include "face/artwork.h"
#include "formats/picture-file.h"
#include "picture/png-file.h"
#include "states/bundle.h"
#include "states/live-face.h"

/* One clip, for one kind. */
struct take {
	struct clip *clip;
	struct studio *studio;
	int kind;
	bool is_first;
	struct artwork *artwork;
	size_t frame_count;
	bool shows_something;
};

static int add_frame(struct take *take, const struct frame *frame, uint64_t delay_us,
		     struct error *error)
{
	struct clip *clip = take->clip;
	unsigned number = clip->first_picture + take->frame_count++;
	AUTO_BUFFER struct buffer png = { 0 };

	if (number > CHART_PICTURES_MAX)
		return error_set(error, ERROR_TOO_LARGE, "a deck has at most %d pictures",
				 CHART_PICTURES_MAX);
	if (take->is_first) {
		if (ARRAY_GROW(clip->delays_us, clip->frame_count) < 0)
			return error_no_memory(error);
		clip->delays_us[clip->frame_count++] = delay_us;
	}
	take->studio->picture_count++;
	if (!take->studio->bundle)
		return 0;
	if (png_encode(frame, &png) < 0)
		return error_no_memory(error);
	return bundle_add_picture(take->studio->bundle, take->kind, number, &png, error);
}

/* @icon may be NULL. */
static int on_icon(const struct frame *icon, uint64_t delay_us, void *userdata, struct error *error)
{
	struct take *take = userdata;
	AUTO(frame_free) struct frame *frame = frame_new_for(kind_geometry(take->kind));

	if (!frame)
		return error_no_memory(error);
	if (icon && !take->shows_something)
		take->shows_something = !frame_is_only_background(icon, &take->artwork->icon_style);
	if (!take->clip->live)
		artwork_paint(take->artwork, &(struct moment){ icon }, frame);
	else if (icon && take->clip->is_backdrop)
		frame_copy(frame, icon);
	else
		artwork_paint_backdrop(take->artwork, icon, frame);
	return add_frame(take, frame, delay_us, error);
}

static int find_for_kind(const struct take *take, int kind, struct buffer *path,
			 struct error *error)
{
	AUTO_BUFFER struct buffer name = { 0 };
	const char *rest = take->clip->path;

	for (const char *mark; (mark = strstr(rest, KIND_PLACEHOLDER));
	     rest = mark + strlen(KIND_PLACEHOLDER))
		buffer_printf(&name, "%.*s%s", (int)(mark - rest), rest, kind_name(kind));
	buffer_printf(&name, "%s", rest);
	if (name.failed)
		return error_no_memory(error);
	return finder_find(&take->studio->finder, take->studio->folder, buffer_text(&name), path,
			   error);
}

static int read_file(const struct take *take, struct buffer *bytes, struct error *error)
{
	AUTO_BUFFER struct buffer path = { 0 };
	int r = find_for_kind(take, take->kind, &path, error);

	for (int other = 0; r == -ENOENT && other < kind_count(); other++)
		if (strstr(take->clip->path, KIND_PLACEHOLDER) &&
		    find_for_kind(take, other, &path, NULL) == 0)
			r = 0;
	return r < 0 ? r
		     : file_read(AT_FDCWD, buffer_text(&path), PICTURE_FILE_BYTES_MAX, bytes,
				 error);
}

static int add_file(struct take *take, struct error *error)
{
	AUTO_BUFFER struct buffer bytes = { 0 };
	struct picture_file_info info = { 0 };
	struct clip *clip = take->clip;
	int r = read_file(take, &bytes, error);

	if (r < 0)
		return r;
	r = picture_file_read(bytes.data, bytes.size,
			      clip->is_backdrop ? kind_geometry(take->kind)
						: &take->artwork->icon_geometry,
			      clip->is_backdrop ? &STYLE_DEFAULT : &take->artwork->icon_style,
			      on_icon, take, &info, error);
	clip->is_blank |= !take->shows_something;
	if (r >= 0 && take->frame_count != clip->frame_count)
		r = error_set(error, ERROR_INVALID_ARGUMENT,
			      "the files for different kinds have different numbers of frames");
	if (r < 0)
		error_prefix(error, "%s", clip->path);
	else if (take->is_first)
		clip->plays = info.plays;
	return r;
}

static int make_artwork(struct clip *clip, struct studio *studio, int kind, struct artwork **ret,
			struct error *error)
{
	AUTO_BUFFER struct buffer warnings = { 0 };
	struct resolved_face live;
	int r;

	if (clip->live && live_face_resolve(clip->live, NULL, &live) < 0)
		return error_no_memory(error);
	r = artwork_new(studio->fonts, clip->live ? &live.face : &clip->face, kind_geometry(kind),
			clip->path != NULL, ret, &warnings, error);
	if (r >= 0 && !clip->live && (*ret)->label.fills_height)
		buffer_printf(&warnings, "the lines fill the height, so idle care's shift would "
					 "cut them; write each as a row\n");
	for (const char *line = buffer_text(&warnings), *end; (end = strchr(line, '\n'));
	     line = end + 1)
		if (!memmem(buffer_text(&clip->warnings), clip->warnings.size, line, end - line))
			buffer_append(&clip->warnings, line, end + 1 - line);
	return r;
}

int clip_render(struct clip *clip, struct studio *studio, struct error *error)
{
	int r = 0;

	for (int kind = 0; r >= 0 && kind < kind_count(); kind++) {
		struct take take = { clip, studio, kind, .is_first = clip->frame_count == 0 };

		if (!(clip->kinds >> kind & 1))
			continue;
		r = make_artwork(clip, studio, kind, &take.artwork, error);
		if (r >= 0)
			r = clip->path ? add_file(&take, error) : on_icon(NULL, 0, &take, error);
		artwork_free(take.artwork);
	}
	return MIN(r, 0);
}
