oledd-deck(5)

# NAME

oledd-deck - what the keys of a board show and do

# SYNOPSIS

A _deck_ is a text file that says what the keys show and do. With this one, a
press on the panel *mute* changes its picture and makes the panel *tally* flash.
Save it as deck.ini beside its icons, and start it with *oledctl run deck.ini*.

```
[start]
mute = live
tally = dark

[state live]
image = icons/mic.png
on-press = muted, tally:red

[state muted]
text = MUTED
background = darkred
on-press = live, tally:dark

[state red]
image = icons/red-1.png
image = icons/red-2.png
interval = 250ms

[state dark]
background = black
```

# DESCRIPTION

A deck is a set of states. A state is what one panel shows, and says which
states the panels go to when a switch is pressed or its pictures have run out.
*oledctl deck load* _FILE_ fits the pictures to the panels, replaces the stored
deck in one step and applies the start states. From then on the board needs no
client, also after a restart. Programs follow it by its *state* events and steer
it with *goto*.

A deck can also show values, change them, compute with them, turn pages, run
commands and type keys. Commands, keys and most sources of values need
*oledctl run* _FILE_, which loads the deck and then keeps running to serve it.
docs/recipes.md has whole examples.

*oledctl deck check* reports every problem with its file and line. Without a
daemon, it cannot check the names of panels and switches. *deck graph* prints the
states for Graphviz.

*deck export* _DIR_ writes the stored deck as _DIR_/deck.ini with its pictures,
and the other commands take such a folder for _FILE_. An export is not the
original file. Text has become pictures, unless it follows a value, scrolls or
blinks. Actions are missing, and so are the sources of values other than clocks.
A state with cases has its own lines as a last case, *if = 1*.

# SYNTAX

The file is UTF-8, or UTF-16 as Windows saves it; Windows-1252 is read with a
warning. Keys and values take the *SPELLINGS* of *oledd.conf*(5), *blink* may be
*off*, and each item of a list may stand in double quotes.

A line that starts with *;* or *#* is a comment, and so is the rest of a line
after a space and *;*. A *#* between spaces also starts one, except in *text*,
*widest*, *clock* and the names of files. A value in double quotes may hold *;* and the
escapes *\\n*, *\\"* and *\\\\*.

Case does not count in keys or names, nor does the way in which an accent is
encoded. A state's name has up to 43 bytes and may hold spaces, but none of
*, : ; " [ ]*. Events report it as its section spells it. Times carry a unit:
*ms*, *s*, *min*, *h* or *d*. Colours are *#*_rgb_, *#*_rrggbb_ or CSS names.

# [start]

_PANEL_ = _STATE_
	The panel's state when the deck is loaded and when the daemon starts. A
	panel that is not named is left alone, unless it was in a state of the old
	deck: then it turns black. *REPETITION* has shorter ways to fill this
	section and the pages.

# [setup]

*brightness* = [_PANEL_*:*]_LEVEL_, ...
	0 to 15, in place of the configured brightness. A bare level is for all
	other panels. A level may hold values and formulas in braces, as in
	*{=if(night, 2, 15)}*. It is then applied whenever the result changes, rounded and
	kept within those limits. While there is no result, the configured brightness
	counts.

*when* = _CONDITION_ *then* _MOVES_
	As in a state, but tried whatever the panels show, and each line on its own. Its
	moves name their panels, or a page.

*keyboard-layout* = _NAME_
	The layout that the desktop is set to, such as *de*, *fr* or *de(nodeadkeys)*.
	The default is *us*. *localectl list-x11-keymap-layouts* prints the names.

# [state NAME]

## What it shows

