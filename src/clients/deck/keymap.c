/* SPDX-License-Identifier: MIT */
/* libxkbcommon only says what a key gives. So each is tried, and the answers are kept. */
#include "deck/keymap.h"

#include "base/cleanup.h"

#if HAVE_EVDEV
#include <linux/input-event-codes.h>
#include <stdio.h>
#include <xkbcommon/xkbcommon-compose.h>

#include "base/array.h"
#include "base/library.h"
#include "base/unicode.h"
#include "deck/spelling.h"

#define XKB_CODE(linux_code) ((linux_code) + 8)
/* X has no room for more. */
#define CODE_LAST 247
/* XKB puts AltGr here on every layout, but Linux has no such key. */
#define CODE_OF_NO_KEY 84
/* Whose rules for accents nearly all other locales take over. */
#define COMPOSE_LOCALE "en_US.UTF-8"

/* clang-format off */
#define FUNCTIONS(F) \
	F(xkb_context_new) F(xkb_context_unref) F(xkb_context_set_log_fn) F(xkb_keymap_new_from_names) \
	F(xkb_keymap_unref) F(xkb_state_new) F(xkb_state_unref) F(xkb_state_update_key) \
	F(xkb_state_key_get_one_sym) F(xkb_keysym_to_utf32) F(xkb_keysym_from_name) \
	F(xkb_compose_table_new_from_locale) F(xkb_compose_table_unref) F(xkb_compose_state_new) \
	F(xkb_compose_state_unref) F(xkb_compose_state_reset) F(xkb_compose_state_feed) \
	F(xkb_compose_state_get_utf8)
/* clang-format on */
DEFINE_LIBRARY(xkb, "libxkbcommon.so.0", FUNCTIONS);

/* One way to type something. */
struct way {
	xkb_keysym_t symbol; /* 0 after a dead key */
	uint32_t character;  /* 0 for none */
	struct chord dead_key;
	struct chord chord;
};

struct keymap {
	char layout[KEYBOARD_LAYOUT_SIZE];
	struct way *ways; /* the plainest first */
	size_t count;
	bool lacks_accent_rules;
};

/* The later, the less sure it is that a program takes the key for its character. */
enum key_group {
	KEYS_MAIN,
	KEYS_REGIONAL,
	KEYS_OTHER,
};

static enum key_group group_of(unsigned code)
{
	if (code == KEY_102ND || code == KEY_RO || code == KEY_YEN)
		return KEYS_REGIONAL;
	return code <= KEY_CAPSLOCK && code != KEY_KPASTERISK ? KEYS_MAIN : KEYS_OTHER;
}

static int add_way(struct keymap *keymap, struct way way)
{
	if (ARRAY_GROW(keymap->ways, keymap->count) < 0)
		return -ENOMEM;
	keymap->ways[keymap->count++] = way;
	return 0;
}

/* Tab and Enter type text too, but Escape and Backspace do not. */
static uint32_t character_of(xkb_keysym_t symbol)
{
	uint32_t character = xkb.xkb_keysym_to_utf32(symbol);

	if (symbol == XKB_KEY_Return || symbol == XKB_KEY_Tab)
		return symbol == XKB_KEY_Tab ? '\t' : '\n';
	return character < ' ' || character == 0x7F ? 0 : character;
}

static int try_keys(struct keymap *keymap, struct xkb_keymap *source, enum key_group group,
		    struct chord held)
{
	struct xkb_state *state = xkb.xkb_state_new(source);
	int r = state ? 0 : -ENOMEM;

	for (int i = 0; state && i < held.count; i++)
		xkb.xkb_state_update_key(state, XKB_CODE(held.codes[i]), XKB_KEY_DOWN);
	for (unsigned code = 1; r == 0 && code <= CODE_LAST; code++) {
		struct way way = { .symbol = xkb.xkb_state_key_get_one_sym(state, XKB_CODE(code)),
				   .chord = held };

		way.character = group == KEYS_OTHER ? 0 : character_of(way.symbol);
		way.chord.codes[way.chord.count++] = code;
		if (way.symbol && code != CODE_OF_NO_KEY && group_of(code) == group)
			r = add_way(keymap, way);
	}
	xkb.xkb_state_unref(state);
	return r;
}

