/* SPDX-License-Identifier: MIT */
#include "deck/deck.h"

#include <criterion/criterion.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>

#include "base/tree.h"
#include "deck/spelling.h"
#include "parts/part.h"
#include "picture/png-file.h"
#include "states/bundle.h"

static const struct deck_panel panels[] = {
	{ "Mute", { 64, 48, PIXEL_COLOR, 1 }, { 1 << SWITCH_MAIN } },
	{ "tally", { 52, 36, PIXEL_COLOR, 1 } },
	{ "rocker", { 96, 64, PIXEL_MONO, 1 }, { 7 << SWITCH_TOP } },
};
static const char *const no_fonts[] = { NULL };
static const struct deck_board board = { panels, ARRAY_SIZE(panels), no_fonts };

static char folder[] = "/tmp/oledd-deck-XXXXXX";
static int folder_fd;
static struct buffer problems, bundle, pictures, states;

static void set_up(void)
{
	cr_assert(mkdtemp(folder));
	folder_fd = tree_open(AT_FDCWD, folder);
}

static void clear(void)
{
	buffer_clear(&problems);
	buffer_clear(&bundle);
	buffer_clear(&pictures);
	buffer_clear(&states);
}

static void tear_down(void)
{
	clear();
	tree_remove(AT_FDCWD, folder);
}

TestSuite(deck, .init = set_up, .fini = tear_down);

static void write_file(const char *name, const void *bytes, size_t size)
{
	cr_assert_eq(tree_remove(folder_fd, name) | tree_write(folder_fd, name, bytes, size), 0);
}

static void write_picture(const char *name)
{
	AUTO_BUFFER struct buffer png = { 0 };

	png_encode_rgb((const uint8_t *)"some pixels!", 2, 2, &png);
	write_file(name, png.data, png.size);
}

static void note_problem(const struct deck_problem *problem, UNUSED void *userdata)
{
	buffer_printf(&problems, "%u%s %s\n", problem->line, problem->is_warning ? "?" : "!",
		      problem->message);
}

static int note_picture(int kind, unsigned number, UNUSED const struct buffer *png,
			UNUSED void *userdata, UNUSED struct error *error)
{
	return buffer_printf(&pictures, "%u:%s ", number, kind_name(kind));
}

static int build_path(const char *path, const struct deck_board *for_board)
{
	AUTO(chart_free) struct chart *chart = NULL;
	struct byte_reader reader;
	int r;

	clear();
	r = deck_build(path, for_board, &(struct deck_observer){ note_problem }, &bundle, NULL,
		       NULL);
	if (r < 0)
		return r;
	reader = byte_reader_from_memory(bundle.data, bundle.size);
	cr_assert_eq(bundle_read(&reader, note_picture, NULL, &chart, NULL), 0);
	return chart_format(chart, &states);
}

static int build(const char *text)
{
	write_file(DECK_FILE_NAME, text, strlen(text));
	return build_path(folder, &board);
}

#define assert_holds(buffer, text) \
	cr_assert(strstr(buffer_text(&(buffer)), text), "%s", buffer_text(&(buffer)))

Test(deck, a_no_break_space_in_a_list_is_a_blank)
{
	cr_assert_eq(build("[start]\nmute = a\n[state a]\ntext = A\n"
			   "on-press = a\xC2\xA0,\xC2\xA0tally\xC2\xA0:\xC2\xA0"
			   "a\n"),
		     0, "%s", buffer_text(&problems));
	assert_holds(states, "move a press a panel=tally");
}

Test(deck, every_problem_is_reported_with_its_line_in_order)
{
	static const char *const expected[] = {
		"1! stray stands before",
		"3! there is no panel \"mate\"; the daemon has Mute, tally, rocker",
		"6! gone.png: no such file",
		"7! a state has no key \"imgae\"",
		"8! on-press: there is no panel \"lamp\"",
		"8! there is no state \"nowhere\"",
		"9! background",
		"10? on-top: no panel",
		"11! interval",
		"12! the state \"A\" is already on line 5",
		"16! text was already given on line 15",
		"17! on-end: a single picture never ends",
		"18! expected KEY = VALUE",
		"19! [stat b] is none of",
		"21! brightness",
	};
	const char *line;

	cr_assert_eq(
		build("stray = 1\n[start]\nmate = a\nmute = a\n[state a]\nimage = gone.png\n"
		      "imgae = x\non-press = nowhere, lamp:a\nbackground = reddish\non-top = a\n"
		      "interval = 250\n[state A]\ntext = x\n[state spare]\ntext = 1\ntext = 2\n"
		      "on-end = a\nnonsense\n[stat b]\n[setup]\nbrightness = 16\n"),
		-EINVAL);
	line = buffer_text(&problems);
	for (size_t i = 0; i < ARRAY_SIZE(expected); i++, line = strchr(line, '\n') + 1)
		cr_assert(!strncmp(line, expected[i], strlen(expected[i])), "%s", line);
	cr_assert_str_empty(line);
}

Test(deck, without_a_board_only_panels_go_unchecked)
{
	build("[start]\nany = a\n[state a]\non-top = other:a\n[state b]\nimage = gone.png\n");
	cr_assert_eq(build_path(folder, NULL), -EINVAL);
	cr_assert_str_eq(buffer_text(&problems),
			 "5? the state \"b\" is unreachable from the start; only goto can show it\n"
			 "6! gone.png: no such file\n");
}

