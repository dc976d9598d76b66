/* SPDX-License-Identifier: MIT */
#include "screen/screen.h"

#include <errno.h>

#include "base/macro.h"

struct screen *screen_new(const struct geometry *geometry, uint64_t now_us)
{
	AUTO(screen_free) struct screen *screen = calloc(1, sizeof(*screen));

	if (!screen)
		return NULL;
	screen->geometry = *geometry;
	screen->clocks = (struct idle_clocks){ now_us, now_us };
	for (int stage = IDLE_SHIFTED; stage < IDLE_STAGE_COUNT; stage++)
		screen->idle.after_us[stage] = NEVER;
	screen->black = still_new(frame_new_for(geometry));
	if (!screen->black)
		return NULL;
	screen->holdings[0] = (struct holding){ source_ref(screen->black), .until_us = NEVER };
	screen->top = &screen->holdings[0];
	return TAKE(screen);
}

void screen_free(struct screen *screen)
{
	if (!screen)
		return;
	for (int i = 0; i < HOLDING_COUNT; i++) {
		source_unref(screen->holdings[i].source);
		frame_free(screen->holdings[i].drawing);
	}
	source_unref(screen->black);
	free(screen);
}

static void set_source(struct screen *screen, struct holding *holding, struct source *source,
		       uint64_t now_us)
{
	struct source *before = holding->source;

	if (!source && holding == &screen->holdings[0])
		source = screen->black;
	holding->source = source ? source_ref(source) : NULL;
	source_unref(before);
	frame_free(TAKE(holding->drawing));
	if (holding == screen->top)
		screen->changed_us = now_us;
}

/* Keeps asked_us, which goes on turning slower sources away. */
static void vacate(struct screen *screen, struct holding *holding, uint64_t now_us)
{
	set_source(screen, holding, NULL, now_us);
	*holding = (struct holding){ holding->source, .asked_us = holding->asked_us,
				     .until_us = NEVER };
}

static void find_top(struct screen *screen, uint64_t now_us)
{
	const struct holding *top = &screen->holdings[HOLDING_COUNT - 1];

	while (!top->source)
		top--;
	if (top == screen->top)
		return;
	screen->top = top;
	/* A controller starts its scroll from home, and can do so while the picture stays. */
	screen->scroll_since_us = now_us;
	screen->changed_us = 0;
}

static struct idle_outcome care(const struct screen *screen, uint64_t now_us, struct look *ret)
{
	*ret = (struct look){
		/* Idle care needs only its size. */
		.picture = screen->black->type->frame_at(screen->black, now_us, &(uint64_t){ 0 }),
		.brightness = screen->brightness,
		.power = screen->power,
		.mode = screen->mode,
		.only_256_colors = screen->only_256_colors,
		.offline = screen->offline,
		.scroll = screen->top->scroll,
		.scroll_since_us = screen->scroll_since_us,
	};
	return idle_apply(&screen->idle, screen->rotate, screen->clocks, now_us, ret);
}

void screen_use(struct screen *screen, uint64_t now_us)
{
	struct look look;
	enum idle_stage stage = care(screen, now_us, &look).stage;

	/* These stages interrupted a client's scroll, which a controller starts again from home. */
	if (stage >= IDLE_SAVER)
		screen->scroll_since_us = now_us;
	/* Nothing has burnt in while it was dark. */
	if (stage == IDLE_OFF)
		screen->clocks.pressed_us = now_us;
	screen->clocks.used_us = now_us;
}

void screen_press(struct screen *screen, uint64_t now_us)
{
	screen_use(screen, now_us);
	screen->clocks.pressed_us = now_us;
}

void screen_set_power(struct screen *screen, enum power power, uint64_t now_us)
{
	/* Nothing scrolls in the dark. */
	if (look_is_dark(&(struct look){ .power = screen->power }))
		screen->scroll_since_us = now_us;
	screen->power = power;
	screen_use(screen, now_us);
}

static struct holding *upper_holding(struct screen *screen, int layer)
{
	return &screen->holdings[2 * layer + (screen_notice(screen, layer)->source != NULL)];
}

static const struct frame *frame_of(struct holding *holding, uint64_t now_us,
				    uint64_t *ret_until_us)
{
	if (holding->drawing && now_us >= holding->drawing_until_us)
		frame_free(TAKE(holding->drawing));
	if (!holding->drawing)
		return holding->source->type->frame_at(holding->source, now_us, ret_until_us);
	*ret_until_us = holding->drawing_until_us;
	return holding->drawing;
}

static bool shows_already(struct screen *screen, struct source *source, uint64_t now_us)
{
	struct holding *top = upper_holding(screen, screen_top_layer(screen));
	uint64_t until_us, new_until_us;
	const struct frame *frame = frame_of(top, now_us, &until_us);
	const struct frame *new_frame = source->type->frame_at(source, now_us, &new_until_us);

	if (top->scroll.direction != SCROLL_STOP)
		return false;
	if (until_us == NEVER || new_until_us == NEVER)
		return until_us == new_until_us && frame_equal(frame, new_frame);
	return !top->drawing && source->digest != 0 && source->digest == top->source->digest;
}

