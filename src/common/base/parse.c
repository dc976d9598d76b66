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
	const char *name;
	uint64_t us;
} units[] = {
	{ "d", US_PER_DAY },	{ "h", US_PER_HOUR }, { "min", US_PER_MINUTE },
	{ "s", US_PER_SECOND }, { "ms", US_PER_MS },  { "us", 1 },
};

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

int parse_number(const char *text, double *ret, struct error *error)
{
	char *end;
	double value = strtod(text, &end);

	if (end == text || *end || isspace((unsigned char)*text) || isnan(value))
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "\"%.64s\" is not a number, such as 42 or -0.5", text);
	*ret = value;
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
		if (strcasecmp(unit + strspn(unit, " "), units[i].name) != 0)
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
			 "1.5s, 10min or 2h",
			 text);
}

const char *format_duration(uint64_t duration_us, char text[DURATION_TEXT_SIZE])
{
	size_t i = 0;

	while (duration_us % units[i].us != 0)
		i++;
	snprintf(text, DURATION_TEXT_SIZE, "%" PRIu64 "%s", duration_us / units[i].us,
		 duration_us ? units[i].name : "s");
	return text;
}

int parse_choice(const char *text, const char *const *names, int *ret, struct error *error)
{
	AUTO_BUFFER struct buffer list = { 0 };

	for (int i = 0; names[i]; i++) {
		if (strcasecmp(text, names[i]) == 0) {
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
