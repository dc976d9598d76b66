oledd-socket(7)

# NAME

oledd-socket - the line protocol of the OLED panel service

# SYNOPSIS

To control the panels from any language, write lines of text to the socket:

```
echo 'text mute "ON AIR" background=darkred' | socat - UNIX:/run/oledd/socket
```

# DESCRIPTION

*oledd*(8) listens on a Unix stream socket. Root, the daemon's own user and
members of the group *oledd* may use it. The daemon opens no path that a client
names and runs no command. Content outlives the client that sent it, unless it is
*owned*.

Some requests concern the _deck_, which is loaded from a text file and says what
the keys show and do. It puts each panel in a _state_; see *oledd-deck*(5).

A request is one line of UTF-8. Words are split on spaces, with double quotes
and backslashes as in a shell; inside quotes, *\\n*, *\\r* and *\\t* are the
control characters. A word that starts with an unquoted _name_*=* is an option.
*size=*_N_ announces _N_ bytes of payload after the newline. Blank lines are
ignored.

Requests may be pipelined. They are carried out in order, and each gets one
reply:

```
ok
ok size=N                  followed by N bytes
error CODE "what went wrong"
```

A request that fails changes nothing, and the connection stays usable unless
the daemon cannot tell where the request ends. *ok* means that the request was
accepted. *sync* waits until the panel displays it.

A large picture can take a while to arrive. If another client fills the same layer
in that time, the other client's content stays. If that content has *for=*, the
large picture shows when the time is up.

Colours are *#*_rgb_, *#*_rrggbb_ or CSS names. Durations carry a unit: *ms*,
*s*, *min*, *h* or *d*. Coordinates are pixels from the top left of the panel as
it is mounted. Later versions may add requests, options, events, event fields
and JSON members: ignore those that you do not know.

# LAYERS

Layers let several programs share a panel. Here a clock goes on ticking beneath
an alert, and is up to date when the alert ends:

```
text mute 12:00
text mute DOOR layer=5 for=4s
text mute 12:01
```

A panel has the layers 0 to 9, and shows the highest one that holds something.
Layers are opaque. Layer 0 is never empty, and is where the states of a deck
put their pictures. The requests under *CONTENT* take these options:

*layer=*_N_
	The layer to fill. The default is 0.

*for=*_TIME_
	Makes the picture a notice: after that time, the layer returns to what it
	held before, which may be nothing. A later picture on the same layer ends
	the notice early.

*owned=yes*
	The picture goes when this connection does, so a program that dies leaves
	nothing stale behind. On layer 0, a picture without *for* leaves black.

*wake=no*
	The change does not keep the panel from dimming and sleeping. docs/life.md says
	what counts as use of a panel.

Covered layers stay current. Pictures sent to them are kept, and their states
and animations keep time, but they take no bus time and do not count as use of
the panel. A covered state ignores new presses, but still gets the hold and the
release of a press that began before it was covered. Under a notice on layer 0 itself, a state
stands still until the notice ends.

# SEVERAL PANELS

```
fill k1,k2 red
brightness all 8
```

In the requests under *CONTENT*, *DRAWING* and *SETTINGS*, and in *goto* and
*sync*, _PANEL_ may be a list of names between commas. It may also be *all*,
unless a panel has that name. The panels change at one instant, and their
animations run in step. Each gets the picture fitted to its own size. If the
request fails for one panel, it changes none.

# CONTENT

Each of these replaces what its layer held, and ends that layer's scrolling. On
layer 0 it ends the panel's state.

*show* _PANEL_ *size=*_N_
	A PNG. One of exactly the panel's size is shown pixel for pixel.

	*fit=contain*|*cover*|*stretch*|*none*|*pixels* says what becomes of any other
	size; *none* is centred, unscaled and cropped, and *pixels* enlarges by a whole
	multiple. *background=*_COLOUR_ (black) lies
	behind transparency. *dither=yes*|*no* is on by default for grey and 1-bit
	parts only. *tint=*_COLOUR_ paints the picture's shape in one colour. Unless
	*tint=none*, a transparent picture that would vanish on the background takes
	*color*, which is white or, on a light background, black.

	With *warnings=yes*, the reply's payload has a line "_PANEL_: _WORDS_" for
	each thing that will not be seen. If several panels are of one kind, only the
	first is named.

