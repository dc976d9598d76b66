/* SPDX-License-Identifier: MIT */
#pragma once

#include <criterion/criterion.h>
#include <criterion/redirect.h>

#include "base/clock.h"
#include "board/board.h"
#include "sim/simulator.h"
#include "tap.h"

#define FIXTURE_PANELS_MAX 32
#define KEY "isc15anp4-30k"
#define FRAMELESS "isf15acp4"
#define ROCKER "is18wwc1w"
#define GREY "os128064pk16"

/* Panels with the same number share that bus, supply or line. Buses and supplies count from 0. */
struct placing {
	const char *model;
	int bus;
	int supply;
	int dc;
	int reset;
	bool gpio_select;
	bool on_i2c;
	bool lacks_reset;
};

/* A board on the simulator. Each test is a process of its own, so there is just one. */
extern struct fixture {
	struct wiring wiring;
	struct wiring_line lines[5 * FIXTURE_PANELS_MAX];
	struct wiring_supply supplies[FIXTURE_PANELS_MAX];
	struct wiring_bus buses[FIXTURE_PANELS_MAX];
	struct wiring_panel panels[FIXTURE_PANELS_MAX];
	struct simulator *simulator;
	struct tap tap;
	struct board *board;

	struct frame *frames[FIXTURE_PANELS_MAX];
	struct wanted wanted[FIXTURE_PANELS_MAX];
	uint64_t serials[FIXTURE_PANELS_MAX];
	uint64_t random;
} fx;

#define WIRE(...)                                     \
	wire((const struct placing[]){ __VA_ARGS__ }, \
	     ARRAY_SIZE(((const struct placing[]){ __VA_ARGS__ })))
/* Each panel is to show noise, at full brightness. */
void wire(const struct placing *placings, size_t count);
/* Two colour keys and a rocker on one supply, as in NKK's kit. */
void wire_kit(void);
void switch_vdd(int supply);
/* Panel N takes output N of a decoder with four address lines. */
void add_decoder(void);
/* Makes the simulator, if that has not been done. The wiring is fixed from then on. */
void simulate(enum simulator_pace pace);
void start(void);
/* The same, and waits until every panel shows what it should. */
void start_and_settle(void);
/* Stops the board, and checks that all is off. */
void dismantle(void);
/* The same, and that no part has objected. */
void finish(void);
/* The next line of the redirected log; NULL for its end. */
void expect_logged(const char *message);

unsigned pick(unsigned count);
void paint_noise(int panel, struct rect area);
void paint_flat(int panel, struct rect area, uint16_t pixel);
struct rect whole(int panel);
void submit(int panel);
void submit_noise(int panel);

struct panel_report report(int panel);
struct simulator_sight view(int panel);
/* Whether the glass is as wanted. The position of a scroll is not looked at. */
bool shows_wanted(int panel);
void await_shown(int panel);
void await_all_shown(void);
/* The same for panels that may be offline yet. */
void await_all_right(void);

/* Events since the last forget_events(). */
void forget_events(void);
size_t event_count(void);
struct event event_at(size_t index);
/* The index of the first such write, which must exist. */
size_t first_write(int line, bool level);
unsigned count_writes(int line, bool level);
unsigned count_messages(int panel);

#define PATIENCE_US (30 * US_PER_SECOND)
#define EVENTUALLY(condition)                                                  \
	for (uint64_t give_up_us = clock_now_us() + PATIENCE_US; !(condition); \
	     clock_sleep_until(clock_now_us() + US_PER_MS))                    \
	cr_assert_lt(clock_now_us(), give_up_us, "never came true: %s", #condition)
