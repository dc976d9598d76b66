/* SPDX-License-Identifier: MIT */
#include <criterion/criterion.h>
#include <string.h>

#include "face/face.h"

Test(style, each_option_sets_its_member)
{
	struct style style = STYLE_DEFAULT;

	cr_assert_eq(style_set(&style, "fit", "Cover", NULL), 1);
	cr_assert_eq(style_set(&style, "dither", "no", NULL), 1);
	cr_assert_eq(style_set(&style, "background", "navy", NULL), 1);
	cr_assert_eq(style_set(&style, "color", "#100", NULL), 1);
	cr_assert(style.fit == FIT_COVER && style.dither == DITHER_NO);
	cr_assert(style.background.b == 0x80 && style.color.r == 0x11);
}

Test(style, a_wrong_value_names_the_option_and_another_name_is_left_to_the_caller)
{
	struct style style = STYLE_DEFAULT;
	struct error error;

	cr_assert_eq(style_set(&style, "for", "3s", &error), 0);
	cr_assert_eq(style_set(&style, "dither", "top", &error), -EINVAL);
	cr_assert_str_eq(error.message, "dither: \"top\" is not yes or no");
	cr_assert_eq(style.dither, DITHER_DEFAULT);
}

Test(options, a_value_that_is_refused_leaves_the_face_as_it_was)
{
	static const char *const wrong[] = { "1..1", "1..x", "2d", "#12" };
	static const struct face untouched;

	for (const struct face_option *option = face_options; option->name; option++) {
		for (size_t i = 0; i < ARRAY_SIZE(wrong); i++) {
			struct face face;

			memset(&face, 0, sizeof(face));
			if (option->set(&face, wrong[i], NULL) < 0)
				cr_assert_arr_eq(&face, &untouched, sizeof(face), "%s",
						 option->name);
			else
				cr_assert(option->is_text || strcmp(option->name, "font") == 0);
		}
	}
}

Test(options, only_what_a_release_would_drop_needs_store_format_3)
{
	static const char *const later[][2] = {
		{ "qr", "x" }, { "overflow", "Cut" }, { "layout", "left" }, { "fit", "pixels" }
	};
	static const char *const released[][2] = { { "overflow", "scroll" },
						   { "layout", "below" },
						   { "fit", "{fit}" },
						   { "align", "left" } };

	for (size_t i = 0; i < ARRAY_SIZE(later); i++) {
		cr_assert_eq(face_option_store_format(face_option_find(later[i][0]), later[i][1]),
			     3);
		cr_assert_eq(
			face_option_store_format(face_option_find(released[i][0]), released[i][1]),
			0);
	}
}
