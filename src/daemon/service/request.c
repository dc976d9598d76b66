/* SPDX-License-Identifier: MIT */
/* What a request holds: its words, its panels, its payload and its reply. */
#include <json.h>

#include "base/parse.h"
#include "face/face.h"
#include "service/operation.h"

int client_memory_charge(struct service *service, size_t size, struct error *error)
{
	if (size > CLIENT_MEMORY_MAX - service->client_memory)
		return error_set(
			error, ERROR_BUSY,
			"clients' payloads and replies would pass %zu MiB; try again later",
			CLIENT_MEMORY_MAX / MIB);
	service->client_memory += size;
	return 0;
}

void client_memory_refund(struct service *service, size_t size)
{
	service->client_memory -= size;
}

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
	client_memory_refund(request->service, request->charged);
	request->service->queued_memory -= request->queued_size;
	close_and_reset(&request->payload.fd);
	free(request->held_payload);
	buffer_clear(&request->reply_data);
	buffer_clear(&request->text);
	free(request);
}

int request_charge(struct request *request, size_t size, struct error *error)
{
	int r = client_memory_charge(request->service, size, error);

	if (r >= 0)
		request->charged += size;
	return r;
}

uint8_t *request_hold_payload(struct request *request, size_t size, struct error *error)
{
	/* One small payload for each client is free, so that others' large ones cannot lock it out.
	 */
	bool is_free = size <= PAYLOAD_HELD_MAX && request->session->queue_length == 0;

	if (!is_free && request_charge(request, size, error) < 0)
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
	return request_charge(request, request->charged, error);
}

int request_stream_payload(struct request *request, int fd, size_t size, struct error *error)
{
	size_t limit = size > 0 ? size : operation_payload_limit(request->operation);

	request->has_payload = true;
	request->announced_size = size;
	request->payload = byte_reader_from_fd(fd, limit, PAYLOAD_SILENCE_US / US_PER_MS);
	request->payload.cancel_fd = jobs_cancel_fd(request->service->jobs);
	return request_charge(request, STREAM_MEMORY, error);
}

static bool names_panels(const struct request *request)
{
	const char *first =
		request->operation->arguments + (request->operation->arguments[0] == '[');

	return request->words.argument_count > 0 && strcspn(first, " ]") == strlen("PANEL") &&
	       strncmp(first, "PANEL", 5) == 0;
}

int request_find_panels(struct request *request, struct error *error)
{
	struct service *service = request->service;
	const char *names = request_argument(request, 0);
	int r;

	request->panels = lookup_all(service);
	if (!names_panels(request))
		return 0;
	if (!request->operation->several && strchr(names, ','))
		return error_set(error, ERROR_UNKNOWN_PANEL, "%s takes one panel, not a list",
				 request->operation->name);
	if (request->operation->several) {
		r = lookup_panels(service, names, &request->panels, error);
		request->panel = lookup_next(service, request->panels, NULL);
		return r;
	}
	r = lookup_panel(service, names, &request->panel, error);
	if (r >= 0)
		request->panels = (panel_set)1 << request->panel->index;
	return r;
}

int request_find_panels_again(struct request *request, struct error *error)
{
	bool same = request_find_panels(request, NULL) >= 0;
	bool named =
		request->panel && !lookup_means_all(request->service, request_argument(request, 0));

	PANEL_FOREACH(request->service, named ? request->panels : 0)
		same &= panel->id <= request->newest_panel_id;
	return same ? 0
		    : error_set(error, ERROR_UNKNOWN_PANEL,
				"a reload of the configuration has replaced the panel");
}

void request_update_panels(const struct request *request)
{
	PANEL_FOREACH(request->service, request->panels)
		panel_update(panel);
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

int request_bool_option(const struct request *request, const char *name, bool *ret,
			struct error *error)
{
	const char *value = words_option(&request->words, name);
	int r = value ? parse_bool(value, ret, error) : 0;

	if (r < 0)
		error_prefix(error, "%s", name);
	return r;
}

int request_layer(const struct request *request, struct error *error)
{
	int layer = 0, r = request_int_option(request, "layer", 0, LAYER_COUNT - 1, &layer, error);

	return r < 0 ? r : layer;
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