*frame* _PANEL_ *size=*_N_
	Width x height x 3 bytes of RGB. A frame that still waits for the bus is
	replaced. Takes *dither* and *width=*_PIXELS_. Give the width that you drew
	for: if a reload rotates the panel, a frame of the old shape has as many bytes
	as before, and only with *width* is it refused.

*text* _PANEL_ _WORDS_ [*size=*_N_]
	A face: a label, an icon and a meter. The words, which may be "", take the
	largest size that fits. A payload is the icon, as a PNG. For a moving icon, send
	several PNGs with *interval* and *loops*, as for *play*. Takes the options of
	*show* and these, which docs/faces.md explains:

	*font=*_FAMILY_, *bold=yes*, *font-size=*_PIXELS_, *max-font-size=*_PIXELS_++
*lines=*_N_, *widest=*_WORDS_, *overflow=shrink*|*scroll*|*cut*++
*layout=over*|*below*|*left*, *qr=*_TEXT_++
*align=left*|*center*|*right*, *valign=top*|*middle*|*bottom*++
*bar=*_N_, *gauge=*_N_, *graph=*_N_, *range=*_LOW_*..*_HIGH_, *meter-color=*_COLOUR_++
*blink=*_TIME_

*fill* _PANEL_ _COLOUR_
	One colour. Takes *dither*.

*play* _PANEL_ *size=*_N_
	An animation: PNG files one after another. *interval=*_TIME_[*,*_TIME_...]
	(100ms) gives each frame's time; the last one given serves the rest.
	*loops=*_N_ plays it _N_ times and stays on the last frame; 0, the default,
	is for ever. Takes the options of *show*.

*identify* [_PANEL_]
	The test card, on every panel if none is named.

*clear* _PANEL_
	Empties a layer, whoever filled it. Layer 0 turns black. It takes only
	*layer* and *wake*.

# DRAWING

These change the picture that a layer holds now, and leave a state running.
*layer=*_N_ chooses the layer (0), and *draw* also takes *wake*. A drawing lasts
until the picture is replaced or moves on to its next frame; on an empty layer it
starts from black. Shapes are clipped. *color* is white and *background* black by default.

*draw* _PANEL_ *line* _X1 Y1 X2 Y2_ [*color=*]++
*draw* _PANEL_ *rectangle* _X Y WIDTH HEIGHT_ [*color=*] [*fill=*_COLOUR_]++
*draw* _PANEL_ *copy* _X Y WIDTH HEIGHT TO-X TO-Y_++
*draw* _PANEL_ *clear* _X Y WIDTH HEIGHT_++
*draw* _PANEL_ *dim* _X Y WIDTH HEIGHT_++
*draw* _PANEL_ *progress* _X Y WIDTH HEIGHT PERCENT_ [*color=*] [*background=*]
	A rectangle is an outline; with *fill* and no *color* it is one colour.

*scroll* _PANEL_ *left*|*right*|*up*|*down*|*stop*
	Moves the picture round and round, in the controller where it can and in
	software otherwise. *speed=*_N_ is in pixels a second, 1 to 100 (20); a
	controller takes the nearest speed that it has. *rows=*_FIRST_*-*_LAST_
	moves only those rows. An empty layer is *NotFound*.

# SETTINGS

These last until the daemon stops.

*brightness* _PANEL_ _LEVEL_
	0 to 15. With *owned=yes*, the level lasts until this connection ends or the
	level *restore* is given. The panel then has the last level that was not owned.

*power* _PANEL_ *on*|*dim*|*off*|*standby*
	*standby* is *off* that also stops a rocker's oscillator, and turns the
	high voltage off once all panels of the supply are in it.

