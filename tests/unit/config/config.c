/* SPDX-License-Identifier: MIT */
#include "config/config.h"

#include <criterion/criterion.h>

#define SUPPLY "[supply main]\nvcc = V\n"
#define PANEL(name, model, select)                                      \
	"[panel " name "]\nmodel = " model "\nspi = /dev/spidev" select \
	"\nsupply = main\ndc = D\nreset = R\n"
/* Eight lines. */
#define BOARD SUPPLY PANEL("a", "isf15acp4", "0.0")

static struct settings *accept_text(const char *text)
{
	AUTO_BUFFER struct buffer problems = { 0 };
	struct settings *settings = NULL;

	cr_assert_eq(config_parse("f", text, strlen(text), &settings, &problems), 0, "%s",
		     buffer_text(&problems));
	return settings;
}

static void refuse(const char *text, const char *expected)
{
	AUTO_BUFFER struct buffer problems = { 0 };
	struct settings *settings = NULL;

	cr_assert_lt(config_parse("f", text, strlen(text), &settings, &problems), 0, "%s",
		     expected);
	cr_assert_not_null(strstr(buffer_text(&problems), expected), "%s lacks %s",
			   buffer_text(&problems), expected);
}

Test(config, shared_lines_are_listed_once_and_buses_follow_the_device_names)
{
	AUTO(settings_free)
	struct settings *settings = accept_text(BOARD PANEL("b", "isc01p-15k", "0.1")
							PANEL("c", "os128064pk16", "10.0"));
	const struct wiring *wiring = settings->wiring;

	cr_assert_eq(wiring->line_count, 3);
	cr_assert_eq(wiring->bus_count, 2);
	cr_assert(wiring->panels[1].bus == 0 && wiring->panels[2].bus == 1);
	cr_assert_eq(wiring->panels[2].clock_hz, 4000000);
	cr_assert(settings->kit.switch1 == 0 && settings->kit.switch2 == 1 &&
		  settings->kit.rocker == NO_PANEL);
}

Test(config, a_line_is_a_name_or_a_chip_and_offset_with_a_polarity)
{
	AUTO(settings_free)
	struct settings *settings =
		accept_text("[Supply MAIN]\nVCC = pinctrl-rp1:22  Active-Low # why\n" PANEL(
			"a", "ISF15ACP4", "0.0") "switch = PIN 7 active-low\n");
	const struct wiring_line *lines = settings->wiring->lines;

	cr_assert_str_eq(lines[0].name, "pinctrl-rp1");
	cr_assert(lines[0].offset == 22 && lines[0].inverted);
	cr_assert_str_eq(lines[0].origin, "f:2: [supply MAIN] vcc");
	cr_assert_str_eq(lines[3].name, "PIN 7");
	cr_assert(lines[3].offset == -1 && !lines[3].inverted);
}

Test(config, like_takes_another_sections_lines_but_for_those_that_it_has_itself)
{
	AUTO(settings_free)
	struct settings *settings = accept_text("[panel b]\nSPI = /dev/spidev0.1\nlike = A # key\n"
						"Clock = 1MHz\n" BOARD "clock = 2MHz\n");
	const struct wiring_panel *panels = settings->wiring->panels;

	cr_assert_str_eq(panels[0].device, "/dev/spidev0.1");
	cr_assert_eq(panels[0].part, panels[1].part);
	cr_assert(panels[0].clock_hz == 1000000 && panels[1].clock_hz == 2000000);

	refuse(BOARD "[panel b]\nlike = main\n", "f:10: like: there is no [panel main]");
	refuse(BOARD "switch = S\n[panel b]\nlike = a\nspi = /dev/spidev0.1\n",
	       "f:9: [panel b] switch: S is used twice");
}

Test(config, a_mistake_in_an_inherited_line_is_reported_once)
{
	const char *text = BOARD "rotate = 45\n[panel b]\nlike = a\nspi = /dev/spidev0.1\n";
	AUTO_BUFFER struct buffer problems = { 0 };
	struct settings *settings = NULL;

	cr_assert_lt(config_parse("f", text, strlen(text), &settings, &problems), 0);
	cr_assert_not_null(strstr(buffer_text(&problems), "f:9: [panel a] rotate"));
	cr_assert_null(strstr(buffer_text(&problems), "[panel b]"), "%s", buffer_text(&problems));
}

