/* SPDX-License-Identifier: MIT */
#include "web/viewer.h"

#include <inttypes.h>
#include <stdio.h>

#include "bridge/base64.h"
#include "bridge/upstream.h"
#include "ctl/grid.h"
#include "loop/timer.h"
#include "web/stream.h"

#define LOAD_INTERVAL_US US_PER_SECOND
#define ID_SIZE 24

struct viewer {
	struct viewer **slot;
	char id[ID_SIZE];
	struct stream stream;
	struct upstream *upstream; /* NULL once it has ended */

	/* What is owed is noted, and fetched only when the browser can take it. */
	struct timer timer;
	struct json_object *fresh; /* as keys, the panels whose picture the browser has */
	int snapshots_pending;
	uint64_t next_pictures_us;
	uint64_t next_status_us;
	int64_t events_missed;
	bool has_pages;
	bool has_values;
	bool values_pending;
	uint64_t next_values_us;

	struct timer lease;
	int switches_held;
};

struct snapshot {
	struct viewer *viewer;
	char panel[];
};

struct movement {
	struct viewer *viewer;
	struct exchange *exchange;
	bool down;
};

static void schedule(struct viewer *viewer)
{
	timer_set_no_later(&viewer->timer, clock_now_us());
}

static void send_and_drop(struct viewer *viewer, const char *name, struct json_object *data)
{
	stream_send(&viewer->stream, name, data);
	json_object_put(data);
}

static struct json_object *new_base64(const uint8_t *bytes, size_t size)
{
	AUTO_BUFFER struct buffer text = { 0 };

	base64_encode(bytes, size, &text);
	return text.failed ? NULL : json_object_new_string(buffer_text(&text));
}

static void on_snapshot(UNUSED struct oledd *oledd, int result, const void *png, size_t size,
			void *userdata)
{
	AUTO_FREE struct snapshot *snapshot = userdata;
	struct viewer *viewer = snapshot->viewer;
	struct json_object *data = result < 0 ? NULL : json_object_new_object();

	if (--viewer->snapshots_pending == 0)
		schedule(viewer);
	if (!data)
		return;
	json_set_text(data, "panel", snapshot->panel);
	json_object_object_add(data, "png", new_base64(png, size));
	send_and_drop(viewer, "picture", data);
}

static void fetch_picture(struct viewer *viewer, const char *panel)
{
	AUTO_FREE struct snapshot *snapshot = malloc(sizeof(*snapshot) + strlen(panel) + 1);

	if (!snapshot)
		return;
	snapshot->viewer = viewer;
	memcpy(snapshot->panel, panel, strlen(panel) + 1);
	if (upstream_send(viewer->upstream, OLEDD_LIST("snapshot", panel), NULL, on_snapshot,
			  snapshot, NULL) < 0)
		return;
	snapshot = NULL;
	viewer->snapshots_pending++;
	json_object_object_add(viewer->fresh, panel, NULL);
}

/* The daemon has no event for a step of scrolling. */
static bool is_scrolling(struct json_object *panel)
{
	const char *power = json_text(panel, "power"), *idle = json_text(panel, "idle");

	if (strcmp(power, "off") == 0 || strcmp(power, "standby") == 0 || strcmp(idle, "off") == 0)
		return false;
	return strcmp(json_text(panel, "scroll"), "stop") != 0 || strcmp(idle, "saver") == 0;
}

static void fetch_pictures(struct viewer *viewer, struct json_object *panels, uint64_t now_us)
{
	for (size_t i = 0; i < json_length(panels); i++) {
		struct json_object *panel = json_item(panels, i);
		const char *name = json_text(panel, "name");

		if (json_object_object_get_ex(viewer->fresh, name, NULL) && !is_scrolling(panel))
			continue;
		if (now_us < viewer->next_pictures_us) {
			timer_set_no_later(&viewer->timer, viewer->next_pictures_us);
			return;
		}
		fetch_picture(viewer, name);
	}
	if (viewer->snapshots_pending == 0)
		return;
	viewer->next_pictures_us = now_us + PICTURE_INTERVAL_US;
	viewer->next_status_us = MIN(viewer->next_status_us, now_us + LOAD_INTERVAL_US);
}

static void on_values(UNUSED struct oledd *oledd, int result, const void *json, UNUSED size_t size,
		      void *userdata)
{
	AUTO(json_object_put)
	struct json_object *reply = result < 0 ? NULL : json_tokener_parse(json);
	struct viewer *viewer = userdata;

	viewer->values_pending = false;
	viewer->next_values_us = clock_now_us() + VALUES_INTERVAL_US;
	if (reply)
		stream_send(&viewer->stream, "values", json_member(reply, "values"));
	schedule(viewer);
}

