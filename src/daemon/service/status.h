/* SPDX-License-Identifier: MIT */
#pragma once

#include "service/service.h"

struct json_object;

/* The reply to "status"; NULL when out of memory. */
struct json_object *status_describe(struct service *service);
