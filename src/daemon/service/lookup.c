/* SPDX-License-Identifier: MIT */
#include "service/lookup.h"

#include <strings.h>

#include "base/buffer.h"

static int find(struct service *service, const char *name, size_t length, struct panel **ret,
		struct error *error)
{
	AUTO_BUFFER struct buffer names = { 0 };

	for (size_t i = 0; i < service->panel_count; i++) {
		const char *own = service->panels[i]->name;

		if (strlen(own) == length && strncasecmp(own, name, length) == 0) {
			*ret = service->panels[i];
			return 0;
		}
	}
	for (size_t i = 0; error && i < service->panel_count; i++)
		buffer_printf(&names, "%s%s", i > 0 ? ", " : "the panels are ",
			      service->panels[i]->name);
	return error_set(error, ERROR_UNKNOWN_PANEL, "no panel is called \"%.*s\"; %s",
			 (int)MIN(length, 64), name,
			 names.size > 0 ? buffer_text(&names) : "none is configured");
}

int lookup_panel(struct service *service, const char *name, struct panel **ret, struct error *error)
{
	return find(service, name, strlen(name), ret, error);
}

bool lookup_means_all(struct service *service, const char *names)
{
	struct panel *panel;

	return strcasecmp(names, "all") == 0 && service->panel_count > 0 &&
	       lookup_panel(service, names, &panel, NULL) < 0;
}

int lookup_panels(struct service *service, const char *names, panel_set *ret, struct error *error)
{
	panel_set panels = 0;

	if (lookup_means_all(service, names)) {
		*ret = lookup_all(service);
		return 0;
	}
	do {
		size_t length = strcspn(names, ",");
		struct panel *panel = NULL;
		int r = find(service, names, length, &panel, error);

		if (!panel)
			return r;
		panels |= (panel_set)1 << panel->index;
		names += length;
	} while (*names++);
	*ret = panels;
	return 0;
}

panel_set lookup_all(const struct service *service)
{
	return service->panel_count == 0 ? 0 : ~(panel_set)0 >> (PANELS_MAX - service->panel_count);
}

struct panel *lookup_next(const struct service *service, panel_set panels,
			  const struct panel *after)
{
	for (int i = after ? after->index + 1 : 0; i < (int)service->panel_count; i++)
		if (panel_set_has(panels, i))
			return service->panels[i];
	return NULL;
}