*mode* _PANEL_ *normal*|*inverse*|*all-on*|*all-off*
	Leaves the picture in place underneath.

*colors* _PANEL_ *65536*|*256*
	256 colours halve the bytes of each frame. NKK colour parts only.

# SWITCHES

_SWITCH_ is *main* on a key; *top*, *middle* or *bottom* on a rocker; or a name
from *oledd.conf*(5). The default is *main*, or else *middle*, or else the panel's
first switch. In a name, case does not count, and *\_* and a space are read as
*-*. Events and *status* give it in lower case, with *-*.

*press* _PANEL_ [_SWITCH_]
	Acts as a finger would, on any panel, and replies after the release.
	*for=*_TIME_ holds it that long, at most a minute. With *hold=yes* it
	replies at once and the switch stays down until *release* or until the
	client leaves, which cancels the press. A switch that is down already is
	*Busy*. A fault, or a reload that rewires the panel, cancels a press too.

*release* _PANEL_ [_SWITCH_]
	Ends such a hold or a timed press, whichever client began it.

# VALUES

A value is a text of up to 1,024 bytes that a deck can show and follow; see
*oledd-deck*(5). Its name has up to 32 letters, digits, *\_* and *-*, in any case.
There can be 256 beside those that the deck has. None outlives the daemon, unless
the deck keeps it. A value that the deck gives a format may have 64 KiB.

*set* _NAME_ _VALUE_, *set* _NAME_ *size=*_N_, *set* _NAME_ *by=*_NUMBER_
	Sets it to the word or to the payload, or adds to it. With *for=*_TIME_ it is
	unset after that time, and with *owned=yes* when this connection ends. The deck's
	range and choices apply. A deck's clock or formula cannot be set.

*unset* _NAME_
	It need not be set.

*get* _NAME_
	Replies with the text; *NotFound* if it is not set.

*values*
	Replies with JSON such as {"values": {"temp": "41.5", "mic": null}}, where
	null is a value of the deck that is not set. Beside it, "declared" describes each
	of the deck's values: "settable", and "min", "max", "step", "unit" and "choices"
	if it has them.

# STATES AND THE STORE

See *oledd-deck*(5) and docs/store.md. _ADDRESS_ is decimal, 1 to 9999.
Pictures are kept for each size and depth, so _KIND_ is a panel's name or a
kind such as *96x64-color*, *96x64-color-square* or *128x64-mono*. A reply of *ok* to a
write means that it is on the disk.

*goto* _PANEL_ _STATE_
	A state's name or an address.

*page* [_NAME_]
	Shows a page of the deck. Without _NAME_, replies with that of the present one.

*pause*, *resume*
	Stops and restarts the timers and actions of all states.

*store put* _KIND_ _ADDRESS_ *size=*_N_
	A PNG, with the options of *show*.

*store get* _KIND_ _ADDRESS_
	Replies with a PNG.

*store remove* _KIND_ _ADDRESS_
	Removes a picture.

*store attribute* _KIND_ _ADDRESS_ [_BLOCK_]
	Writes an attribute block of 32 hex digits, or removes it if _BLOCK_ is *none*.
	Without _BLOCK_, replies with it. _KIND_ may also be *color* or *rocker*, for
	the two sets of blocks. The blocks come from NKK's S02L2 engineering kit, and
	*oledd-kit*(7) explains them.

*store list*
	Replies with JSON.

*store erase*
	Empties the store of pictures, blocks and the deck.

*store begin*, *store commit*, *store abort*
	Between *begin* and *commit*, this client's writes are gathered and then
	made in one step. A write that fails is left out, and closing the connection
	aborts. After a
	minute without a write the transaction is dropped. Further writes and the
	commit then fail with *Timeout*, until the next *begin*, *commit* or *abort*.

*deck load* *size=*_N_, *deck export*
	Replaces the deck in one step, or replies with it, as a bundle (see
	docs/store.md).

# LOOKING

