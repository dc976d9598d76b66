/* SPDX-License-Identifier: MIT */
#include "input/switches.h"

#include "base/backoff.h"
#include "base/log.h"
#include "input/debounce.h"
#include "loop/timer.h"

#define EDGES_PER_TURN 64
/* This many edges with no pause between them are no bounce, but a line that oscillates. */
#define STORM_EDGES 256
#define STORM_PAUSE_US (10 * US_PER_MS)

struct contact {
	struct switches *switches;
	enum switch_id id;
	const struct wiring_contact *wiring;
	struct debounce debounce;
	sd_event_source *source; /* NULL unless it has a line of its own, and that is ours */
	struct matrix *matrix;
	struct matrix_watcher watcher;
	int matrix_level; /* as last seen */
};

struct switches {
	sd_event *loop;
	struct link *link;
	const char *panel_name;
	struct switches_client client;
	struct contact contacts[SWITCH_COUNT];
	struct keypad keypad;
	struct timer timer;
	struct timer retry_timer;
	struct backoff backoff;
	struct error fault;
	uint64_t last_edge_us;
	unsigned edge_count;
	bool in_storm;
};

DEFINE_AUTO(struct switches *, switches_free)

static void schedule(struct switches *switches)
{
	uint64_t deadline_us = keypad_deadline(&switches->keypad);

	for (int id = 0; id < SWITCH_COUNT; id++) {
		uint64_t settle_us = debounce_deadline(&switches->contacts[id].debounce);

		deadline_us = MIN(deadline_us, settle_us);
	}
	timer_set(&switches->timer, deadline_us);
}

static void contact_close(struct contact *contact)
{
	struct link *link = contact->switches->link;

	if (!contact->source)
		return;
	contact->source = sd_event_source_disable_unref(contact->source);
	contact->debounce.in_window = false;
	link->ops->line_close(link, contact->wiring->line);
	keypad_found(&contact->switches->keypad, contact->id, false, clock_now_us());
}

static void set_fault(struct switches *switches, const struct error *fault)
{
	if (*fault->message)
		timer_set(&switches->retry_timer, backoff_fail(&switches->backoff, clock_now_us()));
	if (strcmp(fault->message, switches->fault.message) == 0)
		return;
	if (*fault->message)
		log_warning("panel %s: no presses: %s", switches->panel_name, fault->message);
	else
		log_info("panel %s: its switches work again", switches->panel_name);
	switches->fault = *fault;
	switches->client.fault_changed(switches->client.userdata);
}

static void contact_fail(struct contact *contact, int cause)
{
	struct error fault;

	error_format(&fault, ERROR_OFFLINE, "cannot read the switch: %s", strerror(-cause));
	contact_close(contact);
	set_fault(contact->switches, &fault);
}

/* Before Linux 5.7 an edge carries the time of day. */
static uint64_t plausible_time(uint64_t time_us)
{
	uint64_t now_us = clock_now_us();

	return time_us <= now_us && now_us - time_us < US_PER_MINUTE ? time_us : now_us;
}

static int64_t priority(const struct switches *switches)
{
	return switches->in_storm ? SD_EVENT_PRIORITY_NORMAL : SD_EVENT_PRIORITY_IMPORTANT;
}

/* Switches go before all else in the loop, so a storm would starve clients and even SIGTERM. It
 * lasts until there has been a pause. */
static void count_edge(struct switches *switches)
{
	uint64_t now_us = clock_now_us();
	bool was_in_storm = switches->in_storm;

	if (now_us - switches->last_edge_us > STORM_PAUSE_US) {
		switches->in_storm = false;
		switches->edge_count = 0;
	}
	switches->last_edge_us = now_us;
	if (++switches->edge_count > STORM_EDGES)
		switches->in_storm = true;
	if (switches->in_storm == was_in_storm)
		return;
	sd_event_source_set_priority(switches->timer.source, priority(switches));
	for (int id = 0; id < SWITCH_COUNT; id++)
		if (switches->contacts[id].source)
			sd_event_source_set_priority(switches->contacts[id].source,
						     priority(switches));
}

