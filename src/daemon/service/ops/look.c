/* SPDX-License-Identifier: MIT */
/* Requests that change how a panel shows its picture. */
#include "base/parse.h"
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

static int apply(struct panel *panel)
{
	panel_mark_active(panel);
	panel_update(panel);
	return 0;
}

static int run_brightness(struct request *request, struct error *error)
{
	struct panel *panel = request->panel;
	int r = parse_int(request_argument(request, 1), 0, BRIGHTNESS_MAX, &panel->look.brightness,
			  error);

	if (r < 0)
		error_prefix(error, "brightness");
	return r < 0 ? r : apply(panel);
}

static int run_power(struct request *request, struct error *error)
{
	int power, r = read_choice(request, power_names, &power, error);

	if (r < 0)
		return r;
	/* Nothing scrolls in the dark, and a controller starts again from home. */
	if (look_is_dark(&request->panel->look))
		request->panel->look.scroll_since_us = clock_now_us();
	request->panel->look.power = power;
	return apply(request->panel);
}

static int run_mode(struct request *request, struct error *error)
{
	int mode, r = read_choice(request, display_mode_names, &mode, error);

	if (r < 0)
		return r;
	request->panel->look.mode = mode;
	return apply(request->panel);
}

static int run_colors(struct request *request, struct error *error)
{
	static const char *const counts[] = { "65536", "256", NULL };
	struct panel *panel = request->panel;
	int only_256, r = read_choice(request, counts, &only_256, error);

	if (r < 0)
		return r;
	if (panel->geometry.format != PIXEL_COLOR)
		return error_set(error, ERROR_UNSUPPORTED, "%s is not a colour part", panel->name);
	if (only_256 && !panel->service->settings->wiring->panels[panel->index].accelerate)
		return error_set(error, ERROR_UNSUPPORTED,
				 "%s has accelerate = no, which keeps it to 16-bit writes",
				 panel->name);
	panel->look.only_256_colors = only_256;
	return apply(panel);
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
	struct panel *panel = request->panel;
	struct scroll scroll = { .row_count = panel->geometry.height };
	int speed = SCROLL_SPEED_DEFAULT, direction;
	int r = read_choice(request, scroll_direction_names, &direction, error);

	if (r >= 0)
		r = request_int_option(request, "speed", 1, SCROLL_SPEED_MAX, &speed, error);
	if (r >= 0 && rows)
		r = read_rows(rows, panel->geometry.height, &scroll, error);
	if (r < 0)
		return r;
	scroll.direction = direction;
	scroll.step_us = US_PER_SECOND / speed;
	/* A controller that is asked for the scroll that it has goes on from where it is. */
	if (!scroll_equal(&scroll, &panel->look.scroll))
		panel->look.scroll_since_us = clock_now_us();
	panel->look.scroll = scroll;
	return apply(panel);
}

const struct operation look_operations[] = {
	{ "brightness", "PANEL LEVEL", run_brightness },
	{ "power", "PANEL on|dim|off|standby", run_power },
	{ "mode", "PANEL normal|inverse|all-on|all-off", run_mode },
	{ "colors", "PANEL 65536|256", run_colors },
	{ "scroll", "PANEL left|right|up|down|stop", run_scroll, "speed rows" },
	{ 0 },
};
