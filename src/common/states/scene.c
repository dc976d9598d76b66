/* SPDX-License-Identifier: MIT */
#include "states/scene.h"

#include <stdio.h>
#include <time.h>

#include "base/digest.h"
#include "picture/png-file.h"

/* The layout takes a value that it knows nothing of for a number of three digits. */
#define SAMPLE "888"

/* The rows that are shown now. */
struct lineup {
	int count;
	int sources[GRID_ROWS_MAX];
	char *entries[GRID_ROWS_MAX]; /* of a list; NULL for a plain row */
};

/* Reads values as they are, but for the one that stands for an entry of its list. */
struct entry_reader {
	const struct value_reader *others;
	int value;
	const char *entry;
};

struct sampler {
	const struct chart *chart;
	char *time; /* of TEXT_BYTES_MAX bytes */
};

struct scene *scene_new(const struct geometry *geometry)
{
	struct scene *scene = calloc(1, sizeof(*scene));

	if (scene)
		scene->grid.geometry = *geometry;
	return scene;
}

static void drop_items(struct scene *scene)
{
	for (size_t i = 0; i < scene->item_count; i++) {
		struct item *item = &scene->items[i];

		artwork_free(item->artwork);
		frame_free(item->icon);
		image_free(item->fitted_icon);
		buffer_clear(&item->icon_png);
		free(item->samples);
	}
	free(TAKE(scene->items));
	free(TAKE(scene->cells));
	free(TAKE(scene->grid.rows));
	scene->item_count = scene->grid.row_count = 0;
	scene->stage = SCENE_EMPTY;
}

void scene_free(struct scene *scene)
{
	if (scene)
		drop_items(scene);
	free(scene);
}

static const char *read_sample(int index, const void *userdata)
{
	/* A Wednesday in September, late at night: all is as long as it gets. */
	static const struct tm widest = { .tm_year = 188,
					  .tm_mon = 8,
					  .tm_mday = 28,
					  .tm_wday = 3,
					  .tm_hour = 22,
					  .tm_min = 48,
					  .tm_sec = 48,
					  .tm_yday = 271 };
	const struct sampler *sampler = userdata;
	const struct chart_value *value = &sampler->chart->values[index];
	const char *clock = value->clock, *longest = value->choice_count > 0 ? "" : SAMPLE;

#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wformat-nonliteral"
	if (*clock && strftime(sampler->time, TEXT_BYTES_MAX, clock, &widest) > 0)
		return sampler->time;
#pragma GCC diagnostic pop
	for (size_t i = 0; i < value->choice_count; i++)
		if (strlen(value->choices[i]) > strlen(longest))
			longest = value->choices[i];
	return longest;
}

/* A member of a JSON value has no sample of its own, and comes out as unset. */
static void fill_in_unset(struct resolved_face *sample)
{
	char *text = sample->text;

	for (char *at = text; (at = strstr(at, UNSET_TEXT)) && strlen(text) < TEXT_BYTES_MAX;) {
		memmove(at + strlen(SAMPLE), at + strlen(UNSET_TEXT),
			strlen(at + strlen(UNSET_TEXT)) + 1);
		at = mempcpy(at, SAMPLE, strlen(SAMPLE));
	}
}

static bool is_open(const struct chart *chart, const struct live_face *live)
{
	struct value_set reads = { 0 };

	if (live->text_template && !*live->fixed.widest)
		template_add_reads(live->text_template, &reads);
	for (int i = 0; i < (int)chart->value_count; i++)
		if (value_set_has(&reads, i) && !*chart->values[i].clock &&
		    chart->values[i].choice_count == 0)
			return true;
	return false;
}

static int sample_cell(const struct chart *chart, const struct chart_cell *from, struct item *item,
		       struct grid_cell *cell)
{
	char time[TEXT_BYTES_MAX];
	struct sampler sampler = { .chart = chart, .time = time };
	struct value_reader reader = { .read = read_sample, .userdata = &sampler };

