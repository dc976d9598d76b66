/* SPDX-License-Identifier: MIT */
/* Requests that change how a panel shows its picture. */
#include "base/parse.h"
#include "driver/driver.h"
#include "service/operation.h"

#define SCROLL_SPEED_DEFAULT 20
#define SCROLL_SPEED_MAX 100

static int read_choice(const struct request *request, const char *const *names, int *ret,
		       struct error *error)
{
	int r = parse_choice(request_argument(request, 1), names, ret, error);

	if (r < 0)
		error_prefix(error, "%s", request->operation->name);
	return r;
}

static int use_panels(const struct request *request)
{
	PANEL_FOREACH(request->service, request->panels)
		screen_use(panel->screen, request->begun_us);
	request_update_panels(request);
	return 0;
}

static int run_brightness(struct request *request, struct error *error)
{
	const char *word = request_argument(request, 1);
	bool restores = is_word(word, "restore"), owned = false;
	int level = 0, r = restores ? 0 : parse_int(word, 0, BRIGHTNESS_MAX, &level, error);

	if (r < 0) {
		error_prefix(error, "brightness");
		return r;
	}
	r = request_bool_option(request, "owned", &owned, error);
	if (r < 0 || (owned && request->session->departed))
		return r;
	PANEL_FOREACH(request->service, request->panels) {
		struct screen *screen = panel->screen;
		bool changes =
			screen_set_brightness(screen, restores ? screen->lasting_brightness : level,
					      owned ? request->session : NULL);

		/* An owner has to say its level again after each reload, which must wake nothing.
		 */
		if (changes || !(owned || restores))
			screen_use(screen, request->begun_us);
	}
	request_update_panels(request);
	return 0;
}

static int run_power(struct request *request, struct error *error)
{
	int power, r = read_choice(request, power_names, &power, error);

	if (r < 0)
		return r;
	PANEL_FOREACH(request->service, request->panels)
		screen_set_power(panel->screen, power, request->begun_us);
	request_update_panels(request);
	return 0;
}

static int run_mode(struct request *request, struct error *error)
{
	int mode, r = read_choice(request, display_mode_names, &mode, error);

	if (r < 0)
		return r;
	PANEL_FOREACH(request->service, request->panels)
		panel->screen->mode = mode;
	return use_panels(request);
}

static int run_colors(struct request *request, struct error *error)
{
	static const char *const counts[] = { "65536", "256", NULL };
	const struct wiring *wiring = request->service->settings->wiring;
	int only_256, r = read_choice(request, counts, &only_256, error);

	if (r < 0)
		return r;
	PANEL_FOREACH(request->service, request->panels) {
		if (panel->geometry.format != PIXEL_COLOR)
			return error_set(error, ERROR_UNSUPPORTED, "%s is not a colour part",
					 panel->name);
		if (only_256 && !part_has_256_colors(panel->part))
			return error_set(error, ERROR_UNSUPPORTED,
					 "%s is a module, which has no mode of 256 colours",
					 panel->name);
		if (only_256 && !wiring->panels[panel->index].accelerate)
			return error_set(error, ERROR_UNSUPPORTED,
					 "%s has accelerate = no, which keeps it to 16-bit writes",
					 panel->name);
	}
	PANEL_FOREACH(request->service, request->panels)
		panel->screen->only_256_colors = only_256;
	return use_panels(request);
}

static int read_rows(const char *text, int height, struct scroll *scroll, struct error *error)
{
	AUTO_FREE char *copy = strdup(text);
	char *rest = copy;
	int last;

	if (!copy)
		return error_no_memory(error);
	if (parse_int(strsep(&rest, "-"), 0, height - 1, &scroll->first_row, NULL) < 0 || !rest ||
	    parse_int(rest, scroll->first_row, height - 1, &last, NULL) < 0)
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "rows: \"%.64s\" is not FIRST-LAST within 0-%d", text, height - 1);
	scroll->row_count = last - scroll->first_row + 1;
	return 0;
}

static int run_scroll(struct request *request, struct error *error)
{
	const char *rows = words_option(&request->words, "rows");
	struct scroll scrolls[PANELS_MAX];
	int speed = SCROLL_SPEED_DEFAULT, direction;
	int layer = request_layer(request, error), r = layer;

	if (r >= 0)
		r = read_choice(request, scroll_direction_names, &direction, error);
	if (r >= 0)
		r = request_int_option(request, "speed", 1, SCROLL_SPEED_MAX, &speed, error);
	if (r < 0)
		return r;
	PANEL_FOREACH(request->service, request->panels) {
		struct scroll *scroll = &scrolls[panel->index];

		*scroll = (struct scroll){ direction, US_PER_SECOND / speed, 0,
					   panel->geometry.height };
		r = rows ? read_rows(rows, panel->geometry.height, scroll, error) : 0;
		if (r < 0)
			return r;
		if (direction != SCROLL_STOP && !(screen_layers(panel->screen) & 1u << layer))
			return error_set(error, ERROR_NOT_FOUND,
					 "layer %d of %s holds nothing to scroll", layer,
					 panel->name);
	}
	PANEL_FOREACH(request->service, request->panels)
		screen_scroll(panel->screen, layer, &scrolls[panel->index], request->begun_us);
	request_update_panels(request);
	return 0;
}

const struct operation look_operations[] = {
	{ "brightness", "PANEL LEVEL", run_brightness, "owned", .several = true },
	{ "power", "PANEL on|dim|off|standby", run_power, .several = true },
	{ "mode", "PANEL normal|inverse|all-on|all-off", run_mode, .several = true },
	{ "colors", "PANEL 65536|256", run_colors, .several = true },
	{ "scroll", "PANEL left|right|up|down|stop", run_scroll, "speed rows layer",
	  .several = true },
	{ 0 },
};
