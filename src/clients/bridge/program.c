/* SPDX-License-Identifier: MIT */
#include "bridge/program.h"

#include <fcntl.h>
#include <signal.h>
#include <stdio.h>

#include "base/file.h"
#include "base/log.h"
#include "base/parse.h"
#include "base/unicode.h"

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

int endpoint_parse(const char *text, int default_port, struct endpoint *ret, struct error *error)
{
	struct endpoint endpoint = { .port = default_port };
	bool bracketed = text[0] == '[';
	const char *host = text + bracketed;
	size_t length = strcspn(host, bracketed ? "]" : ":/@ ");
	const char *rest = host + length;
	bool closed = bracketed && *rest == ']';

	rest += closed;
	if (length == 0 || length >= sizeof(endpoint.host) || bracketed != closed ||
	    (*rest && (*rest != ':' || parse_int(rest + 1, 0, 65535, &endpoint.port, NULL) < 0)))
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "\"%.64s\" is not HOST:PORT or [IPV6-ADDRESS]:PORT, with a port "
				 "of at most 65535",
				 text);
	memcpy(endpoint.host, host, length);
	*ret = endpoint;
	return 0;
}

char *credential_path(const char *name)
{
	const char *directory = getenv("CREDENTIALS_DIRECTORY");
	AUTO_BUFFER struct buffer path = { 0 };

	if (!directory || buffer_printf(&path, "%s/%s", directory, name) < 0 ||
	    access(buffer_text(&path), F_OK) < 0)
		return NULL;
	return (char *)TAKE(path.data);
}

int secret_read(const char *path, struct buffer *out, struct error *error)
{
	AUTO_BUFFER struct buffer bytes = { 0 }, text = { 0 };
	const char *line;
	size_t length;
	int r = file_read(AT_FDCWD, path, SECRET_FILE_MAX, &bytes, error);

	if (r < 0)
		return r;
	r = text_file_decode(buffer_text(&bytes), bytes.size, &text, error);
	if (r < 0) {
		error_prefix(error, "%s", path);
		return r;
	}
	line = buffer_text(&text);
	length = strcspn(line, "\n");
	if (length == 0 || line[length + strspn(line + length, " \t\n")])
		return error_set(error, ERROR_INVALID_ARGUMENT, "%s: must hold exactly one line",
				 path);
	return buffer_append(out, line, length) < 0 ? error_no_memory(error) : 0;
}
