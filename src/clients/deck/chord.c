/* SPDX-License-Identifier: MIT */
#include "deck/chord.h"

#if HAVE_EVDEV
#include <ctype.h>
#include <libevdev/libevdev.h>
#include <stdio.h>
#include <strings.h>

#include "base/cleanup.h"
#include "base/ini-file.h"
#include "base/library.h"

#define FUNCTIONS(F) F(libevdev_event_code_from_name)
DEFINE_LIBRARY(evdev, "libevdev.so.2", FUNCTIONS);

/* What is written on keys, where the kernel has another name. */
static const char *const aliases[][2] = {
	{ "ctrl", "leftctrl" },	    { "control", "leftctrl" }, { "shift", "leftshift" },
	{ "alt", "leftalt" },	    { "altgr", "rightalt" },   { "super", "leftmeta" },
	{ "meta", "leftmeta" },	    { "win", "leftmeta" },     { "escape", "esc" },
	{ "return", "enter" },	    { "del", "delete" },       { "period", "dot" },
	{ "printscreen", "sysrq" },
};

static int find_code(const char *name)
{
	char full[48] = "KEY_", *out = full + strlen(full);
	int code;

	for (size_t i = 0; i < ARRAY_SIZE(aliases); i++)
		if (strcasecmp(name, aliases[i][0]) == 0)
			name = aliases[i][1];
	if (strncasecmp(name, "KEY_", 4) == 0)
		name += 4;
	for (; *name && out < full + sizeof(full) - 1; name++)
		if (*name != '-' && *name != ' ')
			*out++ = (char)toupper((unsigned char)*name);
	code = evdev.libevdev_event_code_from_name(EV_KEY, full);
	return code < KEY_MAX ? code : -1;
}

int chord_parse(const char *text, struct chord *ret, struct error *error)
{
	AUTO_FREE char *copy = strdup(text);

	*ret = (struct chord){ 0 };
	if (!copy)
		return error_no_memory(error);
	if (!library_load(&evdev.library))
		return error_set(error, ERROR_UNSUPPORTED,
				 "typing keys needs libevdev; install libevdev2");
	for (char *rest = copy; rest;) {
		const char *name = ini_trim(strsep(&rest, "+"));
		int code = find_code(name);

		if (code <= 0)
			return error_set(error, ERROR_INVALID_ARGUMENT,
					 "there is no key \"%.64s\"; write names such as "
					 "ctrl+shift+a, F13 or volumeup",
					 name);
		if (ret->count == CHORD_KEYS_MAX)
			return error_set(error, ERROR_TOO_LARGE, "at most %d keys go down together",
					 CHORD_KEYS_MAX);
		ret->codes[ret->count++] = code;
	}
	return 0;
}
#else
int chord_parse(UNUSED const char *text, struct chord *ret, struct error *error)
{
	*ret = (struct chord){ 0 };
	return error_set(error, ERROR_UNSUPPORTED,
			 "this build cannot type keys; rebuild with -Devdev=enabled");
}
#endif
