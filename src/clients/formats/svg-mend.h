/* SPDX-License-Identifier: MIT */
#pragma once

#include <stddef.h>

/* Rewrites what browsers draw and librsvg does not: CSS variables, and embedded pictures that are
 * mislabelled or WebP. Returns the drawing and updates @size. If something cannot be mended,
 * @ret_omission says what. It is for oledd-svg, and frees little. */
const char *svg_mend(const char *bytes, size_t *size, const char **ret_omission);
