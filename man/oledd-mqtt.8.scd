oledd-mqtt(8)

# NAME

oledd-mqtt - the panels of oledd on an MQTT broker

# SYNOPSIS

*oledd-mqtt* *--broker* _HOST_[*:*_PORT_] [*--prefix* _PREFIX_] [_OPTION_...]

# EXAMPLE

To control the panels over MQTT, start the bridge on the machine that has them:

```
oledd-mqtt --broker localhost --prefix oledd/studio
```

Then put a label and a picture on the panel *mute*, and print all presses:

```
mosquitto_pub -t oledd/studio/mute/text/set -m 'ON AIR'
mosquitto_pub -t oledd/studio/mute/image/set -f microphone.png
mosquitto_sub -t 'oledd/+/+/event' -v
```

# DESCRIPTION

*oledd-mqtt* connects one board to a broker; run one on each machine. It is a
client of *oledd*(8). If the daemon or the broker is away, it keeps trying: at
least every 2 s for the daemon, and every 30 s for the broker. It speaks MQTT 5, or 3.1.1 to
a broker that refuses that.

# OPTIONS

*--broker* _HOST_[*:*_PORT_]
	The port is 1883, or 8883 with TLS. An IPv6 address goes in brackets.

*--socket* _PATH_
	The daemon's socket, instead of *$OLEDD_SOCKET* or /run/oledd/socket.

*--prefix* _PREFIX_
	Instead of *oledd/*_HOSTNAME_; at most 128 bytes. It is the board's
	identity: two bridges with one prefix disconnect each other.

*--username* _NAME_, *--password-file* _FILE_
	The password is the one line of _FILE_, or else the systemd credential
	*oledd-mqtt.password*.

*--tls*
	Encrypts, and trusts the system's authorities. The broker's certificate
	must be for _HOST_; that check cannot be turned off.

*--ca-file* _FILE_
	Encrypts, and trusts only the authorities in _FILE_.

*--cert-file* _FILE_, *--key-file* _FILE_
	Encrypts, and shows a client certificate. The key has no passphrase. By
	default it is the credential *oledd-mqtt.key*, or else in the certificate's
	file. All three files are PEM.

*--discovery-prefix* _TOPIC_, *--no-discovery*
	Announces the panels under _TOPIC_ instead of *homeassistant*, or not at
	all.

*--announce-buttons*
	Also announces each switch as a button with Home Assistant's standard
	events.

# COMMANDS

Publish to _PREFIX_*/*_PANEL_*/*_NAME_*/set*:

*image*
	A PNG, SVG, JPEG, GIF, WebP, BMP or ICO file, fitted to the panel. An
	animation plays.

*text*
	A label in UTF-8. It is shown as it is, except that line ends after it are
	dropped.

*face*
	A JSON object of up to 1 MiB, such as {"text": "21 °C", "gauge": 21, "range":
	"10..30"}. Beside *text* it takes the options in docs/faces.md, and *layer*,
	*for* and *wake*. *icon* is a picture file in Base64, or the text of an SVG.
	A member that is null is left out.

*clear*
	The number of a layer to empty. With no number, layer 0 turns black.

*fill*
	*#*_rgb_, *#*_rrggbb_ or a colour's name.

*brightness*
	0 to 15.

*power*
	*on*, *dim*, *off* or *standby*.

*state*
	The address of a stored picture, or the name of a state of the _deck_, the
	file that says what the keys show and do (*oledd-deck*(5)).

Two topics are for the whole board. _PREFIX_*/page/set* takes the name of a page.
_PREFIX_*/value/*_NAME_*/set* sets a value, and an empty message unsets it. The
value's *range* and *choices* hold as they do for any client. A retained value is
fetched whenever the bridge connects to the broker or the daemon. If a panel is
called "value", the topics under that name are the panel's, and values can be
neither set nor seen.

A panel's commands are carried out in order. One that fails, or comes while the
daemon is away, changes nothing and is reported in the log and on
_PREFIX_*/error*. The exception is *Timeout*, which means that the daemon was
silent for 10 s: such a command may still take effect.

Except for values, a command acts only at the time it is published. Retained
commands are not fetched on connecting, and clearing a retained one does nothing.
(In MQTT 3.1.1, clearing a retained *text* or *clear* acts as an empty one.) To set a board up anew
after a restart, wait for its status to become *online*.

# WHAT IS PUBLISHED

Everything goes at QoS 0. These are never retained:

_PREFIX_*/*_PANEL_*/event*
	*event_type* is *press*, *release*, *hold* or *repeat*; *switch* is *main*,
	a rocker's *top*, *middle* or *bottom*, or a name from *oledd.conf*(5); *time* is in microseconds of the board's
	CLOCK_MONOTONIC. A release that a fault, a reload or a stop caused also has
	*"cancelled":true*. The members are the event's fields in *oledd-socket*(7),
	without *seq*. So the number *layer*, the texts *state* and *page*, and
	*"paused":true* come when they come there.

	```
	{"event_type":"press","panel":"mute","switch":"main","time":81230417}
	```

	An event is dropped if there is no broker or it is 2 s old, and is never
	sent twice. So a release can be lost: take *offline* to mean that every
	switch is up. A broker that hangs can still deliver one late.