static const struct way *find_way(const struct keymap *keymap, uint32_t character,
				  xkb_keysym_t symbol)
{
	for (size_t i = 0; i < keymap->count; i++)
		if ((character && keymap->ways[i].character == character) ||
		    (symbol && keymap->ways[i].symbol == symbol))
			return &keymap->ways[i];
	return NULL;
}

static int try_levels(struct keymap *keymap, struct xkb_keymap *source, enum key_group group)
{
	int r = try_keys(keymap, source, group, (struct chord){ 0 });
	const struct way *altgr = find_way(keymap, 0, XKB_KEY_ISO_Level3_Shift);
	uint16_t third = altgr ? altgr->chord.codes[0] : 0;

	if (r == 0)
		r = try_keys(keymap, source, group,
			     (struct chord){ .codes = { KEY_LEFTSHIFT }, .count = 1 });
	if (r == 0 && third)
		r = try_keys(keymap, source, group,
			     (struct chord){ .codes = { third }, .count = 1 });
	if (r == 0 && third)
		r = try_keys(keymap, source, group,
			     (struct chord){ .codes = { KEY_LEFTSHIFT, third }, .count = 2 });
	return r;
}

/* 0 for a byte that is not UTF-8. */
static uint32_t next_character(const char **text)
{
	int32_t character = utf8_next(text);

	return MAX(character, 0);
}

static bool is_dead(const struct way *way)
{
	return way->symbol >= XKB_KEY_dead_grave && way->symbol <= XKB_KEY_dead_greek;
}

static int try_dead_key(struct keymap *keymap, struct xkb_compose_state *state, struct way dead)
{
	int r = 0;

	for (size_t i = 0; r == 0 && i < keymap->count && keymap->ways[i].symbol; i++) {
		struct way way = { .dead_key = dead.chord, .chord = keymap->ways[i].chord };
		char text[8] = "";
		const char *rest = text;

		xkb.xkb_compose_state_reset(state);
		xkb.xkb_compose_state_feed(state, dead.symbol);
		xkb.xkb_compose_state_feed(state, keymap->ways[i].symbol);
		xkb.xkb_compose_state_get_utf8(state, text, sizeof(text));
		way.character = next_character(&rest);
		if (way.character && !*rest && keymap->ways[i].character)
			r = add_way(keymap, way);
	}
	return r;
}

static int try_dead_keys(struct keymap *keymap, struct xkb_context *context)
{
	struct xkb_compose_table *table;
	struct xkb_compose_state *state;
	size_t first = 0;
	int r = 0;

	while (first < keymap->count && !is_dead(&keymap->ways[first]))
		first++;
	if (first == keymap->count)
		return 0;
	table = xkb.xkb_compose_table_new_from_locale(context, COMPOSE_LOCALE, 0);
	state = table ? xkb.xkb_compose_state_new(table, 0) : NULL;
	keymap->lacks_accent_rules = !state;
	for (size_t i = first; state && r == 0 && i < keymap->count; i++)
		if (is_dead(&keymap->ways[i]))
			r = try_dead_key(keymap, state, keymap->ways[i]);
	xkb.xkb_compose_state_unref(state);
	xkb.xkb_compose_table_unref(table);
	return r;
}

static void say_nothing(UNUSED struct xkb_context *context, UNUSED enum xkb_log_level level,
			UNUSED const char *format, UNUSED va_list arguments)
{
}

