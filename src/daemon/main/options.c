/* SPDX-License-Identifier: MIT */
#include "main/options.h"

#include <getopt.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/log.h"
#include "base/parse.h"

#define EXIT_MISUSED 2

static const char help[] =
	"Usage: oledd [OPTION...]\n"
	"Drives OLED keys and small OLED panels, and serves them to other programs.\n"
	"\n"
	"  --config FILE   read FILE instead of " CONFIG_PATH "\n"
	"  --socket PATH   listen on PATH\n"
	"  --store DIR     keep pictures, states and wear records in DIR\n"
	"  --dbus BUS      system (the default, but for --simulate), session or none\n"
	"  --simulate      use simulated panels; without --config, a board of five\n"
	"  --check         check the configuration, print the wiring and exit\n"
	"  --safe-off      turn every supply off in the makers' order and exit\n"
	"  --reload PID    have that daemon read its configuration again, and wait for it\n"
	"  --help, --version\n"
	"\n"
	"See oledd(8) and oledd.conf(5).\n";

_Noreturn static void misused(const char *why)
{
	if (why)
		log_error("%s", why);
	fputs("Try 'oledd --help'.\n", stderr);
	exit(EXIT_MISUSED);
}

static void set_task(struct options *options, enum task task)
{
	if (options->task != TASK_SERVE && options->task != task)
		misused("give only one of --check, --safe-off and --reload");
	options->task = task;
}

static int read_bus(const char *text)
{
	static const char *const names[] = { "system", "session", "none", NULL };
	struct error error;
	int bus;

	if (parse_choice(text, names, &bus, &error) < 0) {
		error_prefix(&error, "--dbus");
		misused(error.message);
	}
	return bus;
}

void options_parse(int argc, char **argv, struct options *ret)
{
	static const struct option table[] = {
		{ "config", required_argument, NULL, 'c' },
		{ "socket", required_argument, NULL, 's' },
		{ "store", required_argument, NULL, 'S' },
		{ "dbus", required_argument, NULL, 'd' },
		{ "simulate", no_argument, NULL, 'm' },
		{ "check", no_argument, NULL, 'k' },
		{ "safe-off", no_argument, NULL, 'o' },
		{ "reload", required_argument, NULL, 'r' },
		{ "help", no_argument, NULL, 'h' },
		{ "version", no_argument, NULL, 'V' },
		{ 0 },
	};
	int bus = -1, option;

	*ret = (struct options){ 0 };
	while ((option = getopt_long(argc, argv, "h", table, NULL)) != -1) {
		switch (option) {
		case 'c':
			ret->config = optarg;
			break;
		case 's':
			ret->socket = optarg;
			break;
		case 'S':
			ret->store = optarg;
			break;
		case 'd':
			bus = read_bus(optarg);
			break;
		case 'm':
			ret->simulate = true;
			break;
		case 'k':
			set_task(ret, TASK_CHECK);
			break;
		case 'o':
			set_task(ret, TASK_SAFE_OFF);
			break;
		case 'r':
			set_task(ret, TASK_RELOAD);
			if (parse_int(optarg, 1, INT_MAX, &ret->pid, NULL) < 0)
				misused("--reload takes the daemon's process ID");
			break;
		case 'h':
			fputs(help, stdout);
			exit(EXIT_SUCCESS);
		case 'V':
			puts("oledd " OLEDD_VERSION);
			exit(EXIT_SUCCESS);
		default:
			misused(NULL);
		}
	}
	if (optind < argc)
		misused("oledd takes only options: name a file with --config, and give it work "
			"with oledctl");
	ret->bus = bus >= 0 ? bus : ret->simulate ? BUS_NONE : BUS_SYSTEM;
}
