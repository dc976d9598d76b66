/* SPDX-License-Identifier: MIT */
#include <getopt.h>
#include <netdb.h>
#include <oledd/oledd.h>
#include <stdio.h>

#include "base/log.h"
#include "bridge/program.h"
#include "web/server.h"

#define DEFAULT_HOST "127.0.0.1"
#define DEFAULT_PORT 8064
#define PORT_SIZE 8

DEFINE_AUTO(struct addrinfo *, freeaddrinfo)

static const char help[] =
	"Usage: oledd-web [OPTION...]\n"
	"Shows the panels of oledd in a browser, and prints the address to open.\n"
	"\n"
	"  --socket PATH       the daemon's socket\n"
	"  --listen HOST:PORT  instead of 127.0.0.1:8064; port 0 takes any free one\n"
	"  --token-file FILE   keep one address, instead of a new random one at each start\n"
	"  --allow-host NAME   also answer to this name, as behind a proxy\n"
	"  --help, --version\n"
	"\n"
	"See oledd-web(8).\n";

struct options {
	struct endpoint listen;
	const char *token_file;
};

static void parse_options(int argc, char **argv, struct options *options, struct web *web)
{
	static const struct option table[] = {
		{ "socket", required_argument, NULL, 's' },
		{ "listen", required_argument, NULL, 'l' },
		{ "token-file", required_argument, NULL, 't' },
		{ "allow-host", required_argument, NULL, 'a' },
		{ "help", no_argument, NULL, 'h' },
		{ "version", no_argument, NULL, 'V' },
		{ 0 },
	};
	size_t name_count = 0;
	struct error error;
	int option;

	while ((option = getopt_long(argc, argv, "h", table, NULL)) != -1) {
		switch (option) {
		case 's':
			web->socket_path = optarg;
			break;
		case 'l':
			if (endpoint_parse(optarg, DEFAULT_PORT, &options->listen, &error) < 0) {
				error_prefix(&error, "--listen");
				program_misused(error.message);
			}
			break;
		case 't':
			options->token_file = optarg;
			break;
		case 'a':
			if (name_count == GUARD_NAMES_MAX) {
				log_error("--allow-host: at most %d names", GUARD_NAMES_MAX);
				program_misused(NULL);
			}
			web->guard.names[name_count++] = optarg;
			break;
		case 'h':
			fputs(help, stdout);
			exit(EXIT_SUCCESS);
		case 'V':
			puts("oledd-web " OLEDD_VERSION);
			exit(EXIT_SUCCESS);
		default:
			program_misused(NULL);
		}
	}
	if (optind < argc)
		program_misused("oledd-web takes only options");
}

static int listen_on(const struct endpoint *endpoint, struct error *error)
{
	const struct addrinfo hints = { .ai_socktype = SOCK_STREAM };
	AUTO(freeaddrinfo) struct addrinfo *found = NULL;
	AUTO_CLOSE int fd = -1;
	char port[PORT_SIZE];
	int r, yes = 1;

	snprintf(port, sizeof(port), "%d", endpoint->port);
	r = getaddrinfo(endpoint->host, port, &hints, &found);
	if (r != 0)
		return error_set(error, ERROR_FAILED, "cannot listen on %s: %s", endpoint->host,
				 gai_strerror(r));
	fd = socket(found->ai_family, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
	if (fd < 0 || setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof(yes)) < 0 ||
	    bind(fd, found->ai_addr, found->ai_addrlen) < 0 || listen(fd, CONNECTIONS_MAX) < 0)
		return error_set(error, ERROR_FAILED,
				 "cannot listen on %s port %s: %s; choose another with --listen",
				 endpoint->host, port, strerror(errno));
	return TAKE_FD(fd);
}

/* Tells the guard, and then the user, where the server can be reached. */
static int announce(struct guard *guard, int fd, struct error *error)
{
	struct sockaddr_storage address;
	socklen_t size = sizeof(address);
	char host[HOST_SIZE], port[PORT_SIZE];
	bool bracketed;

	if (getsockname(fd, (struct sockaddr *)&address, &size) < 0 ||
	    getnameinfo((struct sockaddr *)&address, size, host, sizeof(host), port, sizeof(port),
			NI_NUMERICHOST | NI_NUMERICSERV) != 0)
		return error_set(error, ERROR_FAILED, "cannot tell the address that it listens on");
	guard->loopback_only = strncmp(host, "127.", 4) == 0 || strcmp(host, "::1") == 0;
	if (!guard->loopback_only)
		log_warning("listening beyond loopback, without encryption: whoever can read this "
			    "network can take the token and work the panels");
	if (strcmp(host, "0.0.0.0") == 0 || strcmp(host, "::") == 0)
		gethostname(host, sizeof(host));
	bracketed = strchr(host, ':');
	printf("http://%s%s%s:%s/%s/\n", bracketed ? "[" : "", host, bracketed ? "]" : "", port,
	       guard->token);
	fflush(stdout);
	return 0;
}

static int run(struct web *web, const struct options *options, struct error *error)
{
	AUTO_FREE char *credential = credential_path("oledd-web.token");
	AUTO(sd_event_unref) sd_event *loop = NULL;
	AUTO_CLOSE int fd = -1;
	int r = program_loop_new(&loop);

	if (r < 0)
		return error_set(error, ERROR_FAILED, "cannot make a loop: %s", strerror(-r));
	web->loop = loop;
	r = guard_set_token(&web->guard, options->token_file ? options->token_file : credential,
			    error);
	if (r < 0)
		return r;
	fd = listen_on(&options->listen, error);
	if (fd < 0)
		return fd;
	r = announce(&web->guard, fd, error);
	return r < 0 ? r : server_run(web, TAKE_FD(fd), error);
}

int main(int argc, char **argv)
{
	struct options options = { .listen = { DEFAULT_HOST, DEFAULT_PORT } };
	struct web web = { .socket_path = oledd_default_path() };
	struct error error;

	parse_options(argc, argv, &options, &web);
	if (run(&web, &options, &error) < 0) {
		log_error("%s", error.message);
		return EXIT_FAILURE;
	}
	return EXIT_SUCCESS;
}
