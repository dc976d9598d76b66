oledd.conf(5)

# NAME

oledd.conf - the wiring and settings of a board's OLED panels

# SYNOPSIS

Describe your wiring in /etc/oledd.conf. This is one NKK key, with the supply of
its high voltage:

```
[supply main]
vcc = GPIO22

[panel mute]
model = isc15anp4-30k
spi = /dev/spidev0.0
dc = GPIO25
reset = GPIO24
supply = main
switch = GPIO17
```

This is a common module on I2C:

```
[panel status]
model = ssd1306-128x64
i2c = /dev/i2c-1
```

After an edit, run *sudo oledd --check* and *sudo systemctl restart oledd*.

# DESCRIPTION

An INI file in UTF-8 or UTF-16, with any line ends; Windows-1252 is read with a
warning. *;* or *#* starts a comment at the start of a line or after a space;
put a value in double quotes to keep them. An unknown key, or one given
twice, is an error. *oledd --check* reports each mistake with its line.

A file has at most 256 KiB, and a line of it 4096 bytes; docs/reliability.md has
the limits of a board. A _NAME_ is 1 to 32 ASCII letters, digits, *\_* and *-*.
A _TIME_ is a number with *ms*, *s*, *min*, *h* or *d*.

A _LINE_ is a GPIO line's name, as *gpioinfo* shows it, or _CHIP_*:*_OFFSET_
with a chip's label or name. Prefer names and labels: chip numbers change
between kernels. Only *dc* and *reset* lines may be shared; spell a shared line
the same each time. Supplies are on when high; reset, chip select and a closed
switch are low. Where the board inverts one, add *active-low* or *active-high*.

No key changes a part's set-up values or the order of its power.

# SECTIONS THAT ARE ALIKE

```
[panel tally]
like = mute
spi = /dev/spidev0.1
switch = GPIO27
```

*like* = _NAME_
	Takes the lines of the section of that name and the same kind, but for the
	keys that this section has itself. The other section may stand anywhere, and
	may be like a third, up to 16 steps away.

# SPELLINGS

The same spellings work in this file, in the options of *oledctl*(1), and in
decks, the files that say what the keys show and do (*oledd-deck*(5)).

- In keys and fixed words, case does not count, *\_* or a space stands for *-*,
  and *colour* and *centre* for *color* and *center*.
- *yes* is also *true*, *on* or *1*, and *no* is also *false*, *off* or *0*.
- *never* is also *off*, *no*, *false* or *none*.
- A unit of time may be a word, as in *20 minutes*, *2 hrs* or *1 sec*.
- A size in pixels may end in *px*.

A fraction has a point, not a comma. Single quotes are part of a value. So there
is a warning if they enclose a value in this file, or a deck's *text*. If you
mean them, put double quotes round the whole.

# [supply NAME]

All panels of a supply are powered up and down together.

*vcc* = _LINE_
	Enables the high voltage. Required. Fit a resistor that keeps it off while
	nothing drives the line.

*vdd* = _LINE_
	Enables the logic supply, where that is switched too.

*settle* = _TIME_
	How long the high voltage takes to rise: 20ms (the default) to 2s.

# [decoder NAME]

A decoder such as a 74HC138 or 74HC154 turns one chip select into many.

```
[decoder keys]
address = GPIO5, GPIO6, GPIO12, GPIO13

[panel k1]
spi = /dev/spidev0.0
cs = keys:0
```

Wire the SPI device's own select to the decoder's active-low enable. All panels of
a decoder name that device, and no other panel may. The address changes only while
the decoder is disabled.

*address* = _LINE_, ...
	One to six lines, lowest bit first. Required.

# [matrix NAME]

A matrix reads many switches with few lines. Each switch joins a row to a column.

```
[matrix pad]
rows = GPIO16, GPIO17, GPIO18, GPIO19
columns = GPIO20, GPIO21, GPIO26, GPIO27

[panel k1]
switch = pad:1,1
```

While no key is down, the daemon sleeps until a column changes. While one is, it
reads the matrix every 4 ms. Each key has its panel's *debounce*, *hold-after* and
*repeat-every*.

*rows* = _LINE_, ...
	Up to 16 lines, which are pulled low in turn and never driven high. Required.

*columns* = _LINE_, ...
	Up to 16 lines, which are read with pull-ups. Required.

*diodes* = yes|no
	*yes*, the default, says that each switch has a diode, with its cathode towards
	the row. Any keys can then be down together. Without diodes, three keys at the
	corners of a rectangle make the fourth look pressed too. With *no*, the key that
	would cause this is ignored until the keys can be told apart again. Any two
	keys always work.

# [panel NAME]

## Wiring

*model* = _MODEL_
	Required, and in full, because another part's set-up can damage it:
	*isc15anp4-15k* or *isc15anp4-30k* (64x48 colour key), *isc01p-15k* or
	*isc01p-30k* (52x36 colour display), *isf15acp4* (96x64 colour key),
	*is18wwc1w* or, from before 21 August 2019, *is18wwc1w-legacy* (rocker), or
	*os128064pk16* (128x64 grey). 15k and 30k are the rated hours.

	The modules make their own high voltage. On SPI or I2C they are
	*ssd1305-128x32*, *ssd1306-128x64*, *ssd1306-128x32*, *ssd1306-96x16*,
	*ssd1306-72x40*, *ssd1306-64x48*, *ssd1306-64x32*, *ssd1309-128x64*,
	*ssd1315-128x64*, *sh1106-128x64*, *sh1107-128x128*, *sh1107-64x128* and
	*ssd1327-128x128*. On SPI only, they are *ssd1322-256x64*, *ssd1331-96x64*,
	*ssd1351-128x128* and *ssd1351-128x96*. Never give an NKK part a module's
	model.

