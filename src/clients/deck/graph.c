/* SPDX-License-Identifier: MIT */
/* Nodes are numbered, so that a name is only ever a label. */
#include "base/parse.h"
#include "deck/draft.h"
#include "states/formula.h"

static void append_escaped(struct buffer *out, const char *text)
{
	for (; *text; text++) {
		if (*text == '&')
			buffer_printf(out, "&amp;");
		else
			buffer_printf(out, "%s%c", strchr("\"\\", *text) ? "\\" : "", *text);
	}
}

/* @from is "state" or "page". */
static void graph_moves(const struct chart *chart, const char *from, size_t index,
			const char *label, const struct chart_pairs *moves, struct buffer *out)
{
	for (size_t i = 0; i < moves->count; i++) {
		struct chart_pair move = moves->items[i];

		if (move.value == CHART_BACK)
			buffer_printf(out,
				      "\tback%zu [shape=plaintext, label=\"" BACK_NAME "\"];\n"
				      "\t%s%zu -> back%zu [label=\"",
				      index, from, index, index);
		else
			buffer_printf(out, "\t%s%zu -> %s%d [label=\"", from, index,
				      move.panel == CHART_PAGE ? "page" : "state", move.value);
		append_escaped(out, label);
		if (move.panel < 0) {
			buffer_printf(out, "\"];\n");
			continue;
		}
		buffer_printf(out, " (");
		append_escaped(out, chart->panels[move.panel]);
		buffer_printf(out, ")\", style=dashed];\n");
	}
}

/* The moves of a case leave from its state. */
static void graph_state(const struct chart *chart, const struct chart_state *state,
			struct buffer *out)
{
	for (size_t i = 0; i < state->rule_count; i++) {
		const struct chart_rule *rule = &state->rules[i];
		char trigger[TRIGGER_TEXT_SIZE], after[DURATION_TEXT_SIZE];
		AUTO_BUFFER struct buffer label = { 0 };

		if (rule->trigger.occasion == ON_VALUE)
			chart_guard_describe(chart, &rule->guard, &label);
		else if (rule->trigger.occasion == ON_TIMEOUT)
			buffer_printf(&label, "after %s", format_duration(rule->after_us, after));
		else
			buffer_printf(&label, "%s", trigger_format(&rule->trigger, trigger));
		if (state->test)
			buffer_printf(&label, " if %s", formula_text(state->test));
		graph_moves(chart, state == &chart->setup ? "setup" : "state",
			    MAX(state->parent, 0), buffer_text(&label), &rule->moves, out);
	}
}

void draft_graph(const struct draft *draft, struct buffer *out)
{
	const struct chart *chart = draft->chart;

	buffer_printf(out, "digraph deck {\n\trankdir=LR;\n\tnode [shape=box, style=rounded];\n");
	for (size_t i = 0; i < chart->state_count; i++) {
		if (chart_is_case(chart, i))
			continue;
		buffer_printf(out, "\tstate%zu [label=\"", i);
		append_escaped(out, chart->states[i].name);
		buffer_printf(out, "\"%s];\n",
			      draft->states[i].reachable ? "" : ", color=grey50, fontcolor=grey50");
	}
	for (size_t i = 0; i < chart->starts.count; i++) {
		buffer_printf(out, "\tstart%zu [shape=plaintext, label=\"", i);
		append_escaped(out, chart->panels[chart->starts.items[i].panel]);
		buffer_printf(out, "\"];\n\tstart%zu -> state%d [style=bold];\n", i,
			      chart->starts.items[i].value);
	}
	for (size_t i = 0; i < chart->state_count; i++)
		graph_state(chart, &chart->states[i], out);
	if (chart->setup.rule_count > 0)
		buffer_printf(out, "\tsetup0 [shape=plaintext, label=\"" SETUP_NAME "\"];\n");
	graph_state(chart, &chart->setup, out);
	for (size_t i = 0; i < chart->page_count; i++) {
		buffer_printf(out, "\tpage%zu [shape=folder, style=solid, label=\"", i);
		append_escaped(out, chart->pages[i].name);
		buffer_printf(out, "\"];\n");
		graph_moves(chart, "page", i, "", &chart->pages[i].states, out);
	}
	buffer_printf(out, "}\n");
}
