/* SPDX-License-Identifier: MIT */
#include "api/dbus/call.h"

#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <sys/uio.h>

#include "api/dbus/peer.h"
#include "base/quota.h"
#include "base/unicode.h"

/* The one option that is not a word: the picture that ShowText puts its label over. */
#define IMAGE_OPTION "image"
#define NUMBER_SIZE 32

/* A call on its way to being a request. It points into the message. */
struct spelling {
	struct words words;
	char numbers[2 * WORDS_MAX][NUMBER_SIZE];
	char verb[NUMBER_SIZE];
	int fd;
	int64_t payload_size; /* as request_check() takes it */
	struct iovec *pieces;
	size_t piece_count;
};

struct pending_call {
	sd_bus_message *call;
	const char *result;
};

int call_set_error(sd_bus_error *bus_error, const struct error *error)
{
	char name[64];

	snprintf(name, sizeof(name), "org.oledd.Error.%s", error_code_name(error->code));
	return sd_bus_error_set(bus_error, name, error->message);
}

static int check_read(int r, struct error *error)
{
	return r < 0 ? error_set(error, ERROR_BAD_REQUEST, "cannot read the call: %s", strerror(-r))
		     : r;
}

/* Returns the value as text, which is in @number unless it is a string; or NULL. */
static const char *read_word(sd_bus_message *message, char type, char number[NUMBER_SIZE])
{
	union {
		const char *s;
		uint8_t y;
		int b;
		int16_t n;
		uint16_t q;
		int32_t i;
		uint32_t u;
		int64_t x;
		uint64_t t;
		double d;
	} value;

	if (!type || !strchr("sybnqiuxtd", type) ||
	    sd_bus_message_read_basic(message, type, &value) <= 0)
		return NULL;
	switch (type) {
	case 's':
		return value.s;
	case 'b':
		return value.b ? "yes" : "no";
	case 'd':
		snprintf(number, NUMBER_SIZE, "%.10g", value.d);
		break;
	case 'n':
	case 'i':
	case 'x':
		snprintf(number, NUMBER_SIZE, "%" PRId64,
			 type == 'n'   ? value.n
			 : type == 'i' ? value.i
				       : value.x);
		break;
	default:
		snprintf(number, NUMBER_SIZE, "%" PRIu64,
			 type == 'y'   ? value.y
			 : type == 'q' ? value.q
			 : type == 'u' ? value.u
				       : value.t);
	}
	return number;
}

static int too_many_words(struct error *error)
{
	return error_set(error, ERROR_BAD_REQUEST, "a request has at most %d words", WORDS_MAX);
}

static int read_argument(sd_bus_message *message, char type, struct spelling *spelling,
			 struct error *error)
{
	struct words *words = &spelling->words;
	const char *word;

	if (words->argument_count == WORDS_MAX)
		return too_many_words(error);
	word = read_word(message, type, spelling->numbers[words->argument_count]);
	if (!word)
		return check_read(-EBADMSG, error);
	words->arguments[words->argument_count++] = word;
	return 0;
}

static int read_piece(sd_bus_message *message, struct spelling *spelling, struct error *error)
{
	const void *bytes;
	size_t size;
	int r = check_read(sd_bus_message_read_array(message, 'y', &bytes, &size), error);

	if (r < 0)
		return r;
	if (spelling->piece_count == ANIMATION_FRAMES_MAX)
		return error_set(error, ERROR_TOO_LARGE, "an animation has at most %d frames",
				 ANIMATION_FRAMES_MAX);
	if (!spelling->pieces)
		spelling->pieces = malloc(ANIMATION_FRAMES_MAX * sizeof(*spelling->pieces));
	if (!spelling->pieces)
		return error_no_memory(error);
	spelling->pieces[spelling->piece_count++] = (struct iovec){ (void *)bytes, size };
	spelling->payload_size = MAX(spelling->payload_size, 0) + (int64_t)size;
	return 0;
}

