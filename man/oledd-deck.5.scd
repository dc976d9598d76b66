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

A deck can also show values, turn pages, run commands and type keys. Commands,
keys and most values need *oledctl run* _FILE_, which loads the deck and then
keeps running to serve it. docs/recipes.md has whole examples.

*oledctl deck check* reports every problem with its file and line. Without a
daemon, it cannot check the names of panels and switches. *deck graph* prints the
states for Graphviz.

*deck export* _DIR_ writes the stored deck as _DIR_/deck.ini with its pictures,
and the other commands take such a folder for _FILE_. An export is not the
original file. Text has become pictures, unless it follows a value, scrolls or
blinks. Actions are missing, and so are the sources of values other than clocks.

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
	other panels.

# [state NAME]

## What it shows

*image* = _FILE_
	A PNG, SVG, JPEG, GIF, WebP, BMP or ICO, relative to the deck. Repeat the key
	for more frames; an animation gives all of its own. If no file has exactly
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
```

*when* = _VALUE_ *==*|*!=*|*<*|*>*|*<=*|*>=* _CONSTANT_ *then* _MOVES_
	Tried on entering the state, and whenever one of the values that its *when*
	lines name changes. The first line that is true makes its moves, and skips any
	whose panel is in that state already. Two numbers are compared as numbers.
	Anything else is compared as text, for which only *==* and *!=* work. No
	condition is true of a value that is not set.

A move that a condition makes wakes an idle panel (docs/life.md). Conditions wait
during a pause, and while a picture sent with *--for* is on layer 0. Conditions and
moves on entering or leaving that go round in a circle are stopped after 16 moves, and logged.

## Actions

```
run = notify-send "Pressed $OLEDD_PANEL"
key-hold = ctrl+shift+F13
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

*key* = _KEY_[*+*_KEY_...]
	Holds up to eight keys of a keyboard down for as long as the switch is. The
	names are those of Linux, such as *a*, *F13* and *volumeup*, and *ctrl*,
	*shift*, *alt*, *altgr* and *super*. They are places on a US keyboard. The
	user must be in the group *uinput*.

Both keys take any of the triggers above, as in *run-hold* or *key-top.release*. The
keys of a press or a hold stay down until the press is over, and all others are
tapped.

*run.finally* also runs if the daemon stops or is killed, if another deck is loaded,
and if *oledctl run* is stopped. Only killing *oledctl run* prevents it. When
*oledctl run* has been away from the daemon, *run.enter* runs again for the states that
the panels are in.

Commands run side by side, but for these, which wait for at most two seconds each:

- The command of a release or a *.finally* waits for those of its own press, and
  that of a *.leave* for its own *.enter*.
- Any command of a switch waits for that switch's last *.finally*, and a panel's
  *.enter* for its last *.leave*.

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

A value is a text that the daemon holds and never stores. Its name has up to 32
letters, digits, *\_* and *-*. Any program can set it with *oledctl set*, or it has
one source:

*clock* = _FORMAT_
	Local time, as *strftime*(3) writes it in English. The daemon keeps it.

*file* = _FILE_
	Its first line.

*command* = _COMMAND_
	A shell command, written as for *run*. With *every*, it is run that often and
	the value is the first line that it prints. It is killed if it takes longer
	than *every* or 10 s, whichever is more.

	Without *every*, the command keeps running, and each line is a new value. Of
	many lines at once, only the last counts. If the command ends, it is started
	again after 1 to 30 s.

*system* = *cpu*|*memory*|*temperature*|*address*
	Percent in use, for the first two; degrees Celsius; the first network
	address.

*every* = _TIME_
	How often the source is read, from 10ms. The default for *file* and *system*
	is 1s.

*scale* = _NUMBER_
	Multiplies a number from the source.

*stale-after* = _TIME_
	Unsets the value if it has not been set for that long.

All sources but the clock need *oledctl run*. A value is unset while its source
fails or is away, and then shows as *--*, or as an empty meter.

*{*_NAME_*}* in the text or any other key of a face stands for the value, if the
deck has it; other braces stay, and a value is never expanded again. *{*_NAME_*:.1f}*
rounds a number to one decimal, and *{*_NAME_*:02d}* to a whole number of at least
two digits. In a state with a picture,
*background*, *tint*, *fit*, *dither* and *layout* cannot follow a value. A *graph*
gains a sample each time its value is set, even while its state is not shown. A
changing value does not keep the panel from dimming and sleeping.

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
