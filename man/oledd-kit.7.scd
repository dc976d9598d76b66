oledd-kit(7)

# NAME

oledd-kit - the serial protocol of NKK's S02L2 controller, as oledd speaks it

# SYNOPSIS

_The kit_ is NKK's OLED engineering kit, with the S02L2 controller. To use a host
program that was written for it, add this to /etc/oledd.conf with your panels'
names. Reload the service, and have the program open /run/oledd/kit.

```
[kit]
switch1 = left
switch2 = right
port = /run/oledd/kit
```

# DESCRIPTION

*oledd*(8) can stand in for the controller of NKK's OLED engineering kits, so
that a host program written for a kit runs unchanged. Pictures and blocks go to
the same store as those of *oledctl store*.

NKK's manual is the specification, and oledd has not been compared with a real
kit. Where the manual is silent, this page says *Assumed*. Bytes are in hex.

# THE PORT

With *port*, the path is a link to a pseudo-terminal in raw mode, for root, the
daemon's user and the group *oledd*. Its speed does not matter. The link
replaces nothing but a link to another pseudo-terminal. Hosts may close it and
open it again. When a host closes it, the complete commands that it sent are
still carried out. Its unfinished command and its unread replies are dropped, and
so are reports while nobody has the port open.

With *device*, it is a real serial device, set to 115200 8N1 without flow
control. One that is missing or vanishes is tried again every second. The
service needs the device's group, and *DeviceAllow=* covers only drivers that
are loaded when it starts: docs/moving-from-the-kit.md has the drop-in.

A host hears of every press, also of one on a key that a higher layer covers.

A host that does not read holds nobody else up. Once 16 KiB of reports wait for
it, further ones are dropped whole. Once 1 MiB waits, its next picture upload
waits too; past another 128 KiB, its commands are carried out unanswered.

# FRAMING

A command is a few raw bytes and then its data, as two ASCII hex digits for each
byte, high byte first. Its first byte is answered at once with 61. Then comes 79
when it is done, or 6E if it is unknown, has a bad digit or value, pauses for
100 ms between two bytes, or cannot be written to the disk. A refused command
changes nothing, and 79 after a write means that it is on the disk. Commands may
be sent without waiting. Between commands, all bytes but 01 and 20 to 2F are
ignored.

*Assumed:* digits may be in either case. A command with bad data is read to its
end, or to a pause, before its one 6E. If a command byte comes among the digits, it
begins the next command. It counts as a bad digit instead if a digit follows it,
or if it is a 01 or 24 in the place of the last digit.

With *OLEDD_DEBUG* set, the daemon logs why it refused each command.

# COMMANDS

_ADDRESS_ is two bytes, 0001 to 01FF. _PART_ is one raw byte:

