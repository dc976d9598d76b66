/* SPDX-License-Identifier: MIT */
#include "deck/key-names.h"

#if HAVE_EVDEV
#include <ctype.h>
#include <libevdev/libevdev.h>
#include <stdio.h>
#include <strings.h>

#include "base/cleanup.h"
#include "base/ini-file.h"
#include "base/library.h"

#define NAME_SIZE 64

#define FUNCTIONS(F) F(libevdev_event_code_from_name)
DEFINE_LIBRARY(evdev, "libevdev.so.2", FUNCTIONS);

/* What is written on keys, where the kernel has another name. */
static const char *const aliases[][2] = {
	{ "ctrl", "leftctrl" },	    { "control", "leftctrl" }, { "shift", "leftshift" },
	{ "alt", "leftalt" },	    { "altgr", "rightalt" },   { "super", "leftmeta" },
	{ "meta", "leftmeta" },	    { "win", "leftmeta" },     { "escape", "esc" },
	{ "return", "enter" },	    { "del", "delete" },       { "period", "dot" },
	{ "printscreen", "sysrq" }, { "prtsc", "sysrq" },      { "pgup", "pageup" },
	{ "pgdn", "pagedown" },	    { "ins", "insert" },       { "cmd", "leftmeta" },
};

/* The kernel has these, for remote controls and browsers. */
static const char *const false_friends[][2] = {
	{ "next", "the next track is nextsong, not next; write KEY_NEXT if you mean that key" },
	{ "previous", "the previous track is previoussong, not previous; write KEY_PREVIOUS if you "
		      "mean that key" },
	{ "stop",
	  "the key that stops music is stopcd, not stop; write KEY_STOP if you mean that key" },
};

static const char *look_up(const char *const table[][2], size_t count, const char *name,
			   const char *otherwise)
{
	for (size_t i = 0; i < count; i++)
		if (strcasecmp(name, table[i][0]) == 0)
			return table[i][1];
	return otherwise;
}

/* Leaves the characters of @ignored out of the name. */
static int find_code(const char *name, const char *ignored)
{
	char full[NAME_SIZE] = "KEY_", *out = full + strlen(full);
	int code;

	if (strncasecmp(name, "KEY_", 4) == 0)
		name += 4;
	for (; *name && out < full + sizeof(full) - 1; name++)
		if (!strchr(ignored, *name))
			*out++ = (char)toupper((unsigned char)*name);
	code = evdev.libevdev_event_code_from_name(EV_KEY, full);
	return code < KEY_MAX ? code : -1;
}

/* A letter is where the layout has it, if it has it. A digit stays in its place, as desktops take
 * it so even where it needs shift. */
static int add_key(struct chord *chord, const char *name, const struct keymap *keymap,
		   struct error *error)
{
	const char *kernels = look_up(aliases, ARRAY_SIZE(aliases), name, name);
	bool is_letter = isalpha((unsigned char)name[0]) && !name[1];
	char small[] = { (char)tolower((unsigned char)name[0]), '\0' };
	int code = find_code(kernels, "- "), r = 0;
	const struct chord *keys = NULL;

	if (code <= 0)
		code = find_code(kernels, "- _");
	if (keymap && (is_letter || code <= 0))
		keys = keymap_find(keymap, is_letter ? small : name);
	if (!keys && code <= 0)
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "there is no key \"%.64s\"; write names such as ctrl+shift+a, "
				 "minus, F14 or volumeup, or use \"type\" for text",
				 name);
	for (int i = 0; keys && i < keys->count && r == 0; i++)
		r = chord_add(chord, keys->codes[i], error);
	return keys ? r : chord_add(chord, code, error);
}

int key_names_parse(const char *text, const struct keymap *keymap, struct chords *out,
		    const char **ret_doubt, struct error *error)
{
	struct chord chord = { 0 };

	if (!library_load(&evdev.library))
		return error_set(error, ERROR_UNSUPPORTED,
				 "typing keys needs libevdev; install libevdev2");
	for (;;) {
		char words[NAME_SIZE + 1];
		const char *name;
		size_t length;
		int r;

		/* Where a name is due, a plus or a comma is one. */
		text += strspn(text, " \t");
		length = *text ? 1 + strcspn(text + 1, "+,") : 0;
		snprintf(words, sizeof(words), "%.*s", (int)length, text);
		name = ini_trim_item(words);
		text += length;
		*ret_doubt = look_up(false_friends, ARRAY_SIZE(false_friends), name, *ret_doubt);
		r = add_key(&chord, name, keymap, error);
		if (r == 0 && *text != '+') {
			r = chords_add(out, &chord, error);
			chord.count = 0;
		}
		if (r < 0 || !*text || (*text == ',' && !text[1]))
			return r;
		text++;
	}
}
#else
int key_names_parse(UNUSED const char *text, UNUSED const struct keymap *keymap,
		    UNUSED struct chords *out, UNUSED const char **ret_doubt, struct error *error)
{
	return error_set(error, ERROR_UNSUPPORTED, NO_TYPING_MESSAGE);
}
#endif
