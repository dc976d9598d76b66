/* SPDX-License-Identifier: MIT */
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <sys/stat.h>

#include "base/array.h"
#include "base/file.h"
#include "base/unicode.h"
#include "deck/draft.h"
#include "states/bundle.h"

#define AUTO_DRAFT __attribute__((cleanup(draft_clear)))

unsigned draft_written_line(const struct draft *draft, unsigned line)
{
	return expansion_origin(&draft->expansion, line).line;
}

/* Makes *@line the written one, and has *@message say which copy of it is meant. Returns false for
 * a copy that has nothing new to say, so that one mistake is not reported for each round or case.
 */
static bool trace_to_origin(struct draft *draft, unsigned *line, char **message)
{
	struct line_origin origin = expansion_origin(&draft->expansion, *line);
	AUTO_BUFFER struct buffer said = { 0 };
	char *noted;

	*line = origin.line;
	buffer_printf(&said, "%u %s", origin.line, *message);
	if (index_find(&draft->said, buffer_text(&said)) >= 0)
		return false;
	draft->out_of_memory |= said.failed || index_put(&draft->said, buffer_text(&said), 0) < 0;
	if (origin.note && asprintf(&noted, "%s (%s)", *message, origin.note) >= 0) {
		free(*message);
		*message = noted;
	}
	return true;
}

PRINTF_LIKE(4, 0)
static void add_problem(struct draft *draft, unsigned line, bool is_warning, const char *format,
			va_list arguments)
{
	char *message;

	if (ARRAY_GROW(draft->problems, draft->problem_count) < 0 ||
	    vasprintf(&message, format, arguments) < 0) {
		draft->out_of_memory = true;
		return;
	}
	if (!trace_to_origin(draft, &line, &message)) {
		free(message);
		return;
	}
	draft->error_count += !is_warning;
	utf8_make_printable(message);
	draft->problems[draft->problem_count] =
		(struct draft_problem){ .line = line,
					.order = draft->problem_count,
					.is_warning = is_warning,
					.message = message };
	draft->problem_count++;
}

void draft_error(struct draft *draft, unsigned line, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	add_problem(draft, line, false, format, arguments);
	va_end(arguments);
}

void draft_error_at(struct draft *draft, unsigned line, unsigned column, const char *message)
{
	size_t before = draft->problem_count;

	draft_error(draft, line, "%s", message);
	if (draft->problem_count > before)
		draft->problems[before].column = column;
}

void deck_problem_format(const struct deck_problem *problem, struct buffer *out)
{
	buffer_printf(out, "%s", problem->file);
	if (problem->line > 0)
		buffer_printf(out, ":%u", problem->line);
	if (problem->column > 0)
		buffer_printf(out, ":%u", problem->column);
	buffer_printf(out, ": %s%s", problem->is_warning ? "warning: " : "", problem->message);
}

void draft_warning(struct draft *draft, unsigned line, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	add_problem(draft, line, true, format, arguments);
	va_end(arguments);
}

static void draft_clear(struct draft *draft)
{
	for (size_t i = 0; draft->chart && i < draft->chart->state_count; i++) {
		struct draft_state *state = &draft->states[i];

		for (size_t image = 0; image < state->image_count; image++)
			free(state->images[image].path);
		free(state->images);
		free(state->text);
		buffer_clear(&state->face_keys);
		draft_free_cells(state);
		free(state->intervals_us);
		free(state->triggers);
	}
	for (size_t i = 0; i < draft->move_count; i++)
		free(draft->moves[i].to);
	for (size_t i = 0; i < draft->problem_count; i++)
		free(draft->problems[i].message);
	for (size_t i = 0; draft->chart && i < draft->chart->icon_count; i++)
		free(draft->icons[i].path);
	free(draft->icons);
	free(draft->states);
	free(draft->moves);
	free(draft->problems);
	expansion_clear(&draft->expansion);
	index_clear(&draft->said);
	index_clear(&draft->state_names);
	index_clear(&draft->page_names);
	script_unref(draft->script);
	free(draft->folder);
	free(draft->path);
}

static int locate(struct draft *draft, const char *path)
{
	struct buffer file = { 0 };
	struct stat status;
	const char *slash;

	buffer_printf(&file, "%s", path);
	if (stat(path, &status) == 0 && S_ISDIR(status.st_mode))
		buffer_printf(&file, "%s" DECK_FILE_NAME, path[strlen(path) - 1] == '/' ? "" : "/");
	draft->path = (char *)file.data;
	if (file.failed || !draft->path)
		return -ENOMEM;
	slash = strrchr(draft->path, '/');
	draft->folder = strndup(draft->path, slash ? slash + 1 - draft->path : 0);
	return draft->folder ? 0 : -ENOMEM;
}

