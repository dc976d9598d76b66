/* SPDX-License-Identifier: MIT */
/* Requests that look and change nothing. */
#include "base/parse.h"
#include "picture/png-file.h"
#include "player/player.h"
#include "service/status.h"
#include "service/sync.h"
#include "sim/simulator.h"

static int run_status(struct request *request, struct error *error)
{
	return request_reply_json(request, status_describe(request->service), error);
}

static int run_sync(struct request *request, struct error *error)
{
	return sync_wait(request, NULL, error);
}

static int reply_png(struct request *request, const struct frame *frame, struct error *error)
{
	return png_encode(frame, request_reply_data(request)) < 0 ? error_no_memory(error) : 0;
}

static int reply_glass(struct request *request, struct error *error)
{
	const struct panel *panel = request->panel;
	AUTO(frame_free) struct frame *glass = frame_new_for(&panel->part->geometry);
	AUTO(frame_free) struct frame *mounted = frame_new_for(&panel->geometry);
	struct simulator_sight view;

	if (!glass || !mounted)
		return error_no_memory(error);
	simulator_look(request->service->simulator, panel->index, glass, &view);
	frame_rotate(mounted, glass, (360 - panel->settings.rotate) % 360);
	return reply_png(request, mounted, error);
}

static int reply_snapshot(struct request *request, struct error *error)
{
	return reply_png(request, panel_snapshot(request->panel), error);
}

static int run_snapshot(struct request *request, struct error *error)
{
	static const char *const sources[] = { "simulator", NULL };
	const char *source = words_option(&request->words, "source");
	const struct panel *panel = request->panel;
	int index, r;

	/* A state's picture may still be on its way from the disk. */
	if (!source && player_is_loading(request->service->player, panel->index) &&
	    panel->status.online)
		return sync_wait(request, reply_snapshot, error);
	if (!source)
		return reply_snapshot(request, error);
	r = parse_choice(source, sources, &index, error);
	if (r < 0) {
		error_prefix(error, "source");
		return r;
	}
	if (!request->service->simulator)
		return error_set(error, ERROR_UNSUPPORTED, "a real part cannot be read back");
	return sync_wait(request, reply_glass, error);
}

static int run_subscribe(struct request *request, struct error *error)
{
	unsigned events = EVENTS_BY_DEFAULT;

	for (size_t i = 0; i < request->words.argument_count; i++) {
		const char *word = request_argument(request, i);
		int kind;

		if (strcasecmp(word, "context") == 0)
			events |= EVENTS_WITH_CONTEXT;
		else if (parse_choice(word, event_names, &kind, NULL) == 0)
			events |= EVENT_BIT(kind);
		else
			return error_set(error, ERROR_INVALID_ARGUMENT,
					 "\"%.64s\" is none of timer, picture, end, value, page, "
					 "deck, trace and context",
					 word);
	}
	session_subscribe(request->session, events);
	return 0;
}

const struct operation query_operations[] = {
	{ "status", "", run_status },
	{ "sync", "[PANEL]", run_sync, .several = true },
	{ "snapshot", "PANEL", run_snapshot, "source" },
	{ "subscribe", "[timer] [picture] [end] [value] [page] [deck] [trace] [context]",
	  run_subscribe },
	{ 0 },
};
