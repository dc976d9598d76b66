/* SPDX-License-Identifier: MIT */
#include "parts/part.h"

#include <strings.h>

#include "base/macro.h"
#include "parts/module-setups.h"

/*
 * The makers' tables, row for row, less the last: display-on waits for the first picture.
 * Other values can damage a part. Tables that differ in a few values share a macro, whose
 * arguments are those values.
 */

/* clang-format off */
#define SMALL_COLOR_SETUP(a, b, c, offset, multiplex, dim_a, dim_b, dim_c, clock, vcomh) \
	COMMAND(SSD1331_CONTRAST_A, a),                                                  \
	COMMAND(SSD1331_CONTRAST_B, b),                                                  \
	COMMAND(SSD1331_CONTRAST_C, c),                                                  \
	COMMAND(SSD1331_MASTER_CURRENT, 0x0F),                                           \
	COMMAND(SSD1331_REMAP, 0x70),                                                    \
	COMMAND(SSD1331_START_LINE, 0x00),                                               \
	COMMAND(SSD1331_OFFSET, offset),                                                 \
	COMMAND(SSD1331_NORMAL),                                                         \
	COMMAND(SSD1331_MULTIPLEX_RATIO, multiplex),                                     \
	COMMAND(SSD1331_DIM_SETTING, 0x00, dim_a, dim_b, dim_c, 0x12),                   \
	COMMAND(SSD1331_MASTER_CONFIGURATION, 0x8E),                                     \
	COMMAND(SSD1331_POWER_SAVE, 0x0B),                                               \
	COMMAND(SSD1331_PHASE_PERIODS, 0x44),                                            \
	COMMAND(SSD1331_CLOCK, clock),                                                   \
	COMMAND(SSD1331_LINEAR_GREY_SCALE),                                              \
	COMMAND(SSD1331_PRECHARGE_LEVEL, 0x12),                                          \
	COMMAND(SSD1331_VCOMH, vcomh)

static const uint8_t isc15anp4_15k_setup[] = {
	/*                81    82    83    A2    A8    AB                B3    BE */
	SMALL_COLOR_SETUP(0x19, 0x14, 0x24, 0x10, 0x2F, 0x12, 0x0C, 0x14, 0xA0, 0x28),
};
static const uint8_t isc15anp4_30k_setup[] = {
	SMALL_COLOR_SETUP(0x15, 0x1A, 0x17, 0x10, 0x2F, 0x12, 0x0C, 0x14, 0xA0, 0x3E),
};
static const uint8_t isc01p_15k_setup[] = {
	SMALL_COLOR_SETUP(0x0F, 0x0E, 0x1B, 0x1C, 0x23, 0x0B, 0x08, 0x0F, 0x30, 0x21),
};
static const uint8_t isc01p_30k_setup[] = {
	SMALL_COLOR_SETUP(0x0E, 0x13, 0x12, 0x1C, 0x23, 0x07, 0x0A, 0x09, 0x30, 0x3C),
};

static const uint8_t isf15acp4_setup[] = {
	COMMAND(SSD1331_CONTRAST_A, 0x1C),
	COMMAND(SSD1331_CONTRAST_B, 0x2E),
	COMMAND(SSD1331_CONTRAST_C, 0x2C),
	COMMAND(SSD1331_PRECHARGE_SPEED_A, 0x4F,
		SSD1331_PRECHARGE_SPEED_B, 0x74,
		SSD1331_PRECHARGE_SPEED_C, 0x88),
	COMMAND(SSD1331_MASTER_CURRENT, 0x0F),
	COMMAND(SSD1331_REMAP, 0x68),
	COMMAND(SSD1331_START_LINE, 0x00),
	COMMAND(SSD1331_OFFSET, 0x00),
	COMMAND(SSD1331_NORMAL),
	COMMAND(SSD1331_MULTIPLEX_RATIO, 0x3F),
	COMMAND(SSD1331_DIM_SETTING, 0x00, 0x0E, 0x17, 0x16, 0x12),
	COMMAND(SSD1331_MASTER_CONFIGURATION, 0x8E),
	COMMAND(SSD1331_POWER_SAVE, 0x0B),
	COMMAND(SSD1331_PHASE_PERIODS, 0x17),
	COMMAND(SSD1331_CLOCK, 0xF0),
	COMMAND(SSD1331_LINEAR_GREY_SCALE),
	COMMAND(SSD1331_PRECHARGE_LEVEL, 0x1D),
	COMMAND(SSD1331_VCOMH, 0x20),
};