*sync* [_PANEL_]
	Waits until the panel, or every panel, displays everything sent so far. Fails
	with *Offline* if one is offline.

*snapshot* _PANEL_
	Replies with a PNG of what the panel shows, at its own size: with its mode
	and scrolling, without its brightness, and black while it is off. A part
	cannot be read, so if its controller is scrolling, the position is estimated. With
	*source=simulator* it is read back from the simulated part instead.

*status*
	Replies with JSON:

```
{ "version": "0.3.0", "simulated": true, "paused": false,
  "deck": "5f0e3c1a9b7d2468", "page": "main",
  "panels": [ { "name": "mute", "model": "isc15anp4-30k", "bus": "spi0",
      "width": 64, "height": 48, "format": "color", "pixel_aspect": 1.053,
      "rotate": 0, "position": { "row": 1, "column": 2 },
      "switches": [ "main" ], "pressed": [],
      "online": true, "reason": "", "state": "live", "layers": [ 0, 5 ],
      "brightness": 15, "power": "on", "idle": "awake",
      "mode": "normal", "colors": 65536, "scroll": "stop",
      "frames_shown": 12, "frames_dropped": 0 } ],
  "buses": [ { "name": "spi0", "busy_us": 91200, "busy_percent": 0.4 } ],
  "fonts": [],
  "simulator": { "objections": 0, "first": "", "high_voltage": [ "mute" ] } }
```

	- *deck* is a digest of the loaded deck's states. It and *page* are empty
	  without a deck.
	- *format* is *color*, *grey* or *mono*.
	- *pixel_aspect* is a pixel's width over its height.
	- *position* counts from 1. It is there only if the configuration gives a
	  position to at least one panel.
	- *reason* says why a panel is offline or, if it is online, why one of its
	  switches cannot be read.
	- *layers* lists those that hold something; the last one shows.
	- *idle* is *awake*, *shifted*, *dimmed*, *saver* or *off*.
	- *busy_percent* covers the last few seconds of activity.
	- *fonts* lists the configured fonts.
	- *simulator* is there only with *--simulate*. *objections* counts the times
	  that the daemon broke a maker's rule on a simulated part, and *first*
	  describes the first of them. *high_voltage* lists the panels that have it on.

*life* [_PANEL_]
	Replies with JSON: wear and forecast, as docs/life.md describes.

*life map* _PANEL_, *life reset* _PANEL_
	Replies with a PNG of the wear; forgets it, for a replaced part.

*life estimate* _PANEL_|_MODEL_ *size=*_N_
	Replies with the forecast for a PNG. Takes the options of *show*,
	*brightness=*_LEVEL_ (15) and *hours=*_N_ a day (24).

*simulate* _PANEL_ *fail* _COUNT_|*unplug*|*plug*|*close* _SWITCH_|*open* _SWITCH_
	With *--simulate* only: fails the next transfers, takes the panel's device
	away or brings it back, or closes or opens a switch's contact.

# EVENTS

*subscribe* [*timer*] [*picture*] [*end*] [*value*] [*page*] [*deck*] [*trace*] [*context*]
	From now on, event lines come between the replies. These seven kinds come only
	if named. *context* adds three fields to every event of a switch.

Each event ends with *time=*, in microseconds of CLOCK_MONOTONIC, and *seq=*,
which counts this connection's events from 1.

*event press*|*release*|*hold*|*repeat* *panel=* *switch=* [*layer=* *state=* *page=*] [*cancelled=yes*]
	A press is reported at its first edge. Only a rocker's middle waits 30 ms, in
	case the top or the bottom closes too. Every press gets a release. A press that only wakes a dark
	panel is not reported.

	*layer*, *state* and *page* say what was showing at the time of the press. The
	state acted on the press only if *layer* is 0. These three fields come if the
	layer was above 0, if the deck has pages, or if the client asked for *context*.
	*paused=yes* comes with them if the deck has been paused at any time since the
	press.

	*cancelled=yes* means that nobody let go. The press was ended by a fault, a reload, a
	stop, or the departure of a client that held the switch. It fires no move
	of a state, and a client should not take it for a short press.

