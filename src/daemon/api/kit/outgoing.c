/* SPDX-License-Identifier: MIT */
#include "api/kit/outgoing.h"

void outgoing_clear(struct outgoing *outgoing)
{
	buffer_clear(&outgoing->bytes);
	buffer_clear(&outgoing->held);
	*outgoing = (struct outgoing){ 0 };
}

void outgoing_begin_reply(struct outgoing *outgoing)
{
	const uint8_t first = KIT_REPLY_BEGUN;

	outgoing->in_reply = outgoing->bytes.size <= OUTGOING_BYTES_MAX &&
			     buffer_append(&outgoing->bytes, &first, 1) == 0;
}

void outgoing_end_reply(struct outgoing *outgoing, const struct buffer *data, uint8_t last)
{
	if (!outgoing->in_reply)
		return;
	if (data && buffer_append(&outgoing->bytes, data->data, data->size) < 0)
		last = KIT_REPLY_REFUSED;
	if (last)
		buffer_append(&outgoing->bytes, &last, 1);
	buffer_append(&outgoing->bytes, outgoing->held.data, outgoing->held.size);
	buffer_clear(&outgoing->held);
	outgoing->in_reply = false;
}

void outgoing_add_report(struct outgoing *outgoing, struct kit_report report)
{
	if (outgoing->bytes.size == 0)
		outgoing->report_bytes = outgoing->held.size;
	if (outgoing->report_bytes + report.size > OUTGOING_REPORT_BYTES_MAX)
		return;
	outgoing->report_bytes += report.size;
	buffer_append(outgoing->in_reply ? &outgoing->held : &outgoing->bytes, report.bytes,
		      report.size);
}

bool outgoing_has_room_for_upload(const struct outgoing *outgoing)
{
	return !outgoing->in_reply || outgoing->bytes.size <= OUTGOING_UPLOAD_BYTES;
}
