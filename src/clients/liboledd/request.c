/* SPDX-License-Identifier: MIT */
#include <poll.h>

#include "base/clock.h"
#include "base/words.h"
#include "liboledd/connection.h"

#define refuse(oledd, code, ...) failure_from_code(&(oledd)->latest, code, __VA_ARGS__)

/* Another name would be read as an argument, and a second size would break the framing. */
static bool is_option_name(const char *name)
{
	return *name && !name[strspn(name, "abcdefghijklmnopqrstuvwxyz-")] &&
	       strcmp(name, "size") != 0;
}

static int compose(struct oledd *oledd, struct message *request, const char *const *words,
		   const char *const *options)
{
	size_t count = request->payload ? 1 : 0;

	/* The daemon does not answer a blank line. */
	if (!words || !words[0])
		return refuse(oledd, ERROR_INVALID_ARGUMENT, "a request needs at least one word");
	for (; *words; words++, count++)
		words_append(&request->line, *words);
	/* Ahead of the options, so that the daemon finds it even in a line that it must cut. */
	if (request->payload)
		buffer_printf(&request->line, " size=%zu", request->payload_size);
	for (; options && options[0]; options += 2) {
		if (!is_option_name(options[0]))
			return refuse(oledd, ERROR_INVALID_ARGUMENT,
				      "\"%.64s\" cannot be the name of an option", options[0]);
		if (!options[1])
			continue;
		words_append_option(&request->line, options[0], options[1]);
		count++;
	}
	if (count > WORDS_MAX)
		return refuse(oledd, ERROR_INVALID_ARGUMENT,
			      "a request has at most %d words and options", WORDS_MAX);
	buffer_append(&request->line, "\n", 1);
	return request->line.failed ? refuse(oledd, ERROR_FAILED, "out of memory") : 0;
}

/* Queues a copy of @model, and sends as much as the socket takes. */
static int submit(struct oledd *oledd, const struct message *model, const char *const *words,
		  const char *const *options, struct message **ret)
{
	AUTO(message_free) struct message *request = NULL;
	int r;

	if (oledd->broken.result < 0) {
		oledd->latest = oledd->broken;
		return oledd->broken.result;
	}
	request = malloc(sizeof(*request));
	if (!request)
		return refuse(oledd, ERROR_FAILED, "out of memory");
	*request = *model;
	if (!request->payload)
		request->payload_size = 0;
	r = compose(oledd, request, words, options);
	if (r < 0)
		return r;

	STAILQ_INSERT_TAIL(&oledd->waiting, request, link);
	if (!oledd->unsent)
		oledd->unsent = request;
	*ret = TAKE(request);
	wire_send(oledd);
	return 0;
}

int oledd_send(struct oledd *oledd, const char *const *words, const char *const *options,
	       const void *payload, size_t size, oledd_reply_fn on_reply, void *userdata)
{
	const struct message model = {
		.payload = payload,
		.payload_size = size,
		.on_reply = on_reply,
		.userdata = userdata,
	};
	struct message *request;
	int r;

	if (payload && !on_reply)
		return refuse(oledd, ERROR_INVALID_ARGUMENT,
			      "a payload needs a callback, which says when it may be freed");
	if (oledd->request_count == CLIENT_REQUESTS_MAX)
		return refuse(oledd, ERROR_BUSY, "%d requests are outstanding already",
			      CLIENT_REQUESTS_MAX);
	r = submit(oledd, &model, words, options, &request);
	if (r < 0)
		return r;
	oledd->request_count++;
	connection_update_fd(oledd);
	return 0;
}

static void wait_for(struct oledd *oledd, const struct message *request)
{
	uint64_t progress = oledd->progress, since_us = clock_now_us();

	while (!request->done) {
		struct pollfd wanted = { oledd->socket_fd, POLLIN | (oledd->unsent ? POLLOUT : 0) };
		int64_t left_ms =
			oledd->timeout_ms - (int64_t)((clock_now_us() - since_us) / US_PER_MS);

		poll(&wanted, 1, oledd->timeout_ms < 0 ? -1 : (int)MAX(left_ms, 0));
		wire_send(oledd);
		wire_receive(oledd);
		if (oledd->progress != progress) {
			progress = oledd->progress;
			since_us = clock_now_us();
		} else if (oledd->timeout_ms >= 0 && left_ms <= 0) {
			failure_set(&oledd->broken, -ETIMEDOUT, error_code_name(ERROR_TIMEOUT),
				    "the daemon did not answer within %d ms", oledd->timeout_ms);
			connection_break(oledd);
		}
	}
}

int oledd_call(struct oledd *oledd, const char *const *words, const char *const *options,
	       const void *payload, size_t size, void **ret, size_t *ret_size)
{
	const struct message model = { .payload = payload, .payload_size = size, .blocking = true };
	AUTO(message_free) struct message *request = NULL;
	int r;

	r = submit(oledd, &model, words, options, &request);
	if (r < 0)
		return r;
	wait_for(oledd, request);
	connection_update_fd(oledd);
	r = message_result(oledd, request);
	if (r < 0)
		return r;

	if (ret && buffer_reserve(&request->data, 0) < 0)
		return refuse(oledd, ERROR_FAILED, "out of memory");
	if (ret)
		*ret = TAKE(request->data.data);
	if (ret_size)
		*ret_size = request->data.size;
	return 0;
}