*image* = _FILE_
	A PNG, SVG, JPEG, GIF, WebP, BMP or ICO, relative to the deck. In the name of any
	file, *~/* is the user's home. Repeat the key for more frames; an animation gives all of its own. If no file has exactly
	this name, it is looked for as on Windows: with backslashes between folders,
	and whatever its case and the encoding of its accents.

	*{kind}* in the name stands for the panel's size and depth, so that each kind
	of panel can have art of its own. Examples are *64x48-color*, *128x64-mono*
	and, for the SSD1331 module, *96x64-color-square*; docs/store.md lists them
	all. Where that file is missing, another kind's is scaled.

*icon* = _FILE_
	The same as *image*, with *layout* = *below*.

*backdrop* = _FILE_
	The same as *image*, with one difference. If the state's text or meter follows
	a value, scrolls or blinks, this picture fills the key whatever the *layout*.
	*deck export* writes it.

*text* = _WORDS_
	Wrapped, in the largest size that fits. With *image* it is a label over
	every frame. A state with neither shows its background.

*background*, *color*, *tint*, *fit*, *dither*, *layout*, *qr*++
*font*, *bold*, *font-size*, *max-font-size*, *lines*, *widest*, *overflow*++
*align*, *valign*, *bar*, *gauge*, *graph*, *range*, *meter-color*, *blink*
	These describe the state's _face_: its label, icon, meter and background.
	docs/faces.md explains them, and *oledd-socket*(7) lists their values.

There is a warning for a character that no font has, a label that was cut, and a
picture that came out as only background.

## Rows and cells

```
[state status]
row = {host}
  cell = {now}
row = CPU
  cell =
    bar = {cpu}
    width = 50%
  cell = {cpu}%
```

A state with rows shows those, and no *text* or picture of its own. Each cell is a
whole face. *text*, *icon*, face keys and *if* are those of the cell above them,
and face keys before the first row are defaults. All other keys stay the state's.
docs/screens.md says how the room is shared, and has the limits.

*row* = _WORDS_
	Starts a row and its first cell, which has this text.

*cell* = _WORDS_
	Adds a cell at the right.

*rows* = {_NAME_}
	Starts a row that comes once for each line of a value, or each member of a
	JSON list such as *{reply.items}*. Within it, the value's name stands for that
	one entry, which is also the first cell's text unless it is given another.

*height* = _LENGTH_++
*width* = _LENGTH_
	Of the row, and of the cell: 1 to 256 pixels, or a percentage such as *40%*.
	Without them the room is shared by need.

*hidden* = _FORMULA_
	Leaves the row out while this is true.

A cell's *icon* is one still picture, with *layout* = *left*. There is a warning,
with the panel's name, for a cell that has no room and for a label that is cut.

## Time

*interval* = _TIME_, ...
	The time of each still picture in turn, from 1ms to 1d; the last one given
	serves the rest. The key may be repeated. The default is 100ms, and a
	single picture stays. Among still pictures, an animated file keeps its own
	timing. If the state has only animated files, *interval* replaces the times of
	their frames.

*loops* = _N_
	Plays the frames _N_ times, fires *on-end*, and stays on the last frame. With
	0 they repeat, and *on-end* fires each time round. The default is 0, or the
	count in an animated file that is the state's only image.

## Triggers

```
[state volume]
on-top.hold = maximum
on-hold = settings
on.enter = tally:red
on.leave = tally:dark
timeout = 30s then [back]
```

The key *on*, with a trigger after it, takes a list of
_moves_, [_PANEL_*:*]_STATE_, ..., which are made at once. A move puts that panel in that
state. Without _PANEL_, it is for the panel that shows this state. A move may also
name a page. The keys may be repeated.

*-press*, *-hold*, *-release*, *.finally*
	These follow a key's one switch, or a rocker's middle. *oledd.conf*(5) says
	how long a hold is.

*-*_SWITCH_
	That switch is pressed: *top*, *middle* or *bottom* of a rocker, or one that
	the configuration names, so that *on-left* follows *switch-left*. In these
	names, *\_* and a space are read as *-*. A deck can use 24 of them. With no
	daemon to ask, *deck check* takes any name that does not look like a misspelt
	trigger.

*-*_SWITCH_*.hold*, *-*_SWITCH_*.release*, *-*_SWITCH_*.repeat*, *-*_SWITCH_*.finally*
	The same gestures for any switch. Mind the dot: *on-left-hold* follows a
	switch called *left-hold*.

*-repeat*
	Any held switch repeats.

*-end*
	The last frame's time has run out. A single picture needs an *interval* for
	this.

*.enter*, *.leave*
	The panel enters or leaves the state, also when the deck starts. A move to the
	state that the panel is in is neither. *on.leave* moves other panels only.

A line for the switch itself takes the place of a more general one, so *on-middle*
hides *on-press*. Moves and actions are chosen apart: it does not hide *run*.

If a state has a move or an action for a switch's hold, that switch's press acts
only on a short release. The hold, the repeats, the release and *.finally* go to the
state in which the switch was pressed, even if the panel has left it. If the page
has changed meanwhile, their moves count for the page that was left.

A fault, a reload or a pause cancels a press, which then has no release. *.finally*
fires once when the press is over, however it ended, so use it for what must be
undone. If the deck is loaded again while the switch is down, the press makes no
more moves. Its actions for the repeats, the release and *.finally* still follow, as
they stood at the press.

A state that a higher layer covers takes no press. All else goes on as if it could
be seen: its frames, its *timeout*, its conditions, and the moves and actions of its
*-end*.

*timeout* = _TIME_ *then* _MOVES_
	Makes the moves when the panel has been in the state for that long, from 10ms
	to 1d, with its switches at rest. Each press starts the time again when it
	ends.

The move *[back]* returns a panel to the state that it came from, and again to the
one before, up to 16 times. Each page remembers its own way back. A panel that a
page has put where it is shows the page before instead. If there is nowhere to go
back to, the panel stays.

*oledctl trace* prints each gesture, and what it did or why it did nothing.

## Conditions

```
when = temp >= 70 then hot, tally:red
when = mode == "shut down" then goodbye
when = (night and not door) then dark
```

*when* = _VALUE_ *==*|*!=*|*<*|*>*|*<=*|*>=* _CONSTANT_ *then* _MOVES_
	Tried on entering the state, and whenever one of the values that its *when*
	lines name changes. The first line that is true makes its moves, and skips any
	whose panel is in that state already. Two numbers are compared as numbers, and
	so is a reading such as 85% with *<* and *>*. Anything else is compared as text, in
	which case counts, and for which only *==* and *!=* work. No condition is true of
	a value that is not set.

*when* = *(*_FORMULA_*)* *then* _MOVES_
	The same for any of the *FORMULAS* below.

A move that a condition makes wakes an idle panel (docs/life.md). Conditions wait
during a pause, and a state's also while a picture sent with *--for* is on layer 0. Conditions and
moves on entering or leaving that go round in a circle are stopped after 16 moves, and logged.

## Cases

```
[state mic]
text = Live
run = pactl set-source-mute @DEFAULT_SOURCE@ toggle
if = not known(muted)
  text = Mic?
if = muted
  text = Muted
  background = darkred
```

*if* = _FORMULA_
	Begins a _case_, which lasts until the next one or the end of the section. While
	its formula is true, its lines replace the state's lines of the same keys and
	triggers, as with *like*. The first true case wins. A state has up to 32.

A case may replace moves and actions too, so a shift key is only a value. A gesture
stays with the case that took its press. A change of case is no change of state: it
has no event and no *.enter*.

## Actions

```
run = notify-send "Pressed $OLEDD_PANEL"
key-hold = ctrl+shift+F14
type-bottom = "Kind regards\\n"
run-top = motor forward
run-top.finally = motor stop
```

These need *oledctl run*, which takes them from the file and never from the
daemon. *Every member of the group oledd can press keys and set values, and so
trigger them.*

*run* = _COMMAND_
	Follows a press, as *on-press* does. All the rest of the line goes to
	*/bin/sh*, with no comments and no unquoting, in the deck's folder. It gets
	*OLEDD_PANEL*, *OLEDD_SWITCH*, *OLEDD_STATE* and *OLEDD_SOCKET*, and
	*OLEDD_VALUE\_*_NAME_ for each of the deck's values that is set, in capitals
	and with *\_* for *-*.

