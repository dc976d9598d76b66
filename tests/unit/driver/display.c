/* SPDX-License-Identifier: MIT */
#include "driver/display.h"

#include <criterion/criterion.h>
#include <errno.h>

#include "base/buffer.h"
#include "driver/driver.h"

/*
 * What was sent is written down as hex, with data in brackets, or only its size if it is long.
 * "|" is the release of chip select, and "~" a wait.
 */

#define DATA_SHOWN_MAX 8

static struct buffer record;
static int send_result;
static int breaks_due; /* of chip select, in long runs */
static struct outbox outbox;
static struct display *display;
static struct planner *planner;
static struct frame *frame;
static struct wanted wanted;
static struct cost_model cost;

static int write_down(UNUSED void *context, enum dc_level level, const uint8_t *bytes, size_t size,
		      bool last)
{
	bool data = level == DC_DATA;

	buffer_printf(&record, data ? " [" : " ");
	if (data && size > DATA_SHOWN_MAX)
		buffer_printf(&record, "%zu bytes", size);
	else
		for (size_t i = 0; i < size; i++)
			buffer_printf(&record, "%s%02X", i > 0 ? " " : "", bytes[i]);
	buffer_printf(&record, "%s%s", data ? "]" : "", last ? " |" : "");
	outbox.select_broken |= size > 64 && breaks_due-- > 0;
	return send_result;
}

static const char *sent(void)
{
	return record.size > 0 ? (const char *)record.data + 1 : "";
}

static const char *update(void)
{
	struct display_progress progress;

	buffer_clear(&record);
	do {
		cr_assert_eq(display_update(display, &wanted, planner, &cost, &progress), 0);
		if (progress.settle_us > 0)
			buffer_printf(&record, " ~%u", progress.settle_us);
	} while (progress.settle_us > 0);
	return sent();
}

static void tear_down(void)
{
	display_free(TAKE(display));
	if (planner)
		planner_free(TAKE(planner));
	frame_free(TAKE(frame));
	buffer_clear(&record);
}

/* Lights a black panel with plain writes, and returns what that took. */
static const char *light_part(const struct part *part, bool swap_colors)
{
	struct display_options options = { .max_contrast = RATED_CONTRAST,
					   .swap_colors = swap_colors };

	tear_down();
	outbox.send = write_down;
	display = display_new(part, options, &outbox);
	planner = planner_new();
	frame = frame_new_for(&part->geometry);
	wanted = (struct wanted){ frame, BRIGHTNESS_MAX };
	cost = (struct cost_model){ driver_of(part), part->timing.max_clock_hz, 4096 };
	return update();
}

static const char *light(const char *model)
{
	return light_part(part_find(model), false);
}

#define EXPECT(got, expected)                                               \
	do {                                                                \
		const char *text = (got);                                   \
		cr_assert_str_eq(text, expected, "sent instead: %s", text); \
	} while (0)

TestSuite(display, .fini = tear_down);

Test(display, colour_parts_get_the_makers_table_and_a_picture_before_display_on)
{
	EXPECT(light("isc15anp4-15k"),
	       "81 19 82 14 83 24 87 0F A0 70 A1 00 A2 10 A4 A8 2F AB 00 12 0C 14 12 AD 8E B0 0B "
	       "B1 44 B3 A0 B9 BB 12 BE 28 15 10 4F 75 00 2F [6144 bytes] AF |");
	EXPECT(light("isc15anp4-30k"),
	       "81 15 82 1A 83 17 87 0F A0 70 A1 00 A2 10 A4 A8 2F AB 00 12 0C 14 12 AD 8E B0 0B "
	       "B1 44 B3 A0 B9 BB 12 BE 3E 15 10 4F 75 00 2F [6144 bytes] AF |");
	EXPECT(light("isc01p-15k"),
	       "81 0F 82 0E 83 1B 87 0F A0 70 A1 00 A2 1C A4 A8 23 AB 00 0B 08 0F 12 AD 8E B0 0B "
	       "B1 44 B3 30 B9 BB 12 BE 21 15 16 49 75 00 23 [3744 bytes] AF |");
	EXPECT(light("isc01p-30k"),
	       "81 0E 82 13 83 12 87 0F A0 70 A1 00 A2 1C A4 A8 23 AB 00 07 0A 09 12 AD 8E B0 0B "
	       "B1 44 B3 30 B9 BB 12 BE 3C 15 16 49 75 00 23 [3744 bytes] AF |");
	EXPECT(light("isf15acp4"),
	       "81 1C 82 2E 83 2C 8A 4F 8B 74 8C 88 87 0F A0 68 A1 00 A2 00 A4 A8 3F "
	       "AB 00 0E 17 16 12 AD 8E B0 0B B1 17 B3 F0 B9 BB 1D BE 20 "
	       "15 00 5F 75 00 3F [12288 bytes] AF |");
}

