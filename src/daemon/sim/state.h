/* SPDX-License-Identifier: MIT */
#pragma once

#include <pthread.h>

#include "base/clock.h"
#include "sim/contact.h"
#include "sim/grid.h"
#include "sim/replica.h"
#include "sim/simulator.h"

/* The inside of the simulator, for the files that make up its link. */

#define SPIDEV_BUFFER_SIZE 4096

struct line {
	bool open;
	bool level;
	struct contact *contact;
};

struct device {
	struct replica replica;
	bool open;
	bool absent;
	bool held;	/* the controller's own chip select is asserted */
	bool receiving; /* a message is on the wire */
	unsigned failures_due;
};

struct simulator {
	struct link link;
	const struct wiring *wiring;
	enum simulator_pace pace;

	pthread_mutex_t lock;
	struct line *lines;
	struct device *devices;
	struct grid grids[WIRING_MATRICES_MAX];
	bool clock_high[PANELS_MAX]; /* by bus */
	int64_t owed_us[PANELS_MAX];
	struct objections objections;
	size_t message_max;
	unsigned failure_count;
	uint64_t bus_ns;
	uint64_t advanced_us;
};

static inline void unlock(struct simulator *simulator)
{
	pthread_mutex_unlock(&simulator->lock);
}
DEFINE_AUTO(struct simulator *, unlock)

static inline struct simulator *lock(struct link *link)
{
	struct simulator *simulator = (struct simulator *)link;

	pthread_mutex_lock(&simulator->lock);
	return simulator;
}

/*
 * The makers' times are all minimums. An event is stamped inside the call that makes it, so a wait
 * between two calls is never measured as shorter than it was, however loaded the machine is.
 */
static inline uint64_t now_us(const struct simulator *simulator)
{
	return simulator->advanced_us + (simulator->pace == SIMULATOR_STEPPED ? 0 : clock_now_us());
}

static inline struct replica *begin_event(struct simulator *simulator, struct device *device)
{
	device->replica.now_us = device->replica.end_us = now_us(simulator);
	device->replica.objected = false;
	return &device->replica;
}

static inline const struct wiring_supply *supply_of(const struct simulator *simulator,
						    const struct wiring_panel *panel)
{
	return panel->supply == NO_SUPPLY ? NULL : &simulator->wiring->supplies[panel->supply];
}

/* lines.c */
int sim_output_open(struct link *link, int line, bool level, struct error *error);
int sim_output_set(struct link *link, int line, bool level);
void sim_output_float(struct link *link, int line);
int sim_input_open(struct link *link, int line, struct error *error);
int sim_input_read_edge(struct link *link, int line, struct link_edge *ret);
int sim_input_get(struct link *link, int line);
void sim_line_close(struct link *link, int line);

/* buses.c */
int sim_device_open(struct link *link, int panel, size_t *ret_message_max, struct error *error);
int sim_spi_write(struct link *link, int panel, const uint8_t *bytes, size_t size,
		  bool keep_selected);
int sim_i2c_write(struct link *link, int panel, uint8_t control, const uint8_t *bytes, size_t size);
void sim_device_close(struct link *link, int panel);
