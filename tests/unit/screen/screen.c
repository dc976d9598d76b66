/* SPDX-License-Identifier: MIT */
#include "screen/screen.h"

#include <criterion/criterion.h>

#include "base/macro.h"
#include "screen/animation.h"

#define S US_PER_SECOND

static const struct geometry geometry = { 2, 1, PIXEL_COLOR, 1 };
static const struct scroll leftwards = { SCROLL_LEFT, 100 * US_PER_MS, 0, 1 };
static const char owners[3];
static struct screen *screen;
static struct look look;
static uint64_t next_us;

static void set_up(void)
{
	screen = screen_new(&geometry, 0);
}

static void tear_down(void)
{
	screen_free(screen);
}

TestSuite(screen, .init = set_up, .fini = tear_down);

static struct frame *flat(uint16_t color)
{
	struct frame *frame = frame_new_for(&geometry);

	frame_fill(frame, color);
	return frame;
}

static void put_as(uint16_t color, struct placement placement, uint64_t now_us)
{
	AUTO(source_unref) struct source *still = color ? still_new(flat(color)) : NULL;

	screen_put(screen, still, &placement, now_us);
}

static void put(uint16_t color, int layer, uint64_t duration_us, uint64_t now_us)
{
	put_as(color, (struct placement){ layer, duration_us, now_us }, now_us);
}

/* The colours 1, 2 and 3, a second each. */
static void play(int layer, uint64_t now_us)
{
	AUTO(source_unref) struct source *animation = animation_new(0);

	for (uint16_t color = 1; color <= 3; color++)
		cr_assert_eq(animation_add(animation, flat(color), S), 0);
	animation->type->start(animation, NULL, now_us);
	screen_put(screen, animation, &(struct placement){ layer, NEVER, now_us }, now_us);
}

static void set_first_pixel(struct frame *frame, const void *color)
{
	frame->pixels[0] = *(const uint16_t *)color;
}

static void draw_a_seven(uint64_t now_us)
{
	cr_assert_eq(screen_draw(screen, 0, false, set_first_pixel, &(uint16_t){ 7 }, now_us), 0);
}

static uint16_t shown(uint64_t now_us)
{
	screen_advance(screen, now_us);
	next_us = screen_look(screen, now_us, &look).next_us;
	return look.picture->pixels[0];
}

Test(screen, an_alert_lasts_its_time_whatever_happens_beneath)
{
	put(9, 5, 4 * S, 0);
	put(1, 0, NEVER, S);
	draw_a_seven(2 * S);
	cr_assert_eq(shown(3 * S), 9);
	cr_assert_eq(next_us, 4 * S);
	cr_assert_eq(shown(4 * S), 7);
	cr_assert_eq(next_us, NEVER);
}

Test(screen, a_covered_animation_keeps_time_and_wakes_nobody)
{
	play(0, 0);
	put(9, 1, NEVER, 0);
	cr_assert(shown(S) == 9 && next_us == NEVER);
	put(0, 1, NEVER, 5 * S);
	cr_assert(shown(5 * S) == 3 && next_us == 6 * S);
}

Test(screen, an_animation_that_nobody_can_see_wakes_nobody)
{
	play(0, 0);
	screen_set_power(screen, POWER_STANDBY, 0);
	cr_assert(shown(0) && next_us == NEVER);
	screen_set_power(screen, POWER_DIM, 0);
	cr_assert(shown(0) && next_us == S);
	screen->mode = MODE_ALL_OFF;
	cr_assert(shown(0) && next_us == NEVER);
	screen->mode = MODE_NORMAL;
	screen->idle.after_us[IDLE_OFF] = 10 * S;
	cr_assert(shown(10 * S) && next_us == NEVER);
}

Test(screen, a_drawing_lasts_until_the_next_frame_and_leaves_the_source_alone)
{
	play(0, 0);
	draw_a_seven(S / 2);
	cr_assert(shown(S - 1) == 7 && next_us == S);
	cr_assert_eq(shown(S), 2);
	cr_assert_eq(shown(3 * S), 1);
}

Test(screen, a_slow_picture_goes_beneath_a_later_notice_and_yields_to_a_later_picture)
{
	put(2, 3, 4 * S, 2 * S);
	put_as(1, (struct placement){ 3, NEVER, S }, 3 * S);
	cr_assert_eq(shown(3 * S), 2);
	cr_assert_eq(shown(6 * S), 1);
	put(0, 3, NEVER, 8 * S);
	put_as(4, (struct placement){ 3, NEVER, 7 * S }, 9 * S);
	cr_assert_eq(screen_layers(screen), 1);
}

Test(screen, each_layer_keeps_its_own_scroll)
{
	put(1, 0, NEVER, 0);
	screen_scroll(screen, 0, &leftwards, 0);
	put(2, 4, S, S);
	cr_assert(shown(S) == 2 && look.scroll.direction == SCROLL_STOP);
	cr_assert(shown(2 * S) == 1 && look.scroll.direction == SCROLL_LEFT);
	cr_assert(look.scroll_since_us == 2 * S && !look.scroll_in_software);
}

