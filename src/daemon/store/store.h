/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/bits.h"
#include "base/byte-reader.h"
#include "parts/kind.h"
#include "states/block.h"
#include "states/chart.h"

/*
 * Pictures, blocks and the deck on the disk: see docs/store.md. Every call may wait for the disk.
 * Any thread may make one, but calls that take the store must not overlap; nor must calls that
 * take the same transaction. A write that returns 0 is durable. One that fails, or never returns,
 * is wholly there or wholly absent.
 */

/* The newest. A store keeps an older one until it is given a deck that needs more. */
#define STORE_FORMAT CHART_FORMAT
#define TRANSACTION_BYTES_MAX (512 * MIB)
/* An export is made in memory. */
#define EXPORT_BYTES_MAX (64 * MIB)
#define NO_KIT_CODE (-1)

struct store;
struct transaction;

struct picture_id {
	int kind;
	unsigned number; /* an address or, in the deck, a picture of the chart */
	bool in_deck;
};

static inline bool picture_id_equal(struct picture_id a, struct picture_id b)
{
	return a.kind == b.kind && a.number == b.number && a.in_deck == b.in_deck;
}

/* Makes the folder if it is missing, and writes nothing else. Fails only with ERROR_BUSY, if it is
 * open elsewhere, with ERROR_UNSUPPORTED for a newer format, or for want of memory. */
int store_open(const char *path, struct store **ret, struct error *error);
void store_close(struct store *store);
DEFINE_AUTO(struct store *, store_close)

/* These two may be called at any time. */
const char *store_path(const struct store *store);
/* Fails, with the reason, if writes are bound to fail. */
int store_check_writable(const struct store *store, struct error *error);

enum store_part {
	STORE_PICTURES = 1 << 0,
	STORE_BLOCKS = 1 << 1,
	STORE_DECK = 1 << 2,
	STORE_KIT_CODE = 1 << 3,
	STORE_ALL = (1 << 4) - 1,
	STORE_KEPT_VALUES = 1 << 4, /* read once, and so no part of the content */
};

/* Some of the pictures that have an address. */
struct picture_set {
	uint8_t bits[KINDS_MAX][BITS_SIZE(ADDRESS_MAX)];
};

static inline bool picture_set_has(const struct picture_set *set, int kind, unsigned address)
{
	return address <= ADDRESS_MAX && bits_has(set->bits[kind], address);
}

/* Where pictures are read from; negative for a folder that is missing. They give the same pictures,
 * whatever is committed, until the next store_tidy() or write. */
struct store_folders {
	int content_fd;
	int deck_fd;
};

/* All that is stored but the pixels. */
struct store_content {
	unsigned parts; /* the members below that have been read */
	struct store_folders folders;
	bool moved;		     /* a commit has put every picture in a new folder */
	struct picture_set written;  /* or removed, since the last reading */
	struct picture_set pictures; /* in changes, only those that were written */
	struct block_table blocks[BLOCK_SET_COUNT];
	struct chart *chart; /* NULL without a deck */
	int kit_code;
	int format;
};

struct store_damage {
	enum store_part part;
	struct picture_id picture; /* its number is 0 for any other file */
	char file[80];		   /* below the store's folder */
	char reason[160];
};

typedef void (*store_damage_fn)(const struct store_damage *damage, void *userdata);

/* Reads what has changed since the last call: the first time, all. Opens no picture.
 * What is damaged is reported and left out. */
void store_read_changes(struct store *store, struct store_content *ret, store_damage_fn on_damage,
			void *userdata);
/* Brings @content up to date. What that displaces is left in @changes, to be cleared. */
void store_content_apply(struct store_content *content, struct store_content *changes);
void store_content_clear(struct store_content *content);

static inline bool store_changes_wrote(const struct store_content *changes, struct picture_id id)
{
	return id.in_deck ? changes->parts & STORE_DECK
			  : picture_set_has(&changes->written, id.kind, id.number);
}

/* Whether a reading of this picture that began before the changes may have gone wrong. */
static inline bool store_changes_spoil(const struct store_content *changes, struct picture_id id)
{
	return changes->moved || store_changes_wrote(changes, id);
}

/* May overlap with any call. A deck's picture that this kind lacks is scaled from another. A
 * missing one is ERROR_NOT_FOUND; a damaged one is reported, and ERROR_STORE_FAILED. */
int store_read_picture(struct store_folders folders, struct picture_id id, struct frame **ret,
		       store_damage_fn on_damage, void *userdata, struct error *error);
/* Appends their lines. What is damaged is reported and left out. */
void store_read_kept_values(struct store *store, struct buffer *out, store_damage_fn on_damage,
			    void *userdata);
/* Appends the deck to @out as a bundle. */
int store_export_deck(struct store *store, struct buffer *out, struct error *error);

/* In these, NULL removes what is at the address: ERROR_NOT_FOUND if nothing is. */
int store_write_picture(struct store *store, int kind, unsigned address, const struct frame *frame,
			struct error *error);
/* @block holds @address in its first two bytes. */
int store_write_block(struct store *store, enum block_set set, unsigned address,
		      const struct block *block, struct error *error);
int store_write_kit_code(struct store *store, uint8_t code, struct error *error);
/* @text is whole lines. */
int store_write_kept_values(struct store *store, const char *text, struct error *error);

/* A transaction gathers writes on the disk, out of sight. One that fails leaves it as it was.
 * Removing what is not there is no error here. */
int store_begin(struct store *store, struct transaction **ret, struct error *error);
int transaction_write_picture(struct transaction *transaction, int kind, unsigned address,
			      const struct frame *frame, struct error *error);
int transaction_write_block(struct transaction *transaction, enum block_set set, unsigned address,
			    const struct block *block, struct error *error);
/* Of all pictures, blocks and the deck, stored or gathered so far. The kit code stays. */
int transaction_erase(struct transaction *transaction, struct error *error);
int transaction_load_deck(struct transaction *transaction, struct byte_reader *bundle,
			  struct error *error);
bool transaction_erases(const struct transaction *transaction);
/* Lays what was gathered over what is stored by now, in one step. Only once for a transaction. */
int store_commit(struct store *store, struct transaction *transaction, struct error *error);
/* Removes what was not committed. Before store_close(). */
void transaction_free(struct transaction *transaction);
DEFINE_AUTO(struct transaction *, transaction_free)

/* Removes what the last commit replaced. If this fails or is left out, the next commit does it. */
int store_tidy(struct store *store, struct error *error);