*key* = _KEY_[*+*_KEY_...], ...
	Presses up to eight keys of a keyboard together. One such chord of a press or a
	hold stays down until the press is over. Those of other triggers are tapped,
	and so is each of a sequence such as *ctrl+c, ctrl+v*.

	The names are those of Linux, such as *F14*, *pageup* and *nextsong*, or of X,
	and *ctrl*, *shift*, *alt*, *altgr* and *super*. A letter or a sign, as in
	*ctrl+z* and *ctrl+-*, is the key that gives it on the *keyboard-layout*. Digits
	and Linux's names, such as *minus* and *KEY_Z*, are places on a US keyboard.

*type* = _TEXT_
	Types the text on the *keyboard-layout*, with its dead keys where they are
	needed. It may hold values. In double quotes, *\\n* is Enter. *deck check* names
	a character that the layout lacks. Nothing is typed if a value is unset, or holds
	such a character, a line end or a tab. Caps Lock must be off.

*publish* = _TOPIC_ _PAYLOAD_
	Sends a message to the broker of *[mqtt]*.

All four keys take any of the triggers above, as in *run-hold* or *key-top.release*.

To type, the user must be in the group *uinput*. One line has up to 1024
keystrokes, and 2048 may be waiting. About a hundred are typed in a second.

*run.finally* also runs if the daemon stops or is killed, if another deck is loaded,
and if *oledctl run* is stopped. Only killing *oledctl run* prevents it. When
*oledctl run* has been away from the daemon, *run.enter* runs again for the states that
the panels are in.

