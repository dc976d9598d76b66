/* SPDX-License-Identifier: MIT */
/*
 * The engine against the two main programs of the S02L2 manual, transcribed step by step with a
 * timer that ticks each millisecond. The transcription shares no code with the engine.
 */
#include <criterion/criterion.h>

#include "gestures.h"

#define SEEDS 400
#define ROUNDS 300
#define ADDRESSES 12

enum {
	SW1,
	SW2,
	ROCKER,
	SWITCHES
};

struct kit_switch {
	uint8_t active_block[16];
	unsigned displayed;
	unsigned timer_ms; /* 0 when stopped */
	bool expired, image_changed;
	bool pressed[3];
	bool reported_timer, reported_image;
};

struct kit {
	uint8_t flash[2][ADDRESSES + 1][16];
	struct kit_switch switches[SWITCHES];
	bool disabled;
};

static unsigned word(const uint8_t *block, int offset)
{
	return block[offset] * 256 + block[offset + 1];
}

static void kit_assign(struct kit *kit, int which, unsigned address)
{
	struct kit_switch *to = &kit->switches[which];
	const uint8_t *block = kit->flash[which == ROCKER][address];

	if (address == 0 || word(block, 0) != address)
		return;
	memcpy(to->active_block, block, 16);
	to->displayed = address;
	to->timer_ms = 0;
	to->expired = false;
	to->image_changed = true;
}

static void kit_timer(struct kit *kit, int which)
{
	struct kit_switch *own = &kit->switches[which];
	uint8_t block[16];

	if (!own->expired)
		return;
	own->expired = false;
	own->reported_timer = own->image_changed = true;
	memcpy(block, own->active_block, 16);
	if (own->displayed < word(block, 2)) {
		own->displayed++;
		return;
	}
	own->displayed = word(block, 0);
	if (which == ROCKER) {
		kit_assign(kit, ROCKER, word(block, 12));
	} else {
		kit_assign(kit, SW1, word(block, 10));
		kit_assign(kit, SW2, word(block, 12));
	}
}

static void kit_press(struct kit *kit, int which, int position)
{
	struct kit_switch *own = &kit->switches[which];
	bool acts = own->pressed[position] && !kit->disabled;
	uint8_t block[16];

	own->pressed[position] = false;
	memcpy(block, own->active_block, 16);
	if (acts && which == ROCKER) {
		kit_assign(kit, ROCKER, word(block, 6 + 2 * position));
	} else if (acts) {
		kit_assign(kit, SW1, word(block, 6));
		kit_assign(kit, SW2, word(block, 8));
	}
}

static void kit_image(struct kit_switch *own)
{
	if (!own->image_changed)
		return;
	own->image_changed = false;
	own->reported_image = true;
	own->timer_ms = own->active_block[4] * (own->active_block[5] ? own->active_block[5] : 1);
}

static void kit_main_program(struct kit *kit)
{
	kit_timer(kit, SW1);
	kit_timer(kit, SW2);
	kit_press(kit, SW1, 0);
	kit_press(kit, SW2, 0);
	kit_image(&kit->switches[SW1]);
	kit_image(&kit->switches[SW2]);

	kit_timer(kit, ROCKER);
	for (int position = 0; position < 3; position++)
		kit_press(kit, ROCKER, position);
	kit_image(&kit->switches[ROCKER]);
}

static void kit_tick(struct kit *kit)
{
	for (int i = 0; i < SWITCHES && !kit->disabled; i++)
		if (kit->switches[i].timer_ms > 0 && --kit->switches[i].timer_ms == 0)
			kit->switches[i].expired = true;
	kit_main_program(kit);
}

struct trial {
	unsigned seed;
	struct kit kit;
	struct block_table tables[BLOCK_SET_COUNT];
	struct engine *engine;
	uint64_t now_us;
};

/* The engine's panels are in another order than the kit's, which must not matter. */
static const int panel_of[SWITCHES] = { [SW1] = 2, [SW2] = 0, [ROCKER] = 1 };

static unsigned below(struct trial *trial, unsigned limit)
{
	return rand_r(&trial->seed) / 16 % limit;
}

