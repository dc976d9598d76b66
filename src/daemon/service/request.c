/* SPDX-License-Identifier: MIT */
/* What a request holds: its words, its payload and its reply. */
#include <json.h>

#include "base/parse.h"
#include "service/operation.h"

static size_t words_size(const struct words *words)
{
	size_t size = 0;

	for (size_t i = 0; i < words->argument_count; i++)
		size += strlen(words->arguments[i]) + 1;
	for (size_t i = 0; i < words->option_count; i++)
		size += strlen(words->options[i].name) + strlen(words->options[i].value) + 2;
	return size;
}

/* Room was reserved, so earlier words do not move. */
static const char *keep(struct buffer *text, const char *word)
{
	const char *copy = buffer_text(text) + text->size;

	buffer_append(text, word, strlen(word) + 1);
	return copy;
}

struct request *request_new(struct session *session, const struct words *words)
{
	struct request *request = calloc(1, sizeof(*request));

	if (!request || buffer_reserve(&request->text, words_size(words)) < 0) {
		free(request);
		return NULL;
	}
	request->service = session->service;
	request->session = session;
	request->payload = byte_reader_from_memory(NULL, 0);
	request->words = *words;
	for (size_t i = 0; i < words->argument_count; i++)
		request->words.arguments[i] = keep(&request->text, words->arguments[i]);
	for (size_t i = 0; i < words->option_count; i++) {
		request->words.options[i].name = keep(&request->text, words->options[i].name);
		request->words.options[i].value = keep(&request->text, words->options[i].value);
	}
	return request;
}

void request_free(struct request *request)
{
	if (!request)
		return;
	if (request->context && request->free_context)
		request->free_context(request->context);
	free(request->context);
	service_refund(request->service, request->charged);
	close_and_reset(&request->payload.fd);
	free(request->held_payload);
	buffer_clear(&request->reply_data);
	buffer_clear(&request->text);
	free(request);
}

static int charge(struct request *request, size_t size, struct error *error)
{
	int r = service_charge(request->service, size, error);

	if (r >= 0)
		request->charged += size;
	return r;
}

uint8_t *request_hold_payload(struct request *request, size_t size, struct error *error)
{
	/* One small payload for each client is free, so that others' large ones cannot lock it out.
	 */
	bool is_free = size <= PAYLOAD_HELD_MAX && request->session->queue_length == 0;

	if (!is_free && charge(request, size, error) < 0)
		return NULL;
	request->held_payload = malloc(MAX(size, 1));
	if (!request->held_payload) {
		error_format(error, ERROR_FAILED, "out of memory");
		return NULL;
	}
	request->has_payload = true;
	request->payload = byte_reader_from_memory(request->held_payload, size);
	return request->held_payload;
}

int request_count_payload_twice(struct request *request, struct error *error)
{
	return charge(request, request->charged, error);
}

int request_stream_payload(struct request *request, int fd, size_t size, struct error *error)
{
	size_t limit = size > 0 ? size : operation_payload_limit(request->operation);

	request->has_payload = true;
	request->announced_size = size;
	request->payload = byte_reader_from_fd(fd, limit, PAYLOAD_SILENCE_US / US_PER_MS);
	request->payload.cancel_fd = jobs_cancel_fd(request->service->jobs);
	return charge(request, STREAM_MEMORY, error);
}

void *request_new_context(struct request *request, size_t size, void (*destroy)(void *context))
{
	request->context = calloc(1, size);
	request->free_context = destroy;
	return request->context;
}

struct buffer *request_reply_data(struct request *request)
{
	request->has_reply_data = true;
	return &request->reply_data;
}

int request_reply_json(struct request *request, struct json_object *json, struct error *error)
{
	int flags = JSON_C_TO_STRING_SPACED | JSON_C_TO_STRING_NOSLASHESCAPE;
	const char *text = json ? json_object_to_json_string_ext(json, flags) : NULL;
	int r = text ? buffer_printf(request_reply_data(request), "%s\n", text) : -ENOMEM;

	json_object_put(json);
	return r < 0 ? error_no_memory(error) : 0;
}

const char *request_argument(const struct request *request, size_t index)
{
	return index < request->words.argument_count ? request->words.arguments[index] : NULL;
}

int request_int_option(const struct request *request, const char *name, int min, int max, int *ret,
		       struct error *error)
{
	const char *value = words_option(&request->words, name);
	int r = value ? parse_int(value, min, max, ret, error) : 0;

	if (r < 0)
		error_prefix(error, "%s", name);
	return r;
}

int request_duration_option(const struct request *request, const char *name, uint64_t *ret_us,
			    struct error *error)
{
	const char *value = words_option(&request->words, name);
	int r = value ? parse_duration(value, ret_us, error) : 0;

	if (r < 0)
		error_prefix(error, "%s", name);
	return r;
}

int request_style(const struct request *request, struct style *ret, struct error *error)
{
	struct style style = STYLE_DEFAULT;

	for (size_t i = 0; i < request->words.option_count; i++) {
		const struct word_option *option = &request->words.options[i];
		int r = style_set(&style, option->name, option->value, error);

		if (r < 0)
			return r;
	}
	*ret = style;
	return 0;
}
