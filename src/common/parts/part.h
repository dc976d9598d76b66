/* SPDX-License-Identifier: MIT */
#pragma once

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
};

/* NKK's engineering kit has one set of attribute blocks for each family of its parts. */
enum block_set {
	BLOCKS_NONE = -1,
	BLOCKS_COLOR,
	BLOCKS_ROCKER,
	BLOCK_SET_COUNT,
};

/* One model, as its maker describes it. */
struct part {
	const char *model;
	const char *description;
	struct geometry geometry;
	enum controller_type controller; /* only to find its driver */
	enum block_set blocks;
	int first_column;      /* of the glass, in the controller's memory */
	uint32_t max_clock_hz; /* on SPI */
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

/* The parameters that the set-up table gives a command; NULL if it lacks the command. */
const uint8_t *part_setup_parameters(const struct part *part, uint8_t command);
