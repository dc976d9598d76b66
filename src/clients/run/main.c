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
	sigset_t mask;
	int r;

	if (argc != 3) {
		log_error("this is a part of \"oledctl run\", which takes a deck");
		return EXIT_FAILURE;
	}
	/* A command that calls oledctl means this daemon. */
	setenv("OLEDD_SOCKET", argv[1], true);
	signal(SIGCHLD, SIG_DFL);
	sigemptyset(&mask);
	sigaddset(&mask, SIGCHLD);
	sigaddset(&mask, SIGHUP);
	sigaddset(&mask, SIGQUIT);
	sigprocmask(SIG_BLOCK, &mask, NULL);
	r = program_loop_new(&loop);
	if (r >= 0)
		r = sd_event_add_signal(loop, NULL, SIGQUIT, NULL, NULL);
	/* A terminal that closes takes the commands with it, unless this is under nohup. */
	if (r >= 0 && signal(SIGHUP, SIG_IGN) != SIG_IGN)
		r = sd_event_add_signal(loop, NULL, SIGHUP, NULL, NULL);
	if (r >= 0)
		return runner_run(loop, argv[1], argv[2]);
	log_error("cannot set up the loop: %s", strerror(-r));
	return EXIT_FAILURE;
}
