/* SPDX-License-Identifier: MIT */
#pragma once

#include "face/face.h"
#include "states/chart.h"

/* Faces whose words name values in braces: "{temp}", or with a format, "{temp:.1f}". */

#define LIVE_FACE_BYTES_MAX (16 * KIB)
#define UNSET_TEXT "--"

/* Gives the text of chart.values[@index], or NULL if it is not set. */
struct value_reader {
	const char *(*read)(int index, void *userdata);
	void *userdata;
};

/* Appends @template to @out with its values filled in; with no @reader all are unset. Other braces
 * stay. Returns 1 if it names a value, 0 if not, or an error for a format that is not understood.
 */
int template_expand(const struct chart *chart, const char *template,
		    const struct value_reader *reader, struct buffer *out, struct error *error);

struct live_face {
	struct face face; /* its text is the next member */
	char text[TEXT_BYTES_MAX + 1];
	int graphed;	 /* the index of the value that its graph follows, or -1 */
	uint64_t digest; /* the same for the same face */
};

/* The face of a state that has one, as it is now. An option whose value will not do is left out,
 * and a meter is then empty. @reader may be NULL. Returns 0 or -ENOMEM. */
int live_face_resolve(const struct chart *chart, const struct chart_state *state,
		      const struct value_reader *reader, struct live_face *ret);