Test(display, the_grey_part_gets_its_table_and_a_nop_before_the_release)
{
	EXPECT(light("os128064pk16"),
	       "AE 81 33 86 A0 52 A1 00 A2 40 A4 A8 3F B1 22 B2 46 B3 F1 BF 0D BE 02 BC 10 "
	       "B8 01 11 22 32 43 54 65 76 AD 02 15 00 3F 75 00 3F [4096 bytes] E3 | AF E3 |");
}

Test(display, the_rocker_gets_each_command_in_a_chip_select_of_its_own)
{
	EXPECT(light("is18wwc1w"),
	       "01 | 02 [00] | 07 [00] | 09 [00] | 10 [0F] | 12 [37] | 13 [00] | 14 [00] | "
	       "16 [00] | 17 [00] | 18 [0F] | 1A [04] | 1C [00] | 1D [00] | 30 [10 6F] | "
	       "32 [00 3F] | 34 [00] | 35 [0B] | 36 [00] | 37 [3F] | 38 [70] | 39 [00] | 48 [03] | "
	       "C3 [00] | C4 [00] | CC [00] | CD [00] | D0 [80] | D2 [00] | D4 [00] | D5 [00] | "
	       "D6 [00] | D7 [00] | D9 [00] | DB [0F] | DD [84] | ~1100 08 [768 bytes] | 02 [01] "
	       "|");
}

Test(display, a_first_picture_whose_chip_select_may_have_broken_is_sent_again_before_display_on)
{
	light("is18wwc1w");
	display_forget(display);
	breaks_due = 1;
	cr_assert_not_null(strstr(update(), "08 [768 bytes] | ~1 01 | 02 [00] |"), "%s", sent());
	cr_assert_str_eq(strstr(sent(), "02 [01]"), "02 [01] |");
}

Test(display, colour_brightness_changes_in_the_dark_and_only_when_it_differs)
{
	light("isc15anp4-30k");
	wanted.brightness = 3;
	EXPECT(update(), "AE 87 03 AF |");
	EXPECT(update(), "");
	wanted.power = POWER_DIM;
	EXPECT(update(), "AC |");
	wanted.power = POWER_OFF;
	wanted.brightness = 4;
	EXPECT(update(), "AE |");
	wanted.power = POWER_ON;
	EXPECT(update(), "87 04 AF |");
}

Test(display, a_window_that_is_set_already_is_not_sent_again)
{
	light("isc15anp4-30k");
	frame->pixels[64 + 2] = 0xF801;
	EXPECT(update(), "15 12 12 75 01 01 [F8 01] |");
	frame->pixels[64 + 2] = 0x1234;
	EXPECT(update(), "[12 34] |");
	frame->pixels[2] = 0x1234;
	EXPECT(update(), "75 00 00 [12 34] |");
}

Test(display, a_fill_takes_blue_first_and_is_enabled_once)
{
	light("isc01p-30k");
	cost.accelerate = true;
	frame_fill(frame, 3 << 11 | 5 << 5 | 7);
	EXPECT(update(), "26 01 22 16 00 49 23 06 05 0E 06 05 0E | ~3000");
	frame_fill(frame, 1);
	EXPECT(update(), "22 16 00 49 23 00 00 02 00 00 02 | ~3000");
}

Test(display, the_colour_depth_changes_only_when_it_must)
{
	static const char *const expected[] = { "A0 28 [6144 bytes] |", "[6144 bytes] |",
						"A0 68 [12288 bytes] |" };
	unsigned random = 1;

	light("isf15acp4");
	cost.accelerate = true;
	for (int round = 0; round < 3; round++) {
		for (size_t i = 0; i < frame_pixel_count(frame); i++) {
			random = random * 1103515245 + 12345;
			frame->pixels[i] = round < 2 ? pixel_from_256(random >> 16) : random >> 16;
		}
		EXPECT(update(), expected[round]);
	}
}

