oledctl(1)

# NAME

oledctl - control OLED keys and panels

# SYNOPSIS

*oledctl* _VERB_ [_ARGUMENT_...] [_OPTION_...]

# FIRST STEPS

Find your panels' names, put something on the one called *mute*, and print its
presses:

```
oledctl list
oledctl show mute microphone.png
oledctl text mute "ON AIR" --background darkred --for 3s
oledctl watch mute
```

A _deck_ is a text file that says what the keys show and do (*oledd-deck*(5)).
Start one with *oledctl run deck.ini*.

# DESCRIPTION

*oledctl* is the command line of *oledd*(8), for root and members of the group
*oledd*. What it puts on a panel stays there after it exits.

Options may stand anywhere after the verb, as *--name* _VALUE_ or
*--name=*_VALUE_. A negative number is not an option, and nor is anything after
*--*. A _FILE_ of *-* is standard input or output. A _COLOUR_ is *#*_rgb_,
*#*_rrggbb_ or a CSS name; quote the *#* from the shell. A _TIME_ has a unit:
*ms*, *s*, *min*, *h* or *d*. Case does not count in the name of a _PANEL_.

Options take the *SPELLINGS* of *oledd.conf*(5), such as *--colour*,
*--font_size 12px* and *--for "20 minutes"*. A flag may be given as *--bold=yes*
or *--bold=no*. *--blink*, *--timeout* and, except for *press*, *--for* also take
*never* or *off*.

# OPTIONS

These go with every verb, before or after it.

*--socket* _PATH_
	The daemon's socket. The default is *$OLEDD_SOCKET*, and then
	_/run/oledd/socket_.

*--json*
	Prints one line of JSON in place of text: see *JSON*.

*--help*, *-h*
	Lists the verbs, or explains one.

*--version*
	Prints the version.

# PICTURES

Wherever a picture is taken it may be PNG, SVG, JPEG, GIF, WebP, BMP or ICO,
whatever the file is called. One of exactly the panel's size is shown pixel for pixel. The
_picture options_ are:

*--fit* *contain*|*cover*|*stretch*|*none*|*pixels*
	What becomes of another size. *contain* is the default; *none* is centred,
	unscaled and cropped; *pixels* enlarges by a whole multiple.

*--background* _COLOUR_
	What lies behind transparency and beside the picture; black by default.

*--dither* *yes*|*no*
	By default only grey and 1-bit parts are dithered.

*--tint* _COLOUR_|*none*
	Paints the picture's shape in one colour. By default, a transparent picture
	that would vanish on the background is painted in *--color*.

*--color* _COLOUR_
	The colour of text and of such a picture: white by default, or black on a light background.

# FACES

```
oledctl text mute Muted --icon mic-off.svg --layout below
oledctl text mute "-18 dB" --widest "-88 dB" --bar -18 --range -60..0
```

A _face_ is a label, an icon and a meter on one background. *oledctl* warns of a
character that no font has, a label that was cut, and a picture that came out as
only background. The JSON output lists these under *warnings*.
docs/faces.md has the rules. The _face options_ are:

*--icon* _FILE_, *--layout* *over*|*below*|*left*
	A picture, still or moving. The words lie on it or under it, or it stands at
	their left.

*--qr* _TEXT_
	A QR code, beside or above the rest. If it is too small to scan, a warning
	says how many bytes fit.

*--font* _FAMILY_, *--bold*
	An installed family, and its weight.

*--size* _PIXELS_, *--max-font-size* _PIXELS_, *--lines* _N_
	A fixed size; the largest size, from which the words shrink to fit; and the
	most lines that they may take.

*--widest* _WORDS_
	Lays out as for these words, so that a changing value does not jump.

*--overflow* *shrink*|*scroll*|*cut*
	With *scroll*, a line that is too wide scrolls sideways. With *cut*, it keeps
	its size and ends in an ellipsis.

*--align* *left*|*center*|*right*, *--valign* *top*|*middle*|*bottom*
	Where the words stand.

*--bar* _N_, *--gauge* _N_, *--graph* _N_
	A meter: a bar, an arc, or one more sample of a trend.

*--range* _LOW_*..*_HIGH_, *--meter-color* _COLOUR_
	For the meter. The range is 0..100 by default.

*--blink* _TIME_
	The period. Keys with the same one blink together.

# LAYERS

```
oledctl text all FIRE --background red --layer 9
oledctl clear all --layer 9
```

A panel shows the highest of its ten layers that holds something, so programs
can share it; *oledd-socket*(7) has the rules. The _placement options_ are:

