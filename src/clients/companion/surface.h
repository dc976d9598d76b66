/* SPDX-License-Identifier: MIT */
#pragma once

#include "companion/dimmer.h"
#include "companion/painter.h"
#include "companion/releases.h"
#include "companion/server.h"

#define SURFACE_NAME_MAX 64
#define ID_PREFIX "oledd:"

/* The first versions of Companion's protocol that have each thing. */
#define API_OLDEST API_VERSION(1, 7)
#define API_PINCODE API_VERSION(1, 8)
#define API_MANIFEST API_VERSION(1, 9)
#define API_CHANGE_PAGE API_VERSION(1, 10)

struct surface_settings {
	const char *socket_path;
	struct endpoint endpoint;
	char id[sizeof(ID_PREFIX) + SURFACE_NAME_MAX]; /* needs no quotes */
	char layer[2];
	const char *page_rocker; /* a panel's name, or "" */
};

/* The board as Companion knows it. It is offered only while the daemon is there and has panels. */
struct surface {
	const struct surface_settings *settings;
	struct upstream *upstream;
	struct server *server;
	struct layout layout;
	struct painter painter;
	struct dimmer dimmer;
	struct releases releases;
	struct error last_loss;

	/* Of one connection */
	struct visit {
		int api_version; /* 0 before BEGIN */
		enum form form;
		bool is_added;
		bool is_locked;	   /* only if we draw the lock ourselves */
		int turn;	   /* of that lock, in degrees clockwise */
		bool has_met_lock; /* one that Companion draws */
		unsigned seconds_waited;
		unsigned warnings;
		bool is_turning[PANELS_MAX]; /* the rocker's last push was sent, so it may repeat */
	} visit;
};

/* surface.c: both connections, and their comings and goings. Returns when the loop has ended. */
int surface_run(sd_event *loop, const struct surface_settings *settings);

/* incoming.c: what Companion says. These are for a server_handler. */
void surface_hear(const struct message *message, void *userdata);
void surface_tick(void *userdata);

/* switches.c: what the fingers do. */
void surface_pass_gesture(struct surface *surface, const struct oledd_event *event);
void surface_send_releases(struct surface *surface);
