/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdatomic.h>
#include <systemd/sd-event.h>

#include "board/board.h"
#include "loop/job.h"
#include "loop/timer.h"
#include "service/event.h"
#include "service/settings.h"

struct bus_load {
	uint64_t since_us[2]; /* the older and the newer of two samples */
	uint64_t busy_us[2];
};

enum front_end {
	FRONT_END_SOCKET,
	FRONT_END_DBUS,
	FRONT_END_KIT,
	FRONT_END_COUNT,
};

/* All state, owned by the loop's thread. Front ends may read these fields, and change things only
 * by requests (request.h). */
struct service {
	sd_event *loop;
	struct jobs *jobs;
	struct settings *settings;	  /* replaced by a reload */
	struct panel *panels[PANELS_MAX]; /* in the order of the settings */
	size_t panel_count;
	struct keeper *keeper;
	struct player *player;
	struct wear_log *wear_log;
	struct fonts *fonts;
	struct adapter *adapter;

	bool simulated;
	bool started;
	bool suspended;
	bool stopping;
	struct matrix *matrices[WIRING_MATRICES_MAX];
	struct link *link;
	struct simulator *simulator; /* behind the link, if simulated */
	struct board *board;	     /* NULL while there is no panel */
	sd_event_source *board_source;
	struct bus_load bus_loads[PANELS_MAX];

	LIST_HEAD(, listener) listeners;
	LIST_HEAD(, sync_waiter) sync_waiters;
	struct timer sync_timer;
	uint64_t last_panel_id;
	size_t session_counts[FRONT_END_COUNT];
	size_t timer_listeners;
	size_t trace_listeners;
	size_t queued_memory;
	size_t client_memory;
	atomic_size_t decoding_memory; /* of animations; jobs add to it */
};

/* Takes @settings, also when it fails. Opens the store and touches no line. */
int service_new(sd_event *loop, struct settings *settings, const char *store_path, bool simulate,
		struct service **ret, struct error *error);
/* Powers the panels up. */
int service_start(struct service *service, struct error *error);
/* Releases what is pressed, powers down in order and ends all requests. Front ends that are still
 * there pass that on; they must make no more requests. */
void service_stop(struct service *service);
/* After the front ends have gone. */
void service_free(struct service *service);

/* Takes @settings. A panel that keeps its name, model and rotation keeps its content, and if the
 * wiring is the same no panel blinks. After a failure the service can only be stopped. */
int service_reload(struct service *service, struct settings *settings, struct error *error);

/* For system sleep. EVENT_ASLEEP follows a suspend. */
void service_set_suspended(struct service *service, bool suspended);
/* For the watchdog. */
bool service_is_progressing(struct service *service);
