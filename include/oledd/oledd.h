/* SPDX-License-Identifier: MIT */
#ifndef OLEDD_OLEDD_H
#define OLEDD_OLEDD_H

/* The client library of oledd(8). See liboledd(3), and oledd-socket(7) for what each request means
 * and which options it takes.
 *
 * Calls that return int give a negative errno on failure, and set their outputs only on success.
 * One thread at a time may use a handle. The library starts no thread and raises no signal. */

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

struct oledd;
struct oledd_event;

/* Words and options are arrays of strings that end with NULL. Options are names and values in
 * turn, as in OLEDD_LIST("color", "red", "for", "3s"); one whose value is NULL is left out, and the
 * array itself may be NULL. Any text is safe in a word or a value: the library quotes it. */
#define OLEDD_LIST(...) ((const char *const[]){ __VA_ARGS__, NULL })

/* The connection */

/* $OLEDD_SOCKET, or else /run/oledd/socket. */
const char *oledd_default_path(void);

/* Connects to @path, or to the default if that is NULL, without blocking. Fails as connect(2) does:
 * -ENOENT or -ECONNREFUSED if no daemon is there, -EACCES for a user outside its group. */
int oledd_open(const char *path, struct oledd **ret);

/* Drops what is unsent, and runs each outstanding reply callback with -ECANCELED. May be called
 * from a callback, and with NULL. */
void oledd_close(struct oledd *oledd);

/* How long a blocking call waits for a daemon that makes no progress with it, before it gives the
 * connection up with -ETIMEDOUT. The default is 90 s; negative is for ever. */
void oledd_set_timeout(struct oledd *oledd, int timeout_ms);

/* The latest failure, of a call or of the reply whose callback is running. The code is one of
 * oledd-socket(7), or "Disconnected"; the message is one line of printable UTF-8. Both are ""
 * before any failure, and valid until the next call that takes the handle. */
const char *oledd_error_code(const struct oledd *oledd);
const char *oledd_error_message(const struct oledd *oledd);

/* Event loops */

/* The descriptor to watch, level-triggered, and the poll(2) events to watch it for. Neither changes
 * while the handle lives. It is ready whenever oledd_dispatch() has work, buffered work included.
 */
int oledd_get_fd(const struct oledd *oledd);
short oledd_get_events(const struct oledd *oledd);

/* Waits up to @timeout_ms for work (0 in an event loop, negative for ever), sends and receives what
 * it can, and runs callbacks in the order of arrival. Returns their number, which may be 0, as it
 * is after a signal. It fails only once the connection is lost and every callback has run: close
 * the handle then. Callbacks run nowhere else, and may make any call but this one (-EDEADLK). */
int oledd_dispatch(struct oledd *oledd, int timeout_ms);

/* Any request */

/* @result is 0 or a negative errno. @data is never NULL, has a NUL after its @size bytes, and is
 * valid during the call. */
typedef void (*oledd_reply_fn)(struct oledd *oledd, int result, const void *data, size_t size,
			       void *userdata);

/* Queues a request, such as OLEDD_LIST("fill", panel, "red"), and never blocks. If this returns 0,
 * @on_reply runs exactly once. @payload, which is NULL for none, is not copied: it must stay valid
 * until then. Without a payload, @on_reply may be NULL. -EBUSY if 1024 requests are outstanding. */
int oledd_send(struct oledd *oledd, const char *const *words, const char *const *options,
	       const void *payload, size_t size, oledd_reply_fn on_reply, void *userdata);

/* The same, but waits for the reply. Events and other replies that arrive meanwhile are kept for
 * oledd_dispatch(). *@ret has a NUL after its last byte; free() it. Either output may be NULL. */
int oledd_call(struct oledd *oledd, const char *const *words, const char *const *options,
	       const void *payload, size_t size, void **ret, size_t *ret_size);

/* Events */

/* @event and its strings are valid during the call. */
typedef void (*oledd_event_fn)(struct oledd *oledd, const struct oledd_event *event,
			       void *userdata);

/* Set this before subscribing: without a callback, events are dropped. */
void oledd_on_event(struct oledd *oledd, oledd_event_fn on_event, void *userdata);

/* "press", "state" and so on. Ignore kinds that you do not know. */
const char *oledd_event_kind(const struct oledd_event *event);
/* The value of a field, such as "panel" or "time"; NULL if the event has none. */
const char *oledd_event_field(const struct oledd_event *event, const char *name);
/* The name of each field in turn, from 0; NULL past the last. */
const char *oledd_event_field_name(const struct oledd_event *event, size_t index);

/* Each request by name. These are oledd_call(): they block, and results are yours to free().
 * Where a request takes several panels, @panel may be a list such as "k1,k2", or "all". */

int oledd_show(struct oledd *oledd, const char *panel, const void *png, size_t size,
	       const char *const *options);
