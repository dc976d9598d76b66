/* SPDX-License-Identifier: MIT */
#include "service/player/cache.h"

#define KEY_IN_DECK (UINT32_C(1) << 31)

/* Never 0, since no picture has that number. */
static uint32_t key_of(struct picture_id id)
{
	return (id.in_deck ? KEY_IN_DECK : 0) | (uint32_t)id.kind << 16 | id.number;
}

static int place_of(const struct cache *cache, struct picture_id id)
{
	uint32_t key = key_of(id);

	for (int i = 0; i < CACHE_PICTURES_MAX; i++)
		if (cache->keys[i] == key)
			return i;
	return -1;
}

static void vacate(struct cache *cache, int place)
{
	frame_free(TAKE(cache->frames[place]));
	cache->keys[place] = 0;
	cache->used[place] = 0;
}

const struct frame *cache_find(struct cache *cache, struct picture_id id)
{
	int place = place_of(cache, id);

	if (place < 0)
		return NULL;
	cache->used[place] = ++cache->uses;
	return cache->frames[place];
}

void cache_add(struct cache *cache, struct picture_id id, struct frame *frame)
{
	int oldest = 0;

	cache_drop(cache, id);
	for (int i = 1; i < CACHE_PICTURES_MAX; i++)
		if (cache->used[i] < cache->used[oldest])
			oldest = i;
	vacate(cache, oldest);
	cache->keys[oldest] = key_of(id);
	cache->used[oldest] = ++cache->uses;
	cache->frames[oldest] = frame;
}

void cache_drop(struct cache *cache, struct picture_id id)
{
	int place = place_of(cache, id);

	if (place >= 0)
		vacate(cache, place);
}

void cache_drop_all(struct cache *cache, bool in_deck)
{
	for (int i = 0; i < CACHE_PICTURES_MAX; i++)
		if (!!(cache->keys[i] & KEY_IN_DECK) == in_deck)
			vacate(cache, i);
}
