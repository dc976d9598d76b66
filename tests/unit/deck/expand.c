/* SPDX-License-Identifier: MIT */
#include <criterion/criterion.h>
#include <fcntl.h>

#include "base/tree.h"
#include "deck/deck.h"
#include "parts/part.h"

#define KEY(panel)                                                                     \
	{                                                                              \
		.name = (panel), .geometry = { 64, 48, PIXEL_COLOR, 1 }, .switches = { \
			1 << SWITCH_MAIN                                               \
		}                                                                      \
	}

static const struct deck_panel panels[] = { KEY("k1"), KEY("k2"), KEY("K3"), KEY("like") };
static const char *const no_fonts[] = { NULL };
static const struct deck_board board = { .panels = panels,
					 .panel_count = ARRAY_SIZE(panels),
					 .fonts = no_fonts };

static char folder[] = "/tmp/oledd-expand-XXXXXX";
static int folder_fd;
static struct buffer problems;

static void set_up(void)
{
	cr_assert(mkdtemp(folder));
	folder_fd = tree_open(AT_FDCWD, folder);
}

static void tear_down(void)
{
	buffer_clear(&problems);
	tree_remove(AT_FDCWD, folder);
}

TestSuite(expand, .init = set_up, .fini = tear_down);

static void note_problem(const struct deck_problem *problem, UNUSED void *userdata)
{
	buffer_printf(&problems, "%u%s %s\n", problem->line, problem->is_warning ? "?" : "!",
		      problem->message);
}

static const struct deck_observer observer = { .problem = note_problem };

static void write_deck(const char *text)
{
	buffer_clear(&problems);
	cr_assert_eq(tree_remove(folder_fd, DECK_FILE_NAME), 0);
	cr_assert_eq(tree_write(folder_fd, DECK_FILE_NAME, text, strlen(text)), 0);
}

static void assert_expands(const char *deck, const char *expected)
{
	AUTO_BUFFER struct buffer out = { 0 };

	write_deck(deck);
	cr_assert_eq(deck_expand(folder, &observer, &out, NULL), 0, "%s", buffer_text(&problems));
	cr_assert_str_eq(buffer_text(&out), expected);
}

static void build(const char *deck, struct buffer *bundle)
{
	write_deck(deck);
	deck_build(folder, &board, &observer, bundle, NULL, NULL);
	cr_assert_str_empty(buffer_text(&problems), "%s", buffer_text(&problems));
}

static void assert_same_bundle(const char *deck, const char *other)
{
	AUTO_BUFFER struct buffer first = { 0 }, second = { 0 };

	build(deck, &first);
	build(other, &second);
	cr_assert(first.size > 0 && first.size == second.size &&
		  memcmp(first.data, second.data, first.size) == 0);
}

static const char *problems_of(const char *deck)
{
	write_deck(deck);
	cr_assert_lt(deck_check(folder, &board, &observer, NULL, NULL), 0, "%s", deck);
	return buffer_text(&problems);
}

static void assert_refused(const char *deck, const char *expected)
{
	cr_assert(strstr(problems_of(deck), expected), "%s lacks %s", buffer_text(&problems),
		  expected);
}

Test(expand, several_for_lines_go_in_step_in_the_heading_the_keys_and_the_values)
{
	assert_expands("[state s {n}]\nfor = n in 1..2 # two\non-{side} = s {N}\n"
		       "For = side IN top, bottom,\nrun = echo ${n} {n}{{n}} {other} {n\n",
		       "[state s 1]\non-top = s 1\nrun = echo ${n} 1{1} {other} {n\n\n"
		       "[state s 2]\non-bottom = s 2\nrun = echo ${n} 2{2} {other} {n\n");
}

Test(expand, items_are_ranges_words_or_quoted_and_are_never_expanded_again)
{
	assert_expands(
		"[setup]\nfor = n in 1..-1, 09 .. 10, Wait..., \"a, b\", \"1..2\", \"\", {n}\n"
		"x=<{n}>\n",
		"[setup]\nx=<1>\n\n[setup]\nx=<0>\n\n[setup]\nx=<-1>\n\n[setup]\nx=<09>\n\n"
		"[setup]\nx=<10>\n\n[setup]\nx=<Wait...>\n\n[setup]\nx=<a, b>\n\n"
		"[setup]\nx=<1..2>\n\n[setup]\nx=<>\n\n[setup]\nx=<{n}>\n");
}

Test(expand, a_for_that_makes_no_sense_is_refused_with_the_cause)
{
	assert_refused("[state a]\nfor = n 1..3\n", "2! for: write it as");
	assert_refused("[state a]\nfor = n in\n", "2! for: write it as");
	assert_refused("[state a]\nfor = n in 1...3\n", "2! for: \"1...3\" is no range");
	assert_refused("[state a]\nfor = n in a,,b\n", "2! for: an item is missing");
	assert_refused("[state a]\nfor = n in \"a, b\n", "2! for: an item in double quotes");
	assert_refused("[state a]\nfor = n in a;b\n", "2! for: an item cannot hold ';'");
	assert_refused("[state a]\nfor = n in 1\nfor = N in 2\n", "3! for: another for");
	assert_refused("[state a]\nfor = n in 1..3\nfor = m in A, B\n",
		       "3! for: m has 2 items and n has 3");
}

