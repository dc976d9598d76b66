/* SPDX-License-Identifier: MIT */
#include "screen/face-source.h"

#include <limits.h>

#include "base/digest.h"

struct face_source {
	struct source source;
	struct artwork *artwork;
	struct source *icon;
	struct source *backdrop;
	struct trend trend;
	bool has_own_trend;
	uint64_t marquee_digest; /* 0 without one */
	uint64_t line_since_us[LINES_MAX];

	struct frame *frame;
	bool is_painted;
	struct moment painted;
};

static uint64_t time_in_round(const struct face_source *face, int line, uint64_t now_us)
{
	uint64_t round_us = MARQUEE_REST_US + (face->artwork->marquee_steps - 1) * MARQUEE_STEP_US;

	return (now_us - face->line_since_us[line]) % round_us;
}

static int line_step_at(const struct face_source *face, int line, uint64_t now_us,
			uint64_t *until_us)
{
	uint64_t within_us = time_in_round(face, line, now_us);
	uint64_t step = within_us < MARQUEE_REST_US
				? 0
				: 1 + (within_us - MARQUEE_REST_US) / MARQUEE_STEP_US;

	*until_us = MIN(*until_us, now_us - within_us + MARQUEE_REST_US + step * MARQUEE_STEP_US);
	return (int)step;
}

/* By the clock itself, so that all faces of one period are in step. */
static bool is_dark_at(uint64_t period_us, uint64_t now_us, uint64_t *until_us)
{
	uint64_t within_us = now_us % period_us;
	bool dark = within_us >= period_us / 2;

	*until_us = dark ? now_us - within_us + period_us
			 : MIN(*until_us, now_us - within_us + period_us / 2);
	return dark;
}

static const struct frame *frame_at(struct source *source, uint64_t now_us, uint64_t *ret_until_us)
{
	struct face_source *face = (struct face_source *)source;
	struct moment moment = { .trend = &face->trend };

	*ret_until_us = NEVER;
	if (face->backdrop)
		moment.backdrop =
			face->backdrop->type->frame_at(face->backdrop, now_us, ret_until_us);
	if (face->icon)
		moment.icon = face->icon->type->frame_at(face->icon, now_us, ret_until_us);
	for (int i = 0; i < LINES_MAX; i++)
		if (face->artwork->label.line_digests[i] != 0)
			moment.line_steps[i] = line_step_at(face, i, now_us, ret_until_us);
	if (face->artwork->blink_us > 0)
		moment.dark = is_dark_at(face->artwork->blink_us, now_us, ret_until_us);
	if (!face->is_painted || moment.icon != face->painted.icon ||
	    memcmp(moment.line_steps, face->painted.line_steps, sizeof(moment.line_steps)) != 0 ||
	    moment.dark != face->painted.dark)
		artwork_paint(face->artwork, &moment, face->frame);
	face->is_painted = true;
	face->painted = moment;
	return face->frame;
}

static void take_over(struct face_source *face, const struct face_source *before, uint64_t now_us)
{
	const struct meter *meter = &before->artwork->dial.meter;

	if (meter->type == METER_GRAPH && !face->has_own_trend) {
		face->trend = before->trend;
		trend_add(&face->trend, meter->value);
	}
	for (int i = 0; i < LINES_MAX; i++) {
		uint64_t said = face->artwork->label.line_digests[i];

		if (said != 0 && said == before->artwork->label.line_digests[i])
			face->line_since_us[i] = now_us - time_in_round(before, i, now_us);
	}
	if (face->icon && before->icon && face->icon->digest != 0 &&
	    face->icon->digest == before->icon->digest &&
	    geometry_equal(&face->artwork->icon_geometry, &before->artwork->icon_geometry)) {
		source_unref(face->icon);
		face->icon = source_ref(before->icon);
	}
}

static uint64_t find_digest(struct face_source *face, uint64_t now_us)
{
	struct moment rest = { .trend = &face->trend };
	uint64_t digest = DIGEST_ADD(face->marquee_digest, face->artwork->blink_us);

	if (face->icon && face->icon->digest != 0)
		digest = DIGEST_ADD(digest, face->icon->digest);
	else if (face->icon)
		rest.icon = face->icon->type->frame_at(face->icon, now_us, &(uint64_t){ 0 });
	artwork_paint(face->artwork, &rest, face->frame);
	face->painted = rest;
	face->is_painted = true;
	return digest_add(digest, face->frame->pixels,
			  frame_pixel_count(face->frame) * sizeof(face->frame->pixels[0]));
}

static void start(struct source *source, const struct source *before, uint64_t now_us)
{
	struct face_source *face = (struct face_source *)source;

	for (int i = 0; i < LINES_MAX; i++)
		face->line_since_us[i] = now_us;
	if (face->icon && face->icon->type->start)
		face->icon->type->start(face->icon, NULL, now_us);
	if (before && before->type == source->type)
		take_over(face, (const struct face_source *)before, now_us);
	if (face->marquee_digest != 0 || face->artwork->blink_us > 0 ||
	    (face->icon && face->icon->digest != 0))
		source->digest = find_digest(face, now_us);
}

static void face_source_free(struct source *source)
{
	struct face_source *face = (struct face_source *)source;

	artwork_free(face->artwork);
	source_unref(face->icon);
	source_unref(face->backdrop);
	frame_free(face->frame);
	free(face);
}

struct source *face_source_new(struct artwork *artwork, struct source *icon)
{
	static const struct source_type type = { frame_at, face_source_free, start };
	struct face_source *face = malloc(sizeof(*face));
	AUTO(source_unref) struct source *source = (struct source *)face;

	if (!face) {
		artwork_free(artwork);
		return NULL;
	}
	*face = (struct face_source){ { &type, 1, icon ? icon->memory : 0 },
				      artwork,
				      icon ? source_ref(icon) : NULL,
				      .frame = frame_new_for(&artwork->geometry) };
	if (artwork->label.fills_height)
		source->shift_limit = (struct shift_limit){ .is_set = true, .x = INT_MAX };
	if (artwork->marquee_steps > 0) {
		const struct image *strip = artwork->label.image;
		size_t size = 4 * (size_t)strip->width * strip->height;

		face->marquee_digest = digest_add(0, strip->rgba, size);
		source->memory += size;
	}
	return face->frame ? TAKE(source) : NULL;
}

void face_source_set_trend(struct source *source, const struct trend *trend)
{
	struct face_source *face = (struct face_source *)source;

	face->trend = *trend;
	face->has_own_trend = true;
}

void face_source_set_backdrop(struct source *source, struct source *still)
{
	struct face_source *face = (struct face_source *)source;
	struct source *before = face->backdrop;

	face->backdrop = source_ref(still);
	source_unref(before);
	face->is_painted = false;
}
