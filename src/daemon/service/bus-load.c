/* SPDX-License-Identifier: MIT */
#include "service/bus-load.h"

#define LOAD_WINDOW_US (2 * US_PER_SECOND)

void bus_loads_sample(struct service *service, uint64_t now_us)
{
	for (size_t bus = 0; bus < service->settings->wiring->bus_count; bus++) {
		struct bus_load *load = &service->bus_loads[bus];
		uint64_t busy_us, age_us = now_us - load->since_us[1];

		if (age_us < LOAD_WINDOW_US)
			continue;
		busy_us = board_busy_us(service->board, (int)bus);
		/* Whatever gives a bus work takes a sample, so after a long gap it was idle. */
		if (age_us > 2 * LOAD_WINDOW_US)
			*load = (struct bus_load){ { now_us - LOAD_WINDOW_US, now_us },
						   { busy_us, busy_us } };
		else
			*load = (struct bus_load){ { load->since_us[1], now_us },
						   { load->busy_us[1], busy_us } };
	}
}