*event state* *panel=* *state=*
	The state is empty when live content has taken over.

*event status* *panel=* *online=yes*|*no* *reason=* *brightness=* *power=* *idle=* *mode=* *layers=*
	One of these changed, or the colours or the scrolling. *layers* is a list
	such as *0,5*. Without *panel=*, the configuration was reloaded: ask for
	*status*.

*event timer* *panel=*
	The time of a state's frame ran out.

*event picture* *panel=* [*address=*]
	What *snapshot* gives has changed, other than by the steps of a scroll.
	*address* is that of a stored picture.

*event end* *panel=* *state=*
	The state has played its loops, or has come round to its *on-end*.

*event value* *name=* [*value=*|*bytes=*]
	A value has changed. A document of more than 7 KiB comes as its size, and *get*
	gives its text. With neither field, it is unset.

*event page* *page=*, *event deck* *deck=* [*own=yes*]
	*page*: another page is shown. *deck*: a deck has been loaded or erased. That
	event comes before anything that the new deck does. It has the digest that
	*status* gives, and *own=yes* for the client that loaded the deck.

*event trace* [*panel=*] *text=*
	A line of *oledctl trace*. The text is for people, and its words may change.

*event overflow*
	The client fell too far behind, and the daemon closes the connection.

# RUNNERS

A _runner_ is the client that carries out a deck's actions, as *oledctl run* does. The
daemon never holds a command. The runner tells it which triggers have actions, and
the daemon, which alone decides what a gesture means, answers with _cues_. These
requests are not on D-Bus, and in liboledd *oledd_call*() makes them.

```
deck serve size=27
quiet press
quiet .finally
```

*deck serve* [_DIGEST_] [*keep-states=yes*] [*size=*_N_]
	The payload has a line _STATE TRIGGER_ for each action, numbered from 0, with
	triggers as in docs/store.md. It has at most 65,536 lines and 8 MiB.

	Without _DIGEST_, the cues come into use together with the deck that this client
	loads next. With *keep-states=yes*, the panels stay in their states if that deck
	has the digest of the one before.

	With _DIGEST_, they come into use now. That fails with *NotFound* unless the
	loaded deck has this digest, and with *Busy* if it has another runner. A client
	is the runner until it leaves, or a deck is loaded or erased.

*deck trace* "_WORDS_" [*panel=*_PANEL_]
	Adds a line of up to 255 bytes to the trace. Only the runner may.

*event cue* [*panel=* *switch=* *state=*] *stage=* [*action=*]
	Comes to the runner alone, after the events of any values that changed on the
	way to it. The stage *start* says that its last *deck serve* is now in use, and
	*act* that an action is due.

	The cues of a press come between *begin* and *over*, and their numbers are those
	that were in use at *begin*. An action that comes as *owe* is due at *over*, or if
	the connection ends first.

A value's actions are served as the trigger *.change* of the state *"[value* _NAME_*]"*.
A runner gives *set* and *unset* the option *since=* for what a value's own source
reports. That is the *time=* of the value's last cue, or 0 if it has had none. Such a
reading brings no cue, and is dropped if a later cue is on its way.

# ERRORS

*BadRequest*
	The line cannot be read, or has the wrong number of words.

*UnknownRequest*, *UnknownPanel*, *UnknownState*, *NotFound*
	There is no such thing.

*InvalidArgument*
	A value or an option is wrong.

*BadPicture*
	The payload is not a whole PNG, or not a frame of the right size.

*TooLarge*, *Busy*, *Timeout*
	A limit was reached; docs/reliability.md lists them all.

*Offline*, *StoreFailed*
	A panel or the disk failed; the message says why.

*Unsupported*, *AccessDenied*, *Failed*
	In that order: the part or the build cannot do it; the client is not allowed
	to; any other failure.

# SEE ALSO

*oledd*(8), *oledctl*(1), *oledd-dbus*(7), *liboledd*(3)
