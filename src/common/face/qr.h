/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/buffer.h"
#include "base/error.h"
#include "picture/frame.h"

/* A QR code with its place on a panel: dark on a lit ground, in whole pixels. */
struct qr {
	struct frame *picture; /* of the panel's format; NULL if there is nothing to show */
	int x;
	int y;
};

/* Makes it as large as @room allows. If that is too small to scan, a line goes to @warnings,
 * unless that is NULL. Any thread may call it. The caller frees the picture. */
int qr_make(const char *text, const struct geometry *geometry, struct rect room, struct qr *ret,
	    struct buffer *warnings, struct error *error);
