/* SPDX-License-Identifier: MIT */
#include "service/panel.h"

#include <stdio.h>

#include "screen/adapter.h"
#include "service/presses.h"
#include "service/status.h"
#include "service/sync.h"
#include "service/wear-log.h"

DEFINE_AUTO(struct panel *, panel_free)

static struct idle_outcome cared_for_look(const struct panel *panel, uint64_t now_us,
					  struct look *ret)
{
	struct idle_outcome outcome;

	*ret = panel->look;
	outcome = idle_apply(&panel->settings.idle, panel->settings.rotate, panel->active_us,
			     now_us, ret);
	ret->scroll_in_software = panel->content_changed_us > ret->scroll_since_us;
	return outcome;
}

static struct adapter *aimed_adapter(const struct panel *panel)
{
	adapter_aim(panel->service->adapter, panel->part, panel->settings.rotate);
	return panel->service->adapter;
}

void panel_count_wear(struct panel *panel)
{
	uint64_t now_us = clock_now_us();

	wear_add(panel->wear, panel->wearing ? &panel->submitted : NULL, panel->max_contrast,
		 now_us - panel->wear_counted_us);
	panel->wear_counted_us = now_us;
}

static bool wanted_equal(const struct wanted *a, const struct wanted *b)
{
	return a->brightness == b->brightness && a->power == b->power && a->mode == b->mode &&
	       scroll_equal(&a->scroll, &b->scroll) && frame_equal(a->frame, b->frame);
}

/* Returns whether the part was given anything new. */
static bool submit(struct panel *panel, const struct wanted *wanted)
{
	if (panel->serial != 0 && wanted_equal(wanted, &panel->submitted))
		return false;
	if (panel->switches) {
		status_sample_load(panel->service, clock_now_us());
		panel->serial = board_submit(panel->service->board, panel->index, wanted);
	}
	panel_count_wear(panel);
	frame_copy(panel->output, wanted->frame);
	panel->submitted = *wanted;
	panel->submitted.frame = panel->output;
	return true;
}

static bool status_equal(const struct panel_status *a, const struct panel_status *b)
{
	return a->online == b->online && strcmp(a->reason, b->reason) == 0 &&
	       a->brightness == b->brightness && a->power == b->power && a->idle == b->idle &&
	       a->mode == b->mode && a->only_256_colors == b->only_256_colors &&
	       a->scroll == b->scroll;
}

