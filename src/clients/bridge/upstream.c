/* SPDX-License-Identifier: MIT */
#include "bridge/upstream.h"

#include "base/backoff.h"
#include "loop/timer.h"

struct upstream {
	sd_event *loop;
	const char *path;
	struct upstream_handler handler;

	struct oledd *oledd; /* NULL between attempts */
	sd_event_source *source;
	struct timer retry;
	struct backoff backoff;
	bool loss_reported;

	struct json_object *status;
	bool asking;
	bool ask_again;
};

int daemon_open(const char *path, struct oledd **ret, struct error *error)
{
	int r = oledd_open(path, ret);

	if (r == -EACCES)
		return error_set(error, ERROR_ACCESS_DENIED,
				 "%s is only for members of the group oledd", path);
	if (r < 0)
		return error_set(error, ERROR_OFFLINE, "no daemon answers at %s: %s", path,
				 strerror(-r));
	return 0;
}

int daemon_failure(const struct oledd *oledd, struct error *error)
{
	const char *name = oledd_error_code(oledd);
	enum error_code code =
		strcmp(name, "Disconnected") == 0 ? ERROR_OFFLINE : error_code_from_name(name);

	return error_set(error, code, "%s", oledd_error_message(oledd));
}

static void disconnect(struct upstream *upstream)
{
	upstream->source = sd_event_source_disable_unref(upstream->source);
	json_object_put(TAKE(upstream->status));
	oledd_close(TAKE(upstream->oledd));
}

static void lose(struct upstream *upstream, const struct error *why)
{
	disconnect(upstream);
	timer_set(&upstream->retry, backoff_fail(&upstream->backoff, clock_now_us()));
	if (upstream->loss_reported)
		return;
	upstream->loss_reported = true;
	upstream->handler.lost(why->message, upstream->handler.userdata);
}

static void on_status(UNUSED struct oledd *oledd, int result, const void *data, UNUSED size_t size,
		      void *userdata)
{
	struct upstream *upstream = userdata;
	struct json_object *status = result < 0 ? NULL : json_tokener_parse(data);

	upstream->asking = false;
	if (upstream->ask_again)
		upstream_refresh(upstream);
	if (!status)
		return;
	json_object_put(upstream->status);
	upstream->status = status;
	upstream->loss_reported = false;
	upstream->handler.status(upstream->handler.userdata);
}

void upstream_refresh(struct upstream *upstream)
{
	upstream->ask_again = upstream->asking;
	if (!upstream->asking)
		upstream->asking = upstream_send(upstream, OLEDD_LIST("status"), NULL, on_status,
						 upstream, NULL) == 0;
}

static void on_event(UNUSED struct oledd *oledd, const struct oledd_event *event, void *userdata)
{
	struct upstream *upstream = userdata;

	upstream->handler.event(event, upstream->handler.userdata);
}

static int on_ready(UNUSED sd_event_source *source, UNUSED int fd, UNUSED uint32_t events,
		    void *userdata)
{
	struct upstream *upstream = userdata;
	struct error error;

	if (oledd_dispatch(upstream->oledd, 0) < 0) {
		daemon_failure(upstream->oledd, &error);
		lose(upstream, &error);
	}
	return 0;
}

static int connect_and_subscribe(struct upstream *upstream, struct error *error)
{
	const char *const *words = upstream->handler.subscription;
	int r = daemon_open(upstream->path, &upstream->oledd, error);

	if (r < 0)
		return r;
	r = sd_event_add_io(upstream->loop, &upstream->source, oledd_get_fd(upstream->oledd),
			    EPOLLIN, on_ready, upstream);
	if (r < 0)
		return error_set(error, ERROR_FAILED, "cannot watch the socket: %s", strerror(-r));
	oledd_on_event(upstream->oledd, on_event, upstream);
	return upstream_send(upstream, words ? words : OLEDD_LIST("subscribe"), NULL, NULL, NULL,
			     error);
}

static void attempt(void *userdata)
{
	struct upstream *upstream = userdata;
	struct error error;

	if (connect_and_subscribe(upstream, &error) < 0)
		lose(upstream, &error);
	else
		upstream_refresh(upstream);
}

int upstream_new(sd_event *loop, const char *path, const struct upstream_handler *handler,
		 struct upstream **ret)
{
	AUTO_FREE struct upstream *upstream = malloc(sizeof(*upstream));
	int r;

	if (!upstream)
		return -ENOMEM;
	*upstream = (struct upstream){ loop, path, *handler,
				       .backoff = { 100 * US_PER_MS, 2 * US_PER_SECOND } };
	r = timer_init(&upstream->retry, loop, attempt, upstream);
	if (r < 0)
		return r;
	timer_set_after(&upstream->retry, 0);
	*ret = TAKE(upstream);
	return 0;
}

void upstream_free(struct upstream *upstream)
{
	if (!upstream)
		return;
	disconnect(upstream);
	timer_destroy(&upstream->retry);
	free(upstream);
}

struct json_object *upstream_status(const struct upstream *upstream)
{
	return upstream->status;
}

int upstream_send(struct upstream *upstream, const char *const *words, const char *const *options,
		  oledd_reply_fn on_reply, void *userdata, struct error *error)
{
	return upstream_send_payload(upstream, words, options, NULL, on_reply, userdata, error);
}

int upstream_send_payload(struct upstream *upstream, const char *const *words,
			  const char *const *options, const struct buffer *payload,
			  oledd_reply_fn on_reply, void *userdata, struct error *error)
{
	if (!upstream->oledd)
		return error_set(error, ERROR_OFFLINE, "the daemon is away");
	if (oledd_send(upstream->oledd, words, options, payload ? payload->data : NULL,
		       payload ? payload->size : 0, on_reply, userdata) < 0)
		return daemon_failure(upstream->oledd, error);
	return 0;
}
