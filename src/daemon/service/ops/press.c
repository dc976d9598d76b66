/* SPDX-License-Identifier: MIT */
/* Presses that clients make. */
#include "service/operation.h"
#include "service/presses.h"

static int read_manner(const struct request *request, bool *ret_hold, uint64_t *ret_duration_us,
		       struct error *error)
{
	int r = request_duration_option(request, "for", ret_duration_us, error);

	if (r < 0)
		return r;
	if (*ret_duration_us > PRESS_DURATION_MAX_US)
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "for: a press lasts at most a minute");
	r = request_bool_option(request, "hold", ret_hold, error);
	if (r >= 0 && *ret_hold && words_option(&request->words, "for"))
		return error_set(error, ERROR_INVALID_ARGUMENT, "give either for or hold");
	return r;
}

static int run_press(struct request *request, struct error *error)
{
	struct finger finger = { .userdata = request };
	enum switch_id id;
	bool hold = false;
	int r = presses_parse_switch(request->panel, request_argument(request, 1), &id, error);

	if (r >= 0)
		r = read_manner(request, &hold, &finger.duration_us, error);
	if (r < 0)
		return r;
	if (finger.duration_us > 0)
		finger.done = request_succeed;
	else
		finger.holder = request->session;
	r = presses_begin(request->panel, id, &finger, error);
	if (r < 0)
		return r;
	if (!hold && !finger.done)
		presses_release(request->panel, id);
	return finger.done ? REQUEST_PENDING : 0;
}

static int run_release(struct request *request, struct error *error)
{
	enum switch_id id;
	int r = presses_parse_switch(request->panel, request_argument(request, 1), &id, error);

	if (r >= 0)
		presses_release(request->panel, id);
	return r;
}

const struct operation press_operations[] = {
	{ "press", "PANEL [SWITCH]", run_press, "for hold" },
	{ "release", "PANEL [SWITCH]", run_release },
	{ 0 },
};
