/* SPDX-License-Identifier: MIT */
#include "api/dbus/peer.h"

#include <stdio.h>

#include "api/access.h"
#include "api/dbus/call.h"
#include "base/quota.h"

#define BUS_DRIVER "org.freedesktop.DBus"
#define BUS_DRIVER_PATH "/org/freedesktop/DBus"

struct peer {
	LIST_ENTRY(peer) entry;
	struct dbus_server *server;
	char *name;
	enum verdict verdict;
	bool gone;
	struct session *session;
	sd_bus_slot *watch;
	sd_bus_slot *question;
	struct inquiry *inquiry;
	sd_bus_message *held[REQUESTS_QUEUED_MAX];
	size_t held_count;
};

static void peer_free(struct peer *peer)
{
	LIST_REMOVE(peer, entry);
	for (size_t i = 0; i < peer->held_count; i++)
		sd_bus_message_unref(peer->held[i]);
	sd_bus_slot_unref(peer->watch);
	sd_bus_slot_unref(peer->question);
	inquiry_cancel(peer->inquiry);
	session_close(peer->session);
	free(peer->name);
	free(peer);
}

static struct peer *find_peer(struct dbus_server *server, const char *name)
{
	struct peer *peer;

	LIST_FOREACH(peer, &server->peers, entry)
		if (strcmp(peer->name, name) == 0)
			return peer;
	return NULL;
}

void peers_forget_all(struct dbus_server *server)
{
	while (!LIST_EMPTY(&server->peers))
		peer_free(LIST_FIRST(&server->peers));
}

void peers_sweep(void *userdata)
{
	struct dbus_server *server = userdata;
	struct peer *peer, *next;
	uint64_t queued = 0;

	/* The last calls of a peer that has gone may still be waiting their turn. */
	if (server->bus && sd_bus_get_n_queued_read(server->bus, &queued) >= 0 && queued > 0) {
		timer_set_after(&server->sweep_timer, US_PER_MS);
		return;
	}
	for (peer = LIST_FIRST(&server->peers); peer; peer = next) {
		next = LIST_NEXT(peer, entry);
		if (peer->gone && peer->verdict != VERDICT_PENDING)
			peer_free(peer);
	}
}

static int on_owner_changed(sd_bus_message *signal, void *userdata, UNUSED sd_bus_error *ret_error)
{
	struct peer *peer = userdata;
	const char *new_owner;

	if (sd_bus_message_read(signal, "sss", NULL, NULL, &new_owner) > 0 && !*new_owner) {
		peer->gone = true;
		timer_set(&peer->server->sweep_timer, 0);
	}
	return 0;
}

/* Without this, sd-bus closes the connection when the bus refuses a match. */
static int on_watch_installed(sd_bus_message *reply, void *userdata, UNUSED sd_bus_error *ret_error)
{
	if (sd_bus_message_is_method_error(reply, NULL))
		((struct peer *)userdata)->gone = true;
	return 0;
}

static int read_credential(sd_bus_message *reply, struct credentials *credentials)
{
	const void *groups = NULL;
	const char *key;
	size_t size = 0;
	int r = sd_bus_message_read(reply, "s", &key);

	if (r < 0)
		return r;
	if (strcmp(key, "UnixUserID") == 0)
		return sd_bus_message_read(reply, "v", "u", &credentials->user);
	if (strcmp(key, "UnixGroupIDs") != 0)
		return sd_bus_message_skip(reply, "v");
	r = sd_bus_message_enter_container(reply, 'v', "au");
	if (r >= 0)
		r = sd_bus_message_read_array(reply, 'u', &groups, &size);
	credentials->groups = groups;
	credentials->group_count = size / sizeof(gid_t);
	return r < 0 ? r : sd_bus_message_exit_container(reply);
}

static void on_verdict(enum verdict verdict, void *userdata)
{
	struct peer *peer = userdata;

	peer->inquiry = NULL;
	peer->verdict = verdict;
	for (size_t i = 0; i < peer->held_count; i++) {
		sd_bus_enqueue_for_read(peer->server->bus, peer->held[i]);
		sd_bus_message_unref(peer->held[i]);
	}
	peer->held_count = 0;
	if (peer->gone)
		timer_set(&peer->server->sweep_timer, 0);
}

static enum verdict judge(struct peer *peer, sd_bus_message *reply)
{
	struct dbus_server *server = peer->server;
	struct credentials credentials = { .user = UINT32_MAX };
	enum verdict verdict;
	int r = sd_bus_message_enter_container(reply, 'a', "{sv}");

