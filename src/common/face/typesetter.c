/* SPDX-License-Identifier: MIT */
#include "face/typesetter.h"

#include <glob.h>
#include <limits.h>
#include <stdatomic.h>
#include <stdio.h>

#include "base/log.h"
#include "face/characters.h"
#include "face/font.h"
#include "picture/font7x10.h"

#define BUILT_IN_ASCENT 8

/* Distributions agree on the names of font files, but not on their folders. */
static const char *const usual_files[] = {
	"DejaVuSans.ttf",
	"NotoSans-Regular.ttf",
	"NotoSans\\[wght\\].ttf",
	"LiberationSans-Regular.ttf",
	"NotoSansCJK-Regular.ttc",
	"NotoSansCJK-VF.ttc",
	"DroidSansFallback*.ttf",
	"wqy-microhei.ttc",
	"wqy-zenhei.ttc",
	"NotoSansSymbols2-Regular.ttf",
	"Symbola*.ttf",
	"unifont.[ot]tf",
	NULL,
};
static const char *const usual_folders[] = {
	"/usr/share/fonts/*/*",	  "/usr/share/fonts/*",	      "/usr/share/fonts",
	"/usr/local/share/fonts", "/usr/local/share/fonts/*",
};

struct fonts {
	bool usual; /* the names are patterns to look for, not paths */
	size_t count;
	struct {
		char *name;
		atomic_bool warned;
	} entries[];
};

struct typesetter {
	struct fonts *fonts;
	size_t tried;
	struct font *opened[]; /* NULL for one that is not to be had */
};

struct fonts *fonts_new(const char *const *paths)
{
	AUTO(fonts_free) struct fonts *fonts = NULL;
	const char *const *names = paths ? paths : usual_files;
	size_t count = 0;

	while (names[count])
		count++;
	fonts = calloc(1, sizeof(*fonts) + count * sizeof(fonts->entries[0]));
	if (!fonts)
		return NULL;
	fonts->usual = !paths;
	for (; fonts->count < count; fonts->count++) {
		fonts->entries[fonts->count].name = strdup(names[fonts->count]);
		if (!fonts->entries[fonts->count].name)
			return NULL;
	}
	return TAKE(fonts);
}

void fonts_free(struct fonts *fonts)
{
	for (size_t i = 0; fonts && i < fonts->count; i++)
		free(fonts->entries[i].name);
	free(fonts);
}

int font_file_check(const char *path, struct error *error)
{
	struct font *font;
	int r = font_open(path, &font, error);

	if (r == 0)
		font_close(font);
	return r;
}

static struct font *open_usual(const char *name)
{
	struct font *font = NULL;

	for (size_t i = 0; !font && i < ARRAY_SIZE(usual_folders); i++) {
		char pattern[PATH_MAX];
		glob_t found = { 0 };

		snprintf(pattern, sizeof(pattern), "%s/%s", usual_folders[i], name);
		if (glob(pattern, 0, NULL, &found) == 0)
			font_open(found.gl_pathv[0], &font, NULL);
		globfree(&found);
	}
	return font;
}

static struct font *open_entry(struct fonts *fonts, size_t index)
{
	struct font *font = NULL;
	struct error error;

	if (fonts->usual)
		return open_usual(fonts->entries[index].name);
	if (font_open(fonts->entries[index].name, &font, &error) < 0 &&
	    !atomic_exchange(&fonts->entries[index].warned, true))
		log_warning("font %s; going on without it", error.message);
	return font;
}

struct typesetter *typesetter_new(struct fonts *fonts)
{
	struct typesetter *typesetter =
		calloc(1, sizeof(*typesetter) + fonts->count * sizeof(struct font *));

	if (typesetter)
		typesetter->fonts = fonts;
	return typesetter;
}

void typesetter_free(struct typesetter *typesetter)
{
	for (size_t i = 0; i < typesetter->tried; i++)
		if (typesetter->opened[i])
			font_close(typesetter->opened[i]);
	free(typesetter);
}

struct glyph typesetter_find(struct typesetter *typesetter, uint32_t character)
{
	/* No font has a glyph for a line end, and asking would open them all. */
	uint32_t shown = character_is_blank(character) ? ' ' : character;

