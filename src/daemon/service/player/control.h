/* SPDX-License-Identifier: MIT */
#pragma once

#include "engine/engine.h"
#include "service/player.h"
#include "store/store.h"

/*
 * States and the store as typed calls, for requests and for the kit's front end.
 *
 * What they cause comes as events, in the order of the kit's main program: EVENT_TIMER for switch
 * 1, switch 2 and then the other panels; then EVENT_PICTURE in the same order, with the address,
 * each time a stored picture is put on a panel, be it the same one again. A press is emitted before
 * what it causes. A frame whose time passed before it could be shown has no events of its own.
 */

/* @error is NULL on success. Always called from a later turn of the loop. */
typedef void (*player_done_fn)(const struct error *error, void *userdata);
/* @frame is NULL after an error, and lasts for the call. */
typedef void (*player_picture_fn)(const struct error *error, const struct frame *frame,
				  void *userdata);

/* Nothing more is called back with @userdata. The work itself is still done. */
void player_cancel(struct player *player, const void *userdata);

/* States. These take effect at once, but a picture may still have to be read. */

/* A state's name or, failing that, an address with a block or a picture. */
int player_goto(struct player *player, struct panel *panel, const char *state, struct error *error);
/* As the kit's command 2D does. Returns false, and changes nothing, if there is no such block. */
bool player_assign_block(struct player *player, struct panel *panel, unsigned address);
/* The block at @address, or else the picture alone, or else black. */
void player_show_address(struct player *player, struct panel *panel, unsigned address);
/* Of the stored picture that the panel is displaying; 0 for anything else. */
unsigned player_displayed_address(const struct player *player, const struct panel *panel);

void player_set_paused(struct player *player, bool paused);
/* As at power-up: lifts the pause, and applies the start states and the stored brightness. The
 * kit's panels lose what clients put on them even if they have no start state. */
void player_reboot(struct player *player);

/* Returns false if the pictures of the calls above are on their panels. Otherwise @done follows
 * when they are: wait for it before drawing on top, or the picture would cover the drawing. */
bool player_when_shown(struct player *player, player_done_fn done, void *userdata);

/* The store. */

/* Blocks (the set-up among them), the kit code, and which pictures exist. Lasts for this turn of
 * the loop, and includes each write whose @done has been called. */
const struct store_content *player_content(const struct player *player);

/* These are carried out in order. Each returns 0 and calls @done later, when a write is on the
 * disk, or fails at once and does not. They copy their arguments; NULL removes a picture or a
 * block. */
int player_get_picture(struct player *player, int kind, unsigned address, player_picture_fn done,
		       void *userdata, struct error *error);
int player_put_picture(struct player *player, int kind, unsigned address, const struct frame *frame,
		       player_done_fn done, void *userdata, struct error *error);
int player_put_block(struct player *player, enum block_set set, unsigned address,
		     const struct block *block, player_done_fn done, void *userdata,
		     struct error *error);
int player_put_kit_code(struct player *player, uint8_t code, player_done_fn done, void *userdata,
			struct error *error);
/* Pictures, blocks and the deck; not the kit code. Panels that were in a state turn black. */
int player_erase(struct player *player, player_done_fn done, void *userdata, struct error *error);

/* These two write to @ret or @out before @done, so that must last. */
int player_export_deck(struct player *player, struct buffer *out, player_done_fn done,
		       void *userdata, struct error *error);
int player_begin(struct player *player, struct transaction **ret, player_done_fn done,
		 void *userdata, struct error *error);
/* Takes @transaction, also when it fails. */
int player_commit(struct player *player, struct transaction *transaction, player_done_fn done,
		  void *userdata, struct error *error);
/* Takes @transaction, which may be NULL, and clears it away in the background. */
void player_discard(struct player *player, struct transaction *transaction);
