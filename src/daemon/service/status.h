/* SPDX-License-Identifier: MIT */
#pragma once

#include "service/service.h"

struct json_object;

/* The reply to "status"; NULL when out of memory. */
struct json_object *status_describe(struct service *service);

/* Call before giving the board work: bus load is measured without a timer. */
void status_sample_load(struct service *service, uint64_t now_us);
