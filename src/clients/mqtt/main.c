/* SPDX-License-Identifier: MIT */
#include <getopt.h>
#include <oledd/oledd.h>
#include <stdio.h>

#include "base/log.h"
#include "bridge/program.h"
#include "mqtt/relay.h"

static const char help[] =
	"Usage: oledd-mqtt --broker HOST[:PORT] [OPTION...]\n"
	"Puts the panels of oledd on an MQTT broker.\n"
	"\n"
	"  --broker HOST[:PORT]      the port is 1883, or 8883 with TLS\n"
	"  --socket PATH             the daemon's socket\n"
	"  --prefix TOPIC            instead of oledd/HOSTNAME; one for each board\n"
	"  --username NAME           log in as NAME\n"
	"  --password-file FILE      with the password in FILE\n"
	"  --tls                     encrypt, and trust the system's authorities\n"
	"  --ca-file FILE            encrypt, and trust only those in FILE\n"
	"  --cert-file FILE          encrypt, and show this client certificate\n"
	"  --key-file FILE           with this key\n"
	"  --discovery-prefix TOPIC  instead of homeassistant\n"
	"  --no-discovery            announce nothing to Home Assistant\n"
	"  --announce-buttons        also announce each switch as a standard button\n"
	"  --help, --version\n"
	"\n"
	"See oledd-mqtt(8).\n";

struct options {
	const char *socket_path;
	const char *prefix;
	const char *discovery_prefix;
	bool no_discovery;
	bool announces_buttons;
	struct broker_settings settings;
};

static void set_option(struct options *options, int option)
{
	switch (option) {
	case 's':
		options->socket_path = optarg;
		break;
	case 'p':
		options->prefix = optarg;
		break;
	case 't':
		options->settings.tls = true;
		break;
	case 'd':
		options->discovery_prefix = optarg;
		break;
	case 'n':
		options->no_discovery = true;
		break;
	case 'B':
		options->announces_buttons = true;
		break;
	case 'P':
		program_misused("a password is never an option; use --password-file");
	case 'h':
		fputs(help, stdout);
		exit(EXIT_SUCCESS);
	case 'V':
		puts("oledd-mqtt " OLEDD_VERSION);
		exit(EXIT_SUCCESS);
	default:
		if (option >= BROKER_OPTION_COUNT)
			program_misused(NULL);
		if (broker_settings_set(&options->settings, option, optarg) < 0)
			program_misused("out of memory");
	}
}

static void parse_options(int argc, char **argv, struct options *options)
{
	static const struct option table[] = {
		{ "broker", required_argument, NULL, BROKER_ADDRESS },
		{ "socket", required_argument, NULL, 's' },
		{ "prefix", required_argument, NULL, 'p' },
		{ "username", required_argument, NULL, BROKER_USERNAME },
		{ "password-file", required_argument, NULL, BROKER_PASSWORD_FILE },
		/* Else it would pass for short of the above, and the password be logged as a path.
		 */
		{ "password", optional_argument, NULL, 'P' },
		{ "tls", no_argument, NULL, 't' },
		{ "ca-file", required_argument, NULL, BROKER_CA_FILE },
		{ "cert-file", required_argument, NULL, BROKER_CERT_FILE },
		{ "key-file", required_argument, NULL, BROKER_KEY_FILE },
		{ "discovery-prefix", required_argument, NULL, 'd' },
		{ "no-discovery", no_argument, NULL, 'n' },
		{ "announce-buttons", no_argument, NULL, 'B' },
		{ "help", no_argument, NULL, 'h' },
		{ "version", no_argument, NULL, 'V' },
		{ 0 },
	};
	struct broker_settings *settings = &options->settings;
	struct error error;
	int option;

	while ((option = getopt_long(argc, argv, "h", table, NULL)) != -1)
		set_option(options, option);
	if (optind < argc)
		program_misused("oledd-mqtt takes only options");
	if (!settings->options[BROKER_ADDRESS])
		program_misused("name the broker with --broker HOST:PORT");
	if (broker_settings_check(settings, "--", &error) < 0)
		program_misused(error.message);
}

static int run(struct options *options, const struct naming *naming, struct error *error)
{
	struct topic status_topic = board_topic(naming, "status");
	AUTO(sd_event_unref) sd_event *loop = NULL;
	struct broker_settings settings;
	int r = broker_settings_read_files(&options->settings, "oledd-mqtt", error);

	if (r >= 0)
		r = broker_load_library(error);
	if (r < 0)
		return r;
	settings = options->settings;
	/* Always the same, so that the broker ends a dead session, will and all, before the next.
	 */
	settings.client_id = naming->node;
	settings.status_topic = status_topic.text;

	r = program_loop_new(&loop);
	if (r >= 0)
		r = relay_run(loop, options->socket_path, naming, &settings);
	return r < 0 ? error_set(error, ERROR_FAILED, "cannot run: %s", strerror(-r)) : 0;
}

int main(int argc, char **argv)
{
	char host[HOST_SIZE] = "", default_prefix[HOST_SIZE + 8];
	struct options options = {
		.socket_path = oledd_default_path(),
		.prefix = default_prefix,
		.discovery_prefix = "homeassistant",
	};
	struct naming naming;
	struct error error;
	int r;

	gethostname(host, sizeof(host) - 1);
	snprintf(default_prefix, sizeof(default_prefix), "oledd/%s", host);
	parse_options(argc, argv, &options);
	if (naming_init(options.prefix, options.no_discovery ? NULL : options.discovery_prefix,
			&naming, &error) < 0)
		program_misused(error.message);
	naming.announces_buttons = options.announces_buttons;
	r = run(&options, &naming, &error);
	if (r < 0)
		log_error("%s", error.message);
	broker_settings_clear(&options.settings);
	return r < 0 ? EXIT_FAILURE : EXIT_SUCCESS;
}