static int read_option_value(sd_bus_message *message, const char *name, const char *type,
			     struct spelling *spelling, struct error *error)
{
	struct words *words = &spelling->words;
	const char *value;

	if (strcmp(name, IMAGE_OPTION) == 0 && strcmp(type, "ay") == 0 &&
	    spelling->payload_size < 0)
		return read_piece(message, spelling, error);
	if (words->option_count == WORDS_MAX)
		return too_many_words(error);
	value = read_word(message, type[0], spelling->numbers[WORDS_MAX + words->option_count]);
	if (!value)
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "%.64s: an option is a string, a number or a boolean, not \"%s\"",
				 name, type);
	words->options[words->option_count++] = (struct word_option){ name, value };
	return 0;
}

static int read_option(sd_bus_message *message, struct spelling *spelling, struct error *error)
{
	const char *name = NULL, *type = NULL;
	int r = sd_bus_message_enter_container(message, 'e', "sv");

	if (r >= 0)
		r = sd_bus_message_read(message, "s", &name);
	if (r >= 0)
		r = sd_bus_message_peek_type(message, NULL, &type);
	if (r >= 0)
		r = sd_bus_message_enter_container(message, 'v', type);
	if (r < 0 || !name || !type)
		return check_read(r < 0 ? r : -EBADMSG, error);
	r = read_option_value(message, name, type, spelling, error);
	if (r < 0)
		return r;
	r = sd_bus_message_exit_container(message);
	return check_read(r < 0 ? r : sd_bus_message_exit_container(message), error);
}

static int read_array(sd_bus_message *message, const char *element, struct spelling *spelling,
		      struct error *error)
{
	char type = element[0];
	int r;

	if (type == 'y')
		return read_piece(message, spelling, error);
	r = check_read(sd_bus_message_enter_container(message, 'a', element), error);
	while (r >= 0 && sd_bus_message_at_end(message, false) == 0) {
		if (type == '{')
			r = read_option(message, spelling, error);
		else if (type == 'a')
			r = read_piece(message, spelling, error);
		else
			r = read_argument(message, type, spelling, error);
	}
	return r < 0 ? r : check_read(sd_bus_message_exit_container(message), error);
}

static int read_values(sd_bus_message *message, struct spelling *spelling, struct error *error)
{
	for (;;) {
		const char *contents;
		char type;
		int r = check_read(sd_bus_message_peek_type(message, &type, &contents), error);

		if (r <= 0)
			return r;
		if (type == 'h') {
			spelling->payload_size = 0;
			r = check_read(sd_bus_message_read_basic(message, 'h', &spelling->fd),
				       error);
		} else if (type == 'a') {
			r = read_array(message, contents, spelling, error);
		} else {
			r = read_argument(message, type, spelling, error);
		}
		if (r < 0)
			return r;
	}
}

static int attach_payload(struct request *request, const struct spelling *spelling,
			  struct error *error)
{
	uint8_t *next;

	if (spelling->fd >= 0) {
		int fd = fcntl(spelling->fd, F_DUPFD_CLOEXEC, 3);

		if (fd < 0)
			return error_set(error, ERROR_BUSY, "cannot keep the descriptor: %s",
					 strerror(errno));
		return request_stream_payload(request, fd, 0, error);
	}
	if (spelling->payload_size < 0)
		return 0;
	next = request_hold_payload(request, spelling->payload_size, error);
	if (!next)
		return -ENOMEM;
	for (size_t i = 0; i < spelling->piece_count; i++)
		if (spelling->pieces[i].iov_len > 0)
			next = mempcpy(next, spelling->pieces[i].iov_base,
				       spelling->pieces[i].iov_len);
	/* sd-bus can only answer a call that is kept whole. */
	return request_count_payload_twice(request, error);
}

static void spelling_destroy(struct spelling *spelling)
{
	free(spelling->pieces);
}

