/* SPDX-License-Identifier: MIT */
#include "run/typist.h"

#include "base/buffer.h"
#include "base/cleanup.h"
#include "loop/timer.h"
#include "run/keyboard.h"

#define REST_US (10 * US_PER_MS)
#define FINISHING_US (2 * US_PER_SECOND)

struct stroke {
	struct chord chord;
	bool goes_down;
	bool goes_up;
};

struct typist {
	struct keyboard *keyboard;
	struct buffer strokes;
	struct timer timer;
	bool is_resting;
};

static void strike(void *userdata)
{
	struct typist *typist = userdata;
	struct stroke stroke;

	typist->is_resting = typist->strokes.size > 0;
	if (!typist->is_resting)
		return;
	memcpy(&stroke, typist->strokes.data, sizeof(stroke));
	buffer_drop_front(&typist->strokes, sizeof(stroke));
	if (stroke.goes_down)
		keyboard_press(typist->keyboard, &stroke.chord);
	if (stroke.goes_up)
		keyboard_release(typist->keyboard, &stroke.chord);
	timer_set_after(&typist->timer, REST_US);
}

static void add(struct typist *typist, const struct stroke *stroke)
{
	buffer_append(&typist->strokes, stroke, sizeof(*stroke));
	if (!typist->is_resting)
		strike(typist);
}

int typist_type(struct typist *typist, const struct chords *chords, bool stays_down,
		struct error *error)
{
	if (typist->strokes.size / sizeof(struct stroke) + chords->count > TYPIST_BACKLOG_MAX)
		return error_set(error, ERROR_BUSY, "more than %d keystrokes would be waiting",
				 TYPIST_BACKLOG_MAX);
	for (size_t i = 0; i < chords->count; i++)
		add(typist, &(struct stroke){ .chord = chords->items[i],
					      .goes_down = true,
					      .goes_up = !stays_down || i + 1 < chords->count });
	return 0;
}

void typist_let_go(struct typist *typist, const struct chord *chord)
{
	add(typist, &(struct stroke){ .chord = *chord, .goes_up = true });
}

int typist_new(sd_event *loop, struct typist **ret, struct error *error)
{
	AUTO_FREE struct typist *typist = calloc(1, sizeof(*typist));
	int r;

	if (!typist || timer_init(&typist->timer, loop, strike, typist) < 0)
		return error_no_memory(error);
	r = keyboard_open(&typist->keyboard, error);
	if (r < 0)
		timer_destroy(&typist->timer);
	else
		*ret = TAKE(typist);
	return r;
}

void typist_free(struct typist *typist)
{
	uint64_t deadline_us = clock_now_us() + FINISHING_US;

	if (!typist)
		return;
	/* The last rest lets a desktop read the last keys before their keyboard goes. */
	while (typist->is_resting && clock_now_us() < deadline_us) {
		clock_sleep_until(clock_now_us() + REST_US);
		strike(typist);
	}
	keyboard_close(typist->keyboard);
	timer_destroy(&typist->timer);
	buffer_clear(&typist->strokes);
	free(typist);
}
