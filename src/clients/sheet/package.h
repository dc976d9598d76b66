/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>
#include <zip.h>

#include "base/cleanup.h"
#include "base/error.h"

/* An .xlsx file is a zip archive of XML parts. */

DEFINE_AUTO(zip_t *, zip_discard)

/* Names come without their namespace. Any of these may be NULL; a negative result ends the
 * reading. */
struct xml_handler {
	int (*open)(const char *name, const char **attributes, void *userdata, struct error *error);
	int (*close)(const char *name, void *userdata, struct error *error);
	int (*text)(const char *text, size_t size, void *userdata, struct error *error);
};

/* @bytes must outlive the archive. */
int package_open(const void *bytes, size_t size, zip_t **ret, struct error *error);
/* Unpacks as it goes, and stops at SHEET_PART_BYTES_MAX whatever size the archive states. */
int package_parse(zip_t *zip, const char *part, const struct xml_handler *handler, void *userdata,
		  struct error *error);

/* By its name without a namespace; "" if it is missing. */
const char *xml_attribute(const char **attributes, const char *name);
/* Whether @text is a decimal number of at most nine digits. */
bool xml_number(const char *text, unsigned *ret);

static inline bool xml_is(const char *name, const char *wanted)
{
	return strcmp(name, wanted) == 0;
}