	*cell = (struct grid_cell){ .width = from->width, .face_count = (int)from->face_count };
	item->samples = calloc(from->face_count, sizeof(*item->samples));
	for (size_t i = 0; i < from->face_count; i++) {
		const struct live_face *live = from->faces[i].live;

		if (!item->samples || live_face_resolve(live, &reader, &item->samples[i]) < 0)
			return -ENOMEM;
		if (is_open(chart, live)) {
			fill_in_unset(&item->samples[i]);
			cell->is_open = true;
		}
		cell->faces[i] = &item->samples[i].face;
		cell->has_icon |= from->faces[i].icon > 0;
	}
	return 0;
}

/* Makes an item for each cell of these rows. */
static int arrange(struct scene *scene, const struct chart *chart, const struct chart_state *state,
		   const struct lineup *lineup)
{
	size_t count = !scene->has_rows, at = 0;

	drop_items(scene);
	for (int i = 0; i < lineup->count; i++)
		count += state->rows[lineup->sources[i]].cell_count;
	scene->items = calloc(count + 1, sizeof(*scene->items));
	scene->cells = calloc(count + 1, sizeof(*scene->cells));
	scene->grid.rows = calloc(lineup->count + 1, sizeof(*scene->grid.rows));
	if (!scene->items || !scene->cells || !scene->grid.rows)
		return -ENOMEM;
	scene->item_count = count;
	scene->grid.row_count = lineup->count;
	memcpy(scene->sources, lineup->sources, sizeof(scene->sources));
	for (size_t i = 0; i < state->row_count; i++)
		scene->grid.is_list |= state->rows[i].list != NULL;
	for (int i = 0; i < lineup->count; i++) {
		const struct chart_row *row = &state->rows[lineup->sources[i]];

		scene->grid.rows[i] = (struct grid_row){ .height = row->height,
							 .cells = &scene->cells[at],
							 .cell_count = (int)row->cell_count };
		for (size_t cell = 0; cell < row->cell_count; cell++, at++)
			if (sample_cell(chart, &row->cells[cell], &scene->items[at],
					&scene->cells[at]) < 0)
				return -ENOMEM;
	}
	scene->stage = SCENE_ARRANGED;
	return 0;
}

static void lineup_clear(struct lineup *lineup)
{
	for (int i = 0; i < lineup->count; i++)
		free(lineup->entries[i]);
}

static const char *read_with_entry(int index, const void *userdata)
{
	const struct entry_reader *reader = userdata;

	return index == reader->value ? reader->entry
				      : reader->others->read(index, reader->others->userdata);
}

/* One of the state's rows, on its way into a lineup. */
struct candidate {
	const struct scene_input *input;
	struct lineup *lineup;
	int row;
	bool out_of_memory;
};

/* @entry is NULL for a plain row. Returns whether there is room for more. */
static bool admit(const char *entry, void *userdata)
{
	struct candidate *candidate = userdata;
	const struct scene_input *input = candidate->input;
	const struct chart_row *row = &input->state->rows[candidate->row];
	struct entry_reader of_entry = { .others = &input->reader,
					 .value = row->list_value,
					 .entry = entry };
	struct value_reader reader = { .read = read_with_entry, .userdata = &of_entry };
	struct lineup *lineup = candidate->lineup;

	if (lineup->count == GRID_ROWS_MAX || row->cell_count == 0)
		return false;
	if (row->hidden && formula_holds(row->hidden, entry ? &reader : &input->reader))
		return true;
	lineup->sources[lineup->count] = candidate->row;
	lineup->entries[lineup->count] = entry ? strdup(entry) : NULL;
	candidate->out_of_memory |= entry && !lineup->entries[lineup->count];
	lineup->count++;
	return true;
}

