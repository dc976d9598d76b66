/* SPDX-License-Identifier: MIT */
#include "script.h"

#define MONO "ssd1306-128x64"
#define MONO_BLACK "c:21007F220007 d:00*1024"
#define COLOR "ssd1351-128x128"
#define COLOR_RED "c:15 d:007F c:75 d:007F c:5C d:F800*16384"
#define GREY_MODULE "ssd1327-128x128"

static void light_sh1106(void)
{
	desk_start("sh1106-128x64");
	accepts("power table");
	for (char script[] = "c:B00010 d:00*132"; script[3] < '8'; script[3]++)
		accepts(script);
	accepts("c:AF");
}

Test(modules, each_needs_a_long_reset_and_time_to_wake)
{
	for (const struct part *part = parts; part < parts + part_count; part++) {
		if (!part->is_module)
			continue;
		desk_start(part->model);
		objects("reset- +9999 reset+", "too short");
		desk_start(part->model);
		objects("+99999 table", "of power or a reset");
		desk_start(part->model);
		objects("+1000000 reset- +10000 reset+ +99999 table", "of power or a reset");
	}
	desk_start(GREY_MODULE);
	objects("+299999 table", "within 300 ms");
	desk_start("ssd1322-256x64");
	objects("+299999 table", "within 300 ms");
}

Test(modules, an_ssd1327_takes_no_more_than_6250_khz)
{
	desk_start(GREY_MODULE);
	desk.panels[0].clock_hz = 6250001;
	objects("power c:AE", "clock");
}

Test(modules, an_ssd1327s_nibbles_follow_two_bits_of_its_remap)
{
	static const struct {
		const char *remap;
		uint16_t left;
	} cases[] = { { "c:A050", 2 }, { "c:A051", 1 }, { "c:A052", 1 }, { "c:A053", 2 } };

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		desk_start(GREY_MODULE);
		accepts("power table");
		play(cases[i].remap);
		play("c:15003F75007F d:12*8192 c:AF");
		cr_assert_eq(glass_pixel(0, 0), cases[i].left, "%s", cases[i].remap);
	}
}

Test(modules, an_ssd1351_shows_the_top_bits_as_red_only_with_remap_74)
{
	desk_start(COLOR);
	accepts("power table " COLOR_RED " c:AF");
	cr_assert_eq(glass_pixel(0, 0), 0x001F);
	objects("c:A0 d:70", "70 where the maker prescribes 74");
	cr_assert_eq(glass_pixel(0, 0), 0xF800);
}

Test(modules, an_ssd1306_is_dark_without_its_pump)
{
	desk_start(MONO);
	accepts("power table " MONO_BLACK " c:AF");
	cr_assert(view().lit);
	desk_start(MONO);
	objects("power c:A1A83FC8D300DA122000 " MONO_BLACK " c:AF", "charge pump");
	cr_assert_not(view().lit);
}

Test(modules, an_ssd1306_dims_deeply_only_with_a_shorter_precharge)
{
	desk_start(MONO);
	accepts("power table " MONO_BLACK " c:AF810C");
	cr_assert_eq(view().brightness, 7);
	accepts("c:D911");
	cr_assert_eq(view().brightness, 0);
	objects("c:D910", "a phase of 0");
}

Test(modules, an_sh1106s_converter_may_be_set_only_in_the_dark)
{
	light_sh1106();
	accepts("c:AEAD8BAF");
	objects("c:AD8B", "while the display was on");
}

Test(modules, an_ssd1331_takes_a_master_current_while_lit_but_not_the_highest)
{
	desk_start_lit("ssd1331-96x64");
	accepts("c:8703 c:8706");
	objects("c:870F", "229 % of its limit");
}

Test(modules, relatives_do_not_share_every_command)
{
	static const char *const cases[][3] = {
		{ "ssd1309-128x64", "power c:8D", "8D is not one" },
		{ "ssd1305-128x32", "power c:8D", "8D is not one" },
		{ "ssd1315-128x64", "power c:8100", "contrast of 0" },
		{ "sh1107-128x128", "power c:40", "40 is not one" },
		{ "sh1107-128x128", "power c:A1", "mirrors" },
		{ "sh1107-128x128", "power table +99999 c:AF", "converter was steady" },
		{ GREY_MODULE, "power c:E3", "E3 is not one" },
		{ "ssd1322-256x64", "power c:B1 d:F0", "first phase" },
		{ "ssd1322-256x64", "power c:15 d:0078", "not inside the memory" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		desk_start(cases[i][0]);
		objects(cases[i][1], cases[i][2]);
	}
}
