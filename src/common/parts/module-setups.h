/* SPDX-License-Identifier: MIT */
#pragma once

#include "parts/commands.h"

/*
 * The set-up tables of the common modules, for part.c alone. A module may have no reset line, so
 * each table turns the display off and undoes what another program may have left.
 * docs/modules.md names the source of each.
 */

/* clang-format off */
#define PAGED_SETUP(multiplex, com_pins, contrast, clock, precharge, vcomh) \
	COMMAND(SSD1306_DISPLAY_OFF),                                       \
	COMMAND(SSD1306_CLOCK, clock),                                      \
	COMMAND(SSD1306_MULTIPLEX_RATIO, multiplex),                        \
	COMMAND(SSD1306_OFFSET, 0x00),                                      \
	COMMAND(SSD1306_START_LINE_0),                                      \
	COMMAND(SSD1306_MIRROR_COLUMNS),                                    \
	COMMAND(SSD1306_MIRROR_ROWS),                                       \
	COMMAND(SSD1306_COM_PINS, com_pins),                                \
	COMMAND(SSD1306_CONTRAST, contrast),                                \
	COMMAND(SSD1306_PRECHARGE, precharge),                              \
	COMMAND(SSD1306_VCOMH, vcomh),                                      \
	COMMAND(SSD1306_SHOW_MEMORY),                                       \
	COMMAND(SSD1306_NORMAL)

#define WINDOWED_SETUP(...)           \
	PAGED_SETUP(__VA_ARGS__),     \
	COMMAND(SSD1306_SCROLL_STOP), \
	COMMAND(SSD1306_ADDRESSING, 0x00)

#define PUMPED_SETUP(...) WINDOWED_SETUP(__VA_ARGS__), COMMAND(SSD1306_CHARGE_PUMP, 0x14)

/*                                                           A8    DA    81    D5    D9    DB */
static const uint8_t ssd1306_128x64_setup[] = { PUMPED_SETUP(0x3F, 0x12, 0xCF, 0x80, 0xF1, 0x30) };
static const uint8_t ssd1306_128x32_setup[] = { PUMPED_SETUP(0x1F, 0x02, 0x8F, 0x80, 0xF1, 0x30) };
static const uint8_t ssd1306_64x48_setup[]  = { PUMPED_SETUP(0x2F, 0x12, 0xCF, 0x80, 0x22, 0x00) };
static const uint8_t ssd1306_64x32_setup[]  = { PUMPED_SETUP(0x1F, 0x12, 0xCF, 0x80, 0x22, 0x00) };
static const uint8_t ssd1306_96x16_setup[]  = { PUMPED_SETUP(0x0F, 0x02, 0xAF, 0x80, 0xF1, 0x20) };

static const uint8_t ssd1306_72x40_setup[] = {
	PUMPED_SETUP(0x27, 0x12, 0xAF, 0x80, 0x22, 0x20),
	COMMAND(SSD1306_CURRENT_REFERENCE, 0x30),
};

static const uint8_t ssd1315_128x64_setup[] = {
	PUMPED_SETUP(0x3F, 0x12, 0x7F, 0x90, 0x22, 0x30),
	COMMAND(SSD1306_CURRENT_REFERENCE, 0x10),
};

static const uint8_t ssd1309_128x64_setup[] = {
	COMMAND(SSD1309_LOCK, 0x12),
	WINDOWED_SETUP(0x3F, 0x12, 0x6F, 0xA0, 0xD3, 0x20),
};

static const uint8_t ssd1305_128x32_setup[] = {
	WINDOWED_SETUP(0x1F, 0x12, 0xFF, 0x80, 0xD2, 0x34),
	COMMAND(SSD1305_MASTER_CONFIGURATION, 0x8E),
	COMMAND(SSD1305_COLOR_AND_POWER, 0x05),
	COMMAND(SSD1305_PULSE_WIDTHS, 0x3F, 0x3F, 0x3F, 0x3F),
};

static const uint8_t sh1106_128x64_setup[] = {
	PAGED_SETUP(0x3F, 0x12, 0x80, 0x50, 0x22, 0x35),
	COMMAND(SH1106_PUMP_8_VOLTS),
	COMMAND(SH1106_CONVERTER, 0x8B),
};

#define SH1107_SETUP(multiplex, offset)              \
	COMMAND(SSD1306_DISPLAY_OFF),                \
	COMMAND(SSD1306_CLOCK, 0x51),                \
	COMMAND(SH1107_PAGE_ADDRESSING),             \
	COMMAND(SSD1306_CONTRAST, 0x4F),             \
	COMMAND(SH1106_CONVERTER, 0x8A),             \
	COMMAND(SSD1306_PLAIN_COLUMNS),              \
	COMMAND(SSD1306_PLAIN_ROWS),                 \
	COMMAND(SH1107_START_LINE, 0x00),            \
	COMMAND(SSD1306_OFFSET, offset),             \
	COMMAND(SSD1306_PRECHARGE, 0x22),            \
	COMMAND(SSD1306_VCOMH, 0x35),                \
	COMMAND(SSD1306_MULTIPLEX_RATIO, multiplex), \
	COMMAND(SSD1306_SHOW_MEMORY),                \
	COMMAND(SSD1306_NORMAL)

static const uint8_t sh1107_128x128_setup[] = { SH1107_SETUP(0x7F, 0x00) };
static const uint8_t sh1107_64x128_setup[] = { SH1107_SETUP(0x3F, 0x60) };

