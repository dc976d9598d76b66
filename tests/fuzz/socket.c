/* SPDX-License-Identifier: MIT */
/* Each input is all that one client sends to a running service on the simulated board. */
#include <signal.h>
#include <sys/socket.h>

#include "api/socket/connection.h"
#include "config/config.h"

/* A request that waits for a timer is left to end during a later input. */
#define PATIENCE_US (2 * US_PER_MS)

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

static struct service *start_service(void)
{
	AUTO_BUFFER struct buffer problems = { 0 };
	struct settings *settings;
	struct service *service;
	sd_event *loop;

	signal(SIGPIPE, SIG_IGN);
	/* With no store to write to, inputs leave nothing behind. The store has a target of its
	 * own. */
	if (sd_event_new(&loop) < 0 ||
	    config_parse("", config_demo_board, strlen(config_demo_board), &settings, &problems) <
		    0 ||
	    service_new(loop, settings, "/dev/null/store", true, &service, NULL) < 0 ||
	    service_start(service, NULL) < 0)
		abort();
	/* Requests then end without waiting for the wires, which have property tests of their own.
	 */
	service_set_suspended(service, true);
	return service;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
	static struct service *service;
	struct connections connections = { 0 };
	int ends[2];

	if (!service)
		service = start_service();
	if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK, 0, ends) < 0 ||
	    connections_add(&connections, service, ends[0], NULL) < 0 ||
	    write(ends[1], bytes, size) < 0)
		abort();
	shutdown(ends[1], SHUT_WR);
	for (int turn = 0; !LIST_EMPTY(&connections.list) && turn < 100; turn++)
		if (sd_event_run(service->loop, PATIENCE_US) <= 0)
			break;
	connections_close_all(&connections);
	close(ends[1]);
	/* The leak check that follows cannot see all that a running thread holds. */
	while (jobs_are_running(service->jobs))
		sd_event_run(service->loop, NEVER);
	return 0;
}
