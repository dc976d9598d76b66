/* SPDX-License-Identifier: MIT */
/* Finds a request's operation, and holds the request against that row of its table. */
#include "service/operation.h"

#include "base/unicode.h"
#include "face/face.h"

static const struct operation *const tables[] = {
	show_operations,  draw_operations,    life_operations,	   look_operations,
	press_operations, query_operations,   simulate_operations, state_operations,
	store_operations, serving_operations, value_operations,
};

static size_t count_words(const char *text, bool optional_too)
{
	size_t count = 0;

	for (; *text; text += strspn(text, " ")) {
		count += optional_too || *text != '[';
		text += strcspn(text, " ");
	}
	return count;
}

static bool list_has(const char *list, const char *word)
{
	for (; list && *list; list += strspn(list, " ")) {
		size_t length = strcspn(list, " ");

		if (length == strlen(word) && memcmp(list, word, length) == 0)
			return true;
		list += length;
	}
	return false;
}

/* Returns how many of the words are the operation's name, or 0. */
static size_t match_name(const struct operation *operation, const struct words *words)
{
	size_t first = strcspn(operation->name, " ");

	if (strlen(words->arguments[0]) != first ||
	    memcmp(operation->name, words->arguments[0], first) != 0)
		return 0;
	if (!operation->name[first])
		return 1;
	if (words->argument_count < 2 ||
	    strcmp(operation->name + first + 1, words->arguments[1]) != 0)
		return 0;
	return 2;
}

static bool takes_count(const struct operation *operation, size_t count)
{
	return count >= count_words(operation->arguments, false) &&
	       count <= count_words(operation->arguments, true);
}

/* The longer name wins unless only the shorter fits: "life map" is about a panel called map. */
static const struct operation *find_operation(const struct words *words, enum front_end front_end,
					      size_t *ret_name_words)
{
	const struct operation *best = NULL;
	size_t best_score = 0;

	for (size_t i = 0; i < ARRAY_SIZE(tables) + (front_end == FRONT_END_KIT); i++) {
		for (const struct operation *row = i < ARRAY_SIZE(tables) ? tables[i]
									  : kit_operations;
		     row->name; row++) {
			size_t used = match_name(row, words), score = used;

			if (used > 0 && takes_count(row, words->argument_count - used))
				score += 2;
			if (score > best_score) {
				best = row;
				best_score = score;
				*ret_name_words = used;
			}
		}
	}
	return best;
}

static int unknown_request(const char *verb, struct error *error)
{
	AUTO_BUFFER struct buffer kin = { 0 };
	size_t length = strlen(verb);

	for (size_t i = 0; i < ARRAY_SIZE(tables); i++)
		for (const struct operation *row = tables[i]; row->name; row++)
			if (strncmp(row->name, verb, length) == 0 && row->name[length] == ' ')
				buffer_printf(&kin, "%s%s", kin.size ? "," : "",
					      row->name + length);
	if (kin.size > 0)
		return error_set(error, ERROR_UNKNOWN_REQUEST, "after \"%s\" comes one of:%s", verb,
				 buffer_text(&kin));
	return error_set(error, ERROR_UNKNOWN_REQUEST,
			 "there is no request \"%.64s\"; see oledd-socket(7)", verb);
}

static int check_text(const struct request *request, struct error *error)
{
	const char *text = buffer_text(&request->text);

	if (request->text.size > REQUEST_LINE_MAX + 1)
		return error_set(error, ERROR_TOO_LARGE, "a request has at most %zu bytes of words",
				 REQUEST_LINE_MAX);
	for (size_t at = 0; at < request->text.size; at += strlen(text + at) + 1)
		if (!utf8_is_valid(text + at))
			return error_set(error, ERROR_BAD_REQUEST, "the request is not UTF-8 text");
	return 0;
}

static int unknown_option(const struct operation *operation, const char *name, struct error *error)
{
	AUTO_BUFFER struct buffer known = { 0 };

	for (const struct face_option *row = face_options; operation->takes_face && row->name;
	     row++)
		buffer_printf(&known, "%s ", row->name);
	return error_set(error, ERROR_INVALID_ARGUMENT,
			 "%s has no option \"%.64s\"; it takes %s%s%s", operation->name, name,
			 operation->options ? "these: " : "none", buffer_text(&known),
			 operation->options ? operation->options : "");
}

static int check_options(const struct request *request, struct error *error)
{
	const struct operation *operation = request->operation;

	for (size_t i = 0; i < request->words.option_count; i++) {
		const struct word_option *option = &request->words.options[i];

		if (!list_has(operation->options, option->name) &&
		    !(operation->takes_face && face_option_find(option->name)))
			return unknown_option(operation, option->name, error);
		if (words_option(&request->words, option->name) != option->value)
			return error_set(error, ERROR_INVALID_ARGUMENT, "%s is given twice",
					 option->name);
	}
	return 0;
}

static int check_payload(const struct operation *operation, int64_t size, struct error *error)
{
	size_t limit = operation_payload_limit(operation);

	if (size < 0 && operation->payload == PAYLOAD_REQUIRED)
		return error_set(error, ERROR_BAD_REQUEST,
				 "%s needs a payload, announced by size=N", operation->name);
	if (size >= 0 && operation->payload == PAYLOAD_NONE)
		return error_set(error, ERROR_BAD_REQUEST, "%s takes no payload", operation->name);
	if (size > (int64_t)limit)
		return error_set(error, ERROR_TOO_LARGE, "%s takes at most %zu bytes",
				 operation->name, limit);
	return 0;
}

/* A client's first request always has room, so that a flood locks nobody out. */
static int find_room_in_queue(struct request *request, struct error *error)
{
	/* A front end may keep the call in which it came. */
	size_t size = 2 * (sizeof(*request) + request->text.size);
	struct service *service = request->service;

	if (request->session->queue_length == 0)
		return 0;
	if (request->session->queue_length >= REQUESTS_QUEUED_MAX)
		return error_set(error, ERROR_BUSY,
				 "%d requests of this client are waiting already",
				 REQUESTS_QUEUED_MAX);
	if (size > QUEUED_MEMORY_MAX - service->queued_memory)
		return error_set(
			error, ERROR_BUSY,
			"clients' waiting requests would pass %zu MiB; wait for a reply first",
			QUEUED_MEMORY_MAX / MIB);
	service->queued_memory += size;
	request->queued_size = size;
	return 0;
}

int request_check(struct request *request, int64_t size, struct error *error)
{
	struct words *words = &request->words;
	const struct operation *operation;
	size_t used = 0;
	int r = check_text(request, error);

	if (r >= 0)
		r = find_room_in_queue(request, error);
	if (r < 0)
		return r;
	if (words->argument_count == 0)
		return error_set(error, ERROR_BAD_REQUEST, "the line names no request");
	operation = request->operation = find_operation(words, request->session->front_end, &used);
	if (!operation)
		return unknown_request(words->arguments[0], error);

	words->argument_count -= used;
	memmove(words->arguments, words->arguments + used,
		words->argument_count * sizeof(words->arguments[0]));
	if (!takes_count(operation, words->argument_count))
		return error_set(error, ERROR_BAD_REQUEST, "usage: %s%s%s%s", operation->name,
				 *operation->arguments ? " " : "", operation->arguments,
				 operation->payload == PAYLOAD_REQUIRED ? " size=N" : "");

	r = check_options(request, error);
	if (r >= 0)
		r = check_payload(operation, size, error);
	if (r >= 0)
		r = request_find_panels(request, error);
	return r;
}