*--layer* _N_
	0 to 9. The default is 0, which is also where a deck runs.

*--for* _TIME_
	After this time, the layer returns to what it held. *oledctl* does not wait for that.

*--owned*
	*oledctl* keeps running, and the picture goes when it ends: at an
	interrupt, after the time of *--for*, or at the end of a *stream*.

*--wake* *yes*|*no*
	With *no*, the change does not keep the panel from dimming and sleeping.

To set several panels at one instant, give _PANEL_ as a list such as *k1,k2*,
or as *all*. That works for the verbs under *Content* and *Settings*, and for
*identify*, *goto* and *sync*. *stream* takes *all*, but no list with commas.

# VERBS

## Looking

*list*
	Each panel's model, size, bus and switches.

*status*
	Each panel's state, settings and layers, the frames that it has shown and dropped,
	why it is offline if it is, and how busy each bus is. If no panel is
	configured, it says how to add one.

*identify* [_PANEL_] [_placement options_]
	Shows the test card, with the panel's name.

*view* [_PANEL_...] [*--png* _FILE_]
	Draws the panels live in the terminal, shrunk if they would not fit. The
	key shown in brackets presses a switch, and *q* quits. Into a pipe it
	draws them once. With *--png* it writes one enlarged picture of them in
	their true proportions instead, of at most 64 megapixels.

	Each panel is drawn at its *position* (*oledd.conf*(5)), and empty rows and
	columns become a narrow gap. Without positions, four or more panels of one
	size are drawn as a pad that is as square as their number allows. Sixteen
	64x48 keys fit a terminal of 80x24. If the terminal is too small even at an
	eighth of their size, the panels wrap instead. The first 60 switches get a
	key each, row by row.

*snapshot* _PANEL_ _FILE_ [*--source* *simulator*]
	Saves what the panel shows as a PNG of its own size. *--source* reads it
	back from the simulated part.

*sync* [_PANEL_]
	Waits until the panel displays everything sent so far.

*life* [_PANEL_] [*--map* _FILE_] [*--reset*]
	The hours for which the panel was lit and, for the average and the most worn
	pixel, the share of rated life that is used. It gives the years left twice: if
	use goes on as so far, and if the present picture stayed. These follow the
	makers' linear model (docs/life.md); modules and the Pictiva get no forecast.
	*--map* draws the wear as a PNG instead. *--reset* forgets it, for a replaced
	part.

*life* *--estimate* _FILE_ _PANEL_|_MODEL_ [*--brightness* _LEVEL_] [*--hours* _N_] [_picture options_]
	Forecasts the life of a new part that shows this picture at that level
	(15) for so many hours a day (24).

## Content

*show* _PANEL_ _FILE_ [_placement options_] [_picture options_]
	A picture; of an animation, its first frame.

*text* _PANEL_ [_WORDS_...] [_face options_] [_placement options_] [_picture options_]
	A face: the words, as large as they fit, with an icon or a meter. In the
	words, *\\n* starts a new line, and *\\\\n* is those two characters. A lone *-*
	reads the words, as they are, from standard input.

*fill* _PANEL_ _COLOUR_ [*--dither* *yes*|*no*] [_placement options_]
	One colour.

*clear* _PANEL_ [*--layer* _N_] [*--wake* *yes*|*no*]
	Empties the layer. Layer 0, the default, turns black.

*draw* _PANEL_ _SHAPE_ _NUMBER_... [*--color* _COLOUR_] [*--fill* _COLOUR_] [*--background* _COLOUR_] [*--layer* _N_] [*--wake* *yes*|*no*]
	Draws on top of the picture, clipped to the panel. The shapes are:

	*line* _X1 Y1 X2 Y2_++
*rectangle* _X Y WIDTH HEIGHT_, an outline unless *--fill* is given++
*copy* _X Y WIDTH HEIGHT TO-X TO-Y_++
*clear* _X Y WIDTH HEIGHT_++
*dim* _X Y WIDTH HEIGHT_++
*progress* _X Y WIDTH HEIGHT PERCENT_, on *--background*

*scroll* _PANEL_ *left*|*right*|*up*|*down*|*stop* [*--speed* _N_] [*--rows* _FIRST_-_LAST_] [*--layer* _N_]
	Moves the picture, or some of its rows, round and round at _N_ pixels a
	second (20).

