/* SPDX-License-Identifier: MIT */
#include "deck/deck.h"

#include "base/parse.h"
#include "ctl/output.h"
#include "parts/part.h"

/* Borrows its strings from ctl->status. */
struct board {
	struct deck_board deck;
	struct deck_panel *panels;
	const char **fonts;
};

#define AUTO_BOARD __attribute__((cleanup(board_clear)))

static void board_clear(struct board *board)
{
	free(board->panels);
	free(board->fonts);
}

static unsigned switch_mask(struct json_object *names)
{
	unsigned mask = 0;
	int id;

	for (size_t i = 0; i < json_length(names); i++)
		if (parse_choice(json_as_text(json_item(names, i)), switch_names, &id, NULL) == 0)
			mask |= 1u << id;
	return mask;
}

static int board_from_daemon(struct ctl *ctl, struct board *board)
{
	struct json_object *fonts;
	int r = ctl_status(ctl);

	if (r < 0)
		return r;
	fonts = json_member(ctl->status, "fonts");
	board->panels = calloc(ctl_panel_count(ctl) + 1, sizeof(*board->panels));
	board->fonts = calloc(json_length(fonts) + 1, sizeof(*board->fonts));
	if (!board->panels || !board->fonts)
		return error_no_memory(&ctl->error);

	for (size_t i = 0; i < ctl_panel_count(ctl); i++) {
		struct ctl_panel panel = ctl_panel_at(ctl, i);

		board->panels[i] = (struct deck_panel){
			.name = panel.name,
			.geometry = panel.geometry,
			.switches = switch_mask(json_member(panel.json, "switches")),
		};
	}
	for (size_t i = 0; i < json_length(fonts); i++)
		board->fonts[i] = json_as_text(json_item(fonts, i));
	board->deck = (struct deck_board){
		.panels = board->panels,
		.panel_count = ctl_panel_count(ctl),
		.fonts = board->fonts,
	};
	return 0;
}

static void on_problem(const struct deck_problem *problem, void *userdata)
{
	const char *level = problem->is_warning ? "warning: " : "";
	struct json_object *entry = json_object_new_object();
	struct ctl *ctl = userdata;

	json_set_text(entry, "file", problem->file);
	json_set_int(entry, "line", problem->line);
	json_set_flag(entry, "warning", problem->is_warning);
	json_set_text(entry, "message", problem->message);
	json_object_array_add(json_member(ctl->result, "problems"), entry);

	if (problem->line > 0)
		print_note("%s:%u: %s%s", problem->file, problem->line, level, problem->message);
	else
		print_note("%s: %s%s", problem->file, level, problem->message);
}

static void on_progress(size_t done, size_t total, UNUSED void *userdata)
{
	progress_show("Fitting pictures", done, total);
}

static struct deck_observer observe(struct ctl *ctl)
{
	json_object_object_add(ctl->result, "problems", json_object_new_array());
	return (struct deck_observer){ on_problem, on_progress, ctl };
}

/* Its pictures are then relative to /dev, so only those with whole paths are found. */
static const char *deck_path(const struct ctl *ctl)
{
	const char *path = ctl->command.arguments[0];

	return strcmp(path, "-") == 0 ? "/dev/stdin" : path;
}

static void report(struct ctl *ctl, const char *outcome, const struct deck_summary *summary)
{
	json_set_int(ctl->result, "states", (int64_t)summary->states);
	json_set_int(ctl->result, "pictures", (int64_t)summary->pictures);
	if (!ctl->command.json)
		print_line("%s: %zu state%s, %zu picture%s, %zu warning%s", outcome,
			   summary->states, plural(summary->states), summary->pictures,
			   plural(summary->pictures), summary->warnings, plural(summary->warnings));
}

int verb_deck_load(struct ctl *ctl)
{
	struct deck_observer observer = observe(ctl);
	AUTO_BUFFER struct buffer bundle = { 0 };
	AUTO_BOARD struct board board = { 0 };
	struct deck_summary summary;
	int r = board_from_daemon(ctl, &board);

	if (r == 0)
		r = deck_build(deck_path(ctl), &board.deck, &observer, &bundle, &summary,
			       &ctl->error);
	if (r == 0)
		r = ctl_call_and_sync(ctl, NULL, OLEDD_LIST("deck", "load"), NULL, &bundle);
	if (r == 0)
		report(ctl, "Loaded", &summary);
	return r;
}

/* A deck may well be written on a machine that has no daemon. */
static int board_if_any(struct ctl *ctl, struct board *board, const struct deck_board **ret)
{
	*ret = NULL;
	if (ctl_connect(ctl) < 0)
		return 0;
	*ret = &board->deck;
	return board_from_daemon(ctl, board);
}

int verb_deck_check(struct ctl *ctl)
{
	struct deck_observer observer = observe(ctl);
	AUTO_BOARD struct board board = { 0 };
	const struct deck_board *known;
	struct deck_summary summary;
	int r = board_if_any(ctl, &board, &known);

	if (r < 0)
		return r;
	json_set_flag(ctl->result, "panels_checked", known);
	if (!known)
		print_note(
			"oledctl: the daemon is out of reach, so panels and switches go unchecked");
	r = deck_check(deck_path(ctl), known, &observer, &summary, &ctl->error);
	if (r == 0)
		report(ctl, "No errors", &summary);
	return r;
}

int verb_deck_graph(struct ctl *ctl)
{
	struct deck_observer observer = observe(ctl);
	AUTO_BUFFER struct buffer graph = { 0 };
	AUTO_BOARD struct board board = { 0 };
	const struct deck_board *known;
	int r = board_if_any(ctl, &board, &known);

	if (r == 0)
		r = deck_graph(deck_path(ctl), known, &observer, &graph, &ctl->error);
	if (r < 0)
		return r;
	json_set_text(ctl->result, "graph", buffer_text(&graph));
	if (!ctl->command.json)
		print_text(buffer_text(&graph));
	return 0;
}

int verb_deck_export(struct ctl *ctl)
{
	AUTO_BUFFER struct buffer bundle = { 0 };
	int r = ctl_call(ctl, OLEDD_LIST("deck", "export"), NULL, NULL, &bundle);

	if (r < 0)
		return r;
	return deck_export(bundle.data, bundle.size, ctl->command.arguments[0], &ctl->error);
}