static void contact_read_edges(struct contact *contact)
{
	struct link *link = contact->switches->link;

	for (int i = 0; contact->source && i < EDGES_PER_TURN; i++) {
		struct link_edge edge;
		int r = link->ops->input_read_edge(link, contact->wiring->line, &edge);
		uint64_t time_us;

		if (r < 0)
			contact_fail(contact, r);
		if (r <= 0)
			return;
		count_edge(contact->switches);
		time_us = plausible_time(edge.time_us);
		if (debounce_edge(&contact->debounce, !edge.level, time_us))
			keypad_contact(&contact->switches->keypad, contact->id, !edge.level,
				       time_us);
	}
}

static void contact_settle(struct contact *contact, uint64_t now_us)
{
	struct link *link = contact->switches->link;
	int level = contact->matrix ? contact->matrix_level
				    : link->ops->input_get(link, contact->wiring->line);

	if (level < 0)
		contact_fail(contact, level);
	else if (debounce_settle(&contact->debounce, !level, now_us))
		keypad_contact(&contact->switches->keypad, contact->id, !level, now_us);
}

static int on_edge(UNUSED sd_event_source *source, UNUSED int fd, uint32_t events, void *userdata)
{
	struct contact *contact = userdata;

	contact_read_edges(contact);
	if (contact->source && (events & (EPOLLHUP | EPOLLERR)))
		contact_fail(contact, -ENODEV);
	schedule(contact->switches);
	return 0;
}

static void on_deadline(void *userdata)
{
	struct switches *switches = userdata;
	uint64_t now_us = clock_now_us();

	/* Edges that came before the deadline count first, however late this runs. */
	for (int id = 0; id < SWITCH_COUNT; id++)
		contact_read_edges(&switches->contacts[id]);
	for (int id = 0; id < SWITCH_COUNT; id++)
		if (debounce_deadline(&switches->contacts[id].debounce) <= now_us)
			contact_settle(&switches->contacts[id], now_us);
	keypad_advance(&switches->keypad, now_us);
	schedule(switches);
}

static void contact_open(struct contact *contact, struct error *error)
{
	struct switches *switches = contact->switches;
	struct link *link = switches->link;
	int fd = link->ops->input_open(link, contact->wiring->line, error), r;

	if (fd < 0)
		return;
	r = link->ops->input_get(link, contact->wiring->line);
	contact->debounce.closed = r == 0;
	if (r >= 0)
		r = sd_event_add_io(switches->loop, &contact->source, fd, EPOLLIN, on_edge,
				    contact);
	if (r < 0) {
		error_format(error, ERROR_OFFLINE, "cannot watch the switch: %s", strerror(-r));
		link->ops->line_close(link, contact->wiring->line);
		return;
	}
	sd_event_source_set_priority(contact->source, priority(switches));
	keypad_found(&switches->keypad, contact->id, contact->debounce.closed, clock_now_us());
}

static void open_contacts(void *userdata)
{
	struct switches *switches = userdata;
	struct error fault = { 0 };

	for (int id = 0; id < SWITCH_COUNT; id++)
		if (switches->contacts[id].wiring->kind == CONTACT_ON_LINE &&
		    !switches->contacts[id].source)
			contact_open(&switches->contacts[id], &fault);
	set_fault(switches, &fault);
}

static void on_matrix(uint64_t time_us, void *userdata)
{
	struct contact *contact = userdata;
	struct switches *switches = contact->switches;
	int before = contact->matrix_level;
	int level = matrix_level(contact->matrix, contact->wiring->row, contact->wiring->column);

	contact->matrix_level = level;
	if (level < 0 || before < 0) {
		contact->debounce.in_window = false;
		contact->debounce.closed = level == 0;
		keypad_found(&switches->keypad, contact->id, level == 0, time_us);
		switches->client.fault_changed(switches->client.userdata);
	} else if (level != before && debounce_edge(&contact->debounce, !level, time_us)) {
		keypad_contact(&switches->keypad, contact->id, !level, time_us);
	}
	schedule(switches);
}

