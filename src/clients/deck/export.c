/* SPDX-License-Identifier: MIT */
/* From a bundle back to a folder. The pictures are exactly the panels' sizes, so they load as is.
 */
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>

#include "base/parse.h"
#include "base/tree.h"
#include "base/words.h"
#include "deck/draft.h"
#include "states/assignment.h"
#include "states/bundle.h"
#include "states/live-face.h"

#define PICTURE_FOLDER "pictures"
#define PICTURE_PATH PICTURE_FOLDER "/%s/%04u.png"
#define ICON_PATH PICTURE_FOLDER "/icons/%04d.png"

struct destination {
	const char *path;
	int fd;
};

static void write_panel(const struct chart *chart, int panel, struct buffer *out)
{
	if (panel >= 0)
		buffer_printf(out, "%s:", chart->panels[panel]);
}

static void write_frames(const struct chart_state *state, struct buffer *out)
{
	size_t intervals = state->frames[0].end_us ? state->frame_count : 0;
	char text[DURATION_TEXT_SIZE];

	/* The last one given serves the rest. */
	while (intervals > 1 && chart_frame_interval_us(state, intervals - 1) ==
					chart_frame_interval_us(state, intervals - 2))
		intervals--;
	for (size_t i = 0; i < state->frame_count; i++) {
		if (!state->face || state->face->has_icon)
			buffer_printf(out, "%s = " PICTURE_PATH "\n",
				      state->face ? "backdrop" : "image", KIND_PLACEHOLDER,
				      state->frames[i].picture);
		if (i < intervals)
			buffer_printf(out, "interval = %s\n",
				      format_duration(chart_frame_interval_us(state, i), text));
	}
	if (state->loops > 0)
		buffer_printf(out, "loops = %u\n", state->loops);
}

static void write_quoted(const char *key, const char *text, struct buffer *out)
{
	buffer_printf(out, "%s = \"", key);
	for (; *text; text++)
		buffer_printf(out, "%s%c", strchr("\"\\\n", *text) ? "\\" : "",
			      *text == '\n' ? 'n' : *text);
	buffer_printf(out, "\"\n");
}

/* @text_key is NULL to leave the text out. */
static void write_face(const char *text_key, const char *face, struct buffer *out)
{
	AUTO_FREE char *line = strdup(face);
	struct words words = { 0 };

	out->failed |= !line;
	if (line)
		words_split(line, &words, NULL);
	if (text_key && words.argument_count > 0)
		write_quoted(text_key, words.arguments[0], out);
	/* The last of an option counts, and a deck may give it only once. */
	for (size_t i = 0; i < words.option_count; i++) {
		size_t later = i + 1;

		while (later < words.option_count &&
		       strcmp(words.options[later].name, words.options[i].name) != 0)
			later++;
		if (later == words.option_count)
			write_quoted(words.options[i].name, words.options[i].value, out);
	}
}

/* As it is, unless that would not be read back as the same. */
static void write_code(const char *key, const char *code, struct buffer *out)
{
	if (*code == '"' || strchr(code, '\n'))
		write_quoted(key, code, out);
	else
		buffer_printf(out, "%s = %s\n", key, code);
}

static void write_move_list(const struct chart *chart, const struct chart_pairs *moves,
			    struct buffer *out)
{
	for (size_t i = 0; i < moves->count; i++) {
		buffer_printf(out, "%s", i > 0 ? ", " : " ");
		write_panel(chart, moves->items[i].panel, out);
		buffer_printf(out, "%s", chart_target_name(chart, moves->items[i]));
	}
	buffer_printf(out, "\n");
}

static void write_rule(const struct chart *chart, const struct chart_rule *rule, struct buffer *out)
{
	char text[TRIGGER_TEXT_SIZE], key[sizeof("set-") + TRIGGER_TEXT_SIZE];
	char after[DURATION_TEXT_SIZE];

	if (rule->trigger.occasion == ON_VALUE) {
		buffer_printf(out, "when = ");
		chart_guard_describe(chart, &rule->guard, out);
	} else if (rule->trigger.occasion == ON_TIMEOUT) {
		buffer_printf(out, "timeout = %s", format_duration(rule->after_us, after));
	}
	if (rule->trigger.occasion >= ON_TIMEOUT) {
		buffer_printf(out, " then");
		write_move_list(chart, &rule->moves, out);
		return;
	}
	trigger_format(&rule->trigger, text);
	snprintf(key, sizeof(key), "set%s%s", trigger_joint(text), text);
	for (size_t i = 0; i < rule->set_count; i++)
		write_code(key, rule->sets[i].text, out);
	/* One line for each, so that no line can grow too long. */
	for (size_t i = 0; i < rule->moves.count; i++) {
		buffer_printf(out, "on%s%s =", trigger_joint(text), text);
		write_move_list(chart,
				&(struct chart_pairs){ .items = &rule->moves.items[i], .count = 1 },
				out);
	}
}

