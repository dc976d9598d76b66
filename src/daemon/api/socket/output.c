/* SPDX-License-Identifier: MIT */
#include "api/socket/output.h"

#include <inttypes.h>
#include <sys/socket.h>

#include "base/quota.h"
#include "base/words.h"
#include "service/request.h"

#define KEPT_CAPACITY_MAX (16 * KIB)

static void refund(struct output *output)
{
	client_memory_refund(output->service, output->charged);
	output->charged = 0;
}

void output_destroy(struct output *output)
{
	refund(output);
	buffer_clear(&output->bytes);
	output->sent = 0;
}

void output_break(struct output *output)
{
	output_destroy(output);
	output->broken = true;
}

static void add_error(struct buffer *out, const struct error *error)
{
	buffer_printf(out, "error %s", error_code_name(error->code));
	words_append_quoted(out, error->message);
	buffer_append(out, "\n", 1);
}

void output_add_reply(struct output *output, const struct error *error, struct buffer *data)
{
	struct error refusal;

	if (output->broken || output->overflowed)
		return;
	if (data && data->size > REPLIES_QUEUED_MAX) {
		/* A request begins only when little is left of the replies before it. */
		refund(output);
		if (client_memory_charge(output->service, data->size, &refusal) < 0)
			error = &refusal;
		else
			output->charged = data->size;
	}

	if (error) {
		add_error(&output->bytes, error);
	} else if (data) {
		buffer_printf(&output->bytes, "ok size=%zu\n", data->size);
		buffer_append(&output->bytes, data->data, data->size);
	} else {
		buffer_append(&output->bytes, "ok\n", 3);
	}
}

static void add_event(struct buffer *out, const struct event *event, const struct session *session)
{
	struct event_fields fields;

	event_fields(event, session, &fields);
	buffer_printf(out, "event %s", event_name(event));
	for (const struct event_field *field = fields.items; field < fields.items + fields.count;
	     field++) {
		if (field->is_tacit)
			continue;
		if (field->type == FIELD_NUMBER)
			buffer_printf(out, " %s=%u", field->name, field->number);
		else if (field->type == FIELD_FLAG)
			words_append_option(out, field->name, field->number ? "yes" : "no");
		else
			words_append_option(out, field->name, field->text);
	}
}

void output_add_event(struct output *output, const struct event *event,
		      const struct session *session)
{
	if (output->broken || output->overflowed)
		return;
	output->overflowed = output_unsent(output) > output->charged + EVENTS_QUEUED_MAX;
	if (output->overflowed)
		buffer_printf(&output->bytes, "event overflow");
	else
		add_event(&output->bytes, event, session);
	buffer_printf(&output->bytes, " time=%" PRIu64 " seq=%" PRIu64 "\n", event->time_us,
		      ++output->event_count);
}

bool output_flush(struct output *output, int fd)
{
	ssize_t n = 0;

	if (output_unsent(output) > 0 && !output->bytes.failed)
		n = send(fd, output->bytes.data + output->sent, output_unsent(output),
			 MSG_DONTWAIT | MSG_NOSIGNAL);
	/* With a line missing, the client would take each reply for another request's. */
	if (output->bytes.failed || (n < 0 && errno != EAGAIN && errno != EINTR)) {
		output_break(output);
		shutdown(fd, SHUT_WR);
	}
	if (n <= 0)
		return false;

	output->sent += n;
	if (output_unsent(output) == 0 && output->bytes.capacity > KEPT_CAPACITY_MAX) {
		output_destroy(output);
	} else if (output->sent >= output_unsent(output)) {
		buffer_drop_front(&output->bytes, output->sent);
		output->sent = 0;
	}
	return true;
}
