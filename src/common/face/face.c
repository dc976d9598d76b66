/* SPDX-License-Identifier: MIT */
#include "face/face.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/clock.h"
#include "base/parse.h"

#define BLINK_MIN_US (100 * US_PER_MS)
#define BLINK_MAX_US US_PER_HOUR
#define RANGE_LIMIT 1e100

static const char *const meter_names[] = { "bar", "gauge", "graph", NULL };

static int parse_align(const char *text, const char *const *names, enum align *ret,
		       struct error *error)
{
	int index, r;

	if (is_word(text, "center")) {
		*ret = ALIGN_CENTER;
		return 0;
	}
	r = parse_choice(text, names, &index, error);
	if (r == 0)
		*ret = ALIGN_START + index;
	return r;
}

static int parse_either(const char *text, const char *no, const char *yes, bool *ret,
			struct error *error)
{
	int index, r = parse_choice(text, (const char *const[]){ no, yes, NULL }, &index, error);

	if (r == 0)
		*ret = index == 1;
	return r;
}

static int copy_text(const char *text, char *ret, size_t size, struct error *error)
{
	if (strlen(text) >= size)
		return error_set(error, ERROR_TOO_LARGE, "it has at most %zu bytes", size - 1);
	snprintf(ret, size, "%s", text);
	return 0;
}

static int parse_meter(const char *text, enum meter_type type, struct meter *meter,
		       struct error *error)
{
	if (meter->type != METER_NONE && meter->type != type)
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "a face has one meter, and this has a %s",
				 meter_names[meter->type - METER_BAR]);
	meter->type = type;
	return parse_number(text, &meter->value, error);
}

static int parse_range(const char *text, struct meter *meter, struct error *error)
{
	char low[64], *high = NULL;

	if (snprintf(low, sizeof(low), "%s", text) < (int)sizeof(low))
		high = strstr(low, "..");
	for (char *end = high; end && end >= low && (end == high || *end == ' '); end--)
		*end = '\0';
	if (!high || parse_number(low, &meter->low, NULL) < 0 ||
	    parse_number(high + 2 + strspn(high + 2, " "), &meter->high, NULL) < 0 ||
	    MAX(fabs(meter->low), fabs(meter->high)) > RANGE_LIMIT ||
	    !islessgreater(meter->low, meter->high))
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "\"%.64s\" is not two different numbers, such as -60..0%s", text,
				 comma_hint(text));
	return 0;
}

static int parse_blink(const char *text, uint64_t *ret_us, struct error *error)
{
	int r = parse_duration(is_never(text) ? "0s" : text, ret_us, error);

	if (r == 0 && *ret_us > 0 && (*ret_us < BLINK_MIN_US || *ret_us > BLINK_MAX_US))
		return error_set(error, ERROR_INVALID_ARGUMENT, "%.64s is not from 100ms to 1h",
				 text);
	return r;
}

int face_set(struct face *face, const char *name, const char *value, struct error *error)
{
	static const char *const across[] = { "left", "center", "right", NULL };
	static const char *const down[] = { "top", "middle", "bottom", NULL };
	int meter, r;

	if (strcmp(name, "font") == 0)
		r = copy_text(value, face->family, sizeof(face->family), error);
	else if (strcmp(name, "bold") == 0)
		r = parse_bool(value, &face->bold, error);
	else if (strcmp(name, "font-size") == 0)
		r = parse_pixels(value, FONT_SIZE_MIN, FONT_SIZE_MAX, &face->font_size, error);
	else if (strcmp(name, "max-font-size") == 0)
		r = parse_pixels(value, FONT_SIZE_MIN, FONT_SIZE_MAX, &face->max_font_size, error);
	else if (strcmp(name, "lines") == 0)
		r = parse_int(value, 1, LINES_MAX, &face->lines, error);
	else if (strcmp(name, "widest") == 0)
		r = copy_text(value, face->widest, sizeof(face->widest), error);
	else if (strcmp(name, "overflow") == 0)
		r = parse_either(value, "shrink", "scroll", &face->scrolls, error);
	else if (strcmp(name, "align") == 0)
		r = parse_align(value, across, &face->align, error);
	else if (strcmp(name, "valign") == 0)
		r = parse_align(value, down, &face->valign, error);
	else if (strcmp(name, "layout") == 0)
		r = parse_either(value, "over", "below", &face->label_below, error);
	else if (strcmp(name, "range") == 0)
		r = parse_range(value, &face->meter, error);
	else if (strcmp(name, "meter-color") == 0)
		r = color_parse(value, &face->meter.color, error);
	else if (strcmp(name, "blink") == 0)
		r = parse_blink(value, &face->blink_us, error);
	else if (parse_choice(name, meter_names, &meter, NULL) == 0)
		r = parse_meter(value, METER_BAR + meter, &face->meter, error);
	else
		return style_set(&face->style, name, value, error);
	if (r < 0) {
		error_prefix(error, "%s", name);
		return r;
	}
	face->meter.has_color |= strcmp(name, "meter-color") == 0;
	return 1;
}
