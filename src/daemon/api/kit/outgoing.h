/* SPDX-License-Identifier: MIT */
#pragma once

#include "kit/reply.h"

/* What waits for the host to read it. Replies and reports go in whole or not at all, and reports
 * never inside a reply. All zero is an empty queue. */

/* With more than this waiting, an upload waits too, for the host to catch up. */
#define OUTGOING_UPLOAD_BYTES (1 * MIB)
/* With more than this, the host is not reading: its commands are carried out unanswered. */
#define OUTGOING_BYTES_MAX (OUTGOING_UPLOAD_BYTES + 128 * KIB)
/* Of reports, since the queue was last empty. */
#define OUTGOING_REPORT_BYTES_MAX (16 * KIB)

struct outgoing {
	struct buffer bytes;
	struct buffer held; /* reports, until the reply ends */
	size_t report_bytes;
	bool in_reply;
};

/* Forgets the rest of a reply that has begun, too. */
void outgoing_clear(struct outgoing *outgoing);

void outgoing_begin_reply(struct outgoing *outgoing);
/* Does nothing unless that reply was queued. @data may be NULL, and @last 0 for none. */
void outgoing_end_reply(struct outgoing *outgoing, const struct buffer *data, uint8_t last);
void outgoing_add_report(struct outgoing *outgoing, struct kit_report report);
bool outgoing_has_room_for_upload(const struct outgoing *outgoing);
