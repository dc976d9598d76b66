/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/json-value.h"
#include "base/words.h"
#include "formats/play-payload.h"

/* A face as a JSON object, turned into a "text" request. Start all zero. */
struct face_message {
	const char *text;
	const char *options[2 * WORDS_MAX + 1];
	struct play_payload icon; /* with no frames if there is none */

	struct json_object *json;
	char loops[16];
};

/* Slow, if it has an icon. */
int face_message_read(struct face_message *message, const char *json, struct error *error);
void face_message_clear(struct face_message *message);
