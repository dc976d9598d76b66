/* SPDX-License-Identifier: MIT */
#include "ctl/view.h"

#include <poll.h>

#include "base/clock.h"
#include "ctl/output.h"
#include "ctl/terminal.h"
#include "parts/part.h"
#include "picture/convert.h"
#include "picture/png-file.h"

/* The shortest time between redraws, and the pace at which scrolling is followed. */
#define REDRAW_INTERVAL_US (50 * US_PER_MS)

struct view {
	struct ctl *ctl;
	struct tiles tiles;
	bool status_is_stale;
	bool must_redraw;
	bool quit;
};

static void view_clear(struct view *view)
{
	free(view->tiles.items);
}

static bool has(const struct tile *tile, const char *member, const char *value)
{
	return strcmp(json_text(tile->panel.json, member), value) == 0;
}

static bool is_dim(const struct tile *tile)
{
	return has(tile, "power", "dim") || has(tile, "idle", "dimmed");
}

static bool is_moving(const struct tile *tile)
{
	return !has(tile, "scroll", "stop") || has(tile, "idle", "saver");
}

const char *tile_remark(const struct tile *tile)
{
	if (!json_flag(tile->panel.json, "online"))
		return "offline";
	if (!has(tile, "power", "on"))
		return json_text(tile->panel.json, "power");
	return has(tile, "idle", "off") ? "asleep" : json_text(tile->panel.json, "state");
}

/* An impression, not a measure: the lowest level is still lit, and must stay legible here. */
static void apply_brightness(struct tile *tile)
{
	int level = CLAMP(json_int(tile->panel.json, "brightness"), 0, BRIGHTNESS_MAX);
	int percent = 40 + 60 * level / BRIGHTNESS_MAX;

	if (is_dim(tile) || !json_flag(tile->panel.json, "online"))
		percent = percent * 6 / 10;
	for (int i = 0; i < 3 * tile->image.width * tile->image.height; i++)
		tile->bytes[i] = tile->bytes[i] * percent / 100;
}

static int fetch_snapshot(struct ctl *ctl, struct tile *tile)
{
	AUTO(frame_free) struct frame *frame = NULL;
	AUTO_BUFFER struct buffer png = { 0 };
	struct byte_reader reader;
	int r = ctl_call(ctl, OLEDD_LIST("snapshot", tile->panel.name), NULL, NULL, &png);

	if (r < 0)
		return r;
	reader = byte_reader_from_memory(png.data, png.size);
	r = png_decode(&reader, &tile->panel.geometry, &STYLE_DEFAULT, &frame, &ctl->error);
	if (r < 0)
		return r;
	frame_to_rgb(frame, tile->bytes);
	apply_brightness(tile);
	tile->stale = false;
	return 0;
}

static int compare_places(const void *a, const void *b)
{
	const struct ctl_panel *one = a, *other = b;
	struct grid pair = grid_of_panels((struct json_object *[]){ one->json, other->json }, 2);

	if (pair.kind != GRID_POSITIONED)
		return (int)one->index - (int)other->index;
	return (pair.cells[0].row - pair.cells[1].row) * pair.columns + pair.cells[0].column -
	       pair.cells[1].column;
}

static int fetch_status(struct view *view)
{
	struct ctl_panel panels[PANELS_MAX];
	struct json_object *described[PANELS_MAX];
	struct ctl *ctl = view->ctl;
	size_t count = 0, keys = 0;
	int r;

	view->tiles.count = 0;
	ctl_forget_status(ctl);
	r = ctl_status(ctl);
	if (r < 0)
		return r;
	for (size_t i = 0; i < ctl_panel_count(ctl); i++)
		if (ctl_selects_panel(ctl, ctl_panel_at(ctl, i).name))
			panels[count++] = ctl_panel_at(ctl, i);
	qsort(panels, count, sizeof(*panels), compare_places);
	free(view->tiles.items);
	view->tiles.items = calloc(count + 1, sizeof(struct tile));
	if (!view->tiles.items)
		return error_no_memory(&ctl->error);

	for (size_t i = 0; i < count; i++) {
		struct tile *tile = &view->tiles.items[i];

		tile->panel = panels[i];
		tile->image = (struct rgb_image){ tile->panel.geometry.width,
						  tile->panel.geometry.height, tile->bytes };
		tile->stale = true;
		tile->first_key = keys;
		keys += json_length(json_member(tile->panel.json, "switches"));
		described[i] = tile->panel.json;
	}
	view->tiles.count = count;
	view->tiles.grid = grid_of_panels(described, count);
	grid_narrow_gaps(&view->tiles.grid);
	view->status_is_stale = false;
	return 0;
}

static int refresh(struct view *view)
{
	int r = view->status_is_stale ? fetch_status(view) : 0;

	for (size_t i = 0; r == 0 && i < view->tiles.count; i++) {
		struct tile *tile = &view->tiles.items[i];

		if (tile->stale || is_moving(tile))
			r = fetch_snapshot(view->ctl, tile);
	}
	return r;
}

