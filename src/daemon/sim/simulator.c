/* SPDX-License-Identifier: MIT */
#include "sim/simulator.h"

#include <pthread.h>

#include "base/clock.h"
#include "sim/contact.h"
#include "sim/grid.h"
#include "sim/replica.h"

#define MESSAGE_NS 20000
#define GPIO_WRITE_NS 2000
#define I2C_CONTROL_DATA 0x40
#define SLEEP_MIN_US 200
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

static void unlock(struct simulator *simulator)
{
	pthread_mutex_unlock(&simulator->lock);
}
DEFINE_AUTO(struct simulator *, unlock)

static struct simulator *lock(struct link *link)
{
	struct simulator *simulator = (struct simulator *)link;

	pthread_mutex_lock(&simulator->lock);
	return simulator;
}

/*
 * The makers' times are all minimums. An event is stamped inside the call that makes it, so a wait
 * between two calls is never measured as shorter than it was, however loaded the machine is.
 */
static uint64_t now_us(const struct simulator *simulator)
{
	return simulator->advanced_us + (simulator->pace == SIMULATOR_STEPPED ? 0 : clock_now_us());
}

static struct replica *begin_event(struct simulator *simulator, struct device *device)
{
	device->replica.now_us = device->replica.end_us = now_us(simulator);
	device->replica.objected = false;
	return &device->replica;
}

static const struct wiring_supply *supply_of(const struct simulator *simulator,
					     const struct wiring_panel *panel)
{
	return panel->supply == NO_SUPPLY ? NULL : &simulator->wiring->supplies[panel->supply];
}

static bool is_address(const struct wiring_decoder *decoder, int line)
{
	for (int bit = 0; bit < decoder->bits; bit++)
		if (decoder->address[bit] == line)
			return true;
	return false;
}

static bool has_high_input(const struct simulator *simulator, const struct wiring_panel *panel)
{
	return simulator->lines[panel->dc].level ||
	       (panel->cs != NO_LINE && simulator->lines[panel->cs].level);
}

static void change_pin(struct simulator *simulator, struct device *device, int line, bool level)
{
	const struct wiring_panel *panel = device->replica.panel;
	static const struct wiring_supply none = { .vcc = NO_LINE, .vdd = NO_LINE };
	const struct wiring_supply *supply =
		supply_of(simulator, panel) ? supply_of(simulator, panel) : &none;
	struct replica *replica = begin_event(simulator, device);

	if (device->receiving && (line == panel->dc || line == panel->cs))
		replica_object(replica, "D/C or chip select changed in the middle of a message");
	if ((device->held || device->receiving) && is_address(&panel->decoder, line))
		replica_object(replica, "the decoder's address moved while it was enabled");
	if (!replica->vdd && level && (line == panel->dc || line == panel->cs))
		replica_object(replica, "D/C or chip select went high while VDD was off");
	if (line == supply->vdd)
		replica_set_vdd(replica, level);
	else if (line == supply->vcc)
		replica_set_vcc(replica, level);
	else if (line == panel->reset)
		replica_set_reset(replica, !level);
	else if (line == panel->cs && level)
		replica_deselect(replica);
	if (line == supply->vdd && !level && has_high_input(simulator, panel))
		replica_object(replica, "VDD went off while D/C or chip select was high");
}

static void set_input(struct simulator *simulator, int line, bool level)
{
	struct line *input = &simulator->lines[line];

	if (input->contact && input->level != level)
		contact_push(input->contact, (struct link_edge){ level, clock_now_us() });
	input->level = level;
}

static void settle_columns(struct simulator *simulator)
{
	for (size_t i = 0; i < simulator->wiring->matrix_count; i++) {
		const struct wiring_matrix *matrix = &simulator->wiring->matrices[i];
		unsigned low = 0;

		for (int row = 0; row < matrix->row_count; row++)
			low |= (unsigned)!simulator->lines[matrix->rows[row]].level << row;
		low = grid_low_columns(&simulator->grids[i], matrix, low);
		for (int column = 0; column < matrix->column_count; column++)
			set_input(simulator, matrix->columns[column], !(low >> column & 1));
	}
}

static void drive(struct simulator *simulator, int line, bool level)
{
	if (simulator->wiring->lines[line].role == LINE_ROW) {
		simulator->lines[line].level = level;
		settle_columns(simulator);
		return;
	}
	simulator->bus_ns += GPIO_WRITE_NS;
	if (simulator->lines[line].level == level)
		return;
	simulator->lines[line].level = level;
	for (size_t i = 0; i < simulator->wiring->panel_count; i++)
		change_pin(simulator, &simulator->devices[i], line, level);
}

