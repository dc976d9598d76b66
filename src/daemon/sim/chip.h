/* SPDX-License-Identifier: MIT */
#pragma once

#include "sim/simulator.h"

/*
 * One simulated part. The models keep their own copy of what the makers prescribe and take nothing
 * but a model's name from the drivers' table, so that each reading checks the other.
 */

#define MEMORY_COLUMNS 128
#define MEMORY_ROWS 80
#define PARAMETERS_MAX 10

struct chip;

struct sheet {
	const char *model;
	struct rect glass; /* in the controller's memory */
	const char *table; /* set-up commands in hex, with a bar after each but the last */
};

struct chip_model {
	const struct sheet *sheets; /* ends with a NULL model */
	uint32_t max_clock_hz;
	int columns; /* of memory, in pixels */
	int rows;
	uint16_t white;
	bool powers_up_in_reset; /* VCC comes and goes while reset is low */
	uint64_t vcc_decay_us;	 /* from VCC off to VDD off */

	void (*receive)(struct chip *chip, uint8_t byte, bool dc);
	void (*deselect)(struct chip *chip);
	int (*brightness)(const struct chip *chip);
};

struct objections {
	unsigned count;
	struct error first;
};

struct table_row {
	bool listed;
	uint8_t size;
	uint8_t values[PARAMETERS_MAX];
};

struct command {
	bool open; /* its code has come, but not all of its parameters */
	uint8_t code;
	int size;
	uint8_t values[PARAMETERS_MAX];
};

/* One direction of the window, in the controller's own addresses. */
struct axis {
	bool known;
	int first;
	int last;
	int cursor;
};

struct motion {
	bool running;
	uint64_t since_us;
	uint64_t step_us; /* 0: it stands still */
	int columns;	  /* to the left in each step, in the band */
	int first_row;
	int row_count;
	int rows; /* upwards in each step */
};

/* All that a reset clears. */
struct registers {
	bool sent[256]; /* rows of the table */
	struct command command;
	struct axis x;
	struct axis y;
	bool on;
	bool dimmed;
	bool inverse;
	bool forced; /* every pixel is white if inverse, and else black */
	int level;   /* brightness, in the controller's own unit */
	int origin_x;
	int origin_y;
	struct motion motion;

	struct {
		bool depth_known;
		bool eight_bit;
		bool half_pixel;
		uint8_t high_byte;
		bool fill_known;
		bool fill;
		bool invert_copies;
		unsigned precharges; /* a bit for each of 8A to 8C in this chip select */
		uint64_t busy_until_us;
	} ssd1331;
	struct {
		bool oscillating;
		uint64_t ready_us;
		bool spoken;	 /* this chip select has had its command */
		bool corners[4]; /* which of 34 to 37 are known */
		int bytes_due;
		uint8_t timer;
		uint8_t timer_unit;
		bool leftwards;
	} rocker;
	struct {
		bool nop_due;
	} ssd0323;
};

struct chip {
	const struct chip_model *model;
	const struct sheet *sheet;
	const struct wiring_panel *panel;
	uint64_t settle_us;
	struct table_row table[256];

	/* The simulator sets these for each event: a pin's change or a message. */
	uint64_t now_us;
	uint64_t end_us; /* when the message's last bit arrives */
	bool objected;	 /* what follows from one fault in the same event is not counted */
	bool cut_short;	 /* a message failed during this chip select */
	struct objections *objections;

	bool vdd;
	bool vcc;
	bool in_reset;
	bool was_reset; /* since VDD came on */
	uint64_t vcc_since_us;
	uint64_t vcc_gone_us;
	uint64_t reset_since_us; /* of either level */

	struct registers registers;
	uint32_t noise;
	uint16_t memory[MEMORY_ROWS][MEMORY_COLUMNS];
	bool written[MEMORY_ROWS][MEMORY_COLUMNS];
};

extern const struct chip_model rocker_model, ssd0323_model, ssd1331_model;

/* @chip is zeroed. It starts with its switched supplies off. Returns false for a model that has no
 * sheet. */
bool chip_init(struct chip *chip, const struct wiring_panel *panel,
	       const struct wiring_supply *supply, struct objections *objections);
void chip_object(struct chip *chip, const char *format, ...) PRINTF_LIKE(2, 3);
void chip_look(const struct chip *chip, struct frame *glass, struct simulator_view *ret);

/* The pins, in power.c. Each is called only for a change. */
void chip_set_vdd(struct chip *chip, bool on);
void chip_set_vcc(struct chip *chip, bool on);
void chip_set_reset(struct chip *chip, bool held);

void chip_receive(struct chip *chip, const uint8_t *bytes, size_t size, bool dc);
/* A message failed, so the host cannot know which of its bytes arrived. */
void chip_cut_short(struct chip *chip);
void chip_deselect(struct chip *chip);

/* For the models. */

void chip_clear_registers(struct chip *chip);
/* Fills the memory with noise that counts as unwritten. */
void chip_lose_memory(struct chip *chip);
bool chip_has_written(const struct chip *chip, struct rect area);

/* Adds a byte to the command under way, or starts one. @parameter_count gives -1 for a code that
 * is not documented. Returns true once the command is whole. */
bool chip_collect(struct chip *chip, uint8_t byte, int (*parameter_count)(uint8_t code));
/* Objects unless the command is a row of the table with the maker's values. */
void chip_check_table_row(struct chip *chip);

/* Commands that the two Solomon controllers share: display off, the four modes and the window,
 * whose columns end at @last_column. Returns false for any other. */
bool chip_run_solomon_command(struct chip *chip, int last_column);
/* Objects, and returns false, unless pixels may be written through the window. */
bool chip_check_window(struct chip *chip);
/* Stores the @count pixels of one address and moves the cursor on. */
void chip_store(struct chip *chip, const uint16_t *pixels, int count);
void chip_display_on(struct chip *chip);

/* Commands 21 to 25. */
void ssd1331_draw(struct chip *chip);
