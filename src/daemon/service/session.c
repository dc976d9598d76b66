/* SPDX-License-Identifier: MIT */
/* A client's queue of requests, from submission to reply. */
#include "keeper/lease.h"
#include "player/player.h"
#include "service/operation.h"
#include "service/presses.h"

/* Time for the requests that a client sent before it left, among which may be its own release. */
#define DEPARTURE_GRACE_US (100 * US_PER_MS)

int session_admit(const struct service *service, enum front_end front_end, struct error *error)
{
	if (service->session_counts[front_end] < CLIENTS_MAX)
		return 0;
	return error_set(error, ERROR_BUSY,
			 "%d clients are connected already, or have left requests behind",
			 CLIENTS_MAX);
}

static void drop_belongings(void *userdata)
{
	struct session *session = userdata;
	struct service *service = session->service;
	uint64_t now_us = clock_now_us();
	panel_set changed = 0;

	PANEL_FOREACH(service, lookup_all(service))
		changed |= (panel_set)screen_drop_owner(panel->screen, session, now_us)
			   << panel->index;
	PANEL_FOREACH(service, changed)
		panel_update(panel);
	PANEL_FOREACH(service, lookup_all(service))
		presses_drop_holder(panel, session);
	player_forget_client(service->player, session);
}

struct session *session_new(struct service *service, enum front_end front_end)
{
	struct session *session = calloc(1, sizeof(*session));

	if (!session ||
	    timer_init(&session->departure_timer, service->loop, drop_belongings, session) < 0) {
		free(session);
		return NULL;
	}
	session->service = service;
	session->front_end = front_end;
	TAILQ_INIT(&session->queue);
	service->session_counts[front_end]++;
	return session;
}

static void free_if_done(struct session *session)
{
	if (!session->closed || !TAILQ_EMPTY(&session->queue))
		return;
	drop_belongings(session);
	session_subscribe(session, 0);
	serving_withdraw_offer(session);
	lease_abort(session->lease);
	timer_destroy(&session->departure_timer);
	session->service->session_counts[session->front_end]--;
	free(session);
}

void session_depart(struct session *session)
{
	session->departed = true;
	if (session->running)
		timer_set_no_later(&session->departure_timer, clock_now_us() + DEPARTURE_GRACE_US);
}

void session_close(struct session *session)
{
	struct request *request;

	if (!session)
		return;
	TAILQ_FOREACH(request, &session->queue, entry) {
		if (request->forget)
			request->forget(request->userdata);
		request->reply = NULL;
	}
	session->closed = true;
	session_depart(session);
	free_if_done(session);
}

unsigned session_events(const struct session *session)
{
	return session->events;
}

/* Returns whether the session has joined or left those who listen to this kind. */
static bool count_listener(size_t *count, enum event_kind kind, unsigned before, unsigned after)
{
	bool did = before & EVENT_BIT(kind), does = after & EVENT_BIT(kind);

	*count += does - did;
	return did != does;
}

void session_subscribe(struct session *session, unsigned events)
{
	struct service *service = session->service;
	unsigned before = session->events;

	session->events = events;
	if (count_listener(&service->timer_listeners, EVENT_TIMER, before, events))
		player_set_watched(service->player, service->timer_listeners > 0);
	if (count_listener(&service->trace_listeners, EVENT_TRACE, before, events))
		player_set_traced(service->player, service->trace_listeners > 0);
}

static void reply_and_free(struct request *request, const struct error *error)
{
	struct session *session = request->session;
	struct error no_memory;

	if (!error && request->reply_data.failed) {
		error_format(&no_memory, ERROR_FAILED, "out of memory");
		error = &no_memory;
	}
	TAILQ_REMOVE(&session->queue, request, entry);
	session->queue_length--;
	lease_rest(session->lease);
	if (request->reply)
		request->reply(error,
			       !error && request->has_reply_data ? &request->reply_data : NULL,
			       request->userdata);
	request_free(request);
}

static int check_not_stopping(const struct service *service, struct error *error)
{
	return service->stopping ? error_set(error, ERROR_FAILED, "the daemon is stopping") : 0;
}

static int begin(struct request *request, struct error *error)
{
	int r = check_not_stopping(request->service, error);

	if (r < 0)
		return r;
	/* Again, because a reload may have come since the request was checked. */
	r = request_find_panels(request, error);
	if (r < 0)
		return r;
	request->newest_panel_id = request->service->last_panel_id;
	request->begun_us = clock_now_us();
	return request->operation->run(request, error);
}

static void run_queue(struct session *session)
{
	while (!TAILQ_EMPTY(&session->queue)) {
		struct request *request = TAILQ_FIRST(&session->queue);
		struct error error;
		int r;

		session->running = true;
		r = begin(request, &error);
		if (r == REQUEST_PENDING && session->departed)
			session_depart(session);
		if (r == REQUEST_PENDING)
			return;
		reply_and_free(request, r < 0 ? &error : NULL);
	}
	session->running = false;
	free_if_done(session);
}

void request_submit(struct request *request, reply_fn reply, void (*forget)(void *userdata),
		    void *userdata)
{
	struct session *session = request->session;

	request->reply = reply;
	request->forget = forget;
	request->userdata = userdata;
	TAILQ_INSERT_TAIL(&session->queue, request, entry);
	session->queue_length++;
	if (!session->running)
		run_queue(session);
}

void request_complete(struct request *request, const struct error *error)
{
	struct session *session = request->session;

	reply_and_free(request, error);
	run_queue(session);
}

void request_succeed(void *request)
{
	request_complete(request, NULL);
}

/* A list of pictures that stops between two of them would otherwise pass for a shorter one. */
static int receive_rest_of_payload(struct request *request, struct error *error)
{
	struct byte_reader *payload = &request->payload;

	while (payload->offset < request->announced_size) {
		uint8_t rest[4096];
		size_t left = request->announced_size - payload->offset;
		ssize_t n = byte_reader_read(payload, rest, MIN(left, sizeof(rest)), error);

		if (n < 0)
			return (int)n;
		if (n == 0)
			return error_set(error, ERROR_BAD_REQUEST,
					 "the payload ended after %zu of its %zu bytes",
					 payload->offset, request->announced_size);
	}
	return 0;
}

static void work_off_the_loop(void *userdata)
{
	struct request *request = userdata;

	request->work_result = request->work(request, &request->work_error);
	if (request->work_result >= 0)
		request->work_result = receive_rest_of_payload(request, &request->work_error);
}

static int finish_work(struct request *request, struct error *error)
{
	int r;

	if (request->work_result < 0 || !request->finish)
		return MIN(request->work_result, 0);
	r = request_find_panels_again(request, error);
	return r < 0 ? r : request->finish(request, error);
}

static void on_work_done(void *userdata)
{
	struct request *request = userdata;
	int r = finish_work(request, &request->work_error);

	if (r != REQUEST_PENDING)
		request_complete(request, r < 0 ? &request->work_error : NULL);
}

int request_work(struct request *request, request_fn work, request_fn finish, struct error *error)
{
	int r;

	request->work = work;
	request->finish = finish;
	r = job_start_frequent(request->service->jobs, work_off_the_loop, on_work_done, request);
	if (r < 0)
		return error_set(error, ERROR_BUSY, "cannot start a thread: %s", strerror(-r));
	return REQUEST_PENDING;
}