static void write_length(const char *key, struct length length, struct buffer *out)
{
	char text[LENGTH_TEXT_SIZE];

	if (length.amount > 0)
		buffer_printf(out, "%s = %s\n", key, length_format(length, text));
}

static void write_cell(const struct chart_cell *cell, struct buffer *out)
{
	write_length("width", cell->width, out);
	for (size_t i = 0; i < cell->face_count; i++) {
		if (cell->faces[i].condition)
			write_code("if", formula_text(cell->faces[i].condition), out);
		write_face("text", cell->faces[i].words, out);
		if (cell->faces[i].icon > 0)
			buffer_printf(out, "icon = " ICON_PATH "\n", cell->faces[i].icon);
	}
}

/* They are the same in each of the state's cases, and come after those. */
static void write_rows(const struct chart_state *state, struct buffer *out)
{
	for (size_t i = 0; i < state->row_count; i++) {
		const struct chart_row *row = &state->rows[i];

		if (row->list)
			buffer_printf(out, "rows = {%s}\n", formula_text(row->list));
		else
			buffer_printf(out, "row =\n");
		write_length("height", row->height, out);
		if (row->hidden)
			write_code("hidden", formula_text(row->hidden), out);
		for (size_t cell = 0; cell < row->cell_count; cell++) {
			buffer_printf(out, "%s", cell > 0 ? "cell =\n" : "");
			write_cell(&row->cells[cell], out);
		}
	}
}

static void write_lines(const struct chart *chart, const struct chart_state *state,
			struct buffer *out)
{
	write_frames(state, out);
	if (state->face)
		write_face(state->row_count > 0 ? NULL : "text", state->face->words, out);
	if (state->icon > 0)
		buffer_printf(out, "image = " ICON_PATH "\n", state->icon);
	for (size_t i = 0; i < state->rule_count; i++)
		write_rule(chart, &state->rules[i], out);
}

/* No line can take another away, so the state's own become a last case that always holds. */
static void write_state(const struct chart *chart, const struct chart_state *state,
			struct buffer *out)
{
	buffer_printf(out, "\n[state %s]\n", state->name);
	for (int i = 1; i <= state->case_count; i++) {
		const char *test = state[i].test ? formula_text(state[i].test) : "0";

		write_code("if", test, out);
		write_lines(chart, &state[i], out);
		if (strcmp(test, "1") == 0)
			return;
	}
	buffer_printf(out, "%s", state->case_count > 0 ? "if = 1\n" : "");
	write_lines(chart, state, out);
}

static bool is_change(const struct chart_rule *rule)
{
	return rule->guard.comparison == COMPARE_CHANGES;
}

static void write_setup(const struct chart *chart, struct buffer *out)
{
	if (chart->brightness_count + chart->setup.rule_count > 0)
		buffer_printf(out, "\n[setup]\n");
	for (size_t i = 0; i < chart->brightness_count; i++) {
		const struct chart_brightness *brightness = &chart->brightness[i];
		AUTO_BUFFER struct buffer text = { 0 };

		write_panel(chart, brightness->panel, &text);
		if (brightness->template) {
			buffer_printf(&text, "%s", template_text(brightness->template));
			write_quoted("brightness", buffer_text(&text), out);
		} else {
			buffer_printf(out, "brightness = %s%d\n", buffer_text(&text),
				      brightness->level);
		}
	}
	for (size_t i = 0; i < chart->setup.rule_count; i++)
		if (!is_change(&chart->setup.rules[i]))
			write_rule(chart, &chart->setup.rules[i], out);
}

