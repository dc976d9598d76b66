/* SPDX-License-Identifier: MIT */
#include <criterion/criterion.h>

#include "driver/wanted.h"

#include "driver/driver.h"
#include "parts/kind.h"

Test(part, a_model_is_found_by_its_whole_name_only)
{
	cr_assert_eq(part_count, 25);
	for (size_t i = 0; i < part_count; i++)
		cr_assert_eq(part_find(parts[i].model), &parts[i]);
	cr_assert_eq(part_find("ISF15ACP4"), part_find("isf15acp4"));
	cr_assert_null(part_find("isc15anp4"));
	cr_assert_null(part_find(""));
}

Test(part, full_brightness_is_the_rated_drive_and_dimming_is_always_less)
{
	for (size_t i = 0; i < part_count; i++) {
		int channels = parts[i].geometry.format == PIXEL_COLOR ? 3 : 1;

		for (int channel = 0; channel < channels; channel++) {
			double dimmed = driver_of(&parts[i])->drive(
				channel, (struct lighting){ &parts[i], 15, true, RATED_CONTRAST });

			cr_assert_eq(driver_of(&parts[i])->drive(
					     channel, (struct lighting){ &parts[i], 15, false,
									 RATED_CONTRAST }),
				     1);
			cr_assert(dimmed > 0.4 && dimmed < 0.9, "%s: %f", parts[i].model, dimmed);
		}
	}
	cr_assert_eq(driver_of(part_find("isf15acp4"))
			     ->drive(0, (struct lighting){ part_find("isf15acp4"), 7, true, 0 }),
		     0.25);
}

Test(part, no_setting_takes_a_level_beyond_its_register)
{
	const struct part *grey = part_find("os128064pk16");

	cr_assert_eq(driver_of(grey)->level((struct lighting){ NULL, 15, false, 0 }), 0x33);
	cr_assert_eq(driver_of(grey)->level((struct lighting){ NULL, 15, false, 0x60 }), 0x60);
	cr_assert_eq(driver_of(grey)->level((struct lighting){ NULL, 99, false, 0xFF }), 0x7F);
	cr_assert_gt(driver_of(grey)->level((struct lighting){ NULL, 0, true, 0x33 }), 0);
	cr_assert_eq(
		driver_of(part_find("isc01p-30k"))->level((struct lighting){ NULL, 99, false, 0 }),
		0x0F);
	cr_assert_eq(
		driver_of(part_find("is18wwc1w"))->level((struct lighting){ NULL, -1, false, 0 }),
		0);
}

/* Returns the step that the controller would take, or 0. */
static uint32_t step_of(const char *model, struct scroll scroll)
{
	return part_can_scroll(part_find(model), &scroll) ? scroll.step_us : 0;
}

Test(part, a_controller_scrolls_only_as_its_maker_allows)
{
	cr_assert(step_of("isc01p-15k", (struct scroll){ SCROLL_LEFT, 60000, 10, 26 }));
	cr_assert_not(step_of("isc01p-15k", (struct scroll){ SCROLL_LEFT, 60000, 10, 27 }));
	cr_assert_not(step_of("isc15anp4-30k", (struct scroll){ SCROLL_UP, 60000, 0, 48 }));
	cr_assert(step_of("isf15acp4", (struct scroll){ SCROLL_UP, 60000, 0, 64 }));
	cr_assert_not(step_of("isf15acp4", (struct scroll){ SCROLL_UP, 60000, 0, 32 }));
	cr_assert(step_of("is18wwc1w", (struct scroll){ SCROLL_RIGHT, 60000, 0, 64 }));
	cr_assert_not(step_of("is18wwc1w", (struct scroll){ SCROLL_RIGHT, 60000, 0, 32 }));
	cr_assert_not(step_of("is18wwc1w", (struct scroll){ SCROLL_DOWN, 60000, 0, 64 }));
	cr_assert_not(step_of("os128064pk16", (struct scroll){ SCROLL_LEFT, 60000, 0, 64 }));
}

Test(part, a_scroll_takes_the_nearest_speed_or_is_left_to_software)
{
	static const struct {
		const char *model;
		uint32_t wanted_us, taken_us;
	} cases[] = {
		{ "isf15acp4", 50000, 60000 },	   { "isf15acp4", 90000, 100000 },
		{ "isf15acp4", 20000, 0 },	   { "isf15acp4", 300000, 0 },
		{ "isf15acp4", 3000000, 2000000 }, { "isf15acp4", UINT32_MAX, 0 },
		{ "is18wwc1w", 33400, 33000 },	   { "is18wwc1w", 256000, 256000 },
		{ "is18wwc1w", 470000, 500000 },   { "is18wwc1w", 0, 0 },
	};

	for (size_t i = 0; i < sizeof(cases) / sizeof(cases[0]); i++) {
		struct scroll scroll = { SCROLL_LEFT, cases[i].wanted_us, 0, 64 };

		cr_assert_eq(step_of(cases[i].model, scroll), cases[i].taken_us, "case %zu", i);
	}
}

Test(part, a_kinds_name_keeps_its_meaning_since_stores_hold_it)
{
	cr_assert_str_eq(kind_name(kind_of(&part_find("isf15acp4")->geometry)), "96x64-color");
	cr_assert_str_eq(kind_name(kind_of(&part_find("ssd1331-96x64")->geometry)),
			 "96x64-color-square");
}

Test(part, every_part_fits_the_limits_and_has_a_kind_at_each_rotation)
{
	for (size_t i = 0; i < 2 * part_count; i++) {
		struct geometry geometry = geometry_rotate(&parts[i / 2].geometry, i % 2 * 90);

		cr_assert_leq(geometry.width, FRAME_SIDE_MAX);
		cr_assert_leq(geometry.width * geometry.height, FRAME_PIXELS_MAX);
		cr_assert_geq(kind_of(&geometry), 0, "%s", parts[i / 2].model);
		cr_assert(geometry_equal(kind_geometry(kind_of(&geometry)), &geometry));
	}
}
