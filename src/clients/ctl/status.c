/* SPDX-License-Identifier: MIT */
#include "base/clock.h"
#include "ctl/output.h"

static void add_switches(struct table *table, struct json_object *switches)
{
	AUTO_BUFFER struct buffer names = { 0 };

	for (size_t i = 0; i < json_length(switches); i++)
		buffer_printf(&names, "%s%s", i ? "," : "", json_as_text(json_item(switches, i)));
	table_cell(table, "%s", buffer_text(&names));
}

int verb_list(struct ctl *ctl)
{
	struct table table = { 0 };
	int r = ctl_status(ctl);

	if (r < 0)
		return r;
	set_result(ctl, json_object_get(json_member(ctl->status, "panels")));
	if (ctl->command.json)
		return 0;

	table_row(&table,
		  OLEDD_LIST("PANEL", "MODEL", "SIZE", "FORMAT", "BUS", "SWITCHES", "ONLINE"));
	for (size_t i = 0; i < ctl_panel_count(ctl); i++) {
		struct ctl_panel panel = ctl_panel_at(ctl, i);

		table_cell(&table, "%s", panel.name);
		table_cell(&table, "%s", json_text(panel.json, "model"));
		table_cell(&table, "%dx%d", panel.geometry.width, panel.geometry.height);
		table_cell(&table, "%s", json_text(panel.json, "format"));
		table_cell(&table, "%s", json_text(panel.json, "bus"));
		add_switches(&table, json_member(panel.json, "switches"));
		table_cell(&table, "%s", json_flag(panel.json, "online") ? "yes" : "no");
		table_end_row(&table);
	}
	table_print(&table);
	if (ctl_panel_count(ctl) == 0)
		print_note("oledctl: no panel is configured; see oledd.conf(5)");
	return 0;
}

/* Only what differs from the usual. */
static void add_remarks(struct table *table, struct json_object *panel)
{
	static const char *const usual[][2] = {
		{ "idle", "awake" },
		{ "mode", "normal" },
		{ "scroll", "stop" },
	};
	struct json_object *layers = json_member(panel, "layers");
	AUTO_BUFFER struct buffer text = { 0 };

	for (size_t i = 0; i < ARRAY_SIZE(usual); i++)
		if (strcmp(json_text(panel, usual[i][0]), usual[i][1]) != 0)
			buffer_printf(&text, ", %s %s", usual[i][0], json_text(panel, usual[i][0]));
	for (size_t i = 1; i < json_length(layers); i++)
		buffer_printf(&text, "%s%s", i == 1 ? ", layers 0+" : "+",
			      json_as_text(json_item(layers, i)));
	if (json_int(panel, "colors") == 256)
		buffer_printf(&text, ", 256 colours");
	if (json_length(json_member(panel, "pressed")) > 0)
		buffer_printf(&text, ", pressed");
	table_cell(table, "%s", buffer_text(&text) + MIN(text.size, strlen(", ")));
}

static void print_panels(const struct ctl *ctl)
{
	static const char *const members[] = { "state", "power", "brightness", "frames_shown",
					       "frames_dropped" };
	struct table table = { 0 };

	table_row(&table, OLEDD_LIST("PANEL", "ONLINE", "STATE", "POWER", "BRIGHTNESS", "SHOWN",
				     "DROPPED", "REMARKS"));
	for (size_t i = 0; i < ctl_panel_count(ctl); i++) {
		struct ctl_panel panel = ctl_panel_at(ctl, i);

		table_cell(&table, "%s", panel.name);
		table_cell(&table, "%s", json_flag(panel.json, "online") ? "yes" : "no");
		for (size_t m = 0; m < ARRAY_SIZE(members); m++)
			table_cell(&table, "%s", json_text(panel.json, members[m]));
		add_remarks(&table, panel.json);
		table_end_row(&table);
	}
	table_print(&table);

	for (size_t i = 0; i < ctl_panel_count(ctl); i++) {
		struct ctl_panel panel = ctl_panel_at(ctl, i);

		if (!json_flag(panel.json, "online"))
			print_line("%s is offline: %s", panel.name,
				   json_text(panel.json, "reason"));
	}
}

static void print_buses(struct json_object *buses)
{
	struct table table = { 0 };

	table_row(&table, OLEDD_LIST("BUS", "BUSY", "IN ALL"));
	for (size_t i = 0; i < json_length(buses); i++) {
		struct json_object *bus = json_item(buses, i);

		table_cell(&table, "%s", json_text(bus, "name"));
		table_cell(&table, "%.1f %%", json_number(bus, "busy_percent"));
		table_cell(&table, "%.2f s", json_number(bus, "busy_us") / US_PER_SECOND);
		table_end_row(&table);
	}
	table_print(&table);
}

int verb_status(struct ctl *ctl)
{
	struct json_object *simulator;
	int r = ctl_status(ctl);

	if (r < 0)
		return r;
	set_result(ctl, json_object_get(ctl->status));
	if (ctl->command.json)
		return 0;

	print_line("oledd %s%s%s", json_text(ctl->status, "version"),
		   json_flag(ctl->status, "simulated") ? ", simulated" : "",
		   json_flag(ctl->status, "paused") ? ", states paused" : "");
	simulator = json_member(ctl->status, "simulator");
	if (json_int(simulator, "objections") > 0)
		print_line("Objections of the simulator: %d, the first being: %s",
			   json_int(simulator, "objections"), json_text(simulator, "first"));
	print_text("\n");
	if (ctl_panel_count(ctl) == 0) {
		print_text("No panel is configured. Describe your wiring in " CONFIG_PATH ", as\n"
			   "\"man oledd.conf\" shows. Then check it and load it:\n\n"
			   "    sudo oledd --check\n"
			   "    sudo systemctl reload oledd\n");
		return 0;
	}
	print_panels(ctl);
	print_text("\n");
	print_buses(json_member(ctl->status, "buses"));
	return 0;
}

int verb_snapshot(struct ctl *ctl)
{
	const char *const *arguments = ctl->command.arguments;

	return save_reply(ctl, OLEDD_LIST("snapshot", arguments[0]), arguments[1]);
}