static void write_value(const struct chart *chart, int index, struct buffer *out)
{
	const struct chart_value *value = &chart->values[index];
	char text[DURATION_TEXT_SIZE];

	buffer_printf(out, "\n[value %s]\n", value->name);
	if (*value->clock)
		write_quoted("clock", value->clock, out);
	if (value->stale_after_us > 0)
		buffer_printf(out, "stale-after = %s\n",
			      format_duration(value->stale_after_us, text));
	for (int key = 0; key < DECLARATION_KEY_COUNT; key++)
		if (value->given[key])
			(key == DECLARED_UNIT || key == DECLARED_DEFAULT
				 ? write_quoted
				 : write_code)(declaration_keys[key].name, value->given[key], out);
	for (size_t i = 0; i < chart->setup.rule_count; i++) {
		if (!is_change(&chart->setup.rules[i]) ||
		    chart->setup.rules[i].guard.value != index)
			continue;
		buffer_printf(out, "on-change =");
		write_move_list(chart, &chart->setup.rules[i].moves, out);
	}
}

static void write_placings(const struct chart *chart, const struct chart_pairs *pairs,
			   struct buffer *out)
{
	for (size_t i = 0; i < pairs->count; i++)
		buffer_printf(out, "%s = %s\n", chart->panels[pairs->items[i].panel],
			      chart->states[pairs->items[i].value].name);
}

static void write_deck(const struct chart *chart, struct buffer *out)
{
	buffer_printf(out, "[start]\n");
	write_placings(chart, &chart->starts, out);
	write_setup(chart, out);
	for (int i = 0; i < (int)chart->value_count; i++)
		write_value(chart, i, out);
	for (size_t i = 0; i < chart->page_count; i++) {
		buffer_printf(out, "\n[page %s]\n", chart->pages[i].name);
		write_placings(chart, &chart->pages[i].states, out);
	}
	for (size_t i = 0; i < chart->state_count; i++) {
		if (!chart_is_case(chart, i)) {
			write_state(chart, &chart->states[i], out);
			write_rows(&chart->states[i], out);
		}
	}
}

static int write_file(const struct destination *to, const char *name, const struct buffer *bytes,
		      struct error *error)
{
	int r = bytes->failed ? -ENOMEM : tree_write(to->fd, name, bytes->data, bytes->size);

	return r < 0 ? error_set(error, ERROR_FAILED, "%s/%s: %s", to->path, name, strerror(-r))
		     : 0;
}

static int write_picture(int kind, unsigned number, const struct buffer *png, void *userdata,
			 struct error *error)
{
	char name[64];

	snprintf(name, sizeof(name), PICTURE_PATH, kind_name(kind), number);
	return write_file(userdata, name, png, error);
}

static int object(UNUSED int fd, UNUSED const char *path, UNUSED bool is_folder,
		  UNUSED void *userdata)
{
	return -ENOTEMPTY;
}

static int open_empty_folder(const char *folder, struct error *error)
{
	char inside[PATH_MAX];
	AUTO_CLOSE int fd = -1;
	int r;

	snprintf(inside, sizeof(inside), "%s/", folder);
	r = tree_make_parents(AT_FDCWD, inside);
	if (r == 0)
		r = fd = tree_open(AT_FDCWD, folder);
	if (r >= 0)
		r = tree_list(fd, ".", object, NULL);
	if (r == -ENOTEMPTY)
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "%s is not empty; export into a new folder", folder);
	if (r < 0)
		return error_set(error, ERROR_FAILED, "%s: %s", folder, strerror(-r));
	return TAKE_FD(fd);
}

int deck_export(const void *bundle, size_t size, const char *folder, struct error *error)
{
	AUTO_CLOSE int fd = open_empty_folder(folder, error);
	struct byte_reader reader = byte_reader_from_memory(bundle, size);
	AUTO(chart_free) struct chart *chart = NULL;
	AUTO_BUFFER struct buffer text = { 0 };
	struct destination to = { folder, fd };
	int r;

	if (fd < 0)
		return fd;
	r = bundle_read(&reader, write_picture, &to, &chart, error);
	for (size_t i = 0; r == 0 && i < chart->icon_count; i++) {
		char name[64];

		snprintf(name, sizeof(name), ICON_PATH, (int)i + 1);
		r = write_file(&to, name, &chart->icons[i], error);
	}
	if (r == 0) {
		write_deck(chart, &text);
		r = write_file(&to, DECK_FILE_NAME, &text, error);
	}
	if (r < 0)
		tree_remove(fd, PICTURE_FOLDER);
	return r;
}
