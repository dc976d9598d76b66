/* SPDX-License-Identifier: MIT */
#pragma once

#include "face/face.h"
#include "states/template.h"

/* A face that the daemon draws, because it follows values, scrolls or blinks. It is read once, and
 * only the parts that name a value are worked out again. */

#define LIVE_FACE_BYTES_MAX (16 * KIB)

struct live_face {
	char *words;   /* its text and options, as the request "text" takes them */
	bool has_icon; /* in its state's frames */
	struct value_set reads;
	int graphed;	  /* the value that its graph follows, or -1 */
	int store_format; /* the oldest that can hold it */

	/* The rest is private. */
	struct face fixed;
	char *text;
	struct template *text_template;
	struct live_option *options;
	size_t option_count;
};

/* A stored deck must always open, so an option that cannot be read is left out. Returns NULL when
 * out of memory. */
struct live_face *live_face_new(const struct chart *chart, const char *words, bool has_icon);
void live_face_free(struct live_face *live);
DEFINE_AUTO(struct live_face *, live_face_free)

/* A live face as it is at one time. */
struct resolved_face {
	struct face face; /* its text is the next member */
	char text[TEXT_BYTES_MAX + 1];
	uint64_t digest;      /* the same for the same values */
	struct error problem; /* with a value that would not do; the message is empty if none */
};

/* An option whose value is unset or will not do is left out, and a meter is then empty. With no
 * @reader all values are unset. Returns 0 or -ENOMEM. */
int live_face_resolve(const struct live_face *live, const struct value_reader *reader,
		      struct resolved_face *ret);
