/* SPDX-License-Identifier: MIT */
#include "base/clock.h"
#include "companion/surface.h"

/* A press that waited this long, as while this program was stopped, is no longer meant. */
#define PRESS_AGE_MAX_US (2 * US_PER_SECOND)

/* @key is NULL for a command that names none. */
static void send_command(struct surface *surface, const char *command, const struct key *key,
			 const char *field, int value)
{
	char line[256], address[KEY_ADDRESS_SIZE] = "";

	if (key)
		layout_address(&surface->layout, surface->visit.form, key, address);
	snprintf(line, sizeof(line), "%s DEVICEID=%s %s%s%s=%d", command, surface->settings->id,
		 address, key ? " " : "", field, value);
	server_send(surface->server, line);
}

void surface_send_releases(struct surface *surface)
{
	for (size_t i = 0; surface->visit.is_added && i < surface->layout.count; i++)
		if (releases_take(&surface->releases, &surface->layout.keys[i]))
			send_command(surface, "KEY-PRESS", &surface->layout.keys[i], "PRESSED", 0);
}

static void press(struct surface *surface, const struct key *key)
{
	int digit = layout_digit(&surface->layout, key, surface->visit.turn);

	if (!surface->visit.is_locked) {
		releases_note_press(&surface->releases, key);
		send_command(surface, "KEY-PRESS", key, "PRESSED", 1);
	} else if (digit >= 0) {
		send_command(surface, "PINCODE-KEY", NULL, "KEY", digit);
	}
}

static void rock(struct surface *surface, const struct key *key, bool is_top, bool is_repeat)
{
	bool *is_turning = &surface->visit.is_turning[key - surface->layout.keys];

	if (surface->visit.is_locked || (is_repeat && !*is_turning))
		return;
	if (surface->visit.api_version >= API_CHANGE_PAGE &&
	    strcmp(key->panel, surface->settings->page_rocker) == 0) {
		send_command(surface, "CHANGE-PAGE", NULL, "DIRECTION", is_top);
		return;
	}
	*is_turning = true;
	send_command(surface, "KEY-ROTATE", key, "DIRECTION", is_top);
}

/* People act on what they see, so a press on any other layer's picture is not Companion's. */
static bool is_for_companion(const struct surface *surface, const struct oledd_event *event)
{
	return surface->visit.is_added &&
	       strcmp(event_text(event, "layer"), surface->settings->layer) == 0 &&
	       clock_now_us() <
		       clock_add(strtoull(event_text(event, "time"), NULL, 10), PRESS_AGE_MAX_US);
}

void surface_pass_gesture(struct surface *surface, const struct oledd_event *event)
{
	const struct key *key = layout_find_panel(&surface->layout, event_text(event, "panel"));
	const char *kind = oledd_event_kind(event), *name = oledd_event_field(event, "switch");
	bool is_press = strcmp(kind, "press") == 0, is_repeat = strcmp(kind, "repeat") == 0;

	if (!key || !name)
		return;
	if (strcmp(name, key->switch_name) == 0) {
		if (is_press && is_for_companion(surface, event))
			press(surface, key);
		else if (strcmp(kind, "release") == 0)
			releases_note_lift(&surface->releases, key);
		surface_send_releases(surface);
	} else if (key->is_rocker && (strcmp(name, "top") == 0 || strcmp(name, "bottom") == 0)) {
		if (is_press)
			surface->visit.is_turning[key - surface->layout.keys] = false;
		if ((is_press || is_repeat) && is_for_companion(surface, event))
			rock(surface, key, strcmp(name, "top") == 0, is_repeat);
	}
}