/* Returns whether it changed. */
static bool refresh_status(struct panel *panel, enum idle_stage idle)
{
	struct panel_status status = {
		.online = panel->health == PANEL_ONLINE,
		.brightness = panel->look.brightness,
		.power = panel->look.power,
		.idle = idle,
		.mode = panel->look.mode,
		.only_256_colors = panel->look.only_256_colors,
		.scroll = panel->look.scroll.direction,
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

static void update(struct panel *panel, bool content_changed, int address)
{
	struct service *service = panel->service;
	uint64_t now_us = clock_now_us(), next_us;
	struct look look;
	struct idle_outcome idle = cared_for_look(panel, now_us, &look);
	struct panel_status before = panel->status;
	struct wanted wanted;
	bool changed, status_changed;

	next_us = adapter_render(aimed_adapter(panel), &look, now_us, &wanted);
	timer_set_no_later(&panel->timer, MIN(next_us, idle.next_us));
	changed = submit(panel, &wanted);
	status_changed = refresh_status(panel, idle.stage);

	if (status_changed)
		service_emit(service, (struct event){ EVENT_STATUS, panel, .before = &before });
	if (look.scroll.direction != SCROLL_STOP && !content_changed && !status_changed)
		changed = false;
	if (changed || address != 0)
		service_emit(service, (struct event){ EVENT_PICTURE, panel, .address = address });
	/* Only when the daemon is awake anyway: saving has no timer of its own. */
	if (wear_log_is_due(service->wear_log, now_us))
		service_save_wear(service);
}

void panel_update(struct panel *panel)
{
	update(panel, false, 0);
}

void panel_update_content(struct panel *panel, int address)
{
	panel->content_changed_us = clock_now_us();
	update(panel, true, address);
}

void panel_mark_active(struct panel *panel)
{
	panel->active_us = clock_now_us();
	/* These stages interrupted a client's scroll, which a controller starts again from home. */
	if (panel->status.idle >= IDLE_SAVER)
		panel->look.scroll_since_us = panel->active_us;
}

static void on_change(void *userdata)
{
	panel_update(userdata);
}

int panel_new(struct service *service, const struct wiring_panel *wiring,
	      const struct panel_settings *settings, struct panel **ret)
{
	AUTO(panel_free) struct panel *panel = calloc(1, sizeof(*panel));
	int r;

	if (!panel)
		return -ENOMEM;
	panel->service = service;
	panel->id = ++service->last_number;
	snprintf(panel->name, sizeof(panel->name), "%s", wiring->name);
	panel->part = wiring->part;
	panel->settings = *settings;
	panel->geometry = geometry_rotate(&panel->part->geometry, settings->rotate);
	panel->look.brightness = settings->brightness;
	panel->look.only_256_colors = settings->only_256_colors;
	panel->active_us = panel->wear_counted_us = clock_now_us();
	refresh_status(panel, IDLE_AWAKE);

	panel->output = frame_new_for(&panel->part->geometry);
	panel->wear = wear_log_get(service->wear_log, panel->name, panel->part);
	if (!panel->output || !panel->wear)
		return -ENOMEM;
	r = timer_init(&panel->timer, service->loop, on_change, panel);
	if (r >= 0)
		r = content_init(panel);
	if (r >= 0)
		r = presses_init(panel);
	if (r < 0)
		return r;
	*ret = TAKE(panel);
	return 0;
}

void panel_free(struct panel *panel)
{
	if (!panel)
		return;
	presses_destroy(panel);
	content_destroy(panel);
	timer_destroy(&panel->timer);
	frame_free(panel->output);
	free(panel);
}

void panel_configure(struct panel *panel, const struct panel_settings *settings)
{
	if (settings->brightness != panel->settings.brightness)
		panel->look.brightness = settings->brightness;
	if (settings->only_256_colors != panel->settings.only_256_colors)
		panel->look.only_256_colors = settings->only_256_colors;
	panel->settings = *settings;
	if (panel->switches)
		switches_set_timing(panel->switches, &settings->timing);
}

int panel_attach(struct panel *panel)
{
	struct service *service = panel->service;
	const struct wiring_panel *wiring = &service->settings->wiring->panels[panel->index];
	const struct switches_client client = { presses_on_gesture, on_change, panel };
	int r = switches_new(service->loop, service->link, wiring, &panel->settings.timing, &client,
			     &panel->switches);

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
	switches_release_all(panel->switches);
	switches_free(TAKE(panel->switches));
	panel_count_wear(panel);
	panel->wearing = false;
	panel->health = PANEL_STARTING;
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
	snprintf(panel->offline_reason, sizeof(panel->offline_reason), "%s", report.reason);
	if (went_offline)
		switches_release_all(panel->switches);
	panel_update(panel);
}

void panel_set_brightness(struct panel *panel, int level)
{
	panel->look.brightness = level;
	panel_update(panel);
}

void panel_set_state(struct panel *panel, const char *state)
{
	if (!*state && !*panel->state)
		return;
	snprintf(panel->state, sizeof(panel->state), "%s", state);
	service_emit(panel->service, (struct event){ EVENT_STATE, panel });
}

void panel_begin_load(struct panel *panel)
{
	panel->loads_pending++;
}

void panel_end_load(struct panel *panel)
{
	if (--panel->loads_pending == 0)
		sync_note_loaded(panel);
}

int panel_color_count(const struct panel *panel)
{
	return panel->status.only_256_colors ? 256 : pixel_white(panel->geometry.format) + 1;
}

const struct frame *panel_snapshot(struct panel *panel)
{
	uint64_t now_us = clock_now_us();
	struct look look;

	cared_for_look(panel, now_us, &look);
	return adapter_snapshot(aimed_adapter(panel), &look, now_us);
}
