/* SPDX-License-Identifier: MIT */
#include "companion/layout.h"

#include <criterion/criterion.h>

/* @count panels, each with the JSON @members. */
static struct layout layout_of(int count, const char *members)
{
	AUTO_BUFFER struct buffer text = { 0 };
	AUTO(json_object_put) struct json_object *status = NULL;
	struct layout layout;

	buffer_printf(&text, "{'panels': [");
	for (int i = 0; i < count; i++)
		buffer_printf(&text, "%s{'name': 'k%d', 'width': 64, 'height': 96, %s}",
			      i ? "," : "", i, members);
	buffer_printf(&text, "]}");
	status = json_tokener_parse(buffer_text(&text));
	cr_assert_not_null(status);
	layout_read(status, &layout);
	return layout;
}

static void expect_switch(const char *members, const char *name, bool is_rocker)
{
	struct layout layout = layout_of(1, members);

	cr_assert_str_eq(layout.keys[0].switch_name, name);
	cr_assert_eq(layout.keys[0].is_rocker, is_rocker);
}

Test(layout, a_key_is_pressed_by_main_or_middle_or_its_only_switch)
{
	expect_switch("'switches': ['middle', 'main']", "main", false);
	expect_switch("'switches': ['top', 'middle'], 'format': 'mono'", "middle", false);
	expect_switch("'switches': ['top', 'middle', 'bottom'], 'format': 'color'", "middle", true);
	expect_switch("'switches': ['go']", "go", false);
	expect_switch("'switches': ['left', 'right']", "", false);
}

Test(layout, a_shape_grows_only_for_pixels_that_are_far_from_square)
{
	cr_assert_eq(layout_of(1, "'pixel_aspect': 1.053").keys[0].width, 64);
	cr_assert_eq(layout_of(1, "'pixel_aspect': 1.333").keys[0].width, 85);
	cr_assert_eq(layout_of(1, "'pixel_aspect': 1.333").keys[0].height, 96);
	cr_assert_eq(layout_of(1, "'pixel_aspect': 0.75").keys[0].height, 128);
}

Test(layout, a_grid_has_at_most_2000_places)
{
	struct layout most = layout_of(1, "'position': {'row': 40, 'column': 50}");
	struct layout more = layout_of(1, "'position': {'row': 41, 'column': 49}");
	AUTO_BUFFER struct buffer line = { 0 };

	cr_assert_eq(layout_describe(&most, FORM_GRID, &line, NULL), 0);
	cr_assert_str_eq(buffer_text(&line), " KEYS_TOTAL=2000 KEYS_PER_ROW=50 BITMAPS=64");
	cr_assert_eq(layout_describe(&more, FORM_GRID, &line, NULL), -EMSGSIZE);
	cr_assert_eq(layout_describe(&more, FORM_MANIFEST, &line, NULL), 0);
	cr_assert_not(layout_equal(&most, &more));
}

Test(layout, a_keypad_takes_ten_keys_with_switches)
{
	struct layout nine = layout_of(9, "'switches': ['main']");
	struct layout twelve = layout_of(12, "'switches': ['main']");
	static const int digits[] = { 1, -1, 2, 3, 4, 5, 6, 7, 8, 9, 0, -1 };

	cr_assert_eq(layout_digit(&nine, nine.keys, 0), -1);
	twelve.keys[1].switch_name[0] = '\0';
	for (size_t i = 0; i < ARRAY_SIZE(digits); i++)
		cr_assert_eq(layout_digit(&twelve, &twelve.keys[i], 0), digits[i]);
}