*play* _PANEL_ _FILE_... [*--interval* _TIME_] [*--loops* _N_] [_placement options_] [_picture options_]
	Hands an animation of up to 2048 frames to the daemon, and exits. An animated
	GIF, PNG or WebP keeps its own timing and, if it is the only file, its loop count. Other
	pictures last 100 ms each and loop for ever, as *--loops 0* does.

*stream* _PANEL_... [*--columns* _N_] [*--gap* _PIXELS_] [*--size* _WIDTHxHEIGHT_] [*--fps* _N_] [*--dither* *yes*|*no*] [*--layer* _N_] [*--owned*]
	Shows raw frames, three bytes of RGB for each pixel, from standard input.
	They are shown as they arrive, or paced by *--fps*. Input that ends inside a
	frame is an error, and so is a reload that changes the shape of one of the
	panels.

	Several panels form a grid that shares one picture. Each cell is as large as
	the largest panel, and *--gap* hides that many of the picture's pixels between
	neighbours. A frame must have the size of the grid, which is printed on a
	terminal. Frames of another size need *--size* (up to 8192 a side), and are
	stretched to the grid.

	If the panels have a *position*, the grid is the smallest rectangle of the
	board that holds them, with its empty cells. Such a grid needs *--size* if
	it is more than 8192 pixels a side. Without positions, the panels that you
	name form one row, and *all* forms the pad that *view* draws, or else a row.
	*--columns* ignores positions, and fills the grid row by row.

## Settings

Each of these prints the present value if none is given.

*brightness* _PANEL_ [_LEVEL_]
	0 to 15.

*power* _PANEL_ [*on*|*dim*|*off*|*standby*]
	*standby* is a deeper *off*: see *oledd-socket*(7).

*mode* _PANEL_ [*normal*|*inverse*|*all-on*|*all-off*]
	Leaves the picture in place underneath.

*colors* _PANEL_ [*65536*|*256*]
	256 colours double the rate of video on an NKK colour part.

## Switches and states

*watch* [_PANEL_...] [*--events* _KIND_,...] [*--count* _N_] [*--timeout* _TIME_] [*--context*] [*--follow*]
	Prints each event at once, on a line such as
	_press panel=mute switch=main time=81234567 seq=1_. By default it prints *press*,
	*release*, *hold*, *repeat*, *state* and *status*. *--events* can also name
	*timer*, *picture*, *end*, *value*, *page*, *deck* and *trace*. *--context* adds
	the layer, the state and the page at the time of each press.

	It ends after *--count* events or at *--timeout*, and fails if the timeout
	comes before the count. It also fails if the daemon stops; with *--follow*, it
	waits for the daemon to return.

*trace* [_PANEL_...] [*--timeout* _TIME_]
	Says what each gesture does in the deck: which line took it or why none did, the
	moves that followed, and how each command ended. It runs until it is
	interrupted, and goes on after a restart of the daemon.

*press* _PANEL_[:_SWITCH_] [*--for* _TIME_] [*--hold*]
	Presses and releases a switch as a finger would, on any panel. *list* names
	each panel's switches; a rocker has *top*, *middle* and *bottom*. The default
	is *main*, or else *middle*, or else the panel's first switch. In a switch's
	name, case does not count, and *\_* and a space are read as *-*. With *--hold*
	the switch stays down, and *oledctl* running, until it is released.
	Interrupting it cancels the press.

*release* _PANEL_[:_SWITCH_]
	Ends such a hold, or a timed press.

*goto* _PANEL_ _STATE_
	Moves the panel to a state of the deck, or to an address.

*page* [_NAME_]
	Shows a page of the deck, or prints which is shown. A panel that is offline is
	no failure here; it shows the page when it returns.

*pause*
	Stops the timers and actions of all states.

*resume*
	Starts them again.

## Values

*set* _NAME_ [_VALUE_] [*--by* _N_] [*--for* _TIME_]
	Sets a value, which a deck can show and follow. With *--by* in place of
	_VALUE_, it adds _N_ to it. After *--for* it is unset.

*unset* _NAME_
	Takes it away.

*get* _NAME_
	Prints it, and fails if it is not set.

*values*
	Lists them all.

## The store

Pictures are kept for each kind of panel, so _PANEL_ may also be a kind such as
*96x64-color*; docs/store.md lists them. _ADDRESS_ is 1 to 9999.

*store put* _PANEL_ _ADDRESS_ _FILE_... [_picture options_]
	Stores pictures at consecutive addresses: all of them, or none.

*store get* _PANEL_ _ADDRESS_ _FILE_
	Saves one as a PNG.

*store list*
	Lists the deck, pictures and blocks, and any damaged file.