static void on_event(UNUSED struct oledd *oledd, const struct oledd_event *event, void *userdata)
{
	const char *panel = oledd_event_field(event, "panel");
	struct view *view = userdata;

	view->must_redraw = true;
	if (strcmp(oledd_event_kind(event), "picture") != 0 || !panel) {
		view->status_is_stale = true;
		return;
	}
	for (size_t i = 0; i < view->tiles.count; i++)
		if (strcmp(view->tiles.items[i].panel.name, panel) == 0)
			view->tiles.items[i].stale = true;
}

static void take_key(struct view *view, char key)
{
	const char *found = key ? strchr(VIEW_KEYS, key) : NULL;
	size_t index = found ? strcspn(VIEW_KEYS, (char[]){ key, '\0' }) : 0;

	view->quit |= key == 'q' || key == 'Q';
	for (size_t i = 0; found && i < view->tiles.count; i++) {
		const struct tile *tile = &view->tiles.items[i];
		struct json_object *switches = json_member(tile->panel.json, "switches");

		/* A refusal means that it is down already; a lost daemon shows in the loop. */
		if (index >= tile->first_key && index - tile->first_key < json_length(switches))
			oledd_press(view->ctl->oledd, tile->panel.name,
				    json_as_text(json_item(switches, index - tile->first_key)),
				    NULL);
	}
}

static void take_keys(struct view *view)
{
	char keys[64];
	ssize_t n = read(STDIN_FILENO, keys, sizeof(keys));

	view->quit |= n <= 0;
	/* The digits in the sequence of a function key must not press anything. */
	for (ssize_t i = 0; i < n && keys[i] != '\033'; i++)
		take_key(view, keys[i]);
}

static int redraw(struct view *view, struct terminal *terminal)
{
	struct terminal_area area = { .true_color = terminal_has_true_color(),
				      .interactive = true };
	struct buffer lines = { 0 };
	int r = refresh(view);

	/* A reload took the panel away, and the event that says so is on its way. */
	if (r == error_code_errno(ERROR_UNKNOWN_PANEL))
		return 0;
	if (r < 0)
		return r;
	terminal_get_size(&area.columns, &area.rows);
	view_in_terminal(&view->tiles, &area, &lines);
	terminal_draw(terminal, &lines);

	view->must_redraw = false;
	for (size_t i = 0; i < view->tiles.count; i++)
		view->must_redraw |= is_moving(&view->tiles.items[i]);
	return 0;
}

static int follow(struct view *view, struct terminal *terminal)
{
	struct oledd *oledd = view->ctl->oledd;
	uint64_t due_us = 0;
	int r = 0;

	while (r >= 0 && !view->quit && !terminal->fatal_signal) {
		struct pollfd fds[] = {
			{ oledd_get_fd(oledd), oledd_get_events(oledd) },
			{ terminal->signal_fd, POLLIN },
			{ terminal->has_keys ? STDIN_FILENO : -1, POLLIN },
		};
		uint64_t now_us = clock_now_us();
		int wait_ms = now_us >= due_us ? 0 : (int)((due_us - now_us) / US_PER_MS) + 1;

		poll(fds, ARRAY_SIZE(fds), view->must_redraw ? wait_ms : -1);
		if (fds[1].revents) {
			terminal_take_signal(terminal);
			view->must_redraw = true;
			continue;
		}
		if (fds[2].revents)
			take_keys(view);
		r = ctl_check(view->ctl, oledd_dispatch(oledd, 0));
		if (r >= 0 && view->must_redraw && clock_now_us() >= due_us) {
			due_us = clock_now_us() + REDRAW_INTERVAL_US;
			r = redraw(view, terminal);
		}
	}
	return MIN(r, 0);
}

static int view_live(struct view *view)
{
	struct ctl *ctl = view->ctl;
	struct terminal terminal = { 0 };
	int r = ctl_call(ctl, OLEDD_LIST("subscribe", "picture"), NULL, NULL, NULL);

	if (r == 0)
		r = terminal_open(&terminal, &ctl->error);
	if (r < 0)
		return r;
	oledd_on_event(ctl->oledd, on_event, view);
	r = follow(view, &terminal);
	terminal_close(&terminal);
	return r;
}

static int view_once(struct view *view, const char *png_path)
{
	struct terminal_area area = { .true_color = terminal_has_true_color() };
	AUTO_BUFFER struct buffer out = { 0 };
	int rows, r = refresh(view);

	if (r == 0 && png_path)
		r = view_sheet(&view->tiles, &out, &view->ctl->error);
	if (r < 0)
		return r;
	if (!png_path) {
		terminal_get_size(&area.columns, &rows);
		view_in_terminal(&view->tiles, &area, &out);
	}
	return write_output(view->ctl, png_path ? png_path : "-", &out);
}

int verb_view(struct ctl *ctl)
{
	__attribute__((cleanup(view_clear))) struct view view = {
		.ctl = ctl,
		.status_is_stale = true,
		.must_redraw = true,
	};
	const char *png_path = ctl_option(ctl, "png");
	int r = png_path ? check_output_path(ctl, png_path) : 0;

	if (!png_path && ctl->command.json)
		return ctl_misuse(ctl, "view has no JSON to give without --png; try status");
	if (r == 0)
		r = ctl_check_panel_arguments(ctl);
	if (r < 0)
		return r;
	return !png_path && isatty(STDOUT_FILENO) ? view_live(&view) : view_once(&view, png_path);
}
