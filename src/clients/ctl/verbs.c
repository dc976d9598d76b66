/* SPDX-License-Identifier: MIT */
#include <limits.h>

#include "base/macro.h"
#include "ctl/verb.h"
#include "face/face.h"

#define OPTION(...) (&(const struct verb_option){ __VA_ARGS__ })

/* clang-format off */
const struct verb_option *const global_options[] = {
	OPTION("socket", OPTION_TEXT, "PATH", "of the daemon ($OLEDD_SOCKET or /run/oledd/socket)"),
	OPTION("json", OPTION_FLAG, NULL, "print results and errors as JSON"),
	OPTION("help", OPTION_FLAG, NULL, "explain oledctl, or a verb"),
	OPTION("version", OPTION_FLAG, NULL, "print the version"),
	NULL,
};

static const struct verb_option
	for_time = { "for", OPTION_TIME_OR_NEVER, "TIME", "then return to what was there", "for" },
	layer = { "layer", OPTION_NUMBER, "N", "0 to 9; the highest that is filled shows (0)",
		  "layer", 0, 9 },
	owned = { "owned", OPTION_FLAG, NULL, "keep running, and take it off when oledctl ends",
		  "owned" },
	wake = { "wake", OPTION_CHOICE, "yes|no", "whether it counts as use of the panel (yes)",
		 "wake" };

#define FACE(name) OPTION(name, OPTION_OF_FACE)
#define PICTURE_OPTIONS FACE("fit"), FACE("background"), FACE("dither"), FACE("tint"), FACE("color")
#define PLACEMENT_OPTIONS &for_time, &layer, &owned, &wake

