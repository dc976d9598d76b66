/* SPDX-License-Identifier: MIT */
#include "sim/state.h"

#define MESSAGE_NS 20000
#define I2C_CONTROL_DATA 0x40
#define SLEEP_MIN_US 200

int sim_device_open(struct link *link, int panel, size_t *ret_message_max, struct error *error)
{
	AUTO(unlock) struct simulator *simulator = lock(link);
	bool on_i2c = simulator->wiring->panels[panel].i2c_address;

	if (simulator->devices[panel].absent && !on_i2c)
		return error_set(error, ERROR_OFFLINE, "%s: the simulated device is unplugged",
				 simulator->wiring->panels[panel].device);
	simulator->devices[panel].open = true;
	*ret_message_max = on_i2c ? I2C_PAYLOAD_MAX : SPIDEV_BUFFER_SIZE;
	return 0;
}

static void release_own_select(struct simulator *simulator, struct device *device)
{
	if (device->held)
		replica_deselect(begin_event(simulator, device));
	device->held = false;
}

static bool is_selected(const struct simulator *simulator, const struct device *device)
{
	int cs = device->replica.panel->cs;

	return cs == NO_LINE ? device->held : !simulator->lines[cs].level;
}

/* The part that the controller's own select reaches, which a decoder chooses by its pins. NULL for
 * an output with no part on it. */
static struct device *addressee(struct simulator *simulator, struct device *device)
{
	const struct wiring_decoder *decoder = &device->replica.panel->decoder;
	int output = 0;

	for (int bit = 0; bit < decoder->bits; bit++)
		output |= simulator->lines[decoder->address[bit]].level << bit;
	for (size_t i = 0; decoder->bits > 0 && i < simulator->wiring->panel_count; i++) {
		const struct wiring_panel *panel = &simulator->wiring->panels[i];

		if (panel->decoder.bits > 0 && panel->decoder.index == decoder->index &&
		    panel->decoder_output == output)
			return &simulator->devices[i];
	}
	return decoder->bits > 0 ? NULL : device;
}

/* Returns another part that will take the message for its own, or NULL. */
static struct device *take_bus(struct simulator *simulator, struct device *device)
{
	struct device *listener = NULL;

	for (size_t i = 0; i < simulator->wiring->panel_count; i++) {
		struct device *other = &simulator->devices[i];

		if (other == device || other->replica.panel->bus != device->replica.panel->bus)
			continue;
		release_own_select(simulator, other);
		if (is_selected(simulator, other) && other->replica.vdd && !other->replica.in_reset)
			listener = other;
	}
	device->held = device->replica.panel->cs == NO_LINE;
	return listener;
}

/* A sleep overruns by more than a short message takes. So a bus keeps count of the time that it
 * owes, sleeps only once that is worth it, and is credited with the overrun. */
static uint64_t time_to_sleep(struct simulator *simulator, int bus, uint64_t duration_ns)
{
	if (simulator->pace != SIMULATOR_WIRE_SPEED)
		return 0;
	simulator->owed_us[bus] += (int64_t)duration_ns / 1000;
	return simulator->owed_us[bus] >= SLEEP_MIN_US ? simulator->owed_us[bus] : 0;
}

/* Returns how long the message keeps its sender waiting. */
static uint64_t deliver(struct simulator *simulator, struct device *device, const uint8_t *bytes,
			size_t size)
{
	struct device *listener = take_bus(simulator, device);
	struct replica *replica = begin_event(simulator, device);
	bool *clock_high = &simulator->clock_high[replica->panel->bus];
	uint64_t wire_ns = size * UINT64_C(8000000000) / replica->panel->clock_hz;
	uint64_t wire_us = time_to_sleep(simulator, replica->panel->bus, MESSAGE_NS + wire_ns);

	simulator->bus_ns += MESSAGE_NS + wire_ns;
	replica->end_us += wire_us;
	if (listener && size > 0)
		replica_object(replica, "%s was selected at the same time",
			       listener->replica.panel->name);
	if (size == 0)
		return 0;
	if (is_selected(simulator, device) && !replica->in_reset && replica->panel->spi_mode == 3 &&
	    !*clock_high)
		replica_object(replica,
			       "the clock rose to its rest after chip select, which adds a bit");
	*clock_high = replica->panel->spi_mode == 3;
	if (is_selected(simulator, device))
		replica_receive(replica, bytes, size, simulator->lines[replica->panel->dc].level);
	return wire_us;
}

static void wait_for_wire(struct simulator *simulator, struct device *device)
{
	uint64_t deadline_us = device->replica.end_us - simulator->advanced_us;

	device->receiving = true;
	unlock(simulator);
	clock_sleep_until(deadline_us);
	lock(&simulator->link);
	device->receiving = false;
	simulator->owed_us[device->replica.panel->bus] =
		-(int64_t)MIN(clock_now_us() - deadline_us, SLEEP_MIN_US);
}

static int fail(struct simulator *simulator, struct device *device, int r)
{
	replica_cut_short(&device->replica);
	release_own_select(simulator, device);
	if (!is_selected(simulator, device))
		device->replica.cut_short = false;
	return r;
}

int sim_spi_write(struct link *link, int panel, const uint8_t *bytes, size_t size,
		  bool keep_selected)
{
	AUTO(unlock) struct simulator *simulator = lock(link);
	struct device *device = &simulator->devices[panel], *reached = addressee(simulator, device);

	if (!device->open)
		return -EBADF;
	if (device->absent)
		return fail(simulator, device, -ESHUTDOWN);
	if (size > simulator->message_max)
		return -EMSGSIZE;
	if (!reached)
		return 0;
	if (device->failures_due > 0 && size > 0) {
		/* In turn a half, all and none of the bytes arrive. */
		device->failures_due--;
		deliver(simulator, reached, bytes, size * (++simulator->failure_count % 3) / 2);
		return fail(simulator, reached, -EIO);
	}
	if (deliver(simulator, reached, bytes, size) > 0)
		wait_for_wire(simulator, reached);
	if (!keep_selected)
		release_own_select(simulator, reached);
	return 0;
}

int sim_i2c_write(struct link *link, int panel, uint8_t control, const uint8_t *bytes, size_t size)
{
	AUTO(unlock) struct simulator *simulator = lock(link);
	struct device *device = &simulator->devices[panel];
	struct replica *replica = begin_event(simulator, device);
	/* With the address, and a bit to acknowledge each. */
	uint64_t duration_ns =
		MESSAGE_NS + (2 + size) * UINT64_C(9000000000) / replica->panel->clock_hz;
	bool fails = device->failures_due > 0;

	if (!device->open)
		return -EBADF;
	if (1 + size > simulator->message_max)
		return -EMSGSIZE;
	if (device->absent || replica->in_reset)
		return -EREMOTEIO;
	if (control & ~I2C_CONTROL_DATA)
		replica_object(replica, "a message starts with %02X, not 00 or 40", control);
	replica_receive(replica, bytes, fails ? size * (++simulator->failure_count % 3) / 2 : size,
			control);
	if (fails) {
		device->failures_due--;
		replica_cut_short(replica);
		return -EREMOTEIO;
	}
	simulator->bus_ns += duration_ns;
	replica->end_us += time_to_sleep(simulator, replica->panel->bus, duration_ns);
	if (replica->end_us > replica->now_us)
		wait_for_wire(simulator, device);
	return 0;
}

void sim_device_close(struct link *link, int panel)
{
	AUTO(unlock) struct simulator *simulator = lock(link);

	simulator->devices[panel].open = false;
}
