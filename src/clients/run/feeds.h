/* SPDX-License-Identifier: MIT */
#pragma once

#include "deck/script.h"
#include "run/tools.h"

/* Keeps the daemon's values up with the sources that a script names. */
struct feeds;

/* Returns NULL when out of memory. */
struct feeds *feeds_new(const struct tools *tools);
/* Nothing more is read or sent. Their commands end with the shell. */
void feeds_stop(struct feeds *feeds);
/* After that, upstream_free() and jobs_finish(). */
void feeds_free(struct feeds *feeds);

/* A source that the script before had too goes on undisturbed. */
void feeds_set_script(struct feeds *feeds, const struct script *script);
void feeds_take_message(struct feeds *feeds, const struct broker_message *message);
void feeds_forget_messages(struct feeds *feeds);
/* Sends nothing until the next feeds_set_script(), and then all. A runner that is about to give way
 * would take the values of the one that stays with it. */
void feeds_hold_back(struct feeds *feeds);
