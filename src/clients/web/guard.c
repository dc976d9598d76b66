/* SPDX-License-Identifier: MIT */
#include "web/guard.h"

#include <arpa/inet.h>
#include <stdio.h>
#include <strings.h>
#include <sys/random.h>

#include "bridge/program.h"

#define TOKEN_RANDOM_BYTES 16
#define TOKEN_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-"

static int make_token(struct guard *guard, struct error *error)
{
	uint8_t bytes[TOKEN_RANDOM_BYTES];

	if (getrandom(bytes, sizeof(bytes), 0) != sizeof(bytes))
		return error_set(error, ERROR_FAILED, "cannot make a token: %s", strerror(errno));
	for (size_t i = 0; i < sizeof(bytes); i++)
		snprintf(guard->token + 2 * i, 3, "%02x", bytes[i]);
	return 0;
}

int guard_set_token(struct guard *guard, const char *path, struct error *error)
{
	AUTO_BUFFER struct buffer line = { 0 };
	int r;

	if (!path)
		return make_token(guard, error);
	r = secret_read(path, &line, error);
	if (r < 0)
		return r;
	while (line.size > 0 && strchr(" \t", line.data[line.size - 1]))
		line.data[--line.size] = '\0';
	if (line.size < TOKEN_LENGTH_MIN || line.size > TOKEN_LENGTH_MAX ||
	    strspn(buffer_text(&line), TOKEN_CHARACTERS) != line.size)
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "%s: a token is %d to %d of A-Z, a-z, 0-9, '_' and '-'", path,
				 TOKEN_LENGTH_MIN, TOKEN_LENGTH_MAX);
	memcpy(guard->token, line.data, line.size + 1);
	return 0;
}

/* Takes as long wherever the difference lies. */
static bool is_token(const struct guard *guard, const char *text, size_t length)
{
	volatile uint8_t difference = 0;

	if (length != strlen(guard->token))
		return false;
	for (size_t i = 0; i < length; i++)
		difference |= guard->token[i] ^ text[i];
	return difference == 0;
}

static bool is_this_machine(const char *name)
{
	char own[HOST_SIZE] = "";
	size_t length;

	gethostname(own, sizeof(own) - 1);
	length = strlen(own);
	return length > 0 && strncasecmp(name, own, length) == 0 &&
	       (!name[length] || strcasecmp(name + length, ".local") == 0);
}

/* Another site can point a name of its own at this machine, but an address cannot be pointed. Any
 * port will do, since a tunnel changes it. */
static bool is_our_host(const struct guard *guard, const char *header)
{
	struct endpoint endpoint;
	struct in6_addr v6;
	struct in_addr v4;

	if (!header || endpoint_parse(header, 0, &endpoint, NULL) < 0)
		return false;
	for (const char *const *name = guard->names; *name; name++)
		if (strcasecmp(endpoint.host, *name) == 0)
			return true;
	if (inet_pton(AF_INET, endpoint.host, &v4) == 1)
		return !guard->loopback_only || ntohl(v4.s_addr) >> 24 == IN_LOOPBACKNET;
	if (inet_pton(AF_INET6, endpoint.host, &v6) == 1)
		return !guard->loopback_only || IN6_IS_ADDR_LOOPBACK(&v6);
	return strcasecmp(endpoint.host, "localhost") == 0 ||
	       (!guard->loopback_only && is_this_machine(endpoint.host));
}

static bool is_origin_of(const char *origin, const char *scheme, const char *host)
{
	return strncmp(origin, scheme, strlen(scheme)) == 0 &&
	       strcasecmp(origin + strlen(scheme), host) == 0;
}

int guard_admit(const struct guard *guard, const char *path, const char *host, const char *origin,
		const char **ret_rest, struct error *error)
{
	size_t length = path[0] == '/' ? strcspn(path + 1, "/") : 0;

	if (!is_our_host(guard, host))
		return error_set(error, ERROR_ACCESS_DENIED,
				 "oledd-web does not go by this name; see --allow-host");
	if (origin && !is_origin_of(origin, "http://", host) &&
	    !is_origin_of(origin, "https://", host))
		return error_set(error, ERROR_ACCESS_DENIED, "the request comes from another site");
	if (length == 0 || !is_token(guard, path + 1, length))
		return error_set(error, ERROR_ACCESS_DENIED,
				 "open the whole address that oledd-web printed when it started");
	*ret_rest = path + 1 + length;
	return 0;
}
