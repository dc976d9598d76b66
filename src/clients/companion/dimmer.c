/* SPDX-License-Identifier: MIT */
#include "companion/dimmer.h"

#include "base/parse.h"
#include "parts/part.h"

#define RESTORE_TIMEOUT_MS 1000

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
	if (!dimmer->is_stale || dimmer->unanswered > 0)
		return;
	dimmer->is_stale = false;
	for (size_t i = 0; i < dimmer->count; i++) {
		const struct dimmed_panel *panel = &dimmer->panels[i];
		int wanted = dimmer->level == DIMMER_OWN_LEVELS ? panel->own_level : dimmer->level;
		char level[16];

		/* The request would wake it. */
		if (wanted == panel->seen_level)
			continue;
		snprintf(level, sizeof(level), "%d", wanted);
		if (upstream_send(dimmer->upstream, OLEDD_LIST("brightness", panel->name, level),
				  NULL, on_reply, dimmer, NULL) == 0)
			dimmer->unanswered++;
	}
}

/* The daemon tells of a change before it answers the request, so any other change is not ours. */
static const struct dimmed_panel *see_level(struct dimmer *dimmer, const char *name, int level)
{
	for (size_t i = 0; i < dimmer->count; i++) {
		struct dimmed_panel *panel = &dimmer->panels[i];

		if (strcmp(panel->name, name) != 0)
			continue;
		if (level != panel->seen_level && dimmer->unanswered == 0)
			panel->own_level = level;
		panel->seen_level = level;
		return panel;
	}
	return NULL;
}

void dimmer_read_status(struct dimmer *dimmer, struct json_object *status)
{
	struct json_object *list = json_member(status, "panels");
	struct dimmed_panel panels[PANELS_MAX];
	size_t count = MIN(json_length(list), PANELS_MAX);

	for (size_t i = 0; i < count; i++) {
		const char *name = json_text(json_item(list, i), "name");
		int level = json_int(json_item(list, i), "brightness");
		const struct dimmed_panel *known = see_level(dimmer, name, level);

		panels[i] = (struct dimmed_panel){ "", known ? known->own_level : level, level };
		snprintf(panels[i].name, sizeof(panels[i].name), "%s", name);
	}
	memcpy(dimmer->panels, panels, count * sizeof(panels[0]));
	dimmer->count = count;
	dimmer->is_stale |= dimmer->level != DIMMER_OWN_LEVELS;
	settle(dimmer);
}

void dimmer_read_event(struct dimmer *dimmer, const struct oledd_event *event)
{
	int level;

	if (parse_int(event_text(event, "brightness"), 0, BRIGHTNESS_MAX, &level, NULL) == 0)
		see_level(dimmer, event_text(event, "panel"), level);
}

void dimmer_set(struct dimmer *dimmer, int level)
{
	dimmer->is_stale = true;
	dimmer->level = level;
	settle(dimmer);
}

void dimmer_restore(const struct dimmer *dimmer, const char *socket_path)
{
	struct oledd *oledd;

	if ((dimmer->level == DIMMER_OWN_LEVELS && dimmer->unanswered == 0) ||
	    oledd_open(socket_path, &oledd) < 0)
		return;
	oledd_set_timeout(oledd, RESTORE_TIMEOUT_MS);
	for (size_t i = 0; i < dimmer->count; i++)
		oledd_brightness(oledd, dimmer->panels[i].name, dimmer->panels[i].own_level, NULL);
	oledd_close(oledd);
}
