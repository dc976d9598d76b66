/* SPDX-License-Identifier: MIT */
/* Requests that set and read values. */
#include "base/json-value.h"
#include "base/parse.h"
#include "base/unicode.h"
#include "player/player.h"
#include "service/operation.h"
#include "states/assignment.h"

/* NOLINTNEXTLINE(misc-redundant-expression): two limits that happen to be equal */
_Static_assert(DOCUMENT_BYTES_MAX <= PAYLOAD_HELD_MAX, "a value's payload is read on the loop");

static const struct values *values_of(const struct request *request)
{
	return player_values(request->service->player);
}

/* @text is NULL to unset it. */
static int order_value(struct request *request, const char *text, struct error *error)
{
	struct value_order order = { .name = request_argument(request, 0),
				     .text = text,
				     .duration_us = NEVER };
	const char *since = words_option(&request->words, "since");
	bool owned = false;
	int r = request_duration_option(request, "for", &order.duration_us, error);

	if (r >= 0)
		r = request_bool_option(request, "owned", &owned, error);
	if (r < 0 || (owned && request->session->departed))
		return r;
	if (since && (!*since || since[strspn(since, "0123456789")]))
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "since: it is the time= of a cue, or 0");
	order.owner = owned ? request->session : NULL;
	order.is_reading = since != NULL;
	order.since_us = since ? strtoull(since, NULL, 10) : 0;
	return player_set_value(request->service->player, &order, error);
}

static int read_payload(struct request *request, struct buffer *out, struct error *error)
{
	int r = byte_reader_read_all(&request->payload, DOCUMENT_BYTES_MAX, out, error);

	if (r >= 0 && (strlen(buffer_text(out)) != out->size || !utf8_is_valid(buffer_text(out))))
		return error_set(error, ERROR_INVALID_ARGUMENT, "the payload is not UTF-8 text");
	return r;
}

static int add_to_value(const struct request *request, const char *by, struct buffer *out,
			struct error *error)
{
	const char *name = request_argument(request, 0);
	const struct value *value = values_find(values_of(request), name);
	double more;
	int r = parse_number(by, &more, error);

	if (r < 0)
		error_prefix(error, "by");
	return r < 0 ? r : assignment_add(name, value ? value->text : NULL, more, out, error);
}

static int run_set(struct request *request, struct error *error)
{
	const char *word = request_argument(request, 1), *by = words_option(&request->words, "by");
	AUTO_BUFFER struct buffer text = { 0 };
	int r;

	/* D-Bus has no way to leave the word out. */
	if (word && !*word && by)
		word = NULL;
	if ((word != NULL) + (by != NULL) + request->has_payload != 1)
		return error_set(error, ERROR_BAD_REQUEST,
				 "usage: set NAME VALUE, set NAME by=N or set NAME size=N");
	if (word)
		return order_value(request, word, error);
	r = by ? add_to_value(request, by, &text, error) : read_payload(request, &text, error);
	return r < 0 ? r : order_value(request, buffer_text(&text), error);
}

static int run_unset(struct request *request, struct error *error)
{
	return order_value(request, NULL, error);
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

static void set_number(struct json_object *json, const char *name, double number)
{
	char text[NUMBER_TEXT_SIZE];

	json_set(json, name, json_object_new_double_s(number, number_format(number, text)));
}

static void describe(struct json_object *json, const struct chart_value *value)
{
	struct json_object *choices;

	json_set_flag(json, "settable", declaration_is_settable(value));
	if (value->given[DECLARED_RANGE]) {
		set_number(json, "min", value->low);
		set_number(json, "max", value->high);
	}
	if (value->given[DECLARED_STEP])
		set_number(json, "step", value->step);
	if (value->given[DECLARED_UNIT])
		json_set_text(json, "unit", value->given[DECLARED_UNIT]);
	choices =
		value->choice_count > 0 ? json_set(json, "choices", json_object_new_array()) : NULL;
	for (size_t i = 0; i < value->choice_count; i++)
		json_append(choices, json_object_new_string(value->choices[i]));
}

static int run_values(struct request *request, struct error *error)
{
	const struct chart *chart = player_chart(request->service->player);
	struct json_object *json = json_object_new_object();
	struct json_object *list = json_set(json, "values", json_object_new_object());

	for (const struct value *value = NULL; (value = values_next(values_of(request), value));)
		json_set(list, value->name,
			 value->text ? json_object_new_string(value->text) : NULL);
	list = json_set(json, "declared", json_object_new_object());
	for (size_t i = 0; chart && i < chart->value_count; i++)
		describe(json_set(list, chart->values[i].name, json_object_new_object()),
			 &chart->values[i]);
	return request_reply_json(request, json, error);
}

const struct operation value_operations[] = {
	{ "set", "NAME [VALUE]", run_set, "for owned by since", PAYLOAD_OPTIONAL,
	  DOCUMENT_BYTES_MAX },
	{ "unset", "NAME", run_unset, "since" },
	{ "get", "NAME", run_get },
	{ "values", "", run_values },
	{ 0 },
};
