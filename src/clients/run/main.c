/* SPDX-License-Identifier: MIT */
/* What "oledctl run" becomes. */
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "base/log.h"
#include "bridge/program.h"
#include "run/runner.h"

int main(int argc, char **argv)
{
	AUTO(sd_event_unref) sd_event *loop = NULL;
	struct sigaction hang_up;
	sigset_t stops, mask;
	int r;

	if (argc != 3) {
		log_error("this is a part of \"oledctl run\", which takes a deck");
		return EXIT_FAILURE;
	}
	/* A command that calls oledctl means this daemon. */
	setenv("OLEDD_SOCKET", argv[1], true);
	signal(SIGCHLD, SIG_DFL);
	signal(SIGPIPE, SIG_IGN);
	sigemptyset(&stops);
	sigaddset(&stops, SIGTERM);
	sigaddset(&stops, SIGINT);
	sigaddset(&stops, SIGQUIT);
	/* A terminal that closes takes the commands with it, unless this is under nohup. */
	if (sigaction(SIGHUP, NULL, &hang_up) == 0 && hang_up.sa_handler != SIG_IGN)
		sigaddset(&stops, SIGHUP);
	mask = stops;
	sigaddset(&mask, SIGCHLD);
	sigprocmask(SIG_BLOCK, &mask, NULL);
	r = sd_event_new(&loop);
	if (r >= 0)
		return runner_run(loop, &stops, argv[1], argv[2]);
	log_error("cannot set up the loop: %s", strerror(-r));
	return EXIT_FAILURE;
}