const struct verb verbs[] = {
	{ "list", "", verb_list, "List the panels" },
	{ "status", "", verb_status, "Show the health of each panel and bus" },
	{ "identify", "[PANEL]", verb_forward, "Show the test card, with the panel's name",
	  { PLACEMENT_OPTIONS } },
	{ "view", "[PANEL...]", verb_view, "Draw the panels live in the terminal",
	  { OPTION("png", OPTION_TEXT, "FILE", "write one picture of them instead") },
	  "The key in brackets presses a switch, and q quits." },
	{ "life", "[PANEL]", verb_life, "Show wear, and forecast the life that is left",
	  { OPTION("reset", OPTION_FLAG, NULL, "forget the wear, for a replaced part"),
	    OPTION("map", OPTION_TEXT, "FILE", "draw the wear as a PNG"),
	    OPTION("estimate", OPTION_TEXT, "FILE", "forecast for a picture; PANEL may be a model"),
	    OPTION("brightness", OPTION_NUMBER, "LEVEL", "for the estimate (15)", "brightness", 0, 15),
	    OPTION("hours", OPTION_TEXT, "N", "a day, for the estimate (24)", "hours"),
	    PICTURE_OPTIONS } },

	{ "show", "PANEL FILE", verb_show, "Show a PNG, SVG, JPEG, GIF, WebP, BMP or ICO",
	  { PICTURE_OPTIONS, PLACEMENT_OPTIONS } },
	{ "text", "PANEL [WORDS...]", verb_text, "Show a face: words, with an icon or a meter",
	  { FACE(NULL), OPTION("icon", OPTION_TEXT, "FILE", "a picture, still or moving"),
	    PLACEMENT_OPTIONS },
	  "\\n in the words starts a new line." },
	{ "fill", "PANEL COLOUR", verb_forward, "Show one colour",
	  { FACE("dither"), PLACEMENT_OPTIONS } },
	{ "clear", "PANEL", verb_forward, "Empty a layer, or make layer 0 black", { &layer, &wake } },
	{ "draw", "PANEL line|rectangle|copy|clear|dim|progress NUMBER...", verb_forward,
	  "Draw on top of the picture",
	  { FACE("color"), OPTION("fill", OPTION_COLOR, "COLOUR", "the inside of a rectangle", "fill"),
	    FACE("background"), &layer, &wake },
	  "  line       X1 Y1 X2 Y2\n"
	  "  rectangle  X Y WIDTH HEIGHT\n"
	  "  copy       X Y WIDTH HEIGHT TO-X TO-Y\n"
	  "  clear      X Y WIDTH HEIGHT\n"
	  "  dim        X Y WIDTH HEIGHT\n"
	  "  progress   X Y WIDTH HEIGHT PERCENT" },
	{ "scroll", "PANEL left|right|up|down|stop", verb_forward, "Move the picture round and round",
	  { OPTION("speed", OPTION_NUMBER, "N", "pixels a second (20)", "speed", 1, 100),
	    OPTION("rows", OPTION_TEXT, "FIRST-LAST", "move only these", "rows"), &layer } },
	{ "play", "PANEL FILE...", verb_play, "Leave an animation or a list of pictures playing",
	  { OPTION("interval", OPTION_TIME, "TIME", "of each frame (the file's own, or 100ms)"),
	    OPTION("loops", OPTION_NUMBER, "N", "times to play, or 0 for ever (the file's own, or 0)",
		   NULL, 0, INT_MAX),
	    PICTURE_OPTIONS, PLACEMENT_OPTIONS } },
	{ "stream", "PANEL...", verb_stream, "Show raw RGB video from standard input",
	  { OPTION("columns", OPTION_NUMBER, "N", "of the grid of panels (by their positions, or one row)",
		   NULL, 1, 1024),
	    OPTION("gap", OPTION_PIXELS, "PIXELS", "hidden between neighbours (0)", NULL, 0, 1024),
	    OPTION("size", OPTION_TEXT, "WIDTHxHEIGHT", "of the input, if not that of the grid"),
	    OPTION("fps", OPTION_TEXT, "N", "frames a second (as they arrive)"),
	    FACE("dither"), &layer, &owned },
	  "  ffmpeg -re -i film.mp4 -vf scale=96:64 -f rawvideo -pix_fmt rgb24 - |\n"
	  "      oledctl stream frameless" },

	{ "brightness", "PANEL [LEVEL]", verb_setting, "Set the brightness, 0 to 15, or print it" },
	{ "power", "PANEL [on|dim|off|standby]", verb_setting, "Set the power, or print it" },
	{ "mode", "PANEL [normal|inverse|all-on|all-off]", verb_setting,
	  "Set the display mode, or print it" },
	{ "colors", "PANEL [65536|256]", verb_setting, "Set the number of colours, or print it" },
	{ "snapshot", "PANEL FILE", verb_snapshot, "Save what a panel shows as a PNG",
	  { OPTION("source", OPTION_CHOICE, "simulator", "read the simulated part back", "source") } },
	{ "sync", "[PANEL]", verb_sync, "Wait until the panels display everything sent so far" },

	{ "watch", "[PANEL...]", verb_watch, "Print events as they happen",
	  { OPTION("count", OPTION_NUMBER, "N", "stop after so many", NULL, 1, INT_MAX),
	    OPTION("timeout", OPTION_TIME_OR_NEVER, "TIME",
		   "stop then; a failure if --count is not reached"),
	    OPTION("events", OPTION_TEXT, "KIND,...", "only these (the first six below)"),
	    OPTION("context", OPTION_FLAG, NULL, "say which layer and state each press met"),
	    OPTION("follow", OPTION_FLAG, NULL, "wait for the daemon, also when it restarts") },
	  "The kinds are press, release, hold, repeat, state, status, timer, picture, end,\n"
	  "value, page, deck and trace." },
	{ "trace", "[PANEL...]", verb_trace, "Say what each press does in the deck, or why nothing",
	  { OPTION("timeout", OPTION_TIME_OR_NEVER, "TIME", "stop then") } },
	{ "press", "PANEL[:SWITCH]", verb_press, "Press a switch as a finger would",
	  { OPTION("for", OPTION_TIME, "TIME", "keep it down that long", "for"),
	    OPTION("hold", OPTION_FLAG, NULL, "keep it down until interrupted or released") },
	  "\"oledctl list\" names the switches. The default is main, middle or the only one." },
	{ "release", "PANEL[:SWITCH]", verb_release, "End a press that is being held" },
	{ "goto", "PANEL STATE", verb_forward, "Move a panel to a state or an address" },
	{ "page", "[NAME]", verb_page, "Show a page of the deck, or print which is shown" },
	{ "pause", "", verb_forward_to_all, "Stop the timers and actions of all states" },
	{ "resume", "", verb_forward_to_all, "Start them again" },

	{ "set", "NAME [VALUE]", verb_set, "Set a value, which a deck can show and follow",
	  { OPTION("for", OPTION_TIME, "TIME", "then it is unset", "for"),
	    OPTION("by", OPTION_TEXT, "N", "add this to it, in place of a VALUE", "by") } },
	{ "unset", "NAME", verb_forward_to_all, "Take a value away" },
	{ "get", "NAME", verb_get, "Print a value" },
	{ "values", "", verb_values, "List the values" },

	{ "store put", "PANEL ADDRESS FILE...", verb_store_put,
	  "Store pictures, from an address on", { PICTURE_OPTIONS },
	  "In the verbs of the store, PANEL may be a kind, such as 96x64-color." },
	{ "store get", "PANEL ADDRESS FILE", verb_store_get, "Save a stored picture as a PNG" },
	{ "store list", "", verb_store_list, "List what is stored" },
	{ "store remove", "PANEL ADDRESS", verb_forward_to_all, "Remove a stored picture" },
	{ "store attribute", "PANEL ADDRESS [BLOCK]", verb_store_attribute,
	  "Write an attribute block, or print it", { NULL },
	  "BLOCK is 32 hex digits, or \"none\" to remove it." },
	{ "store erase", "", verb_forward_to_all, "Remove all pictures, blocks and the deck" },

	{ "run", "FILE", verb_run, "Load a deck, feed its values and carry out its actions" },
	{ "deck load", "FILE", verb_deck_load, "Check a deck, store it and start it" },
	{ "deck check", "FILE", verb_deck_check, "Report every problem in a deck" },
	{ "deck graph", "FILE", verb_deck_graph, "Print a deck's states for Graphviz" },
	{ "deck expand", "FILE", verb_deck_expand, "Print a deck with its repetition written out" },
	{ "deck export", "DIR", verb_deck_export, "Write the stored deck into a new folder" },

	{ "kit import", "PATH...", verb_kit_import,
	  "Store an NKK kit's folders of BMPs and command sheets",
	  { OPTION("panel", OPTION_TEXT, "PANEL", "that the pictures are for (by their size)") },
	  "A PATH is a folder, or a sheet as .xlsx or CSV. All is stored, or nothing." },

	{ "simulate", "PANEL fail|unplug|plug|close|open [VALUE]", verb_simulate,
	  "Make a simulated part misbehave", { NULL },
	  "  fail COUNT                 fail the next transfers\n"
	  "  unplug, plug               take the SPI device away, or bring it back\n"
	  "  close SWITCH, open SWITCH  move a bare contact" },
};
/* clang-format on */

const size_t verb_count = ARRAY_SIZE(verbs);

_Static_assert(FACE_OPTIONS_MAX + 5 <= VERB_OPTIONS_MAX, "text has five options of its own");

static const struct verb_option *from_face(const struct face_option *row)
{
	static struct verb_option options[FACE_OPTIONS_MAX];
	struct verb_option *option = &options[row - face_options];

	*option = (struct verb_option){ .name = row->flag ? row->flag : row->name,
					.type = row->value ? OPTION_OF_FACE : OPTION_FLAG,
					.value = row->value,
					.summary = row->summary,
					.request_name = row->name };
	return option;
}

const struct verb_option *const *verb_options(const struct verb *verb)
{
	static const struct verb_option *list[VERB_OPTIONS_MAX + 1];
	size_t count = 0;

	for (const struct verb_option *const *option = verb->options; *option; option++) {
		if ((*option)->type != OPTION_OF_FACE)
			list[count++] = *option;
		else if ((*option)->name)
			list[count++] = from_face(face_option_find((*option)->name));
		else
			for (const struct face_option *row = face_options; row->name; row++)
				list[count++] = from_face(row);
	}
	list[count] = NULL;
	return list;
}
