/* SPDX-License-Identifier: MIT */
#include "driver/driver.h"

/* The leading 1 keeps every result apart from "unknown". */
static uint64_t pack_parameters(const uint8_t *bytes, size_t size)
{
	uint64_t packed = 1;

	for (size_t i = 1; i < size; i++)
		packed = packed << 8 | bytes[i];
	return packed;
}

void chip_send(struct chip *chip, const uint8_t *bytes, size_t size)
{
	chip->sent[bytes[0]] = pack_parameters(bytes, size);
	chip->driver->put_command(chip, bytes, size);
}

bool chip_holds(const struct chip *chip, const uint8_t *bytes, size_t size)
{
	return chip->sent[bytes[0]] == pack_parameters(bytes, size);
}

void chip_set(struct chip *chip, const uint8_t *bytes, size_t size)
{
	if (!chip_holds(chip, bytes, size))
		chip_send(chip, bytes, size);
}

void chip_put_plain_command(struct chip *chip, const uint8_t *bytes, size_t size)
{
	memcpy(outbox_append(chip->outbox, DC_COMMAND, size), bytes, size);
}