Commands run side by side, but for these, which wait for at most two seconds each:

- The command of a release or a *.finally* waits for those of its own press, and
  that of a *.leave* for its own *.enter*.
- Any command of a switch waits for that switch's last *.finally*, and a panel's
  *.enter* for its last *.leave*, and for that of the same state on any panel.

If *oledctl run* was held up, a press that is more than two seconds old when it
arrives is dropped as a whole, and logged. So is an old hold, repeat or end.

Up to 8 commands from one line of the deck may run or wait at a time, and 64 in
all. A command counts until its shell ends. One beyond the limit is refused, unless
it is a *.finally* or a *.leave*. Refusals, failures and output are logged with the
deck's line number, up to ten lines a minute for each line of the deck.

When *oledctl run* ends, it gives the commands of releases, *.finally* and *.leave* up
to five seconds, and then ends each command's process group. It cannot do so if it
is killed. docs/recipes.md shows how a program can live on.

# [page NAME]

```
[page main]
k1 = live
k2 = more

[state more]
text = More
on-press = second
```

_PANEL_ = _STATE_
	Showing the page puts the panel in the state that it last had on this page,
	and at first in this one. A panel that the page does not name keeps
	its picture and its actions, and what happens to it counts for the page that
	last named it.

Pages and states share their names. The first page is shown at the start, and
overrides *[start]* for the panels that it names. A move or *oledctl page* _NAME_ shows another.

# [value NAME]

```
[value temp]
file = /sys/class/thermal/thermal_zone0/temp
scale = 0.001

[state heat]
text = {temp:.0f} °C
bar = {temp}
```

A value is a text of up to 1,024 bytes that the daemon holds. Its name has up to 32
letters, digits, *\_* and *-*. Any program can set it with *oledctl set*, or it has
one source:

*clock* = _FORMAT_
	Local time, as *strftime*(3) writes it in English. The daemon keeps it.

*file* = _FILE_
	Its first line, or with a *format* all of it.

*command* = _COMMAND_
	A shell command, written as for *run*. With *every*, it is run that often and
	the value is the first line that it prints, or with a *format* all of them. That
	answer counts even if the command then fails, as *grep -c* does for 0. The command
	is killed if it takes longer than *every* or 10 s, whichever is more.

	Without *every*, the command keeps running, and each line is a new value, also
	with a *format*. Of many lines at once, only the last counts. If the command ends,
	it is started again after 1 to 30 s.

