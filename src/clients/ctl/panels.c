/* SPDX-License-Identifier: MIT */
#include "ctl/ctl.h"
#include "deck/board.h"

size_t ctl_panel_count(const struct ctl *ctl)
{
	size_t count = json_length(json_member(ctl->status, "panels"));

	return MIN(count, PANELS_MAX);
}

struct ctl_panel ctl_panel_at(const struct ctl *ctl, size_t index)
{
	struct json_object *json = json_item(json_member(ctl->status, "panels"), index);

	return (struct ctl_panel){
		.name = json_text(json, "name"),
		.geometry = status_panel_geometry(json),
		.json = json,
		.index = index,
	};
}

/* Buffers are sized from it. */
static bool is_plausible(const struct geometry *geometry)
{
	return geometry->width > 0 && geometry->width <= FRAME_SIDE_MAX && geometry->height > 0 &&
	       geometry->height <= FRAME_SIDE_MAX &&
	       geometry->width * geometry->height <= FRAME_PIXELS_MAX &&
	       geometry->pixel_aspect >= 0.25 && geometry->pixel_aspect <= 4;
}

int ctl_status(struct ctl *ctl)
{
	int r = ctl->status ? 0
			    : ctl_call_json(ctl, OLEDD_LIST("status"), NULL, NULL, &ctl->status);

	for (size_t i = 0; r == 0 && i < ctl_panel_count(ctl); i++) {
		struct ctl_panel panel = ctl_panel_at(ctl, i);

		if (!is_plausible(&panel.geometry))
			r = error_set(
				&ctl->error, ERROR_UNSUPPORTED,
				"the panel \"%s\" is of a size that this oledctl does not know",
				panel.name);
	}
	return r;
}

void ctl_forget_status(struct ctl *ctl)
{
	json_object_put(TAKE(ctl->status));
}

int ctl_find_panel(struct ctl *ctl, const char *name, struct ctl_panel *ret)
{
	AUTO_BUFFER struct buffer names = { 0 };
	int r = ctl_status(ctl);

	if (r < 0)
		return r;
	for (size_t i = 0; i < ctl_panel_count(ctl); i++) {
		struct ctl_panel panel = ctl_panel_at(ctl, i);

		if (strcasecmp(panel.name, name) == 0) {
			*ret = panel;
			return 0;
		}
		buffer_printf(&names, "%s%s", i ? ", " : "", panel.name);
	}
	return error_set(&ctl->error, ERROR_UNKNOWN_PANEL, "there is no panel \"%.64s\"; %s%s",
			 name, names.size ? "the panels are " : "none is configured",
			 buffer_text(&names));
}

int ctl_find_panels(struct ctl *ctl, const char *names, panel_set *ret)
{
	AUTO_FREE char *copy = strdup(names);
	struct ctl_panel panel;
	int r = copy ? ctl_status(ctl) : error_no_memory(&ctl->error);

	*ret = 0;
	for (char *rest = copy; r == 0 && rest;) {
		r = ctl_find_panel(ctl, strsep(&rest, ","), &panel);
		*ret |= r == 0 ? (panel_set)1 << panel.index : 0;
	}
	if (r == 0 || strcasecmp(names, "all") != 0 || ctl_panel_count(ctl) == 0)
		return r;
	for (size_t i = 0; i < ctl_panel_count(ctl); i++)
		*ret |= (panel_set)1 << i;
	return 0;
}

int ctl_check_panel_arguments(struct ctl *ctl)
{
	struct ctl_panel panel;
	int r = 0;

	for (size_t i = 0; r == 0 && i < ctl->command.argument_count; i++)
		r = ctl_find_panel(ctl, ctl->command.arguments[i], &panel);
	return r;
}

bool ctl_selects_panel(const struct ctl *ctl, const char *name)
{
	for (size_t i = 0; i < ctl->command.argument_count; i++)
		if (strcasecmp(ctl->command.arguments[i], name) == 0)
			return true;
	return ctl->command.argument_count == 0;
}
