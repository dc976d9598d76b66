/* SPDX-License-Identifier: MIT */
/* A chart as lines of words. States, pages and values are named before any line that uses them. */
#include <inttypes.h>
#include <stdio.h>

#include "base/digest.h"
#include "base/parse.h"
#include "base/words.h"
#include "states/assignment.h"
#include "states/rows.h"

static void end_line(const struct chart *chart, int panel, struct buffer *out)
{
	if (panel >= 0)
		words_append_option(out, "panel", chart->panels[panel]);
	buffer_printf(out, "\n");
}

static void format_pairs(const struct chart *chart, const char *form, const char *owner,
			 const struct chart_pairs *pairs, struct buffer *out)
{
	for (size_t i = 0; i < pairs->count; i++) {
		words_append(out, form);
		if (owner)
			words_append(out, owner);
		words_append(out, chart_target_name(chart, pairs->items[i]));
		end_line(chart, pairs->items[i].panel, out);
	}
}

/* "FORM OWNER [WORD] TEXT" */
static void format_text(const char *form, const char *owner, const char *word, const char *text,
			struct buffer *out)
{
	words_append(out, form);
	words_append(out, owner);
	if (word)
		words_append(out, word);
	words_append_quoted(out, text);
	buffer_printf(out, "\n");
}

static void format_value(const struct chart_value *value, struct buffer *out)
{
	char stale_after[DURATION_TEXT_SIZE];

	buffer_printf(out, "value %s %s", value->name,
		      format_duration(value->stale_after_us, stale_after));
	words_append_quoted(out, value->clock);
	buffer_printf(out, "\n");
}

static void format_condition(const struct chart *chart, const struct chart_state *state,
			     const struct chart_rule *rule, struct buffer *out)
{
	if (rule->guard.formula) {
		format_text("when", state->name, NULL, formula_text(rule->guard.formula), out);
	} else {
		words_append(out, "when");
		words_append(out, state->name);
		words_append(out, chart->values[rule->guard.value].name);
		words_append_quoted(out, comparison_names[rule->guard.comparison]);
		words_append_quoted(out, rule->guard.constant);
		buffer_printf(out, "\n");
	}
	format_pairs(chart, "then", state->name, &rule->moves, out);
}

static void format_rule(const struct chart *chart, const struct chart_state *state,
			const struct chart_rule *rule, struct buffer *out)
{
	char trigger[TRIGGER_TEXT_SIZE], after[DURATION_TEXT_SIZE];

	if (rule->trigger.occasion == ON_TIMEOUT) {
		words_append(out, "timeout");
		words_append(out, state->name);
		buffer_printf(out, " %s\n", format_duration(rule->after_us, after));
	}
	for (size_t i = 0; i < rule->set_count; i++)
		format_text("set", state->name, trigger_format(&rule->trigger, trigger),
			    rule->sets[i].text, out);
	for (size_t i = 0; i < rule->moves.count; i++) {
		words_append(out, "move");
		words_append(out, state->name);
		words_append(out, trigger_format(&rule->trigger, trigger));
		words_append(out, chart_target_name(chart, rule->moves.items[i]));
		end_line(chart, rule->moves.items[i].panel, out);
	}
}

static void format_state(const struct chart *chart, const struct chart_state *state,
			 struct buffer *out)
{
	size_t first_condition = state->rule_count - state->condition_count;
	char interval[DURATION_TEXT_SIZE];

	if (state->test)
		format_text("if", state->name, NULL, formula_text(state->test), out);
	for (size_t i = 0; i < state->frame_count; i++) {
		words_append(out, "frame");
		words_append(out, state->name);
		buffer_printf(out, " %u %s\n", state->frames[i].picture,
			      format_duration(chart_frame_interval_us(state, i), interval));
	}
	for (size_t i = 0; i < first_condition; i++)
		format_rule(chart, state, &state->rules[i], out);
	if (state->face)
		format_text("face", state->name, state->face->has_icon ? "yes" : "no",
			    state->face->words, out);
	rows_format(state, out);
	for (size_t i = first_condition; i < state->rule_count; i++)
		format_condition(chart, state, &state->rules[i], out);
	if (state->awaits_hold) {
		words_append(out, "wait");
		words_append(out, state->name);
		buffer_printf(out, "\n");
	}
}

