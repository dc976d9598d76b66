/* SPDX-License-Identifier: MIT */
#include "keeper/cache.h"

static int place_of(const struct cache *cache, struct picture_id id)
{
	for (int i = 0; i < CACHE_PICTURES_MAX; i++)
		if (picture_id_equal(cache->ids[i], id))
			return i;
	return -1;
}

static void vacate(struct cache *cache, int place)
{
	frame_free(TAKE(cache->frames[place]));
	cache->ids[place].number = 0;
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
	int oldest = 0, same = place_of(cache, id);

	if (same >= 0)
		vacate(cache, same);
	for (int i = 1; i < CACHE_PICTURES_MAX; i++)
		if (cache->used[i] < cache->used[oldest])
			oldest = i;
	vacate(cache, oldest);
	cache->ids[oldest] = id;
	cache->used[oldest] = ++cache->uses;
	cache->frames[oldest] = frame;
}

void cache_drop_written(struct cache *cache, const struct store_content *changes)
{
	for (int i = 0; i < CACHE_PICTURES_MAX; i++)
		if (cache->frames[i] && (!changes || store_changes_wrote(changes, cache->ids[i])))
			vacate(cache, i);
}
