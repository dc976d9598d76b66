/* SPDX-License-Identifier: MIT */
#include "base/libexec.h"
#include "ctl/output.h"
#include "deck/board.h"

static int board_from_daemon(struct ctl *ctl, struct board *board)
{
	int r = ctl_status(ctl);

	return r < 0 ? r : board_from_status(board, ctl->status, &ctl->error);
}

static void on_problem(const struct deck_problem *problem, void *userdata)
{
	AUTO_BUFFER struct buffer text = { 0 };
	struct json_object *entry = json_object_new_object();
	struct ctl *ctl = userdata;

	json_set_text(entry, "file", problem->file);
	json_set_int(entry, "line", problem->line);
	if (problem->column > 0)
		json_set_int(entry, "column", problem->column);
	json_set_flag(entry, "warning", problem->is_warning);
	json_set_text(entry, "message", problem->message);
	json_object_array_add(json_member(ctl->result, "problems"), entry);

	deck_problem_format(problem, &text);
	print_note("%s", buffer_text(&text));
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
	if (r == 0 && summary.needs_running)
		print_note("oledctl: its actions, and its values other than clocks, need \"oledctl "
			   "run\"");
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

int verb_deck_expand(struct ctl *ctl)
{
	struct deck_observer observer = observe(ctl);
	AUTO_BUFFER struct buffer deck = { 0 };
	int r = deck_expand(deck_path(ctl), &observer, &deck, &ctl->error);

	if (r < 0)
		return r;
	json_set_text(ctl->result, "deck", buffer_text(&deck));
	if (!ctl->command.json)
		print_text(buffer_text(&deck));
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

/* A program of its own, so that the other verbs need not load an event loop's libraries. */
int verb_run(struct ctl *ctl)
{
	const char *socket = ctl->command.socket ? ctl->command.socket : oledd_default_path();
	char found[PATH_MAX];
	const char *path = libexec_find("oledd-run", "run", found);

	if (access(ctl->command.arguments[0], R_OK) < 0)
		return error_set(&ctl->error, ERROR_NOT_FOUND, "%s: %s", ctl->command.arguments[0],
				 strerror(errno));
	execl(path, "oledctl", socket, ctl->command.arguments[0], NULL);
	return error_set(&ctl->error, ERROR_FAILED, "cannot start %s: %s", path, strerror(errno));
}
