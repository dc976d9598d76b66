/* SPDX-License-Identifier: MIT */
#include <getopt.h>
#include <oledd/oledd.h>
#include <stdio.h>

#include "base/log.h"
#include "mqtt/relay.h"

#define PLAIN_PORT 1883
#define TLS_PORT 8883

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
	const char *broker;
	const char *prefix;
	const char *discovery_prefix;
	bool no_discovery;
	bool announces_buttons;
	const char *password_file;
	struct broker_settings settings;
};

static void set_option(struct options *options, int option)
{
	switch (option) {
	case 'b':
		options->broker = optarg;
		break;
	case 's':
		options->socket_path = optarg;
		break;
	case 'p':
		options->prefix = optarg;
		break;
	case 'u':
		options->settings.username = optarg;
		break;
	case 'w':
		options->password_file = optarg;
		break;
	case 't':
		options->settings.tls = true;
		break;
	case 'a':
		options->settings.ca_file = optarg;
		break;
	case 'c':
		options->settings.cert_file = optarg;
		break;
	case 'k':
		options->settings.key_file = optarg;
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
		program_misused(NULL);
	}
}

static void parse_options(int argc, char **argv, struct options *options)
{
	static const struct option table[] = {
		{ "broker", required_argument, NULL, 'b' },
		{ "socket", required_argument, NULL, 's' },
		{ "prefix", required_argument, NULL, 'p' },
		{ "username", required_argument, NULL, 'u' },
		{ "password-file", required_argument, NULL, 'w' },
		/* Else it would pass for short of the above, and the password be logged as a path.
		 */
		{ "password", optional_argument, NULL, 'P' },
		{ "tls", no_argument, NULL, 't' },
		{ "ca-file", required_argument, NULL, 'a' },
		{ "cert-file", required_argument, NULL, 'c' },
		{ "key-file", required_argument, NULL, 'k' },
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
	if (!options->broker)
		program_misused("name the broker with --broker HOST:PORT");
	if (options->password_file && !settings->username)
		program_misused("--password-file needs --username");
	if (settings->key_file && !settings->cert_file)
		program_misused("--key-file needs --cert-file");
	settings->tls |= settings->ca_file || settings->cert_file;
	if (endpoint_parse(options->broker, settings->tls ? TLS_PORT : PLAIN_PORT,
			   &settings->endpoint, &error) < 0) {
		error_prefix(&error, "--broker");
		program_misused(error.message);
	}
}

/* The library would only say "invalid arguments". */
static int check_tls_files(const struct broker_settings *settings, struct error *error)
{
	const char *paths[] = { settings->ca_file, settings->cert_file, settings->key_file };

	for (size_t i = 0; i < ARRAY_SIZE(paths); i++)
		if (paths[i] && access(paths[i], R_OK) < 0)
			return error_set(error, ERROR_FAILED, "%s: %s", paths[i], strerror(errno));
	return 0;
}

static int run(const struct options *options, const struct naming *naming, struct error *error)
{
	AUTO_FREE char *password_credential = credential_path("oledd-mqtt.password");
	AUTO_FREE char *key_credential = credential_path("oledd-mqtt.key");
	const char *password_file =
		options->password_file ? options->password_file : password_credential;
	struct topic status_topic = board_topic(naming, "status");
	struct broker_settings settings = options->settings;
	AUTO_BUFFER struct buffer password = { 0 };
	AUTO(sd_event_unref) sd_event *loop = NULL;
	int r;

	/* Always the same, so that the broker ends a dead session, will and all, before the next.
	 */
	settings.client_id = naming->node;
	settings.status_topic = status_topic.text;
	if (settings.cert_file && !settings.key_file)
		settings.key_file = key_credential ? key_credential : settings.cert_file;
	r = check_tls_files(&settings, error);
	if (r >= 0 && password_file)
		r = secret_read(password_file, &password, error);
	if (r < 0)
		return r;
	settings.password = (const char *)password.data;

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

	gethostname(host, sizeof(host) - 1);
	snprintf(default_prefix, sizeof(default_prefix), "oledd/%s", host);
	parse_options(argc, argv, &options);
	if (naming_init(options.prefix, options.no_discovery ? NULL : options.discovery_prefix,
			&naming, &error) < 0)
		program_misused(error.message);
	naming.announces_buttons = options.announces_buttons;
	if (run(&options, &naming, &error) < 0) {
		log_error("%s", error.message);
		return EXIT_FAILURE;
	}
	return EXIT_SUCCESS;
}
