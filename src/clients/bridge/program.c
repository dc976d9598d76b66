/* SPDX-License-Identifier: MIT */
#include "bridge/program.h"

#include <signal.h>
#include <stdio.h>

#include "base/log.h"

#define EXIT_MISUSED 2

int program_loop_new(sd_event **ret)
{
	AUTO(sd_event_unref) sd_event *loop = NULL;
	sigset_t mask;
	int r;

	signal(SIGPIPE, SIG_IGN);
	sigemptyset(&mask);
	sigaddset(&mask, SIGTERM);
	sigaddset(&mask, SIGINT);
	sigprocmask(SIG_BLOCK, &mask, NULL);

	r = sd_event_new(&loop);
	if (r >= 0)
		r = sd_event_add_signal(loop, NULL, SIGTERM, NULL, NULL);
	if (r >= 0)
		r = sd_event_add_signal(loop, NULL, SIGINT, NULL, NULL);
	if (r < 0)
		return r;
	*ret = TAKE(loop);
	return 0;
}

void program_misused(const char *why)
{
	if (why)
		log_error("%s", why);
	fprintf(stderr, "Try '%s --help'.\n", program_invocation_short_name);
	exit(EXIT_MISUSED);
}
