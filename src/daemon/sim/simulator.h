/* SPDX-License-Identifier: MIT */
#pragma once

#include "board/link.h"

/*
 * A board of simulated parts, behind the same link as a real one. Each model decodes the bytes
 * and pin changes that reach it, and objects to whatever would harm a part or breaks a rule of
 * its maker. All calls are safe from any thread.
 */
struct simulator;

enum simulator_pace {
	SIMULATOR_WIRE_SPEED, /* a transfer sleeps for its time on the wire */
	SIMULATOR_INSTANT,
	/* Instant, and deaf to the clock: only simulator_advance() makes time pass. */
	SIMULATOR_STEPPED,
};

/* @wiring must outlive it. Modules have only just got their power. Until they are opened, switched
 * supplies are off and other lines high. A line keeps its level when it is closed. Returns NULL
 * when out of memory. */
struct simulator *simulator_new(const struct wiring *wiring, enum simulator_pace pace);
/* link_free() of this frees the simulator. */
struct link *simulator_link(struct simulator *simulator);

struct simulator_sight {
	bool high_voltage;
	bool lit;
	bool dimmed;
	bool standby; /* the rocker's oscillator is stopped */
	bool scrolling;
	int brightness; /* 0 to 15 */
};

/* What a person would see. @glass, of the part's size, may be NULL; it gets the picture with the
 * display mode applied and the brightness not, and is black unless lit. */
void simulator_look(struct simulator *simulator, int panel, struct frame *glass,
		    struct simulator_sight *ret);

/* The number of objections so far, each of which was logged; @first, if any, gets the first. */
unsigned simulator_objections(struct simulator *simulator, struct error *first);

/* Modelled: bits over clock, 20 us for each message and 2 us for each GPIO write. */
uint64_t simulator_bus_ns(struct simulator *simulator);

/* Faults and inputs, for tests. */

/* The parts take this much more time to have passed, so that a test need not sleep. */
void simulator_advance(struct simulator *simulator, uint64_t duration_us);

/* For the bytes of another driver, which may run a module brighter than oledd does. */
void simulator_allow_any_drive(struct simulator *simulator);

/* The panel's next @count messages fail with -EIO, some after a part of their bytes. The part
 * does not object to what was cut short, but to any later use of the window, colour depth or fill
 * mode that has not been set again. */
void simulator_fail_transfers(struct simulator *simulator, int panel, unsigned count);
/* While absent, the panel's SPI device neither opens nor transfers. A module on I2C does not
 * answer, loses its set-up, and needs its time to wake when it returns. */
void simulator_set_absent(struct simulator *simulator, int panel, bool absent);
/* Longer messages fail with -EMSGSIZE, although device_open() promises 4096 bytes. */
void simulator_limit_messages(struct simulator *simulator, size_t size);
void simulator_set_contact(struct simulator *simulator, const struct wiring_contact *contact,
			   bool closed);
