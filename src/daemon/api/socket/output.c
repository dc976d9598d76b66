/* SPDX-License-Identifier: MIT */
#include "api/socket/output.h"

#include <inttypes.h>
#include <sys/socket.h>

#include "base/quota.h"
#include "base/words.h"
#include "service/panel.h"
#include "service/request.h"
#include "values/values.h"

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

static void add_status_fields(struct buffer *out, const struct panel_status *status)
{
	words_append_option(out, "online", status->online ? "yes" : "no");
	words_append_option(out, "reason", status->reason);
	buffer_printf(out, " brightness=%d power=%s idle=%s mode=%s", status->brightness,
		      power_names[status->power], idle_stage_names[status->idle],
		      display_mode_names[status->mode]);
	for (int layer = 0; layer < LAYER_COUNT; layer++)
		if (status->layers & 1u << layer)
			buffer_printf(out, layer == 0 ? " layers=%d" : ",%d", layer);
}

static void add_switch_fields(struct buffer *out, const struct event *event, bool with_context)
{
	words_append_option(out, "switch", event_switch_name(event));
	/* Unasked only above layer 0 or on a page: clients exist that match the whole line. */
	if (with_context || event->origin->layer > 0 || *event->origin->page) {
		buffer_printf(out, " layer=%d", event->origin->layer);
		words_append_option(out, "state", event->origin->state);
		words_append_option(out, "page", event->origin->page);
		if (event->origin->paused)
			words_append_option(out, "paused", "yes");
	}
	if (event->cancelled)
		words_append_option(out, "cancelled", "yes");
}

static void add_event_fields(struct buffer *out, const struct event *event, bool with_context)
{
	buffer_printf(out, "event %s", event_names[event->kind]);
	if (event->kind == EVENT_VALUE)
		words_append_option(out, "name", event->value->name);
	if (event->kind == EVENT_VALUE && event->value->text)
		words_append_option(out, "value", event->value->text);
	if (event->kind == EVENT_PAGE || event->kind == EVENT_DECK)
		words_append_option(out, event_names[event->kind], event->name);
	if (!event->panel)
		return;
	words_append_option(out, "panel", event->panel->name);
	if (event->kind <= EVENT_REPEAT)
		add_switch_fields(out, event, with_context);
	else if (event->kind == EVENT_STATE)
		words_append_option(out, "state", event->panel->state);
	else if (event->kind == EVENT_END)
		words_append_option(out, "state", event->name);
	else if (event->kind == EVENT_STATUS)
		add_status_fields(out, &event->panel->status);
	else if (event->address != 0)
		buffer_printf(out, " address=%d", event->address);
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
		add_event_fields(&output->bytes, event,
				 session_events(session) & EVENTS_WITH_CONTEXT);
	if (!output->overflowed && event->session == session)
		words_append_option(&output->bytes, "own", "yes");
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
