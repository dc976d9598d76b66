/* SPDX-License-Identifier: MIT */
/* From each state's images, text and intervals to its frames. */
#include "deck/clip.h"
#include "face/artwork.h"
#include "states/bundle.h"

#define DEFAULT_INTERVAL_US (100 * US_PER_MS)

struct renderer {
	struct draft *draft;
	struct clip *clips;
	size_t clip_count;
	struct index recipes;
	/* The clip of each image of each state, in order; a state without an image has one too. */
	int *uses;
	size_t use_count;
};

static size_t clips_in(const struct draft_state *state)
{
	return MAX(state->image_count, 1);
}

/* With no panel to go by, any one kind shows whether the files can be read. */
static uint32_t kinds_for(const struct deck_board *board, const struct draft_state *state)
{
	uint32_t kinds = 0;
	uint64_t panels = state->panels;

	for (size_t i = 0; board && i < board->panel_count; i++, panels >>= 1) {
		int kind = kind_of(&board->panels[i].geometry);

		if (panels & 1 && kind >= 0)
			kinds |= UINT32_C(1) << kind;
	}
	return kinds ? kinds : UINT32_C(1) << kind_find("96x64-color");
}

static int use_clip(struct renderer *renderer, struct clip wanted, const char *face_keys)
{
	AUTO_BUFFER struct buffer recipe = { 0 };
	int index;

	if (buffer_printf(&recipe, "%d%s\n%s\n%s", wanted.is_backdrop, face_keys,
			  wanted.path ? wanted.path : "", wanted.face.text) < 0)
		return -ENOMEM;
	index = index_find(&renderer->recipes, buffer_text(&recipe));
	if (index < 0) {
		index = (int)renderer->clip_count;
		if (index_put(&renderer->recipes, buffer_text(&recipe), index) < 0)
			return -ENOMEM;
		renderer->clips[renderer->clip_count++] = wanted;
	}
	renderer->clips[index].kinds |= wanted.kinds;
	renderer->uses[renderer->use_count++] = index;
	return 0;
}

static int gather_clips(struct renderer *renderer)
{
	const struct draft *draft = renderer->draft;
	size_t most = 1;
	int r = 0;

	for (size_t i = 0; i < draft->chart->state_count; i++)
		most += clips_in(&draft->states[i]);
	renderer->clips = calloc(most, sizeof(*renderer->clips));
	renderer->uses = calloc(most, sizeof(*renderer->uses));
	if (!renderer->clips || !renderer->uses)
		return -ENOMEM;

	for (size_t i = 0; r == 0 && i < draft->chart->state_count; i++) {
		const struct draft_state *state = &draft->states[i];
		const struct live_face *live = draft->chart->states[i].face;
		struct clip clip = { NULL, state->face, live, live && state->has_backdrop,
				     kinds_for(draft->board, state) };

		clip.face.text = state->text ? state->text : "";
		for (size_t image = 0; r == 0 && image < clips_in(state); image++) {
			clip.path = state->image_count ? state->images[image].path : NULL;
			r = use_clip(renderer, clip, buffer_text(&state->face_keys));
		}
	}
	return r;
}

static int render_clips(struct renderer *renderer, struct studio *studio)
{
	const struct deck_observer *observer = renderer->draft->observer;
	unsigned next_picture = 1;

	for (size_t i = 0; i < renderer->clip_count; i++) {
		struct clip *clip = &renderer->clips[i];
		struct error error;

		clip->first_picture = next_picture;
		if (clip_render(clip, studio, &error) == 0) {
			next_picture += clip->frame_count;
		} else {
			/* No bundle will come of it now, but the rest is still worth checking. */
			studio->bundle = NULL;
			clip->problem = strdup(error.message);
			if (!clip->problem)
				return -ENOMEM;
		}
		if (observer && observer->progress)
			observer->progress(i + 1, renderer->clip_count, observer->userdata);
	}
	return 0;
}

struct tally {
	size_t frames;
	size_t stills;
};

static void warn(struct draft *draft, const struct draft_state *state, size_t index,
		 const struct clip *clip)
{
	for (const char *line = buffer_text(&clip->warnings), *end;
	     index == 0 && (end = strchr(line, '\n')); line = end + 1)
		draft_warning(draft, state->text_line, "%.*s", (int)(end - line), line);
}

