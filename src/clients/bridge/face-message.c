/* SPDX-License-Identifier: MIT */
#include "bridge/face-message.h"

#include <pthread.h>
#include <stdio.h>

#include "base/parse.h"
#include "bridge/base64.h"
#include "face/face.h"

/* Beside the two that an animated icon adds. */
#define OPTIONS_MAX (WORDS_MAX - 2)

static int read_icon(struct face_message *message, const char *text, const struct style *style,
		     struct error *error)
{
	/* One at a time, which bounds what decoding takes. */
	static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
	AUTO_BUFFER struct buffer file = { 0 };
	int r = 0;

	if (strncmp(text, "data:", strlen("data:")) == 0 && strchr(text, ','))
		text = strchr(text, ',') + 1;
	if (text[strspn(text, " \t\r\n")] == '<')
		buffer_printf(&file, "%s", text);
	else if (base64_decode(text, &file) < 0)
		r = error_set(error, ERROR_INVALID_ARGUMENT,
			      "give the file itself, in Base64, or the text of an SVG");
	if (file.failed)
		return error_no_memory(error);
	pthread_mutex_lock(&lock);
	if (r >= 0)
		r = play_payload_set_icon(&message->icon, &file, style, error);
	pthread_mutex_unlock(&lock);
	if (r < 0)
		error_prefix(error, "icon");
	return r;
}

static int read_value(const char *name, struct json_object *value, const char **ret,
		      struct error *error)
{
	*ret = json_object_get_string(value);
	if (json_object_is_type(value, json_type_object) ||
	    json_object_is_type(value, json_type_array))
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "%.64s: give a string, a number, true or false", name);
	if ((size_t)json_object_get_string_len(value) > strlen(*ret))
		return error_set(error, ERROR_INVALID_ARGUMENT, "%.64s: it holds a NUL", name);
	return 0;
}

static int parse(const char *text, struct json_object **ret, struct error *error)
{
	struct json_tokener *tokener = json_tokener_new();
	enum json_tokener_error fault;

	if (!tokener)
		return error_no_memory(error);
	json_tokener_set_flags(tokener, JSON_TOKENER_STRICT);
	*ret = json_tokener_parse_ex(tokener, text, -1);
	fault = json_tokener_get_error(tokener);
	json_tokener_free(tokener);
	if (fault != json_tokener_success)
		return error_set(error, ERROR_INVALID_ARGUMENT, "this is not JSON: %s",
				 json_tokener_error_desc(fault));
	if (!json_object_is_type(*ret, json_type_object))
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "a face is a JSON object, such as {\"text\": \"Mic\"}");
	return 0;
}

int face_message_read(struct face_message *message, const char *json, struct error *error)
{
	const char **option = message->options, *icon = "";
	struct face face = { 0 };
	int r = parse(json, &message->json, error);

	if (r < 0)
		return r;
	message->text = "";
	json_object_object_foreach(message->json, name, member) {
		const char *value;

		/* A template's way to leave something out. */
		if (!member)
			continue;
		r = read_value(name, member, &value, error);
		if (r >= 0)
			r = face_set(&face, name, value, error);
		if (r < 0)
			return r;
		if (strcmp(name, "text") == 0) {
			message->text = value;
		} else if (strcmp(name, "icon") == 0) {
			icon = value;
		} else if (r > 0 ||
			   parse_choice(name, (const char *const[]){ "layer", "for", "wake", NULL },
					&r, NULL) == 0) {
			if (option == message->options + 2 * OPTIONS_MAX)
				return error_set(error, ERROR_TOO_LARGE, "at most %d options",
						 OPTIONS_MAX);
			*option++ = name;
			*option++ = value;
		} else {
			return error_set(error, ERROR_INVALID_ARGUMENT, "a face has no \"%.64s\"",
					 name);
		}
	}
	r = *icon ? read_icon(message, icon, &face.style, error) : 0;
	if (r >= 0 && message->icon.frame_count > 1) {
		snprintf(message->loops, sizeof(message->loops), "%u",
			 message->icon.last_file.plays);
		*option++ = "loops";
		*option++ = message->loops;
		*option++ = "interval";
		*option = buffer_text(&message->icon.intervals);
	}
	return r;
}

void face_message_clear(struct face_message *message)
{
	play_payload_clear(&message->icon);
	json_object_put(message->json);
}
