/* SPDX-License-Identifier: MIT */
#pragma once

#include "sim/simulator.h"

/*
 * One simulated part. The models keep their own copy of what the makers prescribe and take nothing
 * but a model's name from the drivers' table, so that each reading checks the other.
 */

#define MEMORY_ROWS 128
#define MEMORY_PIXELS (480 * MEMORY_ROWS)
#define PARAMETERS_MAX 63
#define TABLE_VALUES_MAX 8

struct replica;

struct datasheet {
	const char *model;
	struct rect glass; /* in the controller's memory */
	const char *table; /* set-up commands in hex, with a bar after each but the last */
	/* It has its own converter. Its table has only what decides where a picture lands, since
	 * drivers differ in the rest. */
	bool is_module;
	bool red_first;
	int full_contrast; /* of a module: the most that its source drives it with */
};

struct replica_type {
	const struct datasheet *datasheets; /* ends with a NULL model */
	uint32_t max_clock_hz;
	uint64_t wake_us; /* from power to the first command, where the data sheet gives it */
	int columns;	  /* of memory, in pixels */
	int rows;
	uint16_t white;
	bool commands_span_selects;
	bool powers_up_in_reset; /* VCC comes and goes while reset is low */
	uint64_t vcc_decay_us;	 /* from VCC off to VDD off */

	int (*parameter_count)(uint8_t code); /* where several types share one receive() */
	void (*receive)(struct replica *replica, uint8_t byte, bool dc);
	void (*deselect)(struct replica *replica); /* may be NULL */
	int (*brightness)(const struct replica *replica);
};

struct objections {
	unsigned count;
	struct error first;
	bool allows_any_drive;
};

struct table_row {
	bool listed;
	uint8_t size;
	uint8_t values[TABLE_VALUES_MAX];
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
	bool swapped;	/* red and blue */
	bool unpowered; /* it is on, but has no high voltage */
	bool inverse;
	bool forced; /* every pixel is white if inverse, and else black */
	int level;   /* brightness, in the controller's own unit */
	int origin_x;
	int origin_y;
	struct motion motion;

	struct {
		bool external_supply; /* AF has made AD 8E take effect */
		int master_current;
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
	struct {
		bool has_window; /* else only a cursor on a page */
		bool pumping;
		bool long_precharge;
		bool high_vcomh;
		uint64_t converter_steady_us;
	} ssd1306;
	struct {
		bool left_is_high; /* of the two nibbles */
	} ssd1327;
	struct {
		bool writing;
		bool half_pixel;
		uint8_t high_byte;
	} ssd1351;
};

struct replica {
	const struct replica_type *type;
	const struct datasheet *datasheet;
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
	uint64_t powered_us;	 /* of a module */

	struct registers registers;
	uint32_t noise;
	/* Rows of the two below, packed so that a small part touches little of them. */
	uint16_t *memory[MEMORY_ROWS];
	bool *written[MEMORY_ROWS];
	uint16_t all_memory[MEMORY_PIXELS];
	bool all_written[MEMORY_PIXELS];
};

extern const struct replica_type rocker_replica, ssd0323_replica, ssd1331_replica, ssd1306_replica,
	ssd1305_replica, ssd1309_replica, ssd1315_replica, sh1106_replica, sh1107_replica,
	ssd1322_replica, ssd1327_replica, ssd1351_replica;

/* @replica is zeroed, and @supply is NULL for a module. It starts with its switched supplies off.
 * Returns false for a model that has no datasheet. */
bool replica_init(struct replica *replica, const struct wiring_panel *panel,
		  const struct wiring_supply *supply, struct objections *objections);
void replica_object(struct replica *replica, const char *format, ...) PRINTF_LIKE(2, 3);
void replica_look(const struct replica *replica, struct frame *glass, struct simulator_sight *ret);

/* The pins, in power.c. Each is called only for a change. */
void replica_set_vdd(struct replica *replica, bool on);
void replica_set_vcc(struct replica *replica, bool on);
void replica_set_reset(struct replica *replica, bool held);
/* Objects if a module has not had its time to wake. */
void replica_check_awake(struct replica *replica);

void replica_receive(struct replica *replica, const uint8_t *bytes, size_t size, bool dc);
/* A message failed, so the host cannot know which of its bytes arrived. */
void replica_cut_short(struct replica *replica);
void replica_deselect(struct replica *replica);

/* For the models. */

void replica_clear_registers(struct replica *replica);
/* Fills the memory with noise that counts as unwritten. */
void replica_lose_memory(struct replica *replica);
bool replica_has_written(const struct replica *replica, struct rect area);

/* Adds a byte to the command under way, or starts one. @parameter_count gives -1 for a code that
 * is not documented. Returns true once the command is whole. */
bool replica_collect(struct replica *replica, uint8_t byte, int (*parameter_count)(uint8_t code));
/* Objects unless the command is a row of the table with the maker's values. */
void replica_check_table_row(struct replica *replica);

/* Objects if a module is driven harder than @full. */
void replica_check_drive(struct replica *replica, int drive, int full);
/* The nearest of sixteen even steps up to the contrast @full. */
int replica_contrast_step(const struct replica *replica, int full);
/* Commands that Solomon's controllers share: display off, the four modes and the window,
 * whose columns end at @last_column. Returns false for any other. */
bool replica_run_solomon_command(struct replica *replica, int last_column);
/* From the two parameters of the command. */
void replica_set_axis(struct replica *replica, struct axis *axis, int limit);
/* Objects, and returns false, unless pixels may be written through the window. */
bool replica_check_window(struct replica *replica);
/* Moves the cursor on within the window. */
void replica_advance(struct replica *replica);
/* Stores the @count pixels of one address and moves the cursor on. */
void replica_store(struct replica *replica, const uint16_t *pixels, int count);
void replica_display_on(struct replica *replica);

/* Commands 21 to 25. */
void ssd1331_draw(struct replica *replica);
