/* SPDX-License-Identifier: MIT */
#include "face/face.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/clock.h"
#include "base/parse.h"

#define BLINK_MIN_US (100 * US_PER_MS)
#define BLINK_MAX_US US_PER_HOUR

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

static int copy_text(const char *text, char *ret, size_t size, struct error *error)
{
	if (strlen(text) >= size)
		return error_set(error, ERROR_TOO_LARGE, "it has at most %zu bytes", size - 1);
	snprintf(ret, size, "%s", text);
	return 0;
}

static int set_font(struct face *face, const char *text, struct error *error)
{
	return copy_text(text, face->family, sizeof(face->family), error);
}

static int set_bold(struct face *face, const char *text, struct error *error)
{
	return parse_bool(text, &face->bold, error);
}

static int set_font_size(struct face *face, const char *text, struct error *error)
{
	return parse_pixels(text, FONT_SIZE_MIN, FONT_SIZE_MAX, &face->font_size, error);
}

static int set_max_font_size(struct face *face, const char *text, struct error *error)
{
	return parse_pixels(text, FONT_SIZE_MIN, FONT_SIZE_MAX, &face->max_font_size, error);
}

static int set_lines(struct face *face, const char *text, struct error *error)
{
	return parse_int(text, 1, LINES_MAX, &face->lines, error);
}

static int set_widest(struct face *face, const char *text, struct error *error)
{
	return copy_text(text, face->widest, sizeof(face->widest), error);
}

static int set_overflow(struct face *face, const char *text, struct error *error)
{
	static const char *const names[] = { "shrink", "scroll", "cut", NULL };
	int index, r = parse_choice(text, names, &index, error);

	if (r == 0)
		face->overflow = index;
	return r;
}

static int set_align(struct face *face, const char *text, struct error *error)
{
	static const char *const names[] = { "left", "center", "right", NULL };

	return parse_align(text, names, &face->align, error);
}

static int set_valign(struct face *face, const char *text, struct error *error)
{
	static const char *const names[] = { "top", "middle", "bottom", NULL };

	return parse_align(text, names, &face->valign, error);
}

static int set_layout(struct face *face, const char *text, struct error *error)
{
	static const char *const names[] = { "over", "below", "left", NULL };
	int index, r = parse_choice(text, names, &index, error);

	if (r == 0)
		face->arrangement = index;
	return r;
}

static int set_qr(struct face *face, const char *text, struct error *error)
{
	int r = copy_text(text, face->qr, sizeof(face->qr), error);

	face->has_qr |= r == 0;
	return r;
}

static int set_level(struct face *face, const char *text, struct error *error)
{
	return parse_number(text, &face->meter.value, error);
}

static int set_range(struct face *face, const char *text, struct error *error)
{
	return parse_range(text, &face->meter.low, &face->meter.high, error);
}

static int set_meter_color(struct face *face, const char *text, struct error *error)
{
	int r = color_parse(text, &face->meter.color, error);

	face->meter.has_color |= r == 0;
	return r;
}

static int set_blink(struct face *face, const char *text, struct error *error)
{
	uint64_t blink_us;
	int r = parse_duration(is_never(text) ? "0s" : text, &blink_us, error);

	if (r < 0)
		return r;
	if (blink_us > 0 && (blink_us < BLINK_MIN_US || blink_us > BLINK_MAX_US))
		return error_set(error, ERROR_INVALID_ARGUMENT, "%.64s is not from 100ms to 1h",
				 text);
	face->blink_us = blink_us;
	return 0;
}

static int set_color(struct face *face, const char *text, struct error *error)
{
	int r = color_parse(text, &face->style.color, error);

	face->style.has_color |= r == 0;
	return r;
}

static int set_background(struct face *face, const char *text, struct error *error)
{
	return color_parse(text, &face->style.background, error);
}

static int set_fit(struct face *face, const char *text, struct error *error)
{
	static const char *const names[] = {
		"contain", "cover", "stretch", "none", "pixels", NULL
	};
	int index, r = parse_choice(text, names, &index, error);

	if (r == 0)
		face->style.fit = index;
	return r;
}

static int set_dither(struct face *face, const char *text, struct error *error)
{
	bool wanted;
	int r = parse_bool(text, &wanted, error);

	if (r == 0)
		face->style.dither = wanted ? DITHER_YES : DITHER_NO;
	return r;
}

static int set_tint(struct face *face, const char *text, struct error *error)
{
	bool is_none = strcasecmp(text, "none") == 0;
	int r = is_none ? 0 : color_parse(text, &face->style.tint_color, error);

	if (r == 0)
		face->style.tint = is_none ? TINT_NONE : TINT_COLOR;
	return r;
}

