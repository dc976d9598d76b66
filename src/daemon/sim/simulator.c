/* SPDX-License-Identifier: MIT */
#include "sim/state.h"

static void simulator_free(struct link *link)
{
	struct simulator *simulator = (struct simulator *)link;

	for (size_t i = 0; simulator->lines && i < simulator->wiring->line_count; i++)
		contact_free(simulator->lines[i].contact);
	pthread_mutex_destroy(&simulator->lock);
	free(simulator->lines);
	free(simulator->devices);
	free(simulator);
}

static bool populate(struct simulator *simulator)
{
	const struct wiring *wiring = simulator->wiring;

	simulator->lines = calloc(wiring->line_count + 1, sizeof(struct line));
	simulator->devices = calloc(wiring->panel_count + 1, sizeof(struct device));
	if (!simulator->lines || !simulator->devices)
		return false;
	for (size_t i = 0; i < wiring->line_count; i++)
		simulator->lines[i].level =
			wiring->lines[i].role != LINE_VCC && wiring->lines[i].role != LINE_VDD;
	for (size_t i = 0; i < wiring->panel_count; i++) {
		simulator->devices[i].replica.powered_us = now_us(simulator);
		if (!replica_init(&simulator->devices[i].replica, &wiring->panels[i],
				  supply_of(simulator, &wiring->panels[i]), &simulator->objections))
			return false;
	}
	return true;
}

struct simulator *simulator_new(const struct wiring *wiring, enum simulator_pace pace)
{
	static const struct link_ops ops = {
		.output_open = sim_output_open,
		.output_set = sim_output_set,
		.output_float = sim_output_float,
		.input_open = sim_input_open,
		.input_read_edge = sim_input_read_edge,
		.input_get = sim_input_get,
		.line_close = sim_line_close,
		.device_open = sim_device_open,
		.spi_write = sim_spi_write,
		.i2c_write = sim_i2c_write,
		.device_close = sim_device_close,
		.free = simulator_free,
	};
	struct simulator *simulator = malloc(sizeof(*simulator));

	if (!simulator)
		return NULL;
	*simulator = (struct simulator){ .link.ops = &ops,
					 .wiring = wiring,
					 .pace = pace,
					 .lock = PTHREAD_MUTEX_INITIALIZER,
					 .message_max = SPIDEV_BUFFER_SIZE };
	if (populate(simulator))
		return simulator;
	simulator_free(&simulator->link);
	return NULL;
}

struct link *simulator_link(struct simulator *simulator)
{
	return &simulator->link;
}

void simulator_look(struct simulator *simulator, int panel, struct frame *glass,
		    struct simulator_sight *ret)
{
	AUTO(unlock) struct simulator *locked = lock(&simulator->link);

	replica_look(begin_event(locked, &locked->devices[panel]), glass, ret);
}

unsigned simulator_objections(struct simulator *simulator, struct error *first)
{
	AUTO(unlock) struct simulator *locked = lock(&simulator->link);

	if (first && locked->objections.count > 0)
		*first = locked->objections.first;
	return locked->objections.count;
}

uint64_t simulator_bus_ns(struct simulator *simulator)
{
	AUTO(unlock) struct simulator *locked = lock(&simulator->link);

	return locked->bus_ns;
}

void simulator_advance(struct simulator *simulator, uint64_t duration_us)
{
	AUTO(unlock) struct simulator *locked = lock(&simulator->link);

	locked->advanced_us += duration_us;
}

void simulator_allow_any_drive(struct simulator *simulator)
{
	AUTO(unlock) struct simulator *locked = lock(&simulator->link);

	locked->objections.allows_any_drive = true;
}

void simulator_fail_transfers(struct simulator *simulator, int panel, unsigned count)
{
	AUTO(unlock) struct simulator *locked = lock(&simulator->link);

	locked->devices[panel].failures_due = count;
}

void simulator_set_absent(struct simulator *simulator, int panel, bool absent)
{
	AUTO(unlock) struct simulator *locked = lock(&simulator->link);
	struct device *device = &locked->devices[panel];

	if (absent != device->absent && locked->wiring->panels[panel].i2c_address) {
		replica_clear_registers(&device->replica);
		replica_lose_memory(&device->replica);
		device->replica.powered_us = now_us(locked);
	}
	device->absent = absent;
}

void simulator_limit_messages(struct simulator *simulator, size_t size)
{
	AUTO(unlock) struct simulator *locked = lock(&simulator->link);

	locked->message_max = size;
}
