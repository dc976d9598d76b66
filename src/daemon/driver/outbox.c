/* SPDX-License-Identifier: MIT */
#include "driver/outbox.h"

#include <assert.h>

static void flush(struct outbox *outbox, bool last)
{
	if (outbox->size > 0 && outbox->result == 0)
		outbox->result = outbox->send(outbox->context, outbox->level, outbox->bytes,
					      outbox->size, last);
	outbox->size = 0;
}

uint8_t *outbox_append(struct outbox *outbox, enum dc_level level, size_t size)
{
	assert(size > 0 && size <= OUTBOX_SIZE);
	if (level != outbox->level || size > OUTBOX_SIZE - outbox->size)
		flush(outbox, false);
	outbox->level = level;
	outbox->size += size;
	return outbox->bytes + outbox->size - size;
}

void outbox_release(struct outbox *outbox)
{
	flush(outbox, true);
}

int outbox_finish(struct outbox *outbox)
{
	int result;

	outbox_release(outbox);
	result = outbox->result;
	outbox->result = 0;
	outbox->select_broken = false;
	return result;
}
