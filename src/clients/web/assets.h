/* SPDX-License-Identifier: MIT */
#pragma once

struct asset {
	const char *name;
	const char *text;
};

/* The files of page/. The last has no name. */
extern const struct asset assets[];