static const uint8_t ssd1322_256x64_setup[] = {
	COMMAND(SSD1351_LOCK, 0x12),
	COMMAND(SSD1351_DISPLAY_OFF),
	COMMAND(SSD1351_CLOCK, 0x91),
	COMMAND(SSD1351_MULTIPLEX_RATIO, 0x3F),
	COMMAND(SSD1351_OFFSET, 0x00),
	COMMAND(SSD1351_START_LINE, 0x00),
	COMMAND(SSD1351_REMAP, 0x14, 0x11),
	COMMAND(SSD1351_REGULATOR, 0x01),
	COMMAND(SSD1351_SEGMENT_LOW, 0xA0, 0xFD),
	COMMAND(SSD1322_CONTRAST, 0x9F),
	COMMAND(SSD1351_MASTER_CURRENT, 0x0F),
	COMMAND(SSD1351_LINEAR_GREY_SCALE),
	COMMAND(SSD1351_PHASE_PERIODS, 0xE2),
	COMMAND(SSD1322_ENHANCEMENT, 0xA2, 0x20),
	COMMAND(SSD1322_PRECHARGE_VOLTAGE, 0x1F),
	COMMAND(SSD1351_SECOND_PRECHARGE, 0x08),
	COMMAND(SSD1351_VCOMH, 0x07),
	COMMAND(SSD1351_NORMAL),
	COMMAND(SSD1322_END_PARTIAL_DISPLAY),
};

static const uint8_t ssd1327_128x128_setup[] = {
	COMMAND(SSD1327_LOCK, 0x12),
	COMMAND(SSD0323_DISPLAY_OFF),
	COMMAND(SSD1327_SCROLL_STOP),
	COMMAND(SSD0323_CONTRAST, 0x7F),
	COMMAND(SSD0323_REMAP, 0x53),
	COMMAND(SSD0323_START_LINE, 0x00),
	COMMAND(SSD0323_OFFSET, 0x00),
	COMMAND(SSD0323_NORMAL),
	COMMAND(SSD0323_MULTIPLEX_RATIO, 0x7F),
	COMMAND(SSD1327_REGULATOR, 0x01),
	COMMAND(SSD0323_PHASE_LENGTH, 0xF1),
	COMMAND(SSD0323_CLOCK, 0x00),
	COMMAND(SSD1327_SECOND_PRECHARGE, 0x0F),
	COMMAND(SSD1327_LINEAR_GREY_SCALE),
	COMMAND(SSD0323_PRECHARGE_VOLTAGE, 0x08),
	COMMAND(SSD0323_VCOMH, 0x07),
	COMMAND(SSD1327_FUNCTIONS, 0x62),
};

static const uint8_t ssd1331_96x64_setup[] = {
	COMMAND(SSD1331_DISPLAY_OFF),
	COMMAND(SSD1331_SCROLL_STOP),
	COMMAND(SSD1331_CONTRAST_A, 0x91),
	COMMAND(SSD1331_CONTRAST_B, 0x50),
	COMMAND(SSD1331_CONTRAST_C, 0x7D),
	COMMAND(SSD1331_PRECHARGE_SPEED_A, 0x64,
		SSD1331_PRECHARGE_SPEED_B, 0x78,
		SSD1331_PRECHARGE_SPEED_C, 0x64),
	COMMAND(SSD1331_MASTER_CURRENT, 0x06),
	COMMAND(SSD1331_REMAP, 0x72),
	COMMAND(SSD1331_START_LINE, 0x00),
	COMMAND(SSD1331_OFFSET, 0x00),
	COMMAND(SSD1331_NORMAL),
	COMMAND(SSD1331_MULTIPLEX_RATIO, 0x3F),
	COMMAND(SSD1331_MASTER_CONFIGURATION, 0x8E),
	COMMAND(SSD1331_POWER_SAVE, 0x0B),
	COMMAND(SSD1331_PHASE_PERIODS, 0x74),
	COMMAND(SSD1331_CLOCK, 0xD0),
	COMMAND(SSD1331_LINEAR_GREY_SCALE),
	COMMAND(SSD1331_PRECHARGE_LEVEL, 0x3A),
	COMMAND(SSD1331_VCOMH, 0x3E),
};

#define SSD1351_SETUP(start_line)                       \
	COMMAND(SSD1351_LOCK, 0x12),                    \
	COMMAND(SSD1351_LOCK, 0xB1),                    \
	COMMAND(SSD1351_DISPLAY_OFF),                   \
	COMMAND(SSD1351_SCROLL_STOP),                   \
	COMMAND(SSD1351_CLOCK, 0xF1),                   \
	COMMAND(SSD1351_MULTIPLEX_RATIO, 0x7F),         \
	COMMAND(SSD1351_REMAP, 0x74),                   \
	COMMAND(SSD1351_START_LINE, start_line),        \
	COMMAND(SSD1351_OFFSET, 0x00),                  \
	COMMAND(SSD1351_GPIO, 0x00),                    \
	COMMAND(SSD1351_REGULATOR, 0x01),               \
	COMMAND(SSD1351_PHASE_PERIODS, 0x32),           \
	COMMAND(SSD1351_SEGMENT_LOW, 0xA0, 0xB5, 0x55), \
	COMMAND(SSD1351_SECOND_PRECHARGE, 0x01),        \
	COMMAND(SSD1351_LINEAR_GREY_SCALE),             \
	COMMAND(SSD1351_VCOMH, 0x05),                   \
	COMMAND(SSD1351_CONTRASTS, 0xC8, 0x80, 0xC8),   \
	COMMAND(SSD1351_MASTER_CURRENT, 0x0F),          \
	COMMAND(SSD1351_NORMAL)

static const uint8_t ssd1351_128x128_setup[] = { SSD1351_SETUP(0x00) };
static const uint8_t ssd1351_128x96_setup[] = { SSD1351_SETUP(0x60) };
/* clang-format on */
