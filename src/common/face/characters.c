/* SPDX-License-Identifier: MIT */
#include "face/characters.h"

#include <uchar.h>

#include "base/unicode.h"

#define JOINER 0x200D
#define TEXT_SELECTOR 0xFE0E
#define EMOJI_SELECTOR 0xFE0F

struct span {
	uint32_t first;
	uint32_t last;
};

static const struct span accents[] = {
	{ 0x0300, 0x036F }, { 0x0483, 0x0487 }, { 0x1AB0, 0x1AFF }, { 0x1DC0, 0x1DFF },
	{ 0x20D0, 0x20FF }, { 0x3099, 0x309A }, { 0xFE20, 0xFE2F },
};

/* With the byte-order mark. */
static const struct span controls[] = {
	{ 0x0000, 0x0009 },
	{ 0x000B, 0x001F },
	{ 0x007F, 0x009F },
	{ 0xFEFF, 0xFEFF },
};

static const struct span invisible[] = {
	{ 0x00AD, 0x00AD }, { 0x061C, 0x061C }, { 0x200B, 0x200F },   { 0x202A, 0x202E },
	{ 0x2060, 0x2069 }, { 0xFE00, 0xFE0F }, { 0xE0000, 0xE01EF },
};

/* Joiners, variation selectors, skin tones and tags. */
static const struct span modifiers[] = {
	{ 0x200C, 0x200D },
	{ 0xFE00, 0xFE0F },
	{ 0x1F3FB, 0x1F3FF },
	{ 0xE0000, 0xE01EF },
};

static const struct span flag_letters[] = { { 0x1F1E6, 0x1F1FF } };
static const struct span private_use[] = { { 0xE000, 0xF8FF }, { 0xF0000, 0x10FFFF } };

/* From Hebrew to the scripts of south-east Asia, and their later additions. */
static const struct span interdependent[] = {
	{ 0x0590, 0x1CFF },
	{ 0xA800, 0xABFF },
	{ 0x10800, 0x11FFF },
	{ 0x1E800, 0x1E95F },
};

/* What is an emoji even without a selector. The pictographs are taken whole: those among them that
 * count as text are in few fonts but those for emoji. */
static const struct span emoji[] = {
	{ 0x231A, 0x231B },   { 0x23E9, 0x23EC },   { 0x23F0, 0x23F0 },	  { 0x23F3, 0x23F3 },
	{ 0x25FD, 0x25FE },   { 0x2614, 0x2615 },   { 0x2648, 0x2653 },	  { 0x26AA, 0x26AB },
	{ 0x26BD, 0x26BE },   { 0x26C4, 0x26C5 },   { 0x26F2, 0x26F3 },	  { 0x270A, 0x270B },
	{ 0x2753, 0x2755 },   { 0x2795, 0x2797 },   { 0x2B1B, 0x2B1C },	  { 0x1F191, 0x1F19A },
	{ 0x1F1E6, 0x1F64F }, { 0x1F680, 0x1F6FF }, { 0x1F7E0, 0x1F7FF }, { 0x1F90C, 0x1F9FF },
	{ 0x1FA70, 0x1FAFF },
};
static const char32_t single_emoji[] = U"♿⚓⚡⛎⛔⛪⛵⛺⛽✅✨❌❎❗➰➿⭐⭕🀄🃏🆎";

static const struct span hangul[] = { { 0x1100, 0x11FF }, { 0x3130, 0x318F }, { 0xAC00, 0xD7FF } };

/* Chinese and Japanese, which have no spaces. Korean has them, so it wraps as Latin does. */
static const struct span unspaced[] = {
	{ 0x2E80, 0x312F }, { 0x3190, 0x9FFF },	  { 0xF900, 0xFAFF },
	{ 0xFF00, 0xFF9F }, { 0x20000, 0x3FFFF },
};

static const char32_t never_first[] = U"、。，．・：；！？）］｝〉》」』】〕々ー〜…"
				      U"ぁぃぅぇぉっゃゅょァィゥェォッャュョ,.:;!?)]}%";
static const char32_t never_last[] = U"（［｛〈《「『【〔([{";
static const char32_t punctuation[] = U"-/_.,:;@\\|&+=‐–—";
/* Thai and Lao vowels that are written beside their consonant, and stay with it. */
static const char32_t leading_vowels[] = U"เแโใไເແໂໃໄ", trailing_vowels[] = U"ะาำະາຳ";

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

bool character_is_invisible(uint32_t character)
{
	return IS_IN(invisible, character);
}

bool character_is_private(uint32_t character)
{
	return IS_IN(private_use, character);
}

bool characters_may_part(uint32_t before, uint32_t after, enum breaking breaking)
{
	if (breaking == BREAK_GIVEN || after == SOFT_HYPHEN || character_is_accent(after))
		return false;
	if (character_is_blank(before) || character_is_blank(after) || before == SOFT_HYPHEN)
		return true;
	if (breaking == BREAK_ANYWHERE)
		return !is_one_of(leading_vowels, before) && !is_one_of(trailing_vowels, after);
	if (is_one_of(never_first, after) || is_one_of(never_last, before))
		return false;
	return IS_IN(unspaced, before) || IS_IN(unspaced, after) ||
	       (breaking == BREAK_PUNCTUATION && is_one_of(punctuation, before));
}

int characters_cluster_length(const uint32_t *characters, int count)
{
	int length = 1;

	if (character_is_blank(characters[0]) || characters[0] == SOFT_HYPHEN)
		return 1;
	if (count > 1 && IS_IN(flag_letters, characters[0]) && IS_IN(flag_letters, characters[1]))
		length++;
	while (length < count &&
	       (character_is_accent(characters[length]) || IS_IN(modifiers, characters[length]) ||
		(characters[length - 1] == JOINER && characters[length] > 0x2100 &&
		 !character_is_blank(characters[length]))))
		length++;
	return length;
}

int characters_word_length(const uint32_t *characters, int count)
{
	int length = 0;

	do
		length += characters_cluster_length(characters + length, count - length);
	while (length < count && IS_IN(interdependent, characters[0]) &&
	       IS_IN(interdependent, characters[length]));
	return length;
}

enum repertoire characters_repertoire(const uint32_t *cluster, int count)
{
	if (character_is_private(cluster[0]))
		return REPERTOIRE_ICONS;
	if (count > 1 && cluster[1] == TEXT_SELECTOR)
		return REPERTOIRE_TEXT;
	if (count > 1 && (cluster[1] == EMOJI_SELECTOR || IS_IN(emoji, cluster[1])))
		return REPERTOIRE_EMOJI;
	return IS_IN(emoji, cluster[0]) || is_one_of(single_emoji, cluster[0]) ? REPERTOIRE_EMOJI
									       : REPERTOIRE_TEXT;
}

const char *characters_package(const uint32_t *cluster, int count)
{
	if (character_is_private(cluster[0]))
		return NULL;
	if (characters_repertoire(cluster, count) == REPERTOIRE_EMOJI)
		return "fonts-noto-color-emoji";
	if (IS_IN(unspaced, cluster[0]) || IS_IN(hangul, cluster[0]))
		return "fonts-noto-cjk";
	return cluster[0] < interdependent[0].first ? "fonts-dejavu-core" : "fonts-noto-core";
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
		else if (!IS_IN(controls, character))
			ret[count++] = character;
	}
	while (count > 0 && character_is_blank(ret[count - 1]))
		count--;
	return count;
}
