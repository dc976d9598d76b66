/* SPDX-License-Identifier: MIT */
#include "states/datum.h"

#include <ctype.h>
#include <json.h>
#include <locale.h>
#include <math.h>
#include <pthread.h>
#include <stdio.h>
#include <wctype.h>

#include "base/cleanup.h"
#include "base/parse.h"
#include "base/unicode.h"

#define DIGITS "0123456789"
#define MINUS_SIGN "\xE2\x88\x92"

void datum_clear(struct datum *datum)
{
	free(datum->own_text);
	json_object_put(datum->json);
	*datum = (struct datum){ 0 };
}

const char *number_format(double number, char ret[NUMBER_TEXT_SIZE])
{
	if (fabs(number) < 1e15 && !islessgreater(number, trunc(number)))
		snprintf(ret, NUMBER_TEXT_SIZE, "%lld", (long long)number);
	else
		snprintf(ret, NUMBER_TEXT_SIZE, "%.12g", number);
	return ret;
}

const char *datum_text(const struct datum *datum, char room[NUMBER_TEXT_SIZE])
{
	if (datum->type == DATUM_TRUTH)
		return datum->number > 0 ? "yes" : "no";
	return datum->type == DATUM_NUMBER ? number_format(datum->number, room) : datum->text;
}

static bool is_mark(const char *text)
{
	return (*text == '.' || *text == ',') && isdigit((unsigned char)text[1]);
}

/* Alone, the comma of "1,234" is taken for a decimal one; not so in "1,234.5" and "1.234,5". */
static char grouping_mark(const char *text)
{
	if (!is_mark(text) || strspn(text + 1, DIGITS) != 3 || !is_mark(text + 4))
		return '\0';
	return *text == ',' || text[4] == ',' ? *text : '\0';
}

const char *reading_number(const char *text, double *ret)
{
	char plain[64] = "+", group;
	size_t length = 1;

	if (parse_number(text, ret, NULL) == 0)
		return text + strlen(text);
	text += strspn(text, " \t");
	if (*text == '-' || strncmp(text, MINUS_SIGN, strlen(MINUS_SIGN)) == 0)
		*plain = '-';
	text += *text == '+' || *text == '-' ? 1 : *plain == '-' ? strlen(MINUS_SIGN) : 0;
	if (strncmp(text, "inf", 3) == 0 && !isalpha((unsigned char)text[3])) {
		*ret = *plain == '-' ? -HUGE_VAL : HUGE_VAL;
		return text + 3;
	}
	if (!isdigit((unsigned char)*text) && !(*text == '.' && is_mark(text)))
		return NULL;
	group = grouping_mark(text + strspn(text, DIGITS));
	for (bool has_point = false; length < sizeof(plain) - 1; text++) {
		if (isdigit((unsigned char)*text)) {
			plain[length++] = *text;
		} else if (has_point || !is_mark(text)) {
			break;
		} else if (*text != group) {
			plain[length++] = '.';
			has_point = true;
		}
	}
	*ret = strtod(plain, NULL);
	return text;
}

/* Returns what follows the number, or NULL. */
static const char *split(const struct datum *datum, double *ret)
{
	*ret = datum->number;
	if (datum->type == DATUM_UNSET)
		return NULL;
	return datum->type == DATUM_TEXT ? reading_number(datum->text, ret) : "";
}

bool datum_number(const struct datum *datum, double *ret)
{
	return split(datum, ret) != NULL;
}

bool datum_is_true(const struct datum *datum)
{
	double number;
	const char *rest = split(datum, &number);

	/* "0%" is nothing, and "00:30" is something. */
	if (rest)
		return islessgreater(number, 0) || strpbrk(rest, "123456789");
	return datum->text && *datum->text && strcasecmp(datum->text, "no") != 0 &&
	       strcasecmp(datum->text, "false") != 0 && strcasecmp(datum->text, "off") != 0;
}

static enum order order_of(int difference)
{
	return difference < 0 ? ORDER_LESS : difference > 0 ? ORDER_GREATER : ORDER_SAME;
}

enum order datum_compare(const struct datum *a, const struct datum *b)
{
	char first[NUMBER_TEXT_SIZE], second[NUMBER_TEXT_SIZE];
	double x, y;
	const char *after_x = split(a, &x), *after_y = split(b, &y);

	if (a->type == DATUM_TRUTH || b->type == DATUM_TRUTH)
		return order_of(datum_is_true(a) - datum_is_true(b));
	if (!after_x && !after_y)
		return order_of(text_compare(a->text, b->text));
	if (!after_x || !after_y)
		return ORDER_NONE;
	if (strcmp(number_format(x, first), number_format(y, second)) != 0)
		return order_of((x > y) - (x < y));
	/* As numbers, 10.1.0.5 would be 10.10.0.5, and a long serial number would be the next. */
	if (a->type == DATUM_TEXT && b->type == DATUM_TEXT &&
	    (is_mark(after_x) || is_mark(after_y) || fabs(x) >= 1e15))
		return order_of(text_compare(a->text, b->text));
	/* So that times of day and addresses, which begin alike, are told apart. */
	return order_of(*after_x && *after_y ? text_compare(after_x, after_y) : 0);
}

static locale_t unicode_locale;

static void open_locale(void)
{
	unicode_locale = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
}

/* Without that locale, only ASCII has cases. */
static int32_t with_case(int32_t letter, bool upper)
{
	static pthread_once_t once = PTHREAD_ONCE_INIT;

	if (letter < 0x80)
		return letter < 0 ? '?' : upper ? toupper(letter) : tolower(letter);
	pthread_once(&once, open_locale);
	if (!unicode_locale)
		return letter;
	return (int32_t)(upper ? towupper_l(letter, unicode_locale)
			       : towlower_l(letter, unicode_locale));
}

char *text_with_case(const char *text, bool upper)
{
	AUTO_BUFFER struct buffer out = { 0 };

	while (*text)
		utf8_append(&out, with_case(utf8_next(&text), upper));
	return out.failed ? NULL : strdup(buffer_text(&out));
}

int text_compare(const char *a, const char *b)
{
	int32_t x, y;

	do {
		x = with_case(utf8_next(&a), false);
		y = with_case(utf8_next(&b), false);
	} while (x == y && x != 0);
	return x - y;
}