[[ *PART*
:[ *Part*
:[ *Kind in the store*
:] *Bytes*
|  53
:  standard switch
:  64x48-color
:  6144
|  54
:  display
:  52x36-color
:  3744
|  55
:  rocker
:  96x64-mono
:  768
|  56
:  frameless switch
:  96x64-color
:  12288

*Assumed:* a command for a switch that has no panel gets 79 and does nothing.
Without a *switch1*, 27 and 2E take the rocker for switch 1.

## Control

*01*
	Answered with 61 alone.

*24*
	Reboots: lifts the pause, and restores the start addresses, the brightness
	and the default colours. Switch 1 and the rocker start at 0001, and switch
	2 at the set-up's address or 0002. If a deck is loaded (a file that says what
	the keys show and do; see *oledd-deck*(5)), its start states override those.
	*Assumed:* the reply is 61 and then 11, without 79, and the address reports
	follow. The daemon keeps running.

*26 52 58*
	Replies with the kit code as a raw byte, and "S02L21C". *Assumed:* until a
	code is stored, it is that of the kit most like the configured panels.

*26 44* _CODE_
	Stores the kit code: 00 for two frameless switches, 01 for a frameless and a
	standard one, 02 for a display and a standard switch, 03 for the rocker. Any
	other is stored as 00. Unlike on the kit it never changes a panel's model,
	because the wrong set-up can damage a part.

*26 51 5A*
	Pauses timers and the actions of switches, on all panels, until a reboot or
	*oledctl resume*. Presses are still reported.

*26 51 2A*
	*Assumed:* does nothing. It is not in the manual, but hosts send it.

## Showing

*2D* _PART_ _ADDRESS_ _ADDRESS_
	Moves switch 1 and switch 2 to those blocks. *Assumed:* a switch stays as it
	is if there is no such block. 53, 54 and 56 mean the same; 55 moves the
	rocker to the first address, and the second may be 0000.

*2E 31* _ADDRESS_, *2E 32* _ADDRESS_
	*Assumed,* as all of 2E is, from hosts that use it: shows that picture on
	switch 1 or 2, and runs its block if it has one.

*2E 33*, *2E 34*, *2E 35*, *2E 36*
	The next address on switch 1 or 2; the previous one on switch 1 or 2. They
	wrap between 01FF and 0001.

*27 4E* _LEVEL_
	The brightness of the kit's panels, 00 to 0F.

*27 51*|*52* _COUNT_ _ROW_ _COLUMN_ _CHARACTERS_
	Writes up to 12 characters over the picture of switch 1 or 2. *Assumed:* row
	and column are pixels, each 7x10 glyph fills a cell of 8x10, and text is
	clipped at the edge. The font is oledd's own; a character outside printable
	ASCII is a box.

*27 49* _BACKGROUND_ _FOREGROUND_
	The colours of text, two bytes each; at first white and black.

*27 59*|*5A* _ROW_ _COUNT_
	Fills rows of switch 1 or 2.

*27 47* _COLOUR_
	The colour of those rows; at first black.

## The store

21, 28 and 2A also pause, as 26 51 5A does. *Assumed:* the uploads, 29 and 2B,
do not. They reply with digits in upper case between 61 and 79, and what was
never written reads as all FF. Writing needs no erase first: it replaces what
was there.

*21 55 AA 52 52*
	Erases all pictures and blocks, and the deck. The kit code stays.

*28* _PART_ _ADDRESS_ _PICTURE_, *29* _PART_ _ADDRESS_
	Downloads or uploads a picture, row by row from the top left, in BGR565.
	*Assumed:* on the rocker the leftmost of eight pixels is the top bit, and 1
	is lit. A missing picture shows as black. A panel with *rotate = 180* shows
	pictures the right way up; on a panel that is mounted on its side, they lie
	on their side too.

*2A 55*|*56* _BLOCK_, *2B 55*|*56* _ADDRESS_
	Downloads or uploads a block of the rocker (55) or of the colour parts (56).
	See *ATTRIBUTE BLOCKS*.

*2A 56* 0000 _ADDRESS_ _LEVEL_ _RESERVED_
	The set-up: where switch 2 starts, the brightness, and 11 bytes that are
	kept as written. 2B 56 reads it from address 0000.

# ATTRIBUTE BLOCKS

An attribute block makes a key loop through stored pictures, and says where the
keys go on a press and at the loop's end. This one, at address 1, shows pictures
1 to 3 for 100 ms each. A press sends switch 1 to the block at address 4:

```
oledctl store attribute color 1 000100030A0A00040000000000000000
```

NKK's colour parts share one set of blocks, and rockers have another. Other
panels have none. Address 0 of the colour set is the set-up block, described
above. A block has 16 bytes:

[[ *Bytes*
:[ *Colour parts*
:[ *Rocker*
|  0-1
:  its own address
:  the same
|  2-3
:  the loop's last address
:  the same
|  4, 5
:  Timer1, Timer2
:  the same
|  6-7
:  on a press, where switch 1 goes
:  where top leads
|  8-9
:  on a press, where switch 2 goes
:  where middle leads
|  10-11
:  at the loop's end, where switch 1 goes
:  where bottom leads
|  12-13
:  at the loop's end, where switch 2 goes
:  where the loop's end leads
|  14-15
:  reserved, and kept
:  the same

Addresses are high byte first, and a target of 0000 means no change.

*Assumed,* since NKK's firmware is not public:

- Each picture of a loop lasts Timer1 times Timer2 milliseconds. A Timer1 of 0
  makes a still, and a Timer2 of 0 counts as 1.
- The first address's block stays active throughout its loop.
- A last address below the first means one picture.
- At the loop's end, each jump is taken. A panel that no jump moves starts its
  loop again.
- If both switches' timers run out at the same moment, switch 1 goes first. If
  it moves switch 2, that switch's timer starts again.
- A jump to an address without a block changes nothing. At the start, and for
  *oledctl goto*, the picture at such an address is shown alone, if there is one.
- A missing picture shows as black, and is logged once.

# REPORTS

[[ *Event*
:[ *Switch 1*
:[ *Switch 2*
:[ *Rocker: top, middle, bottom*
|  press
:  81
:  82
:  91, 92, 93
|  release
:  C1
:  C2
:  B1, B2, B3
|  timer
:  83
:  84
:  83
|  picture
:  FF
:  FE
:  FD

11 follows a reboot, and goes to a device that is there when the daemon starts.

*Assumed:* FF, FE and FD are followed by the displayed address as two raw bytes,
high first. A report never falls inside a reply; it waits for the end.

Frames that pass too quickly to be shown are not reported, nor is a press that
only wakes a dark panel: see docs/life.md.

# DIALECTS

*Assumed,* from two Arduino clients written for the firmware of 2019, which
disagree with the manual. *dialect* in *[kit]* chooses:

[[ *Dialect*
:[ *manual* (default)
:[ *2019*
|  colours of 27 47 and 27 49
:  RGB565
:  BGR565
|  release of switch 1, 2
:  C1, C2
:  B1, B2
|  27 59 and 27 5A
:  row, count
:  count, row

# SEE ALSO

*oledd*(8), *oledd.conf*(5), *oledctl*(1)
