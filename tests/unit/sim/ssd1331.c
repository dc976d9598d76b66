/* SPDX-License-Identifier: MIT */
#include "script.h"

Test(ssd1331, pixels_wrap_inside_the_window)
{
	desk_start_lit(KEY);
	accepts("c:151112750102 d:F80007E0001FFFFF1234");
	cr_assert_eq(glass_pixel(1, 1), 0x1234);
	cr_assert_eq(glass_pixel(2, 1), 0x07E0);
	cr_assert_eq(glass_pixel(1, 2), 0x001F);
	cr_assert_eq(glass_pixel(2, 2), 0xFFFF);
	cr_assert_eq(glass_pixel(3, 1), 0);
}

Test(ssd1331, each_of_256_colours_is_widened_as_the_frames_expect)
{
	desk_start_lit(KEY);
	accepts("c:A030151010750000 dc+");
	for (int color = 0; color < 256; color++) {
		desk.link->ops->spi_write(desk.link, 0, &(uint8_t){ color }, 1, false);
		cr_assert_eq(glass_pixel(0, 0), pixel_from_256(color));
	}
}

Test(ssd1331, modes_and_dimming_leave_the_memory_alone)
{
	desk_start_lit(KEY);
	accepts("d:1234 c:A7");
	cr_assert_eq(glass_pixel(0, 0), 0xEDCB);
	accepts("c:A5");
	cr_assert_eq(glass_pixel(0, 0), 0xFFFF);
	accepts("c:A6");
	cr_assert_eq(glass_pixel(0, 0), 0);
	accepts("c:A4AE8703AC");
	cr_assert_eq(glass_pixel(0, 0), 0x1234);
	cr_assert(view().dimmed);
	cr_assert_eq(view().brightness, 3);
}

Test(ssd1331, protected_values_cannot_change)
{
	desk_start_dark(KEY);
	objects("c:8116", "prescribes 15");
	desk_start_dark(KEY);
	objects("c:AB00120C1413", "prescribes 12");
	desk_start_dark(KEY);
	objects("c:A072", "prescribes 70");
	desk_start_dark(KEY);
	objects("c:8A4F", "not in this model");
	desk_start_dark(KEY);
	objects("c:B8", "not one that the maker allows");
}

Test(ssd1331, the_precharge_commands_share_a_chip_select)
{
	desk_start_dark(WIDE_KEY);
	objects("c:8A4F", "did not share");
}

Test(ssd1331, brightness_changes_only_in_the_dark_and_in_range)
{
	desk_start_lit(KEY);
	objects("c:8703", "while the display was on");
	desk_start_lit(KEY);
	objects("c:AE8710", "out of range");
}

Test(ssd1331, commands_and_pixels_are_whole)
{
	desk_start_lit(KEY);
	objects("c:1510", "released inside command 15");
	desk_start_lit(KEY);
	objects("c:1510, d:11", "D/C was high");
	desk_start_lit(KEY);
	objects("d:12 c:E3", "half a pixel");
}

Test(ssd1331, windows_lie_in_the_memory)
{
	desk_start_lit(KEY);
	objects("c:150060", "not inside");
	desk_start_lit(KEY);
	objects("c:750040", "not inside");
	desk_start_lit(KEY);
	objects("c:151110", "not inside");
}

Test(ssd1331, pixels_need_a_window_and_a_depth)
{
	desk_start(KEY);
	objects("power table d:0000", "no window");
	desk_start(KEY);
	objects("power black", "no colour depth");
}

Test(ssd1331, one_unwritten_pixel_forbids_display_on)
{
	desk_start(KEY);
	objects("power table c:15104F75002F d:0000*3071 c:AC", "unwritten");
}

Test(ssd1331, the_first_light_may_not_be_the_dim_one)
{
	desk_start(KEY);
	objects("power table c:15104F75002F d:0000*3072 c:AC", "first AF");
}

