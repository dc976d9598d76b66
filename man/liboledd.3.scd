liboledd(3)

# NAME

liboledd - client library of the OLED panel service

# SYNOPSIS

To control the panels from C, open a connection and make calls on it. This puts
a label on the panel *mute* for three seconds:

```
#include <oledd/oledd.h>

struct oledd *oledd;

if (oledd_open(NULL, &oledd) < 0)
        return 1;
if (oledd_text(oledd, "mute", "ON AIR", NULL, 0,
               OLEDD_LIST("background", "darkred", "for", "3s")) < 0)
        fprintf(stderr, "%s\\n", oledd_error_message(oledd));
oledd_close(oledd);
```

Build with *pkg-config --cflags --libs liboledd*.

# DESCRIPTION

liboledd speaks the protocol of *oledd-socket*(7), which says what each request
does and which options it takes. The header has each call's arguments and
contract. The library needs only libc, starts no thread and never raises
SIGPIPE. One thread at a time may use a handle.

Words and options are arrays of strings that end with NULL, which
*OLEDD_LIST*() makes in C. Options are names and values in turn; one whose value
is NULL is left out, and the array may be NULL. Any text is safe in a word or a
value.

# THE CONNECTION

*oledd_open*(), *oledd_close*(), *oledd_default_path*()
	A NULL path means *$OLEDD_SOCKET*, and then _/run/oledd/socket_. A lost
	connection stays lost: close the handle and open another.

*oledd_set_timeout*()
	How long a blocking call waits for a daemon that makes no progress, before
	it gives the connection up. The default is 90 s.

# BLOCKING CALLS

Each request has a call of the same name, which returns when the daemon has
accepted it. *oledd_sync*() waits until the panel displays everything sent so
far. The caller must *free*(3) each result, which has a NUL after its last byte.
Layers are options, as in OLEDD_LIST("layer", "5", "owned", "yes"), and a panel may be a list such as
"k1,k2" wherever the request allows that.

Content
	*oledd_show*(), *oledd_frame*(), *oledd_text*(), *oledd_fill*(),
	*oledd_play*(), *oledd_identify*(), *oledd_clear*(), *oledd_draw*(),
	*oledd_scroll*()

Settings
	*oledd_brightness*(), *oledd_power*(), *oledd_mode*(), *oledd_colors*()

Switches and states
	*oledd_press*(), *oledd_release*(), *oledd_goto*(), *oledd_page*(),
	*oledd_pause*(), *oledd_resume*()

Values
	*oledd_set*(), *oledd_unset*(), *oledd_get*(), *oledd_values*()

The store, and its deck, which says what the keys show and do (*oledd-deck*(5))
	*oledd_store_put*(), *oledd_store_get*(), *oledd_store_remove*(),
	*oledd_store_attribute*(), *oledd_store_list*(), *oledd_store_erase*(),
	*oledd_store_begin*(), *oledd_store_commit*(), *oledd_store_abort*(),
	*oledd_deck_load*(), *oledd_deck_export*()

Looking
	*oledd_sync*(), *oledd_snapshot*(), *oledd_status*(), *oledd_life*(),
	*oledd_life_map*(), *oledd_life_reset*(), *oledd_life_estimate*(),
	*oledd_simulate*()

Any request, by its words
	*oledd_call*()

# EVENT LOOPS

*oledd_send*()
	Queues any request without blocking. Its callback runs exactly once, with
	the reply or the failure. A payload is sent straight from the caller's
	memory, which must last until then.

*oledd_get_fd*(), *oledd_get_events*()
	A descriptor, and the *poll*(2) events to watch it for, level-triggered.
	Neither changes while the handle lives.

*oledd_dispatch*()
	Runs the callbacks, in the order of arrival. In your own event loop, call it
	with a timeout of 0 when the descriptor is ready. Without one, call it again
	and again with a longer timeout. If the connection is lost, it runs the
	remaining callbacks and then fails.

Blocking calls and *oledd_send*() can be mixed. What arrives during a blocking call is kept, and makes the
descriptor ready. A callback may make blocking calls, and may close the handle.

# EVENTS

*oledd_on_event*(), *oledd_subscribe*()
	Set the callback, and then subscribe.

*oledd_event_kind*(), *oledd_event_field*(), *oledd_event_field_name*()
	The kind, a field's value by its name, and the names of all fields.

```
static void on_event(struct oledd *oledd, const struct oledd_event *event,
                     void *userdata)
{
        if (strcmp(oledd_event_kind(event), "press") == 0)
                oledd_fill(oledd, oledd_event_field(event, "panel"),
                           "white", OLEDD_LIST("for", "100ms"));
}
...
oledd_on_event(oledd, on_event, NULL);
r = oledd_subscribe(oledd, NULL, NULL);
while (r >= 0)
        r = oledd_dispatch(oledd, -1);
```

# ERRORS

Calls return a negative errno. *oledd_error_code*() and *oledd_error_message*()
then give the code and a line for a person, as they do inside the callback of a
reply that failed.

[[ *Code*
:[ *errno*
|  BadRequest
:  EPROTO
|  UnknownPanel
:  ENODEV
|  UnknownState, NotFound
:  ENOENT
|  InvalidArgument
:  EINVAL
|  BadPicture
:  EBADMSG
|  TooLarge
:  EMSGSIZE
|  Offline
:  ENXIO
|  Busy
:  EBUSY
|  Timeout
:  ETIMEDOUT
|  UnknownRequest, Unsupported
:  EOPNOTSUPP
|  AccessDenied
:  EACCES
|  Disconnected
:  ECONNRESET, ECANCELED, EPROTO, ENOBUFS or ENOMEM
|  Any other
:  EIO

# LIMITS

A request has at most 32 words and options, and a handle 1024 outstanding
requests. The connection is given up at a line of more than 16 KiB, a reply of
more than 256 MiB, or 4 MiB of events that wait for *oledd_dispatch*().

# SEE ALSO

*oledd*(8), *oledctl*(1), *oledd-socket*(7)
