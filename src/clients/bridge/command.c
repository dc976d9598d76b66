/* SPDX-License-Identifier: MIT */
#include "bridge/command.h"

#include <stdio.h>

#include "base/parse.h"
#include "base/unicode.h"
#include "bridge/face-message.h"
#include "bridge/upstream.h"
#include "face/face.h"
#include "formats/picture-file.h"
#include "formats/play-payload.h"

#define SPACES " \t\n"

DEFINE_AUTO(struct oledd *, oledd_close)

const char *const command_names[] = { "image", "text", "fill",	"brightness", "power",
				      "state", "face", "clear", NULL };

struct command *command_new(enum command_kind kind, const char *panel)
{
	AUTO_FREE struct command *command = calloc(1, sizeof(*command));

	if (!command)
		return NULL;
	command->kind = kind;
	command->panel = strdup(panel);
	return command->panel ? TAKE(command) : NULL;
}

void command_free(struct command *command)
{
	if (!command)
		return;
	for (size_t i = 0; i < ARRAY_SIZE(command->options); i++)
		free(command->options[i]);
	buffer_clear(&command->payload);
	buffer_clear(&command->reply);
	free(command->panel);
	free(command);
}

int command_add_option(struct command *command, const char *name, const char *value,
		       struct error *error)
{
	AUTO_FREE char *name_copy = strdup(name);
	AUTO_FREE char *value_copy = strdup(value);

	if (!name_copy || !value_copy)
		return error_no_memory(error);
	for (size_t i = 0; i < COMMAND_OPTIONS_MAX; i++) {
		if (command->options[2 * i])
			continue;
		command->options[2 * i] = TAKE(name_copy);
		command->options[2 * i + 1] = TAKE(value_copy);
		return 0;
	}
	return error_set(error, ERROR_TOO_LARGE, "at most %d options", COMMAND_OPTIONS_MAX);
}

int command_check_size(enum command_kind kind, uint64_t size, struct error *error)
{
	if (kind == COMMAND_IMAGE && size > COMMAND_PICTURE_MAX)
		return error_set(error, ERROR_TOO_LARGE, "a picture file has at most %zu MiB",
				 COMMAND_PICTURE_MAX / MIB);
	if (kind == COMMAND_FACE && size > COMMAND_FACE_MAX)
		return error_set(error, ERROR_TOO_LARGE,
				 "a face has at most %zu MiB, with its icon",
				 COMMAND_FACE_MAX / MIB);
	if (kind != COMMAND_IMAGE && kind != COMMAND_FACE && size > COMMAND_WORDS_MAX)
		return error_set(error, ERROR_TOO_LARGE,
				 "anything but a picture has at most %zu KiB",
				 COMMAND_WORDS_MAX / KIB);
	return 0;
}

static int call(struct oledd *oledd, struct command *command, const char *const *words,
		const char *const *options, const struct buffer *payload)
{
	AUTO_FREE void *reply = NULL;
	size_t size;

	if (oledd_call(oledd, words, options, payload ? payload->data : NULL,
		       payload ? payload->size : 0, &reply, &size) < 0)
		return daemon_failure(oledd, &command->error);
	buffer_clear(&command->reply);
	return buffer_append(&command->reply, reply, size) < 0 ? error_no_memory(&command->error)
							       : 0;
}

static const char *const *options_of(const struct command *command)
{
	return (const char *const *)command->options;
}

/* NULL if it is not given. */
static const char *find_option(const struct command *command, const char *name)
{
	for (const char *const *option = options_of(command); *option; option += 2)
		if (strcmp(option[0], name) == 0)
			return option[1];
	return NULL;
}

static int describe_target(struct json_object *panel, struct geometry *geometry,
			   struct style *style, struct error *error)
{
	int format,
		r = parse_choice(json_text(panel, "format"), pixel_format_names, &format, error);

	if (r < 0)
		return r;
	*geometry = (struct geometry){ json_int(panel, "width"), json_int(panel, "height"), format,
				       json_number(panel, "pixel_aspect") };
	style->only_256_colors = json_int(panel, "colors") == 256;
	return 0;
}

static int find_target(struct oledd *oledd, struct command *command, struct geometry *geometry,
		       struct style *style)
{
	AUTO(json_object_put) struct json_object *status = NULL;
	struct json_object *panels;
	int r = call(oledd, command, OLEDD_LIST("status"), NULL, NULL);