_PREFIX_*/*_PANEL_*/*_SWITCH_*/button*
	The same events for one switch, with Home Assistant's standard words as
	*event_type*. A short press is *press_start* and *press_end*. A long one is
	*press_start*, *long_press_start* and *long_press_end*. A short press that is
	cancelled has no end, so that a fault is not taken for a click.

_PREFIX_*/error*
	JSON with *topic*, *message* and a *code* of *oledd-socket*(7).

These are retained. They are cleared when their panel leaves the configuration or
their value leaves the deck, even if the bridge was not running then:

_PREFIX_*/status*
	*online* while both the bridge and the daemon are there, else *offline*,
	which is also the last will. The other topics are current only while this is
	*online*.

_PREFIX_*/*_PANEL_*/brightness*, *power*, *state*
	As they are set. *state* is empty, and so not retained, while the panel
	shows other content.

_PREFIX_*/*_PANEL_*/availability*
	*online*, or *offline* if the part cannot be driven.

_PREFIX_*/*_PANEL_*/info*
	JSON with *name*, *model*, *width*, *height*, *format*, *pixel_aspect*,
	*switches* and *reason*, as in the status of *oledd-socket*(7).

_PREFIX_*/value/*_NAME_
	The text of each value that the deck declares, at every change. It is empty,
	and so not retained, while the value is unset. Of quick changes to a text over
	7 KiB, only the last may be published.

_PREFIX_*/page*
	The page that is shown, if the deck has pages.

_PREFIX_*/deck*
	If the deck has values or pages, JSON whose member *values* is *declared* of the
	request *values* in *oledd-socket*(7).

# HOME ASSISTANT

One automation puts a sensor's reading on a key, here the panel *key* of the
board *oledd/studio*. Paste it into the YAML editor of a new automation:

```
alias: Temperature on a key
mode: queued
triggers:
  - trigger: state
    entity_id: sensor.studio_temperature
  - trigger: mqtt
    topic: oledd/studio/status
    payload: online
actions:
  - action: mqtt.publish
    data:
      topic: oledd/studio/key/face/set
      payload: >-
        {% set t = states('sensor.studio_temperature') | float(none) %}
        {{ {'text': '--' if t is none else '%.1f°' % t,
            'gauge': t, 'range': '10..30', 'wake': false} | to_json }}
```

The second trigger draws the key again after the board restarts. While the
sensor is unavailable the key shows "--", and with *wake* false a new reading
does not keep it from dimming.

The board is announced as one device, and again after Home Assistant's birth
message. Each panel has:

- a light, for power and brightness; on a colour part, choosing a colour fills
  the panel with it;
- a text entity, for its label;
- an event entity, if it has a switch. The attribute *switch* tells a panel's
  switches apart, such as a rocker's zones or the directions of a joystick;
- with *--announce-buttons*, a further event entity for each switch. It has
  the standard button events of Home Assistant 2026.8, for automations that
  work with any maker's buttons.

A value of the deck that can be set is a select entity if it has *choices*, and a
number entity if it has a *range*. This one becomes a slider:

```
[value volume]
range = -60..0
step = 1
unit = dB
```

While a value is unset, its entity's state is unknown. Home Assistant shows a
choice called "None" in the same way, and takes no step finer than 0.001.

This trigger fires when the switch *left* of the panel *menu* is pressed:

```
- trigger: mqtt
  topic: oledd/studio/menu/event
  value_template: "{{ value_json.event_type }} {{ value_json.switch }}"
  payload: press left
```

The automation and the entities follow Home Assistant's documentation, but have
not been tried against Home Assistant itself. *--no-discovery* leaves what an
earlier run announced; delete the device in Home Assistant to be rid of it.

# SERVICE

oledd-mqtt.service is not enabled by default. It runs as a user of its own in
the group *oledd*. It uses a broker on localhost, or the options in
/etc/default/oledd-mqtt:

```
OPTIONS="--broker mqtt.example.org --tls --username studio"
```

That user cannot read private files. Put the password in
/etc/credstore/oledd-mqtt.password and a client key in
/etc/credstore/oledd-mqtt.key, for root alone (systemd 251 or later).

On the broker, the bridge must read and write _PREFIX_*/#*, read
*homeassistant/status* and write *homeassistant/+/+/+/config*.

# LIMITS

A picture file has at most 32 MiB and 2048 frames, and a label 1024 bytes. An
MQTT 5 broker is asked not to send a message above 48 MiB, which then goes
unreported.

At most 1024 commands wait, with 64 MiB in all. Beyond that, one is dropped: the
oldest that has a later one on the same topic, or if there is none, the newest. Past 20
failures in a second, only their number is reported. A broker is given up and
tried anew when 4096 messages wait for it, or data is unacknowledged for 5 s.

# EXIT STATUS

0 after SIGTERM or SIGINT, 1 if it cannot start, 2 if it is misused.

# SEE ALSO

*oledd*(8), *oledd-socket*(7), *oledd-web*(8), *oledd-companion*(8),
*mosquitto_pub*(1)
