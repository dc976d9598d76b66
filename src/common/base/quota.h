/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/clock.h"
#include "base/macro.h"

/* What clients may take. docs/reliability.md has the table. */

/* On each front end. One that has left counts until its requests are done. */
#define CLIENTS_MAX 128
#define REQUEST_LINE_MAX (32 * KIB)
#define REQUESTS_QUEUED_MAX 256 /* for each client */
/* For all requests that wait behind another of their client's, without their payloads. */
#define QUEUED_MEMORY_MAX (16 * MIB)
#define PICTURE_BYTES_MAX (256 * MIB)
/* A payload for panels of several kinds is held, to be decoded once for each. */
#define SHARED_PAYLOAD_MAX (16 * MIB)
#define PAYLOAD_SILENCE_US (10 * US_PER_SECOND)

/* A larger payload on the socket is decoded as it arrives. */
#define PAYLOAD_HELD_MAX (64 * KIB)
/* Past this much unread output, a client's requests wait. */
#define REPLIES_QUEUED_MAX (64 * KIB)
#define EVENTS_QUEUED_MAX (256 * KIB)
/* The system bus drops a connection that sends 32 MiB in one message. */
#define DBUS_REPLY_MAX (30 * MIB)

/* For the payloads and replies of all clients together. */
#define CLIENT_MEMORY_MAX (96 * MIB)
/* What decoding a streamed payload is reckoned to take of it. */
#define STREAM_MEMORY (2 * MIB)

#define ANIMATION_FRAMES_MAX 2048
#define ANIMATION_MEMORY_MAX (64 * MIB)	  /* on all panels together */
#define ANIMATION_DECODING_MAX (64 * MIB) /* for all that are still arriving */
#define ANIMATION_INTERVAL_MIN_US US_PER_MS
#define PRESS_DURATION_MAX_US US_PER_MINUTE