static void contact_init(struct switches *switches, enum switch_id id,
			 const struct wiring_contact *wiring, struct matrix *const *matrices)
{
	struct contact *contact = &switches->contacts[id];

	*contact = (struct contact){ switches, id, wiring, .watcher = { on_matrix, contact } };
	if (wiring->kind != CONTACT_IN_MATRIX)
		return;
	contact->matrix = matrices[wiring->matrix];
	contact->matrix_level = matrix_level(contact->matrix, wiring->row, wiring->column);
	contact->debounce.closed = contact->matrix_level == 0;
	keypad_found(&switches->keypad, id, contact->debounce.closed, clock_now_us());
	matrix_watch(contact->matrix, &contact->watcher);
}

int switches_new(sd_event *loop, struct link *link, struct matrix *const *matrices,
		 const struct wiring_panel *wiring, const struct key_timing *timing,
		 const struct switches_client *client, struct switches **ret)
{
	AUTO(switches_free) struct switches *switches = malloc(sizeof(*switches));
	int r;

	if (!switches)
		return -ENOMEM;
	*switches = (struct switches){
		.loop = loop,
		.link = link,
		.panel_name = wiring->name,
		.client = *client,
		.keypad = { .report = client->gesture,
			    .userdata = client->userdata,
			    .is_rocker = wiring->part->switches >> SWITCH_MIDDLE & 1 },
		.backoff = { 250 * US_PER_MS, 8 * US_PER_SECOND },
	};
	for (int id = 0; id < SWITCH_COUNT; id++)
		contact_init(switches, id, &wiring->contacts[id], matrices);
	switches_set_timing(switches, timing);

	r = timer_init(&switches->timer, loop, on_deadline, switches);
	if (r >= 0)
		r = timer_init(&switches->retry_timer, loop, open_contacts, switches);
	if (r < 0)
		return r;
	sd_event_source_set_priority(switches->timer.source, SD_EVENT_PRIORITY_IMPORTANT);
	/* The lines are claimed in the loop's first turn, before any client is served. */
	sd_event_source_set_priority(switches->retry_timer.source, SD_EVENT_PRIORITY_IMPORTANT);
	timer_set(&switches->retry_timer, 0);
	*ret = TAKE(switches);
	return 0;
}

void switches_free(struct switches *switches)
{
	if (!switches)
		return;
	keypad_cancel_all(&switches->keypad, clock_now_us());
	for (int id = 0; id < SWITCH_COUNT; id++) {
		contact_close(&switches->contacts[id]);
		if (switches->contacts[id].matrix)
			LIST_REMOVE(&switches->contacts[id].watcher, entry);
	}
	timer_destroy(&switches->timer);
	timer_destroy(&switches->retry_timer);
	free(switches);
}

void switches_set_timing(struct switches *switches, const struct key_timing *timing)
{
	switches->keypad.timing = *timing;
	for (int id = 0; id < SWITCH_COUNT; id++)
		switches->contacts[id].debounce.window_us = timing->debounce_us;
}

void switches_force(struct switches *switches, enum switch_id id, enum gesture gesture)
{
	keypad_force(&switches->keypad, id, gesture, clock_now_us());
	schedule(switches);
}

void switches_cancel_all(struct switches *switches)
{
	keypad_cancel_all(&switches->keypad, clock_now_us());
	schedule(switches);
}

bool switches_is_down(const struct switches *switches, enum switch_id id)
{
	return switches->keypad.keys[id].down;
}

const char *switches_fault(const struct switches *switches)
{
	for (int id = 0; id < SWITCH_COUNT; id++)
		if (switches->contacts[id].matrix && *matrix_fault(switches->contacts[id].matrix))
			return matrix_fault(switches->contacts[id].matrix);
	return switches->fault.message;
}
