/* SPDX-License-Identifier: MIT */
#pragma once

#include "../picture/support.h"
#include "face/artwork.h"

enum font_choice {
	BUILT_IN,
	INSTALLED,
};

static const struct geometry key = { 64, 48, PIXEL_COLOR, 1 }, rocker = { 96, 64, PIXEL_MONO, 1 };
static struct error error;

/* A text, and then names and values. */
#define FACE(...) face_from((const char *const[]){ __VA_ARGS__, NULL })

static inline struct face face_from(const char *const *words)
{
	struct face face = { .text = *words++ };

	for (; *words; words += 2)
		cr_assert_eq(face_set(&face, words[0], words[1], &error), 1, "%s", error.message);
	return face;
}

/* With an icon of one colour, unless that is 0. Returns NULL on failure. */
static inline struct frame *render_with(struct fonts *fonts, struct geometry geometry,
					struct face face, uint16_t icon_color)
{
	AUTO(artwork_free) struct artwork *artwork = NULL;
	FRAME icon = NULL;
	struct frame *frame;

	if (artwork_new(fonts, &face, &geometry, icon_color != 0, &artwork, NULL, &error) < 0)
		return NULL;
	if (icon_color != 0) {
		icon = frame_new_for(&artwork->icon_geometry);
		frame_fill(icon, icon_color);
	}
	frame = frame_new_for(&geometry);
	artwork_paint(artwork, &(struct moment){ icon }, frame);
	return frame;
}

static inline struct frame *render(enum font_choice choice, struct geometry geometry,
				   struct face face)
{
	AUTO(fonts_unref) struct fonts *fonts = fonts_new(NULL, choice == BUILT_IN);

	return render_with(fonts, geometry, face, 0);
}

static inline bool is_installed(uint32_t character)
{
	AUTO(fonts_unref) struct fonts *fonts = fonts_new(NULL, false);
	bool found;

	fonts_begin(fonts);
	found = fonts_find(fonts, NULL, &character, 1) != NULL;
	fonts_end(fonts);
	return found;
}

#define REQUIRE_FONT(character)       \
	if (!is_installed(character)) \
	cr_skip_test("no font with " #character)
