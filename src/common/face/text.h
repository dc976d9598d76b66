/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/byte-reader.h"
#include "picture/style.h"

#define TEXT_BYTES_MAX 1024

/* Fonts in order of preference, with the built-in one last. Any thread may use them. */
struct fonts;

/* @paths ends with NULL; NULL itself chooses among the usual fonts of a distribution. Files are
 * open only while a text needs them. Returns NULL when out of memory. */
struct fonts *fonts_new(const char *const *paths);
void fonts_free(struct fonts *fonts);
DEFINE_AUTO(struct fonts *, fonts_free)

/* Whether @path is a font that this build can use. The message starts with the path. */
int font_file_check(const char *path, struct error *error);

/* Lays out UTF-8 @text over the style's background or, unless that is NULL, the PNG @icon. */
int text_render(struct fonts *fonts, const char *text, struct byte_reader *icon,
		const struct geometry *geometry, const struct style *style, struct frame **ret,
		struct error *error);
