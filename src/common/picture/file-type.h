/* SPDX-License-Identifier: MIT */
#pragma once

#include <stddef.h>

/* file_type_detect() needs no more than this, unless comments come before a drawing. */
#define FILE_TYPE_HEAD_SIZE 512

enum file_type {
	FILE_UNKNOWN,
	FILE_PNG,
	FILE_BMP,
	FILE_GIF,
	FILE_JPEG,
	FILE_SVG,
	FILE_GZIP, /* taken for a compressed SVG */
	FILE_WEBP,
	FILE_ICO, /* the last that clients read */
	FILE_HEIC,
	FILE_AVIF,
	FILE_JPEG_XL,
	FILE_TIFF,
	FILE_PSD,
	FILE_XCF,
	FILE_NETPBM,
	FILE_PDF,
	FILE_VIDEO,
	FILE_HTML,
	FILE_TYPE_COUNT,
};

enum file_type file_type_detect(const void *bytes, size_t size);

/* With its article: "an SVG drawing". NULL for FILE_UNKNOWN. */
const char *file_type_name(enum file_type type);
/* What to do to get a PNG: a command, as a rule. NULL for FILE_UNKNOWN and FILE_PNG. */
const char *file_type_remedy(enum file_type type);
