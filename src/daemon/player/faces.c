/* SPDX-License-Identifier: MIT */
/* Faces that follow values. All that are stale are drawn in one job, and what changes meanwhile
 * waits for the next: so a flood of values collapses to the last. */
#include "base/log.h"
#include "player/private.h"
#include "screen/face-source.h"

/* Waking a thread costs more than a small drawing, so the loop makes those itself, with at most a
 * fifth of its time. */
#define SMALL_DRAWING_US 300
#define REST_PER_DRAWING 4

struct drawing {
	uint64_t ticket;
	struct scene *scene;
};

struct batch {
	struct player *player;
	struct fonts *fonts;
	struct error problem; /* the last; its message is empty if there was none */
	uint64_t took_us;
	size_t count;
	struct drawing drawings[];
};

static void free_tiles(struct easel_face *face)
{
	for (size_t i = 0; i < face->tile_count; i++)
		source_unref(face->tiles[i].source);
	free(face->tiles);
}

void face_clear(struct easel_face *face)
{
	scene_free(face->scene);
	free_tiles(face);
	source_unref(face->source);
	source_unref(face->backdrop);
	*face = (struct easel_face){ 0 };
}

void face_reset(struct player *player, int panel)
{
	const struct chart_state *state = engine_position(player->engine, panel).named;
	struct easel_face *face = &player->easels[panel].face;

	face_clear(face);
	if (state && state->face)
		*face = (struct easel_face){ .live = state->face,
					     .state = state,
					     .is_stale = true };
}

/* Until both halves are there the panel keeps what it had, and so never shows one alone. */
static void show(struct player *player, int panel)
{
	struct easel *easel = &player->easels[panel];

	if (!easel->face.source || !easel->face.backdrop)
		return;
	if (easel->face.live->has_icon && easel->face.state->row_count == 0)
		face_source_set_backdrop(easel->face.source, easel->face.backdrop);
	screen_replace(easel->panel.screen, easel->face.source, clock_now_us());
}

void face_set_backdrop(struct player *player, int panel, struct source *still)
{
	struct easel_face *face = &player->easels[panel].face;

	source_unref(face->backdrop);
	face->backdrop = source_ref(still);
	show(player, panel);
}

static void draw(void *userdata)
{
	struct batch *batch = userdata;
	uint64_t begun_us = clock_now_us();

	for (size_t i = 0; i < batch->count; i++)
		scene_draw(batch->drawings[i].scene, batch->fonts, &batch->problem);
	batch->took_us = clock_now_us() - begun_us;
}

/* It takes a face to be small if its last drawing was. */
static bool draw_at_once(struct batch *batch, const struct easel_face *face)
{
	uint64_t begun_us = clock_now_us();

	if (batch->count > 1 || !face->is_small || begun_us < batch->player->may_draw_us ||
	    !scene_draw_at_once(batch->drawings->scene, batch->fonts))
		return false;
	batch->took_us = clock_now_us() - begun_us;
	batch->player->may_draw_us = begun_us + (1 + REST_PER_DRAWING) * batch->took_us;
	return true;
}

/* An item that was not drawn again keeps its source, and so its motion. */
static struct source *source_for(struct item *item, struct source *before)
{
	AUTO(source_unref) struct source *icon = still_new(TAKE(item->icon));
	struct source *source;

	if (!item->artwork)
		return before && item->box.width > 0 ? source_ref(before) : NULL;
	source = face_source_new(TAKE(item->artwork), icon);
	if (source) {
		face_source_set_trend(source, &item->trend);
		source->type->start(source, before, clock_now_us());
	}
	return source;
}

static struct source *compose(const struct easel_face *face)
{
	const struct grid *grid = &face->scene->grid;
	struct source *source;

	if (!face->scene->has_rows)
		return face->tiles[0].source ? source_ref(face->tiles[0].source) : NULL;
	source = mosaic_new(&grid->geometry, color_to_pixel(grid->paper, grid->geometry.format),
			    face->tiles, face->tile_count);
	if (source)
		source->shift_limit = grid->margin;
	return source;
}

static void put_up(struct player *player, int panel)
{
	struct easel_face *face = &player->easels[panel].face;
	struct scene *scene = face->scene;
	struct tile *tiles = calloc(scene->item_count + 1, sizeof(*tiles));
	struct source *source;

	if (!tiles)
		return;
	for (size_t i = 0; i < scene->item_count; i++)
		tiles[i] = (struct tile){
			.source = source_for(&scene->items[i],
					     i < face->tile_count ? face->tiles[i].source : NULL),
			.box = scene->items[i].box,
		};
	free_tiles(face);
	face->tiles = tiles;
	face->tile_count = scene->item_count;
	source = compose(face);
	if (!source)
		return;
	source_unref(face->source);
	face->source = source;
	show(player, panel);
	player_report(player, (struct player_news){ .kind = PLAYER_SCREEN, .panel = panel });
}