static void write_random_block(struct trial *trial)
{
	int set = below(trial, BLOCK_SET_COUNT);
	struct block block = { { 0, 1 + below(trial, ADDRESSES) } };

	block.bytes[3] = MAX(0, block.bytes[1] + (int)below(trial, 6) - 2);
	block.bytes[4] = below(trial, 5);
	block.bytes[5] = below(trial, 4);
	for (int offset = 7; offset < 14; offset += 2)
		block.bytes[offset] = below(trial, 2) ? below(trial, ADDRESSES + 1) : 0;
	block.bytes[14] = below(trial, 256);
	block.bytes[15] = below(trial, 256);
	memcpy(trial->kit.flash[set][block.bytes[1]], block.bytes, 16);
	cr_assert_eq(block_table_put(&trial->tables[set], &block), 0);
}

static void act_at_random(struct trial *trial)
{
	unsigned action = below(trial, 40), which = below(trial, SWITCHES);

	if (action < 22) {
		unsigned ms = 1 + below(trial, action < 18 ? 4 : 300);

		for (unsigned i = 0; i < ms; i++)
			kit_tick(&trial->kit);
		trial->now_us += ms * US_PER_MS;
		engine_advance(trial->engine, trial->now_us);
	} else if (action < 32) {
		unsigned position = which == ROCKER ? below(trial, 3) : 0;
		const char *id = which == ROCKER
					 ? (const char *[]){ "top", "middle", "bottom" }[position]
					 : "main";

		trial->kit.switches[which].pressed[position] = true;
		gesture(trial->engine, GESTURE_PRESS, panel_of[which], id, trial->now_us);
		gesture(trial->engine, GESTURE_RELEASE, panel_of[which], id, trial->now_us);
	} else if (action < 36) {
		unsigned address = below(trial, ADDRESSES + 1);

		kit_assign(&trial->kit, which, address);
		engine_enter_block(trial->engine, panel_of[which], address, trial->now_us);
	} else if (action < 38) {
		write_random_block(trial);
	} else {
		trial->kit.disabled = below(trial, 4) == 0;
		engine_set_paused(trial->engine, trial->kit.disabled, trial->now_us);
	}
	kit_main_program(&trial->kit);
}

/* Returns the number of timers that ran out. */
static unsigned compare(struct trial *trial, unsigned seed, int round)
{
	unsigned timers = 0;

	for (int i = 0; i < SWITCHES; i++) {
		struct kit_switch *expected = &trial->kit.switches[i];
		struct engine_position position = engine_position(trial->engine, panel_of[i]);
		unsigned changes = engine_take_changes(trial->engine, panel_of[i]);

		if (position.picture != expected->displayed ||
		    position.state != word(expected->active_block, 0) ||
		    !!(changes & ENGINE_TIMER) != expected->reported_timer ||
		    !!(changes & ENGINE_DRAW) != expected->reported_image)
			cr_assert_fail("seed %u, round %d, switch %d: shows %u for %u, changes %x",
				       seed, round, i, position.picture, expected->displayed,
				       changes);
		timers += expected->reported_timer;
		expected->reported_timer = expected->reported_image = false;
	}
	return timers;
}

Test(manual, random_blocks_presses_and_clock_steps_agree_with_the_main_program)
{
	static const struct engine_panel panels[] = { { "two", BLOCKS_COLOR },
						      { "rocker", BLOCKS_ROCKER },
						      { "one", BLOCKS_COLOR } };
	unsigned timers = 0;

	for (unsigned seed = 1; seed <= SEEDS; seed++) {
		struct trial trial = { .seed = seed, .now_us = seed * US_PER_HOUR };

		memset(trial.kit.flash, 0xFF, sizeof(trial.kit.flash));
		trial.engine = engine_new(&(struct engine_setup){ panels, SWITCHES, panel_of[SW1],
								  panel_of[SW2], trial.tables });
		for (int i = 0; i < 3 * ADDRESSES; i++)
			write_random_block(&trial);
		for (int round = 0; round < ROUNDS; round++) {
			act_at_random(&trial);
			timers += compare(&trial, seed, round);
		}
		engine_free(trial.engine);
		for (int set = 0; set < BLOCK_SET_COUNT; set++)
			block_table_clear(&trial.tables[set]);
	}
	cr_assert_gt(timers, SEEDS * ROUNDS / 10, "the trials hardly ran a timer");
}
