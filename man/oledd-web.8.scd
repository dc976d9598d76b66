oledd-web(8)

# NAME

oledd-web - the panels of oledd in a browser

# SYNOPSIS

*oledd-web* [*--socket* _PATH_] [*--listen* _HOST_[*:*_PORT_]] [*--token-file* _FILE_] [*--allow-host* _NAME_]...

# EXAMPLE

To see and press the panels in a browser, run this as a member of the group
*oledd*, and open the address that it prints:

```
oledd-web
```

# DESCRIPTION

*oledd-web* serves a live picture of the board, real or simulated, and prints
its address on one line of standard output. It is a client of *oledd*(8), and
waits for the daemon whenever that is away. The page needs nothing from the
internet.

Press and hold a key, or a zone of a rocker, with the mouse, a finger, or Space
or Enter. A panel's other switches are buttons below it.

Drop a PNG, SVG, JPEG, GIF, WebP, BMP or ICO on a panel to show it; an animation
plays. The browser never opens an SVG. It is drawn as for *oledctl*(1), with
limits on time and memory, and without its scripts or the files that it names.

Choose a panel's name to compose a face for it from a label, an icon and a
meter. There you also set its brightness and power, and see its wear. The life
figures are those of its most worn pixel.

Faces and pictures go to the layer that is chosen under *Layer*, where you can
also clear that layer. The menu tells which layers hold something, and a panel
has a badge while a layer above 0 is on top.

*Values* lists the current values. A _deck_ is the file that says what the keys
show and do (*oledd-deck*(5)). A value of the deck that is not set shows as "--",
and if the deck has pages, *Pages* has a button for each.

Each panel is drawn at its *position* (*oledd.conf*(5)), and the board shrinks to
fit the window. Without positions, four or more panels of one size are drawn as
a pad that is as square as their number allows.

Pixels have their true shape, but parts are not drawn to one scale, and
brightness is only approximate.

A held switch is let go when the page loses the focus or its connection, or is
silent for 4 s. A hidden page is disconnected, and without a page *oledd-web*
does nothing. A slow browser gets fewer pictures, and is told how many events it
missed.

# OPTIONS

*--socket* _PATH_
	The daemon's socket, instead of *$OLEDD_SOCKET* or /run/oledd/socket.

*--listen* _HOST_[*:*_PORT_]
	Instead of 127.0.0.1:8064. Port 0 takes any free one. An IPv6 address goes
	in brackets.

*--token-file* _FILE_
	Takes the token from the one line of _FILE_, so that the address stays the
	same: 16 to 128 letters, digits, *\_* and *-*. The default is the systemd
	credential *oledd-web.token*, or else 128 new random bits at each start.

*--allow-host* _NAME_
	Also answers requests for _NAME_, as behind a proxy. Up to 8 times.

# SECURITY

Whoever has the address can press every key and change every panel. The token
in it is needed for every request.

There is no encryption, so *oledd-web* warns when it listens beyond loopback. To
reach a board from another machine, prefer a tunnel:

```
ssh -L 8064:127.0.0.1:8064 BOARD
```

The *Host* of a request must be localhost, a loopback address or a name from
*--allow-host*. When listening beyond loopback, it may also be any IP address, or
the machine's own name with or without .local. The request's *Origin*, if it has one, must be that
host. The page may load nothing from elsewhere, and sends no referrer.

The paths below the token are private to the page. Programs should use
*oledd-socket*(7).

# SERVICE

oledd-web.service is not enabled by default. It runs as a user of its own in
the group *oledd*, and takes options from /etc/default/oledd-web if that exists:

```
OPTIONS="--listen 127.0.0.1:9000"
```

The address is in its journal. To keep it the same across restarts, give it a
token, as root (systemd 251 or later):

```
install -d -m 700 /etc/credstore
od -An -N16 -tx1 /dev/urandom | tr -d ' ' >/etc/credstore/oledd-web.token
systemctl enable --now oledd-web
journalctl -u oledd-web
```

# LIMITS

[[ Visible pages
:[ 16
|  Connections
:  128; one that is idle or stalled for 30 s is closed
|  A picture file
:  32 MiB and 2048 frames; 64 MiB of uploads at once
|  Commands that wait
:  1024, with 64 MiB in all
|  Pictures to a page
:  30 a second for each panel; none while 64 KiB wait for it
|  Values to a page
:  5 times a second

# EXIT STATUS

0 after SIGTERM or SIGINT, 1 if it cannot start, 2 if it is misused.

# SEE ALSO

*oledd*(8), *oledctl*(1), *oledd-mqtt*(8), *oledd-companion*(8)
