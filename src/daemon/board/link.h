/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/error.h"
#include "board/wiring.h"

#define DEVICE_DIRECTORY "/dev"
/* Longer messages would gain little, and keep other devices off the bus. */
#define I2C_PAYLOAD_MAX 255

/*
 * The wires of a board: real ones (spidev, i2c-dev and libgpiod) or the simulator's. Lines and
 * panels are indexes into the wiring that the link was made for. A level is the one at the part,
 * true for high or for a supply that is on; the link applies wiring_line.inverted.
 *
 * Different lines and buses may be used from different threads at once. Results are 0 or a
 * negative errno.
 */
struct link {
	const struct link_ops *ops;
};

struct link_edge {
	bool level;
	uint64_t time_us;
};

struct link_ops {
	/* Claims a line and drives it to @level without a glitch. A row starts high. */
	int (*output_open)(struct link *link, int line, bool level, struct error *error);
	int (*output_set)(struct link *link, int line, bool level);

	/* Claims a line with a pull towards high. Returns a descriptor, which stays the link's and
	 * is readable while an edge waits. */
	int (*input_open)(struct link *link, int line, struct error *error);
	/* Never blocks: returns 1 and an edge, or 0 if none waits. */
	int (*input_read_edge)(struct link *link, int line, struct link_edge *ret);
	/* Returns the level. */
	int (*input_get)(struct link *link, int line);

	/* Closes an output and leaves it undriven, which line_close() does not on every kernel. */
	void (*output_float)(struct link *link, int line);
	void (*line_close)(struct link *link, int line);

	/* @ret_message_max is the most bytes that one message is believed to take. */
	int (*device_open)(struct link *link, int panel, size_t *ret_message_max,
			   struct error *error);
	/* One message, at the panel's clock and mode. The controller's own chip select is asserted
	 * for it, and stays so if @keep_selected. -EMSGSIZE: nothing was sent; try a shorter one.
	 * A message of no bytes only moves the select. */
	int (*spi_write)(struct link *link, int panel, const uint8_t *bytes, size_t size,
			 bool keep_selected);
	/* One message: @control, and then at most I2C_PAYLOAD_MAX bytes. -EMSGSIZE as above. */
	int (*i2c_write)(struct link *link, int panel, uint8_t control, const uint8_t *bytes,
			 size_t size);
	void (*device_close)(struct link *link, int panel);

	void (*free)(struct link *link);
};

/* Touches no device yet. @wiring must outlive the link. Returns NULL when out of memory. */
struct link *link_new_linux(const struct wiring *wiring);

static inline void link_free(struct link *link)
{
	if (link)
		link->ops->free(link);
}
DEFINE_AUTO(struct link *, link_free)