#define ROCKER_SETUP(reserved_1, reserved_2, reserved_6, first, last, read_start, reserved_11) \
	COMMAND(ROCKER_SOFTWARE_RESET),                                                        \
	COMMAND(ROCKER_DISPLAY, 0x00),                                                         \
	COMMAND(ROCKER_READ_WRITE, 0x00),                                                      \
	COMMAND(ROCKER_DISPLAY_DIRECTION, 0x00),                                               \
	COMMAND(ROCKER_RESERVED_1, reserved_1),                                                \
	COMMAND(ROCKER_RESERVED_2, reserved_2),                                                \
	COMMAND(ROCKER_RESERVED_3, 0x00),                                                      \
	COMMAND(ROCKER_STANDBY, 0x00),                                                         \
	COMMAND(ROCKER_RESERVED_4, 0x00),                                                      \
	COMMAND(ROCKER_RESERVED_5, 0x00),                                                      \
	COMMAND(ROCKER_RESERVED_6, reserved_6),                                                \
	COMMAND(ROCKER_RESERVED_7, 0x04),                                                      \
	COMMAND(ROCKER_RESERVED_8, 0x00),                                                      \
	COMMAND(ROCKER_WRITE_DIRECTION, 0x00),                                                 \
	COMMAND(ROCKER_COLUMN_RANGE, first, last),                                             \
	COMMAND(ROCKER_ROW_RANGE, 0x00, 0x3F),                                                 \
	COMMAND(ROCKER_X_START, 0x00),                                                         \
	COMMAND(ROCKER_X_END, 0x0B),                                                           \
	COMMAND(ROCKER_Y_START, 0x00),                                                         \
	COMMAND(ROCKER_Y_END, 0x3F),                                                           \
	COMMAND(ROCKER_X_READ_START, read_start),                                              \
	COMMAND(ROCKER_Y_READ_START, 0x00),                                                    \
	COMMAND(ROCKER_RESERVED_9, 0x03),                                                      \
	COMMAND(ROCKER_SAVER_TIMER, 0x00),                                                     \
	COMMAND(ROCKER_SAVER_TIMER_UNIT, 0x00),                                                \
	COMMAND(ROCKER_SAVER_DIRECTION, 0x00),                                                 \
	COMMAND(ROCKER_SAVER_RUN, 0x00),                                                       \
	COMMAND(ROCKER_CLOCK, 0x80),                                                           \
	COMMAND(ROCKER_STANDBY_PIN, 0x00),                                                     \
	COMMAND(ROCKER_DAC_A, 0x00),                                                           \
	COMMAND(ROCKER_DAC_B, 0x00),                                                           \
	COMMAND(ROCKER_DAC_C, 0x00),                                                           \
	COMMAND(ROCKER_DAC_D, 0x00),                                                           \
	COMMAND(ROCKER_RESERVED_10, 0x00),                                                     \
	COMMAND(ROCKER_DIMMER, 0x0F),                                                          \
	COMMAND(ROCKER_RESERVED_11, reserved_11)

static const uint8_t is18wwc1w_setup[] = {
	/*           10    12    18    30          38    DD */
	ROCKER_SETUP(0x0F, 0x37, 0x0F, 0x10, 0x6F, 0x70, 0x84),
};
static const uint8_t is18wwc1w_legacy_setup[] = {
	ROCKER_SETUP(0x03, 0x63, 0x09, 0x00, 0x5F, 0x00, 0x88),
};
/* clang-format on */

