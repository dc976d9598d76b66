/* SPDX-License-Identifier: MIT */
#include "companion/surface.h"

#include "base/log.h"

static void end_visit(struct surface *surface)
{
	painter_withdraw(&surface->painter);
	releases_note_disconnection(&surface->releases);
	surface->visit = (struct visit){ 0 };
}

static void leave(struct surface *surface)
{
	for (size_t i = 0; i < surface->layout.count; i++)
		releases_note_lift(&surface->releases, &surface->layout.keys[i]);
	surface_send_releases(surface);
	server_leave(surface->server);
	end_visit(surface);
}

static void on_server_lost(const char *why, void *userdata)
{
	struct surface *surface = userdata;
	const struct endpoint *endpoint = &surface->settings->endpoint;

	if (surface->visit.is_added || strcmp(why, surface->last_loss.message) != 0)
		log_warning("%s Companion at %s port %d: %s",
			    surface->visit.is_added ? "lost" : "cannot join", endpoint->host,
			    endpoint->port, why);
	error_format(&surface->last_loss, ERROR_OFFLINE, "%s", why);
	end_visit(surface);
	dimmer_set(&surface->dimmer, DIMMER_OWN_LEVELS);
}

/* A layout cannot be amended. With a new connection, no picture for the old one is on its way. */
static void change_layout(struct surface *surface, const struct layout *layout)
{
	leave(surface);
	dimmer_set(&surface->dimmer, DIMMER_OWN_LEVELS);
	surface->layout = *layout;
	if (layout->count > 0)
		server_join(surface->server);
}

static void on_status(void *userdata)
{
	struct surface *surface = userdata;
	const char *page_rocker = surface->settings->page_rocker;
	const struct key *key;
	struct layout layout;

	layout_read(upstream_status(surface->upstream), &layout);
	key = layout_find_panel(&layout, page_rocker);
	if (layout.count == 0)
		log_warning("the daemon has no panel to offer to Companion; see oledd.conf(5)");
	else if (*page_rocker && !(key && key->is_rocker))
		log_warning("--page-rocker: there is no rocker called \"%.64s\"", page_rocker);

	/* A reload may have replaced a panel by one that looks the same, with empty layers. */
	if (layout_equal(&layout, &surface->layout)) {
		dimmer_refresh(&surface->dimmer);
		painter_refresh(&surface->painter);
	} else {
		change_layout(surface, &layout);
	}
}

static void on_event(const struct oledd_event *event, void *userdata)
{
	const char *kind = oledd_event_kind(event);
	struct surface *surface = userdata;

	/* A reload, or a deck, which may bring a brightness of its own. */
	if (!oledd_event_field(event, "panel"))
		upstream_refresh(surface->upstream);
	else if (strcmp(kind, "status") == 0)
		painter_read_event(&surface->painter, event);
	else
		surface_pass_gesture(surface, event);
}

static void on_daemon_lost(const char *why, void *userdata)
{
	struct surface *surface = userdata;

	log_warning("%s", why);
	change_layout(surface, &(struct layout){ 0 });
}

int surface_run(sd_event *loop, const struct surface_settings *settings)
{
	static const char *const subscription[] = { "subscribe", "deck", NULL };
	/* Static, since server_free() may leave a thread at work. */
	static struct surface surface;
	int r = server_new(
		loop, &settings->endpoint,
		&(struct server_handler){ surface_hear, surface_tick, on_server_lost, &surface },
		&surface.server);

	if (r >= 0)
		r = upstream_new(loop, settings->socket_path,
				 &(struct upstream_handler){ on_status, on_event, on_daemon_lost,
							     &surface, subscription },
				 &surface.upstream);
	if (r >= 0) {
		surface.settings = settings;
		surface.painter =
			(struct painter){ surface.upstream, &surface.layout, settings->layer };
		surface.dimmer =
			(struct dimmer){ .upstream = surface.upstream, .level = DIMMER_OWN_LEVELS };
		r = sd_event_loop(loop);
		leave(&surface);
	}
	upstream_free(surface.upstream);
	server_free(surface.server);
	return r;
}
