/* SPDX-License-Identifier: MIT */
/* The section [mqtt], and the keys that use its broker. */
#include "base/json-value.h"
#include "base/unicode.h"
#include "deck/finder.h"
#include "deck/parser.h"
#include "states/template.h"

static struct broker_settings *settings_of(const struct parser *parser)
{
	if (parser->draft->mqtt_line == 0)
		parser->draft->mqtt_line = parser->line;
	return &parser->draft->script->broker;
}

static int read_option(struct parser *parser, const struct ini_line *line, struct error *error)
{
	struct broker_settings *settings = settings_of(parser);
	AUTO_BUFFER struct buffer path = { 0 };
	bool is_path;
	int option;

	if (parse_choice(parser->key, broker_option_names, &option, NULL) < 0)
		option = BROKER_ADDRESS;
	is_path = option >= BROKER_PASSWORD_FILE;
	if (!*line->value)
		return error_set(error, ERROR_INVALID_ARGUMENT, "%s has no value", line->key);
	if (settings->options[option])
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "%s was already given; a deck has one broker", line->key);
	if ((is_path && finder_locate(parser->draft->folder, line->value, &path) < 0) ||
	    broker_settings_set(settings, option, is_path ? buffer_text(&path) : line->value) < 0)
		return error_no_memory(error);
	return 0;
}

static int read_tls(struct parser *parser, const struct ini_line *line, struct error *error)
{
	int r = parse_bool(line->value, &settings_of(parser)->tls, error);

	if (r < 0)
		error_prefix(error, "tls");
	return r;
}

const struct deck_key mqtt_keys[] = {
	{ .name = "host", .read = read_option },
	{ .name = "broker", .read = read_option },
	{ .name = "username", .read = read_option },
	{ .name = "password-file", .read = read_option, .is_text = true },
	{ .name = "tls", .read = read_tls },
	{ .name = "ca-file", .read = read_option, .is_text = true },
	{ .name = "cert-file", .read = read_option, .is_text = true },
	{ .name = "key-file", .read = read_option, .is_text = true },
	{ 0 },
};

/* A broker ends the connection over a bad topic. */
static int check_topic(const struct parser *parser, const char *topic, struct error *error)
{
	AUTO(template_free) struct template *template = NULL;
	AUTO_BUFFER struct buffer copy = { 0 };
	const char *why = NULL;

	if (!utf8_for_dbus(topic, &copy))
		return error_no_memory(error);
	if (copy.data)
		utf8_make_printable((char *)copy.data);
	if (!*topic)
		why = "there is no topic";
	else if (strpbrk(topic, "+#"))
		why = "a topic here has no + or #; name the one that you mean";
	else if (strcmp(topic, buffer_text(&copy)) != 0)
		why = "the topic has a character that MQTT does not allow";
	else if (template_new(parser->draft->chart, topic, &template, NULL) < 0 || template)
		why = "a topic takes no values";
	else if (*topic == '\'')
		why = SINGLE_QUOTES_HINT;
	return why ? error_set(error, ERROR_INVALID_ARGUMENT, "%s: %s", parser->key, why) : 0;
}

int topic_source_read(struct parser *parser, const struct ini_line *line, struct error *error)
{
	int r = check_topic(parser, line->value, error);

	return r < 0 ? r : value_take_source(parser, FEED_MQTT, line->value, error);
}

static bool is_json_text(const char *text)
{
	struct json_tokener *tokener = json_tokener_new();
	bool is_json;

	if (!tokener)
		return false;
	json_tokener_set_flags(tokener, JSON_TOKENER_STRICT);
	json_object_put(json_tokener_parse_ex(tokener, text, -1));
	is_json = json_tokener_get_error(tokener) == json_tokener_success;
	json_tokener_free(tokener);
	return is_json;
}

static int judge_payload(struct parser *parser, const char *payload, bool *ret_is_json,
			 struct error *error)
{
	AUTO(template_free) struct template *template = NULL;
	AUTO_BUFFER struct buffer text = { 0 };
	int r = template_new(parser->draft->chart, payload, &template, error);

	if (r < 0)
		return r;
	if (template)
		template_expand_json(template, NULL, &text);
	else
		buffer_printf(&text, "%s", payload);
	*ret_is_json = strspn(payload, "{[\"") > 0 && *payload == *buffer_text(&text) &&
		       is_json_text(buffer_text(&text));
	if (!*ret_is_json && *payload == '{' &&
	    strchr("\"'", payload[1 + strspn(payload + 1, " ")]))
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "%s: the payload begins as JSON, but is not; mind its double "
				 "quotes, commas and braces",
				 parser->key);
	if (*payload == '\'')
		draft_warning(parser->draft, parser->line,
			      "the single quotes are sent as part of the payload");
	return value_find_in(parser, payload, error);
}

/* A comment begins as elsewhere, but not between double quotes. */
static void cut_comment(char *text)
{
	char *blank = (char *)formula_find(text, " \t");

	while (*blank && blank[1] != ';')
		blank = (char *)formula_find(blank + 1, " \t");
	*blank = '\0';
}

int message_read(struct parser *parser, const struct ini_line *line, struct error *error)
{
	struct script_action action = { .kind = ACTION_MESSAGE };
	AUTO_FREE char *copy = strdup(line->rest);
	bool is_quoted = *line->rest == '"';
	char *payload, *topic;
	int r;

	if (!copy)
		return error_no_memory(error);
	cut_comment(copy);
	payload = ini_trim(copy) + is_quoted;
	topic = strsep(&payload, is_quoted ? "\"" : " \t");
	if (is_quoted && !payload)
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "%s: the topic has no closing quote", parser->key);
	payload = payload ? ini_trim(payload) : strchr(topic, '\0');
	r = check_topic(parser, topic, error);
	if (r < 0)
		return r;
	r = judge_payload(parser, payload, &action.is_json, error);
	if (r < 0) {
		error->place += error->place > 0 ? payload - copy : 0;
		return r;
	}
	action.topic = strdup(topic);
	action.text = strdup(payload);
	if (action.topic && action.text)
		return parser_add_action(parser, action, error);
	script_action_clear(&action);
	return error_no_memory(error);
}

static unsigned first_use(const struct script *script)
{
	for (size_t i = 0; i < script->feed_count; i++)
		if (script->feeds[i].source == FEED_MQTT)
			return script->feeds[i].line;
	for (size_t i = 0; i < script->action_count; i++)
		if (script->actions[i].kind == ACTION_MESSAGE)
			return script->actions[i].line;
	return 0;
}

void mqtt_check_all(struct draft *draft)
{
	struct broker_settings *settings = &draft->script->broker;
	unsigned use = first_use(draft->script);
	struct error error;

	if (!settings->options[BROKER_ADDRESS] && (use || draft->mqtt_line))
		draft_error(draft, draft->mqtt_line ? draft->mqtt_line : use,
			    "name the broker with \"host = HOST:PORT\" in [mqtt]");
	else if (draft->mqtt_line && broker_settings_check(settings, "", &error) < 0)
		draft_error(draft, draft->mqtt_line, "[mqtt]: %s", error.message);
	/* A value may show what a key of the same deck has published. */
	settings->hears_itself = true;
	if (!use)
		broker_settings_clear(settings);
}