static const uint8_t os128064pk16_setup[] = {
	COMMAND(SSD0323_DISPLAY_OFF),
	COMMAND(SSD0323_CONTRAST, RATED_CONTRAST),
	COMMAND(SSD0323_FULL_CURRENT),
	COMMAND(SSD0323_REMAP, 0x52),
	COMMAND(SSD0323_START_LINE, 0x00),
	COMMAND(SSD0323_OFFSET, 0x40),
	COMMAND(SSD0323_NORMAL),
	COMMAND(SSD0323_MULTIPLEX_RATIO, 0x3F),
	COMMAND(SSD0323_PHASE_LENGTH, 0x22),
	COMMAND(SSD0323_ROW_PERIOD, 0x46),
	COMMAND(SSD0323_CLOCK, 0xF1),
	COMMAND(SSD0323_SEGMENT_LOW, 0x0D),
	COMMAND(SSD0323_VCOMH, 0x02),
	COMMAND(SSD0323_PRECHARGE_VOLTAGE, 0x10),
	COMMAND(SSD0323_GREY_SCALE, 0x01, 0x11, 0x22, 0x32, 0x43, 0x54, 0x65, 0x76),
	COMMAND(SSD0323_CONVERTER, 0x02),
};

#define SETUP(table) .setup = (table), .setup_size = sizeof(table)
/* The makers ask for a reset of 3 us. */
#define MAKERS_TIMING(hz, light_ms)       \
	.timing = { .clock_hz = (hz),     \
		    .max_clock_hz = (hz), \
		    .reset_us = 10,       \
		    .light_us = (light_ms)*1000 }
#define COLOR_PART                                                                             \
	.controller = CONTROLLER_SSD1331, .blocks = BLOCKS_COLOR, MAKERS_TIMING(6600000, 100), \
	.rated_lit_percent = 40
#define ISC15ANP4                                                                        \
	COLOR_PART, .geometry = { 64, 48, PIXEL_COLOR, 1 / 0.95 }, .first_column = 0x10, \
		    .switches = 1 << SWITCH_MAIN
#define ISC01P COLOR_PART, .geometry = { 52, 36, PIXEL_COLOR, 0.95 }, .first_column = 0x16
#define IS18WWC1W                                                              \
	.controller = CONTROLLER_ROCKER, .blocks = BLOCKS_ROCKER,              \
	.geometry = { 96, 64, PIXEL_MONO, 1 }, MAKERS_TIMING(10000000, 0),     \
	.switches = 1 << SWITCH_TOP | 1 << SWITCH_MIDDLE | 1 << SWITCH_BOTTOM, \
	.rated_hours = 15600, .rated_lit_percent = 100

/* The data sheets ask for a reset of at most 100 us, and most for no wait after it. Drivers that
 * are run on many makers' modules allow far more, so each gets 10 ms, and at least 100 ms. */
#define MODULE_TIMING(hz, max_hz, wake_ms, light_ms) \
	.timing = { .clock_hz = (hz),                \
		    .max_clock_hz = (max_hz),        \
		    .reset_us = 10000,               \
		    .wake_us = (wake_ms)*1000,       \
		    .light_us = (light_ms)*1000 }
#define MODULE(type, ...)                                                            \
	.controller = (type), .blocks = BLOCKS_NONE, .geometry = { __VA_ARGS__, 1 }, \
	.is_module = true

#define SSD1305(...)                                         \
	MODULE(CONTROLLER_SSD1309, __VA_ARGS__, PIXEL_MONO), \
		MODULE_TIMING(4000000, 4000000, 100, 100)
#define SSD1306(...)                                         \
	MODULE(CONTROLLER_SSD1306, __VA_ARGS__, PIXEL_MONO), \
		MODULE_TIMING(10000000, 10000000, 100, 100)
#define SSD1309(...)                                         \
	MODULE(CONTROLLER_SSD1309, __VA_ARGS__, PIXEL_MONO), \
		MODULE_TIMING(10000000, 10000000, 100, 100)