static int make_request(struct session *session, const char *name, const char *panel_name,
			sd_bus_message *message, struct request **ret, struct error *error)
{
	__attribute__((cleanup(spelling_destroy))) struct spelling spelling = { .fd = -1,
										.payload_size =
											-1 };
	struct request *request;
	int r;

	snprintf(spelling.verb, sizeof(spelling.verb), "%s", name);
	words_split(spelling.verb, &spelling.words, NULL);
	if (panel_name)
		spelling.words.arguments[spelling.words.argument_count++] = panel_name;
	r = read_values(message, &spelling, error);
	if (r < 0)
		return r;

	request = session ? request_new(session, &spelling.words) : NULL;
	if (!request)
		return error_no_memory(error);
	r = request_check(request, spelling.payload_size, error);
	if (r >= 0)
		r = attach_payload(request, &spelling, error);
	if (r < 0)
		request_free(request);
	else
		*ret = request;
	return r;
}

static void forget_call(void *userdata)
{
	struct pending_call *pending = userdata;

	sd_bus_message_unref(pending->call);
	free(pending);
}

static int send_result(const struct pending_call *pending, struct buffer *data, struct error *error)
{
	__attribute__((cleanup(sd_bus_message_unrefp))) sd_bus_message *reply = NULL;
	const char *result = pending->result;
	int r;

	if (data && data->size > DBUS_REPLY_MAX)
		return error_set(error, ERROR_TOO_LARGE,
				 "a reply on D-Bus has at most %zu MiB; use the socket",
				 DBUS_REPLY_MAX / MIB);
	r = sd_bus_message_new_method_return(pending->call, &reply);
	if (r >= 0 && data && result[0] == 'a')
		r = sd_bus_message_append_array(reply, 'y', data->data, data->size);
	if (r >= 0 && data && result[0] == 's') {
		AUTO_BUFFER struct buffer copy = { 0 };
		const char *text;

		if (data->size > 0 && data->data[data->size - 1] == '\n')
			data->data[data->size - 1] = '\0';
		text = utf8_for_dbus(buffer_text(data), &copy);
		r = text ? sd_bus_message_append(reply, "s", text) : -ENOMEM;
	}
	if (r >= 0)
		r = sd_bus_send(NULL, reply, NULL);
	return r < 0 ? error_set(error, ERROR_FAILED, "cannot reply: %s", strerror(-r)) : 0;
}

static void on_reply(const struct error *error, struct buffer *data, void *userdata)
{
	__attribute__((cleanup(sd_bus_error_free))) sd_bus_error bus_error = SD_BUS_ERROR_NULL;
	struct pending_call *pending = userdata;
	struct error failure;

	if (!error && sd_bus_message_get_expect_reply(pending->call) > 0 &&
	    send_result(pending, data, &failure) < 0)
		error = &failure;
	if (error) {
		call_set_error(&bus_error, error);
		sd_bus_reply_method_error(pending->call, &bus_error);
	}
	forget_call(pending);
}

int call_submit_as(struct dbus_server *server, const char *name, const char *result,
		   const char *panel_name, sd_bus_message *call, sd_bus_error *ret_error)
{
	AUTO_FREE struct pending_call *pending = malloc(sizeof(*pending));
	struct request *request = NULL;
	struct error error;

	if (!pending)
		return -ENOMEM;
	if (make_request(peers_session(server, call), name, panel_name, call, &request, &error) < 0)
		return call_set_error(ret_error, &error);
	*pending = (struct pending_call){ sd_bus_message_ref(call), result };
	request_submit(request, on_reply, forget_call, TAKE(pending));
	return 1;
}

int call_submit(struct dbus_server *server, const struct method *methods, const char *panel_name,
		sd_bus_message *call, sd_bus_error *ret_error)
{
	while (!sd_bus_message_is_method_call(call, NULL, methods->member))
		methods++;
	return call_submit_as(server, methods->request, methods->result, panel_name, call,
			      ret_error);
}
