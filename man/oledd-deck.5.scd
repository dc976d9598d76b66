oledd-deck(5)

# NAME

oledd-deck - menus and animations that oledd runs by itself

# SYNOPSIS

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

*oledctl deck check* reports every problem with its file and line; without a
daemon it leaves out only panels and switches. *deck graph* prints the states
for Graphviz. *deck export* _DIR_ writes the stored deck as _DIR_/deck.ini with
its pictures; text has become pictures there. Any of the others takes such a
folder for _FILE_.

# SYNTAX

The file is UTF-8, or UTF-16 as Windows saves it; Windows-1252 is read with a
warning. Keys and values take the *SPELLINGS* of *oledd.conf*(5), *blink* may be
*off*, and each item of a list may stand in double quotes.

A line that starts with *;* or *#* is a comment, and so is the rest of a line
after a space and *;*. Except in *text*, *widest*, *image* and *icon*, a *#*
between spaces starts one too. A value in double quotes may hold *;* and the
escapes *\\n*, *\\"* and *\\\\*.

Case does not count in keys or names, nor does the way in which an accent is
encoded. A state's name has up to 43 bytes and may hold spaces, but none of
*, : ; " [ ]*. Events report it as its section spells it. Times carry a unit:
*ms*, *s*, *min*, *h* or *d*. Colours are *#*_rgb_, *#*_rrggbb_ or CSS names.

# [start]

_PANEL_ = _STATE_
	The panel's state when the deck is loaded and when the daemon starts. A
	panel that is not named is left alone, unless it was in a state of the old
	deck: then it turns black.

# [setup]

*brightness* = [_PANEL_*:*]_LEVEL_, ...
	0 to 15, in place of the configured brightness. A bare level is for all
	other panels.

# [state NAME]

## What it shows

*image* = _FILE_
	A PNG, SVG, JPEG, GIF, WebP, BMP or ICO, relative to the deck. Repeat the key
	for more frames; an animation gives all of its own. If no file has exactly
	this name, backslashes divide folders, and case and the encoding of accents
	do not count.

	*{kind}* in the name stands for the panel's kind, such as *64x48-color*, so
	that each kind can have art of its own. Where that file is missing, another
	kind's is scaled.

*icon* = _FILE_
	The same as *image*, with *layout* = *below*.

*text* = _WORDS_
	Wrapped, in the largest size that fits. With *image* it is a label over
	every frame. A state with neither shows its background.

*background*, *color*, *tint*, *fit*, *dither*, *layout*++
*font*, *bold*, *font-size*, *max-font-size*, *lines*, *widest*, *overflow*++
*align*, *valign*, *bar*, *gauge*, *graph*, *range*, *meter-color*, *blink*
	As for *show* and *text* in *oledd-socket*(7), and in docs/faces.md. A state
	has one movement: an animated file, a marquee or a blink.

A character that no font has, a label that was cut and a picture that came out as
only background draw a warning.

## Time

*interval* = _TIME_, ...
	The time of each still picture in turn, from 1ms to 1d; the last one given
	serves the rest. The key may be repeated. The default is 100ms, and a
	single picture stays. An animated file keeps its own timing, unless the state
	has only such files: then the intervals are for their frames.

*loops* = _N_
	Plays the frames _N_ times, fires *on-end*, and stays on the last frame. With
	0 they repeat, and *on-end* fires each time round. The default is 0, or the
	count in an animated file that is the state's only image.

## Triggers

Each takes a list of moves, [_PANEL_*:*]_STATE_, ..., which are made at once. A
bare state is for the panel that shows this one. The keys may be repeated.

*on-press*
	A key is pressed, or a rocker's middle if there is no *on-middle*.

*on-top*, *on-middle*, *on-bottom*
	A rocker's switch is pressed.

*on-hold*
	A key or a rocker's middle is held; see *oledd.conf*(5) for how long. The
	press then fires only if it is released before that.

*on-end*
	The last frame's time has run out. A single picture needs an *interval* for
	this.

# PANELS

Each state is fitted to the panels that can reach it from *[start]*. One that
none can reach draws a warning and is fitted to all, since only *goto* can show
it; the warning waits until the deck's keys and moves have no errors. On any
other panel, the daemon scales the state's picture from another size.
Load the deck again after changing a panel's model or rotation, or the fonts.

A panel that the configuration has since lost is logged and passed over.

# SEE ALSO

*oledctl*(1), *oledd*(8), *oledd-socket*(7); docs/store.md for the engine's rules
and the limits.