*store remove* _PANEL_ _ADDRESS_
	Removes a picture.

*store attribute* _PANEL_ _ADDRESS_ [_BLOCK_]
	Writes an attribute block of 32 hex digits, removes it if _BLOCK_ is
	*none*, or prints it. *oledd-kit*(7) explains the blocks.

*store erase*
	Removes all pictures, blocks and the deck.

## Decks

_FILE_ is a deck (*oledd-deck*(5)), or a folder that holds _deck.ini_. Every
problem is reported, as _FILE_:_LINE_: _MESSAGE_.

*run* _FILE_
	Loads the deck, keeps its values up to date and runs its commands as your
	user, until it is interrupted. Members of the group *oledd* can press keys,
	and so trigger those commands. It waits for the daemon and outlives its
	restarts. When the file is saved it is loaded again, unless it has a mistake.
	The panels then return to their first states, unless only commands have changed.
	After a reload that turns a panel, the pictures are fitted again; that panel
	starts afresh, and the others go on.
	If another deck is loaded, it says so and ends with status 0. The user unit
	*oledd-run* and the system unit *oledd-run@*_USER_ run
	~/.config/oledd/deck.ini.

*deck load* _FILE_
	Replaces the stored deck in one step, and starts it. Its commands, its typed
	keys and the sources of its values, other than clocks, need *run*.

*deck check* _FILE_
	Reports the deck's problems, and changes nothing. Without a daemon, it cannot
	check the names of panels and switches.

*deck graph* _FILE_
	Prints the states and their triggers for *dot*(1). Needs no daemon.

*deck expand* _FILE_
	Prints the deck with its *for*, *like*, *panel* and *page* lines carried out.
	Needs no daemon.

*deck export* _DIR_
	Writes the stored deck and its pictures into a new or empty folder.

## NKK's engineering kit

_The kit_ is NKK's S02L2 engineering kit, and the Communicator is its program.

*kit import* _PATH_... [*--panel* _PANEL_]
	Stores folders of BMPs, and command sheets as .xlsx or CSV, as the kit's
	Communicator would download them: all of them, or none. Sheets go first.
	A folder is taken for the part whose size most of its pictures have, unless
	*--panel* names a panel or a kind. What is skipped is listed on standard
	error. See docs/moving-from-the-kit.md.

## The simulator

*simulate* _PANEL_ *fail* _COUNT_|*unplug*|*plug*|*close* _SWITCH_|*open* _SWITCH_
	With *oledd --simulate*: fails the next transfers, takes the panel's device
	away or brings it back, or closes or opens a switch's contact.

# JSON

With *--json*, *status*, *life* and *store list* print the daemon's own JSON,
and *list* the array of panels from *status*. *watch* prints a line for each
event, with its kind as *event*. Other verbs print *{"ok":true}*, with any
results as further members. A failure is printed on standard error as usual,
and on standard output as:

```
{"ok":false,"error":{"code":"UnknownPanel","message":"..."}}
```

The codes are those of *oledd-socket*(7), and *Disconnected*.

# EXIT STATUS

*0*
	Done, and the panel displays it.

*1*
	Failed. If the panel is offline the request may yet have been accepted; the
	message says so, and the panel shows it when it returns.

*2*
	Misused: an unknown verb or option, the wrong number of arguments, or an
	option's value that cannot be read.

# ENVIRONMENT

*OLEDD_SOCKET*
	The default for *--socket*.

*COLORTERM*
	If it is *truecolor* or *24bit*, *view* uses all colours rather than 256.

# EXAMPLES

A label over an icon, and a notice that goes away:

```
oledctl text mute Mute --icon microphone.png
oledctl text mute ON AIR --background darkred --for 3s
```

Act on presses:

```
oledctl watch mute --events press | while read -r event; do
    amixer set Capture toggle
done
```

A film on one 64x48 key, and over four of them in a square:

```
ffmpeg -re -i film.mp4 -vf scale=64:48 -f rawvideo -pix_fmt rgb24 - |
    oledctl stream key
ffmpeg -re -i film.mp4 -vf scale=148:116 -f rawvideo -pix_fmt rgb24 - |
    oledctl stream a b c d --columns 2 --gap 20
```

The same over a whole pad of sixteen keys:

```
ffmpeg -re -i film.mp4 -vf scale=316:252 -f rawvideo -pix_fmt rgb24 - |
    oledctl stream all --gap 20
```

# SEE ALSO

*oledd*(8), *oledd-deck*(5), *oledd-socket*(7), *liboledd*(3)
