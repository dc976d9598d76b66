/* SPDX-License-Identifier: MIT */
#pragma once

#include "ctl/ctl.h"
#include "picture/style.h"

/* Users' picture files, on their way to a daemon that reads PNG alone. */

/* What the command line and the target ask of a picture. */
struct picture_target {
	struct geometry geometry;
	struct style style;
	bool mixed; /* panels of several kinds: the daemon must do the fitting */
};

enum target_kind {
	TARGET_PANEL, /* or several */
	TARGET_STORE, /* a panel, or a kind such as 96x64-color */
	TARGET_MODEL, /* a panel, or a model */
};

int picture_target_find(struct ctl *ctl, enum target_kind kind, const char *name,
			struct picture_target *ret);
/* To send with what was made for the target. */
struct request_options picture_target_options(const struct ctl *ctl,
					      const struct picture_target *target);

struct picture {
	struct buffer png;
	struct request_options options; /* to send with it */
	unsigned frame_count;		/* of the file; only the first is in @png */
};

#define AUTO_PICTURE __attribute__((cleanup(picture_clear)))
void picture_clear(struct picture *picture);

/* A PNG is taken as it is. Another format becomes a PNG of exactly the target's size. */
int picture_load(struct ctl *ctl, const char *path, enum target_kind kind, const char *name,
		 struct picture *picture);

/* Passes on the @result of a request that carried the file, and names that if it was at fault. */
int picture_blame(struct ctl *ctl, const char *path, int result);
