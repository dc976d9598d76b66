/* SPDX-License-Identifier: MIT */
/* Faults and bare contacts on a simulated board, to try a client against them. */
#include "base/parse.h"
#include "service/operation.h"
#include "service/presses.h"
#include "sim/simulator.h"

enum action {
	ACTION_FAIL,
	ACTION_UNPLUG,
	ACTION_PLUG,
	ACTION_CLOSE,
	ACTION_OPEN,
};

static int move_contact(const struct panel *panel, const char *name, bool closed,
			struct error *error)
{
	enum switch_id id;
	const struct wiring_contact *contact;
	int r = presses_parse_switch(panel, name, &id, error);

	if (r < 0)
		return r;
	contact = &panel->service->settings->wiring->panels[panel->index].contacts[id];
	if (contact->kind == CONTACT_UNWIRED)
		return error_set(error, ERROR_NOT_FOUND, "%s:%s is not wired", panel->name,
				 switch_set_name(&panel->switch_set, id));
	simulator_set_contact(panel->service->simulator, contact, closed);
	return 0;
}

static int run_simulate(struct request *request, struct error *error)
{
	static const char *const actions[] = { "fail", "unplug", "plug", "close", "open", NULL };
	struct simulator *simulator = request->service->simulator;
	const char *value = request_argument(request, 2);
	int action, count = 1, r;

	if (!simulator)
		return error_set(error, ERROR_UNSUPPORTED,
				 "the daemon does not run with --simulate");
	r = parse_choice(request_argument(request, 1), actions, &action, error);
	if (r < 0)
		return r;

	switch (action) {
	case ACTION_FAIL:
		r = value ? parse_int(value, 0, INT32_MAX, &count, error) : 0;
		if (r >= 0)
			simulator_fail_transfers(simulator, request->panel->index, count);
		return r;
	case ACTION_UNPLUG:
	case ACTION_PLUG:
		if (value)
			return error_set(error, ERROR_BAD_REQUEST, "usage: simulate PANEL %s",
					 actions[action]);
		simulator_set_absent(simulator, request->panel->index, action == ACTION_UNPLUG);
		return 0;
	default:
		return move_contact(request->panel, value, action == ACTION_CLOSE, error);
	}
}

const struct operation simulate_operations[] = {
	{ "simulate", "PANEL fail|unplug|plug|close|open [COUNT|SWITCH]", run_simulate },
	{ 0 },
};
