/* SPDX-License-Identifier: MIT */
#include "base/parse.h"

#include <ctype.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/buffer.h"
#include "base/clock.h"

#define DURATION_MAX_US (366 * US_PER_DAY)

/* Largest first. */
static const struct {
	uint64_t us;
	const char *names[6]; /* the first is the one that is written */
} units[] = {
	{ US_PER_DAY, { "d", "day", "days" } },
	{ US_PER_HOUR, { "h", "hr", "hrs", "hour", "hours" } },
	{ US_PER_MINUTE, { "min", "mins", "minute", "minutes" } },
	{ US_PER_SECOND, { "s", "sec", "secs", "second", "seconds" } },
	{ US_PER_MS, { "ms", "msec", "msecs", "millisecond", "milliseconds" } },
	{ 1, { "us", "usec", "usecs", "microsecond", "microseconds" } },
};

const char *fold_word(const char *text, char ret[FOLDED_WORD_SIZE])
{
	size_t length = 0;
	char *found;

	for (; *text && length < FOLDED_WORD_SIZE - 1; text++)
		ret[length++] = *text == '_' || *text == ' ' ? '-' : tolower((unsigned char)*text);
	ret[length] = '\0';
	found = strstr(ret, "colour");
	for (char *letter = found ? found + strlen("colo") : NULL; letter && *letter; letter++)
		letter[0] = letter[1];
	found = strstr(ret, "centre");
	if (found) {
		found[strlen("cent")] = 'e';
		found[strlen("cente")] = 'r';
	}
	return ret;
}

bool is_word(const char *text, const char *word)
{
	return parse_choice(text, (const char *const[]){ word, NULL }, &(int){ 0 }, NULL) == 0;
}

bool is_slip_for(const char *typed, const char *word)
{
	while (*typed && *typed == *word) {
		typed++;
		word++;
	}
	if ((*typed && strcmp(typed + 1, word) == 0) || (*word && strcmp(typed, word + 1) == 0))
		return true;
	return *typed && *word &&
	       (strcmp(typed + 1, word + 1) == 0 ||
		(typed[0] == word[1] && typed[1] == word[0] && strcmp(typed + 2, word + 2) == 0));
}

bool is_never(const char *text)
{
	static const char *const words[] = { "never", "off", "no", "false", "none", NULL };

	return parse_choice(text, words, &(int){ 0 }, NULL) == 0;
}

const char *comma_hint(const char *text)
{
	const char *comma = strchr(text, ',');

	if (comma && comma > text && isdigit((unsigned char)comma[-1]) &&
	    isdigit((unsigned char)comma[1]))
		return "; write a decimal point, not a comma";
	return "";
}

const char *syntax_hint(const char *text)
{
	if (*text == '\'')
		return "; " SINGLE_QUOTES_HINT;
	if (strstr(text, " #") || strstr(text, "\t#"))
		return "; this '#' is part of the value; start a comment with ';'";
	return "";
}

/* What follows a number, without the space or no-break space between them. */
static const char *unit_at(const char *text)
{
	return strncmp(text, "\xC2\xA0", 2) == 0 ? text + 2 : text + strspn(text, " ");
}

int parse_int(const char *text, int min, int max, int *ret, struct error *error)
{
	char *end;
	long long value = strtoll(text, &end, 10);

	if (end == text || *end || isspace((unsigned char)*text) || value < min || value > max)
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "\"%.64s\" is not a whole number from %d to %d", text, min, max);
	*ret = (int)value;
	return 0;
}

int parse_pixels(const char *text, int min, int max, int *ret, struct error *error)
{
	char number[16];
	size_t length = strspn(text, "+-0123456789");

	if (length == 0 || length >= sizeof(number) || !is_word(unit_at(text + length), "px"))
		return parse_int(text, min, max, ret, error);
	snprintf(number, sizeof(number), "%.*s", (int)length, text);
	return parse_int(number, min, max, ret, error);
}

int parse_number(const char *text, double *ret, struct error *error)
{
	char *end;
	double value = strtod(text, &end);

	if (end == text || *end || isspace((unsigned char)*text) || isnan(value))
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "\"%.64s\" is not a number, such as 42 or -0.5%s", text,
				 comma_hint(text));
	*ret = value;
	return 0;
}