static int line_up(const struct scene_input *input, struct lineup *lineup)
{
	struct candidate candidate = { .input = input, .lineup = lineup };

	for (; candidate.row < (int)input->state->row_count; candidate.row++) {
		const struct formula *list = input->state->rows[candidate.row].list;

		if (list)
			formula_items(list, &input->reader, admit, &candidate);
		else
			admit(NULL, &candidate);
	}
	return candidate.out_of_memory ? -ENOMEM : 0;
}

/* Returns whether the item differs from what was drawn last, or -ENOMEM. */
static int update_item(struct scene *scene, struct item *item, const struct live_face *live,
		       int icon, const struct scene_input *input, const struct value_reader *reader)
{
	const struct trend *trend = live->graphed >= 0 && input->trend_of
					    ? input->trend_of(live->graphed, input->userdata)
					    : NULL;
	uint64_t digest;

	if (live_face_resolve(live, reader, &item->resolved) < 0)
		return -ENOMEM;
	if (*item->resolved.problem.message)
		scene->value_problem = item->resolved.problem;
	item->trend = trend ? *trend : (struct trend){ 0 };
	digest = digest_add(item->resolved.digest ^ (uintptr_t)live, item->trend.samples,
			    item->trend.count * sizeof(double));
	if (icon != item->icon_number) {
		image_free(TAKE(item->fitted_icon));
		buffer_clear(&item->icon_png);
		if (icon > 0 && buffer_append(&item->icon_png, input->chart->icons[icon - 1].data,
					      input->chart->icons[icon - 1].size) < 0)
			return -ENOMEM;
		item->icon_number = icon;
	}
	item->is_stale |= digest != item->digest;
	item->digest = digest;
	return item->is_stale;
}

static const struct cell_face *face_of(const struct chart_cell *cell,
				       const struct value_reader *reader)
{
	for (size_t i = 1; i < cell->face_count; i++)
		if (formula_holds(cell->faces[i].condition, reader))
			return &cell->faces[i];
	return cell->faces;
}

static int update_cells(struct scene *scene, const struct scene_input *input,
			const struct lineup *lineup)
{
	struct item *item = scene->items;
	int any = scene->stage == SCENE_ARRANGED;

	for (int i = 0; i < lineup->count; i++) {
		const struct chart_row *row = &input->state->rows[lineup->sources[i]];
		struct entry_reader entry = { .others = &input->reader,
					      .value = row->list_value,
					      .entry = lineup->entries[i] };
		struct value_reader reader = input->reader;

		if (row->list)
			reader = (struct value_reader){ .read = read_with_entry,
							.userdata = &entry };
		for (size_t cell = 0; cell < row->cell_count; cell++, item++) {
			const struct cell_face *face;
			int r;

			/* Another value may have hidden one entry of a list, and shown another. */
			if (scene->stage == SCENE_LAID_OUT && !row->list &&
			    !value_sets_meet(&row->cells[cell].reads, &input->touched))
				continue;
			face = face_of(&row->cells[cell], &reader);
			r = update_item(scene, item, face->live, face->icon, input, &reader);
			if (r < 0)
				return r;
			any |= r;
		}
	}
	return any;
}

/* Returns whether it has changed, or -ENOMEM. */
static int update_paper(struct scene *scene, const struct chart_state *state,
			const struct value_reader *reader)
{
	struct rgb before = scene->grid.paper;
	struct resolved_face defaults;

	if (live_face_resolve(state->face, reader, &defaults) < 0)
		return -ENOMEM;
	scene->grid.paper = defaults.face.style.background;
	return memcmp(&before, &scene->grid.paper, sizeof(before)) != 0;
}

int scene_update(struct scene *scene, const struct scene_input *input)
{
	__attribute__((cleanup(lineup_clear))) struct lineup lineup = { 0 };
	const struct chart_state *state = input->state;
	int cells, paper, r = line_up(input, &lineup);

	scene->has_rows = state->row_count > 0;
	scene->has_icon_in_frames = state->face->has_icon;
	if (r >= 0 && (scene->stage == SCENE_EMPTY || lineup.count != scene->grid.row_count ||
		       memcmp(lineup.sources, scene->sources, sizeof(scene->sources)) != 0))
		r = arrange(scene, input->chart, state, &lineup);
	if (r < 0)
		return r;
	if (!scene->has_rows)
		return update_item(scene, scene->items, state->face, state->icon, input,
				   &input->reader);
	paper = update_paper(scene, state, &input->reader);
	cells = update_cells(scene, input, &lineup);
	return MIN(paper, cells) < 0 ? -ENOMEM : paper || cells;
}