*spi* = /dev/spidevB.C, *dc* = _LINE_
	Required, unless the panel is on I2C. Panels with the same B share a bus.

*i2c* = /dev/i2c-B, *address* = 0x3C|0x3D
	For a module on I2C. The address is 0x3C by default. No other is allowed,
	since pixels could harm whatever else answered there.

*reset* = _LINE_
	Required, except for a module. A rocker cannot share its reset with another
	kind of part. A module on SPI needs one too if its bus is in mode 3, or if it
	shares the bus or *dc* with a part whose supply has *vdd*.

*supply* = _NAME_
	Required, except for a module, which cannot have one.

*cs* = _LINE_|_DECODER_:_OUTPUT_
	Lets many panels share one device. With a GPIO line as chip select, leave the
	controller's own select unwired. A decoder's outputs count from 0.

*switch* = _LINE_|_MATRIX_:_ROW_,_COLUMN_
	A key's switch. On a line of its own it closes to ground. If the GPIO chip
	has no pull-ups, fit a resistor: the kernel does not say so. Rows and columns
	count from 1.

*switch-*_NAME_ = _LINE_|_MATRIX_:_ROW_,_COLUMN_
	A switch with a name. A rocker's are *switch-top*, *switch-middle* and
	*switch-bottom*. Any panel may have those three and 16 more, such as
	*switch-left* for a joystick; a deck follows that one with *on-left*. In these
	names, case does not count, and *\_* and a space are read as *-*. So
	*switch-Far_Left* is reported as *far-left*. The names *press*, *release*,
	*hold*, *repeat* and *end* cannot be used. The switch that a plain *switch* line
	describes is called *main*.

*position* = _ROW_,_COLUMN_
	Where the panel is on the board, from 1,1 at the top left to 64,64. *oledctl
	view*, *oledctl stream*, the web page and Companion lay the panels out so.
	Panels without a position go into rows beneath the others.

*clock* = _RATE_
	Such as 4MHz, for long wires. From 100kHz up to the part's limit, which is
	the default; an SSD1351 has 8MHz by default and takes 20MHz. A module that is
	given more gets its limit, with a warning. On I2C the kernel sets the clock.

*spi-mode* = 0|3
	The default is 0. Mode 3 on one panel puts every panel of its bus in mode 3,
	unless that one panel has a GPIO line as *cs*.

*accelerate* = yes|no
	*no* keeps a colour part to plain 16-bit writes, without its fill and copy
	commands. Try it if a panel shows stray areas.

*refresh-every* = _TIME_|never
	Sends the set-up and the picture again this often, from 1s. That mends a
	glitch, which oledd cannot detect. The default is never, and on I2C 30s.

## Picture

*rotate* = 0|90|180|270
	Turns the picture clockwise.

*brightness* = 0..15
	At start. The default is 15.

*colors* = 65536|256
	256 doubles the frame rate of video on an NKK colour part.

*swap-colors* = yes|no
	For a colour module that shows red as blue. The default is no.

*max-contrast* = 51..127
	The os128064pk16's contrast at brightness 15. Raising it from 51 wears the
	part faster.

## Switches

*debounce* = _TIME_
	Chatter for this long after an edge is ignored: up to 1s; 20ms by default.

*hold-after* = _TIME_|never, *repeat-every* = _TIME_|never
	When a press becomes a hold (500ms), and how often it then repeats (100ms).

## Idle care

These spare a panel that is not being used. docs/life.md explains the stages,
what counts as use, and what each gains. The defaults are shown; each time may be
a _TIME_ or *never*.

*shift-after* = 5min, *dim-after* = 10min, *saver-after* = never, *off-after* = never
	When the picture starts to shift by a pixel, when it dims, when it starts to
	scroll, and when the panel goes into standby.

*dim-to* = _LEVEL_
	The brightness when dimmed, from 0 to 15, in place of the part's own dim mode.

*wake-only* = yes
	With *no*, the press that wakes a panel from *off-after* also acts as a press.

# [daemon]

*socket* = /run/oledd/socket, *store* = /var/lib/oledd
	The shipped unit lets the daemon write nowhere else.

*font* = _FILE_|_FAMILY_
	A font to prefer: outlines, pixels or icons. Repeat the key for up to 16. The
	system's fonts supply what they lack; docs/faces.md gives the order.

# [kit]

oledd can stand in for _the kit_, NKK's S02L2 engineering kit. *oledd-kit*(7)
explains its protocol and its attribute blocks.

*switch1* = _NAME_, *switch2* = _NAME_, *rocker* = _NAME_
	The panels that play the kit's two switches and its rocker. If none is named,
	they are the first two NKK colour parts and the first rocker.

*port* = _PATH_
	Serves the kit's protocol on a pseudo-terminal, and links _PATH_ to it.

*device* = _PATH_
	Serves it on a real serial device instead.

*dialect* = manual|2019
	See *oledd-kit*(7).

# SEE ALSO

*oledd*(8), *oledctl*(1), docs/hardware.md, docs/modules.md,
docs/troubleshooting.md
