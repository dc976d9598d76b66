/* SPDX-License-Identifier: MIT */
#include "run/mirror.h"

#include <ctype.h>

#include "bridge/upstream.h"
#include "states/template.h"

static const char *key_of(const char *name, char ret[VALUE_NAME_SIZE])
{
	size_t length = 0;

	for (; name[length] && length < VALUE_NAME_SIZE - 1; length++)
		ret[length] = (char)tolower((unsigned char)name[length]);
	ret[length] = '\0';
	return ret;
}

static void set(struct mirror *mirror, const char *name, const char *text)
{
	char key[VALUE_NAME_SIZE];

	if (!mirror->texts)
		mirror->texts = json_object_new_object();
	if (text)
		json_set_text(mirror->texts, key_of(name, key), text);
	else if (mirror->texts)
		json_object_object_del(mirror->texts, key_of(name, key));
}

void mirror_clear(struct mirror *mirror)
{
	json_object_put(TAKE(mirror->texts));
}

void mirror_take_all(struct mirror *mirror, const char *json)
{
	AUTO(json_object_put) struct json_object *reply = json_tokener_parse(json);
	struct json_object *values = json_member(reply, "values");

	mirror_clear(mirror);
	if (!json_object_is_type(values, json_type_object))
		return;
	json_object_object_foreach(values, name, text)
		set(mirror, name, json_object_get_string(text));
}

void mirror_take_event(struct mirror *mirror, const struct oledd_event *event,
		       const char *socket_path)
{
	const char *name = event_text(event, "name");
	struct oledd *oledd = NULL;
	AUTO_FREE void *text = NULL;
	size_t size;

	/* It waits, on a connection of its own, since the next event may be a cue that needs it. */
	if (oledd_event_field(event, "bytes") && daemon_open(socket_path, &oledd, NULL) >= 0) {
		oledd_call(oledd, OLEDD_LIST("get", name), NULL, NULL, 0, &text, &size);
		oledd_close(oledd);
	}
	set(mirror, name, text ? text : oledd_event_field(event, "value"));
}

const char *mirror_find(const struct mirror *mirror, const char *name)
{
	char key[VALUE_NAME_SIZE];

	return json_object_get_string(json_member(mirror->texts, key_of(name, key)));
}

struct lookup {
	const struct mirror *mirror;
	const struct chart *chart;
};

static const char *read_value(int index, const void *userdata)
{
	const struct lookup *lookup = userdata;

	return mirror_find(lookup->mirror, lookup->chart->values[index].name);
}

int mirror_expand(const struct mirror *mirror, const struct script *script,
		  const struct script_action *action, struct buffer *out, struct error *error)
{
	const struct lookup lookup = { .mirror = mirror, .chart = script->chart };
	const struct value_reader reader = { .read = read_value, .userdata = &lookup };
	AUTO(template_free) struct template *template = NULL;
	int r = template_new(script->chart, action->text, &template, error);

	if (r < 0)
		return r;
	if (!template)
		buffer_printf(out, "%s", action->text);
	else if (!(action->is_json ? template_expand_json : template_expand)(template, &reader,
									     out))
		return error_set(error, ERROR_NOT_FOUND, "a value in it is not set");
	return out->failed ? error_no_memory(error) : 0;
}
