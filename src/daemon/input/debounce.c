/* SPDX-License-Identifier: MIT */
#include "input/debounce.h"

bool debounce_edge(struct debounce *debounce, bool closed, uint64_t time_us)
{
	bool changed = closed != debounce->closed;

	if (debounce->in_window && time_us < debounce->window_end_us)
		return false;
	/* An edge that changes nothing means that another was lost, so it opens a window too. */
	debounce->in_window = true;
	debounce->window_end_us = time_us + debounce->window_us;
	debounce->closed = closed;
	return changed;
}

bool debounce_settle(struct debounce *debounce, bool closed, uint64_t now_us)
{
	debounce->in_window = false;
	return closed != debounce->closed && debounce_edge(debounce, closed, now_us);
}

uint64_t debounce_deadline(const struct debounce *debounce)
{
	return debounce->in_window ? debounce->window_end_us : NEVER;
}
