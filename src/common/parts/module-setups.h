/* SPDX-License-Identifier: MIT */
#pragma once

#include "parts/commands.h"

/*
 * The set-up tables of the common modules, for part.c alone. A module may have no reset line, so
 * each table turns the display off and undoes what another program may have left. Where a picture
 * lands (remap, multiplex ratio, offset, COM pins) is as luma.oled has it.
 */

/* On I2C, a command that a failed message cut short still waits for up to two parameters. */
#define END_ANY_COMMAND(harmless) COMMAND(harmless), COMMAND(harmless)

/* clang-format off */
#define PAGED_SETUP(multiplex, com_pins, contrast, clock, precharge, vcomh) \
	END_ANY_COMMAND(SSD1306_NOP),                                       \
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

#define SSD1306_SETUP(multiplex, com_pins, contrast)                  \
	PAGED_SETUP(multiplex, com_pins, contrast, 0x80, 0xF1, 0x30), \
	COMMAND(SSD1306_SCROLL_STOP),                                 \
	COMMAND(SSD1306_ADDRESSING, 0x00),                            \
	COMMAND(SSD1306_CHARGE_PUMP, 0x14)

static const uint8_t ssd1306_128x64_setup[] = { SSD1306_SETUP(0x3F, 0x12, 0xCF) };
static const uint8_t ssd1306_128x32_setup[] = { SSD1306_SETUP(0x1F, 0x02, 0x8F) };

static const uint8_t sh1106_128x64_setup[] = {
	PAGED_SETUP(0x3F, 0x12, 0x80, 0x50, 0x22, 0x35),
	COMMAND(SH1106_PUMP_8_VOLTS),
	COMMAND(SH1106_CONVERTER, 0x8B),
};

static const uint8_t ssd1327_128x128_setup[] = {
	END_ANY_COMMAND(SSD1327_LINEAR_GREY_SCALE),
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
	COMMAND(SSD1331_MASTER_CURRENT, 0x0F),
	COMMAND(SSD1331_REMAP, 0x72),
	COMMAND(SSD1331_START_LINE, 0x00),
	COMMAND(SSD1331_OFFSET, 0x00),
	COMMAND(SSD1331_NORMAL),
	COMMAND(SSD1331_MULTIPLEX_RATIO, 0x3F),
	COMMAND(SSD1331_DIM_SETTING, 0x00, 0x48, 0x28, 0x3E, 0x1D),
	COMMAND(SSD1331_MASTER_CONFIGURATION, 0x8E),
	COMMAND(SSD1331_POWER_SAVE, 0x0B),
	COMMAND(SSD1331_PHASE_PERIODS, 0x74),
	COMMAND(SSD1331_CLOCK, 0xD0),
	COMMAND(SSD1331_LINEAR_GREY_SCALE),
	COMMAND(SSD1331_PRECHARGE_LEVEL, 0x3A),
	COMMAND(SSD1331_VCOMH, 0x3E),
};

static const uint8_t ssd1351_128x128_setup[] = {
	COMMAND(SSD1351_LOCK, 0x12),
	COMMAND(SSD1351_LOCK, 0xB1),
	COMMAND(SSD1351_DISPLAY_OFF),
	COMMAND(SSD1351_SCROLL_STOP),
	COMMAND(SSD1351_CLOCK, 0xF1),
	COMMAND(SSD1351_MULTIPLEX_RATIO, 0x7F),
	COMMAND(SSD1351_REMAP, 0x70),
	COMMAND(SSD1351_START_LINE, 0x00),
	COMMAND(SSD1351_OFFSET, 0x00),
	COMMAND(SSD1351_GPIO, 0x00),
	COMMAND(SSD1351_REGULATOR, 0x01),
	COMMAND(SSD1351_PHASE_PERIODS, 0x32),
	COMMAND(SSD1351_SEGMENT_LOW, 0xA0, 0xB5, 0x55),
	COMMAND(SSD1351_SECOND_PRECHARGE, 0x01),
	COMMAND(SSD1351_LINEAR_GREY_SCALE),
	COMMAND(SSD1351_VCOMH, 0x05),
	COMMAND(SSD1351_CONTRASTS, 0xC8, 0x80, 0xC8),
	COMMAND(SSD1351_MASTER_CURRENT, 0x0F),
	COMMAND(SSD1351_NORMAL),
};
/* clang-format on */
