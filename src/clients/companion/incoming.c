/* SPDX-License-Identifier: MIT */
#include "base/log.h"
#include "base/parse.h"
#include "bridge/base64.h"
#include "companion/surface.h"
#include "parts/part.h"

#define ADD_AGAIN_SECONDS 3
#define WARNINGS_MAX 10 /* for each connection */

#define warn(surface, ...)                                      \
	do {                                                    \
		if ((surface)->visit.warnings < WARNINGS_MAX) { \
			(surface)->visit.warnings++;            \
			log_warning(__VA_ARGS__);               \
		}                                               \
	} while (0)

static void add_device(struct surface *surface)
{
	const struct surface_settings *settings = surface->settings;
	AUTO_BUFFER struct buffer line = { 0 };
	struct error error;

	buffer_printf(&line, "ADD-DEVICE DEVICEID=%s PRODUCT_NAME=oledd BRIGHTNESS=1",
		      settings->id);
	/* Without this, Companion draws the lock itself. */
	if (surface->visit.api_version >= API_PINCODE && layout_has_keypad(&surface->layout))
		buffer_printf(&line, " PINCODE_LOCK=FULL");
	if (surface->visit.api_version >= API_CHANGE_PAGE && *settings->page_rocker)
		buffer_printf(&line, " CAN_CHANGE_PAGE=\"Let the rocker change pages\"");
	if (layout_describe(&surface->layout, surface->visit.form, &line, &error) < 0)
		server_give_up(surface->server, error.message);
	else
		server_send(surface->server, buffer_text(&line));
}

/* Nothing that CAPS can list is needed, so it is not waited for. */
static void on_begin(struct surface *surface, const struct message *message)
{
	int version = message_api_version(message);
	struct error error;

	if (version < API_OLDEST) {
		error_format(
			&error, ERROR_UNSUPPORTED,
			"its ApiVersion is \"%.32s\", and 1.7 (Companion 3.4) or later is needed",
			message_field(message, "ApiVersion"));
		server_give_up(surface->server, error.message);
		return;
	}
	surface->visit.api_version = version;
	surface->visit.form = version >= API_MANIFEST ? FORM_MANIFEST : FORM_GRID;
	add_device(surface);
}

/* While another connection has our id, Companion answers that one and not us. */
void surface_tick(void *userdata)
{
	struct surface *surface = userdata;

	if (surface->visit.is_added || ++surface->visit.seconds_waited % ADD_AGAIN_SECONDS != 0)
		return;
	if (surface->visit.seconds_waited == ADD_AGAIN_SECONDS)
		warn(surface, "Companion has not taken %s yet; does another board have this --id?",
		     surface->settings->id);
	add_device(surface);
}

static void on_add_device(struct surface *surface, const struct message *message)
{
	const struct surface_settings *settings = surface->settings;
	struct error error;

	if (surface->visit.is_added)
		return;
	if (message_says(message, "ERROR")) {
		error_format(&error, ERROR_FAILED, "it refuses the surface: %.200s",
			     message_field(message, "MESSAGE"));
		server_give_up(surface->server, error.message);
	} else if (message_says(message, "OK")) {
		surface->visit.is_added = true;
		log_info("joined Companion at %s port %d as %s", settings->endpoint.host,
			 settings->endpoint.port, settings->id);
		if (*settings->page_rocker && surface->visit.api_version < API_CHANGE_PAGE)
			warn(surface, "--page-rocker needs Companion 4.3 or later");
	}
}

/* A key whose picture is missing or unreadable turns black, rather than keep an old tally. */
static void on_key_state(struct surface *surface, const struct message *message)
{
	const struct layout *layout = &surface->layout;
	const struct key *key = layout_find_addressed(layout, surface->visit.form, message);
	const char *bitmap = message_field(message, "BITMAP");
	struct key_content content = { .width = layout->edge, .height = layout->edge };
	bool is_down;

	if (!key || surface->visit.is_locked)
		return;
	if (parse_bool(message_field(message, "PRESSED"), &is_down, NULL) == 0 && is_down)
		releases_note_shown_down(&surface->releases, key);
	if (surface->visit.form == FORM_MANIFEST)
		content = (struct key_content){ .width = key->width, .height = key->height };
	/* Before 4.3 no button has a location, so there any picture may be the lock's. */
	content.is_lock = surface->visit.has_met_lock && !*message_field(message, "LOCATION");
	if (*bitmap && (base64_decode(bitmap, &content.rgb) < 0 ||
			content.rgb.size != 3 * (size_t)content.width * content.height)) {
		warn(surface, "Companion's picture for %s is not %dx%d pixels of RGB in Base64",
		     key->panel, content.width, content.height);
		buffer_clear(&content.rgb);
	}
	painter_show(&surface->painter, key, content);
}

