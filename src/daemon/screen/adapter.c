/* SPDX-License-Identifier: MIT */
#include "screen/adapter.h"

#include "base/clock.h"
#include "driver/driver.h"
#include "picture/convert.h"

struct adapter {
	const struct part *part;
	int rotate;
	struct frame *stages[2]; /* as mounted: each step reads one and writes the other */
	struct frame *turned;
};

struct adapter *adapter_new(void)
{
	AUTO(adapter_free) struct adapter *adapter = calloc(1, sizeof(*adapter));

	if (!adapter)
		return NULL;
	adapter->stages[0] = frame_new(FRAME_PIXELS_MAX, 1, PIXEL_COLOR);
	adapter->stages[1] = frame_new(FRAME_PIXELS_MAX, 1, PIXEL_COLOR);
	adapter->turned = frame_new(FRAME_PIXELS_MAX, 1, PIXEL_COLOR);
	return adapter->stages[0] && adapter->stages[1] && adapter->turned ? TAKE(adapter) : NULL;
}

static void reshape(struct frame *frame, const struct geometry *geometry)
{
	frame->width = geometry->width;
	frame->height = geometry->height;
	frame->format = geometry->format;
}

void adapter_aim(struct adapter *adapter, const struct part *part, int rotate)
{
	struct geometry mounted = geometry_rotate(&part->geometry, rotate);

	adapter->part = part;
	adapter->rotate = rotate;
	reshape(adapter->stages[0], &mounted);
	reshape(adapter->stages[1], &mounted);
	reshape(adapter->turned, &part->geometry);
}

void adapter_free(struct adapter *adapter)
{
	if (!adapter)
		return;
	frame_free(adapter->stages[0]);
	frame_free(adapter->stages[1]);
	frame_free(adapter->turned);
	free(adapter);
}

static struct frame *next_stage(struct adapter *adapter, const struct frame *current)
{
	return adapter->stages[current == adapter->stages[0]];
}

/* False if it has no like on the part: a band of rows is one of columns after a quarter turn. */
static bool turn_scroll(const struct adapter *adapter, const struct scroll *scroll,
			struct scroll *ret)
{
	static const enum scroll_direction clockwise[] = {
		[SCROLL_LEFT] = SCROLL_UP,
		[SCROLL_UP] = SCROLL_RIGHT,
		[SCROLL_RIGHT] = SCROLL_DOWN,
		[SCROLL_DOWN] = SCROLL_LEFT,
	};
	int height = adapter->part->geometry.height;

	*ret = *scroll;
	for (int degrees = 0; degrees < adapter->rotate; degrees += 90)
		ret->direction = clockwise[ret->direction];
	if (adapter->rotate == 180)
		ret->first_row = height - scroll->first_row - scroll->row_count;
	if (adapter->rotate % 180 == 0)
		return true;
	ret->first_row = 0;
	ret->row_count = height;
	return scroll->row_count == adapter->stages[0]->height;
}

static bool controller_scrolls(const struct adapter *adapter, const struct look *look,
			       struct scroll *ret)
{
	/* A mode that software applies does not reach the controller's memory beyond the glass. */
	if (!driver_of(adapter->part)->has_modes &&
	    (look->mode == MODE_INVERSE || look->mode == MODE_ALL_ON))
		return false;
	return look->scroll.direction != SCROLL_STOP && !look->scroll_in_software &&
	       turn_scroll(adapter, &look->scroll, ret) && part_can_scroll(adapter->part, ret);
}

/* Software uses the controller's ring too, so that both look alike. */
static int ring_size(const struct adapter *adapter, const struct scroll *scroll)
{
	struct scroll turned;

	if (turn_scroll(adapter, scroll, &turned) && scroll_is_sideways(&turned))
		return part_ring_width(adapter->part);
	return scroll_is_sideways(scroll) ? adapter->stages[0]->width : scroll->row_count;
}

static void move_round_ring(struct frame *to, const struct frame *from, const struct scroll *scroll,
			    int ring, uint64_t steps)
{
	bool forwards = scroll->direction == SCROLL_LEFT || scroll->direction == SCROLL_UP;
	int offset = forwards ? (int)(steps % ring) : ring - (int)(steps % ring);
	bool sideways = scroll_is_sideways(scroll);
	const uint16_t *band = from->pixels + (size_t)scroll->first_row * from->width;

	frame_copy(to, from);
	for (int row = 0; row < scroll->row_count; row++) {
		uint16_t *out = to->pixels + (size_t)(scroll->first_row + row) * to->width;
		int from_row = sideways ? row : (row + offset) % ring;

		for (int x = 0; x < to->width; x++) {
			int from_x = sideways ? (x + offset) % ring : x;
			bool on_glass = from_x < from->width && from_row < scroll->row_count;

			out[x] = on_glass ? band[from_row * from->width + from_x] : 0;
		}
	}
}