Test(display, a_grey_window_is_a_pixel_pair_with_the_left_one_high)
{
	light("os128064pk16");
	frame->pixels[4] = 0xA;
	update();
	frame->pixels[5] = 0x3;
	EXPECT(update(), "[A3] E3 |");
}

Test(display, the_rockers_window_never_ends_before_it_starts)
{
	light("is18wwc1w");
	cost.clock_hz = 10000;
	frame->pixels[0] = 1;
	EXPECT(update(), "35 [00] | 37 [00] | 08 [80] |");
	frame->pixels[5 * 96 + 23] = 1;
	EXPECT(update(), "35 [02] | 34 [02] | 37 [05] | 36 [05] | 08 [01] |");
	frame->pixels[0] = 0;
	EXPECT(update(), "34 [00] | 35 [00] | 36 [00] | 37 [00] | 08 [00] |");
}

Test(display, the_rocker_dims_by_its_level_and_stands_by_only_when_off)
{
	light("is18wwc1w-legacy");
	wanted.power = POWER_DIM;
	EXPECT(update(), "DB [07] |");
	wanted.power = POWER_STANDBY;
	EXPECT(update(), "02 [00] | ~20000 14 [01] |");
	wanted.power = POWER_ON;
	EXPECT(update(), "14 [00] | ~1100 DB [0F] | 02 [01] |");
}

Test(display, a_mode_is_one_command)
{
	light("isf15acp4");
	wanted.mode = MODE_INVERSE;
	EXPECT(update(), "A7 |");
	wanted.mode = MODE_ALL_ON;
	EXPECT(update(), "A5 |");
	light("os128064pk16");
	wanted.mode = MODE_ALL_OFF;
	EXPECT(update(), "A6 E3 |");
}

Test(display, a_colour_scroll_is_set_up_in_the_dark_and_its_end_rewrites_the_picture)
{
	light("isc15anp4-30k");
	wanted.scroll = (struct scroll){ SCROLL_RIGHT, 100000, 8, 16 };
	EXPECT(update(),
	       "AE 27 5F 08 10 00 01 15 00 0F [1536 bytes] 15 50 5F [1536 bytes] AF 2F |");
	EXPECT(update(), "");
	wanted.scroll.direction = SCROLL_STOP;
	EXPECT(update(), "AE 2E 15 10 4F 75 00 2F [6144 bytes] AF |");
}

Test(display, a_vertical_scroll_keeps_a_column_step_and_needs_64_rows)
{
	light("isf15acp4");
	wanted.scroll = (struct scroll){ SCROLL_DOWN, 60000, 0, 64 };
	EXPECT(update(), "AE 27 01 00 00 3F 00 AF 2F |");
	light("isc15anp4-30k");
	wanted.scroll = (struct scroll){ SCROLL_DOWN, 60000, 0, 48 };
	EXPECT(update(), "");
}

Test(display, the_rocker_scrolls_by_its_screen_saver_without_a_blink)
{
	light("is18wwc1w");
	wanted.scroll = (struct scroll){ SCROLL_LEFT, 50000, 0, 64 };
	EXPECT(update(),
	       "C3 [32] | C4 [01] | CC [01] | 35 [0F] | 34 [0C] | 08 [256 bytes] | CD [01] |");
	wanted.scroll.direction = SCROLL_STOP;
	EXPECT(update(), "CD [00] |");
}

static void refresh(const char *model)
{
	light(model);
	wanted.brightness = 7;
	wanted.mode = driver_of(part_find(model))->has_modes ? MODE_INVERSE : MODE_NORMAL;
	update();
	display_doubt(display);
	cost.accelerate = true;
	update();
}

Test(display, a_refresh_neither_blinks_nor_flashes)
{
	refresh("isc01p-30k");
	EXPECT(sent(), "81 0E 82 13 83 12 A0 70 A1 00 A2 1C A8 23 AB 00 07 0A 09 12 AD 8E B0 0B "
		       "B1 44 B3 30 B9 BB 12 BE 3C 15 16 49 75 00 23 [3744 bytes] A7 AF |");
	refresh("os128064pk16");
	cr_assert_eq(strstr(sent(), "86 A0 52 A1 00 A2 40 A8 3F"), sent());
	cr_assert_not_null(strstr(sent(), "[4096 bytes] 81 19 A7 AF E3 |"));
	refresh("is18wwc1w");
	cr_assert_eq(strstr(sent(), "07 [00] |"), sent());
	cr_assert_not_null(
		strstr(sent(), "D9 [00] | DD [84] | ~1100 08 [768 bytes] | DB [07] | 02 [01]"));
}