static void on_keys_clear(struct surface *surface, UNUSED const struct message *message)
{
	if (surface->visit.is_locked)
		return;
	for (size_t i = 0; i < surface->layout.count; i++)
		painter_show(&surface->painter, &surface->layout.keys[i],
			     (struct key_content){ .is_lock = true });
	/* It is the only sign of a lock that Companion draws itself. */
	surface->visit.has_met_lock = true;
	releases_note_lock_change(&surface->releases);
}

static void on_locked_state(struct surface *surface, const struct message *message)
{
	static const char stars[] = "********";
	bool is_locked;
	int typed = 0, rotation = 0;

	if (parse_bool(message_field(message, "LOCKED"), &is_locked, NULL) < 0 ||
	    (!is_locked && !surface->visit.is_locked))
		return;
	parse_int(message_field(message, "CHARACTER_COUNT"), 0, INT32_MAX, &typed, NULL);
	/* Companion counts anticlockwise. */
	parse_int(message_field(message, "ROTATION"), -270, 270, &rotation, NULL);
	surface->visit.turn = (4 - rotation / 90) % 4 * 90;
	for (size_t i = 0; i < surface->layout.count; i++) {
		const struct key *key = &surface->layout.keys[i];
		int digit = layout_digit(&surface->layout, key, surface->visit.turn);
		struct key_content content = { .turn = surface->visit.turn, .is_lock = is_locked };

		if (is_locked && digit >= 0)
			content.label[0] = (char)('0' + digit);
		else if (is_locked)
			snprintf(content.label, sizeof(content.label), "%.*s",
				 typed > 0 ? typed : INT32_MAX, typed > 0 ? stars : "Locked");
		painter_show(&surface->painter, key, content);
	}
	if (is_locked != surface->visit.is_locked)
		releases_note_lock_change(&surface->releases);
	surface->visit.is_locked = is_locked;
}

/* Level 0 is still lit. Black serves for dark, since "power off" would outlast a crash of ours. */
static void on_brightness(struct surface *surface, const struct message *message)
{
	const char *text = message_field(message, "VALUE");
	double exact;
	int percent;

	if (parse_number(text, &exact, NULL) < 0 || !(exact > -0.5 && exact < 100.5)) {
		warn(surface, "Companion's brightness: \"%.32s\" is not from 0 to 100", text);
		return;
	}
	percent = (int)lround(exact);
	dimmer_set(&surface->dimmer, (percent * BRIGHTNESS_MAX + 50) / 100);
	painter_set_dark(&surface->painter, percent == 0);
}

static void on_key_press(struct surface *surface, UNUSED const struct message *message)
{
	releases_note_answer(&surface->releases);
}

static const struct {
	const char *command;
	void (*run)(struct surface *surface, const struct message *message);
} device_commands[] = {
	{ "ADD-DEVICE", on_add_device }, { "BRIGHTNESS", on_brightness },
	{ "KEY-PRESS", on_key_press },	 { "KEY-STATE", on_key_state },
	{ "KEYS-CLEAR", on_keys_clear }, { "LOCKED-STATE", on_locked_state },
};

void surface_hear(const struct message *message, void *userdata)
{
	struct surface *surface = userdata;
	const char *device = message_field(message, "DEVICEID");

	if (surface->visit.api_version == 0) {
		on_begin(surface, message);
		return;
	}
	if (*message->damage.message)
		warn(surface, "a line from Companion is broken: %s", message->damage.message);
	if (strcmp(message->command, "ERROR") == 0 ||
	    (surface->visit.is_added && message_says(message, "ERROR")))
		warn(surface, "Companion says: %.32s: %.200s", message->command,
		     message_field(message, "MESSAGE"));
	/* A reply may name no device, and this connection has only one. */
	if (*device && strcmp(device, surface->settings->id) != 0)
		return;
	for (size_t i = 0; i < ARRAY_SIZE(device_commands); i++)
		if (strcmp(message->command, device_commands[i].command) == 0)
			device_commands[i].run(surface, message);
	surface_send_releases(surface);
}
