/* SPDX-License-Identifier: MIT */
#include "face/typesetter.h"

#include "base/unicode.h"
#include "face/built-in.h"
#include "face/shaper.h"

#define MISSING_NAMED_MAX 4

struct script {
	const struct typesetter *typesetter;
	uint32_t text[TEXT_BYTES_MAX];
	int length;
	struct font *fonts[TEXT_BYTES_MAX];
	uint8_t levels[TEXT_BYTES_MAX];
	uint32_t missing[MISSING_NAMED_MAX + 1];
	int missing_count;
};

static struct font *find_font(const struct typesetter *typesetter, const uint32_t *characters,
			      int count)
{
	struct font *font = fonts_find(typesetter->fonts, typesetter->first, characters, count);

	if (typesetter->prefers_built_in && font && font != typesetter->first &&
	    !font->is_configured && count == 1 && built_in_has(characters[0]))
		return NULL;
	return typesetter->bold ? fonts_find_bold(typesetter->fonts, font, characters, count)
				: font;
}

static struct glyph glyph_in(const struct typesetter *typesetter, struct font *font)
{
	return (struct glyph){ .font = font,
			       .thicken = typesetter->bold &&
					  (!font ||
					   (!font->bold && font->repertoire == REPERTOIRE_TEXT)) };
}

static struct glyph plain_glyph(const struct typesetter *typesetter, uint32_t character)
{
	struct glyph glyph = glyph_in(typesetter, find_font(typesetter, &character, 1));

	glyph.character = character;
	glyph.index = glyph.font ? font_find(glyph.font, character) : character;
	return glyph;
}

/* These stay out of the shaper's runs, where they could vanish into a ligature. */
static bool is_separator(uint32_t character)
{
	return character == SOFT_HYPHEN || (character != ' ' && character_is_blank(character));
}

static void note_missing(struct script *script, const uint32_t *cluster, int count)
{
	struct buffer *warnings = script->typesetter->warnings;
	const char *package = characters_package(cluster, count);

	if (!warnings || built_in_has(cluster[0]) || script->missing_count > MISSING_NAMED_MAX)
		return;
	for (int i = 0; i < script->missing_count; i++)
		if (script->missing[i] == cluster[0])
			return;
	script->missing[script->missing_count++] = cluster[0];
	if (script->missing_count > MISSING_NAMED_MAX) {
		buffer_printf(warnings, "more characters are in no font\n");
		return;
	}
	buffer_printf(warnings, "no font has \"");
	utf8_append(warnings, cluster[0]);
	buffer_printf(warnings, "\" (U+%04X); install %s\n", cluster[0],
		      package ? package : "its icon font");
}

/* A word comes from one font if it can; or else each cluster, or each character. */
static void choose_fonts(struct script *script)
{
	for (int at = 0, length; at < script->length; at += length) {
		const uint32_t *next = script->text + at;
		int cluster = characters_cluster_length(next, script->length - at);
		struct font *font;

		length = characters_word_length(next, script->length - at);
		if (is_separator(*next) || character_is_invisible(*next)) {
			script->fonts[at] = at > 0 ? script->fonts[at - 1] : NULL;
			length = 1;
			continue;
		}
		font = find_font(script->typesetter, next, length);
		if (!font && length > cluster) {
			length = cluster;
			font = find_font(script->typesetter, next, length);
		}
		if (!font && length > 1) {
			length = 1;
			font = find_font(script->typesetter, next, length);
		}
		if (!font)
			note_missing(script, next, cluster);
		for (int i = at; i < at + length; i++)
			script->fonts[i] = font;
	}
}

static int add_separator(const struct script *script, const struct run *run, struct glyph *glyph,
			 int room)
{
	if (room == 0)
		return -E2BIG;
	*glyph = plain_glyph(script->typesetter, ' ');
	glyph->character = run->text[run->first];
	glyph->takes_no_room = character_is_invisible(glyph->character);
	glyph->level = run->model.level;
	glyph->base_level = run->model.base_level;
	return 1;
}

/* From @first to before @end, which includes its line end if it has one. */
static int add_paragraph(struct script *script, int first, int end, struct layout *layout)
{
	uint8_t base_level =
		shaper_find_levels(script->text + first, end - first, script->levels + first);

	for (struct run run = { script->text, script->length, first }; run.first < end;
	     run.first = run.end) {
		struct glyph *next = layout->glyphs + layout->glyph_count;
		bool separates = is_separator(script->text[run.first]);
		int added, room = GLYPHS_MAX - layout->glyph_count;

		run.model = glyph_in(script->typesetter, script->fonts[run.first]);
		run.model.level = script->levels[run.first];
		run.model.base_level = base_level;
		run.end = run.first + 1;
		while (!separates && run.end < end && !is_separator(script->text[run.end]) &&
		       script->fonts[run.end] == run.model.font &&
		       script->levels[run.end] == run.model.level)
			run.end++;
		added = separates ? add_separator(script, &run, next, room)
				  : shaper_shape(&run, next, room);
		if (added < 0)
			return added;
		layout->glyph_count += added;
	}
	return 0;
}

int typeset(const struct typesetter *typesetter, const char *text, struct layout *layout,
	    struct error *error)
{
	struct script script = { typesetter };

	if (strlen(text) > TEXT_BYTES_MAX)
		return error_set(error, ERROR_TOO_LARGE, "the text is %zu bytes; the limit is %d",
				 strlen(text), TEXT_BYTES_MAX);
	script.length = characters_decode(text, script.text, error);
	layout->glyph_count = 0;
	if (script.length <= 0)
		return script.length;
	choose_fonts(&script);
	layout->hyphen = plain_glyph(typesetter, '-');
	layout->dot = plain_glyph(typesetter, '.');
	for (int first = 0, end = 1; end <= script.length; end++) {
		if (end < script.length && script.text[end - 1] != '\n')
			continue;
		if (add_paragraph(&script, first, end, layout) < 0)
			return error_set(error, ERROR_TOO_LARGE, "the text has more than %d glyphs",
					 GLYPHS_MAX);
		first = end;
	}
	return 0;
}