static struct geometry geometry_of(const struct scene *scene, const struct rect *box)
{
	struct geometry geometry = scene->grid.geometry;

	geometry.width = box->width;
	geometry.height = box->height;
	return geometry;
}

static int fit_icon(struct item *item, const struct artwork *artwork, struct error *error)
{
	const struct geometry *geometry = &artwork->icon_geometry;
	struct byte_reader png = byte_reader_from_memory(item->icon_png.data, item->icon_png.size);
	struct style style = artwork->icon_style;
	const struct image *fitted = item->fitted_icon;

	if (geometry->width < 1 || geometry->height < 1)
		return 0;
	if (!fitted || fitted->width != geometry->width || fitted->height != geometry->height ||
	    item->fitted_as != style.fit) {
		image_free(TAKE(item->fitted_icon));
		item->fitted_as = style.fit;
		if (png_decode_image(&png, geometry, style.fit, &item->fitted_icon, error) < 0)
			return -EINVAL;
	}
	item->icon = image_flatten(item->fitted_icon, geometry->format, &style);
	return item->icon ? 0 : error_no_memory(error);
}

/* @place is NULL for the whole panel. */
static void draw_item(const struct scene *scene, struct item *item, const struct grid_place *place,
		      struct fonts *fonts, struct error *problem)
{
	bool has_icon = item->icon_number > 0 || (!place && scene->has_icon_in_frames);
	struct geometry geometry = geometry_of(scene, &item->box);
	struct face face = item->resolved.face;

	artwork_free(TAKE(item->artwork));
	frame_free(TAKE(item->icon));
	if (place)
		grid_settle_face(place, has_icon, &face);
	if (artwork_new(fonts, &face, &geometry, has_icon, &item->artwork, NULL, problem) < 0) {
		/* Its family may be one that only the deck's author has. */
		*face.family = '\0';
		artwork_new(fonts, &face, &geometry, has_icon, &item->artwork, NULL, NULL);
	}
	if (item->artwork && item->icon_number > 0)
		fit_icon(item, item->artwork, problem);
}

static int label_width(const struct scene *scene, struct item *item, int em, struct fonts *fonts)
{
	if (item->is_stale)
		item->label_width =
			label_measure(fonts, &item->resolved.face, &scene->grid.geometry, em).width;
	return item->label_width;
}

static void draw_cells(struct scene *scene, struct fonts *fonts, struct error *problem)
{
	struct grid_place place, next = { 0 };

	for (size_t i = 0; i < scene->item_count; i++) {
		struct item *item = &scene->items[i];

		place = next.box.width > 0 ? next : scene->cells[i].place;
		next = (struct grid_place){ 0 };
		if (place.is_loose && scene->cells[i + 1].place.box.width > 0) {
			next = scene->cells[i + 1].place;
			grid_lend(&place, label_width(scene, item, place.em, fonts), &next,
				  label_width(scene, item + 1, next.em, fonts));
		}
		item->is_stale |= memcmp(&item->box, &place.box, sizeof(place.box)) != 0;
		item->box = place.box;
		if (item->is_stale && item->box.width > 0)
			draw_item(scene, item, &place, fonts, problem);
		item->is_stale = false;
	}
}