*mqtt* = _TOPIC_
	The latest message, from the broker of *[mqtt]*: its first line, or with a
	*format* all of it. An empty message unsets the value.

*system* = _FIGURE_
	One of these:

	- *cpu* and *memory* are the percent in use.
	- *disk* [_PATH_] is the same for the file system that holds _PATH_, or else /.
	- *temperature* is in degrees Celsius. It is the processor's, or else that of the
	  first sensor.
	- *address* is that of the default route's interface, with IPv4 preferred.
	- *download* and *upload* are bytes a second on that interface.
	- *hostname* is the machine's name, *uptime* the seconds since it started, and
	  *load* its load average over a minute.

*every* = _TIME_
	How often the source is read, from 10ms. The default for *file* and *system*
	is 1s.

*scale* = _NUMBER_
	Multiplies a number from the source.

*stale-after* = _TIME_
	Unsets the value if it has not been set for that long.

All sources but the clock need *oledctl run*. A value is unset while its source
gives no answer or is away, and then shows as *--*, or as an empty meter.

What a source gives is made plain: a terminal's colours are dropped, and a tab
becomes a space. A line is cut at 1024 bytes. A value with a *format* takes up to
64 KiB instead; more than that unsets it, and is logged once.

*{*_NAME_*}* in the text or any other key of a face stands for the value, if the
deck has it; other braces stay, and a value is never expanded again. *{*_NAME_*:.1f}*
rounds a number to one decimal, and *{*_NAME_*:02d}* to a whole number of at least
two digits. Beside an animation, several pictures or a *backdrop*,
*background*, *tint*, *fit*, *dither* and *layout* cannot follow a value. A *graph*
gains a sample each time its value is set, even while its state is not shown. A
changing value does not keep the panel from dimming and sleeping.

# SETTINGS

This rocker turns the volume up and down, and the board remembers it:

```
[value volume]
range = -60..0
default = -20
keep = yes
run-change = amixer -q set Master -- "$OLEDD_VALUE_VOLUME"dB

[state volume]
panel = rocker
text = {volume} dB
set-top = volume += 1
set-bottom = volume -= 1
set-middle.hold = volume = -20
```

A state's key *set* takes any trigger, and may be repeated. The daemon carries it out,
so it needs no *oledctl run*. A trigger's sets are made in their order and before its
moves, and its commands see the result. A line for the switch itself, be it *set* or
*on*, hides the more general lines of both.

*set* = _NAME_ *=* _FORMULA_
	Gives the value that result, or unsets it if there is none. True and false
	become *yes* and *no*, or 1 and 0 in a range, or the first choice that counts as
	such.

*set* = _NAME_ *+=*|*-=* _FORMULA_
	Adds or subtracts. A value that is not set stays so.

*set* = _NAME_ *next*|*previous*
	Goes round the *choices*, or else up or down by *step*.

These keys of a *[value]* hold whoever sets it, be it the deck, its source or a client:

*range* = _LOW_*..*_HIGH_
	A number stops at these ends, and what is no number is refused.

*step* = _NUMBER_
	For *next* and *previous*. The default is 1. Ten steps of 0.1 make exactly 1.

*choices* = _TEXT_, ...
	Up to 64 texts. The value takes the spelling that is given here, and any other
	text is refused.

*unit* = _TEXT_
	For programs that offer the value, such as *oledd-mqtt*(8).

*default* = _TEXT_
	Stands in while the value is unset.

*keep* = *yes*
	Saves the value in the store, at most every two seconds and when the daemon
	stops. It survives a restart, another deck and *store erase*, until it is unset.
	A text that was set with *--for* is not saved, and the saved one returns after it.

*formula* = _FORMULA_
	The value is this result, and nobody can set it.

*format* = *json*|*lines*
	The value is a document of up to 64 KiB. With *json*, *{lamp.color.x}* and
	*{lamp.list.0}* pick its members, as do formulas. If the text is not JSON they are
	unset, and that is logged once. With *lines* it is a list of the lines that are
	not empty.