static int refuse_line(struct simulator *simulator, int line, int r, struct error *error)
{
	error_format(error, ERROR_FAILED, "%s: cannot have the simulated line: %s",
		     simulator->wiring->lines[line].origin, strerror(-r));
	return r;
}

static int output_open(struct link *link, int line, bool level, struct error *error)
{
	AUTO(unlock) struct simulator *simulator = lock(link);

	if (simulator->lines[line].open)
		return refuse_line(simulator, line, -EBUSY, error);
	simulator->lines[line].open = true;
	drive(simulator, line, level);
	return 0;
}

static int output_set(struct link *link, int line, bool level)
{
	AUTO(unlock) struct simulator *simulator = lock(link);

	if (!simulator->lines[line].open)
		return -EBADF;
	drive(simulator, line, level);
	return 0;
}

static int input_open(struct link *link, int line, struct error *error)
{
	AUTO(unlock) struct simulator *simulator = lock(link);
	struct line *input = &simulator->lines[line];
	int r = input->open ? -EBUSY : contact_new(&input->contact);

	if (r < 0)
		return refuse_line(simulator, line, r, error);
	input->open = true;
	return contact_fd(input->contact);
}

static int input_read_edge(struct link *link, int line, struct link_edge *ret)
{
	AUTO(unlock) struct simulator *simulator = lock(link);
	struct contact *contact = simulator->lines[line].contact;

	return contact ? contact_pop(contact, ret) : -EBADF;
}

static int input_get(struct link *link, int line)
{
	AUTO(unlock) struct simulator *simulator = lock(link);

	return simulator->lines[line].open ? simulator->lines[line].level : -EBADF;
}

static void line_close(struct link *link, int line)
{
	AUTO(unlock) struct simulator *simulator = lock(link);

	contact_free(TAKE(simulator->lines[line].contact));
	simulator->lines[line].open = false;
}

/* As with a pull-up to the parts' VDD, which is off: the line is high by the time that matters. */
static void output_float(struct link *link, int line)
{
	AUTO(unlock) struct simulator *simulator = lock(link);

	simulator->lines[line] = (struct line){ .level = true };
}

static int device_open(struct link *link, int panel, size_t *ret_message_max, struct error *error)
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

static int spi_write(struct link *link, int panel, const uint8_t *bytes, size_t size,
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

static int i2c_write(struct link *link, int panel, uint8_t control, const uint8_t *bytes,
		     size_t size)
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

static void device_close(struct link *link, int panel)
{
	AUTO(unlock) struct simulator *simulator = lock(link);

	simulator->devices[panel].open = false;
}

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
	for (size_t i = 0; i < wiring->panel_count; i++)
		if (!replica_init(&simulator->devices[i].replica, &wiring->panels[i],
				  supply_of(simulator, &wiring->panels[i]), &simulator->objections))
			return false;
	return true;
}

struct simulator *simulator_new(const struct wiring *wiring, enum simulator_pace pace)
{
	static const struct link_ops ops = {
		.output_open = output_open,
		.output_set = output_set,
		.output_float = output_float,
		.input_open = input_open,
		.input_read_edge = input_read_edge,
		.input_get = input_get,
		.line_close = line_close,
		.device_open = device_open,
		.spi_write = spi_write,
		.i2c_write = i2c_write,
		.device_close = device_close,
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

void simulator_fail_transfers(struct simulator *simulator, int panel, unsigned count)
{
	AUTO(unlock) struct simulator *locked = lock(&simulator->link);

	locked->devices[panel].failures_due = count;
}

void simulator_set_absent(struct simulator *simulator, int panel, bool absent)
{
	AUTO(unlock) struct simulator *locked = lock(&simulator->link);

	locked->devices[panel].absent = absent;
	if (absent && locked->wiring->panels[panel].i2c_address) {
		replica_clear_registers(&locked->devices[panel].replica);
		replica_lose_memory(&locked->devices[panel].replica);
	}
}

void simulator_limit_messages(struct simulator *simulator, size_t size)
{
	AUTO(unlock) struct simulator *locked = lock(&simulator->link);

	locked->message_max = size;
}

void simulator_set_contact(struct simulator *simulator, const struct wiring_contact *contact,
			   bool closed)
{
	AUTO(unlock) struct simulator *locked = lock(&simulator->link);
	unsigned *row = &locked->grids[contact->matrix].closed[contact->row];

	if (contact->kind == CONTACT_ON_LINE) {
		set_input(locked, contact->line, !closed);
		return;
	}
	*row = (*row & ~(1U << contact->column)) | (unsigned)closed << contact->column;
	settle_columns(locked);
}
