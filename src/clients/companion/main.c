/* SPDX-License-Identifier: MIT */
#include <getopt.h>

#include "base/log.h"
#include "base/parse.h"
#include "companion/surface.h"

#define SATELLITE_PORT 16622
#define TOP_LAYER 9
/* Companion echoes an id without escaping it. */
#define NAME_CHARACTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789.-_"

static const char help[] =
	"Usage: oledd-companion --host HOST[:PORT] [OPTION...]\n"
	"Makes the panels of oledd a surface of Bitfocus Companion.\n"
	"\n"
	"  --host HOST[:PORT]   where Companion runs; the port is 16622\n"
	"  --socket PATH        the daemon's socket\n"
	"  --layer N            the layer for its pictures, from 1 to 9, instead of 5\n"
	"  --id NAME            instead of the host name; one for each board\n"
	"  --page-rocker PANEL  this rocker changes pages, instead of turning its button\n"
	"  --help, --version\n"
	"\n"
	"See oledd-companion(8).\n";

static void check_option(const char *option, int result, struct error *error)
{
	if (result >= 0)
		return;
	error_prefix(error, "%s", option);
	program_misused(error->message);
}

static int set_id(struct surface_settings *settings, const char *name, struct error *error)
{
	/* The message quotes this copy, since under UBSan GCC takes @name for NULL there. */
	snprintf(settings->id, sizeof(settings->id), ID_PREFIX "%s", name);
	if (!*name || strlen(name) > SURFACE_NAME_MAX || name[strspn(name, NAME_CHARACTERS)])
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "\"%.64s\" is not 1 to %d letters, digits, \".\", \"-\" and \"_\"",
				 settings->id + strlen(ID_PREFIX), SURFACE_NAME_MAX);
	return 0;
}

static void parse_options(int argc, char **argv, struct surface_settings *settings)
{
	static const struct option table[] = {
		{ "host", required_argument, NULL, 'H' },
		{ "socket", required_argument, NULL, 's' },
		{ "layer", required_argument, NULL, 'l' },
		{ "id", required_argument, NULL, 'i' },
		{ "page-rocker", required_argument, NULL, 'p' },
		{ "help", no_argument, NULL, 'h' },
		{ "version", no_argument, NULL, 'V' },
		{ 0 },
	};
	char own_name[HOST_SIZE] = "";
	const char *host = NULL, *name = own_name;
	struct error error;
	int option, layer;

	gethostname(own_name, sizeof(own_name) - 1);
	while ((option = getopt_long(argc, argv, "h", table, NULL)) != -1) {
		switch (option) {
		case 'H':
			host = optarg;
			break;
		case 's':
			settings->socket_path = optarg;
			break;
		case 'l':
			check_option("--layer", parse_int(optarg, 1, TOP_LAYER, &layer, &error),
				     &error);
			settings->layer[0] = (char)('0' + layer);
			break;
		case 'i':
			name = optarg;
			break;
		case 'p':
			settings->page_rocker = optarg;
			break;
		case 'h':
			fputs(help, stdout);
			exit(EXIT_SUCCESS);
		case 'V':
			puts("oledd-companion " OLEDD_VERSION);
			exit(EXIT_SUCCESS);
		default:
			program_misused(NULL);
		}
	}
	if (optind < argc)
		program_misused("oledd-companion takes only options");
	if (!host)
		program_misused("say where Companion runs, with --host HOST");
	check_option("--host", endpoint_parse(host, SATELLITE_PORT, &settings->endpoint, &error),
		     &error);
	check_option(name == own_name ? "give --id, since the host name will not do" : "--id",
		     set_id(settings, name, &error), &error);
}

int main(int argc, char **argv)
{
	static struct surface_settings settings = { .layer = "5", .page_rocker = "" };
	AUTO(sd_event_unref) sd_event *loop = NULL;
	int r;

	settings.socket_path = oledd_default_path();
	parse_options(argc, argv, &settings);
	r = program_loop_new(&loop);
	if (r >= 0)
		r = surface_run(loop, &settings);
	if (r < 0)
		log_error("cannot run: %s", strerror(-r));
	return r < 0 ? EXIT_FAILURE : EXIT_SUCCESS;
}