	for (char **option = command->options; r >= 0 && *option; option += 2)
		r = style_set(style, option[0], option[1], &command->error);
	if (r < 0)
		return r;
	status = json_tokener_parse(buffer_text(&command->reply));
	panels = json_member(status, "panels");
	for (size_t i = 0; i < json_length(panels); i++)
		if (strcmp(json_text(json_item(panels, i), "name"), command->panel) == 0)
			return describe_target(json_item(panels, i), geometry, style,
					       &command->error);
	return error_set(&command->error, ERROR_UNKNOWN_PANEL, "there is no panel \"%.64s\"",
			 command->panel);
}

/* The daemon reads only a still PNG, so all else is fitted here. */
static int show_picture(struct oledd *oledd, struct command *command)
{
	AUTO_PLAY_PAYLOAD struct play_payload play = { 0 };
	const char *layer = find_option(command, "layer");
	struct style style = STYLE_DEFAULT;
	struct geometry geometry;
	char loops[16];
	int r;

	if (picture_file_is_still_png(buffer_text(&command->payload), command->payload.size))
		return call(oledd, command, OLEDD_LIST("show", command->panel), options_of(command),
			    &command->payload);

	r = find_target(oledd, command, &geometry, &style);
	if (r >= 0)
		r = play_payload_add(&play, &command->payload, &geometry, &style, &command->error);
	if (r < 0)
		return r;
	if (play.frame_count == 1)
		return call(oledd, command, OLEDD_LIST("show", command->panel),
			    OLEDD_LIST("dither", "no", "layer", layer), &play.pngs);
	snprintf(loops, sizeof(loops), "%u", play.last_file.plays);
	return call(oledd, command, OLEDD_LIST("play", command->panel),
		    OLEDD_LIST("dither", "no", "loops", loops, "interval",
			       buffer_text(&play.intervals), "layer", layer),
		    &play.pngs);
}

static int send_face(struct oledd *oledd, struct command *command, const char *json)
{
	struct face_message face = { 0 };
	int r = face_message_read(&face, json, &command->error);

	if (r >= 0)
		r = call(oledd, command, OLEDD_LIST("text", command->panel, face.text),
			 face.options, face.icon.frame_count > 0 ? &face.icon.pngs : NULL);
	face_message_clear(&face);
	return r;
}

static int send_words(struct oledd *oledd, struct command *command)
{
	bool is_text = command->kind == COMMAND_TEXT;
	AUTO_BUFFER struct buffer text = { 0 };
	const char *words;
	int r = text_file_decode(buffer_text(&command->payload), command->payload.size, &text,
				 &command->error);

	if (r < 0)
		return r;
	/* What echo or an editor leaves at the end is no part of the value. */
	while (text.size > 0 && strchr(is_text ? "\n" : SPACES, text.data[text.size - 1]))
		text.data[--text.size] = '\0';
	words = buffer_text(&text);
	if (!utf8_is_valid(words))
		return error_set(&command->error, ERROR_INVALID_ARGUMENT, "this is not UTF-8 text");
	if (!is_text)
		words += strspn(words, SPACES);
	if (command->kind == COMMAND_FACE)
		return send_face(oledd, command, words);
	if (command->kind == COMMAND_VALUE)
		return call(oledd, command,
			    *words ? OLEDD_LIST("set", command->panel, words)
				   : OLEDD_LIST("unset", command->panel),
			    NULL, NULL);
	if (command->kind == COMMAND_PAGE)
		return call(oledd, command, OLEDD_LIST("page", words), NULL, NULL);
	if (command->kind == COMMAND_CLEAR)
		return call(oledd, command, OLEDD_LIST("clear", command->panel),
			    OLEDD_LIST("layer", *words ? words : "0"), NULL);
	return call(
		oledd, command,
		OLEDD_LIST(command->kind == COMMAND_STATE ? "goto" : command_names[command->kind],
			   command->panel, words),
		options_of(command), NULL);
}

static int run(struct command *command, const char *socket_path)
{
	AUTO(oledd_close) struct oledd *oledd = NULL;
	int r = daemon_open(socket_path, &oledd, &command->error);

	if (r < 0)
		return r;
	oledd_set_timeout(oledd, COMMAND_TIMEOUT_MS);
	switch (command->kind) {
	case COMMAND_IMAGE:
		return show_picture(oledd, command);
	case COMMAND_LIFE:
		/* Of all, since a panel may be called "map" or "reset". */
		return call(oledd, command, OLEDD_LIST("life"), NULL, NULL);
	case COMMAND_LIFE_MAP:
		return call(oledd, command, OLEDD_LIST("life", "map", command->panel), NULL, NULL);
	default:
		return send_words(oledd, command);
	}
}

void command_run(struct command *command, const char *socket_path)
{
	command->result = run(command, socket_path);
}
