/* SPDX-License-Identifier: MIT */
#include "picture/style.h"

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
