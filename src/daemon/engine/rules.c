/* SPDX-License-Identifier: MIT */
/* Carries out what a state has for a trigger: its own rule's sets and moves, and then the runner's
 * actions. Each of the two has its own best line, so "on-middle" does not hide "run". */
#include "engine/private.h"

struct firing firing_for(const struct engine *engine, int panel, int state, enum occasion occasion)
{
	return (struct firing){ .panel = panel,
				.happened = { .occasion = occasion },
				.state = &engine->chart->states[state],
				.state_name = engine->chart->states[state].name,
				.cues = engine->cues };
}

/* As a state that loops does at each end, which would fill the trace. */
static bool only_restarts(const struct firing *firing, const struct chart_rule *rule)
{
	return rule->trigger.occasion == ON_END && rule->set_count == 0 && rule->moves.count == 1 &&
	       rule->moves.items[0].panel == CHART_OWN_PANEL &&
	       rule->moves.items[0].value == firing->state->parent;
}

static void trace(struct engine *engine, const struct firing *firing, const struct chart_rule *rule)
{
	struct cue_list actions = cues_choose(firing->cues, firing->state_name, &firing->happened);
	AUTO_BUFFER struct buffer words = { 0 };
	char text[TRIGGER_TEXT_SIZE];

	if (rule && rule->trigger.occasion == ON_TIMEOUT) {
		buffer_printf(&words, "a timeout");
	} else if (rule && !only_restarts(firing, rule)) {
		trigger_format(&rule->trigger, text);
		buffer_printf(&words, "%s%s%s", rule->moves.count > 0 ? "on" : "set",
			      trigger_joint(text), text);
	}
	if (actions.count > 0)
		buffer_printf(&words, "%s%s for %s", words.size > 0 ? ", and " : "",
			      actions.count > 1 ? "actions" : "an action",
			      trigger_format(&actions.items[0].trigger, text));
	if (words.size == 0 && !firing->cause)
		return;
	if (words.size == 0)
		buffer_printf(&words, "no %s for it", engine->cues ? "line" : "move");
	if (firing->cause && !engine->cues)
		buffer_printf(&words, "; no runner is there to carry out actions");
	note_trace(engine, firing->panel, "%s%s[state %s] has %s",
		   firing->cause ? firing->cause : "", firing->cause ? ": " : "",
		   firing->state_name, buffer_text(&words));
}

void engine_fire(struct engine *engine, const struct firing *firing, uint64_t now_us)
{
	const struct chart_rule *rule =
		firing->state ? chart_choose_rule(firing->state, &firing->happened) : NULL;

	if (engine->traced)
		trace(engine, firing, rule);
	if (rule)
		engine_make_sets(engine, firing->panel, rule, now_us);
	if (rule && !firing->only_sets)
		engine_move(engine, &rule->moves,
			    (struct moving){ .own = firing->panel, .origin = firing->origin },
			    now_us);
	/* The runner has been told of these at the press. */
	if (firing->happened.occasion != ON_FINALLY)
		note_actions(engine, firing->cues, CUE_ACT, firing->panel, firing->state_name,
			     &firing->happened);
}