*on-change* = _PANEL_*:*_STATE_, ...
	Makes these moves when the value changes.

*run-change* = _COMMAND_
	Runs when the value changes, and at the start if it is kept. One runs at a time,
	and changes meanwhile become one more run with the latest value. A run is killed
	after ten seconds if another is waiting, or if the value has a source.

	It does not run for what the value's own source reports. A reading that began
	before the command ended is dropped, so that it cannot undo the change.

# FORMULAS

```
formula = volume > -6 and input != "Line"
color = {=pick(tally, "pgm", "red", "pvw", "green", "black")}
text = {=(temp ?? 0) * 1.8 + 32:.0f} °F
```

A formula stands after *formula* and *if*, in a *set*, in the parentheses of a *when*,
and as *{=*_FORMULA_*}* wherever *{*_NAME_*}* may. Such braces stay text unless they name
a value of the deck. A formula is evaluated only when a value that it reads has
changed, and a value's text is never evaluated.

It is made of numbers, texts in double quotes, the names of values, parentheses and
these operators, from the loosest to the tightest:

. *or*
. *and*
. *not*
. *== != < > <= >=*
. *??*, which gives its right side if the left is unset
. *+ -*. A name may hold *-*, so put spaces round a minus sign.
. *\* / %*. The remainder has the sign of the divisor.

The functions are these:

*if(*_TEST_, _A_, _B_*)*, *known(*_A_*)*
	_A_ if the test is true, and _B_ if it is false; whether _A_ is set.

*pick(*_A_, _KEY_, _RESULT_, ... [, _OTHERWISE_]*)*
	The result after the first key that equals _A_.

*round(*_A_ [, _DECIMALS_]*)*, *floor*, *ceil*, *abs*, *min*, *max*, *clamp(*_A_, _LOW_, _HIGH_*)*
	As in arithmetic.

*upper*, *lower*, *trim*, *replace(*_TEXT_, _OLD_, _NEW_*)*
	The text in that case, without blanks at its ends, or with each _OLD_ replaced.

*contains(*_A_, _PART_*)*, *length(*_A_*)*
	For a list, these go by its members, and for a text by its characters.

*join(*_LIST_ [, _BETWEEN_]*)*, *join(*_A_, _B_, ...*)*
	A list's members with commas between them, or the texts end to end.

*duration(*_SECONDS_*)*, *bytes(*_N_*)*
	As in 3:07 or 1:02:03, and in 1.5 GiB.

A reading counts as the number that it begins with, as in 85%, +85.0°C and 85,5 W. That
also holds for meters and for formats such as *:.1f*. Readings that begin with the same
number are told apart by the rest, so 12:30 is not 12:45. Results have
12 significant digits, and whole ones 15. Texts are compared without
regard to case. An empty text, 0, *no*, *false* and *off* are false.

Whatever uses an unset value, divides by 0 or does arithmetic with a text is unset, and
no test is true of it. The exceptions are *known*, *??*, the branch that is not taken,
and an *and* or *or* that one side decides.

A formula has at most 1,024 bytes and is at most 32 deep. A text that it makes is unset
if it would pass 1,024 bytes. *oledctl deck check* gives the line and column of a mistake,
of an unknown name, and of values that depend on each other in a circle.

# [mqtt]

```
[mqtt]
host = broker.local

[value lamp]
mqtt = zigbee2mqtt/kitchen
format = json

[state lamp]
text = {lamp.state}
publish = zigbee2mqtt/kitchen/set {"state": "TOGGLE"}
```

*oledctl run* makes one connection, for all the deck's *mqtt* values and *publish*
lines, and makes it again whenever it is lost. Meanwhile those values are unset.
A value is set again by the next message, or at once if the broker retains one.
This needs no *oledd-mqtt*(8).

*host* = _HOST_[*:*_PORT_]
	The broker. The port is 1883, or 8883 with TLS. The key may be spelt *broker*.