void scene_draw(struct scene *scene, struct fonts *fonts, struct error *problem)
{
	const struct geometry *geometry = &scene->grid.geometry;

	if (!scene->has_rows) {
		scene->items->box =
			(struct rect){ .width = geometry->width, .height = geometry->height };
		draw_item(scene, scene->items, NULL, fonts, problem);
		scene->items->is_stale = false;
		return;
	}
	if (scene->stage == SCENE_ARRANGED) {
		if (grid_lay_out(&scene->grid, fonts) < 0) {
			error_no_memory(problem);
			return;
		}
		for (size_t i = 0; i < scene->item_count; i++)
			free(TAKE(scene->items[i].samples));
		scene->stage = SCENE_LAID_OUT;
	}
	draw_cells(scene, fonts, problem);
}

bool scene_draw_at_once(struct scene *scene, struct fonts *fonts)
{
	struct error problem = { 0 };

	if ((scene->has_rows && scene->stage != SCENE_LAID_OUT) || !fonts_borrow(fonts))
		return false;
	scene_draw(scene, fonts, &problem);
	if (fonts_give_back(fonts) && !*problem.message)
		return true;
	for (size_t i = 0; i < scene->item_count; i++)
		scene->items[i].is_stale = true;
	return false;
}

struct rehearsal {
	const struct chart_state *state;
	struct fonts *fonts;
	scene_warning_fn warn;
	void *userdata;
};

static void rehearse_cell(const struct rehearsal *rehearsal, const struct scene *scene, int row,
			  int index)
{
	const struct grid_cell *cell = &scene->grid.rows[row].cells[index];
	const struct chart_cell *from = &rehearsal->state->rows[scene->sources[row]].cells[index];
	struct geometry geometry = geometry_of(scene, &cell->place.box);

	for (int i = 0; i < cell->face_count && geometry.width > 0; i++) {
		AUTO(artwork_free) struct artwork *artwork = NULL;
		AUTO_BUFFER struct buffer warnings = { 0 };
		bool has_icon = from->faces[i].icon > 0;
		struct face face = *cell->faces[i];
		struct error error;

		face.text = *face.widest ? face.widest : face.text;
		grid_settle_face(&cell->place, has_icon, &face);
		if (artwork_new(rehearsal->fonts, &face, &geometry, has_icon, &artwork, &warnings,
				&error) < 0)
			buffer_printf(&warnings, "%s\n", error.message);
		for (char *rest = (char *)warnings.data; rest && *rest;)
			rehearsal->warn(scene->sources[row], index, i, strsep(&rest, "\n"),
					rehearsal->userdata);
	}
}

int scene_rehearse(const struct chart *chart, const struct chart_state *state,
		   const struct geometry *geometry, struct fonts *fonts, scene_warning_fn warn,
		   void *userdata)
{
	struct rehearsal rehearsal = {
		.state = state, .fonts = fonts, .warn = warn, .userdata = userdata
	};

	/* Rows that can be hidden may take turns, so each is tried alone with those that cannot. */
	for (int guest = -1; guest < (int)state->row_count; guest++) {
		AUTO(scene_free) struct scene *scene = NULL;
		struct lineup lineup = { 0 };

		if (guest >= 0 && !state->rows[guest].hidden)
			continue;
		for (int i = 0; i < (int)state->row_count; i++)
			if (state->rows[i].cell_count > 0 && (i == guest || !state->rows[i].hidden))
				lineup.sources[lineup.count++] = i;
		scene = scene_new(geometry);
		if (!scene)
			return -ENOMEM;
		scene->has_rows = true;
		if (update_paper(scene, state, NULL) < 0 ||
		    arrange(scene, chart, state, &lineup) < 0 ||
		    grid_lay_out(&scene->grid, fonts) < 0)
			return -ENOMEM;
		for (int row = 0; row < lineup.count; row++) {
			for (int i = 0; i < scene->grid.rows[row].cell_count; i++) {
				if (scene->grid.rows[row].cells[i].place.box.width == 0)
					warn(lineup.sources[row], i, 0, "there is no room for this",
					     userdata);
				if (guest < 0 || lineup.sources[row] == guest)
					rehearse_cell(&rehearsal, scene, row, i);
			}
		}
	}
	return 0;
}