Test(ssd1331, a_rectangle_is_filled_only_when_that_is_enabled)
{
	desk_start_lit(WIDE_KEY);
	accepts("c:22010103033E000000003E +3000");
	cr_assert_eq(glass_pixel(1, 3), 0xF800);
	cr_assert_eq(glass_pixel(2, 2), 0);
	accepts("c:260122010103033E000000003E +3000");
	cr_assert_eq(glass_pixel(2, 2), 0x001F);
	accepts("c:2502020303 +3000");
	cr_assert_eq(glass_pixel(2, 2), 0);
	cr_assert_eq(glass_pixel(1, 1), 0xF800);
}

Test(ssd1331, lines_dimming_and_copies_change_the_memory)
{
	desk_start_lit(WIDE_KEY);
	accepts("c:2104040000003F00 +1000");
	cr_assert_eq(glass_pixel(2, 2), 0x07E0);
	cr_assert_eq(glass_pixel(2, 1), 0);
	accepts("c:2400000202 +3000");
	cr_assert_eq(glass_pixel(2, 2), 15 << 5);
	accepts("c:23010004040000 +3000");
	cr_assert_eq(glass_pixel(2, 3), 0x07E0);
	accepts("c:261023020302031010 +3000");
	cr_assert_eq(glass_pixel(16, 16), 0xF81F);
}

Test(ssd1331, graphic_commands_are_left_to_settle)
{
	desk_start_lit(WIDE_KEY);
	objects("c:2500000101 +2999 c:E3", "settled");
	desk_start_lit(WIDE_KEY);
	objects("c:2500000101E3", "settled");
	desk_start_lit(WIDE_KEY);
	objects("c:2100000101000000 +999 d:0000", "settled");
}

Test(ssd1331, graphic_commands_stay_in_the_memory)
{
	desk_start_lit(WIDE_KEY);
	objects("c:2500006001", "not inside");
	desk_start_lit(WIDE_KEY);
	objects("c:2502000101", "not inside");
	desk_start_lit(WIDE_KEY);
	objects("c:23000003035D00", "outside the memory");
	desk_start_lit(WIDE_KEY);
	objects("c:2602", "reserved bits");
}

Test(ssd1331, a_copy_reads_only_what_is_known)
{
	desk_start_lit(KEY);
	objects("c:23100020101100", "own source");
	desk_start_lit(KEY);
	objects("c:23110020101001", "own source");
	desk_start_lit(KEY);
	objects("c:23100120101100", "own source");
	desk_start_dark(KEY);
	objects("c:2510002010", "while the display was off");
	desk_start_lit(KEY);
	objects("c:230F0020101020", "unwritten");
}

Test(ssd1331, a_scroll_moves_its_band_round_all_96_columns)
{
	desk_start_dark(WIDE_KEY);
	accepts("c:150000750001 d:FFFF*2 c:270100010000AF2F +60000");
	cr_assert(view().scrolling);
	cr_assert_eq(glass_pixel(95, 0), 0xFFFF);
	cr_assert_eq(glass_pixel(0, 1), 0xFFFF);
	accepts("c:AE2E black d:FFFF c:270100003F00AF2F +120000");
	cr_assert_eq(glass_pixel(0, 2), 0xFFFF);
}

Test(ssd1331, a_scroll_is_set_up_as_the_maker_says)
{
	desk_start_dark(KEY);
	objects("c:AF270100300000", "while the display was on");
	desk_start_dark(KEY);
	objects("c:270000300000", "0 columns");
	desk_start_dark(KEY);
	objects("c:270100000100", "64 rows");
	desk_start_dark(KEY);
	objects("c:270120300000", "out of range");
	desk_start_dark(KEY);
	objects("c:2F", "before it was set up");
	desk_start_dark(KEY);
	objects("c:2701003000002F", "unwritten memory");
}

Test(ssd1331, a_scroll_owns_the_memory)
{
	desk_start_dark(WIDE_KEY);
	objects("c:2701004000002F d:0000", "while scrolling");
	desk_start_dark(WIDE_KEY);
	objects("c:2701004000002F2500000101", "while scrolling");
	desk_start_dark(WIDE_KEY);
	objects("c:2701004000002F2EAF", "unwritten memory");
}
