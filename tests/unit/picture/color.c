/* SPDX-License-Identifier: MIT */
#include "picture/color.h"
#include "support.h"

Test(color, is_read_as_digits_or_a_name_in_any_case)
{
	static const char *const spellings[] = { "#639", "#663399", "RebeccaPurple" };

	for (size_t i = 0; i < ARRAY_SIZE(spellings); i++) {
		struct rgb color;

		cr_assert_eq(color_parse(spellings[i], &color, NULL), 0);
		cr_assert(color.r == 0x66 && color.g == 0x33 && color.b == 0x99);
	}
}

Test(color, anything_else_is_refused_with_the_forms_that_work)
{
	static const char *const wrong[] = { "", "#", "#12", "#1234", "#12345g", "123456", "redd" };

	for (size_t i = 0; i < ARRAY_SIZE(wrong); i++) {
		struct error error;
		struct rgb color;

		cr_assert_eq(color_parse(wrong[i], &color, &error), -EINVAL);
		assert_error(error, ERROR_INVALID_ARGUMENT, "#rrggbb");
	}
}

Test(color, every_pixel_survives_the_way_to_rgb_and_back)
{
	for (enum pixel_format format = PIXEL_COLOR; format <= PIXEL_MONO; format++)
		for (int pixel = 0; pixel <= pixel_white(format); pixel++)
			if (color_to_pixel(color_from_pixel(pixel, format), format) != pixel)
				cr_assert_fail("%s pixel %d", pixel_format_names[format], pixel);
}