Test(expand, an_own_line_replaces_the_inherited_ones_in_any_spelling)
{
	assert_expands("[state b]\ncolour = blue\nLike = A\nrun-press = own\nicon = c.png\n"
		       "gauge = 2\non.hold = b\n"
		       "[state a]\ncolor = red\nrun = base\nrun-top = top\nimage = 1.png\n"
		       "image = 2.png\nbar = 1\non-hold = a\ntext = A\n"
		       "[value v]\nfile = f\nevery = 2s\n[value w]\nlike = v\ncommand = c\n",
		       "[state b]\nrun-top = top\ntext = A\ncolour = blue\nrun-press = own\n"
		       "icon = c.png\ngauge = 2\non.hold = b\n\n"
		       "[state a]\ncolor = red\nrun = base\nrun-top = top\nimage = 1.png\n"
		       "image = 2.png\nbar = 1\non-hold = a\ntext = A\n\n"
		       "[value v]\nfile = f\nevery = 2s\n\n[value w]\nevery = 2s\ncommand = c\n");
}

#define CASES "[state a]\ntext = A\nif = x\n  text = X\nif = y\n  text = Y\n"
#define ROWS "[state a]\nrow = 1\n  color = red\nrun = base\n  cell = 2\n  if = x\n    text = X\n"

Test(expand, own_lines_stay_out_of_inherited_cases_and_cells)
{
	assert_expands(CASES "[state b]\nlike = a\ntext = B\nif = y\n  color = red\n",
		       CASES "\n[state b]\ntext = B\nif = x\n  text = X\nif = y\n  color = red\n");
	assert_expands(ROWS "[state b]\nlike = a\ncolor = blue\nif = x\n  bold = yes\nrow = 3\n"
			    "run = own\n",
		       ROWS "\n[state b]\ncolor = blue\nrun = own\nif = x\n  bold = yes\nrow = 1\n"
			    "  color = red\n  cell = 2\n  if = x\n    text = X\nrow = 3\n");
}

Test(expand, inherited_cases_build_as_if_written_out)
{
	assert_same_bundle("[value x]\n[value y]\n" CASES "[state b{n}]\nfor = n in 1\nlike = a\n"
			   "text = B\nset = x = {n}\nif = x == {n}\ncolor = red\npanel = k1\n"
			   "[start]\nk2 = a\n",
			   "[value x]\n[value y]\n" CASES "[state b1]\ntext = B\nset = x = 1\n"
			   "if = x\ntext = X\nif = y\ntext = Y\nif = x == 1\ncolor = red\n"
			   "[start]\nk2 = a\nk1 = b1\n");
}

Test(expand, a_like_needs_one_other_section_of_its_kind_and_no_circle)
{
	assert_refused("[value v]\n[state a]\nlike = v\n", "3! like: there is no [state v]");
	assert_refused("[state a]\nlike = a\n", "2! like: [state a] leads back");
	assert_refused("[state a]\nlike = b\n[state b]\nlike = a\n",
		       "4! like: [state a] leads back");
	assert_refused("[state a]\n[state b]\nlike = a\nlike = a\n",
		       "4! a section can be like only");
}

static const char *chain(struct buffer *deck, int steps, bool forwards)
{
	buffer_clear(deck);
	for (int i = 0; i <= steps; i++) {
		int link = forwards ? steps - i : i;

		buffer_printf(deck, "[value v%d]\n", link);
		if (link > 0)
			buffer_printf(deck, "like = v%d\n", link - 1);
	}
	buffer_printf(deck, "[state a]\npanel = k1\n");
	return buffer_text(deck);
}

Test(expand, a_chain_of_likes_has_the_same_limit_in_either_order)
{
	AUTO_BUFFER struct buffer deck = { 0 }, bundle = { 0 };

	for (int forwards = 0; forwards < 2; forwards++) {
		build(chain(&deck, 16, forwards), &bundle);
		assert_refused(chain(&deck, 17, forwards), "like: a chain has at most 16 steps");
	}
}

Test(expand, panel_and_page_fill_the_lists_and_written_pages_come_first)
{
	assert_expands(
		"[state a]\npanel = k1, k2\n[state b]\nlike = a\npanel = *\npage = new, OLD\n"
		"[page old]\nk1 = a\n",
		"[state a]\n\n[state b]\n\n[page old]\nk1 = a\n* = b\n\n"
		"[start]\nk1 = a\nk2 = a\n\n[page new]\n* = b\n");
	assert_refused("[state a]\npage = main\n", "2! page needs \"panel = NAME\"");
	assert_refused("[state a]\npanel = #1\n", "2! panel: \"#1\" cannot name a panel");
	assert_refused("[state a]\npanel = k1\n[state b]\npanel = K1\n",
		       "4! the panel \"k1\" is named");
}

