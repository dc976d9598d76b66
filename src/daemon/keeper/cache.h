/* SPDX-License-Identifier: MIT */
#pragma once

#include "store/store.h"

/* At most 8 MiB, of the largest kind. */
#define CACHE_PICTURES_MAX 512

/* The decoded pictures that were used last. All zero is an empty cache. */
struct cache {
	struct picture_id ids[CACHE_PICTURES_MAX]; /* the number is 0 in a free place */
	uint64_t used[CACHE_PICTURES_MAX];
	struct frame *frames[CACHE_PICTURES_MAX];
	uint64_t uses;
};

/* NULL if it is not there. The frame lasts until the cache is next changed. */
const struct frame *cache_find(struct cache *cache, struct picture_id id);
/* Takes @frame. */
void cache_add(struct cache *cache, struct picture_id id, struct frame *frame);
/* NULL stands for every picture. */
void cache_drop_written(struct cache *cache, const struct store_content *changes);
