/* SPDX-License-Identifier: MIT */
#include "picture/style.h"

#include "base/parse.h"

static int parse_fit(const char *text, enum fit *ret, struct error *error)
{
	static const char *const names[] = { "contain", "cover", "stretch", "none", NULL };
	int index, r = parse_choice(text, names, &index, error);

	if (r == 0)
		*ret = index;
	return r;
}

static int parse_dither(const char *text, enum dither *ret, struct error *error)
{
	bool wanted;
	int r = parse_bool(text, &wanted, error);

	if (r == 0)
		*ret = wanted ? DITHER_YES : DITHER_NO;
	return r;
}

static int parse_tint(const char *text, struct style *style, struct error *error)
{
	style->tint = strcasecmp(text, "none") == 0 ? TINT_NONE : TINT_COLOR;
	return style->tint == TINT_NONE ? 0 : color_parse(text, &style->tint_color, error);
}

struct rgb style_ink(const struct style *style)
{
	struct rgb paper = style->background;
	/* Light as the eye weighs it, with squares for the gamma. White still reads better on a
	 * pure red or a middle grey, so the border lies above those. */
	int light = (21 * paper.r * paper.r + 72 * paper.g * paper.g + 7 * paper.b * paper.b) /
		    (255 * 255);

	if (style->has_color)
		return style->color;
	return light > 40 ? (struct rgb){ 0, 0, 0 } : (struct rgb){ 255, 255, 255 };
}

int style_set(struct style *style, const char *name, const char *value, struct error *error)
{
	int r;

	if (strcmp(name, "fit") == 0)
		r = parse_fit(value, &style->fit, error);
	else if (strcmp(name, "dither") == 0)
		r = parse_dither(value, &style->dither, error);
	else if (strcmp(name, "background") == 0)
		r = color_parse(value, &style->background, error);
	else if (strcmp(name, "color") == 0)
		r = color_parse(value, &style->color, error);
	else if (strcmp(name, "tint") == 0)
		r = parse_tint(value, style, error);
	else
		return 0;
	if (r < 0) {
		error_prefix(error, "%s", name);
		return r;
	}
	style->has_color |= strcmp(name, "color") == 0;
	return 1;
}
