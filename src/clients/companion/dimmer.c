/* SPDX-License-Identifier: MIT */
#include "companion/dimmer.h"

static void settle(struct dimmer *dimmer);

static void on_reply(UNUSED struct oledd *oledd, UNUSED int result, UNUSED const void *data,
		     UNUSED size_t size, void *userdata)
{
	struct dimmer *dimmer = userdata;

	dimmer->unanswered--;
	settle(dimmer);
}

/* One round at a time, so that a dragged slider does not pile requests up. */
static void settle(struct dimmer *dimmer)
{
	struct json_object *panels = json_member(upstream_status(dimmer->upstream), "panels");
	char level[16] = "restore";

	if (!dimmer->is_stale || dimmer->unanswered > 0)
		return;
	dimmer->is_stale = false;
	if (dimmer->level != DIMMER_OWN_LEVELS)
		snprintf(level, sizeof(level), "%d", dimmer->level);
	for (size_t i = 0; i < json_length(panels); i++)
		if (upstream_send(dimmer->upstream,
				  OLEDD_LIST("brightness", json_text(json_item(panels, i), "name"),
					     level),
				  OLEDD_LIST("owned", "yes"), on_reply, dimmer, NULL) == 0)
			dimmer->unanswered++;
}

void dimmer_set(struct dimmer *dimmer, int level)
{
	dimmer->is_stale |= dimmer->level != DIMMER_OWN_LEVELS || level != DIMMER_OWN_LEVELS;
	dimmer->level = level;
	settle(dimmer);
}

void dimmer_refresh(struct dimmer *dimmer)
{
	dimmer_set(dimmer, dimmer->level);
}
