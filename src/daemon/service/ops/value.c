/* SPDX-License-Identifier: MIT */
/* Requests that set and read values. */
#include "base/json-value.h"
#include "player/player.h"
#include "service/operation.h"

static const struct values *values_of(const struct request *request)
{
	return player_values(request->service->player);
}

static int run_set(struct request *request, struct error *error)
{
	uint64_t duration_us = NEVER;
	bool owned = false;
	int r = request_duration_option(request, "for", &duration_us, error);

	if (r >= 0)
		r = request_bool_option(request, "owned", &owned, error);
	if (r < 0 || (owned && request->session->departed))
		return r;
	return player_set_value(request->service->player,
				&(struct value_order){ .name = request_argument(request, 0),
						       .text = request_argument(request, 1),
						       .owner = owned ? request->session : NULL,
						       .duration_us = duration_us },
				error);
}

static int run_get(struct request *request, struct error *error)
{
	const char *name = request_argument(request, 0);
	const struct value *value = values_find(values_of(request), name);

	if (!value || !value->text)
		return error_set(error, ERROR_NOT_FOUND, "the value \"%.64s\" is not set", name);
	buffer_printf(request_reply_data(request), "%s", value->text);
	return 0;
}

static int run_values(struct request *request, struct error *error)
{
	struct json_object *json = json_object_new_object();
	struct json_object *list = json_set(json, "values", json_object_new_object());

	for (const struct value *value = NULL; (value = values_next(values_of(request), value));)
		json_set(list, value->name,
			 value->text ? json_object_new_string(value->text) : NULL);
	return request_reply_json(request, json, error);
}

const struct operation value_operations[] = {
	{ "set", "NAME VALUE", run_set, "for owned" },
	{ "unset", "NAME", run_set },
	{ "get", "NAME", run_get },
	{ "values", "", run_values },
	{ 0 },
};