static int learn(struct keymap *keymap, struct xkb_context *context, struct error *error)
{
	const struct xkb_rule_names names = { .rules = "evdev",
					      .model = "pc105",
					      .layout = keymap->layout };
	struct xkb_keymap *source = xkb.xkb_keymap_new_from_names(context, &names, 0);
	int r;

	if (!source || strpbrk(keymap->layout, ",+ ")) {
		xkb.xkb_keymap_unref(source);
		return error_set(error, ERROR_NOT_FOUND,
				 "there is no keyboard layout \"%s\"; name one, such as de or "
				 "de(nodeadkeys), from \"localectl list-x11-keymap-layouts\"",
				 keymap->layout);
	}
	/* The other keys first, since AltGr is among them. */
	r = try_keys(keymap, source, KEYS_OTHER, (struct chord){ 0 });
	if (r == 0)
		r = try_levels(keymap, source, KEYS_MAIN);
	if (r == 0)
		r = try_levels(keymap, source, KEYS_REGIONAL);
	if (r == 0)
		r = try_dead_keys(keymap, context);
	xkb.xkb_keymap_unref(source);
	return r < 0 ? error_no_memory(error) : 0;
}

int keymap_new(const char *layout, struct keymap **ret, struct error *error)
{
	struct xkb_context *context =
		library_load(&xkb.library) ? xkb.xkb_context_new(XKB_CONTEXT_NO_ENVIRONMENT_NAMES)
					   : NULL;
	struct keymap *keymap;
	int r;

	if (!context)
		return error_set(
			error, ERROR_UNSUPPORTED,
			"keyboard layouts need libxkbcommon; install libxkbcommon0 and xkb-data");
	xkb.xkb_context_set_log_fn(context, say_nothing);
	keymap = calloc(1, sizeof(*keymap));
	if (keymap)
		snprintf(keymap->layout, sizeof(keymap->layout), "%s", layout);
	r = keymap ? learn(keymap, context, error) : error_no_memory(error);
	xkb.xkb_context_unref(context);
	if (r < 0)
		keymap_free(keymap);
	else
		*ret = keymap;
	return r;
}

void keymap_free(struct keymap *keymap)
{
	if (keymap)
		free(keymap->ways);
	free(keymap);
}

const struct chord *keymap_find(const struct keymap *keymap, const char *name)
{
	const char *rest = name;
	uint32_t character = next_character(&rest);
	const struct way *way =
		*rest ? find_way(keymap, 0,
				 xkb.xkb_keysym_from_name(name, XKB_KEYSYM_CASE_INSENSITIVE))
		      : find_way(keymap, character, 0);

	return way && way->dead_key.count == 0 ? &way->chord : NULL;
}

int keymap_spell(const struct keymap *keymap, const char *text, struct chords *out,
		 struct error *error)
{
	AUTO_FREE char *composed = spelling_compose(text);
	int r = composed ? 0 : error_no_memory(error);

	for (const char *rest = composed; r == 0 && *rest;) {
		const char *start = rest;
		uint32_t character = next_character(&rest);
		const struct way *way = find_way(keymap, character, 0);

		if (!way)
			return error_set(error, ERROR_INVALID_ARGUMENT,
					 "the keyboard layout \"%s\" has no \"%.*s\" (U+%04X)%s",
					 keymap->layout, (int)(rest - start), start, character,
					 keymap->lacks_accent_rules
						 ? "; its dead keys need libx11-data"
						 : "");
		if (way->dead_key.count > 0)
			r = chords_add(out, &way->dead_key, error);
		if (r == 0)
			r = chords_add(out, &way->chord, error);
	}
	return r;
}
#else
int keymap_new(UNUSED const char *layout, UNUSED struct keymap **ret, struct error *error)
{
	return error_set(error, ERROR_UNSUPPORTED, NO_TYPING_MESSAGE);
}

/* As there is none, nothing reaches the rest. */

void keymap_free(UNUSED struct keymap *keymap)
{
}

const struct chord *keymap_find(UNUSED const struct keymap *keymap, UNUSED const char *name)
{
	return NULL;
}

int keymap_spell(UNUSED const struct keymap *keymap, UNUSED const char *text,
		 UNUSED struct chords *out, UNUSED struct error *error)
{
	return -EOPNOTSUPP;
}
#endif