Test(config, what_could_harm_a_part_is_refused)
{
	refuse(SUPPLY "[panel a]\n", "f:3: [panel a] model: missing");
	refuse(SUPPLY PANEL("a", "isc15anp4", "0.0"),
	       "f:4: [panel a] model: \"isc15anp4\" is unknown");
	refuse(BOARD "clock = 6.7MHz\n",
	       "f:9: [panel a] clock: the isf15acp4 takes at most 6.6MHz");
	refuse(BOARD "max-contrast = 60\n", "f:9: [panel a] max-contrast");
	refuse(SUPPLY "settle = 1ms\n", "f:3: [supply main] settle");
	refuse(BOARD PANEL("b", "is18wwc1w", "0.1"),
	       "f:14: [panel b] reset: shared with [panel a]");
	refuse(BOARD "switch = V\n", "f:9: [panel a] switch: V is used twice (first at f:2");
	refuse(BOARD "[supply two]\nvcc = V\n", "f:10: [supply two] vcc: V is used twice");
	refuse(BOARD PANEL("b", "isf15acp4", "0.0") "cs = C\n",
	       "f:11: [panel b] spi: [panel a] uses");
	refuse(BOARD "cs = C\n" PANEL("b", "isf15acp4", "0.0") "cs = C\n", "cs: C is used twice");
	refuse("[supply main]\nvcc = V activelow\n",
	       "\"activelow\" is not active-low or active-high");
	refuse("[supply main]\nvcc = 22\n", "such as GPIO22");
}

Test(config, mistakes_are_named_with_their_line)
{
	refuse("vcc = V\n", "f:1: vcc: this stands before any section");
	refuse("[pannel a]\nx = 1\n",
	       "f:1: [pannel a]: \"pannel\" is not daemon, supply, panel, kit, decoder or matrix");
	refuse("[panel a/b]\n", "\"a/b\" is no name");
	refuse(BOARD "[panel A]\n", "f:9: [panel A]: this section is on line 3 already");
	refuse(BOARD "dc = E\n", "f:9: [panel a] dc: given on line 7 already");
	refuse(BOARD "rotate = 45\n", "f:9: [panel a] rotate");
	refuse(BOARD "debounce = 20\n", "f:9: [panel a] debounce: \"20\" is not a duration");
	refuse(SUPPLY PANEL("a", "is18wwc1w", "0.0") "switch = T\n", "has no such switch");
	refuse(BOARD "switch-hold = T\n",
	       "f:9: [panel a] switch-hold: \"hold\" cannot name a switch");
	refuse(BOARD "switch-a = T\nSwitch_A = U\n",
	       "f:10: [panel a] switch_a: this switch is given");
	refuse(BOARD "position = 0,1\n", "f:9: [panel a] position: \"0,1\" is not ROW,COLUMN");
	refuse(BOARD "position = 2,1\n" PANEL("b", "isf15acp4", "0.1") "position = 2, 1\n",
	       "position: [panel a] is there already");
	refuse(BOARD "colors = 256\naccelerate = no\n", "f:9: [panel a] colors");
	refuse(BOARD "[kit]\nrocker = a\n", "f:10: [kit] rocker: a is an isf15acp4");
	refuse(BOARD "[kit]\nswitch2 = b\n", "there is no [panel b]");
	refuse(PANEL("a", "isf15acp4", "0.0"), "f:4: [panel a] supply: there is no [supply main]");
	refuse(SUPPLY, "no panel uses this supply");
}

Test(config, a_line_in_an_unknown_code_page_is_named_and_its_key_is_not_called_missing)
{
	AUTO_BUFFER struct buffer problems = { 0 };
	const char *text = "[supply main]\nvcc = caf\x81\n";
	struct settings *settings;

	cr_assert_lt(config_parse("f", text, strlen(text), &settings, &problems), 0);
	cr_assert_str_eq(buffer_text(&problems),
			 "f:2: this is not UTF-8; save the file as UTF-8\n");
}