int oledd_frame(struct oledd *oledd, const char *panel, const void *rgb, size_t size,
		const char *const *options);
/* @icon is a PNG, or NULL. */
int oledd_text(struct oledd *oledd, const char *panel, const char *text, const void *icon,
	       size_t icon_size, const char *const *options);
int oledd_fill(struct oledd *oledd, const char *panel, const char *color,
	       const char *const *options);
/* @pngs is PNG files, one after another. */
int oledd_play(struct oledd *oledd, const char *panel, const void *pngs, size_t size,
	       const char *const *options);
/* @panel is NULL for all, here and in oledd_sync() and oledd_life(). */
int oledd_identify(struct oledd *oledd, const char *panel, const char *const *options);
int oledd_clear(struct oledd *oledd, const char *panel, const char *const *options);

int oledd_draw(struct oledd *oledd, const char *panel, const char *shape, const int *numbers,
	       size_t count, const char *const *options);
int oledd_scroll(struct oledd *oledd, const char *panel, const char *direction,
		 const char *const *options);

int oledd_brightness(struct oledd *oledd, const char *panel, int level, const char *const *options);
int oledd_power(struct oledd *oledd, const char *panel, const char *power,
		const char *const *options);
int oledd_mode(struct oledd *oledd, const char *panel, const char *mode,
	       const char *const *options);
int oledd_colors(struct oledd *oledd, const char *panel, int count, const char *const *options);

/* @switch_name is NULL for the panel's usual switch. */
int oledd_press(struct oledd *oledd, const char *panel, const char *switch_name,
		const char *const *options);
int oledd_release(struct oledd *oledd, const char *panel, const char *switch_name,
		  const char *const *options);

int oledd_goto(struct oledd *oledd, const char *panel, const char *state,
	       const char *const *options);
int oledd_page(struct oledd *oledd, const char *page, const char *const *options);
int oledd_pause(struct oledd *oledd, const char *const *options);
int oledd_resume(struct oledd *oledd, const char *const *options);

int oledd_set(struct oledd *oledd, const char *name, const char *value, const char *const *options);
int oledd_unset(struct oledd *oledd, const char *name, const char *const *options);
int oledd_get(struct oledd *oledd, const char *name, const char *const *options, char **ret_value);
int oledd_values(struct oledd *oledd, const char *const *options, char **ret_json);

/* @kind is a panel's name, or a kind of panel such as "96x64-color". */
int oledd_store_put(struct oledd *oledd, const char *kind, int address, const void *png,
		    size_t size, const char *const *options);
int oledd_store_get(struct oledd *oledd, const char *kind, int address, const char *const *options,
		    void **ret_png, size_t *ret_size);
int oledd_store_remove(struct oledd *oledd, const char *kind, int address,
		       const char *const *options);
/* Writes @block, which is 32 hex digits or "none"; if that is NULL, reads it into *@ret_block. */
int oledd_store_attribute(struct oledd *oledd, const char *kind, int address, const char *block,
			  const char *const *options, char **ret_block);
int oledd_store_list(struct oledd *oledd, const char *const *options, char **ret_json);
int oledd_store_erase(struct oledd *oledd, const char *const *options);
int oledd_store_begin(struct oledd *oledd, const char *const *options);
int oledd_store_commit(struct oledd *oledd, const char *const *options);
int oledd_store_abort(struct oledd *oledd, const char *const *options);
int oledd_deck_load(struct oledd *oledd, const void *bundle, size_t size,
		    const char *const *options);
int oledd_deck_export(struct oledd *oledd, const char *const *options, void **ret_bundle,
		      size_t *ret_size);

int oledd_sync(struct oledd *oledd, const char *panel, const char *const *options);
int oledd_snapshot(struct oledd *oledd, const char *panel, const char *const *options,
		   void **ret_png, size_t *ret_size);
int oledd_status(struct oledd *oledd, const char *const *options, char **ret_json);
int oledd_life(struct oledd *oledd, const char *panel, const char *const *options, char **ret_json);
int oledd_life_map(struct oledd *oledd, const char *panel, const char *const *options,
		   void **ret_png, size_t *ret_size);
int oledd_life_reset(struct oledd *oledd, const char *panel, const char *const *options);
int oledd_life_estimate(struct oledd *oledd, const char *panel_or_model, const void *png,
			size_t size, const char *const *options, char **ret_json);
/* @argument is NULL for an action that takes none. */
int oledd_simulate(struct oledd *oledd, const char *panel, const char *action, const char *argument,
		   const char *const *options);

/* @kinds lists what is wanted too, as in OLEDD_LIST("picture", "context"), or is NULL. */
int oledd_subscribe(struct oledd *oledd, const char *const *kinds, const char *const *options);

#ifdef __cplusplus
}
#endif

#endif
