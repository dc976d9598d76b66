/* SPDX-License-Identifier: MIT */
#pragma once

#include "parts/part.h"

/* The attribute blocks of NKK's engineering kit, kept as the bytes that were written. */

#define ADDRESS_MAX 9999
#define BLOCK_SIZE_BYTES 16
#define BLOCK_TEXT_SIZE (2 * BLOCK_SIZE_BYTES + 1)
/* In the colour set. */
#define SETUP_BLOCK_ADDRESS 0

/* "color", "rocker" and NULL. */
extern const char *const block_set_names[];

/* Where a block holds each address: two bytes, high first. A target of 0 means no change. */
enum block_field {
	BLOCK_ADDRESS = 0,
	BLOCK_END = 2,

	BLOCK_PRESS_SWITCH1 = 6,
	BLOCK_PRESS_SWITCH2 = 8,
	BLOCK_JUMP_SWITCH1 = 10,
	BLOCK_JUMP_SWITCH2 = 12,

	BLOCK_ROCKER_TOP = 6,
	BLOCK_ROCKER_MIDDLE = 8,
	BLOCK_ROCKER_BOTTOM = 10,
	BLOCK_ROCKER_JUMP = 12,

	BLOCK_SETUP_SWITCH2 = 2,
};

struct block {
	uint8_t bytes[BLOCK_SIZE_BYTES];
};

static inline unsigned block_get(const struct block *block, enum block_field field)
{
	return block->bytes[field] << 8 | block->bytes[field + 1];
}

/* The time of each picture; 0 for a still. */
uint64_t block_interval_us(const struct block *block);
unsigned block_picture_count(const struct block *block);
/* Whether the set-up block holds a start address and a brightness that can be used. */
bool block_setup_is_valid(const struct block *block);
int block_setup_brightness(const struct block *block);
/* Upper-case hex; returns @text. */
const char *block_format(const struct block *block, char text[BLOCK_TEXT_SIZE]);

/* Blocks in the order of their addresses; all zero is an empty table. */
struct block_table {
	struct block *blocks;
	size_t count;
};

/* The index of the first block at or above @address. */
size_t block_table_position(const struct block_table *table, unsigned address);
/* NULL if there is none. */
const struct block *block_table_find(const struct block_table *table, unsigned address);
/* Adds or replaces the block at its own address. Returns 0 or -ENOMEM. */
int block_table_put(struct block_table *table, const struct block *block);
/* Into an empty table. Returns 0 or -ENOMEM. */
int block_table_copy(struct block_table *to, const struct block_table *from);
void block_table_remove(struct block_table *table, unsigned address);
void block_table_clear(struct block_table *table);

#define AUTO_BLOCK_TABLE __attribute__((cleanup(block_table_clear)))
