/* SPDX-License-Identifier: MIT */
#include "face/catalogue.h"

struct catalogue *catalogue_open(void)
{
	return NULL;
}

void catalogue_close(UNUSED struct catalogue *catalogue)
{
}

bool catalogue_find_family(UNUSED struct catalogue *catalogue, UNUSED const char *family,
			   UNUSED bool bold, UNUSED struct font_place *ret)
{
	return false;
}

bool catalogue_find_characters(UNUSED struct catalogue *catalogue,
			       UNUSED const uint32_t *characters, UNUSED int count,
			       UNUSED bool color, UNUSED struct font_place *ret)
{
	return false;
}
