/* SPDX-License-Identifier: MIT */
#include "service/fonts.h"

struct shared_fonts *shared_fonts_new(char *const *names)
{
	AUTO_FREE struct shared_fonts *shared = calloc(1, sizeof(*shared));

	if (!shared)
		return NULL;
	shared->fonts = fonts_new((const char *const *)names, false);
	shared->users = 1;
	return shared->fonts ? TAKE(shared) : NULL;
}

struct shared_fonts *shared_fonts_ref(struct shared_fonts *shared)
{
	shared->users++;
	return shared;
}

void shared_fonts_unref(struct shared_fonts *shared)
{
	if (!shared || --shared->users > 0)
		return;
	fonts_free(shared->fonts);
	free(shared);
}
