oledd(8)

# NAME

oledd - service for OLED keys and small OLED panels

# SYNOPSIS

*oledd* [*--config* _FILE_] [*--socket* _PATH_] [*--store* _DIR_]
\[*--dbus* system|session|none] [*--simulate*] [*--check* | *--safe-off* | *--reload* _PID_]

# EXAMPLE

systemd runs *oledd*. After you have edited /etc/oledd.conf, check it and load it:

```
sudo oledd --check
sudo systemctl restart oledd
oledctl status
```

To try oledd without hardware:

```
export OLEDD_SOCKET=/tmp/oledd-trial
oledd --simulate --socket "$OLEDD_SOCKET" &
sleep 1
oledctl view
```

# DESCRIPTION

*oledd* owns the SPI and I2C devices and the GPIO lines in *oledd.conf*(5). It
powers the panels up and down in their makers' order, shows what clients send,
runs the menus and animations in its store, and reports presses. A panel with
nothing else to show gets a test card.

Clients use *oledctl*(1), *liboledd*(3), *oledd-socket*(7), *oledd-dbus*(7) or
*oledd-kit*(7). Root, the daemon's own user and members of the group *oledd* are
let in.

A panel whose device is missing or fails goes offline, and is tried again until
it works; *oledctl status* gives the reason. docs/troubleshooting.md explains the
messages.

# OPTIONS

*--config* _FILE_
	Read _FILE_ instead of /etc/oledd.conf.

*--socket* _PATH_, *--store* _DIR_
	Override the configuration's *socket* and *store*.

*--dbus* system|session|none
	The bus to serve. The default is system, or none with *--simulate*. The
	daemon runs on while the bus is away, and joins it when it is back.

*--simulate*
	Run the configuration on simulated parts, which log anything that would
	harm a real one. Without *--config* the board has five panels, called
	key, frameless, display, rocker and pictiva. Unless a store
	is named, it is a temporary one.

*--check*
	Check the configuration, print the wiring and exit. No GPIO pin is driven.

	On a machine with GPIO chips, it also looks for each line and device. It warns
	of one that is missing, busy, or forbidden to the user who runs the check.
	Elsewhere, or with *--simulate*, it warns of names that look mistyped. It also
	warns of two mistakes on a Raspberry Pi: enabling the high voltage with a pin
	that is high during the boot, and using the clock or data pin of a panel's bus
	as a GPIO line.

	Only a mistake in the file makes the check fail, since the daemon waits for
	what is missing. The daemon logs the same warnings when it starts or reloads.

*--safe-off*
	Take every reset line low, turn every supply off in order, and exit. Before it
	turns off a logic supply, it lowers the lines to the parts on it. A module
	that has no reset line is told to turn its display off. The
	unit runs this after each stop, because some kernels keep driving a line
	after its owner has died.

*--reload* _PID_
	Have the daemon _PID_ read its configuration again, as for *SIGHUP*, and wait up to
	30 s until it has. Fails if the file has a mistake. *systemctl reload oledd*
	runs this.

*--help*, *--version*
	Print that and exit.

# SIGNALS

*SIGHUP*
	Read the configuration again. A file with a mistake changes nothing. If the
	wiring is the same, no panel blinks; otherwise all are powered down and up.
	A panel that keeps its name, model, rotation and switches keeps its content. A new
	*socket* or *store* needs a restart.

*SIGTERM*, *SIGINT*
	Release held switches, power down in order, save the wear records and exit.

# ENVIRONMENT

*OLEDD_DEBUG*
	If set, log in more detail.

*RUNTIME_DIRECTORY*
	Set by systemd. The daemon keeps a copy of the configuration in use there,
	which *--safe-off* prefers to a file that may have been edited since.

# FILES

/etc/oledd.conf
	The wiring.

/run/oledd/socket
	The socket.

/var/lib/oledd
	The store: pictures, wear records, and the deck, which says what the keys
	show and do (*oledd-deck*(5)).

# EXIT STATUS

0 on success, 1 on failure, 2 for a wrong command line, and 78 if the service
cannot start because of its configuration, which the unit does not retry.

# SEE ALSO

*oledd.conf*(5), *oledctl*(1), *oledd-deck*(5), *oledd-web*(8), *oledd-mqtt*(8),
*oledd-companion*(8)
