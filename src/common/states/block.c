/* SPDX-License-Identifier: MIT */
#include "states/block.h"

#include "base/array.h"
#include "base/clock.h"
#include "base/macro.h"

#define TIMER1 4
#define TIMER2 5
#define SETUP_BRIGHTNESS 4

const char *const block_set_names[] = { "color", "rocker", NULL };

uint64_t block_interval_us(const struct block *block)
{
	return US_PER_MS * block->bytes[TIMER1] * MAX(block->bytes[TIMER2], 1);
}

unsigned block_picture_count(const struct block *block)
{
	unsigned first = block_get(block, BLOCK_ADDRESS), last = block_get(block, BLOCK_END);

	return last > first && block->bytes[TIMER1] ? last - first + 1 : 1;
}

bool block_setup_is_valid(const struct block *block)
{
	unsigned start = block_get(block, BLOCK_SETUP_SWITCH2);

	return start >= 1 && start <= ADDRESS_MAX &&
	       block_setup_brightness(block) <= BRIGHTNESS_MAX;
}

int block_setup_brightness(const struct block *block)
{
	return block->bytes[SETUP_BRIGHTNESS];
}

const char *block_format(const struct block *block, char text[BLOCK_TEXT_SIZE])
{
	for (size_t i = 0; i < 2 * (size_t)BLOCK_SIZE_BYTES; i++)
		text[i] = "0123456789ABCDEF"[block->bytes[i / 2] >> (i % 2 ? 0 : 4) & 0x0F];
	text[BLOCK_TEXT_SIZE - 1] = '\0';
	return text;
}

size_t block_table_position(const struct block_table *table, unsigned address)
{
	size_t low = 0, high = table->count;

	while (low < high) {
		size_t middle = low + (high - low) / 2;

		if (block_get(&table->blocks[middle], BLOCK_ADDRESS) < address)
			low = middle + 1;
		else
			high = middle;
	}
	return low;
}

static bool holds(const struct block_table *table, size_t index, unsigned address)
{
	return index < table->count && block_get(&table->blocks[index], BLOCK_ADDRESS) == address;
}

const struct block *block_table_find(const struct block_table *table, unsigned address)
{
	size_t index = block_table_position(table, address);

	return holds(table, index, address) ? &table->blocks[index] : NULL;
}

int block_table_put(struct block_table *table, const struct block *block)
{
	unsigned address = block_get(block, BLOCK_ADDRESS);
	size_t index = block_table_position(table, address);

	if (!holds(table, index, address)) {
		if (ARRAY_GROW(table->blocks, table->count) < 0)
			return -ENOMEM;
		memmove(&table->blocks[index + 1], &table->blocks[index],
			(table->count - index) * sizeof(*block));
		table->count++;
	}
	table->blocks[index] = *block;
	return 0;
}

int block_table_copy(struct block_table *to, const struct block_table *from)
{
	size_t room = 1;

	if (from->count == 0)
		return 0;
	/* As ARRAY_GROW() would have left it. */
	while (room < from->count)
		room *= 2;
	to->blocks = reallocarray(NULL, room, sizeof(*to->blocks));
	if (!to->blocks)
		return -ENOMEM;
	memcpy(to->blocks, from->blocks, from->count * sizeof(*to->blocks));
	to->count = from->count;
	return 0;
}

void block_table_remove(struct block_table *table, unsigned address)
{
	size_t index = block_table_position(table, address);

	if (!holds(table, index, address))
		return;
	table->count--;
	memmove(&table->blocks[index], &table->blocks[index + 1],
		(table->count - index) * sizeof(struct block));
}

void block_table_clear(struct block_table *table)
{
	free(table->blocks);
	*table = (struct block_table){ 0 };
}