static void finish(struct batch *batch)
{
	struct player *player = batch->player;

	if (*batch->problem.message && !player->warned_of_face)
		log_warning("a face of the deck: %s", batch->problem.message);
	player->warned_of_face |= *batch->problem.message != '\0';
	for (struct drawing *drawing = batch->drawings; drawing < batch->drawings + batch->count;
	     drawing++) {
		for (int i = 0; drawing->scene && i < player->easel_count; i++) {
			if (player->easels[i].face.ticket == drawing->ticket) {
				player->easels[i].face.scene = TAKE(drawing->scene);
				player->easels[i].face.is_small = batch->took_us < SMALL_DRAWING_US;
				put_up(player, i);
			}
		}
		scene_free(drawing->scene);
	}
	fonts_unref(batch->fonts);
	free(batch);
	player->drawings_done++;
}

static void on_drawn(void *userdata)
{
	struct player *player = ((struct batch *)userdata)->player;

	finish(userdata);
	/* First, or it would seem that all is drawn, though values have changed meanwhile. */
	faces_run(player);
	player_report(player, (struct player_news){ .kind = PLAYER_DRAWN });
	loader_release_waiters(player);
}

/* One that nobody can see is drawn once, so that no earlier state lies beneath, and then waits. */
static bool is_due(const struct easel *easel)
{
	return easel->face.is_stale && (!easel->unseen || easel->face.ticket == 0);
}

static size_t count_due(const struct player *player)
{
	size_t count = 0;

	for (int i = 0; i < player->easel_count; i++)
		count += is_due(&player->easels[i]);
	return count;
}

static const struct trend *trend_of(int index, const void *userdata)
{
	const struct value *value = values_declared(userdata, index);

	return value ? &value->trend : NULL;
}

/* Returns whether it differs from what was drawn last. */
static bool prepare(struct player *player, struct easel *easel, struct drawing *drawing)
{
	struct easel_face *face = &easel->face;
	struct scene_input input = { .chart = player->chart,
				     .state = face->state,
				     .reader = values_reader(player->values),
				     .touched = face->touched,
				     .trend_of = trend_of,
				     .userdata = player->values };
	int r;

	if (face->starts_afresh || !face->scene) {
		scene_free(face->scene);
		face->scene = scene_new(&easel->panel.screen->geometry);
	}
	r = face->scene ? scene_update(face->scene, &input) : -ENOMEM;
	face->is_stale = false;
	face->touched = (struct value_set){ 0 };
	face->starts_afresh = r < 0;
	if (r <= 0)
		return false;
	if (*face->scene->value_problem.message && !player->warned_of_value) {
		log_warning("a face of %s: %s; it is left out", easel->panel.name,
			    face->scene->value_problem.message);
		player->warned_of_value = true;
	}
	face->ticket = ++player->last_ticket;
	*drawing = (struct drawing){ .ticket = face->ticket, .scene = TAKE(face->scene) };
	return true;
}

void faces_note_values(struct player *player)
{
	struct value_set touched = values_take_touched(player->values);

	for (int i = 0; i < player->easel_count; i++) {
		struct easel_face *face = &player->easels[i].face;

		face->is_stale |= face->live && value_sets_meet(&face->live->reads, &touched);
		value_set_join(&face->touched, &touched);
	}
}

void faces_run(struct player *player)
{
	size_t due = player->drawings_begun == player->drawings_done ? count_due(player) : 0;
	struct batch *batch =
		due > 0 ? malloc(sizeof(*batch) + due * sizeof(batch->drawings[0])) : NULL;
	const struct easel_face *last = NULL;

	if (!batch)
		return;
	*batch = (struct batch){ .player = player, .fonts = fonts_ref(player->fonts) };
	for (struct easel *easel = player->easels; easel < player->easels + player->easel_count;
	     easel++) {
		if (is_due(easel) && prepare(player, easel, &batch->drawings[batch->count])) {
			batch->count++;
			last = &easel->face;
		}
	}
	player->drawings_begun++;
	if (last && !draw_at_once(batch, last)) {
		if (job_start_frequent(player->jobs, draw, on_drawn, batch) == 0)
			return;
		/* Better late for a press, once, than a panel that stays on the wrong value. */
		draw(batch);
	}
	finish(batch);
	player_report(player, (struct player_news){ .kind = PLAYER_DRAWN });
}

uint64_t player_drawing_mark(const struct player *player)
{
	return player->drawings_begun + (count_due(player) > 0);
}

bool player_has_drawn(const struct player *player, uint64_t mark)
{
	return player->drawings_done >= mark || player->drawings_done == player->drawings_begun;
}
