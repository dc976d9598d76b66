/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/panel-set.h"
#include "parts/part.h"

#define WIRING_SUPPLIES_MAX 64
#define WIRING_LINES_MAX 512
#define WIRING_DECODERS_MAX 16
#define WIRING_MATRICES_MAX 8
#define DECODER_BITS_MAX 6
#define MATRIX_SIDE_MAX 16
#define WIRING_NAME_SIZE 33
#define WIRING_PATH_SIZE 256
#define NO_LINE (-1)
#define NO_SUPPLY (-1)

enum line_role {
	LINE_VCC,
	LINE_VDD,
	LINE_DC,
	LINE_RESET,
	LINE_CS,
	LINE_SWITCH,
	LINE_ADDRESS,
	LINE_ROW, /* open drain: high means let go */
	LINE_COLUMN,
};

/* One GPIO line, listed once however many panels share it. */
struct wiring_line {
	enum line_role role;
	char name[64]; /* a line's name or, with an offset, a chip's name or label */
	int offset;    /* -1 for a line's name */
	/* The board inverts this line: its level is the opposite of the usual one, which is high
	 * for a supply that is on, and low for reset, select, a command and a closed switch. */
	bool inverted;
	char origin[160]; /* for messages: "oledd.conf:14: [panel mute] dc" */
};

/* Lines are indexes into wiring.lines, or NO_LINE. */
struct wiring_supply {
	char name[WIRING_NAME_SIZE];
	int vcc;
	int vdd;
	uint64_t settle_us; /* from the VCC enable to a steady voltage */
};

/* Passes an SPI device's own chip select on to the output that its address lines name. */
struct wiring_decoder {
	char name[WIRING_NAME_SIZE];
	int index;
	int bits;		       /* 0: there is none */
	int address[DECODER_BITS_MAX]; /* lowest bit first */
};

struct wiring_matrix {
	char name[WIRING_NAME_SIZE];
	int rows[MATRIX_SIDE_MAX];
	int columns[MATRIX_SIDE_MAX];
	int row_count;
	int column_count;
	bool has_diodes;
};

enum contact_kind {
	CONTACT_UNWIRED,
	CONTACT_ON_LINE,
	CONTACT_IN_MATRIX,
};

/* Where a switch is connected. */
struct wiring_contact {
	enum contact_kind kind;
	int line;
	int matrix;
	int row; /* from 0 */
	int column;
};

struct wiring_panel {
	char name[WIRING_NAME_SIZE];
	const struct part *part;
	char device[WIRING_PATH_SIZE];
	int i2c_address; /* 0 on SPI */
	int bus;    /* index into the buses: panels on one bus share its clock and data wires */
	int supply; /* NO_SUPPLY for a module */
	int dc;	    /* NO_LINE on I2C */
	int reset;  /* may be NO_LINE for a module */
	int cs;	    /* NO_LINE: the controller's own, which may go through the decoder */
	struct wiring_decoder decoder;
	int decoder_output;
	struct switch_set switches; /* the part's own, wired or not, and those beside it */
	struct wiring_contact contacts[SWITCH_COUNT];
	uint32_t clock_hz; /* at most the part's; on I2C, where the kernel sets it, a guess */
	int spi_mode;	   /* 0 or 3 */
	int max_contrast;  /* SSD0323: the contrast at full brightness, 0x33 to 0x7F */
	bool swap_colors;  /* a module whose glass has red and blue the other way round */
	bool accelerate;
	uint64_t refresh_us; /* how often set-up and picture are sent again; NEVER for never */
};

struct wiring_bus {
	char name[WIRING_NAME_SIZE]; /* "spi0", "i2c1" */
};

/*
 * How the panels are connected. The configuration has checked that:
 * - a line has one role, and only D/C and reset lines are shared, between any panels on any buses
 *   and supplies; a reset is never shared between a rocker and another part;
 * - each supply has its own VCC and VDD lines and at least one panel;
 * - panels that share an SPI device all have a GPIO chip select, or outputs of one decoder;
 * - a bus on which a part has the controller's own select in mode 3 is all in mode 3.
 * Two spellings of one line can be told only from the chip, so the link refuses the second.
 */
struct wiring {
	struct wiring_line *lines;
	size_t line_count;
	struct wiring_supply *supplies;
	size_t supply_count;
	struct wiring_bus *buses;
	size_t bus_count;
	struct wiring_panel *panels;
	size_t panel_count;
	struct wiring_matrix matrices[WIRING_MATRICES_MAX];
	size_t matrix_count;
};
