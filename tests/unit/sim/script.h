/* SPDX-License-Identifier: MIT */
#pragma once

#include <criterion/criterion.h>

#include "sim/simulator.h"

#define KEY "isc15anp4-30k"
#define WIDE_KEY "isf15acp4"
#define ROCKER "is18wwc1w"
#define GREY "os128064pk16"

#define SUPPLY_SETTLE_US 500

enum {
	VDD,
	VCC,
	RESET,
	DC,
	CS,
	OTHER_CS,
	CONTACT,
	LINE_COUNT
};

/* Two panels of one model on one bus. The second starts deselected and is never set up. */
struct desk {
	struct wiring_line lines[LINE_COUNT];
	struct wiring_supply supply;
	struct wiring_panel panels[2];
	struct wiring wiring;
	struct simulator *simulator;
	struct link *link;
};

extern struct desk desk;

/* Each replaces the last desk. @cs is CS, or NO_LINE for the controllers' own chip selects. */
void desk_wire(const char *model, int cs, enum simulator_pace pace);
/* With its own chip select and no power. */
void desk_start(const char *model);
/* Powered and set up, with black memory behind the glass. */
void desk_start_dark(const char *model);
void desk_start_lit(const char *model);

/*
 * Plays words to the first panel:
 *   vdd+ vcc- reset+ cs-   drive a line
 *   +3000                  lets microseconds pass
 *   c:A070 d:F800*12       a message with D/C low or high, in hex, with a count of repeats; a comma
 *                          after it keeps the part selected
 *   power table black      the makers' power-up, the drivers' set-up table, and a black picture
 */
void play(const char *script);

/* The script draws no objection. */
void accepts(const char *script);
/* Nothing was objected to before the script, and it draws an objection with these words. */
void objects(const char *script, const char *words);

struct simulator_sight view(void);
uint16_t glass_pixel(int x, int y);
