/* SPDX-License-Identifier: MIT */
/* The expected places are those printed on such keyboards, by the names that they have in the US.
 */
#include <criterion/criterion.h>

#include "base/buffer.h"
#include "deck/key-names.h"

#if HAVE_EVDEV
static struct error error;
static const char *doubt;

/* Either reads @text as names, or spells it. */
static int make(const char *layout, const char *text, bool is_names, struct chords *out)
{
	struct keymap *keymap = NULL;
	int r = layout ? keymap_new(layout, &keymap, &error) : 0;

	if (r == 0)
		r = is_names ? key_names_parse(text, keymap, out, &doubt, &error)
			     : keymap_spell(keymap, text, out, &error);
	keymap_free(keymap);
	return r;
}

static void expect_places(const char *layout, const char *text, bool is_names, const char *places)
{
	AUTO_CHORDS struct chords got = { 0 }, wanted = { 0 };

	cr_assert_eq(make(layout, text, is_names, &got), 0, "%s: %s", text, error.message);
	cr_assert_eq(make(NULL, places, true, &wanted), 0, "%s", error.message);
	cr_assert_eq(got.count, wanted.count, "%s", text);
	for (size_t i = 0; i < got.count; i++) {
		cr_assert_eq(got.items[i].count, wanted.items[i].count, "%s: stroke %zu", text, i);
		cr_expect_arr_eq(got.items[i].codes, wanted.items[i].codes,
				 got.items[i].count * sizeof(uint16_t), "%s: stroke %zu", text, i);
	}
}

static void expect_refusal(const char *layout, const char *text, bool is_names, const char *words)
{
	AUTO_CHORDS struct chords got = { 0 };

	cr_assert_lt(make(layout, text, is_names, &got), 0, "%s", text);
	cr_expect(strstr(error.message, words), "%s", error.message);
}

Test(typing, text_is_typed_where_the_layout_has_it)
{
	expect_places("us", "Hi <1*\t\n", false,
		      "shift+h, i, space, shift+comma, 1, shift+8, tab, enter");
	expect_places("de", "zYß@€|Ä", false,
		      "y, shift+z, minus, altgr+q, altgr+e, altgr+102nd, shift+apostrophe");
	expect_places("fr", "aw1é.m@", false, "q, z, shift+1, 2, shift+comma, semicolon, altgr+0");
	expect_places("ru", "да", false, "l, f");
}

Test(typing, an_accent_that_has_no_key_goes_by_a_dead_one)
{
	expect_places("fr", "êÏ", false, "leftbrace, e, shift+leftbrace, shift+i");
	expect_places("de", "é^", false, "equal, e, grave, space");
	expect_places("de(nodeadkeys)", "^", false, "grave");
}

Test(typing, what_cannot_be_typed_is_named)
{
	char many[CHORDS_MAX + 2] = "";

	expect_refusal("us", "Grüße", false, "\"us\" has no \"ü\" (U+00FC)");
	expect_refusal("de", "a\033", false, "U+001B");
	expect_refusal("german", "a", false, "no keyboard layout \"german\"");
	expect_refusal("de,us", "a", false, "no keyboard layout");
	expect_refusal("us", memset(many, 'a', CHORDS_MAX + 1), false, "at most 1024");
	expect_refusal("us", "ctrl+", true, "no key \"\"");
	expect_refusal("us", "ctrl+c, pigup", true, "no key \"pigup\"");
	expect_refusal("us", "a+b+c+d+e+f+g+h+i", true, "at most 8");
}

Test(typing, a_key_goes_by_its_character_and_by_the_names_that_other_programs_use)
{
	expect_places("us", "ctrl+-, ctrl + +,ctrl+,, ctrl+shift+?, [", true,
		      "ctrl+minus, ctrl+shift+equal, ctrl+comma, ctrl+shift+slash, leftbrace");
	expect_places("us",
		      "Page_Up, page down, PgUp, Prior, KP_Enter, Control_L+bracketleft, "
		      "XF86AudioNext, brightness_auto,",
		      true,
		      "pageup, pagedown, pageup, pageup, kpenter, ctrl+leftbrace, nextsong, "
		      "KEY_BRIGHTNESS_AUTO");
	cr_expect_null(doubt);
	expect_places("us", "Next", true, "KEY_NEXT");
	cr_expect(strstr(doubt, "nextsong"));
}

Test(typing, a_shortcuts_letter_follows_the_layout_but_a_digit_and_a_kernels_name_do_not)
{
	expect_places("us", "ctrl+Z", true, "ctrl+z");
	expect_places("de", "ctrl+Z, ctrl+-, KEY_Z", true, "ctrl+y, ctrl+slash, z");
	expect_places("fr", "ctrl+a, super+1", true, "ctrl+q, super+1");
	expect_places("ru", "ctrl+c", true, "ctrl+c");
}
#else
Test(typing, a_build_that_cannot_type_says_so)
{
	struct keymap *keymap;
	struct error error;

	cr_assert_lt(keymap_new("de", &keymap, &error), 0);
	cr_expect(strstr(error.message, "-Devdev=enabled"));
}
#endif
