/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/clock.h"
#include "broker/broker.h"
#include "mqtt/topics.h"

/* A gesture that could not be published within this time never is. */
#define GESTURE_AGE_MAX_US (2 * US_PER_SECOND)
/* Past this many in a second, failures are only counted. */
#define REPORTS_PER_SECOND_MAX 20
/* Bounds what earlier runs may have left behind to be cleared. */
#define RETAINED_TOPICS_MAX 2048
#define INFO_BYTES_MAX (4 * KIB)
#define DECK_INFO_BYTES_MAX (4 * MIB)

/* Carries messages between the daemon and the broker until @loop ends. */
int relay_run(sd_event *loop, const char *socket_path, const struct naming *naming,
	      const struct broker_settings *settings);
