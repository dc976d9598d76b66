/* SPDX-License-Identifier: MIT */
#pragma once

#include "service/service.h"

/* Call before giving the board work: the load is measured without a timer. */
void bus_loads_sample(struct service *service, uint64_t now_us);
