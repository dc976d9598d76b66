/* SPDX-License-Identifier: MIT */
#include "screen/face-source.h"

#include <criterion/criterion.h>

#include "screen/screen.h"

#define TITLE "A title that is much too long"

static struct source *marquee(const char *text, const struct source *before, uint64_t now_us)
{
	const struct geometry geometry = { .width = 64, .height = 24, .format = PIXEL_MONO };
	const struct face face = {
		.text = text, .overflow = OVERFLOW_SCROLL, .font_size = 10, .valign = ALIGN_START
	};
	AUTO(fonts_unref) struct fonts *fonts = fonts_new(NULL, true);
	struct artwork *artwork;
	struct source *source;

	cr_assert_eq(artwork_new(fonts, &face, &geometry, false, &artwork, NULL, NULL), 0);
	source = face_source_new(artwork, NULL);
	source->type->start(source, before, now_us);
	return source;
}

static bool is_same_line(struct source *one, struct source *other, int line, uint64_t now_us)
{
	const struct frame *a = one->type->frame_at(one, now_us, &(uint64_t){ 0 });
	const struct frame *b = other->type->frame_at(other, now_us, &(uint64_t){ 0 });
	int first = (1 + 11 * line) * a->width;

	return memcmp(a->pixels + first, b->pixels + first, sizeof(a->pixels[0]) * 10 * a->width) ==
	       0;
}

Test(marquee, a_line_goes_on_while_another_changes_and_the_changed_one_starts_again)
{
	static const char *const texts[][2] = {
		{ TITLE "\n1:09", TITLE "\n1:10" },
		{ TITLE "\nPlayed for 1:09 so far", TITLE "\nPlayed for 1:10 so far" },
	};
	const uint64_t now_us = 2 * US_PER_SECOND;

	for (size_t i = 0; i < ARRAY_SIZE(texts); i++) {
		AUTO(source_unref) struct source *first = marquee(texts[i][0], NULL, 0);
		AUTO(source_unref) struct source *next = marquee(texts[i][1], first, now_us);
		AUTO(source_unref) struct source *fresh = marquee(texts[i][1], NULL, now_us);

		cr_assert(is_same_line(next, first, 0, now_us));
		cr_assert_not(is_same_line(next, fresh, 0, now_us));
		cr_assert(is_same_line(next, fresh, 1, now_us));
	}
}

/* Over the whole walk of idle care's shift. */
static int furthest_shift_down(const char *text)
{
	const struct geometry geometry = {
		.width = 128, .height = 32, .format = PIXEL_MONO, .pixel_aspect = 1
	};
	AUTO(fonts_unref) struct fonts *fonts = fonts_new(NULL, true);
	struct screen *screen = screen_new(&geometry, 0);
	struct artwork *artwork;
	struct source *source;
	struct look look;
	int furthest = 0;

	cr_assert_eq(artwork_new(fonts, &(struct face){ .text = text }, &geometry, false, &artwork,
				 NULL, NULL),
		     0);
	source = face_source_new(artwork, NULL);
	screen->idle.after_us[IDLE_SHIFTED] = US_PER_SECOND;
	screen_put(screen, source, &(struct placement){ 0, NEVER, 0 }, 0);
	for (uint64_t minute = 1; minute <= 30; minute++) {
		screen_look(screen, minute * US_PER_MINUTE, &look);
		furthest = MAX(furthest, abs(look.shift_y));
	}
	source_unref(source);
	screen_free(screen);
	return furthest;
}

Test(label, one_that_needs_the_whole_height_is_shifted_only_sideways)
{
	cr_assert_eq(furthest_shift_down("One\nTwo"), 2);
	cr_assert_eq(furthest_shift_down("One\nTwo\nThree\nFour"), 0);
}