#define SH1106(...)                                         \
	MODULE(CONTROLLER_SH1106, __VA_ARGS__, PIXEL_MONO), \
		MODULE_TIMING(4000000, 4000000, 100, 150)
#define SH1107(...)                                         \
	MODULE(CONTROLLER_SH1107, __VA_ARGS__, PIXEL_MONO), \
		MODULE_TIMING(4000000, 4000000, 100, 100)
#define SSD1322(...)                                         \
	MODULE(CONTROLLER_SSD1322, __VA_ARGS__, PIXEL_GREY), \
		MODULE_TIMING(10000000, 10000000, 300, 200)
#define SSD1327(...)                                         \
	MODULE(CONTROLLER_SSD1327, __VA_ARGS__, PIXEL_GREY), \
		MODULE_TIMING(6250000, 6250000, 300, 200)
#define SSD1331(...)                                                 \
	MODULE(CONTROLLER_SSD1331_MODULE, __VA_ARGS__, PIXEL_COLOR), \
		MODULE_TIMING(6600000, 6600000, 100, 100), .red_first = true
#define SSD1351(...)                                          \
	MODULE(CONTROLLER_SSD1351, __VA_ARGS__, PIXEL_COLOR), \
		MODULE_TIMING(8000000, 20000000, 100, 200), .red_first = true

