/* SPDX-License-Identifier: MIT */
#include "service/service.h"

#include <stdio.h>

#include "base/log.h"
#include "face/fonts.h"
#include "player/player.h"
#include "screen/adapter.h"
#include "service/presses.h"
#include "service/serving.h"
#include "service/sync.h"
#include "service/wear-log.h"
#include "sim/simulator.h"

DEFINE_AUTO(struct service *, service_free)

static void on_sync_timer(void *userdata)
{
	sync_check(userdata);
}

static void on_player_news(const struct player_news *news, void *userdata)
{
	static const enum event_kind note_kinds[] = {
		[NOTE_CUE] = EVENT_CUE, [NOTE_END] = EVENT_END, [NOTE_TRACE] = EVENT_TRACE
	};
	struct service *service = userdata;
	struct panel *panel = service->panels[news->panel];

	switch (news->kind) {
	case PLAYER_TIMER:
		service_emit(service, (struct event){ .kind = EVENT_TIMER, .panel = panel });
		break;
	case PLAYER_STATE:
		snprintf(panel->state, sizeof(panel->state), "%s", news->state);
		service_emit(service, (struct event){ .kind = EVENT_STATE, .panel = panel });
		break;
	case PLAYER_SCREEN:
		panel_render(panel, news->address);
		break;
	case PLAYER_LOADED:
		/* Whatever has taken the picture's place is what a sync must now wait for. */
		panel_render(panel, 0);
		sync_note_loaded(panel);
		break;
	case PLAYER_PAUSE:
		for (size_t i = 0; i < service->panel_count; i++)
			presses_note_pause(service->panels[i]);
		service_emit(service, (struct event){ .kind = EVENT_PAUSE_CHANGED });
		break;
	case PLAYER_NOTE:
		service_emit(service, (struct event){ .kind = note_kinds[news->note->kind],
						      .note = news->note });
		break;
	case PLAYER_DRAWN:
		sync_note_drawn(service);
		break;
	case PLAYER_VALUE:
		service_emit(service, (struct event){ .kind = EVENT_VALUE, .value = news->value });
		break;
	case PLAYER_PAGE:
		service_emit(service, (struct event){ .kind = EVENT_PAGE,
						      .name = player_page(service->player) });
		break;
	case PLAYER_DECK:
		service_emit(service, (struct event){ .kind = EVENT_DECK,
						      .name = player_deck(service->player),
						      .session = news->writer });
		break;
	}
}

static void give_panels_to_player(struct service *service)
{
	const struct kit_settings *kit = &service->settings->kit;
	struct player_setup setup = { .panel_count = service->panel_count,
				      kit->switch1,
				      kit->switch2,
				      kit->rocker,
				      service->fonts };

	for (size_t i = 0; i < service->panel_count; i++) {
		const struct panel *panel = service->panels[i];

		setup.panels[i] = (struct player_panel){ panel->name, panel->part, panel->screen,
							 panel->settings.brightness };
	}
	player_set_panels(service->player, &setup);
}

static void check_board(struct service *service)
{
	for (size_t i = 0; i < service->panel_count; i++)
		panel_check_health(service->panels[i]);
	if (service->suspended && (!service->board || board_is_suspended(service->board)))
		service_emit(service, (struct event){ .kind = EVENT_ASLEEP });
	sync_check(service);
}

static int on_board(UNUSED sd_event_source *source, UNUSED int fd, UNUSED uint32_t events,
		    void *userdata)
{
	struct service *service = userdata;

	board_acknowledge(service->board);
	check_board(service);
	return 0;
}

static int start_board(struct service *service)
{
	const struct wiring *wiring = service->settings->wiring;
	uint64_t now_us = clock_now_us();
	int r;

	if (service->panel_count == 0)
		return 0;
	for (size_t i = 0; i < wiring->bus_count; i++)
		service->bus_loads[i] = (struct bus_load){ .since_us = { now_us, now_us } };
	if (service->simulated) {
		service->simulator = simulator_new(wiring, SIMULATOR_WIRE_SPEED);
		service->link = service->simulator ? simulator_link(service->simulator) : NULL;
	} else {
		service->link = link_new_linux(wiring);
	}
	r = service->link ? board_new(wiring, service->link, &service->board) : -ENOMEM;
	if (r >= 0)
		r = sd_event_add_io(service->loop, &service->board_source, board_fd(service->board),
				    EPOLLIN, on_board, service);
	for (size_t i = 0; r >= 0 && i < wiring->matrix_count; i++)
		r = matrix_new(service->loop, service->link, &wiring->matrices[i],
			       &service->matrices[i]);
	for (size_t i = 0; r >= 0 && i < service->panel_count; i++)
		r = panel_attach(service->panels[i], presses_on_gesture);
	if (r < 0)
		return r;

	if (service->suspended)
		board_set_suspended(service->board, true);
	return board_start(service->board);
}

