/* SPDX-License-Identifier: MIT */
/* Reads the icons that the daemon fits for itself, and tries rows on the board's panels. */
#include <fcntl.h>

#include "base/array.h"
#include "base/file.h"
#include "base/panel-set.h"
#include "deck/clip.h"
#include "formats/picture-file.h"
#include "picture/png-file.h"
#include "states/scene.h"

int draft_use_icon(struct draft *draft, const struct draft_image *image)
{
	size_t count = draft->chart->icon_count;
	struct error error;
	char *path;

	for (size_t i = 0; i < count; i++)
		if (strcmp(draft->icons[i].path, image->path) == 0)
			return (int)i + 1;
	path = ARRAY_GROW(draft->icons, count) < 0 ? NULL : strdup(image->path);
	draft->out_of_memory |= !path;
	if (path && chart_add_icon(draft->chart, &error) > 0) {
		draft->icons[count] = (struct draft_image){ .path = path, .line = image->line };
		return (int)count + 1;
	}
	if (path)
		draft_error(draft, image->line, "%s", error.message);
	free(path);
	return 0;
}

static int encode_icon(const struct image *image, uint64_t delay_us, void *userdata,
		       struct error *error)
{
	struct buffer *png = userdata;

	if (delay_us > 0)
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "an icon in a cell, or with colours that follow a value, cannot "
				 "be an animation");
	buffer_clear(png);
	return png_encode_image(image, png) < 0 ? error_no_memory(error) : 1;
}

/* A small PNG stays as it is, so an exported deck loads unchanged. */
static int make_icon(const struct buffer *file, struct buffer *png, struct error *error)
{
	struct geometry geometry = { .width = ICON_SIDE_MAX, .height = ICON_SIDE_MAX };
	struct picture_file_info info;
	int longer, r = picture_file_read_images(file->data, file->size, &geometry, &STYLE_DEFAULT,
						 encode_icon, png, &info, error);

	if (r < 0)
		return r;
	longer = MAX(info.width, info.height);
	if (longer <= ICON_SIDE_MAX && file->size <= ICON_BYTES_MAX &&
	    picture_file_is_still_png(file->data, file->size)) {
		buffer_clear(png);
		return buffer_append(png, file->data, file->size) < 0 ? error_no_memory(error) : 0;
	}
	if (!info.scalable)
		longer = MAX(longer, ICON_SIDE_MAX);
	geometry.width = MAX((int)((int64_t)info.width * ICON_SIDE_MAX / longer), 1);
	geometry.height = MAX((int)((int64_t)info.height * ICON_SIDE_MAX / longer), 1);
	return picture_file_read_images(file->data, file->size, &geometry,
					&(struct style){ .fit = FIT_STRETCH }, encode_icon, png,
					NULL, error);
}

static int read_icon(struct studio *studio, const char *name, struct buffer *png,
		     struct error *error)
{
	AUTO_BUFFER struct buffer path = { 0 }, file = { 0 };
	int r = finder_find(&studio->finder, studio->folder, name, &path, error);

	if (r >= 0)
		r = file_read(AT_FDCWD, buffer_text(&path), PICTURE_FILE_BYTES_MAX, &file, error);
	if (r >= 0 && (r = make_icon(&file, png, error)) < 0)
		error_prefix(error, "%s", name);
	return r;
}

struct trial {
	struct draft *draft;
	const struct draft_state *state;
	const struct deck_panel *panel;
};

static unsigned line_of(const struct draft_state *state, int row, int cell, int face)
{
	int at[] = { [OPENS_ROW] = -1, [OPENS_CELL] = 0, [OPENS_CASE] = 0 };

	for (size_t i = 0; i < state->cell_count; i++) {
		at[state->cells[i].rank]++;
		for (int lower = state->cells[i].rank + 1; lower <= OPENS_CASE; lower++)
			at[lower] = 0;
		if (at[OPENS_ROW] == row && at[OPENS_CELL] == cell && at[OPENS_CASE] == face)
			return state->cells[i].line;
	}
	return state->line;
}

static void warn(int row, int cell, int face, const char *message, void *userdata)
{
	const struct trial *trial = userdata;
	const struct draft *draft = trial->draft;
	unsigned line = line_of(trial->state, row, cell, face);
	AUTO_BUFFER struct buffer text = { 0 };

	buffer_printf(&text, "on %s (%dx%d), %s", trial->panel->name, trial->panel->geometry.width,
		      trial->panel->geometry.height, message);
	for (size_t i = 0; i < draft->problem_count; i++)
		if (draft->problems[i].line == line &&
		    strcmp(draft->problems[i].message, buffer_text(&text)) == 0)
			return;
	draft_warning(trial->draft, line, "%s", buffer_text(&text));
}

/* Of panels that are alike, the first speaks for all. */
static bool is_first_of_its_kind(const struct deck_board *board, panel_set panels, int index)
{
	for (int i = 0; i < index; i++)
		if (panel_set_has(panels, i) &&
		    geometry_equal(&board->panels[i].geometry, &board->panels[index].geometry))
			return false;
	return panel_set_has(panels, index);
}

void draft_render_rows(struct draft *draft, struct studio *studio)
{
	const struct deck_board *board = draft->board;
	struct error error;

	for (size_t i = 0; i < draft->chart->icon_count; i++)
		if (read_icon(studio, draft->icons[i].path, &draft->chart->icons[i], &error) < 0)
			draft_error(draft, draft->icons[i].line, "%s", error.message);
	for (size_t i = 0; board && i < draft->chart->state_count; i++) {
		const struct chart_state *state = &draft->chart->states[i];

		for (int panel = 0;
		     state->row_count > 0 && panel < (int)MIN(board->panel_count, PANELS_MAX);
		     panel++) {
			struct trial trial = { .draft = draft,
					       .state = &draft->states[i],
					       .panel = &board->panels[panel] };

			if (is_first_of_its_kind(board, trial.state->panels, panel))
				draft->out_of_memory |=
					scene_rehearse(draft->chart, state, &trial.panel->geometry,
						       studio->fonts, warn, &trial) < 0;
		}
	}
}