static void fetch_values(struct viewer *viewer, uint64_t now_us)
{
	if (now_us < viewer->next_values_us)
		timer_set_no_later(&viewer->timer, viewer->next_values_us);
	else if (upstream_send(viewer->upstream, OLEDD_LIST("values"), NULL, on_values, viewer,
			       NULL) == 0)
		viewer->has_values = viewer->values_pending = true;
}

static void on_store_list(UNUSED struct oledd *oledd, int result, const void *json,
			  UNUSED size_t size, void *userdata)
{
	AUTO(json_object_put)
	struct json_object *reply = result < 0 ? NULL : json_tokener_parse(json);
	struct json_object *pages = json_member(json_member(reply, "deck"), "pages");

	if (reply)
		send_and_drop(userdata, "pages",
			      pages ? json_object_get(pages) : json_object_new_array());
}

static void catch_up(void *userdata)
{
	struct viewer *viewer = userdata;
	struct json_object *status = viewer->upstream ? upstream_status(viewer->upstream) : NULL;
	uint64_t now_us = clock_now_us();

	if (!status || stream_is_behind(&viewer->stream))
		return;
	if (viewer->events_missed > 0)
		send_and_drop(viewer, "missed", json_object_new_int64(viewer->events_missed));
	viewer->events_missed = 0;

	if (viewer->next_status_us <= now_us) {
		viewer->next_status_us = NEVER;
		upstream_refresh(viewer->upstream);
	}
	if (!viewer->has_pages)
		viewer->has_pages = upstream_send(viewer->upstream, OLEDD_LIST("store", "list"),
						  NULL, on_store_list, viewer, NULL) == 0;
	if (!viewer->has_values && !viewer->values_pending)
		fetch_values(viewer, now_us);
	if (viewer->snapshots_pending == 0)
		fetch_pictures(viewer, json_member(status, "panels"), now_us);
	timer_set_no_later(&viewer->timer, viewer->next_status_us);
}

static void add_cells(struct json_object *list)
{
	size_t count = MIN(json_length(list), PANELS_MAX);
	struct json_object *panels[PANELS_MAX] = { 0 };
	struct grid grid;

	for (size_t i = 0; i < count; i++)
		panels[i] = json_item(list, i);
	grid = grid_of_panels(panels, count);
	grid_narrow_gaps(&grid);
	for (size_t i = 0; grid.kind != GRID_LIST && i < count; i++) {
		struct json_object *cell = json_set(panels[i], "cell", json_object_new_object());

		json_set_int(cell, "row", grid.cells[i].row);
		json_set_int(cell, "column", grid.cells[i].column);
	}
}

static void on_status(void *userdata)
{
	struct viewer *viewer = userdata;
	struct json_object *status = upstream_status(viewer->upstream);
	struct json_object *buses = json_member(status, "buses");

	add_cells(json_member(status, "panels"));
	stream_send(&viewer->stream, "status", status);
	/* Follow each meter back to nought. */
	for (size_t i = 0; i < json_length(buses); i++)
		if (json_number(json_item(buses, i), "busy_percent") > 0)
			viewer->next_status_us =
				MIN(viewer->next_status_us, clock_now_us() + LOAD_INTERVAL_US);
	schedule(viewer);
}

static void forget_all(struct viewer *viewer)
{
	struct json_object *none = json_object_new_object();

	viewer->has_pages = viewer->has_values = false;
	if (!none) {
		stream_end(&viewer->stream);
		return;
	}
	json_object_put(viewer->fresh);
	viewer->fresh = none;
}

static void forward_event(struct viewer *viewer, const struct oledd_event *event)
{
	struct json_object *data =
		stream_is_behind(&viewer->stream) ? NULL : json_object_new_object();
	const char *name;

	if (!data) {
		viewer->events_missed++;
		return;
	}
	for (size_t i = 0; (name = oledd_event_field_name(event, i)); i++)
		json_set_text(data, name, oledd_event_field(event, name));
	json_set_text(data, "kind", oledd_event_kind(event));
	send_and_drop(viewer, "event", data);
}

static void on_event(const struct oledd_event *event, void *userdata)
{
	struct viewer *viewer = userdata;
	const char *kind = oledd_event_kind(event), *panel = oledd_event_field(event, "panel");
	bool is_picture = strcmp(kind, "picture") == 0, is_value = strcmp(kind, "value") == 0;

	if (is_value)
		viewer->has_values = false;
	else if (!panel && strcmp(kind, "page") != 0)
		forget_all(viewer);
	else if (panel && (is_picture || strcmp(kind, "status") == 0))
		json_object_object_del(viewer->fresh, panel);
	if (!is_picture && !is_value) {
		forward_event(viewer, event);
		viewer->next_status_us = 0;
	}
	schedule(viewer);
}

static void on_lost(const char *why, void *userdata)
{
	struct viewer *viewer = userdata;

	viewer->switches_held = 0;
	viewer_renew(viewer);
	forget_all(viewer);
	send_and_drop(viewer, "away", json_object_new_string(why));
}

