/* SPDX-License-Identifier: MIT */
#include "deck/script.h"

void script_free(struct script *script)
{
	if (!script)
		return;
	for (size_t i = 0; i < script->feed_count; i++)
		free(script->feeds[i].text);
	for (size_t i = 0; i < script->action_count; i++)
		free(script->actions[i].command);
	free(script->feeds);
	free(script->actions);
	free(script->path);
	free(script->folder);
	free(script);
}

bool script_has_work(const struct script *script)
{
	for (size_t i = 0; i < script->feed_count; i++)
		if (script->feeds[i].source != FEED_NONE)
			return true;
	return script->action_count > 0;
}