Test(config, the_limit_on_panels_is_stated)
{
	AUTO_BUFFER struct buffer text = { 0 };

	buffer_printf(&text, SUPPLY);
	for (int i = 0; i < PANELS_MAX; i++)
		buffer_printf(&text, PANEL("p%d", "isf15acp4", "0.0") "cs = C%d\n", i, i);
	settings_free(accept_text(buffer_text(&text)));
	buffer_printf(&text, "[panel more]\n");
	refuse(buffer_text(&text), "at most 64 panels");
}

#define HUBS "[decoder Keys]\naddress = A0, A1,\n[matrix pad]\nrows = R1, R2\ncolumns = C1\n"

Test(config, a_decoder_or_matrix_may_come_after_its_panels)
{
	AUTO(settings_free)
	struct settings *settings = accept_text(BOARD "cs = keys: 3\nswitch = PAD:2, 1\n" PANEL(
		"b", "isf15acp4",
		"0.1") "cs = chip:3\nspi-mode = 0\n" PANEL("c", "isf15acp4",
							   "0.2") "spi-mode = 3\n" HUBS);
	const struct wiring_panel *panels = settings->wiring->panels;

	cr_assert(panels[0].cs == NO_LINE && panels[0].decoder.bits == 2 &&
		  panels[0].decoder_output == 3);
	cr_assert(panels[0].contacts[SWITCH_MAIN].kind == CONTACT_IN_MATRIX &&
		  panels[0].contacts[SWITCH_MAIN].row == 1);
	cr_assert(panels[1].cs != NO_LINE && panels[1].decoder.bits == 0);
	cr_assert(settings->wiring->matrices[0].has_diodes);
	cr_assert(panels[0].spi_mode == 3 && panels[1].spi_mode == 3);
}

Test(config, two_parts_can_never_be_selected_at_once_and_a_place_has_one_switch)
{
	refuse(BOARD "cs = keys:4\n" HUBS, "f:9: [panel a] cs: [decoder Keys] has outputs 0 to 3");
	refuse(BOARD "cs = keys\n" HUBS, "is not DECODER:OUTPUT");
	refuse(BOARD "cs = keys:1\n" PANEL("b", "isf15acp4", "0.0") "cs = keys:1\n" HUBS,
	       "[panel a] has that output already");
	refuse(BOARD "cs = keys:1\n" PANEL("b", "isf15acp4", "0.1") "cs = keys:2\n" HUBS,
	       "one device enables [decoder Keys]");
	refuse(BOARD "cs = keys:1\n" PANEL("b", "isf15acp4", "0.0") "cs = C\n" HUBS,
	       "put both on the same decoder");
	refuse(BOARD "switch = pad:1,2\n" HUBS,
	       "f:9: [panel a] switch: [matrix pad] has rows 1 to 2 and columns 1 to 1");
	refuse(BOARD "switch = pda:1,1\n" HUBS, "there is no [matrix pda]");
	refuse(BOARD "switch = pad:1,1\nswitch-x = pad:1,1\n" HUBS,
	       "f:10: [panel a] switch: line 9 has that place");
	refuse(BOARD "cs = key:1\n" HUBS, "no panel uses this decoder");
	refuse("[decoder d]\naddress = a,b,c,d,e,f,g\n", "at most 6 lines");
	refuse("[decoder d]\naddress = GPIO5 GPIO6\n", "put commas between");
	refuse("[matrix m]\nrows = R active-high\n", "has no polarity");
	refuse("[matrix m]\nrows = R\n", "columns: missing");
}

#define MODULE(name, model) "[panel " name "]\nmodel = " model "\n"
#define ON_I2C(name) MODULE(name, "ssd1306-128x64") "i2c = /dev/i2c-0\n"
#define ON_SPI(name) MODULE(name, "ssd1351-128x128") "spi = /dev/spidev0.1\ndc = D\n"

Test(config, a_module_needs_no_supply_or_reset_and_i2c_is_a_bus_of_its_own)
{
	AUTO(settings_free)
	struct settings *settings =
		accept_text(BOARD ON_I2C("b") ON_I2C("c") "address = 0X3d\n" ON_SPI("d"));
	const struct wiring_panel *panels = settings->wiring->panels;

	cr_assert(panels[1].i2c_address == 0x3C && panels[2].i2c_address == 0x3D);
	cr_assert(panels[1].refresh_us != NEVER && panels[3].refresh_us == NEVER);
	cr_assert_str_eq(settings->wiring->buses[panels[2].bus].name, "i2c0");
	cr_assert(panels[3].bus == panels[0].bus && panels[3].supply == NO_SUPPLY &&
		  panels[3].reset == NO_LINE);
	cr_assert_eq(settings->kit.switch2, NO_PANEL);
}

