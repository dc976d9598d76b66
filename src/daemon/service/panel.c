/* SPDX-License-Identifier: MIT */
#include "service/panel.h"

#include <stdio.h>

#include "base/log.h"
#include "picture/draw.h"
#include "player/player.h"
#include "screen/adapter.h"
#include "service/bus-load.h"
#include "service/wear-log.h"

DEFINE_AUTO(struct panel *, panel_free)

static struct adapter *aimed_adapter(const struct panel *panel)
{
	adapter_aim(panel->service->adapter, panel->part, panel->settings.rotate);
	return panel->service->adapter;
}

static void count_wear(struct panel *panel, __typeof__(wear_add) *add)
{
	uint64_t now_us = clock_now_us();

	add(panel->wear, panel->wearing ? &panel->submitted : NULL, panel->max_contrast,
	    now_us - panel->wear_counted_us);
	panel->wear_counted_us = now_us;
}

void panel_count_wear(struct panel *panel)
{
	count_wear(panel, wear_add);
}

void panels_save_wear(struct service *service)
{
	struct error error;

	for (size_t i = 0; i < service->panel_count; i++)
		panel_count_wear(service->panels[i]);
	if (wear_log_save(service->wear_log, NULL, NULL, NULL, &error) < 0)
		log_warning("cannot save the wear records: %s", error.message);
}

static bool wanted_equal(const struct wanted *a, const struct wanted *b)
{
	return a->brightness == b->brightness && a->power == b->power && a->mode == b->mode &&
	       scroll_equal(&a->scroll, &b->scroll) && frame_equal(a->frame, b->frame);
}

static void submit(struct panel *panel, const struct wanted *wanted)
{
	if (panel->serial != 0 && wanted_equal(wanted, &panel->submitted))
		return;
	if (panel->switches) {
		bus_loads_sample(panel->service, clock_now_us());
		panel->serial = board_submit(panel->service->board, panel->index, wanted);
	}
	count_wear(panel, wear_sample);
	frame_copy(panel->output, wanted->frame);
	panel->submitted = *wanted;
	panel->submitted.frame = panel->output;
}

static bool status_equal(const struct panel_status *a, const struct panel_status *b)
{
	return a->online == b->online && strcmp(a->reason, b->reason) == 0 &&
	       a->brightness == b->brightness && a->power == b->power && a->idle == b->idle &&
	       a->mode == b->mode && a->only_256_colors == b->only_256_colors &&
	       a->scroll == b->scroll && a->layers == b->layers;
}

/* Returns whether it changed. */
static bool refresh_status(struct panel *panel, enum idle_stage idle)
{
	struct panel_status status = {
		.online = panel->health == PANEL_ONLINE,
		.brightness = panel->screen->brightness,
		.power = panel->screen->power,
		.idle = idle,
		.mode = panel->screen->mode,
		.only_256_colors = panel->screen->only_256_colors,
		.scroll = panel->screen->top->scroll.direction,
		.layers = screen_layers(panel->screen),
	};
	const char *reason = panel->health == PANEL_STARTING ? "starting" : panel->offline_reason;

	if (status.online)
		reason = panel->switches ? switches_fault(panel->switches) : "";
	snprintf(status.reason, sizeof(status.reason), "%s", reason);
	if (status_equal(&status, &panel->status))
		return false;
	panel->status = status;
	return true;
}

/* Returns whether a snapshot has changed, other than by a scroll that began or went on. */
static bool refresh_seen(struct panel *panel, const struct look *look,
			 const struct frame *unscrolled)
{
	struct scroll scroll = look_shows_picture(look) ? look->scroll : (struct scroll){ 0 };
	bool jumped = panel->seen_scroll.direction != SCROLL_STOP &&
		      (!scroll_equal(&scroll, &panel->seen_scroll) ||
		       look->scroll_since_us != panel->seen_scroll_since_us);
	bool differs = !frame_equal(unscrolled, panel->seen);

	if (differs)
		frame_copy(panel->seen, unscrolled);
	panel->seen_scroll = scroll;
	panel->seen_scroll_since_us = look->scroll_since_us;
	return jumped || differs;
}

void panel_render(struct panel *panel, unsigned address)
{
	struct service *service = panel->service;
	struct adapter *adapter = aimed_adapter(panel);
	uint64_t now_us = clock_now_us(), next_us;
	struct look look;
	struct idle_outcome outcome = screen_look(panel->screen, now_us, &look);
	struct panel_status before = panel->status;
	struct wanted wanted;
	bool changed;

	next_us = adapter_render(adapter, &look, now_us, &wanted);
	timer_set_no_later(&panel->timer, MIN(next_us, outcome.next_us));
	submit(panel, &wanted);
	changed = refresh_seen(panel, &look, adapter_unscrolled(adapter, &look, &wanted));

	if (refresh_status(panel, outcome.stage))
		service_emit(
			service,
			(struct event){ .kind = EVENT_STATUS, .panel = panel, .before = &before });
	if (address != 0)
		service_emit(service, (struct event){ .kind = EVENT_ADDRESS,
						      .panel = panel,
						      .address = address });
	if (panel->screen->top != screen_lasting(panel->screen, 0))
		address = 0;
	if (changed || address != 0)
		service_emit(service, (struct event){ .kind = EVENT_PICTURE,
						      .panel = panel,
						      .address = address });
	/* Only when the daemon is awake anyway: saving has no timer of its own. */
	if (wear_log_is_due(service->wear_log, now_us))
		panels_save_wear(service);
}

