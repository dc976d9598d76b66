/* SPDX-License-Identifier: MIT */
#include "face/shaper.h"

#include "base/library.h"
#include "face/face.h"

#if HAVE_FRIBIDI
#include <fribidi.h>

#define FIRST_RIGHT_TO_LEFT 0x0590

/* clang-format off */
#define FRIBIDI_FUNCTIONS(F) \
	F(fribidi_get_bidi_types) F(fribidi_get_bracket_types) \
	F(fribidi_get_par_embedding_levels_ex)
/* clang-format on */
DEFINE_LIBRARY(bidi, "libfribidi.so.0", FRIBIDI_FUNCTIONS);

uint8_t shaper_find_levels(const uint32_t *characters, int count, uint8_t *levels)
{
	FriBidiCharType types[TEXT_BYTES_MAX];
	FriBidiBracketType brackets[TEXT_BYTES_MAX];
	FriBidiParType direction = FRIBIDI_PAR_ON;
	uint32_t highest = 0;

	for (int i = 0; i < count; i++)
		highest = MAX(highest, characters[i]);
	if (highest < FIRST_RIGHT_TO_LEFT || !library_load(&bidi.library))
		return 0;
	bidi.fribidi_get_bidi_types(characters, count, types);
	bidi.fribidi_get_bracket_types(characters, count, types, brackets);
	if (bidi.fribidi_get_par_embedding_levels_ex(types, brackets, count, &direction,
						     (FriBidiLevel *)levels) == 0)
		return 0;
	return FRIBIDI_IS_RTL(direction) != 0;
}
#else
uint8_t shaper_find_levels(UNUSED const uint32_t *characters, UNUSED int count,
			   UNUSED uint8_t *levels)
{
	return 0;
}
#endif

static int map_characters(const struct run *run, struct glyph *glyphs, int room)
{
	int count = 0;

	for (int i = run->first; i < run->end; i++) {
		uint32_t character = run->text[i];
		struct glyph glyph = run->model;

		if (character_is_invisible(character))
			continue;
		if (count == room)
			return -E2BIG;
		glyph.character = character;
		glyph.index = glyph.font ? font_find(glyph.font, character) : character;
		glyphs[count++] = glyph;
	}
	return count;
}

#if HAVE_HARFBUZZ
#include <hb-ft.h>

/* clang-format off */
#define HARFBUZZ_FUNCTIONS(F) \
	F(hb_ft_face_create) F(hb_face_destroy) F(hb_font_create) F(hb_font_destroy) \
	F(hb_font_get_scale) F(hb_font_get_glyph_h_advance) F(hb_buffer_create) \
	F(hb_buffer_destroy) F(hb_buffer_add_utf32) F(hb_buffer_set_direction) \
	F(hb_buffer_set_flags) F(hb_buffer_guess_segment_properties) F(hb_buffer_reverse) \
	F(hb_buffer_get_glyph_infos) F(hb_buffer_get_glyph_positions) F(hb_shape) \
	F(hb_unicode_funcs_get_default) F(hb_unicode_script)
/* clang-format on */
DEFINE_LIBRARY(hb, "libharfbuzz.so.0", HARFBUZZ_FUNCTIONS);

static void free_font(void *font)
{
	hb.hb_font_destroy(font);
}

/* It measures in the font's own units, so a text is shaped once for all sizes. */
static hb_font_t *font_for(struct font *font)
{
	if (!font->shaping) {
		hb_face_t *face = hb.hb_ft_face_create(font->shapeable, NULL);

		font->shaping = hb.hb_font_create(face);
		font->free_shaping = free_font;
		hb.hb_face_destroy(face);
	}
	return font->shaping;
}

/* Digits, spaces and accents go with the script around them. */
static int end_of_script(const struct run *run, int first)
{
	hb_unicode_funcs_t *unicode = hb.hb_unicode_funcs_get_default();
	hb_script_t script = HB_SCRIPT_COMMON;

	for (int i = first; i < run->end; i++) {
		hb_script_t own = hb.hb_unicode_script(unicode, run->text[i]);

		if (own == HB_SCRIPT_COMMON || own == HB_SCRIPT_INHERITED)
			continue;
		if (script != HB_SCRIPT_COMMON && script != own)
			return i;
		script = own;
	}
	return run->end;
}

static int take_glyphs(const struct run *run, hb_buffer_t *buffer, struct glyph *glyphs, int room)
{
	hb_font_t *font = font_for(run->model.font);
	unsigned count;
	const hb_glyph_info_t *infos = hb.hb_buffer_get_glyph_infos(buffer, &count);
	const hb_glyph_position_t *positions = hb.hb_buffer_get_glyph_positions(buffer, NULL);
	int em;

	if (count > (unsigned)room)
		return -E2BIG;
	hb.hb_font_get_scale(font, &em, NULL);
	for (unsigned i = 0; i < count; i++) {
		struct glyph *glyph = &glyphs[i];
		int usual = hb.hb_font_get_glyph_h_advance(font, infos[i].codepoint);

		*glyph = run->model;
		glyph->character = run->text[infos[i].cluster];
		glyph->index = infos[i].codepoint;
		glyph->continues = i > 0 && infos[i].cluster == infos[i - 1].cluster;
		glyph->shaped = true;
		glyph->takes_no_room = positions[i].x_advance == 0;
		glyph->extra_advance = (double)(positions[i].x_advance - usual) / (double)em;
		glyph->offset_x = (double)positions[i].x_offset / (double)em;
		glyph->offset_y = (double)positions[i].y_offset / (double)em;
	}
	return (int)count;
}

static int shape_script(const struct run *run, int first, int end, struct glyph *glyphs, int room)
{
	hb_buffer_t *buffer = hb.hb_buffer_create();
	bool backwards = run->model.level % 2 == 1;
	int count;

	hb.hb_buffer_add_utf32(buffer, run->text, run->text_length, first, end - first);
	hb.hb_buffer_set_direction(buffer, backwards ? HB_DIRECTION_RTL : HB_DIRECTION_LTR);
	hb.hb_buffer_set_flags(buffer, HB_BUFFER_FLAG_REMOVE_DEFAULT_IGNORABLES);
	hb.hb_buffer_guess_segment_properties(buffer);
	hb.hb_shape(font_for(run->model.font), buffer, NULL, 0);
	if (backwards)
		hb.hb_buffer_reverse(buffer);
	count = take_glyphs(run, buffer, glyphs, room);
	hb.hb_buffer_destroy(buffer);
	return count;
}

int shaper_shape(const struct run *run, struct glyph *glyphs, int room)
{
	int count = 0;

	if (!run->model.font || !run->model.font->shapeable || !library_load(&hb.library))
		return map_characters(run, glyphs, room);
	for (int first = run->first, end; first < run->end; first = end) {
		int added;

		end = end_of_script(run, first);
		added = shape_script(run, first, end, glyphs + count, room - count);
		if (added < 0)
			return added;
		count += added;
	}
	return count;
}
#else
int shaper_shape(const struct run *run, struct glyph *glyphs, int room)
{
	return map_characters(run, glyphs, room);
}
#endif