static int draft_open(struct draft *draft, const char *path, struct error *error)
{
	AUTO_BUFFER struct buffer bytes = { 0 };
	int r;

	draft->script = script_new();
	draft->chart = draft->script ? draft->script->chart : NULL;
	if (!draft->chart || !draft->script || locate(draft, path) < 0)
		return error_no_memory(error);
	r = file_read(AT_FDCWD, draft->path, DECK_FILE_BYTES_MAX, &bytes, error);
	if (r < 0)
		return r;
	r = draft_expand(draft, bytes.data, bytes.size, error);
	if (r < 0)
		error_prefix(error, "%s", draft->path);
	return r;
}

static int draft_read(struct draft *draft, const char *path, struct error *error)
{
	int r = draft_open(draft, path, error);

	if (r < 0)
		return r;
	draft_parse(draft);
	draft_link(draft);
	return 0;
}

static int compare_problems(const void *first, const void *second)
{
	const struct draft_problem *a = first, *b = second;

	if (a->line != b->line)
		return a->line < b->line ? -1 : 1;
	return a->order < b->order ? -1 : 1;
}

static int report(struct draft *draft, struct deck_summary *ret_summary, struct error *error)
{
	const struct deck_observer *observer = draft->observer;

	if (draft->out_of_memory)
		return error_no_memory(error);
	if (draft->problem_count > 0)
		qsort(draft->problems, draft->problem_count, sizeof(draft->problems[0]),
		      compare_problems);
	for (size_t i = 0; observer && observer->problem && i < draft->problem_count; i++) {
		const struct draft_problem *problem = &draft->problems[i];

		observer->problem(&(struct deck_problem){ .file = draft->path,
							  .line = problem->line,
							  .column = problem->column,
							  .is_warning = problem->is_warning,
							  .message = problem->message },
				  observer->userdata);
	}
	if (draft->error_count > 0)
		return error_set(error, ERROR_INVALID_ARGUMENT, "%s has %zu error%s", draft->path,
				 draft->error_count, draft->error_count == 1 ? "" : "s");
	if (ret_summary)
		*ret_summary = (struct deck_summary){ draft->chart->state_count,
						      draft->picture_count, draft->problem_count,
						      script_has_work(draft->script) };
	return 0;
}

int deck_check(const char *path, const struct deck_board *board,
	       const struct deck_observer *observer, struct deck_summary *ret_summary,
	       struct error *error)
{
	AUTO_BUFFER struct buffer bundle = { 0 };

	/* Only making the bundle shows whether it is within the limits. */
	return deck_build(path, board, observer, &bundle, ret_summary, error);
}

static int build(struct draft *draft, const char *path, struct buffer *bundle,
		 struct deck_summary *ret_summary, struct error *error)
{
	struct error problem;
	int r = draft_read(draft, path, error);

	if (r == 0)
		r = bundle_begin(bundle, draft->chart, error);
	if (r < 0)
		return r;
	draft_render(draft, bundle);
	if (draft->error_count == 0 && bundle_end(bundle, draft->chart, &problem) < 0)
		draft_error(draft, 0, "%s", problem.message);
	return report(draft, ret_summary, error);
}

int deck_build(const char *path, const struct deck_board *board,
	       const struct deck_observer *observer, struct buffer *bundle,
	       struct deck_summary *ret_summary, struct error *error)
{
	AUTO_DRAFT struct draft draft = { .board = board, .observer = observer };

	return build(&draft, path, bundle, ret_summary, error);
}

/* The runner's log names them. */
static void give_script_written_lines(const struct draft *draft)
{
	struct script *script = draft->script;

	for (size_t i = 0; i < script->action_count; i++)
		script->actions[i].line = draft_written_line(draft, script->actions[i].line);
	for (size_t i = 0; i < script->feed_count; i++)
		script->feeds[i].line = draft_written_line(draft, script->feeds[i].line);
}

int deck_build_script(const char *path, const struct deck_board *board,
		      const struct deck_observer *observer, struct buffer *bundle,
		      struct script **ret, struct error *error)
{
	AUTO_DRAFT struct draft draft = { .board = board, .observer = observer };
	int r = build(&draft, path, bundle, NULL, error);

	if (r < 0)
		return r;
	if (chart_seal(draft.chart) < 0)
		return error_no_memory(error);
	give_script_written_lines(&draft);
	draft.script->path = TAKE(draft.path);
	draft.script->folder = TAKE(draft.folder);
	*ret = TAKE(draft.script);
	return 0;
}

int deck_graph(const char *path, const struct deck_board *board,
	       const struct deck_observer *observer, struct buffer *out, struct error *error)
{
	AUTO_DRAFT struct draft draft = { .board = board, .observer = observer };
	int r = draft_read(&draft, path, error);

	if (r == 0)
		r = report(&draft, NULL, error);
	if (r < 0)
		return r;
	draft_graph(&draft, out);
	return out->failed ? error_no_memory(error) : 0;
}

int deck_expand(const char *path, const struct deck_observer *observer, struct buffer *out,
		struct error *error)
{
	AUTO_DRAFT struct draft draft = { .observer = observer };
	int r = draft_open(&draft, path, error);

	if (r == 0)
		r = report(&draft, NULL, error);
	if (r < 0)
		return r;
	expansion_print(&draft.expansion, out);
	return out->failed ? error_no_memory(error) : 0;
}
