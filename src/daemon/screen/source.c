/* SPDX-License-Identifier: MIT */
#include "screen/source.h"

#include "base/macro.h"

struct still {
	struct source source;
	struct frame *frame;
};

struct source *source_ref(struct source *source)
{
	source->holders++;
	return source;
}

void source_unref(struct source *source)
{
	if (source && --source->holders == 0)
		source->type->free(source);
}

static const struct frame *still_frame_at(struct source *source, UNUSED uint64_t now_us,
					  uint64_t *ret_until_us)
{
	*ret_until_us = NEVER;
	return ((struct still *)source)->frame;
}

static void still_free(struct source *source)
{
	frame_free(((struct still *)source)->frame);
	free(source);
}

struct source *still_new(struct frame *frame)
{
	static const struct source_type type = { still_frame_at, still_free };
	struct still *still = frame ? malloc(sizeof(*still)) : NULL;

	if (!still) {
		frame_free(frame);
		return NULL;
	}
	*still = (struct still){ { &type, 1 }, frame };
	return &still->source;
}