Test(screen, shifting_goes_by_the_last_press_whatever_is_sent)
{
	screen->idle.after_us[IDLE_SHIFTED] = 10 * S;
	for (uint16_t second = 1; second <= 10; second++)
		put(second, 0, NEVER, second * S);
	cr_assert(shown(10 * S) == 10 && look.shift_x == 1);
	screen_press(screen, 11 * S);
	cr_assert(shown(11 * S) && look.shift_x == 0 && next_us == 21 * S);
}

Test(screen, the_same_picture_drawing_or_animation_again_is_no_use)
{
	screen->idle.after_us[IDLE_DIMMED] = 10 * S;
	put(1, 0, NEVER, 0);
	put(1, 0, NEVER, 9 * S);
	cr_assert(shown(10 * S) == 1 && look.power == POWER_DIM);
	draw_a_seven(20 * S);
	draw_a_seven(29 * S);
	cr_assert(shown(29 * S) == 7 && look.power == POWER_ON);
	cr_assert(shown(30 * S) == 7 && look.power == POWER_DIM);
	play(0, 40 * S);
	play(0, 49 * S);
	cr_assert(shown(49 * S) == 1 && look.power == POWER_ON);
	cr_assert(shown(50 * S) == 2 && look.power == POWER_DIM);
}

Test(screen, a_quiet_picture_is_shown_but_is_no_use)
{
	screen->idle.after_us[IDLE_DIMMED] = 10 * S;
	put_as(4, (struct placement){ 0, NEVER, 9 * S, .quiet = true }, 9 * S);
	cr_assert(shown(10 * S) == 4 && look.power == POWER_DIM);
}

Test(screen, dimming_to_a_level_never_brightens)
{
	screen->idle = (struct idle_policy){ { 0, NEVER, S, NEVER, NEVER }, true, 3 };
	screen_set_brightness(screen, 12, NULL);
	shown(S);
	cr_assert(look.brightness == 3 && look.power == POWER_ON);
	screen_set_brightness(screen, 1, NULL);
	shown(S);
	cr_assert_eq(look.brightness, 1);
}

Test(screen, what_is_covered_is_not_use_of_the_panel)
{
	screen->idle.after_us[IDLE_DIMMED] = 10 * S;
	put(9, 5, NEVER, 0);
	put(1, 2, NEVER, 9 * S);
	draw_a_seven(9 * S);
	screen_scroll(screen, 0, &leftwards, 9 * S);
	cr_assert(shown(10 * S) == 9 && look.power == POWER_DIM);
	put(0, 5, NEVER, 11 * S);
	cr_assert(shown(11 * S) == 1 && look.power == POWER_ON);
}

Test(screen, a_claim_keeps_a_notices_picture_until_the_owners_comes)
{
	put(1, 0, NEVER, 0);
	put(2, 0, S, 0);
	screen_claim(screen, owners, 0, 0);
	cr_assert(shown(5 * S) == 2 && screen_shows_base(screen, 5 * S));
	screen_replace(screen, NULL, 5 * S);
	cr_assert_eq(shown(5 * S), 0);
}

/* A list of all that was put up and still counts. The last of the highest layer shows. */
static struct entry {
	uint16_t color;
	struct placement placement;
} entries[3000];

static uint16_t expected(size_t count, uint64_t now_us)
{
	const struct entry *top = &(struct entry){ 0 };

	for (const struct entry *entry = entries; entry < entries + count; entry++)
		if (entry->color && entry->placement.layer >= top->placement.layer &&
		    now_us < clock_add(entry->placement.asked_us, entry->placement.duration_us))
			top = entry;
	return top->color;
}

Test(screen, whatever_happens_the_highest_layer_shows)
{
	uint64_t now_us = 0;
	unsigned seed = 1;

	for (size_t count = 0; count < ARRAY_SIZE(entries); count++) {
		int action = rand_r(&seed) % 8, owner = rand_r(&seed) % 6;
		struct entry entry = {
			action < 3 ? 0 : count + 1,
			{ rand_r(&seed) % LAYER_COUNT, action < 6 ? NEVER : rand_r(&seed) % (9 * S),
			  now_us, owner < 3 ? &owners[owner] : NULL },
		};

		if (action == 0)
			screen_drop_owner(screen, &owners[owner % 3], now_us);
		else
			put_as(entry.color, entry.placement, now_us);
		for (struct entry *old = entries; old < entries + count; old++)
			if (action == 0 ? old->placement.owner == &owners[owner % 3]
					: old->placement.layer == entry.placement.layer &&
						  (entry.placement.duration_us == NEVER ||
						   old->placement.duration_us != NEVER))
				old->color = 0;
		entries[count] = entry;
		now_us += rand_r(&seed) % S;
		cr_assert_eq(shown(now_us), expected(count + 1, now_us), "step %zu", count);
		cr_assert_gt(next_us, now_us);
	}
}