	while (r > 0 && (r = sd_bus_message_enter_container(reply, 'e', "sv")) > 0) {
		r = read_credential(reply, &credentials);
		if (r >= 0)
			r = sd_bus_message_exit_container(reply);
	}
	if (r != 0 || credentials.user == UINT32_MAX)
		return VERDICT_DENIED;
	verdict = access_judge(server->our_group, &credentials);
	if (verdict != VERDICT_PENDING)
		return verdict;
	peer->inquiry = inquiry_start(server->service->jobs, server->our_group, credentials.user,
				      on_verdict, peer);
	return peer->inquiry ? VERDICT_PENDING : VERDICT_DENIED;
}

static int on_credentials(sd_bus_message *reply, void *userdata, UNUSED sd_bus_error *ret_error)
{
	struct peer *peer = userdata;
	enum verdict verdict;

	if (sd_bus_message_is_method_error(reply, SD_BUS_ERROR_NAME_HAS_NO_OWNER)) {
		/* dbus-send leaves without waiting. The bus's policy, which admits the same users,
		 * is then the only check. */
		verdict = VERDICT_ALLOWED;
		peer->gone = true;
	} else if (sd_bus_message_is_method_error(reply, NULL)) {
		/* Forgotten after this refusal, so that its next call is checked afresh. */
		verdict = VERDICT_DENIED;
		peer->gone = true;
	} else {
		verdict = judge(peer, reply);
	}
	if (verdict != VERDICT_PENDING)
		on_verdict(verdict, peer);
	return 0;
}

/* The watch goes first, so that the peer cannot leave unnoticed between the two. */
static int inquire(struct peer *peer)
{
	sd_bus *bus = peer->server->bus;
	char match[512];
	int r;

	snprintf(match, sizeof(match),
		 "type='signal',sender='" BUS_DRIVER "',member='NameOwnerChanged',arg0='%s'",
		 peer->name);
	r = sd_bus_add_match_async(bus, &peer->watch, match, on_owner_changed, on_watch_installed,
				   peer);
	if (r < 0)
		return r;
	return sd_bus_call_method_async(bus, &peer->question, BUS_DRIVER, BUS_DRIVER_PATH,
					BUS_DRIVER, "GetConnectionCredentials", on_credentials,
					peer, "s", peer->name);
}

static struct peer *peer_new(struct dbus_server *server, const char *name)
{
	struct peer *peer = calloc(1, sizeof(*peer));

	if (!peer)
		return NULL;
	LIST_INSERT_HEAD(&server->peers, peer, entry);
	peer->server = server;
	peer->name = strdup(name);
	peer->session = session_new(server->service, FRONT_END_DBUS);
	if (!peer->name || !peer->session || inquire(peer) < 0) {
		peer_free(peer);
		return NULL;
	}
	return peer;
}

static int admit(struct dbus_server *server, sd_bus_message *call, struct error *error)
{
	const char *sender = sd_bus_message_get_sender(call);
	struct peer *peer = sender ? find_peer(server, sender) : NULL;

	if (!sender || (peer && peer->verdict == VERDICT_DENIED))
		return error_set(error, ERROR_ACCESS_DENIED, ACCESS_REFUSAL);
	if (peer && peer->verdict == VERDICT_ALLOWED)
		return 0;
	if (!peer && session_admit(server->service, FRONT_END_DBUS, error) < 0)
		return -EBUSY;
	if (!peer)
		peer = peer_new(server, sender);
	if (!peer)
		return error_no_memory(error);
	if (peer->held_count == ARRAY_SIZE(peer->held))
		return error_set(error, ERROR_BUSY,
				 "%d requests of this client are waiting already",
				 REQUESTS_QUEUED_MAX);
	peer->held[peer->held_count++] = sd_bus_message_ref(call);
	return 1;
}

int peers_filter(struct dbus_server *server, sd_bus_message *message, sd_bus_error *ret_error)
{
	struct error error;
	int r;

	/* Anyone may aim a signal at us, and sd-bus lets it match any well-known sender. Only a
	 * broadcast has passed the bus's own check of that. */
	if (sd_bus_message_is_signal(message, NULL, NULL))
		return sd_bus_message_get_destination(message) != NULL;
	if (!sd_bus_message_is_method_call(message, NULL, NULL))
		return 0;
	r = admit(server, message, &error);
	return r < 0 ? call_set_error(ret_error, &error) : r;
}

struct session *peers_session(struct dbus_server *server, sd_bus_message *call)
{
	const struct peer *peer = find_peer(server, sd_bus_message_get_sender(call));

	return peer ? peer->session : NULL;
}

bool peers_want(struct dbus_server *server, enum event_kind kind)
{
	const struct peer *peer;

	LIST_FOREACH(peer, &server->peers, entry)
		if (session_events(peer->session) & EVENT_BIT(kind))
			return true;
	return false;
}
