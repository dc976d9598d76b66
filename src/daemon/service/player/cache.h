/* SPDX-License-Identifier: MIT */
#pragma once

#include "store/store.h"

/* At most 8 MiB, of the largest kind. */
#define CACHE_PICTURES_MAX 512

/* The decoded pictures that were used last. All zero is an empty cache. */
struct cache {
	uint32_t keys[CACHE_PICTURES_MAX]; /* 0 in a free place */
	uint64_t used[CACHE_PICTURES_MAX];
	struct frame *frames[CACHE_PICTURES_MAX];
	uint64_t uses;
};

static inline bool picture_id_equal(struct picture_id a, struct picture_id b)
{
	return a.kind == b.kind && a.number == b.number && a.in_deck == b.in_deck;
}

/* NULL if it is not there. The frame lasts until the cache is next changed. */
const struct frame *cache_find(struct cache *cache, struct picture_id id);
/* Takes @frame. */
void cache_add(struct cache *cache, struct picture_id id, struct frame *frame);
void cache_drop(struct cache *cache, struct picture_id id);
/* All pictures of the deck, or all the others. */
void cache_drop_all(struct cache *cache, bool in_deck);