/* The edge is repeated, so that a coloured background gets no black border. */
static void shift(struct frame *to, const struct frame *from, int by_x, int by_y)
{
	for (int y = 0; y < to->height; y++) {
		int from_y = CLAMP(y - by_y, 0, to->height - 1);

		for (int x = 0; x < to->width; x++)
			to->pixels[y * to->width + x] =
				from->pixels[from_y * to->width +
					     CLAMP(x - by_x, 0, to->width - 1)];
	}
}

static void apply_mode(struct frame *frame, enum display_mode mode)
{
	uint16_t white = pixel_white(frame->format);

	if (mode != MODE_INVERSE) {
		frame_fill(frame, mode == MODE_ALL_ON ? white : 0);
		return;
	}
	for (size_t i = 0; i < frame_pixel_count(frame); i++)
		frame->pixels[i] ^= white;
}

static const struct frame *compose(struct adapter *adapter, const struct look *look,
				   uint64_t scroll_steps, enum display_mode mode)
{
	const struct frame *frame = look->picture;
	struct frame *next;

	if (look->shift_x != 0 || look->shift_y != 0) {
		next = next_stage(adapter, frame);
		shift(next, frame, look->shift_x, look->shift_y);
		frame = next;
	}
	if (scroll_steps > 0) {
		next = next_stage(adapter, frame);
		move_round_ring(next, frame, &look->scroll, ring_size(adapter, &look->scroll),
				scroll_steps);
		frame = next;
	}
	if (!look->only_256_colors && mode == MODE_NORMAL)
		return frame;

	next = next_stage(adapter, frame);
	frame_copy(next, frame);
	if (look->only_256_colors)
		frame_reduce_to_256(next);
	if (mode != MODE_NORMAL)
		apply_mode(next, mode);
	return next;
}

static const struct frame *turn(struct adapter *adapter, const struct frame *frame)
{
	if (adapter->rotate == 0)
		return frame;
	frame_rotate(adapter->turned, frame, adapter->rotate);
	return adapter->turned;
}

uint64_t adapter_render(struct adapter *adapter, const struct look *look, uint64_t now_us,
			struct wanted *ret)
{
	bool has_modes = driver_of(adapter->part)->has_modes;
	bool scrolls = look->scroll.direction != SCROLL_STOP && !look_is_dark(look);
	uint64_t steps = 0, next_us = NEVER;
	struct scroll scroll;

	*ret = (struct wanted){
		.brightness = look->brightness,
		.power = look->power,
		.mode = has_modes ? look->mode : MODE_NORMAL,
	};
	if (scrolls && controller_scrolls(adapter, look, &scroll)) {
		ret->scroll = scroll;
	} else if (scrolls) {
		steps = (now_us - look->scroll_since_us) / look->scroll.step_us;
		if (look_shows_picture(look))
			next_us = look->scroll_since_us + (steps + 1) * look->scroll.step_us;
	}

	ret->frame =
		turn(adapter, compose(adapter, look, steps, has_modes ? MODE_NORMAL : look->mode));
	return next_us;
}

const struct frame *adapter_unscrolled(struct adapter *adapter, const struct look *look,
				       const struct wanted *rendered)
{
	if (look_is_dark(look))
		return turn(adapter, compose(adapter, look, 0, MODE_ALL_OFF));
	if (look->mode == MODE_NORMAL && look->scroll.direction == SCROLL_STOP)
		return rendered->frame;
	return turn(adapter, compose(adapter, look, 0, look->mode));
}

const struct frame *adapter_snapshot(struct adapter *adapter, const struct look *look,
				     uint64_t now_us)
{
	uint64_t steps = 0;
	struct scroll scroll;

	if (!controller_scrolls(adapter, look, &scroll))
		scroll = look->scroll;
	if (scroll.direction != SCROLL_STOP)
		steps = (now_us - look->scroll_since_us) / scroll.step_us;
	return compose(adapter, look, steps, look_is_dark(look) ? MODE_ALL_OFF : look->mode);
}
