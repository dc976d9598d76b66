/* SPDX-License-Identifier: MIT */
#include "kit/reply.h"

/* The controller's name, and firmware 1.12 as in the manual's example. */
#define IDENTITY "S02L21C"

/* Each is that of switch 1, or of the rocker's top; the others follow. */
enum {
	REPORT_PRESS = 0x81,
	REPORT_TIMER = 0x83,
	REPORT_ROCKER_PRESS = 0x91,
	REPORT_ROCKER_RELEASE = 0xB1,
	REPORT_RELEASE_2019 = 0xB1,
	REPORT_RELEASE = 0xC1,
	REPORT_ADDRESS = 0xFF, /* counts down */
};

int kit_append_version(struct buffer *out, uint8_t code)
{
	return buffer_printf(out, "%c" IDENTITY, code);
}

int kit_append_hex(struct buffer *out, const uint8_t *bytes, size_t size)
{
	static const char digits[] = "0123456789ABCDEF";

	if (buffer_reserve(out, 2 * size) < 0)
		return -ENOMEM;
	for (size_t i = 0; i < size; i++) {
		uint8_t byte = bytes ? bytes[i] : 0xFF;

		out->data[out->size + 2 * i] = digits[byte >> 4];
		out->data[out->size + 2 * i + 1] = digits[byte & 0xF];
	}
	buffer_commit(out, 2 * size);
	return 0;
}

int kit_append_picture(struct buffer *out, enum kit_part part, const struct frame *frame)
{
	uint8_t bytes[KIT_PICTURE_BYTES_MAX];

	if (frame)
		kit_picture_encode(frame, bytes);
	return kit_append_hex(out, frame ? bytes : NULL, kit_picture_size(part));
}

static struct kit_report one_byte(int byte)
{
	return (struct kit_report){ 1, { byte } };
}

struct kit_report kit_report_press(enum kit_position position, enum switch_id id)
{
	if (position == KIT_AT_ROCKER)
		return one_byte(REPORT_ROCKER_PRESS + id - SWITCH_TOP);
	return one_byte(REPORT_PRESS + position);
}

struct kit_report kit_report_release(enum kit_position position, enum switch_id id, bool as_2019)
{
	if (position == KIT_AT_ROCKER)
		return one_byte(REPORT_ROCKER_RELEASE + id - SWITCH_TOP);
	return one_byte((as_2019 ? REPORT_RELEASE_2019 : REPORT_RELEASE) + position);
}

struct kit_report kit_report_timer(enum kit_position position)
{
	return one_byte(REPORT_TIMER + (position == KIT_AT_SWITCH2));
}

struct kit_report kit_report_address(enum kit_position position, unsigned address)
{
	return (struct kit_report){ 3,
				    { REPORT_ADDRESS - position, address >> 8, address & 0xFF } };
}
