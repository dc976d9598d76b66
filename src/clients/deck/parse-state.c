/* SPDX-License-Identifier: MIT */
/* The sections [state NAME]: their keys, and those of them that say what a state shows. */
#include "base/array.h"
#include "base/words.h"
#include "deck/parser.h"
#include "deck/spelling.h"

static struct draft_state *state_of(const struct parser *parser)
{
	return &parser->draft->states[parser->index];
}

int state_open(struct parser *parser, const struct ini_line *line, struct error *error)
{
	AUTO_FREE char *name = spelling_compose(line->name), *folded = spelling_fold(line->name);
	struct draft *draft = parser->draft;
	int state = draft_find_state(draft, line->name);

	if (!*line->name)
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "a state needs a name: [state NAME]");
	if (state >= 0)
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "the state \"%s\" is already on line %u", line->name,
				 draft_written_line(draft, draft->states[state].line));
	if (draft_find_page(draft, line->name) >= 0)
		return error_set(error, ERROR_INVALID_ARGUMENT, "a page is called \"%s\" already",
				 line->name);
	if (!name || !folded || ARRAY_GROW(draft->states, draft->chart->state_count) < 0)
		return error_no_memory(error);
	state = chart_add_state(draft->chart, name, error);
	if (state < 0)
		return state;
	draft->states[state] = (struct draft_state){ .line = line->number, .loops = LOOPS_UNSET };
	draft->states[state].is_pattern = line->is_pattern;
	draft->out_of_memory |= index_put(&draft->state_names, folded, state) < 0;
	parser->index = state;
	return 0;
}

bool state_open_case(struct parser *parser, const struct ini_line *line)
{
	struct draft *draft = parser->draft;
	struct error error;
	int index = ARRAY_GROW(draft->states, draft->chart->state_count) < 0
			    ? error_no_memory(&error)
			    : chart_add_case(draft->chart, strcmp(line->value, "1") == 0, &error);

	if (index < 0) {
		draft_error(draft, line->number, "%s", error.message);
		return false;
	}
	draft->states[index] = (struct draft_state){ .line = line->number, .loops = LOOPS_UNSET };
	index_clear(&parser->keys);
	parser->index = index;
	return true;
}

static int read_test(struct parser *parser, const struct ini_line *line, struct error *error)
{
	return chart_set_test(parser->draft->chart, parser->index, line->value, error);
}

static int read_interval(struct parser *parser, char *item, struct error *error)
{
	struct draft_state *state = state_of(parser);
	uint64_t interval_us;
	int r = parse_duration(item, &interval_us, error);

	state->interval_line = parser->line;
	if (r < 0)
		return r;
	if (interval_us < CHART_INTERVAL_MIN_US || interval_us > CHART_INTERVAL_MAX_US)
		return error_set(error, ERROR_INVALID_ARGUMENT, "%s is not from 1ms to 1d", item);
	if (ARRAY_GROW(state->intervals_us, state->interval_count) < 0)
		return error_no_memory(error);
	state->intervals_us[state->interval_count++] = interval_us;
	return 0;
}

static int read_intervals(struct parser *parser, const struct ini_line *line,
			  UNUSED struct error *error)
{
	parser_read_list(parser, line->key, line->value, true, read_interval);
	return 0;
}

static int read_loops(struct parser *parser, const struct ini_line *line, struct error *error)
{
	int r = parse_int(line->value, 0, CHART_LOOPS_MAX, &state_of(parser)->loops, error);

	if (r < 0)
		error_prefix(error, "loops");
	return r;
}

static int read_image(struct parser *parser, const struct ini_line *line, struct error *error)
{
	struct draft_state *state = state_of(parser);
	char *path;

	if (!*line->value)
		return error_set(error, ERROR_INVALID_ARGUMENT, "%s has no value", line->key);
	if (ARRAY_GROW(state->images, state->image_count) < 0)
		return error_no_memory(error);
	path = strdup(line->value);
	if (!path)
		return error_no_memory(error);
	state->images[state->image_count++] =
		(struct draft_image){ .path = path, .line = line->number };
	return 0;
}

