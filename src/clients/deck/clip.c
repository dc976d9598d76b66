/* SPDX-License-Identifier: MIT */
#include "deck/clip.h"

#include <fcntl.h>

#include "base/array.h"
#include "base/file.h"
#include "formats/picture-file.h"
#include "picture/png-file.h"
#include "states/bundle.h"

/* One clip, for one kind. */
struct take {
	struct clip *clip;
	struct studio *studio;
	int kind;
	bool is_first;
	size_t frame_count;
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

/* @icon is a PNG, or NULL. */
static int add_text(struct take *take, const struct buffer *icon, uint64_t delay_us,
		    struct error *error)
{
	struct byte_reader reader =
		byte_reader_from_memory(icon ? icon->data : NULL, icon ? icon->size : 0);
	AUTO(frame_free) struct frame *frame = NULL;
	int r = text_render(take->studio->fonts, take->clip->text, icon ? &reader : NULL,
			    kind_geometry(take->kind), take->clip->style, &frame, error);

	return r < 0 ? r : add_frame(take, frame, delay_us, error);
}

static int add_background(struct take *take, struct error *error)
{
	AUTO(frame_free) struct frame *frame = frame_new_for(kind_geometry(take->kind));

	if (!frame)
		return error_no_memory(error);
	frame_fill(frame, color_to_pixel(take->clip->style->background, frame->format));
	return add_frame(take, frame, 0, error);
}

static int on_frame(const struct frame *frame, uint64_t delay_us, void *userdata,
		    struct error *error)
{
	AUTO_BUFFER struct buffer icon = { 0 };
	struct take *take = userdata;

	if (!take->clip->text)
		return add_frame(take, frame, delay_us, error);
	if (png_encode(frame, &icon) < 0)
		return error_no_memory(error);
	return add_text(take, &icon, delay_us, error);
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
	/* As it is, so that the result is that of the request "text". */
	if (clip->text && picture_file_is_still_png(bytes.data, bytes.size))
		r = add_text(take, &bytes, 0, error);
	else
		r = picture_file_read(bytes.data, bytes.size, kind_geometry(take->kind),
				      clip->style, on_frame, take, &info, error);
	if (r >= 0 && take->frame_count != clip->frame_count)
		r = error_set(error, ERROR_INVALID_ARGUMENT,
			      "the files for different kinds have different numbers of frames");
	if (r < 0)
		error_prefix(error, "%s", clip->path);
	else if (take->is_first)
		clip->plays = info.plays;
	return r;
}

int clip_render(struct clip *clip, struct studio *studio, struct error *error)
{
	int r = 0;

	for (int kind = 0; r >= 0 && kind < kind_count(); kind++) {
		struct take take = { clip, studio, kind, .is_first = clip->frame_count == 0 };

		if (!(clip->kinds >> kind & 1))
			continue;
		if (clip->path)
			r = add_file(&take, error);
		else
			r = clip->text ? add_text(&take, NULL, 0, error)
				       : add_background(&take, error);
	}
	return MIN(r, 0);
}