static void stop_board(struct service *service)
{
	for (size_t i = 0; i < service->panel_count; i++)
		panel_detach(service->panels[i]);
	for (size_t i = 0; i < WIRING_MATRICES_MAX; i++)
		matrix_free(TAKE(service->matrices[i]));
	service->board_source = sd_event_source_disable_unref(service->board_source);
	if (service->board)
		board_free(TAKE(service->board));
	link_free(TAKE(service->link));
	service->simulator = NULL;
}

static void free_panel(struct panel *panel)
{
	if (panel)
		presses_free(panel);
	panel_free(panel);
}

static bool is_among(const struct panel *panel, struct panel *const *panels, size_t count)
{
	for (size_t i = 0; i < count; i++)
		if (panels[i] == panel)
			return true;
	return false;
}

static struct panel *find_same_panel(struct service *service, const struct settings *settings,
				     size_t index)
{
	const struct wiring_panel *wiring = &settings->wiring->panels[index];

	for (size_t i = 0; i < service->panel_count; i++) {
		struct panel *panel = service->panels[i];

		if (strcmp(panel->name, wiring->name) == 0 && panel->part == wiring->part &&
		    memcmp(&panel->switch_set, &wiring->switches, sizeof(wiring->switches)) == 0 &&
		    panel->settings.rotate == settings->panels[index].rotate)
			return panel;
	}
	return NULL;
}

/* The panels under other settings: those that stay, and new ones. */
struct lineup {
	struct panel *panels[PANELS_MAX];
	size_t count;
};

static int line_up(struct service *service, const struct settings *settings, struct lineup *ret)
{
	int r = 0;

	*ret = (struct lineup){ .count = settings->wiring->panel_count };
	for (size_t i = 0; r >= 0 && i < ret->count; i++) {
		ret->panels[i] = find_same_panel(service, settings, i);
		if (ret->panels[i])
			continue;
		r = panel_new(service, &settings->wiring->panels[i], &settings->panels[i],
			      &ret->panels[i]);
		if (r >= 0)
			r = presses_new(ret->panels[i]);
	}
	for (size_t i = 0; r < 0 && i < ret->count; i++)
		if (!is_among(ret->panels[i], service->panels, service->panel_count))
			free_panel(ret->panels[i]);
	return r;
}

/* Leaves the panels that have gone in @lineup. */
static void swap_panels(struct service *service, struct lineup *lineup)
{
	struct lineup before = { .count = service->panel_count };

	memcpy(before.panels, service->panels, sizeof(before.panels));
	for (size_t i = 0; i < before.count; i++) {
		if (is_among(before.panels[i], lineup->panels, lineup->count))
			continue;
		panel_detach(before.panels[i]);
		service_emit(service, (struct event){ .kind = EVENT_PANEL_LEAVING,
						      .panel = before.panels[i] });
	}

	memcpy(service->panels, lineup->panels, sizeof(service->panels));
	service->panel_count = lineup->count;
	for (size_t i = 0; i < service->panel_count; i++) {
		struct panel *panel = service->panels[i];

		panel->index = (int)i;
		panel_configure(panel, &service->settings->wiring->panels[i],
				&service->settings->panels[i]);
		if (!is_among(panel, before.panels, before.count))
			service_emit(service,
				     (struct event){ .kind = EVENT_PANEL_ADDED, .panel = panel });
	}

	lineup->count = 0;
	for (size_t i = 0; i < before.count; i++)
		if (!is_among(before.panels[i], service->panels, service->panel_count))
			lineup->panels[lineup->count++] = before.panels[i];
}

static int rejoin_board(struct service *service)
{
	for (size_t i = 0; i < service->panel_count; i++) {
		struct panel *panel = service->panels[i];
		int r = panel->switches ? 0 : panel_attach(panel, presses_on_gesture);

		if (r < 0)
			return r;
		panel_check_health(panel);
		panel_update(panel);
	}
	return 0;
}

static void warn_if_empty(const struct service *service)
{
	if (service->panel_count == 0)
		log_warning(
			"no panel is configured, so no GPIO pin is driven; describe the wiring as "
			"oledd.conf(5) shows, then reload the service");
}