static int read_icon(struct parser *parser, const struct ini_line *line, struct error *error)
{
	struct draft_state *state = state_of(parser);

	if (index_find(&parser->keys, "layout") < 0) {
		state->face.arrangement = ARRANGE_BELOW;
		parser->draft->out_of_memory |=
			words_append_option(&state->face_keys, "layout", "below") < 0;
	}
	return read_image(parser, line, error);
}

static int read_backdrop(struct parser *parser, const struct ini_line *line, struct error *error)
{
	state_of(parser)->has_backdrop = true;
	return read_image(parser, line, error);
}

static int read_text(struct parser *parser, const struct ini_line *line, struct error *error)
{
	struct draft_state *state = state_of(parser);
	int r;

	if (line->in_single_quotes)
		draft_warning(parser->draft, line->number, SINGLE_QUOTES_HINT);
	state->text = spelling_compose(line->value);
	state->text_line = line->number;
	if (!state->text)
		return error_no_memory(error);
	if (strlen(state->text) > TEXT_BYTES_MAX) {
		free(TAKE(state->text));
		return error_set(error, ERROR_TOO_LARGE, "text has at most %d bytes",
				 TEXT_BYTES_MAX);
	}
	r = value_find_in(parser, state->text, error);
	state->follows_values |= r > 0;
	return r;
}

int face_read_key(struct parser *parser, const struct ini_line *line, struct face *face,
		  struct buffer *face_keys, struct error *error)
{
	const struct face_option *option = face_option_find(parser->key);
	int r, follows = value_find_in(parser, line->value, error);

	if (follows < 0)
		return follows;
	r = face_take_meter(face, option, error);
	/* What follows a value can be checked only when that is known. */
	if (r == 0 && !follows)
		r = option->set(face, line->value, error);
	if (r < 0)
		error_prefix(error, "%s", option->name);
	parser->draft->out_of_memory |=
		words_append_option(face_keys, option->name, line->value) < 0;
	return r < 0 ? r : follows;
}

int state_read_face_key(struct parser *parser, const struct ini_line *line, struct error *error)
{
	struct draft_state *state = state_of(parser);
	int r = face_read_key(parser, line, &state->face, &state->face_keys, error);

	state->follows_values |= r > 0;
	if (r > 0 && face_option_find(parser->key)->shapes_icon)
		state->live_paper_line = line->number;
	return r;
}

const struct deck_key state_keys[] = {
	{ .name = "image", .read = read_image, .repeats = true, .is_text = true },
	{ .name = "icon", .read = read_icon, .repeats = true, .is_text = true },
	{ .name = "backdrop", .read = read_backdrop, .repeats = true, .is_text = true },
	{ .name = "text", .read = read_text, .is_text = true },
	{ .name = "row", .read = row_read, .repeats = true, .is_text = true },
	{ .name = "rows", .read = rows_read, .repeats = true },
	{ .name = "cell", .read = cell_read, .repeats = true, .is_text = true },
	{ .name = "height", .read = length_read, .repeats = true },
	{ .name = "width", .read = length_read, .repeats = true },
	{ .name = "hidden", .read = hidden_read, .repeats = true, .is_code = true },
	{ .name = "interval", .read = read_intervals, .repeats = true },
	{ .name = "loops", .read = read_loops },
	{ .name = "on", .read = moves_read, .repeats = true, .takes_trigger = true },
	{ .name = "set",
	  .read = set_read,
	  .repeats = true,
	  .takes_trigger = true,
	  .is_code = true },
	{ .name = "when", .read = condition_read, .repeats = true, .is_code = true },
	{ .name = "if", .read = read_test, .is_code = true },
	{ .name = "timeout", .read = timeout_read },
	{ .name = "run", .read = command_read, .takes_trigger = true },
	{ .name = "key", .read = chords_read, .takes_trigger = true },
	{ .name = "type", .read = typed_text_read, .takes_trigger = true, .is_text = true },
	{ .name = "publish", .read = message_read, .takes_trigger = true },
	{ 0 },
};