int parse_range(const char *text, double *ret_low, double *ret_high, struct error *error)
{
	const double limit = 1e100;
	char copy[64], *dots = NULL;
	double low = 0, high = 0;

	if (snprintf(copy, sizeof(copy), "%s", text) < (int)sizeof(copy))
		dots = strstr(copy, "..");
	for (char *end = dots; end && end >= copy && (end == dots || *end == ' '); end--)
		*end = '\0';
	if (!dots || parse_number(copy, &low, NULL) < 0 ||
	    parse_number(dots + 2 + strspn(dots + 2, " "), &high, NULL) < 0 ||
	    MAX(fabs(low), fabs(high)) > limit || !islessgreater(low, high))
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "\"%.64s\" is not two different numbers, such as -60..0%s", text,
				 comma_hint(text));
	*ret_low = low;
	*ret_high = high;
	return 0;
}

int parse_bool(const char *text, bool *ret, struct error *error)
{
	static const char *const no_then_yes[] = { "no", "yes", "false", "true", "off",
						   "on", "0",	"1",	 NULL };
	int index;

	if (parse_choice(text, no_then_yes, &index, NULL) < 0)
		return error_set(error, ERROR_INVALID_ARGUMENT, "\"%.64s\" is not yes or no", text);
	*ret = index % 2;
	return 0;
}

/* Not strtod(), which follows the locale and takes hex, exponents and "nan". */
static const char *read_decimal(const char *text, double *ret)
{
	double value = 0, scale = 1;
	bool any = false;

	for (; isdigit((unsigned char)*text); text++, any = true)
		value = value * 10 + (*text - '0');
	if (*text == '.')
		for (text++; isdigit((unsigned char)*text); text++, any = true) {
			scale /= 10;
			value += (*text - '0') * scale;
		}
	*ret = value;
	return any ? text : NULL;
}

int parse_duration(const char *text, uint64_t *ret_us, struct error *error)
{
	double value;
	const char *unit = read_decimal(text, &value);

	for (size_t i = 0; unit && i < ARRAY_SIZE(units); i++) {
		if (parse_choice(unit_at(unit), units[i].names, &(int){ 0 }, NULL) < 0)
			continue;
		value = value * (double)units[i].us + 0.5;
		if (value > (double)DURATION_MAX_US)
			return error_set(error, ERROR_INVALID_ARGUMENT,
					 "\"%.64s\" is longer than a year", text);
		*ret_us = (uint64_t)value;
		return 0;
	}
	return error_set(error, ERROR_INVALID_ARGUMENT,
			 "\"%.64s\" is not a duration; give a number and a unit, such as 250ms, "
			 "1.5s, 10min or 2h%s",
			 text, comma_hint(text));
}

const char *format_duration(uint64_t duration_us, char text[DURATION_TEXT_SIZE])
{
	size_t i = 0;

	while (duration_us % units[i].us != 0)
		i++;
	snprintf(text, DURATION_TEXT_SIZE, "%" PRIu64 "%s", duration_us / units[i].us,
		 duration_us ? units[i].names[0] : "s");
	return text;
}

int parse_choice(const char *text, const char *const *names, int *ret, struct error *error)
{
	AUTO_BUFFER struct buffer list = { 0 };
	char folded[FOLDED_WORD_SIZE];

	fold_word(text, folded);
	for (int i = 0; names[i]; i++) {
		if (strcasecmp(text, names[i]) == 0 || strcmp(folded, names[i]) == 0) {
			*ret = i;
			return 0;
		}
	}
	for (int i = 0; error && names[i]; i++)
		buffer_printf(&list, "%s%s", i == 0 ? "" : names[i + 1] ? ", " : " or ", names[i]);
	return error_set(error, ERROR_INVALID_ARGUMENT, "\"%.64s\" is not %s", text,
			 buffer_text(&list));
}

int hex_digit_value(int character)
{
	if (character >= '0' && character <= '9')
		return character - '0';
	character |= 'a' ^ 'A';
	return character >= 'a' && character <= 'f' ? character - 'a' + 10 : -1;
}

int parse_hex(const char *text, uint8_t *ret, size_t size, struct error *error)
{
	if (strlen(text) != 2 * size || strspn(text, "0123456789abcdefABCDEF") != 2 * size)
		return error_set(error, ERROR_INVALID_ARGUMENT, "\"%.64s\" is not %zu hex digits",
				 text, 2 * size);
	for (size_t i = 0; i < size; i++)
		ret[i] = hex_digit_value(text[2 * i]) * 16 + hex_digit_value(text[2 * i + 1]);
	return 0;
}
