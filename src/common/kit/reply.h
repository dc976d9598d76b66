/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/buffer.h"
#include "kit/command.h"
#include "parts/part.h"

/* What the controller sends: replies to commands, and reports of its own. */

enum kit_reply {
	KIT_REPLY_READY = 0x11,
	KIT_REPLY_BEGUN = 0x61,
	KIT_REPLY_REFUSED = 0x6E,
	KIT_REPLY_DONE = 0x79,
};

/* These append what stands between KIT_REPLY_BEGUN and KIT_REPLY_DONE, and return 0 or -ENOMEM.
 * NULL for @bytes or @frame stands for what was never written, which reads as erased flash does. */
int kit_append_version(struct buffer *out, uint8_t code);
int kit_append_hex(struct buffer *out, const uint8_t *bytes, size_t size);
int kit_append_picture(struct buffer *out, enum kit_part part, const struct frame *frame);

struct kit_report {
	size_t size;
	uint8_t bytes[3];
};

struct kit_report kit_report_press(enum kit_position position, enum switch_id id);
struct kit_report kit_report_release(enum kit_position position, enum switch_id id, bool as_2019);
struct kit_report kit_report_timer(enum kit_position position);
struct kit_report kit_report_address(enum kit_position position, unsigned address);