void panel_update(struct panel *panel)
{
	screen_advance(panel->screen, clock_now_us());
	player_follow(panel->service->player);
	panel_render(panel, 0);
}

static void on_change(void *userdata)
{
	panel_update(userdata);
}

static int show_test_card(struct panel *panel, uint64_t now_us)
{
	struct frame *frame = frame_new_for(&panel->geometry);
	AUTO(source_unref) struct source *card = NULL;

	if (frame)
		draw_test_card(frame, panel->name);
	card = still_new(frame);
	screen_replace(panel->screen, card, now_us);
	return card ? 0 : -ENOMEM;
}

int panel_new(struct service *service, const struct wiring_panel *wiring,
	      const struct panel_settings *settings, struct panel **ret)
{
	AUTO(panel_free) struct panel *panel = calloc(1, sizeof(*panel));
	uint64_t now_us = clock_now_us();
	int r;

	if (!panel)
		return -ENOMEM;
	panel->service = service;
	panel->id = ++service->last_panel_id;
	snprintf(panel->name, sizeof(panel->name), "%s", wiring->name);
	panel->part = wiring->part;
	panel->switch_set = wiring->switches;
	panel->geometry = geometry_rotate(&panel->part->geometry, settings->rotate);
	panel->wear_counted_us = now_us;
	panel->screen = screen_new(&panel->geometry, now_us);
	panel->output = frame_new_for(&panel->part->geometry);
	panel->seen = frame_new_for(&panel->part->geometry);
	panel->wear = wear_log_get(service->wear_log, panel->name, panel->part);
	if (!panel->screen || !panel->output || !panel->seen || !panel->wear)
		return -ENOMEM;

	screen_set_brightness(panel->screen, settings->brightness, NULL);
	panel_configure(panel, wiring, settings);
	refresh_status(panel, IDLE_AWAKE);
	r = timer_init(&panel->timer, service->loop, on_change, panel);
	if (r >= 0)
		r = show_test_card(panel, now_us);
	if (r < 0)
		return r;
	*ret = TAKE(panel);
	return 0;
}

void panel_free(struct panel *panel)
{
	if (!panel)
		return;
	screen_free(panel->screen);
	timer_destroy(&panel->timer);
	frame_free(panel->output);
	frame_free(panel->seen);
	free(panel);
}

void panel_configure(struct panel *panel, const struct wiring_panel *wiring,
		     const struct panel_settings *settings)
{
	struct screen *screen = panel->screen;

	if (settings->only_256_colors != panel->settings.only_256_colors || !wiring->accelerate)
		screen->only_256_colors = settings->only_256_colors;
	screen->idle = settings->idle;
	screen->rotate = settings->rotate;
	panel->settings = *settings;
	if (panel->switches)
		switches_set_timing(panel->switches, &settings->timing);
}

int panel_attach(struct panel *panel, gesture_fn on_gesture)
{
	struct service *service = panel->service;
	const struct wiring_panel *wiring = &service->settings->wiring->panels[panel->index];
	const struct switches_client client = { on_gesture, on_change, panel };
	int r = switches_new(service->loop, service->link, service->matrices, wiring,
			     &panel->settings.timing, &client, &panel->switches);

	if (r < 0)
		return r;
	panel->max_contrast = wiring->max_contrast;
	panel_submit_again(panel);
	return 0;
}

void panel_submit_again(struct panel *panel)
{
	panel->serial = 0;
	panel_update(panel);
}

void panel_detach(struct panel *panel)
{
	if (!panel->switches)
		return;
	switches_cancel_all(panel->switches);
	switches_free(TAKE(panel->switches));
	panel_count_wear(panel);
	panel->wearing = false;
	panel->health = PANEL_STARTING;
	panel->screen->offline = false;
}

void panel_check_health(struct panel *panel)
{
	struct panel_report report;
	bool wearing, went_offline;

	board_report(panel->service->board, panel->index, &report);
	wearing = report.health == PANEL_ONLINE && !panel->service->suspended;
	if (wearing != panel->wearing) {
		panel_count_wear(panel);
		panel->wearing = wearing;
	}
	if (report.health == panel->health && strcmp(report.reason, panel->offline_reason) == 0)
		return;

	went_offline = report.health == PANEL_OFFLINE && panel->health != PANEL_OFFLINE;
	panel->health = report.health;
	panel->screen->offline = report.health == PANEL_OFFLINE;
	snprintf(panel->offline_reason, sizeof(panel->offline_reason), "%s", report.reason);
	if (went_offline)
		switches_cancel_all(panel->switches);
	panel_update(panel);
}

int panel_color_count(const struct panel *panel)
{
	return panel->status.only_256_colors ? 256 : pixel_white(panel->geometry.format) + 1;
}

const struct frame *panel_snapshot(struct panel *panel)
{
	uint64_t now_us = clock_now_us();
	struct look look;

	screen_look(panel->screen, now_us, &look);
	return adapter_snapshot(aimed_adapter(panel), &look, now_us);
}
