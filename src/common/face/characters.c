/* SPDX-License-Identifier: MIT */
#include "face/characters.h"

#include <uchar.h>

#include "base/unicode.h"

struct span {
	uint32_t first;
	uint32_t last;
};

static const struct span accents[] = {
	{ 0x0300, 0x036F }, { 0x0483, 0x0487 }, { 0x1AB0, 0x1AFF }, { 0x1DC0, 0x1DFF },
	{ 0x20D0, 0x20FF }, { 0x3099, 0x309A }, { 0xFE20, 0xFE2F },
};

/* Controls, the soft hyphen, joiners, direction marks, variation selectors, the byte-order mark. */
static const struct span invisible[] = {
	{ 0x0000, 0x0009 }, { 0x000B, 0x001F },	  { 0x007F, 0x009F }, { 0x00AD, 0x00AD },
	{ 0x200C, 0x200F }, { 0x202A, 0x202E },	  { 0x2060, 0x2069 }, { 0xFE00, 0xFE0F },
	{ 0xFEFF, 0xFEFF }, { 0xE0000, 0xE01EF },
};

/* Chinese and Japanese, which have no spaces. Korean has them, so it wraps as Latin does. */
static const struct span unspaced[] = {
	{ 0x2E80, 0x312F }, { 0x3190, 0x9FFF },	  { 0xF900, 0xFAFF },
	{ 0xFF00, 0xFF9F }, { 0x20000, 0x3FFFF },
};

static const char32_t never_first[] = U"、。，．・：；！？）］｝〉》」』】〕々ー〜…"
				      U"ぁぃぅぇぉっゃゅょァィゥェォッャュョ,.:;!?)]}%";
static const char32_t never_last[] = U"（［｛〈《「『【〔([{";

#define IS_IN(spans, character) is_in(spans, ARRAY_SIZE(spans), character)

static bool is_in(const struct span *spans, size_t count, uint32_t character)
{
	for (size_t i = 0; i < count; i++)
		if (character >= spans[i].first && character <= spans[i].last)
			return true;
	return false;
}

static bool is_one_of(const char32_t *list, uint32_t character)
{
	while (*list && *list != character)
		list++;
	return *list != 0;
}

bool character_is_blank(uint32_t character)
{
	return is_one_of(U" \n\u200B\u3000", character);
}

bool character_is_accent(uint32_t character)
{
	return IS_IN(accents, character);
}

bool characters_may_part(uint32_t before, uint32_t after)
{
	if (character_is_blank(before) || character_is_blank(after))
		return true;
	if (character_is_accent(after) || is_one_of(never_first, after) ||
	    is_one_of(never_last, before))
		return false;
	return IS_IN(unspaced, before) || IS_IN(unspaced, after);
}

int characters_decode(const char *text, uint32_t *ret, struct error *error)
{
	int count = 0;

	for (const char *next = text; *next;) {
		const char *start = next;
		int32_t character = utf8_next(&next);
		uint32_t composed;

		if (character < 0)
			return error_set(error, ERROR_INVALID_ARGUMENT,
					 "the text is not UTF-8: byte %td is 0x%02X",
					 start - text + 1, (uint8_t)*start);
		if (character == '\t')
			character = ' ';
		if ((character == '\r' && *next != '\n') || is_one_of(U"\u2028\u2029", character))
			character = '\n';
		composed = count > 0 ? character_compose(ret[count - 1], character) : 0;
		if (composed)
			ret[count - 1] = composed;
		else if (!IS_IN(invisible, character))
			ret[count++] = character;
	}
	while (count > 0 && character_is_blank(ret[count - 1]))
		count--;
	return count;
}