Test(expand, a_star_stands_for_the_panels_that_its_own_list_does_not_name)
{
	assert_same_bundle(
		"[start]\n* = a\nk1 = b\n[page p]\nk2 = b\n* = a\n[state a]\n[state b]\n",
		"[start]\nk1 = b\n[page p]\nk2 = b\nk1 = a\nk3 = a\nlike = a\n"
		"[start]\nk2 = a\nk3 = a\nlike = a\n[state a]\n[state b]\n");
	assert_refused("[start]\n* = a\n* = a\n[state a]\n", "3! * was already given on line 2");
}

Test(expand, the_new_keys_still_name_panels_in_a_list_of_panels)
{
	const char *deck =
		"[start]\nfor = a\nlike = a\n\n[page p]\npanel = a\npage = a\nlike = p\n";

	assert_expands(deck, deck);
}

Test(expand, the_printed_deck_builds_the_same_bundle)
{
	const char *deck = "[value v{n}]\nfor = n in 1..3\n[state key]\npanel = like\nbold = yes\n"
			   "[state s {n}]\nfor = n in 1..3\nfor = t in \"a, b\", #1, \"\"\n"
			   "like = key\npanel = K{n}\npage = main\n"
			   "text = \"{t} ; {v{n}}\\n\" ; note\non-press = k1:s {n}\n";
	AUTO_BUFFER struct buffer printed = { 0 };

	write_deck(deck);
	cr_assert_eq(deck_expand(folder, NULL, &printed, NULL), 0);
	cr_assert_null(strstr(buffer_text(&printed), "{n}"));
	assert_same_bundle(deck, buffer_text(&printed));
}

Test(expand, a_state_that_is_only_there_to_be_inherited_is_not_called_unreachable)
{
	write_deck("[state key]\n[state a]\nlike = key\npanel = k1\n[state spare]\n");
	cr_assert_eq(deck_check(folder, &board, &observer, NULL, NULL), 0);
	cr_assert_str_eq(buffer_text(&problems), "5? the state \"spare\" is unreachable from the "
						 "start; only goto can show it\n");
}

Test(expand, an_error_names_the_written_line_and_its_round_and_is_not_said_for_every_round)
{
	cr_assert_str_eq(
		problems_of("[state key]\nloops = 1\non-hold = gone\n"
			    "[state s{n}]\nfor = n in 1..2\nfor = to in s1, s9\nlike = key\n"
			    "on-press = {to}\ntext = a\ntext = b\npanel = k{n}\n"),
		"3! there is no state \"gone\"\n"
		"8! there is no state \"s9\" (round 2: n = 2, to = s9)\n"
		"10! text was already given on line 9 (round 1: n = 1, to = s1)\n");
	assert_refused("[state a]\nfor = n in 1..2\n",
		       "1! the state \"a\" is already on line 1 (round 2: n = 2)");
	assert_refused("[value v]\nfile = f\n[value w]\nlike = v\nstale-after = 1s\n",
		       "2? the value goes stale before it is read again (in [value w])");
}

Test(expand, the_runner_is_given_the_written_lines)
{
	struct script *script = NULL;
	AUTO_BUFFER struct buffer bundle = { 0 };

	write_deck("[value v{n}]\nfor = n in 1..2\nfile = f{n}\n"
		   "[state s{n}]\nfor = n in 1..2\nrun = echo {n}\npanel = k{n}\n");
	cr_assert_eq(deck_build_script(folder, &board, NULL, &bundle, &script, NULL), 0);
	cr_assert(script->feed_count == 2 && script->feeds[1].line == 3);
	cr_assert(script->action_count == 2 && script->actions[1].line == 6);
	cr_assert_str_eq(script->actions[1].command, "echo 2");
	script_unref(script);
}

Test(expand, what_a_deck_may_expand_to_is_bounded)
{
	AUTO_BUFFER struct buffer deck = { 0 };

	assert_refused("[state s{n}]\nfor = n in 0..10000\n", "2! for: there can be at most 10000");
	assert_refused("[state s{n}]\nfor = n in -1000000000..1000000000\n",
		       "at most 10000 rounds");
	buffer_printf(&deck, "[state s{n}]\nfor = n in 1..9999\nrun = %01000d\n", 0);
	cr_assert_str_eq(problems_of(buffer_text(&deck)),
			 "2! repetition may add at most 200000 lines and 8 MiB\n");

	buffer_clear(&deck);
	buffer_printf(&deck, "[state s{n}]\nfor = n in 1..201\nlike = big\n[state big]\n");
	for (int i = 0; i < 1000; i++)
		buffer_printf(&deck, "interval = 1s\n");
	assert_refused(buffer_text(&deck), "3! repetition may add at most 200000 lines");
}