const struct part parts[] = {
	{
		.model = "isc15anp4-15k",
		.description = "NKK 64x48 colour switch, 15,000 h",
		ISC15ANP4,
		.rated_hours = 15000,
		SETUP(isc15anp4_15k_setup),
	},
	{
		.model = "isc15anp4-30k",
		.description = "NKK 64x48 colour switch, 30,000 h",
		ISC15ANP4,
		.rated_hours = 30000,
		SETUP(isc15anp4_30k_setup),
	},
	{
		.model = "isc01p-15k",
		.description = "NKK 52x36 colour display, 15,000 h",
		ISC01P,
		.rated_hours = 15000,
		SETUP(isc01p_15k_setup),
	},
	{
		.model = "isc01p-30k",
		.description = "NKK 52x36 colour display, 30,000 h",
		ISC01P,
		.rated_hours = 30000,
		SETUP(isc01p_30k_setup),
	},
	{
		.model = "isf15acp4",
		.description = "NKK 96x64 frameless colour switch",
		COLOR_PART,
		.geometry = { 96, 64, PIXEL_COLOR, 0.75 },
		.switches = 1 << SWITCH_MAIN,
		.rated_hours = 50000,
		SETUP(isf15acp4_setup),
	},
	{
		.model = "is18wwc1w",
		.description = "NKK 96x64 white rocker",
		IS18WWC1W,
		SETUP(is18wwc1w_setup),
	},
	{
		.model = "is18wwc1w-legacy",
		.description = "NKK 96x64 white rocker, made before 21 August 2019",
		IS18WWC1W,
		SETUP(is18wwc1w_legacy_setup),
	},
	{
		.model = "os128064pk16",
		.description = "Osram Pictiva 128x64 grey display",
		.controller = CONTROLLER_SSD0323,
		.blocks = BLOCKS_NONE,
		.geometry = { 128, 64, PIXEL_GREY, 1 },
		MAKERS_TIMING(4000000, 100),
		SETUP(os128064pk16_setup),
	},
	{
		.model = "ssd1306-128x64",
		.description = "SSD1306 128x64 1-bit module",
		SSD1306(128, 64),
		SETUP(ssd1306_128x64_setup),
	},
	{
		.model = "ssd1306-128x32",
		.description = "SSD1306 128x32 1-bit module",
		SSD1306(128, 32),
		SETUP(ssd1306_128x32_setup),
	},
	{
		.model = "sh1106-128x64",
		.description = "SH1106 128x64 1-bit module",
		SH1106(128, 64),
		.first_column = 2,
		SETUP(sh1106_128x64_setup),
	},
	{
		.model = "ssd1327-128x128",
		.description = "SSD1327 128x128 grey module",
		SSD1327(128, 128),
		SETUP(ssd1327_128x128_setup),
	},
	{
		.model = "ssd1331-96x64",
		.description = "SSD1331 96x64 colour module",
		SSD1331(96, 64),
		SETUP(ssd1331_96x64_setup),
	},
	{
		.model = "ssd1351-128x128",
		.description = "SSD1351 128x128 colour module",
		SSD1351(128, 128),
		SETUP(ssd1351_128x128_setup),
	},
	{
		.model = "ssd1351-128x96",
		.description = "SSD1351 128x96 colour module",
		SSD1351(128, 96),
		SETUP(ssd1351_128x96_setup),
	},
	{
		.model = "ssd1306-72x40",
		.description = "SSD1306 72x40 1-bit module",
		SSD1306(72, 40),
		.first_column = 28,
		SETUP(ssd1306_72x40_setup),
	},
	{
		.model = "ssd1306-64x48",
		.description = "SSD1306 64x48 1-bit module",
		SSD1306(64, 48),
		.first_column = 32,
		SETUP(ssd1306_64x48_setup),
	},
	{
		.model = "ssd1306-64x32",
		.description = "SSD1306 64x32 1-bit module",
		SSD1306(64, 32),
		.first_column = 32,
		SETUP(ssd1306_64x32_setup),
	},
	{
		.model = "ssd1306-96x16",
		.description = "SSD1306 96x16 1-bit module",
		SSD1306(96, 16),
		SETUP(ssd1306_96x16_setup),
	},
	{
		.model = "ssd1305-128x32",
		.description = "SSD1305 128x32 1-bit module",
		SSD1305(128, 32),
		.first_column = 4,
		SETUP(ssd1305_128x32_setup),
	},
	{
		.model = "ssd1309-128x64",
		.description = "SSD1309 128x64 1-bit module",
		SSD1309(128, 64),
		SETUP(ssd1309_128x64_setup),
	},
	{
		.model = "ssd1315-128x64",
		.description = "SSD1315 128x64 1-bit module",
		SSD1306(128, 64),
		SETUP(ssd1315_128x64_setup),
	},
	{
		.model = "sh1107-128x128",
		.description = "SH1107 128x128 1-bit module",
		SH1107(128, 128),
		SETUP(sh1107_128x128_setup),
	},
	{
		.model = "sh1107-64x128",
		.description = "SH1107 64x128 1-bit module",
		SH1107(64, 128),
		SETUP(sh1107_64x128_setup),
	},
	{
		.model = "ssd1322-256x64",
		.description = "SSD1322 256x64 grey module",
		SSD1322(256, 64),
		.first_column = 112,
		SETUP(ssd1322_256x64_setup),
	},
};
const size_t part_count = ARRAY_SIZE(parts);

const struct part *part_find(const char *model)
{
	for (size_t i = 0; i < part_count; i++)
		if (strcasecmp(parts[i].model, model) == 0)
			return &parts[i];
	return NULL;
}

void part_suggest(const char *model, struct buffer *out)
{
	size_t most = 1;

	for (size_t i = 0; i < part_count; i++)
		while (most < strcspn(model, "-") &&
		       strncasecmp(parts[i].model, model, most + 1) == 0)
			most++;
	buffer_printf(out, "oledd.conf(5) lists the models");
	for (size_t i = 0, count = 0; i < part_count; i++)
		if (strncasecmp(parts[i].model, model, most) == 0)
			buffer_printf(out, "%s%s", count++ ? ", " : ", among them ",
				      parts[i].model);
}

const uint8_t *part_setup_parameters(const struct part *part, uint8_t command)
{
	for (size_t at = 0; at < part->setup_size; at += 1 + part->setup[at])
		if (part->setup[at + 1] == command)
			return &part->setup[at + 2];
	return NULL;
}
