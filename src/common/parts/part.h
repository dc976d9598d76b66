/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/buffer.h"
#include "parts/switch-set.h"
#include "picture/frame.h"

#define BRIGHTNESS_MAX 15
/* The SSD0323's contrast at full brightness: the maker's, and the most that a setting may ask. */
#define RATED_CONTRAST 0x33
#define CONTRAST_MAX 0x7F

enum controller_type {
	CONTROLLER_SSD1331,
	CONTROLLER_ROCKER,
	CONTROLLER_SSD0323,
	CONTROLLER_SSD1306,
	CONTROLLER_SH1106,
	CONTROLLER_SSD1327,
	CONTROLLER_SSD1351,
	CONTROLLER_SSD1331_MODULE, /* which is not bound by NKK's rules for its parts */
	CONTROLLER_SSD1309,
	CONTROLLER_SH1107,
	CONTROLLER_SSD1322,
};

/* NKK's engineering kit has one set of attribute blocks for each family of its parts. */
enum block_set {
	BLOCKS_NONE = -1,
	BLOCKS_COLOR,
	BLOCKS_ROCKER,
	BLOCK_SET_COUNT,
};

struct part_timing {
	uint32_t clock_hz; /* on SPI, unless the configuration gives another */
	uint32_t max_clock_hz;
	uint32_t reset_us; /* how long reset is held low */
	uint32_t wake_us;  /* from power, or the end of a reset, to the first command */
	uint32_t light_us; /* from display-on to light */
};

/* One model, as its maker describes it. */
struct part {
	const char *model;
	const char *description;
	struct geometry geometry;
	enum controller_type controller; /* only to find its driver */
	enum block_set blocks;
	int first_column; /* of the glass, in the controller's memory */
	struct part_timing timing;
	bool is_module; /* it makes its own high voltage, so it has no supply and needs no reset */
	bool red_first; /* its glass has red where the controller takes blue, and the reverse */
	unsigned switches;    /* 1 << enum switch_id for each */
	unsigned rated_hours; /* to half brightness; 0 if the maker gives none */
	unsigned rated_lit_percent;
	const uint8_t *setup; /* a list of commands: see commands.h */
	size_t setup_size;
};

extern const struct part parts[];
extern const size_t part_count;

/* By its whole name, in any case; NULL if there is none. */
const struct part *part_find(const char *model);
/* Ends a message about an unknown model with those that begin as it does. All would not fit. */
void part_suggest(const char *model, struct buffer *out);

/* The parameters that the set-up table gives a command; NULL if it lacks the command. */
const uint8_t *part_setup_parameters(const struct part *part, uint8_t command);
