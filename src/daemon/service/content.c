/* SPDX-License-Identifier: MIT */
#include "service/content.h"

#include "picture/draw.h"
#include "service/panel.h"
#include "service/player.h"

static void stop_animation(struct content *content)
{
	animation_free(TAKE(content->animation));
	timer_set(&content->animation_timer, NEVER);
}

static void forget_earlier(struct content *content)
{
	content->returns = false;
	animation_free(TAKE(content->earlier_animation));
	timer_set(&content->return_timer, NEVER);
}

static void show_next_frame(void *userdata)
{
	struct panel *panel = userdata;
	struct content *content = &panel->content;
	uint64_t until_us;

	frame_copy(content->frame,
		   animation_frame_at(content->animation, clock_now_us(), &until_us));
	if (until_us == NEVER)
		stop_animation(content);
	else
		timer_set(&content->animation_timer, until_us);
	panel_update_content(panel, 0);
}

static void return_to_earlier(void *userdata)
{
	struct panel *panel = userdata;
	struct content *content = &panel->content;

	stop_animation(content);
	content->returns = false;
	content->animation = TAKE(content->earlier_animation);
	frame_copy(content->frame, content->earlier_frame);
	panel->look.scroll = content->earlier_scroll;
	panel->look.scroll_since_us = clock_now_us();
	/* The picture is not changing under the scroll, so the controller can have that back. */
	panel->content_changed_us = 0;

	if (content->animation)
		show_next_frame(panel);
	else if (!player_return(panel->service->player, panel))
		panel_update(panel);
}

int content_init(struct panel *panel)
{
	struct content *content = &panel->content;
	sd_event *loop = panel->service->loop;
	int r;

	content->frame = frame_new_for(&panel->geometry);
	content->earlier_frame = frame_new_for(&panel->geometry);
	if (!content->frame || !content->earlier_frame)
		return -ENOMEM;
	draw_test_card(content->frame, panel->name);
	panel->look.picture = content->frame;

	r = timer_init(&content->animation_timer, loop, show_next_frame, panel);
	return r < 0 ? r : timer_init(&content->return_timer, loop, return_to_earlier, panel);
}

void content_destroy(struct panel *panel)
{
	struct content *content = &panel->content;

	timer_destroy(&content->animation_timer);
	timer_destroy(&content->return_timer);
	animation_free(content->animation);
	animation_free(content->earlier_animation);
	frame_free(content->frame);
	frame_free(content->sketch);
	frame_free(content->earlier_frame);
}

enum place {
	PLACE_NOWHERE,
	PLACE_ON_TOP,
	PLACE_BENEATH, /* later content with a time limit */
};

static enum place find_place(struct content *content, uint64_t ticket, uint64_t duration_us)
{
	bool overtaken = ticket < content->timed_ticket;

	if (ticket < content->ticket || (overtaken && duration_us != NEVER))
		return PLACE_NOWHERE;
	if (duration_us == NEVER)
		content->ticket = ticket;
	else
		content->timed_ticket = ticket;
	return overtaken && content->returns ? PLACE_BENEATH : PLACE_ON_TOP;
}

static enum place take_for_client(struct panel *panel, uint64_t ticket, uint64_t duration_us)
{
	struct content *content = &panel->content;
	struct player *player = panel->service->player;
	enum place place = find_place(content, ticket, duration_us);

	if (place == PLACE_BENEATH) {
		animation_free(TAKE(content->earlier_animation));
		content->earlier_scroll.direction = SCROLL_STOP;
		player_leave(player, panel, false);
	}
	if (place != PLACE_ON_TOP)
		return place;

	if (duration_us == NEVER) {
		forget_earlier(content);
		player_leave(player, panel, false);
	} else if (!content->returns) {
		/* One notice after another still returns to what was there before the first. */
		content->returns = true;
		content->earlier_animation = TAKE(content->animation);
		content->earlier_scroll = panel->look.scroll;
		frame_copy(content->earlier_frame, content->frame);
		player_leave(player, panel, true);
	}
	timer_set_after(&content->return_timer, duration_us);
	stop_animation(content);
	panel->look.scroll.direction = SCROLL_STOP;
	panel_set_state(panel, "");
	panel_mark_active(panel);
	return place;
}

void content_show(struct panel *panel, const struct frame *frame, uint64_t ticket,
		  uint64_t duration_us)
{
	enum place place = take_for_client(panel, ticket, duration_us);

	if (place == PLACE_ON_TOP) {
		frame_copy(panel->content.frame, frame);
		panel_update_content(panel, 0);
	} else if (place == PLACE_BENEATH) {
		frame_copy(panel->content.earlier_frame, frame);
	}
}

struct frame *content_sketch(struct panel *panel)
{
	if (!panel->content.sketch)
		panel->content.sketch = frame_new_for(&panel->geometry);
	return panel->content.sketch;
}

void content_play(struct panel *panel, struct animation *animation, uint64_t ticket,
		  uint64_t duration_us)
{
	enum place place = take_for_client(panel, ticket, duration_us);

	animation->start_us = clock_now_us();
	if (place == PLACE_ON_TOP) {
		panel->content.animation = animation;
		show_next_frame(panel);
	} else if (place == PLACE_BENEATH) {
		panel->content.earlier_animation = animation;
	} else {
		animation_free(animation);
	}
}

struct frame *content_canvas(struct panel *panel)
{
	return panel->content.frame;
}

void content_drawn(struct panel *panel)
{
	panel_mark_active(panel);
	panel_update_content(panel, 0);
}

void content_yield(struct panel *panel)
{
	/* States that follow one another must not overtake a picture that is being decoded. */
	if (!*panel->state)
		panel->content.ticket = ++panel->service->last_number;
	forget_earlier(&panel->content);
	stop_animation(&panel->content);
	panel->look.scroll.direction = SCROLL_STOP;
}

void content_show_stored(struct panel *panel, const struct frame *frame, int address)
{
	if (frame)
		frame_copy(panel->content.frame, frame);
	else
		frame_fill(panel->content.frame, 0);
	panel_update_content(panel, address);
}
