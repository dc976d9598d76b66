/* SPDX-License-Identifier: MIT */
#include "api/socket/server.h"

#include <libgen.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>

#include "api/access.h"
#include "api/socket/connection.h"
#include "api/socket/output.h"
#include "service/request.h"

#define GROUPS_MAX 1024
#define ACCEPT_PAUSE_US (100 * US_PER_MS)

struct socket_server {
	struct service *service;
	struct sockaddr_un address;
	bool bound;
	int fd;
	sd_event_source *source;
	struct timer pause_timer;
	struct connections connections;
};

/* Returns an enum verdict other than a denial, or fails. */
static int admit(struct socket_server *server, int fd, uid_t *ret_user, struct error *error)
{
	gid_t groups[1 + GROUPS_MAX];
	struct ucred peer;
	socklen_t size = sizeof(peer);
	enum verdict verdict = VERDICT_DENIED;

	if (getsockopt(fd, SOL_SOCKET, SO_PEERCRED, &peer, &size) == 0) {
		struct credentials credentials = { peer.uid };

		groups[0] = peer.gid;
		size = GROUPS_MAX * sizeof(gid_t);
		if (getsockopt(fd, SOL_SOCKET, SO_PEERGROUPS, groups + 1, &size) == 0)
			credentials =
				(struct credentials){ peer.uid, groups, 1 + size / sizeof(gid_t) };
		verdict = access_judge(server->connections.our_group, &credentials);
		*ret_user = peer.uid;
	}
	if (verdict == VERDICT_DENIED)
		return error_set(error, ERROR_ACCESS_DENIED, ACCESS_REFUSAL);
	return session_admit(server->service, FRONT_END_SOCKET, error) < 0 ? -EBUSY : (int)verdict;
}

static void turn_away(struct socket_server *server, int fd, const struct error *error)
{
	struct output output = { .service = server->service };

	output_add_reply(&output, error, NULL);
	output_flush(&output, fd);
	output_destroy(&output);
}

static int on_client(sd_event_source *source, int listen_fd, UNUSED uint32_t events, void *userdata)
{
	AUTO_CLOSE int fd = accept4(listen_fd, NULL, NULL, SOCK_NONBLOCK | SOCK_CLOEXEC);
	struct socket_server *server = userdata;
	struct error error;
	uid_t user = 0;
	int r = fd < 0 ? 0 : admit(server, fd, &user, &error);

	if (r < 0) {
		turn_away(server, fd, &error);
	} else if (fd >= 0) {
		connections_add(&server->connections, server->service, TAKE_FD(fd),
				r == VERDICT_PENDING ? &user : NULL);
	} else if (errno != EAGAIN && errno != ECONNABORTED) {
		/* Out of descriptors, the client stays in the queue and would spin the loop. */
		sd_event_source_set_enabled(source, SD_EVENT_OFF);
		timer_set_after(&server->pause_timer, ACCEPT_PAUSE_US);
	}
	return 0;
}

static void end_pause(void *userdata)
{
	sd_event_source_set_enabled(((struct socket_server *)userdata)->source, SD_EVENT_ON);
}

static int clear_the_way(const struct sockaddr_un *address, struct error *error)
{
	AUTO_CLOSE int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
	struct sockaddr_un parent = *address;
	const char *path = address->sun_path;
	struct stat status;

	if (lstat(path, &status) < 0) {
		/* If this fails, so does bind(), which says why. */
		mkdir(dirname(parent.sun_path), 0755);
		return 0;
	}
	if (!S_ISSOCK(status.st_mode))
		return error_set(error, ERROR_FAILED, "%s exists and is not a socket", path);
	if (connect(fd, (const struct sockaddr *)address, sizeof(*address)) == 0 || errno == EAGAIN)
		return error_set(error, ERROR_BUSY,
				 "another daemon is listening on %s; stop it, or use --socket",
				 path);
	if (errno == ECONNREFUSED)
		unlink(path);
	return 0;
}

static int listen_privately(struct socket_server *server)
{
	const char *path = server->address.sun_path;
	gid_t group = server->connections.our_group;

	server->fd = socket(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
	if (server->fd < 0 || fchmod(server->fd, 0600) < 0 ||
	    bind(server->fd, (struct sockaddr *)&server->address, sizeof(server->address)) < 0)
		return -errno;
	server->bound = true;
	/* A daemon outside the group cannot give it the socket, and serves its own user alone. */
	if (group != ACCESS_NO_GROUP && (group == getegid() || chown(path, -1, group) == 0))
		chmod(path, 0660);
	return listen(server->fd, SOMAXCONN) < 0 ? -errno : 0;
}

int socket_server_new(struct service *service, const char *path, struct socket_server **ret,
		      struct error *error)
{
	AUTO(socket_server_free) struct socket_server *server = malloc(sizeof(*server));
	int r;

	if (!server)
		return error_no_memory(error);
	*server = (struct socket_server){
		service, { AF_UNIX }, .fd = -1, .connections.our_group = access_group()
	};
	if (!*path || strlen(path) >= sizeof(server->address.sun_path))
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "a socket's path has 1 to %zu bytes, unlike \"%s\"",
				 sizeof(server->address.sun_path) - 1, path);
	memcpy(server->address.sun_path, path, strlen(path) + 1);

	r = clear_the_way(&server->address, error);
	if (r < 0)
		return r;
	r = listen_privately(server);
	if (r >= 0)
		r = timer_init(&server->pause_timer, service->loop, end_pause, server);
	if (r >= 0)
		r = sd_event_add_io(service->loop, &server->source, server->fd, EPOLLIN, on_client,
				    server);
	if (r < 0)
		return error_set(error, ERROR_FAILED,
				 "cannot listen on %s: %s; choose another place with --socket",
				 path, strerror(-r));
	*ret = TAKE(server);
	return 0;
}

void socket_server_free(struct socket_server *server)
{
	if (!server)
		return;
	connections_close_all(&server->connections);
	timer_destroy(&server->pause_timer);
	sd_event_source_disable_unref(server->source);
	if (server->bound)
		unlink(server->address.sun_path);
	close_and_reset(&server->fd);
	free(server);
}