int service_reload(struct service *service, struct settings *settings, struct error *error)
{
	struct settings *before = service->settings;
	struct fonts *fonts = fonts_new((const char *const *)settings->fonts, false);
	struct lineup lineup;
	int r;

	if (!fonts || line_up(service, settings, &lineup) < 0) {
		fonts_unref(fonts);
		settings_free(settings);
		return error_no_memory(error);
	}
	fonts_unref(service->fonts);
	service->fonts = fonts;

	if (wiring_equal(service->settings->wiring, settings->wiring)) {
		/* The running board points into the old one. */
		struct wiring *running = service->settings->wiring;

		service->settings->wiring = settings->wiring;
		settings->wiring = running;
	} else {
		stop_board(service);
	}
	service->settings = settings;
	swap_panels(service, &lineup);
	give_panels_to_player(service);
	r = service->board ? rejoin_board(service) : start_board(service);
	settings_free(before);

	/* A reply lets a client's next request run, so these come when all is in place. */
	service->stopping = r < 0;
	for (size_t i = 0; i < lineup.count; i++) {
		presses_finish(lineup.panels[i]);
		free_panel(lineup.panels[i]);
	}
	if (r < 0)
		return error_set(error, ERROR_FAILED, "cannot start the panels: %s", strerror(-r));
	sync_restart(service);
	warn_if_empty(service);
	service_emit(service, (struct event){ .kind = EVENT_STATUS });
	return 0;
}

int service_new(sd_event *loop, struct settings *settings, const char *store_path, bool simulate,
		struct service **ret, struct error *error)
{
	AUTO(service_free) struct service *service = calloc(1, sizeof(*service));
	struct lineup lineup;
	int r;

	if (!service) {
		settings_free(settings);
		return error_no_memory(error);
	}
	service->loop = loop;
	service->settings = settings;
	service->simulated = simulate;
	r = jobs_new(loop, &service->jobs);
	if (r >= 0)
		r = timer_init(&service->sync_timer, loop, on_sync_timer, service);
	if (r < 0)
		return error_set(error, ERROR_FAILED, "cannot set up the loop: %s", strerror(-r));
	r = keeper_new(loop, service->jobs, store_path, &service->keeper, error);
	if (r < 0)
		return r;

	service->player = player_new(loop, service->jobs, service->keeper, on_player_news, service);
	service->fonts = fonts_new((const char *const *)settings->fonts, false);
	service->wear_log = wear_log_new(service->jobs, store_path, simulate);
	service->adapter = adapter_new();
	if (!service->player || !service->fonts || !service->wear_log || !service->adapter ||
	    line_up(service, settings, &lineup) < 0)
		return error_no_memory(error);
	keeper_on_change(service->keeper, serving_follow_store, service);
	swap_panels(service, &lineup);
	*ret = TAKE(service);
	return 0;
}

int service_start(struct service *service, struct error *error)
{
	int r;

	service->started = true;
	warn_if_empty(service);
	give_panels_to_player(service);
	r = start_board(service);
	if (r < 0)
		return error_set(error, ERROR_FAILED, "cannot start the panels: %s", strerror(-r));
	return 0;
}

void service_stop(struct service *service)
{
	service->stopping = true;
	stop_board(service);
	for (size_t i = 0; i < service->panel_count; i++)
		presses_finish(service->panels[i]);
	sync_check(service);
	if (service->started)
		panels_save_wear(service);
	service->started = false;
	if (service->player)
		player_stop(service->player);
	if (service->jobs)
		jobs_finish(service->jobs);
}

void service_free(struct service *service)
{
	if (!service)
		return;
	service_stop(service);
	player_free(service->player);
	keeper_free(service->keeper);
	for (size_t i = 0; i < service->panel_count; i++)
		free_panel(service->panels[i]);
	jobs_free(service->jobs);
	wear_log_free(service->wear_log);
	adapter_free(service->adapter);
	fonts_unref(service->fonts);
	timer_destroy(&service->sync_timer);
	settings_free(service->settings);
	free(service);
}

void service_set_suspended(struct service *service, bool suspended)
{
	if (suspended == service->suspended)
		return;
	service->suspended = suspended;
	/* Whoever wakes the system is about to look at the panels. */
	for (size_t i = 0; !suspended && i < service->panel_count; i++) {
		screen_use(service->panels[i]->screen, clock_now_us());
		panel_submit_again(service->panels[i]);
	}
	if (service->board)
		board_set_suspended(service->board, suspended);
	check_board(service);
}

bool service_is_progressing(struct service *service)
{
	return !service->board || board_is_progressing(service->board);
}
