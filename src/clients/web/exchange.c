/* SPDX-License-Identifier: MIT */
#include "web/exchange.h"

static const char *const common_headers[][2] = {
	{ "Content-Security-Policy",
	  "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
	  "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
	  "require-trusted-types-for 'script'" },
	{ "Referrer-Policy", "no-referrer" },
	{ "X-Content-Type-Options", "nosniff" },
	{ "Cross-Origin-Resource-Policy", "same-origin" },
	{ "Cache-Control", "no-store" },
};

void peer_suspend(struct peer *peer)
{
	if (!peer->suspended)
		MHD_suspend_connection(peer->connection);
	peer->suspended = true;
}

void peer_resume(struct peer *peer)
{
	if (!peer->suspended)
		return;
	peer->suspended = false;
	MHD_resume_connection(peer->connection);
	sd_event_source_set_enabled(peer->runner, SD_EVENT_ONESHOT);
}

const char *exchange_parameter(const struct exchange *exchange, const char *name)
{
	const char *value =
		MHD_lookup_connection_value(exchange->peer.connection, MHD_GET_ARGUMENT_KIND, name);

	return value ? value : "";
}

const char *exchange_header(const struct exchange *exchange, const char *name)
{
	return MHD_lookup_connection_value(exchange->peer.connection, MHD_HEADER_KIND, name);
}

void exchange_respond(struct exchange *exchange, unsigned status, const char *type,
		      struct MHD_Response *response)
{
	bool complete = response && MHD_add_response_header(response, "Content-Type", type);

	for (size_t i = 0; complete && i < ARRAY_SIZE(common_headers); i++)
		complete = MHD_add_response_header(response, common_headers[i][0],
						   common_headers[i][1]);
	if (response && !complete)
		MHD_destroy_response(TAKE(response));
	exchange->status = status;
	exchange->response = response;
	peer_resume(&exchange->peer);
}

static struct MHD_Response *copy_of(const void *bytes, size_t size)
{
	return MHD_create_response_from_buffer(size, (void *)bytes, MHD_RESPMEM_MUST_COPY);
}

void exchange_reply(struct exchange *exchange, const char *type, const void *bytes, size_t size)
{
	exchange_respond(exchange, MHD_HTTP_OK, type, copy_of(bytes, size));
}

static unsigned status_of(enum error_code code)
{
	switch (code) {
	case ERROR_ACCESS_DENIED:
		return 403;
	case ERROR_NOT_FOUND:
	case ERROR_UNKNOWN_PANEL:
	case ERROR_UNKNOWN_STATE:
		return 404;
	case ERROR_TOO_LARGE:
		return 413;
	case ERROR_FAILED:
	case ERROR_STORE_FAILED:
		return 500;
	case ERROR_BUSY:
	case ERROR_OFFLINE:
	case ERROR_TIMEOUT:
		return 503;
	default:
		return 400;
	}
}

void exchange_fail(struct exchange *exchange, const struct error *error)
{
	exchange_respond(exchange, status_of(error->code), "text/plain; charset=utf-8",
			 copy_of(error->message, strlen(error->message)));
}

enum MHD_Result exchange_conclude(struct exchange *exchange)
{
	enum MHD_Result result;

	if (exchange->status == 0) {
		peer_suspend(&exchange->peer);
		return MHD_YES;
	}
	if (!exchange->response)
		return MHD_NO;
	result =
		MHD_queue_response(exchange->peer.connection, exchange->status, exchange->response);
	MHD_destroy_response(TAKE(exchange->response));
	return result;
}