Test(deck, a_state_is_fitted_to_the_panels_that_can_reach_it_and_a_spare_one_to_all)
{
	cr_assert_eq(build("[start]\nmute = a\n[state a]\ntext = a\non-press = tally:b\n"
			   "[state b]\ntext = b\n[state spare]\ntext = c\n"),
		     0);
	cr_assert_str_eq(buffer_text(&pictures), "1:64x48-color 2:52x36-color 3:64x48-color "
						 "3:52x36-color 3:96x64-mono ");
}

Test(deck, a_picture_is_shared_only_when_its_style_is_the_same)
{
	write_picture("a.png");
	cr_assert_eq(build("[start]\nmute = a\n[state a]\nimage = a.png\nimage = a.png\n"
			   "on-end = b\n[state b]\nimage = a.png\nfit = cover\n"),
		     0);
	assert_holds(states, "frame a 1 100ms\nframe a 1 100ms\n");
	assert_holds(states, "frame b 2 0s\n");
}

Test(deck, no_break_spaces_and_hash_comments_change_nothing_but_a_text)
{
	cr_assert_eq(build("[start]\nmute = cam #1  # first\n[state cam\xC2\xA0#1]\ntext = a # b\n"
			   "background = #123 # dark\non-press = cam #1,\xC2\xA0tally:b\n"
			   "[state b]\ntext = a\nbackground = #123\n"),
		     0, "%s", buffer_text(&problems));
	assert_holds(states, "move \"cam #1\" press b panel=tally\nframe b 2 0s\n");
}

Test(deck, paths_written_on_windows_find_their_files)
{
	write_picture("My Icons/new mic.png");
	cr_assert_eq(build("[start]\r\nMUTE = a\r\n[state a]\r\nimage = my icons\\NEW MIC.PNG\r\n"
			   "image = \".\\My Icons\\new mic.png\"\r\n"),
		     0, "%s", buffer_text(&problems));
	write_picture("My Icons/New mic.png");
	cr_assert_lt(build("[state a]\nimage = My Icons/NEW MIC.png\nimage = C:\\a.png\n"), 0);
	assert_holds(problems, "several files differ");
	assert_holds(problems, "without a drive");
}

Test(deck, accents_match_in_either_form_and_names_keep_their_spelling)
{
	AUTO_FREE char *composed = spelling_compose("e\xCC\x81");

	if (strlen(composed) != 2)
		cr_skip_test("built without utf8proc");
	write_picture("cafe\xCC\x81.png");
	write_picture("th\xC3\xA9.png");
	cr_assert_eq(build("[start]\nmute = caf\xC3\x89 noir\n[state Cafe\xCC\x81 Noir]\n"
			   "image = caf\xC3\xA9.png\nimage = the\xCC\x81.png\n"),
		     0, "%s", buffer_text(&problems));
	assert_holds(states, "start \"Caf\xC3\xA9 Noir\" panel=Mute\n");
}

Test(deck, an_export_builds_the_same_bundle_again)
{
	AUTO_BUFFER struct buffer first = { 0 };
	char exported[PATH_MAX];
	struct error error;

	write_picture("a.png");
	write_picture("b.png");
	cr_assert_eq(
		build("[start]\nmute = #1 = x\nrocker = b\n[setup]\nbrightness = 3, tally:9\n"
		      "[state #1 = x]\nimage = a.png\nimage = b.png\nimage = a.png\ntext = Hi\n"
		      "interval = 1s, 20ms\nloops = 2\non-end = b, tally:#1 = x\n"
		      "[state b]\nimage = a.png\nbackground = teal\non-hold = spare\n"
		      "[state spare]\ninterval = 1min\non-end = b\n[state lost]\ntext = ?\n"),
		0, "%s", buffer_text(&problems));
	buffer_append(&first, bundle.data, bundle.size);
	snprintf(exported, sizeof(exported), "%s/new/folder", folder);
	cr_assert_eq(deck_export(first.data, first.size, exported, &error), 0, "%s", error.message);
	cr_assert_eq(build_path(exported, &board), 0, "%s", buffer_text(&problems));
	cr_assert(first.size == bundle.size && !memcmp(first.data, bundle.data, first.size));

	cr_assert_lt(deck_export(first.data, first.size, folder, &error), 0);
	cr_assert(strstr(error.message, "not empty"));
}

Test(deck, the_graph_keeps_names_as_text_and_reads_no_picture)
{
	AUTO_BUFFER struct buffer graph = { 0 };

	build("[start]\nmute = a\\&\n[state a\\&]\nimage = gone.png\non-press = tally:a\\&\n");
	cr_assert_eq(deck_graph(folder, NULL, NULL, &graph, NULL), 0);
	assert_holds(graph, "state0 [label=\"a\\\\&amp;\"]");
	assert_holds(graph, "state0 -> state0 [label=\"press (tally)\"");
}

Test(deck, too_many_states_are_refused_with_the_limit)
{
	AUTO_BUFFER struct buffer text = { 0 };

	for (int i = 0; i <= CHART_STATES_MAX; i++)
		buffer_printf(&text, "[state %d]\n", i);
	cr_assert_eq(build(buffer_text(&text)), -EINVAL);
	assert_holds(problems, "10001! a deck has at most 10000 states");
}