*username* = _NAME_, *password-file* = _FILE_, *tls* = *yes*++
*ca-file* = _FILE_, *cert-file* = _FILE_, *key-file* = _FILE_
	These mean what the options of *oledd-mqtt*(8) do. Files are relative to the
	deck, and the systemd credentials are *oledd-run.password* and *oledd-run.key*.
	After changing the password, save the deck again.

A state's *publish* = _TOPIC_ _PAYLOAD_ sends a message on a trigger. A value's
*publish-change* sends one when its *run-change* would run. A topic has no *+*, no
*#* and no values, and stands in double quotes if it has a space.

The payload is the rest of the line up to a comment, with its quotes, and may be
empty. It may hold values, and is not sent while one of those is unset. If it is a
JSON object, list or string, a value between its quotes is escaped, and one elsewhere
becomes one JSON value. So no value can add a member.

Messages have QoS 0 and are not retained. While the broker is away, up to 256 of them
wait for five seconds each, and are then dropped and logged.

# REPETITION

This deck puts three sources on the panels *k1* to *k3*, and leaves all others
dark:

```
[state button]
font-size = 14
background = navy

[state source {n}]
for = n in 1..3
for = name in Cam 1, Cam 2, Slides
like = button
panel = k{n}
text = {name}
run = switch-to {n}

[state dark]
panel = *
```

*oledctl deck expand* _FILE_ prints the deck that these keys stand for. Saved in the
same folder, it loads as the original does. *for* is carried out first, then *panel*
and *page*, and then *like*. They may stand anywhere in their section, and are never
inherited. In *[start]* and *[page]*, these four words are the names of panels.

*for* = _NAME_ *in* _ITEM_, ...
	Repeats the section once for each item, which makes a _round_. The item
	replaces *{*_NAME_*}* in the heading and in every line of the section, even if
	a value has that name. After a *$*, the braces are left for the shell.
	Several *for* lines go in step, so they need the same number of items.

	An item such as *1..16*, *16..1* or *01..16* stands for each of those whole
	numbers. An item in double quotes is taken as it is, and may be empty or hold
	commas. No item may hold *;*.

*like* = _NAME_
	Takes the lines of the section of that name and the same kind first. That
	section may stand anywhere, may be one round of a *for*, and may be like a
	third. It remains a state or a value itself, so this section's *for* does not
	reach into its lines.

	A line of this section replaces all inherited lines of the same key and
	trigger. *image*, *icon* and *backdrop* count as one key, and so do the three
	meters, and the sources of a value.

	Cases and rows are inherited whole, and this section's own follow them. An own
	case replaces an inherited one whose *if* is written the same.

*panel* = _PANEL_, ...
	In a state, this puts the state in *[start]* for these panels.

*page* = _NAME_, ...
	Puts it on these pages instead. A page needs no section of its own; such
	pages come after those that have one, in the order of their first mention.

*\** = _STATE_
	In *[start]* or a page, this is for all panels of the board that are not named
	there. *panel = \** says the same. Load the deck again after adding a panel.

A problem is reported with the written line and the first round that has it:

```
deck.ini:9: there is no panel "k3"; the daemon has k1, k2 (round 3: n = 3, name = Slides)
```

A column counts in the line as *deck expand* prints it.

A section has at most 16 *for* lines and 10,000 rounds, and a chain of *like* has at
most 16 steps. Together, these keys may add 200,000 lines and 8 MiB to a deck.

# PANELS

Each state is fitted to the panels that can reach it from *[start]* or a page. If no
panel can reach a state, only *goto* can show it, so it is fitted to all panels.
There is a warning for such a state, once the deck's keys and moves have no
errors. If *goto* shows a state on a panel that it was not fitted to, the daemon
scales its picture from another size.

Load the deck again after changing a panel's model or rotation, or the fonts.

If the stored deck names a panel that is no longer configured, that is logged and
the rest of the deck runs.

# SEE ALSO

*oledctl*(1), *oledd*(8), *oledd-socket*(7); docs/store.md for the engine's rules
and the limits.