/* clang-format off */
const struct face_option face_options[] = {
	{ .name = "color", .value = "COLOUR", .set = set_color,
	  .summary = "the ink (white, or black on a light background)" },
	{ .name = "font-size", .flag = "size", .value = "PIXELS", .set = set_font_size,
	  .summary = "of the font" },
	{ .name = "max-font-size", .value = "PIXELS", .set = set_max_font_size,
	  .summary = "shrink to fit, from this size" },
	{ .name = "font", .value = "FAMILY", .set = set_font,
	  .summary = "an installed family" },
	{ .name = "bold", .set = set_bold,
	  .summary = "heavier letters" },
	{ .name = "lines", .value = "N", .set = set_lines,
	  .summary = "at most so many" },
	{ .name = "widest", .value = "WORDS", .set = set_widest, .is_text = true,
	  .summary = "lay out as for these, so that a value stays put" },
	{ .name = "overflow", .value = "shrink|scroll|cut", .set = set_overflow,
	  .store_format = 3, .later_value = "cut",
	  .summary = "what a long text does (shrink)" },
	{ .name = "align", .value = "left|center|right", .set = set_align,
	  .summary = "across (center)" },
	{ .name = "valign", .value = "top|middle|bottom", .set = set_valign,
	  .summary = "up and down (middle; bottom over an icon)" },
	{ .name = "layout", .value = "over|below|left", .set = set_layout, .shapes_icon = true,
	  .store_format = 3, .later_value = "left",
	  .summary = "words over or below the icon, or it at their left (over)" },
	{ .name = "qr", .value = "TEXT", .set = set_qr, .is_text = true, .store_format = 3,
	  .summary = "a QR code, beside or above the rest" },
	{ .name = "bar", .value = "N", .set = set_level, .takes_numbers = true, .meter = METER_BAR,
	  .summary = "a meter: a bar" },
	{ .name = "gauge", .value = "N", .set = set_level, .takes_numbers = true, .meter = METER_GAUGE,
	  .summary = "an arc" },
	{ .name = "graph", .value = "N", .set = set_level, .takes_numbers = true, .meter = METER_GRAPH,
	  .summary = "one more sample of a trend" },
	{ .name = "range", .value = "LOW..HIGH", .set = set_range, .takes_numbers = true,
	  .summary = "of the meter (0..100)" },
	{ .name = "meter-color", .value = "COLOUR", .set = set_meter_color,
	  .summary = "(the ink)" },
	{ .name = "blink", .value = "TIME", .set = set_blink,
	  .summary = "the period" },
	{ .name = "fit", .value = "contain|cover|stretch|none|pixels", .set = set_fit,
	  .shapes_icon = true, .store_format = 3, .later_value = "pixels",
	  .summary = "what becomes of another size (contain)" },
	{ .name = "background", .value = "COLOUR", .set = set_background, .shapes_icon = true,
	  .summary = "what lies behind (black)" },
	{ .name = "dither", .value = "yes|no", .set = set_dither, .shapes_icon = true,
	  .summary = "(yes on grey and 1-bit parts)" },
	{ .name = "tint", .value = "COLOUR|none", .set = set_tint, .shapes_icon = true,
	  .summary = "paint the shape in one colour (the ink, if it would vanish)" },
	{ 0 },
};
/* clang-format on */

_Static_assert(ARRAY_SIZE(face_options) <= FACE_OPTIONS_MAX + 1, "raise FACE_OPTIONS_MAX");

const struct face_option *face_option_find(const char *name)
{
	for (const struct face_option *option = face_options; option->name; option++)
		if (strcmp(option->name, name) == 0)
			return option;
	return NULL;
}

int face_option_store_format(const struct face_option *option, const char *value)
{
	return !option->later_value || is_word(value, option->later_value) ? option->store_format
									   : 0;
}

int face_take_meter(struct face *face, const struct face_option *option, struct error *error)
{
	const struct face_option *other = face_options;

	if (option->meter == METER_NONE || option->meter == face->meter.type)
		return 0;
	if (face->meter.type == METER_NONE) {
		face->meter.type = option->meter;
		face->meter.value = nan("");
		return 0;
	}
	while (other->meter != face->meter.type)
		other++;
	return error_set(error, ERROR_INVALID_ARGUMENT, "a face has one meter, and this has a %s",
			 other->name);
}

int face_set(struct face *face, const char *name, const char *value, struct error *error)
{
	const struct face_option *option = face_option_find(name);
	int r;

	if (!option)
		return 0;
	r = face_take_meter(face, option, error);
	if (r == 0)
		r = option->set(face, value, error);
	if (r < 0)
		error_prefix(error, "%s", name);
	return r < 0 ? r : 1;
}

int style_set(struct style *style, const char *name, const char *value, struct error *error)
{
	struct face face = { .style = *style };
	int r = face_set(&face, name, value, error);

	*style = face.style;
	return r;
}
