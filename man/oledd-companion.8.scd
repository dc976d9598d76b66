oledd-companion(8)

# NAME

oledd-companion - the panels of oledd as a surface of Bitfocus Companion

# SYNOPSIS

*oledd-companion* *--host* _HOST_[*:*_PORT_] [*--layer* _N_] [*--id* _NAME_] [_OPTION_...]

# EXAMPLE

Companion runs on the machine at 192.168.1.20. On the machine with the panels,
as a member of the group *oledd*, try:

```
oledd-companion --host 192.168.1.20 --id desk
```

The board appears among Companion's surfaces as *oledd:desk*. Its panels show
the first buttons of the current page, and pressing a panel presses its button.
Stop the program with Ctrl-C, and the panels show what they did before.

To have it start with the machine, put the options in
/etc/default/oledd-companion:

```
OPTIONS="--host 192.168.1.20 --id desk"
```

Then start the service, and read what it says:

```
sudo systemctl enable --now oledd-companion
sudo journalctl -u oledd-companion
```

# DESCRIPTION

*oledd-companion* is a client of *oledd*(8) that speaks Companion's Satellite
protocol, for Companion 3.4 to 5.

Version 0.2.0 was run against the back ends of Companion 3.5.5, 4.1.6, 4.2.6,
4.3.4, 5.0.3 and a development version of 5.1, from source and without their web
interface or modules. The panels were simulated. Those runs covered pictures,
presses, rotation, the rocker, locking and reconnecting. The faults that they
showed have been fixed since, and the fixes are tested against a stand-in that
follows each of the six versions.

The protocol has no login and no encryption, so use it on a network that you
trust.

# OPTIONS

*--host* _HOST_[*:*_PORT_]
	Where Companion runs. The port is 16622 by default. An IPv6 address goes in
	brackets.

*--socket* _PATH_
	The daemon's socket, instead of *$OLEDD_SOCKET* or /run/oledd/socket.

*--layer* _N_
	The layer for Companion's pictures, from 1 to 9. The default is 5. Give no
	other program the same layer.

*--id* _NAME_
	The board's name, instead of the host name. It has 1 to 64 letters, digits,
	dots, hyphens and underscores. Companion keeps the surface's settings under
	this name, so each board needs its own.

*--page-rocker* _PANEL_
	This rocker changes pages, as described under *SWITCHES*.

# PANELS AND BUTTONS

Every panel is one button. Without further settings, the panels fill rows of
eight in the order of *oledd.conf*(5). To match the way they are mounted, give
each panel a row and a column there:

```
[panel cam1]
position = 1,1

[panel cam2]
position = 1,2
```

Companion counts from 0, so these are its buttons 0/0 and 0/1. Gaps are allowed.

From version 4.2, Companion is asked for pictures in each panel's own shape, and
from 5.0 it lays the buttons out to fill that shape. Earlier versions send one
size of square, which is fitted to the middle of each panel. Grey panels show
colours as shades.

On a 1-bit panel, a button with a black or very dark background has lit text. A
button with any other background is lit, and has dark text. A tally therefore
shows, but red looks the same as green. A picture with no plain background is
dithered.

By default, Companion draws a bar with the button's location over a quarter of
each picture. Small panels are easier to read if you turn that bar off in
Companion's settings.

A panel shows the highest of its layers that holds something (see
*oledd-socket*(7)). A local _deck_, the file that says what the keys show and do
(*oledd-deck*(5)), is on layer 0. Companion's pictures therefore cover it, and an
alert on a higher layer covers them. If pictures come faster
than they can be shown, each panel gets only its newest.

# SWITCHES

A panel presses its button with the switch called *main*, or else *middle*, or
else its only one. A press goes to Companion only if Companion's picture was the
one showing. The covered deck does not act on it.

A rocker is a panel with the switches *top*, *middle* and *bottom*. Its top turns
the button one step to the right and its bottom one step to the left, again and
again while it is held. Enable rotary actions on that button in Companion. Any
other switch of a panel is not passed on.

The rocker named by *--page-rocker* goes to the next page with its top, and to
the previous one with its bottom. Tick "Let the rocker change pages" in the
surface's settings in Companion; until then nothing happens. Before version 4.3,
this rocker turns its button as the others do.

# BRIGHTNESS

Companion's 1 to 100 percent become the levels 0 to 15 on all panels, in place of
the configured brightness and the deck's. Its default is 100, so lower it there to
spare the panels. At 0 the pictures are black, and presses still count.

Each panel gets its own level back when Companion goes away or this program ends
in any way. That is the last level that another program, a deck or a reload gave
it.

# THE LOCK

When Companion locks a board with ten or more panels that can be pressed, the
first ten in reading order show the digits 1 to 9 and 0. Type the PIN on them.
Any other panel shows "Locked", and then a star for each digit, up to eight. From
version 5.0, the digits and their order follow the surface's rotation in
Companion.

On a smaller board, and before version 4.0, Companion draws the lock itself. From
4.3 that is a padlock on every panel. Earlier versions draw as much of their own
keypad as fits, which on 3.5 leaves a pad of four by four without a 0. If the
board lacks a digit of your PIN, unlock it from Companion.

If another program clears the layer while the surface is locked, the lock is
drawn again at once. Before 4.3, Companion does not say when a lock of its own
drawing ends, so its buttons then also come back until the next connection. The
lock does not outlast the connection: while Companion is away, the local deck
shows and takes the presses.

# WHEN ONE SIDE IS AWAY

Companion's pictures are taken down when it closes the connection or has been
silent for 5 s, and when this program ends in any way. The local deck then shows
and takes the presses, so an old tally does not stay lit. A button whose picture
is missing or broken turns black.

The program keeps trying to reach Companion and the daemon, with pauses that
grow to 4 s and 2 s. The surface leaves Companion while the daemon is away. After
a reload that changes the panels, it leaves and joins again with the new layout.

A press is never kept for later: it is dropped if Companion is away or the press
is 2 s old. A release is kept. If the connection was lost or the surface was
locked while a button was down, Companion gets the release afterwards. Held
buttons are also released before the surface leaves. Only if this program is
killed does a held button stay down in Companion, until it is pressed again.

# SERVICE

oledd-companion.service is not enabled by default. It runs as a user of its own
in the group *oledd*. Without /etc/default/oledd-companion, it looks for
Companion on localhost.

# DIAGNOSTICS

*no greeting came*
	The host does not answer, or another service has that port. Satellite does
	not use the port of Companion's web page.

*Companion has not taken ... yet*
	Another connection has this *--id*. It is another board or, for a short while
	after a network fault, this board's old connection. The request is repeated
	every 3 s.

*it refuses the surface*
	Companion's own log has the details.

# LIMITS

A board has at most 64 panels, in 64 rows of 64. Before Companion 4.2, the rows
times the columns may be at most 2000. Of a line from Companion, the first
512 KiB and 32 words are read. At most 10 of Companion's errors and broken lines
are logged for each connection. A server that leaves the kernel's send buffer
full is given up and tried anew.

# EXIT STATUS

0 after SIGTERM or SIGINT, 1 if it cannot start, 2 if it is misused.

# SEE ALSO

*oledd*(8), *oledd.conf*(5), *oledd-socket*(7), *oledd-mqtt*(8), *oledd-web*(8)
