/* SPDX-License-Identifier: MIT */
#include "service/serving.h"

#include <stdio.h>

#include "base/unicode.h"
#include "player/player.h"
#include "service/operation.h"

void serving_withdraw_offer(struct session *session)
{
	if (session->offer.cues)
		client_memory_refund(session->service, cues_memory(session->offer.cues));
	cues_unref(session->offer.cues);
	session->offer = (struct offer){ 0 };
}

/* The cues come into use in the same turn as the deck, so that nothing falls between the two. */
void serving_follow_store(const struct keeper_change *change, void *userdata)
{
	const struct request *request = change->committer;
	struct session *session = request ? request->session : NULL;
	struct service *service = userdata;
	struct player_writer writer = { .who = session };
	bool is_load = session && change->changes->parts & STORE_DECK &&
		       keeper_content(service->keeper)->chart;

	if (is_load && !session->departed) {
		writer.cues = session->offer.cues;
		writer.keeps_states = session->offer.keeps_states;
	}
	player_follow_store(service->player, change, &writer);
	if (is_load)
		serving_withdraw_offer(session);
}

static void drop_cues(void *context)
{
	cues_unref(((struct offer *)context)->cues);
}

static int read_cues(struct request *request, struct error *error)
{
	struct offer *offer = request->context;
	AUTO_BUFFER struct buffer text = { 0 };
	int r = request->has_payload
			? byte_reader_read_all(&request->payload, CUES_BYTES_MAX, &text, error)
			: 0;

	if (r < 0)
		return r;
	if (strlen(buffer_text(&text)) != text.size)
		return error_set(error, ERROR_INVALID_ARGUMENT, "the payload is not text");
	return cues_new(buffer_text(&text), request->session, &offer->cues, error);
}

static int serve_next(struct request *request, struct error *error)
{
	struct offer *offer = request->context;
	int r = client_memory_charge(request->service, cues_memory(offer->cues), error);

	if (r < 0)
		return r;
	serving_withdraw_offer(request->session);
	request->session->offer = *offer;
	offer->cues = NULL;
	return 0;
}

static int serve_running(struct request *request, struct error *error)
{
	struct player *player = request->service->player;
	const void *runner = player_runner(player);

	if (!*player_deck(player) || strcmp(player_deck(player), request_argument(request, 0)) != 0)
		return error_set(error, ERROR_NOT_FOUND, "that is not the deck which is loaded");
	if (runner && runner != request->session)
		return error_set(error, ERROR_BUSY, "the deck has a runner already");
	if (!request->session->departed)
		player_set_cues(player, ((struct offer *)request->context)->cues);
	return 0;
}

static int run_serve(struct request *request, struct error *error)
{
	struct offer *offer = request_new_context(request, sizeof(*offer), drop_cues);
	int r = offer ? request_bool_option(request, "keep-states", &offer->keeps_states, error)
		      : error_no_memory(error);

	if (r < 0)
		return r;
	return request_work(request, read_cues,
			    request_argument(request, 0) ? serve_running : serve_next, error);
}

static int run_trace(struct request *request, struct error *error)
{
	const char *panel = words_option(&request->words, "panel");
	struct engine_note note = { .kind = NOTE_TRACE };

	if (player_runner(request->service->player) != request->session)
		return error_set(error, ERROR_ACCESS_DENIED,
				 "only the deck's runner adds to the trace");
	snprintf(note.panel, sizeof(note.panel), "%s", panel ? panel : "");
	snprintf(note.text, sizeof(note.text), "%s", request_argument(request, 0));
	utf8_make_printable(note.panel);
	utf8_make_printable(note.text);
	service_emit(request->service, (struct event){ .kind = EVENT_TRACE, .note = &note });
	return 0;
}

const struct operation serving_operations[] = {
	{ "deck serve", "[DIGEST]", run_serve, "keep-states", PAYLOAD_OPTIONAL, CUES_BYTES_MAX },
	{ "deck trace", "\"WORDS\"", run_trace, "panel" },
	{ 0 },
};