	for (size_t i = 0; i < typesetter->fonts->count; i++) {
		struct font **font = &typesetter->opened[i];
		unsigned index;

		if (i == typesetter->tried)
			*font = open_entry(typesetter->fonts, typesetter->tried++);
		index = *font ? font_find(*font, shown) : 0;
		if (index != 0)
			return (struct glyph){ character, *font, index };
	}
	return (struct glyph){ character, NULL, shown };
}

static int built_in_scale_y(const struct type_size *size)
{
	return MAX(size->em / FONT7X10_CELL_HEIGHT, 1);
}

/* Rounded mostly down, since width is what a key runs out of. */
static int built_in_scale_x(const struct type_size *size)
{
	return MAX((int)(built_in_scale_y(size) / size->pixel_aspect + 0.25), 1);
}

/* Each glyph is only as wide as its ink, so that more fit on a line. */
static void built_in_columns(uint32_t character, int *ret_first, int *ret_count)
{
	int first = FONT7X10_CELL_WIDTH, last = 0;

	for (int y = 0; y < FONT7X10_CELL_HEIGHT; y++) {
		for (int x = 0; x < FONT7X10_CELL_WIDTH; x++) {
			if (font7x10_is_ink(character, x, y)) {
				first = MIN(first, x);
				last = MAX(last, x);
			}
		}
	}
	*ret_first = first;
	*ret_count = MAX(last - first + 1, 0);
}

static void built_in_measure(struct glyph *glyph, const struct type_size *size)
{
	int scale_x = built_in_scale_x(size), scale_y = built_in_scale_y(size), first, count;

	built_in_columns(glyph->index, &first, &count);
	glyph->advance = (count > 0 ? count + 1 : FONT7X10_CELL_WIDTH / 2) * scale_x;
	glyph->line_height = FONT7X10_CELL_HEIGHT * scale_y;
	glyph->cap_height = glyph->top = BUILT_IN_ASCENT * scale_y;
	glyph->right = count * scale_x;
	for (int y = BUILT_IN_ASCENT; y < FONT7X10_CELL_HEIGHT; y++)
		for (int x = first; x < first + count; x++)
			if (font7x10_is_ink(glyph->index, x, y))
				glyph->bottom = (BUILT_IN_ASCENT - 1 - y) * scale_y;
}

static void built_in_paint(const struct glyph *glyph, const struct type_size *size,
			   struct mask *mask, int left, int top)
{
	int scale_x = built_in_scale_x(size), scale_y = built_in_scale_y(size), first, count;

	built_in_columns(glyph->index, &first, &count);
	for (int y = 0; y < FONT7X10_CELL_HEIGHT * scale_y; y++)
		for (int x = 0; x < count * scale_x; x++)
			if (font7x10_is_ink(glyph->index, first + x / scale_x, y / scale_y))
				mask_add(mask, left + x, top + y, 255);
}

/* Fonts draw an accent for a small letter of middling width. @letter includes earlier accents. */
static void place_accent(struct glyph *accent, struct glyph *letter, int em)
{
	int dx =
		(letter->left + letter->right - accent->left - accent->right) / 2 - letter->advance;
	int dy = 0;

	if (accent->bottom > 0)
		dy = MAX(letter->top + MAX(em / 16, 1) - accent->bottom, 0);
	accent->left += dx;
	accent->right += dx;
	accent->top += dy;
	accent->bottom += dy;
	accent->advance = accent->kerning = 0;
	letter->top = MAX(letter->top, accent->top);
}

void glyphs_measure(struct glyph *glyphs, int count, const struct type_size *size)
{
	struct glyph letter = { 0 };

	for (int i = 0; i < count; i++) {
		struct glyph *glyph = &glyphs[i];

		*glyph = (struct glyph){ glyph->character, glyph->font, glyph->index };
		if (glyph->font)
			font_measure(glyph, i > 0 ? glyph - 1 : NULL, size);
		else
			built_in_measure(glyph, size);
		if (glyph->character == ZERO_WIDTH_SPACE)
			glyph->advance = 0;
		if (i > 0 && glyph->font && character_is_accent(glyph->character))
			place_accent(glyph, &letter, size->em);
		else
			letter = *glyph;
	}
}

void glyph_paint(const struct glyph *glyph, const struct type_size *size, struct mask *mask, int x,
		 int baseline)
{
	if (glyph->font)
		font_paint(glyph, size, mask, x + glyph->left, baseline - glyph->top);
	else
		built_in_paint(glyph, size, mask, x + glyph->left, baseline - glyph->top);
}
