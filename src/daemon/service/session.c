/* SPDX-License-Identifier: MIT */
/* A client's queue of requests, from submission to reply. */
#include "service/operation.h"
#include "service/player.h"
#include "service/presses.h"

struct session *session_new(struct service *service)
{
	struct session *session = calloc(1, sizeof(*session));

	if (!session)
		return NULL;
	session->service = service;
	TAILQ_INIT(&session->queue);
	return session;
}

static void free_if_done(struct session *session)
{
	if (!session->closed || !TAILQ_EMPTY(&session->queue))
		return;
	presses_forget_session(session->service, session);
	player_forget_session(session->service->player, session);
	free(session);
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
	free_if_done(session);
}

unsigned session_events(const struct session *session)
{
	return session->events;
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
	if (request->panel) {
		r = service_find_panel(request->service, request_argument(request, 0),
				       &request->panel, error);
		if (r < 0)
			return r;
		request->panel_id = request->panel->id;
	}
	request->ticket = ++request->service->last_number;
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

int request_find_panel_again(struct request *request, struct error *error)
{
	if (request->panel_id == 0)
		return 0;
	request->panel = service_panel_by_id(request->service, request->panel_id);
	if (!request->panel)
		return error_set(error, ERROR_UNKNOWN_PANEL,
				 "a reload of the configuration has replaced the panel");
	return 0;
}

static int finish_work(struct request *request, struct error *error)
{
	int r;

	if (request->work_result < 0 || !request->finish)
		return MIN(request->work_result, 0);
	r = request_find_panel_again(request, error);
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
	r = job_start(request->service->jobs, work_off_the_loop, on_work_done, request);
	if (r < 0)
		return error_set(error, ERROR_BUSY, "cannot start a thread: %s", strerror(-r));
	return REQUEST_PENDING;
}