void screen_put(struct screen *screen, struct source *source, const struct placement *placement,
		uint64_t now_us)
{
	struct holding *lasting = &screen->holdings[2 * placement->layer], *notice = lasting + 1;
	struct holding *holding = placement->duration_us == NEVER ? lasting : notice;
	const struct holding *top_before = screen->top;
	struct source *shown = source || placement->layer > 0 ? source : screen->black;
	uint64_t changed_us = screen->changed_us;
	bool is_same;

	if (placement->asked_us < MAX(lasting->asked_us, holding->asked_us))
		return;
	is_same = shown && shows_already(screen, shown, now_us);
	/* What a later notice has overtaken goes beneath it. */
	if (placement->asked_us >= notice->asked_us)
		vacate(screen, notice, now_us);
	set_source(screen, holding, source, now_us);
	*holding =
		(struct holding){ holding->source, source ? placement->owner : NULL,
				  placement->asked_us, clock_add(now_us, placement->duration_us) };
	find_top(screen, now_us);
	if (is_same && screen->top == top_before)
		screen->changed_us = changed_us;
	if (!is_same && !placement->quiet && (screen->top == holding || screen->top != top_before))
		screen_use(screen, now_us);
}

int screen_draw(struct screen *screen, int layer, bool quiet,
		void (*draw)(struct frame *frame, const void *userdata), const void *userdata,
		uint64_t now_us)
{
	struct holding *holding = upper_holding(screen, layer);
	const struct frame *before;
	struct frame *after;

	if (!holding->source)
		screen_put(screen, screen->black,
			   &(struct placement){ layer, NEVER, now_us, .quiet = quiet }, now_us);
	/* A picture that was asked for later has emptied the layer. */
	if (!holding->source)
		return 0;
	before = frame_of(holding, now_us, &holding->drawing_until_us);
	after = frame_clone(before);
	if (!after)
		return -ENOMEM;
	draw(after, userdata);
	if (holding == screen->top && !frame_equal(before, after)) {
		screen->changed_us = now_us;
		if (!quiet)
			screen_use(screen, now_us);
	}
	frame_free(holding->drawing);
	holding->drawing = after;
	return 0;
}

void screen_scroll(struct screen *screen, int layer, const struct scroll *scroll, uint64_t now_us)
{
	struct holding *holding = upper_holding(screen, layer);

	if (holding == screen->top) {
		screen_use(screen, now_us);
		/* A controller that is asked for the scroll that it has goes on from where it is.
		 */
		if (!scroll_equal(scroll, &holding->scroll))
			screen->scroll_since_us = now_us;
	}
	holding->scroll = *scroll;
}

void screen_claim(struct screen *screen, const void *owner, uint64_t asked_us, uint64_t now_us)
{
	struct holding *lasting = &screen->holdings[0], *notice = lasting + 1;

	/* Else what lay beneath would flash up while the owner's picture is being read. */
	if (notice->source) {
		set_source(screen, lasting, notice->source, now_us);
		lasting->drawing = TAKE(notice->drawing);
		lasting->drawing_until_us = notice->drawing_until_us;
		vacate(screen, notice, now_us);
	}
	lasting->owner = owner;
	lasting->asked_us = MAX(lasting->asked_us, asked_us);
	lasting->scroll.direction = SCROLL_STOP;
	find_top(screen, now_us);
}

void screen_replace(struct screen *screen, struct source *source, uint64_t now_us)
{
	set_source(screen, &screen->holdings[0], source, now_us);
}

bool screen_set_brightness(struct screen *screen, int level, const void *owner)
{
	bool changes = level != screen->brightness;

	screen->brightness = level;
	screen->brightness_owner = owner;
	if (!owner)
		screen->lasting_brightness = level;
	return changes;
}

bool screen_drop_owner(struct screen *screen, const void *owner, uint64_t now_us)
{
	bool any = screen->brightness_owner == owner &&
		   screen_set_brightness(screen, screen->lasting_brightness, NULL);

	for (int i = 0; i < HOLDING_COUNT; i++) {
		if (screen->holdings[i].owner == owner) {
			vacate(screen, &screen->holdings[i], now_us);
			any = true;
		}
	}
	find_top(screen, now_us);
	return any;
}

void screen_advance(struct screen *screen, uint64_t now_us)
{
	for (int i = 0; i < HOLDING_COUNT; i++)
		if (screen->holdings[i].source && screen->holdings[i].until_us <= now_us)
			vacate(screen, &screen->holdings[i], now_us);
	find_top(screen, now_us);
}

struct idle_outcome screen_look(struct screen *screen, uint64_t now_us, struct look *ret)
{
	struct idle_outcome outcome = care(screen, now_us, ret);
	struct holding *top = upper_holding(screen, screen_top_layer(screen));
	const struct shift_limit *limit = &top->source->shift_limit;
	uint64_t until_us;

	ret->picture = frame_of(top, now_us, &until_us);
	if (limit->is_set) {
		ret->shift_x = CLAMP(ret->shift_x, -limit->x, limit->x);
		ret->shift_y = CLAMP(ret->shift_y, -limit->y, limit->y);
	}
	if (until_us != NEVER)
		screen->changed_us = now_us;
	ret->scroll_in_software = until_us != NEVER || screen->changed_us > ret->scroll_since_us;

	if (look_shows_picture(ret))
		outcome.next_us = MIN(outcome.next_us, until_us);
	for (int i = 0; i < HOLDING_COUNT; i++)
		if (screen->holdings[i].source)
			outcome.next_us = MIN(outcome.next_us, screen->holdings[i].until_us);
	return outcome;
}

unsigned screen_layers(const struct screen *screen)
{
	unsigned layers = 0;

	for (int i = 0; i < HOLDING_COUNT; i++)
		if (screen->holdings[i].source)
			layers |= 1u << i / 2;
	return layers;
}

bool screen_shows_base(const struct screen *screen, uint64_t now_us)
{
	struct look look;

	care(screen, now_us, &look);
	return screen->top == &screen->holdings[0] && look_shows_picture(&look);
}
