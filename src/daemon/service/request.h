/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/buffer.h"
#include "base/words.h"
#include "service/service.h"

/* How front ends use the service: they spell a request as oledd-socket(7) does, and pass its reply
 * on. What it means, and whether it is valid, is decided behind this header. */

/* One client. Its requests are carried out one at a time, in order. */
struct session;
struct request;

/* @error is NULL on success. @data is NULL if the reply has none; the callee may take it over. */
typedef void (*reply_fn)(const struct error *error, struct buffer *data, void *userdata);

/* Fails with ERROR_BUSY if the front end has CLIENTS_MAX already. */
int session_admit(const struct service *service, enum front_end front_end, struct error *error);
/* Returns NULL when out of memory. */
struct session *session_new(struct service *service, enum front_end front_end);
/* The client has gone, though requests of it may follow. What it holds down, and what it owns on
 * the panels, then waits only a moment for those to end. */
void session_depart(struct session *session);
/* The same, and no more follow. Those that were submitted are carried out, but not answered. Not
 * from a reply_fn or a listener. */
void session_close(struct session *session);
/* The EVENT_BIT()s that the client has subscribed to. */
unsigned session_events(const struct session *session);
void session_subscribe(struct session *session, unsigned events);

/* Counts memory held for clients. Fails with ERROR_BUSY past CLIENT_MEMORY_MAX. */
int client_memory_charge(struct service *service, size_t size, struct error *error);
void client_memory_refund(struct service *service, size_t size);

/* Copies @words. Returns NULL when out of memory. */
struct request *request_new(struct session *session, const struct words *words);
/* Only for one that was not submitted. */
void request_free(struct request *request);

/* Checks all that can be checked without the payload, so that a front end need not receive it.
 * @size is -1 for no payload, and 0 if it is not known. */
int request_check(struct request *request, int64_t size, struct error *error);

/* Room for the payload, which the caller fills; or NULL. */
uint8_t *request_hold_payload(struct request *request, size_t size, struct error *error);
/* For a front end that must keep its own copy of a held payload until the reply. */
int request_count_payload_twice(struct request *request, struct error *error);
/* Takes @fd, also when it fails. It must deliver @size bytes or, if that is 0, all up to its end.
 */
int request_stream_payload(struct request *request, int fd, size_t size, struct error *error);

/* Takes a checked request. @reply is called once, perhaps before this returns. If the session
 * closes first, @forget is called instead, unless it is NULL. */
void request_submit(struct request *request, reply_fn reply, void (*forget)(void *userdata),
		    void *userdata);
