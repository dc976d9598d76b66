/* SPDX-License-Identifier: MIT */
/* Nodes are numbered, so that a name is only ever a label. */
#include "deck/draft.h"

static void append_escaped(struct buffer *out, const char *text)
{
	for (; *text; text++) {
		if (*text == '&')
			buffer_printf(out, "&amp;");
		else
			buffer_printf(out, "%s%c", strchr("\"\\", *text) ? "\\" : "", *text);
	}
}

static void graph_moves(const struct chart *chart, size_t from, int trigger, struct buffer *out)
{
	const struct chart_pairs *moves = &chart->states[from].moves[trigger];

	for (size_t i = 0; i < moves->count; i++) {
		struct chart_pair move = moves->items[i];

		buffer_printf(out, "\tstate%zu -> state%d [label=\"%s", from, move.value,
			      trigger_names[trigger]);
		if (move.panel == CHART_OWN_PANEL) {
			buffer_printf(out, "\"];\n");
			continue;
		}
		buffer_printf(out, " (");
		append_escaped(out, chart->panels[move.panel]);
		buffer_printf(out, ")\", style=dashed];\n");
	}
}

void draft_graph(const struct draft *draft, struct buffer *out)
{
	const struct chart *chart = draft->chart;

	buffer_printf(out, "digraph deck {\n\trankdir=LR;\n\tnode [shape=box, style=rounded];\n");
	for (size_t i = 0; i < chart->state_count; i++) {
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
		for (int trigger = 0; trigger < TRIGGER_COUNT; trigger++)
			graph_moves(chart, i, trigger, out);
	buffer_printf(out, "}\n");
}
