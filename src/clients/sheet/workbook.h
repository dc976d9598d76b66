/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/buffer.h"
#include "sheet/package.h"

#define PART_NAME_SIZE 256

/* What a worksheet's cells refer to. All zero is an empty one. */
struct workbook {
	char sheet_part[PART_NAME_SIZE]; /* the first that is visible */
	unsigned sheet_count;		 /* of those */
	struct buffer strings;		 /* each ends with a NUL */
	struct buffer string_offsets;	 /* of uint32_t */
	struct buffer scientific;	 /* a byte for each style */
};

#define AUTO_WORKBOOK __attribute__((cleanup(workbook_clear)))
void workbook_clear(struct workbook *workbook);

int workbook_read(zip_t *zip, struct workbook *workbook, struct error *error);
/* NULL if there is none. */
const char *workbook_string(const struct workbook *workbook, unsigned index);
/* Whether a number in that style shows as 1.00E+02. */
bool workbook_is_scientific(const struct workbook *workbook, unsigned style);

/* Gathers the characters of a string or a value from the elements that hold them. */
struct xml_text {
	struct buffer *out;
	bool in_text;
	bool in_phonetics;
};

/* For each element, as it opens and as it closes. */
void xml_text_follow(struct xml_text *text, const char *name, bool opens);
/* An xml_handler.text for userdata that begins with a struct xml_text. */
int xml_text_add(const char *characters, size_t size, void *userdata, struct error *error);