int chart_format(const struct chart *chart, struct buffer *out)
{
	for (size_t i = 0; i < chart->state_count; i++) {
		words_append(out, chart_is_case(chart, i) ? "case" : "state");
		if (!chart_is_case(chart, i))
			words_append(out, chart->states[i].name);
		buffer_printf(out, " %u\n", chart->states[i].loops);
	}
	for (size_t i = 0; i < chart->page_count; i++) {
		words_append(out, "page");
		words_append(out, chart->pages[i].name);
		buffer_printf(out, "\n");
		format_pairs(chart, "place", NULL, &chart->pages[i].states, out);
	}
	for (int i = 0; i < chart->switch_count; i++)
		buffer_printf(out, "switch %s\n", chart->switches[i]);
	for (size_t i = 0; i < chart->value_count; i++)
		format_value(&chart->values[i], out);
	for (int key = 0; key < DECLARATION_KEY_COUNT; key++)
		for (size_t i = 0; i < chart->value_count; i++)
			if (chart->values[i].given[key])
				format_text("declare", chart->values[i].name,
					    declaration_keys[key].name, chart->values[i].given[key],
					    out);
	icons_format(chart, out);
	format_pairs(chart, "start", NULL, &chart->starts, out);
	for (size_t i = 0; i < chart->brightness_count; i++) {
		const struct chart_brightness *brightness = &chart->brightness[i];

		words_append(out, "brightness");
		if (brightness->template)
			words_append_quoted(out, template_text(brightness->template));
		else
			buffer_printf(out, " %d", brightness->level);
		end_line(chart, brightness->panel, out);
	}
	format_state(chart, &chart->setup, out);
	for (size_t i = 0; i < chart->state_count; i++)
		format_state(chart, &chart->states[i], out);
	return out->failed ? -ENOMEM : 0;
}

static int format_of_state(const struct chart_state *state)
{
	int format = state->face ? state->face->store_format : state->awaits_hold ? 2 : 1;

	if (state->case_count > 0 || state->row_count > 0 || state->icon > 0)
		format = MAX(format, 3);
	for (size_t i = 0; i < state->rule_count; i++) {
		const struct chart_rule *rule = &state->rules[i];

		format = MAX(format, trigger_store_format(&rule->trigger));
		if (rule->set_count > 0 || rule->guard.formula)
			format = MAX(format, 3);
		for (size_t move = 0; move < rule->moves.count; move++)
			if (rule->moves.items[move].value == CHART_BACK)
				format = MAX(format, 3);
	}
	return format;
}

static bool board_needs_format_3(const struct chart *chart)
{
	bool needs = chart->setup.rule_count > 0;

	for (size_t i = 0; i < chart->brightness_count; i++)
		needs |= chart->brightness[i].template != NULL;
	for (size_t i = 0; i < chart->value_count; i++)
		for (int key = 0; key < DECLARATION_KEY_COUNT; key++)
			needs |= chart->values[i].given[key] != NULL;
	return needs;
}

int chart_format_number(const struct chart *chart)
{
	int format = chart->value_count + chart->page_count + chart->switch_count > 0 ? 2 : 1;

	if (board_needs_format_3(chart))
		format = 3;
	for (size_t i = 0; i < chart->state_count; i++)
		format = MAX(format, format_of_state(&chart->states[i]));
	return format;
}

int chart_seal(struct chart *chart)
{
	AUTO_BUFFER struct buffer text = { 0 };
	int r = chart_format(chart, &text);

	snprintf(chart->digest, sizeof(chart->digest), "%016" PRIx64,
		 digest_add(0, text.data, text.size));
	return r;
}
