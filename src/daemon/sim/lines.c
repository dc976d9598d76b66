/* SPDX-License-Identifier: MIT */
#include "sim/state.h"

#define GPIO_WRITE_NS 2000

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

int sim_output_open(struct link *link, int line, bool level, struct error *error)
{
	AUTO(unlock) struct simulator *simulator = lock(link);

	if (simulator->lines[line].open)
		return refuse_line(simulator, line, -EBUSY, error);
	simulator->lines[line].open = true;
	drive(simulator, line, level);
	return 0;
}

int sim_output_set(struct link *link, int line, bool level)
{
	AUTO(unlock) struct simulator *simulator = lock(link);

	if (!simulator->lines[line].open)
		return -EBADF;
	drive(simulator, line, level);
	return 0;
}

int sim_input_open(struct link *link, int line, struct error *error)
{
	AUTO(unlock) struct simulator *simulator = lock(link);
	struct line *input = &simulator->lines[line];
	int r = input->open ? -EBUSY : contact_new(&input->contact);

	if (r < 0)
		return refuse_line(simulator, line, r, error);
	input->open = true;
	return contact_fd(input->contact);
}

int sim_input_read_edge(struct link *link, int line, struct link_edge *ret)
{
	AUTO(unlock) struct simulator *simulator = lock(link);
	struct contact *contact = simulator->lines[line].contact;

	return contact ? contact_pop(contact, ret) : -EBADF;
}

int sim_input_get(struct link *link, int line)
{
	AUTO(unlock) struct simulator *simulator = lock(link);

	return simulator->lines[line].open ? simulator->lines[line].level : -EBADF;
}

void sim_line_close(struct link *link, int line)
{
	AUTO(unlock) struct simulator *simulator = lock(link);

	contact_free(TAKE(simulator->lines[line].contact));
	simulator->lines[line].open = false;
}

/* As with a pull-up to the parts' VDD, which is off: the line is high by the time that matters. */
void sim_output_float(struct link *link, int line)
{
	AUTO(unlock) struct simulator *simulator = lock(link);

	simulator->lines[line] = (struct line){ .level = true };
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
