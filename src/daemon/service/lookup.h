/* SPDX-License-Identifier: MIT */
#pragma once

#include "service/panel.h"

/* Panels as clients name them, in any case. An error lists the panels that there are. */

int lookup_panel(struct service *service, const char *name, struct panel **ret,
		 struct error *error);
/* Names between commas, or "all" unless a panel has that name. */
int lookup_panels(struct service *service, const char *names, panel_set *ret, struct error *error);
bool lookup_means_all(struct service *service, const char *names);
panel_set lookup_all(const struct service *service);

/* The first of @panels after @after, or after none if that is NULL; else NULL. */
struct panel *lookup_next(const struct service *service, panel_set panels,
			  const struct panel *after);

#define PANEL_FOREACH(service, panels)                                        \
	for (struct panel *panel = lookup_next(service, panels, NULL); panel; \
	     panel = lookup_next(service, panels, panel))