/* Returns false if a clip has a problem. */
static bool count_frames(struct renderer *renderer, const struct draft_state *state,
			 const int *uses, struct tally *ret)
{
	bool fine = true, all_blank = true;

	for (size_t i = 0; i < clips_in(state); i++) {
		const struct clip *clip = &renderer->clips[uses[i]];
		unsigned line = state->image_count ? state->images[i].line : state->text_line;

		if (clip->problem)
			draft_error(renderer->draft, line ? line : state->line, "%s",
				    clip->problem);
		else
			warn(renderer->draft, state, i, clip);
		fine &= !clip->problem;
		all_blank &= clip->is_blank;
		ret->frames += clip->frame_count;
		ret->stills += clip->frame_count == 1;
	}
	/* Among others, a blank picture is a pause. */
	if (fine && all_blank)
		draft_warning(renderer->draft, state->images[0].line,
			      "%s: " ONLY_BACKGROUND_WARNING, state->images[0].path);
	return fine;
}

/* Whether its frames have a time at all. */
static bool check_timing(struct draft *draft, const struct draft_state *state, struct tally tally)
{
	unsigned end_line = draft_end_line(state);

	if (state->interval_count > (tally.stills ? tally.stills : tally.frames))
		draft_warning(draft, state->interval_line,
			      "there are more intervals than pictures");
	if (tally.frames == 1 && end_line && !state->interval_line)
		draft_error(draft, end_line,
			    "on-end: a single picture never ends; give the state an interval");
	return tally.frames > 1 || end_line;
}

static int add_frames(struct renderer *renderer, int index, const int *uses, struct tally tally,
		      struct error *error)
{
	const struct draft_state *state = &renderer->draft->states[index];
	bool timed = check_timing(renderer->draft, state, tally);
	size_t given = 0;
	int r = 0;

	for (size_t i = 0; i < clips_in(state); i++) {
		const struct clip *clip = &renderer->clips[uses[i]];
		bool is_still = clip->frame_count == 1;

		for (size_t frame = 0; r == 0 && frame < clip->frame_count; frame++) {
			uint64_t interval_us =
				is_still ? DEFAULT_INTERVAL_US : clip->delays_us[frame];

			/* Beside still pictures the intervals are theirs, and a GIF keeps its own.
			 */
			if (state->interval_count > 0 && (is_still || tally.stills == 0)) {
				interval_us = state->intervals_us[given];
				given += given + 1 < state->interval_count;
			}
			r = chart_add_frame(renderer->draft->chart, index,
					    clip->first_picture + frame, timed ? interval_us : 0,
					    error);
		}
	}
	return r;
}

static void assemble_state(struct renderer *renderer, int index, const int *uses)
{
	struct draft *draft = renderer->draft;
	const struct draft_state *state = &draft->states[index];
	struct tally tally = { 0 };
	struct error error;

	if (!count_frames(renderer, state, uses, &tally))
		return;
	if (add_frames(renderer, index, uses, tally, &error) < 0)
		draft_error(draft, state->line, "%s", error.message);
	if (state->loops != LOOPS_UNSET)
		draft->chart->states[index].loops = state->loops;
	else if (state->image_count == 1 && tally.frames > 1)
		draft->chart->states[index].loops =
			MIN(renderer->clips[uses[0]].plays, CHART_LOOPS_MAX);
}

void draft_render(struct draft *draft, struct buffer *bundle)
{
	AUTO(fonts_unref)
	struct fonts *fonts = fonts_new(draft->board ? draft->board->fonts : NULL, false);
	struct studio studio = { .folder = draft->folder,
				 .fonts = fonts,
				 .bundle = draft->error_count ? NULL : bundle };
	struct renderer renderer = { draft };
	bool rendered =
		fonts && gather_clips(&renderer) == 0 && render_clips(&renderer, &studio) == 0;

	for (size_t i = 0, use = 0; rendered && i < draft->chart->state_count; i++) {
		assemble_state(&renderer, (int)i, &renderer.uses[use]);
		use += clips_in(&draft->states[i]);
	}
	if (rendered)
		draft_render_rows(draft, &studio);
	draft->out_of_memory |= !rendered;
	draft->picture_count = studio.picture_count;

	for (size_t i = 0; i < renderer.clip_count; i++) {
		free(renderer.clips[i].delays_us);
		free(renderer.clips[i].problem);
		buffer_clear(&renderer.clips[i].warnings);
	}
	free(renderer.clips);
	free(renderer.uses);
	index_clear(&renderer.recipes);
	finder_clear(&studio.finder);
}
