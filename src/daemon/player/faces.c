/* SPDX-License-Identifier: MIT */
/* Faces that follow values. All that are stale are drawn in one job, and what changes meanwhile
 * waits for the next: so a flood of values collapses to the last. */
#include "base/digest.h"
#include "base/log.h"
#include "player/private.h"
#include "screen/face-source.h"

struct drawing {
	uint64_t ticket;
	struct resolved_face resolved;
	struct trend trend;
	struct geometry geometry;
	bool has_icon;
	struct artwork *artwork;
};

struct batch {
	struct player *player;
	struct fonts *fonts;
	struct error problem; /* the last; its message is empty if there was none */
	size_t count;
	struct drawing drawings[];
};

void face_clear(struct easel_face *face)
{
	source_unref(face->source);
	source_unref(face->backdrop);
	*face = (struct easel_face){ 0 };
}

void face_reset(struct player *player, int panel)
{
	struct engine_position position = engine_position(player->engine, panel);
	struct easel_face *face = &player->easels[panel].face;

	face_clear(face);
	if (position.named && position.named->face)
		*face = (struct easel_face){ .live = position.named->face, .is_stale = true };
}

/* Until both halves are there the panel keeps what it had, and so never shows one alone. */
static void show(struct player *player, int panel)
{
	struct easel *easel = &player->easels[panel];

	if (!easel->face.source || !easel->face.backdrop)
		return;
	if (easel->face.live->has_icon)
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

	for (struct drawing *drawing = batch->drawings; drawing < batch->drawings + batch->count;
	     drawing++) {
		struct face *face = &drawing->resolved.face;

		if (artwork_new(batch->fonts, face, &drawing->geometry, drawing->has_icon,
				&drawing->artwork, NULL, &batch->problem) == 0)
			continue;
		/* Its family may be one that only the deck's author has. */
		*face->family = '\0';
		artwork_new(batch->fonts, face, &drawing->geometry, drawing->has_icon,
			    &drawing->artwork, NULL, NULL);
	}
}

static void put_up(struct player *player, int panel, struct drawing *drawing)
{
	struct easel_face *face = &player->easels[panel].face;
	struct source *source = face_source_new(TAKE(drawing->artwork), NULL);

	if (!source)
		return;
	face_source_set_trend(source, &drawing->trend);
	source->type->start(source, face->source, clock_now_us());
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
		for (int i = 0; drawing->artwork && i < player->easel_count; i++)
			if (player->easels[i].face.ticket == drawing->ticket)
				put_up(player, i, drawing);
		artwork_free(drawing->artwork);
	}
	fonts_unref(batch->fonts);
	free(batch);
	player->drawings_done++;
	player_report(player, (struct player_news){ .kind = PLAYER_DRAWN });
}

static void on_drawn(void *userdata)
{
	struct player *player = ((struct batch *)userdata)->player;

	finish(userdata);
	faces_run(player);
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

/* Returns whether it differs from what was drawn last. */
static bool prepare(struct player *player, struct easel *easel, struct drawing *drawing)
{
	struct value_reader reader = values_reader(player->values);
	const struct live_face *live = easel->face.live;
	const struct value *graphed;
	uint64_t digest;

	easel->face.is_stale = false;
	*drawing = (struct drawing){ .geometry = easel->panel.screen->geometry,
				     .has_icon = easel->face.live->has_icon };
	if (live_face_resolve(live, &reader, &drawing->resolved) < 0)
		return false;
	if (*drawing->resolved.problem.message && !player->warned_of_value)
		log_warning("a face of %s: %s; it is left out", easel->panel.name,
			    drawing->resolved.problem.message);
	player->warned_of_value |= *drawing->resolved.problem.message != '\0';
	graphed = live->graphed >= 0 ? values_declared(player->values, live->graphed) : NULL;
	if (graphed)
		drawing->trend = graphed->trend;
	digest = digest_add(drawing->resolved.digest, drawing->trend.samples,
			    drawing->trend.count * sizeof(double));
	if (digest == easel->face.digest)
		return false;
	easel->face.digest = digest;
	drawing->ticket = easel->face.ticket = ++player->last_ticket;
	return true;
}

void faces_note_values(struct player *player)
{
	struct value_set touched = values_take_touched(player->values);

	for (int i = 0; i < player->easel_count; i++) {
		struct easel_face *face = &player->easels[i].face;

		face->is_stale |= face->live && value_sets_meet(&face->live->reads, &touched);
	}
}

void faces_run(struct player *player)
{
	size_t due = player->drawings_begun == player->drawings_done ? count_due(player) : 0;
	struct batch *batch =
		due > 0 ? malloc(sizeof(*batch) + due * sizeof(batch->drawings[0])) : NULL;

	if (!batch)
		return;
	*batch = (struct batch){ .player = player, .fonts = fonts_ref(player->fonts) };
	for (int i = 0; i < player->easel_count; i++)
		if (is_due(&player->easels[i]))
			batch->count +=
				prepare(player, &player->easels[i], &batch->drawings[batch->count]);
	player->drawings_begun++;
	if (batch->count > 0 && job_start(player->jobs, draw, on_drawn, batch) == 0)
		return;
	/* Better late for a press, once, than a panel that stays on the wrong value. */
	draw(batch);
	finish(batch);
}

uint64_t player_drawing_mark(const struct player *player)
{
	return player->drawings_begun + (count_due(player) > 0);
}

bool player_has_drawn(const struct player *player, uint64_t mark)
{
	return player->drawings_done >= mark || player->drawings_done == player->drawings_begun;
}
