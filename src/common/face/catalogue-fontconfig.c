/* SPDX-License-Identifier: MIT */
#include "face/catalogue.h"

#include <fontconfig/fontconfig.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/library.h"
#include "base/parse.h"

/* clang-format off */
#define FONTCONFIG_FUNCTIONS(F) \
	F(FcInitLoadConfigAndFonts) F(FcConfigDestroy) F(FcConfigSubstitute) \
	F(FcDefaultSubstitute) F(FcFontSort) F(FcFontSetDestroy) F(FcPatternCreate) \
	F(FcPatternDestroy) F(FcPatternAddString) F(FcPatternAddInteger) F(FcPatternGetString) \
	F(FcPatternGetInteger) F(FcPatternGetBool) F(FcPatternGetCharSet) F(FcCharSetHasChar) \
	F(FcStrCmpIgnoreCase)
/* clang-format on */
DEFINE_LIBRARY(fc, "libfontconfig.so.1", FONTCONFIG_FUNCTIONS);

struct catalogue {
	FcConfig *config;
	FcFontSet *all; /* the plainest first; NULL until it is needed */
};

struct catalogue *catalogue_open(void)
{
	struct catalogue *catalogue =
		library_load(&fc.library) ? calloc(1, sizeof(*catalogue)) : NULL;

	if (!catalogue)
		return NULL;
	catalogue->config = fc.FcInitLoadConfigAndFonts();
	if (catalogue->config)
		return catalogue;
	free(catalogue);
	return NULL;
}

void catalogue_close(struct catalogue *catalogue)
{
	if (!catalogue)
		return;
	if (catalogue->all)
		fc.FcFontSetDestroy(catalogue->all);
	fc.FcConfigDestroy(catalogue->config);
	free(catalogue);
}

/* Every font, by how near it comes; or NULL. */
static FcFontSet *sort_by(struct catalogue *catalogue, const char *family, bool bold)
{
	FcPattern *pattern = fc.FcPatternCreate();
	FcFontSet *set;
	FcResult result;

	if (!pattern)
		return NULL;
	fc.FcPatternAddString(pattern, FC_FAMILY, (const FcChar8 *)family);
	fc.FcPatternAddInteger(pattern, FC_WEIGHT, bold ? FC_WEIGHT_BOLD : FC_WEIGHT_REGULAR);
	fc.FcConfigSubstitute(catalogue->config, pattern, FcMatchPattern);
	fc.FcDefaultSubstitute(pattern);
	set = fc.FcFontSort(catalogue->config, pattern, FcFalse, NULL, &result);
	fc.FcPatternDestroy(pattern);
	return set;
}

/* NULL if it has no more. */
static const FcChar8 *text_of(const FcPattern *font, const char *property, int index)
{
	FcChar8 *text;

	return fc.FcPatternGetString(font, property, index, &text) == FcResultMatch ? text : NULL;
}

static bool find_place(const FcPattern *font, struct font_place *ret)
{
	const FcChar8 *path = font ? text_of(font, FC_FILE, 0) : NULL;

	if (!path || fc.FcPatternGetInteger(font, FC_INDEX, 0, &ret->index) != FcResultMatch)
		return false;
	snprintf(ret->path, sizeof(ret->path), "%s", (const char *)path);
	return true;
}

static bool is_of_family(const FcPattern *font, const char *family)
{
	static const char *const generic[] = { "sans-serif", "sans", "serif", "monospace", NULL };

	for (int i = 0; text_of(font, FC_FAMILY, i); i++)
		if (fc.FcStrCmpIgnoreCase(text_of(font, FC_FAMILY, i), (const FcChar8 *)family) ==
		    0)
			return true;
	return parse_choice(family, generic, &(int){ 0 }, NULL) == 0;
}

bool catalogue_find_family(struct catalogue *catalogue, const char *family, bool bold,
			   struct font_place *ret)
{
	FcFontSet *set = catalogue ? sort_by(catalogue, family, bold) : NULL;
	bool found = false;

	if (!set)
		return false;
	for (int i = 0; !found && i < set->nfont; i++)
		found = is_of_family(set->fonts[i], family) && find_place(set->fonts[i], ret);
	fc.FcFontSetDestroy(set);
	return found;
}

static bool serves(const FcPattern *font, const uint32_t *characters, int count, bool color)
{
	FcBool is_color = FcFalse;
	FcCharSet *set;

	fc.FcPatternGetBool(font, FC_COLOR, 0, &is_color);
	if ((is_color == FcTrue) != color ||
	    fc.FcPatternGetCharSet(font, FC_CHARSET, 0, &set) != FcResultMatch)
		return false;
	for (int i = 0; i < count; i++)
		if (!character_is_invisible(characters[i]) &&
		    !fc.FcCharSetHasChar(set, characters[i]))
			return false;
	return true;
}

bool catalogue_find_characters(struct catalogue *catalogue, const uint32_t *characters, int count,
			       bool color, struct font_place *ret)
{
	const FcPattern *first = NULL;

	if (!catalogue)
		return false;
	if (!catalogue->all)
		catalogue->all = sort_by(catalogue, "sans-serif", false);
	for (int i = 0; catalogue->all && i < catalogue->all->nfont; i++) {
		const FcPattern *font = catalogue->all->fonts[i];
		const FcChar8 *family = text_of(font, FC_FAMILY, 0);

		if (!serves(font, characters, count, color))
			continue;
		/* Fontconfig knows the style of few families, and serifs are lost on a key. */
		if (family && strstr((const char *)family, "Sans"))
			return find_place(font, ret);
		if (!first)
			first = font;
	}
	return find_place(first, ret);
}
