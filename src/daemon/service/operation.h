/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/byte-reader.h"
#include "base/quota.h"
#include "picture/style.h"
#include "service/lookup.h"
#include "service/request.h"
#include "service/serving.h"

/* The other side of request.h: what an operation is given, and how it answers. */

#define PICTURE_OPTIONS "fit background dither tint color"

/* run() has kept the request, and request_complete() will follow in a later turn of the loop. */
#define REQUEST_PENDING 1

/* Returns 0 when done, a negative errno with @error set, or REQUEST_PENDING. */
typedef int (*request_fn)(struct request *request, struct error *error);

enum payload_use {
	PAYLOAD_NONE,
	PAYLOAD_OPTIONAL,
	PAYLOAD_REQUIRED,
};

struct operation {
	const char *name; /* one or two words */
	/* As the manual has them, which fixes their number: "PANEL [SWITCH]". A first one called
	 * PANEL is looked up for run(). */
	const char *arguments;
	request_fn run;
	const char *options; /* the names that it takes, between spaces; or NULL */
	enum payload_use payload;
	uint32_t payload_max; /* 0 for PICTURE_BYTES_MAX */
	bool several;	      /* PANEL may be a list, or "all" */
	bool takes_face;      /* and so every option of one, beside those above */
};

static inline size_t operation_payload_limit(const struct operation *operation)
{
	return operation->payload_max > 0 ? operation->payload_max : PICTURE_BYTES_MAX;
}

/* Each table ends with an empty row. */
extern const struct operation show_operations[];
extern const struct operation draw_operations[];
extern const struct operation kit_operations[]; /* for that front end alone */
extern const struct operation life_operations[];
extern const struct operation look_operations[];
extern const struct operation press_operations[];
extern const struct operation query_operations[];
extern const struct operation serving_operations[];
extern const struct operation simulate_operations[];
extern const struct operation state_operations[];
extern const struct operation store_operations[];
extern const struct operation value_operations[];

struct session {
	struct service *service;
	enum front_end front_end;
	unsigned events;
	struct lease *lease;	     /* from "store begin" */
	struct offer offer;	     /* from "deck serve" */
	TAILQ_HEAD(, request) queue; /* the first is running or about to */
	size_t queue_length;
	bool running;
	bool departed;
	struct timer departure_timer;
	bool closed;
};

struct request {
	struct service *service;
	struct session *session;
	const struct operation *operation;
	struct words words; /* without the operation's name */
	/* Valid in run() and in a finish function, and not in between. */
	panel_set panels;    /* all, if it names none */
	struct panel *panel; /* the first that it names, or NULL */
	uint64_t begun_us;

	bool has_payload;
	size_t announced_size;	    /* of one that is streamed; 0 if it is not known */
	struct byte_reader payload; /* read it only in request_work() if its fd is set */

	bool has_reply_data;
	struct buffer reply_data;

	/* The operation's own; freed with the request. */
	void *context;
	void (*free_context)(void *context);

	/* The rest is private. */
	TAILQ_ENTRY(request) entry;
	struct buffer text;
	uint8_t *held_payload;
	size_t charged;
	size_t queued_size;
	uint64_t newest_panel_id;
	reply_fn reply;
	void (*forget)(void *userdata);
	void *userdata;
	request_fn work;
	request_fn finish;
	int work_result;
	struct error work_error;
};

/* Ends a pending request, and frees it. @error is NULL for success. */
void request_complete(struct request *request, const struct error *error);

/* The same for success, as a job_fn. */
void request_succeed(void *request);

/* Runs @work off the loop, where it may touch only the request's words, payload, context and reply.
 * If that succeeds and the whole payload came, @finish (or NULL) runs on the loop, like run().
 * Return the result of this from run() or from a finish function. */
int request_work(struct request *request, request_fn work, request_fn finish, struct error *error);

/* Sets request.panels and request.panel. */
int request_find_panels(struct request *request, struct error *error);
/* The same in a later turn of the loop. Fails if a reload has replaced any that it names. */
int request_find_panels_again(struct request *request, struct error *error);
/* Calls panel_update() for each. */
void request_update_panels(const struct request *request);

/* Counts memory against CLIENT_MEMORY_MAX for as long as the request lives. */
int request_charge(struct request *request, size_t size, struct error *error);

/* Zeroed memory for request.context. @destroy (or NULL) frees what it points to. */
void *request_new_context(struct request *request, size_t size, void (*destroy)(void *context));

/* The reply's payload, to append to. */
struct buffer *request_reply_data(struct request *request);
/* Takes @json, which may be NULL after running out of memory. */
struct json_object;
int request_reply_json(struct request *request, struct json_object *json, struct error *error);

/* NULL if it was not given. */
const char *request_argument(const struct request *request, size_t index);
/* These leave @ret alone if the option was not given. */
int request_int_option(const struct request *request, const char *name, int min, int max, int *ret,
		       struct error *error);
int request_bool_option(const struct request *request, const char *name, bool *ret,
			struct error *error);
int request_duration_option(const struct request *request, const char *name, uint64_t *ret_us,
			    struct error *error);
/* 0 if it was not given; or a negative errno. */
int request_layer(const struct request *request, struct error *error);
/* The default style, changed by the request's options. */
int request_style(const struct request *request, struct style *ret, struct error *error);