void viewer_end(struct viewer *viewer)
{
	stream_end(&viewer->stream);
	upstream_free(TAKE(viewer->upstream));
}

static void on_lease_over(void *userdata)
{
	viewer_end(userdata);
}

static void on_drained(void *userdata)
{
	schedule(userdata);
}

static void viewer_free(void *userdata)
{
	struct viewer *viewer = userdata;

	upstream_free(viewer->upstream);
	timer_destroy(&viewer->timer);
	timer_destroy(&viewer->lease);
	json_object_put(viewer->fresh);
	*viewer->slot = NULL;
	free(viewer);
}

static int viewer_init(struct viewer *viewer, const struct web *web)
{
	static const char *const subscription[] = { "subscribe", "picture", "value",
						    "page",	 "deck",    NULL };
	const struct upstream_handler handler = { on_status, on_event, on_lost, viewer,
						  subscription };
	struct json_object *hello;

	/* A page that outlives this process must not meet its id in the next. */
	snprintf(viewer->id, sizeof(viewer->id), "%" PRIu64, clock_now_us());
	viewer->stream = (struct stream){ on_drained, viewer_free, viewer };
	viewer->next_status_us = NEVER;
	viewer->fresh = json_object_new_object();
	if (!viewer->fresh || timer_init(&viewer->timer, web->loop, catch_up, viewer) < 0 ||
	    timer_init(&viewer->lease, web->loop, on_lease_over, viewer) < 0 ||
	    upstream_new(web->loop, web->socket_path, &handler, &viewer->upstream) < 0)
		return -ENOMEM;

	hello = json_object_new_object();
	if (!hello)
		return -ENOMEM;
	json_set_text(hello, "viewer", viewer->id);
	json_set_int(hello, "lease_ms", HOLD_LEASE_US / US_PER_MS);
	json_set_int(hello, "picture_max", COMMAND_PICTURE_MAX);
	send_and_drop(viewer, "hello", hello);
	return 0;
}

int viewer_open(struct web *web, struct exchange *exchange, struct error *error)
{
	struct viewer *viewer;
	size_t index = 0;

	while (index < VIEWERS_MAX && web->viewers[index])
		index++;
	if (index == VIEWERS_MAX)
		return error_set(error, ERROR_BUSY, "%d pages are open already", VIEWERS_MAX);
	viewer = calloc(1, sizeof(*viewer));
	if (!viewer)
		return error_no_memory(error);
	web->viewers[index] = viewer;
	viewer->slot = &web->viewers[index];
	if (viewer_init(viewer, web) < 0) {
		viewer_free(viewer);
		return error_no_memory(error);
	}
	stream_open(&viewer->stream, web->loop, exchange);
	return 0;
}

int viewer_find(const struct web *web, const char *id, struct viewer **ret, struct error *error)
{
	for (size_t i = 0; i < VIEWERS_MAX; i++) {
		struct viewer *viewer = web->viewers[i];

		if (viewer && !viewer->stream.ended && strcmp(viewer->id, id) == 0) {
			*ret = viewer;
			return 0;
		}
	}
	return error_set(error, ERROR_NOT_FOUND, "this page has lost its connection");
}

void viewer_renew(struct viewer *viewer)
{
	timer_set_after(&viewer->lease, viewer->switches_held > 0 ? HOLD_LEASE_US : NEVER);
}

static void on_moved(struct oledd *oledd, int result, UNUSED const void *data, UNUSED size_t size,
		     void *userdata)
{
	AUTO_FREE struct movement *movement = userdata;
	struct viewer *viewer = movement->viewer;
	struct error error;

	/* A release fails only for a panel that has gone, which holds nothing either. */
	if (movement->down && result == 0)
		viewer->switches_held++;
	else if (!movement->down && viewer->switches_held > 0)
		viewer->switches_held--;
	viewer_renew(viewer);

	if (result < 0) {
		daemon_failure(oledd, &error);
		exchange_fail(movement->exchange, &error);
	} else {
		exchange_reply(movement->exchange, "text/plain", "", 0);
	}
}

int viewer_move_switch(struct viewer *viewer, struct exchange *exchange, bool down,
		       struct error *error)
{
	struct movement *movement = malloc(sizeof(*movement));
	int r;

	if (!movement)
		return error_no_memory(error);
	*movement = (struct movement){ viewer, exchange, down };
	r = upstream_send(viewer->upstream,
			  OLEDD_LIST(down ? "press" : "release",
				     exchange_parameter(exchange, "panel"),
				     exchange_parameter(exchange, "switch")),
			  OLEDD_LIST("hold", down ? "yes" : NULL), on_moved, movement, error);
	if (r < 0)
		free(movement);
	return r;
}
