/* SPDX-License-Identifier: MIT */
#pragma once

#include "service/service.h"

/* Stands in for NKK's S02L2 controller on the port or device of the [kit] section, if there is
 * one, and follows reloads: see oledd-kit(7). */
struct kit_server;

/* Fails if the port cannot be made. A device that is missing is waited for. */
int kit_server_new(struct service *service, struct kit_server **ret, struct error *error);
/* Also for NULL. Before service_free(). */
void kit_server_free(struct kit_server *server);
DEFINE_AUTO(struct kit_server *, kit_server_free)
