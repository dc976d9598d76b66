/* SPDX-License-Identifier: MIT */
#include "web/routes.h"

#include <stdio.h>

#include "base/parse.h"
#include "web/assets.h"
#include "web/viewer.h"

static const char *type_of_asset(const char *name)
{
	static const char *const types[][2] = {
		{ ".html", "text/html; charset=utf-8" },
		{ ".css", "text/css; charset=utf-8" },
		{ ".js", "text/javascript; charset=utf-8" },
		{ ".svg", "image/svg+xml" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(types); i++)
		if (strcmp(strrchr(name, '.'), types[i][0]) == 0)
			return types[i][1];
	return "application/octet-stream";
}

static int serve_asset(struct exchange *exchange, const char *name, struct error *error)
{
	for (const struct asset *asset = assets; asset->name; asset++) {
		if (strcmp(asset->name, name) == 0) {
			exchange_reply(exchange, type_of_asset(name), asset->text,
				       strlen(asset->text));
			return 0;
		}
	}
	return error_set(error, ERROR_NOT_FOUND, "there is no such page");
}

/* The page's links are relative, and need the slash. */
static int add_slash(const struct web *web, struct exchange *exchange)
{
	struct MHD_Response *response =
		MHD_create_response_from_buffer(0, NULL, MHD_RESPMEM_PERSISTENT);
	char location[sizeof(web->guard.token) + 1];

	snprintf(location, sizeof(location), "%s/", web->guard.token);
	if (response)
		MHD_add_response_header(response, "Location", location);
	exchange_respond(exchange, MHD_HTTP_FOUND, "text/plain", response);
	return 0;
}

static void on_command_done(const struct command *command, void *userdata)
{
	const char *type = command->kind == COMMAND_LIFE       ? "application/json"
			   : command->kind == COMMAND_LIFE_MAP ? "image/png"
							       : "text/plain";

	if (command->result < 0)
		exchange_fail(userdata, &command->error);
	else
		exchange_reply(userdata, type, buffer_text(&command->reply), command->reply.size);
}

static int make_command(struct exchange *exchange, enum command_kind kind, struct error *error)
{
	static const char *const options[] = { "fit", "color", "background", "layer" };
	int r = 0;

	exchange->command = command_new(kind, exchange_parameter(exchange, "panel"));
	if (!exchange->command)
		return error_no_memory(error);
	exchange->command->done = on_command_done;
	exchange->command->userdata = exchange;
	for (size_t i = 0; r >= 0 && i < ARRAY_SIZE(options); i++) {
		const char *value = exchange_parameter(exchange, options[i]);

		if (*value)
			r = command_add_option(exchange->command, options[i], value, error);
	}
	return r;
}

static int reserve_upload(struct web *web, struct exchange *exchange, uint64_t size,
			  struct error *error)
{
	int r = command_check_size(exchange->command->kind, size, error);

	if (r < 0)
		return r;
	if (size > UPLOAD_BYTES_MAX - web->upload_bytes)
		return error_set(error, ERROR_BUSY, "too many uploads are under way");
	if (buffer_reserve(&exchange->command->payload, size) < 0)
		return error_no_memory(error);
	exchange->upload_size = size;
	web->upload_bytes += size;
	return 0;
}

static bool is(const char *method, const char *path, const char *wanted_method,
	       const char *wanted_path)
{
	return strcmp(method, wanted_method) == 0 && strcmp(path, wanted_path) == 0;
}

int routes_prepare(struct web *web, struct exchange *exchange, const char *method, const char *path,
		   struct error *error)
{
	const char *length = exchange_header(exchange, "Content-Length");
	uint64_t size = length ? strtoull(length, NULL, 10) : 0;
	int kind = COMMAND_PAGE, r;

	if (exchange_header(exchange, "Transfer-Encoding"))
		return error_set(error, ERROR_BAD_REQUEST, "a body needs a Content-Length");
	if (is(method, path, "POST", "/page") ||
	    (strcmp(method, "POST") == 0 && *path &&
	     parse_choice(path + 1, command_names, &kind, NULL) == 0)) {
		r = make_command(exchange, kind, error);
		return r < 0 ? r : reserve_upload(web, exchange, size, error);
	}
	if (size > 0)
		return error_set(error, ERROR_BAD_REQUEST, "this request takes no body");
	if (is(method, path, "GET", "/life"))
		return make_command(exchange, COMMAND_LIFE, error);
	if (is(method, path, "GET", "/life-map"))
		return make_command(exchange, COMMAND_LIFE_MAP, error);
	return 0;
}

static int serve_switch(struct web *web, struct exchange *exchange, const char *path,
			struct error *error)
{
	static const char *const paths[] = { "/press", "/release", "/renew", NULL };
	enum {
		PRESS,
		RELEASE,
		RENEW
	};
	struct viewer *viewer;
	int action, r;

	if (parse_choice(path, paths, &action, NULL) < 0)
		return error_set(error, ERROR_NOT_FOUND, "there is no such action");
	r = viewer_find(web, exchange_parameter(exchange, "viewer"), &viewer, error);
	if (r < 0)
		return r;
	if (action != RENEW)
		return viewer_move_switch(viewer, exchange, action == PRESS, error);
	viewer_renew(viewer);
	exchange_reply(exchange, "text/plain", "", 0);
	return 0;
}

int routes_serve(struct web *web, struct exchange *exchange, const char *method, const char *path,
		 struct error *error)
{
	if (exchange->command) {
		command_queue_submit(web->queue, TAKE(exchange->command));
		return 0;
	}
	if (strcmp(method, "POST") == 0)
		return serve_switch(web, exchange, path, error);
	if (is(method, path, "GET", "/events"))
		return viewer_open(web, exchange, error);
	if (strcmp(method, "GET") != 0)
		return error_set(error, ERROR_BAD_REQUEST, "only GET, HEAD and POST are served");
	if (!*path)
		return add_slash(web, exchange);
	return serve_asset(exchange, path[1] ? path + 1 : "index.html", error);
}
