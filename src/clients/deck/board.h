/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/json-value.h"
#include "deck/deck.h"

/* What a deck is for, read from the daemon's status. Start all zero. */
struct board {
	struct deck_board deck;
	struct json_object *status;
	struct deck_panel *panels;
	const char **fonts;
};

#define AUTO_BOARD __attribute__((cleanup(board_clear)))

/* Keeps a reference to @status, but reads only its strings afterwards. */
int board_from_status(struct board *board, struct json_object *status, struct error *error);
void board_clear(struct board *board);

/* Of one of the status's panels. */
struct geometry status_panel_geometry(struct json_object *panel);
struct switch_set status_panel_switches(struct json_object *panel);