Test(config, a_module_cannot_be_used_to_get_round_a_rule)
{
	refuse(SUPPLY PANEL("a", "ssd1331-96x64", "0.0"), "supply: the ssd1331-96x64 is a module");
	refuse(MODULE("a", "isf15acp4") "spi = /dev/spidev0.0\ndc = D\nreset = R\n",
	       "supply: missing");
	refuse(MODULE("a", "os128064pk16") "i2c = /dev/i2c-1\n", "has no I2C");
	refuse(MODULE("a", "ssd1351-128x128") "i2c = /dev/i2c-1\n", "has no I2C");
	refuse(MODULE("a", "sh1106-128x64"), "i2c: missing");
	refuse(ON_I2C("a") "address = 0x50\n", "is not 0x3C or 0x3D");
	refuse(ON_I2C("a") "dc = D\n", "this is for SPI");
	refuse(ON_I2C("a") "clock = 400kHz\n", "the kernel sets");
	refuse(ON_I2C("a") ON_I2C("b"), "[panel a] has 0x3C on this bus too");
	refuse(ON_SPI("a") "spi-mode = 3\n", "reset: missing");
	refuse(ON_SPI("a") "colors = 256\n", "no mode of 256 colours");
	refuse(SUPPLY "vdd = L\n" PANEL("a", "isf15acp4", "0.0") ON_SPI("b"),
	       "while that has no VDD");
}

Test(config, a_rockers_misspelt_switch_draws_a_warning)
{
	AUTO_BUFFER struct buffer problems = { 0 };
	const char *text = SUPPLY PANEL("a", "is18wwc1w", "0.0") "switch-botom = B\n";
	AUTO(settings_free) struct settings *settings = NULL;

	cr_assert_eq(config_parse("f", text, strlen(text), &settings, &problems), 0);
	cr_assert_not_null(
		strstr(buffer_text(&problems), "f:9: warning: this is a further switch"));
}

Test(config, a_modules_clock_has_a_default_and_is_lowered_to_its_limit_with_a_warning)
{
	const char *text = ON_SPI("a") MODULE(
		"b", "ssd1327-128x128") "spi = /dev/spidev1.0\ndc = D\nclock = "
					"10MHz\n" MODULE(
						"c", "ssd1351-128x96") "spi = /dev/spidev2.0\ndc "
								       "= D\nclock = 20MHz\n";
	AUTO_BUFFER struct buffer problems = { 0 };
	AUTO(settings_free) struct settings *settings = NULL;

	cr_assert_eq(config_parse("f", text, strlen(text), &settings, &problems), 0);
	cr_assert_str_eq(buffer_text(&problems), "f:9: warning: [panel b] clock is lowered: the "
						 "ssd1327-128x128 takes at most 6.25MHz\n");
	cr_assert_eq(settings->wiring->panels[0].clock_hz, 8000000);
	cr_assert_eq(settings->wiring->panels[1].clock_hz, 6250000);
	cr_assert_eq(settings->wiring->panels[2].clock_hz, 20000000);
}

Test(config, only_a_colour_module_swaps_its_colours_and_a_reload_notices)
{
	AUTO(settings_free) struct settings *plain = accept_text(ON_SPI("a"));
	AUTO(settings_free)
	struct settings *swapped = accept_text(ON_SPI("a") "swap-colors = yes\n");

	cr_assert(swapped->wiring->panels[0].swap_colors);
	cr_assert_not(wiring_equal(plain->wiring, swapped->wiring));
	refuse(BOARD "swap-colors = yes\n", "this is for colour modules");
	refuse(ON_I2C("a") "swap-colors = yes\n", "this is for colour modules");
}

Test(config, an_unknown_model_is_told_the_nearest)
{
	refuse(MODULE("a", "SH1107-128x64"), "among them sh1107-128x128, sh1107-64x128\n");
	refuse(MODULE("a", "lcd"), "oledd.conf(5) lists the models\n");
}