Test(display, nothing_follows_a_failure_and_the_display_may_then_be_lit)
{
	light("is18wwc1w");
	buffer_clear(&record);
	send_result = -EIO;
	cr_assert_eq(display_park(display), -EIO);
	EXPECT(sent(), "02");
	cr_assert(display_may_be_lit(display));

	send_result = 0;
	cr_assert_eq(display_park(display), 0);
	EXPECT(sent(), "02 02 [00] |");
	cr_assert_not(display_may_be_lit(display));
}

Test(display, the_first_light_after_a_set_up_is_the_full_one_even_when_dimmed)
{
	light("isf15acp4");
	cr_assert_eq(display_park(display), 0);
	wanted.power = POWER_DIM;
	cr_assert_not_null(strstr(update(), "bytes] AF AC |"), "%s", sent());
	wanted.power = POWER_OFF;
	update();
	wanted.power = POWER_DIM;
	EXPECT(update(), "AC |");
}

static void expect_sent(const char *bytes)
{
	cr_assert_not_null(strstr(sent(), bytes), "%s lacks %s", sent(), bytes);
}

Test(display, an_ssd1306_lowers_precharge_and_vcomh_at_low_levels_and_keeps_them_in_a_refresh)
{
	light("ssd1306-128x64");
	wanted.brightness = 8;
	EXPECT(update(), "81 74 |");
	wanted.brightness = 7;
	EXPECT(update(), "81 67 D9 22 DB 20 |");
	wanted.brightness = 1;
	EXPECT(update(), "81 19 D9 11 |");
	display_doubt(display);
	cr_assert_null(strstr(update(), "D9 F1"));
	expect_sent("[1024 bytes] 81 19 D9 11 DB 20 AF |");
	wanted.brightness = BRIGHTNESS_MAX;
	EXPECT(update(), "81 CF D9 F1 DB 30 |");
}

Test(display, a_refresh_leaves_the_converter_of_a_lit_sh1106_or_sh1107_alone)
{
	for (int i = 0; i < 2; i++) {
		cr_assert_not_null(strstr(light(i ? "sh1107-64x128" : "sh1106-128x64"), "AD 8"));
		display_doubt(display);
		cr_assert_null(strstr(update(), "AD"));
		expect_sent("D9 22 DB 35");
	}
}

Test(display, an_ssd1331_module_has_linuxs_current_and_dims_without_a_blink)
{
	light("ssd1331-96x64");
	expect_sent("81 91 82 50 83 7D 8A 64 8B 78 8C 64 87 06");
	wanted.brightness = 7;
	EXPECT(update(), "81 48 82 28 83 3E |");
}

Test(display, swapping_the_colours_changes_the_pixels_and_not_the_set_up)
{
	for (int swap = 0; swap < 2; swap++) {
		light_part(part_find("ssd1351-128x96"), swap);
		expect_sent("A0 [74]");
		frame->pixels[0] = 0x001F;
		update();
		expect_sent(swap ? "5C [00 1F]" : "5C [F8 00]");
	}
}

Test(display, the_order_of_two_greys_follows_both_bits_of_the_remap)
{
	for (uint8_t remap = 0x50; remap <= 0x53; remap++) {
		const uint8_t setup[] = { 2, 0x81, 0x7F, 2, 0xA0, remap };
		struct part part = *part_find("ssd1327-128x128");

		part.setup = setup;
		part.setup_size = sizeof(setup);
		light_part(&part, false);
		frame->pixels[0] = 0x0F;
		update();
		expect_sent(remap == 0x50 || remap == 0x53 ? "[0F]" : "[F0]");
	}
}

Test(display, windows_start_at_the_first_column_of_the_glass)
{
	light("ssd1306-72x40");
	expect_sent("21 1C 63 22 00 04 [360 bytes]");
	light("ssd1322-256x64");
	frame->pixels[255] = 0x0A;
	EXPECT(update(), "15 [5B 5B] 75 [00 00] 5C [00 0A] |");
}

Test(display, display_off_cannot_be_taken_for_a_parameter_of_a_command_that_was_cut_short)
{
	light("ssd1305-128x32");
	buffer_clear(&record);
	cr_assert_eq(display_park(display), 0);
	EXPECT(sent(), "E3 E3 E3 E3 AE |");
}
