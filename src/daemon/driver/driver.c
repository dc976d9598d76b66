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

void controller_send(struct controller *controller, const uint8_t *bytes, size_t size)
{
	controller->sent[bytes[0]] = pack_parameters(bytes, size);
	controller->driver->put_command(controller, bytes, size);
}

bool controller_holds(const struct controller *controller, const uint8_t *bytes, size_t size)
{
	return controller->sent[bytes[0]] == pack_parameters(bytes, size);
}

void controller_set(struct controller *controller, const uint8_t *bytes, size_t size)
{
	if (!controller_holds(controller, bytes, size))
		controller_send(controller, bytes, size);
}

void controller_put_plain_command(struct controller *controller, const uint8_t *bytes, size_t size)
{
	memcpy(outbox_append(controller->outbox, DC_COMMAND, size), bytes, size);
}
