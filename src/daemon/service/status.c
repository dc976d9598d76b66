/* SPDX-License-Identifier: MIT */
#include "service/status.h"

#include "base/json-value.h"
#include "player/player.h"
#include "service/bus-load.h"
#include "service/panel.h"
#include "sim/simulator.h"

static void describe_switches(struct json_object *json, const struct panel *panel)
{
	struct json_object *all = json_set(json, "switches", json_object_new_array());
	struct json_object *pressed = json_set(json, "pressed", json_object_new_array());

	for (int id = 0; id < SWITCH_COUNT; id++) {
		const char *name = switch_set_name(&panel->switch_set, id);

		if (switch_set_has(&panel->switch_set, id))
			json_append(all, json_object_new_string(name));
		if (switches_is_down(panel->switches, id))
			json_append(pressed, json_object_new_string(name));
	}
}

static void describe_panel(struct json_object *json, const struct panel *panel)
{
	const struct wiring *wiring = panel->service->settings->wiring;
	const struct panel_status *status = &panel->status;
	struct panel_report report;
	struct json_object *layers;

	board_report(panel->service->board, panel->index, &report);
	json_set_text(json, "name", panel->name);
	json_set_text(json, "model", panel->part->model);
	json_set_text(json, "bus", wiring->buses[wiring->panels[panel->index].bus].name);
	json_set_int(json, "width", panel->geometry.width);
	json_set_int(json, "height", panel->geometry.height);
	json_set_text(json, "format", pixel_format_names[panel->geometry.format]);
	/* In full, so that a client fits a picture exactly as the daemon would. */
	json_set(json, "pixel_aspect", json_object_new_double(panel->geometry.pixel_aspect));
	json_set_int(json, "rotate", panel->settings.rotate);
	if (panel->settings.row > 0) {
		struct json_object *position = json_set(json, "position", json_object_new_object());

		json_set_int(position, "row", panel->settings.row);
		json_set_int(position, "column", panel->settings.column);
	}
	describe_switches(json, panel);
	json_set_flag(json, "online", status->online);
	json_set_text(json, "reason", status->reason);
	json_set_text(json, "state", panel->state);
	layers = json_set(json, "layers", json_object_new_array());
	for (int layer = 0; layer < LAYER_COUNT; layer++)
		if (status->layers & 1u << layer)
			json_append(layers, json_object_new_int(layer));
	json_set_int(json, "brightness", status->brightness);
	json_set_text(json, "power", power_names[status->power]);
	json_set_text(json, "idle", idle_stage_names[status->idle]);
	json_set_text(json, "mode", display_mode_names[status->mode]);
	json_set_int(json, "colors", panel_color_count(panel));
	json_set_text(json, "scroll", scroll_direction_names[status->scroll]);
	json_set_int(json, "frames_shown", (int64_t)report.frames_shown);
	json_set_int(json, "frames_dropped", (int64_t)report.frames_dropped);
}

static void describe_bus(struct json_object *json, struct service *service, int bus)
{
	const struct bus_load *load = &service->bus_loads[bus];
	uint64_t busy_us = board_busy_us(service->board, bus);
	double share = (double)(busy_us - load->busy_us[0]) /
		       (double)(clock_now_us() - load->since_us[0] + 1);

	json_set_text(json, "name", service->settings->wiring->buses[bus].name);
	json_set_int(json, "busy_us", (int64_t)busy_us);
	json_set_number(json, "busy_percent", round(1000 * MIN(share, 1)) / 10);
}

static void describe_simulator(struct json_object *json, const struct service *service)
{
	struct error first = { 0 };
	struct json_object *powered;

	json_set_int(json, "objections", simulator_objections(service->simulator, &first));
	json_set_text(json, "first", first.message);
	powered = json_set(json, "high_voltage", json_object_new_array());
	for (size_t i = 0; i < service->panel_count; i++) {
		struct simulator_sight view;

		simulator_look(service->simulator, (int)i, NULL, &view);
		if (view.high_voltage)
			json_append(powered, json_object_new_string(service->panels[i]->name));
	}
}

struct json_object *status_describe(struct service *service)
{
	struct json_object *json = json_object_new_object(), *list;

	json_set_text(json, "version", OLEDD_VERSION);
	json_set_flag(json, "simulated", service->simulated);
	json_set_flag(json, "paused", player_is_paused(service->player));
	json_set_text(json, "deck", player_deck(service->player));
	json_set_text(json, "page", player_page(service->player));

	list = json_set(json, "panels", json_object_new_array());
	for (size_t i = 0; i < service->panel_count; i++)
		describe_panel(json_append(list, json_object_new_object()), service->panels[i]);

	bus_loads_sample(service, clock_now_us());
	list = json_set(json, "buses", json_object_new_array());
	for (size_t i = 0; i < service->settings->wiring->bus_count; i++)
		describe_bus(json_append(list, json_object_new_object()), service, (int)i);

	list = json_set(json, "fonts", json_object_new_array());
	for (char **font = service->settings->fonts; *font; font++)
		json_append(list, json_object_new_string(*font));
	if (service->simulator)
		describe_simulator(json_set(json, "simulator", json_object_new_object()), service);
	return json;
}
