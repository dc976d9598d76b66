/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/macro.h"
#include "driver/outbox.h"
#include "driver/planner.h"
#include "driver/wanted.h"

/* One controller, as far as it can be known: none can be read back. */
struct controller {
	const struct part *part;
	const struct driver *driver;
	struct outbox *outbox;
	uint64_t sent[256]; /* each command's last parameters, packed; 0 if unknown */
};

struct lighting {
	const struct part *part;
	int brightness;
	bool dimmed;
	int max_contrast;
};

/* From 1 to BRIGHTNESS_MAX + 1, whatever was asked for. */
static inline int lighting_steps(struct lighting lighting)
{
	return CLAMP(lighting.brightness, 0, BRIGHTNESS_MAX) + 1;
}

/* How a kind of controller is told things. What to tell it, and when, is up to display.c. */
struct driver {
	bool powers_up_in_reset; /* VCC comes and goes while reset is low */
	uint32_t vcc_decay_us;	 /* from VCC off to VDD off */

	int pixels_per_address; /* windows begin and end on multiples of this */
	int rows_per_address;	/* 0 for 1 */
	int window_rows_max;	/* 0 if a window may have any height */
	int window_bytes;	/* of the commands before its pixels, and their messages on SPI */
	int window_messages;
	int ring_width;		   /* of its memory, if it can scroll round that by itself */
	bool has_graphics;	   /* every enum step_kind, not only STEP_WRITE */
	bool selects_each_command; /* and each edge of a window is a command */
	bool has_modes;
	bool takes_max_contrast;

	uint8_t level_command;
	uint8_t nop_command;	    /* only of a controller that can be on I2C */
	uint8_t closing_command;    /* goes last in every chip select; 0 for none */
	bool sets_level_dark;	    /* brightness may change only while the display is off */
	bool sets_scroll_dark;	    /* and so may the scroll's parameters */
	bool scroll_moves_memory;   /* after a scroll its memory holds no known picture */
	bool needs_unbroken_select; /* from a window's command to the end of its pixels */
	uint32_t start_us;	    /* from set-up, or the end of standby, to display-on */

	/* Commands of the set-up table that would disturb a lit panel; 0 ends the list. */
	uint8_t disturbing[5];
	uint8_t mode_commands[MODE_ALL_OFF + 1];

	/* The value of the brightness register. A controller without a dim mode is dimmed to half.
	 */
	int (*level)(struct lighting lighting);
	/* The current through a fully lit pixel, as a share of that at the rated brightness.
	 * @channel is 0, 1 or 2 for red, green or blue, and 0 on other parts. */
	double (*drive)(int channel, struct lighting lighting);

	void (*put_command)(struct controller *controller, const uint8_t *bytes, size_t size);
	/* POWER_ON, POWER_DIM or POWER_OFF. */
	void (*set_light)(struct controller *controller, enum power light);
	/* Returns how long the panel must then be left alone. */
	uint32_t (*draw)(struct controller *controller, const struct step *step,
			 const struct frame *frame);

	/* The rest are NULL where a controller has no use for them. */

	/* Sets the registers beside level_command that follow the brightness. */
	void (*follow_level)(struct controller *controller, struct lighting lighting);
	void (*set_standby)(struct controller *controller, bool standby);
	/* Blackens the memory beside the glass. */
	void (*clear_margins)(struct controller *controller);
	/* The nearest step that its timer has, or 0 if it cannot move this way. */
	uint32_t (*scroll_step_us)(const struct part *part, const struct scroll *scroll);
	void (*configure_scroll)(struct controller *controller, const struct scroll *scroll);
	void (*run_scroll)(struct controller *controller, bool run);
};

extern const struct driver ssd1331_driver;
extern const struct driver rocker_driver;
extern const struct driver ssd0323_driver;
extern const struct driver ssd1306_driver;
extern const struct driver sh1106_driver;
extern const struct driver ssd1327_driver;
extern const struct driver ssd1351_driver;
extern const struct driver ssd1331_module_driver;
extern const struct driver ssd1309_driver;
extern const struct driver sh1107_driver;
extern const struct driver ssd1322_driver;

const struct driver *driver_of(const struct part *part);
/* Whether it can be on I2C. */
bool part_has_i2c(const struct part *part);
/* Whether the 256 colours of a frame are those that it takes in one byte. */
bool part_has_256_colors(const struct part *part);
/* The pixels round which a sideways scroll goes. */
int part_ring_width(const struct part *part);
/* Whether the controller can do this by itself, within a factor of two of the speed. If so,
 * step_us becomes the nearest that it has. */
bool part_can_scroll(const struct part *part, struct scroll *scroll);

#define BYTES(...) (const uint8_t[]){ __VA_ARGS__ }, sizeof((const uint8_t[]){ __VA_ARGS__ })

/* These take a command and its parameters, as in controller_send(controller, BYTES(SSD1331_REMAP,
 * 0x70)). */
void controller_send(struct controller *controller, const uint8_t *bytes, size_t size);
/* Whether these parameters, at most seven, are the last that the command was sent with. */
bool controller_holds(const struct controller *controller, const uint8_t *bytes, size_t size);
/* Sends the command unless the controller holds it. */
void controller_set(struct controller *controller, const uint8_t *bytes, size_t size);

/* A put_command() for controllers that take parameters with D/C low. */
void controller_put_plain_command(struct controller *controller, const uint8_t *bytes, size_t size);

/* A set_light() for controllers that have only AE and AF. */
void controller_set_plain_light(struct controller *controller, enum power light);
/* The share of a register's value at full brightness that suits @lighting. */
int lighting_share(struct lighting lighting, int full);
/* A level() and a drive() for controllers whose brightness is a share of the table's value. */
int level_from_setup(struct lighting lighting);
double drive_from_setup(int channel, struct lighting lighting);
/* The same for those with a register from 0 to 15, which stands for 1 to 16 sixteenths. */
int level_in_sixteenths(struct lighting lighting);
double drive_in_sixteenths(int channel, struct lighting lighting);
/* Two greys in each of @count bytes, the left one shifted by 0 or 4 bits. */
void pack_pairs(uint8_t *restrict bytes, const uint16_t *restrict pixels, size_t count,
		int left_shift);
/* High byte first. */
void pack_65k(uint8_t *restrict bytes, const uint16_t *restrict pixels, size_t count);

static inline const uint16_t *area_row(const struct frame *frame, const struct rect *area, int row)
{
	return &frame->pixels[(area->y + row) * frame->width + area->x];
}
