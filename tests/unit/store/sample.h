/* SPDX-License-Identifier: MIT */
#pragma once

#include "store/store.h"

/* Content for tests, and a store in a folder of their own. */

#define KEY_KIND kind_find("64x48-color")
#define ROCKER_KIND kind_find("96x64-mono")
/* A deck of this name has a value. */
#define SAMPLE_OF_FORMAT_2 "live"
#define JUNK "not what was written"

/* The store's folder, which exists from the first store_open() until sample_remove_store(). */
extern char sample_path[];

void sample_set_up(void);
void sample_tear_down(void);
void sample_remove_store(void);
struct store *sample_open(void);

/* Pixels that differ with @seed. */
struct frame *sample_frame(int kind, unsigned seed);
/* A deck of one state called @name, with @frames pictures for keys. */
void sample_bundle(const char *name, unsigned frames, struct buffer *out);

int sample_put(struct store *store, unsigned address, unsigned seed, struct error *error);
int sample_load_deck(struct store *store, const char *name, unsigned frames, struct error *error);
/* Pictures 1 to 3, a rocker's picture, blocks of both sets, a deck and a kit code. */
void sample_fill(struct store *store);

/* Replaces a file below the store's folder. */
void sample_overwrite(const char *path, const void *bytes, size_t size);
/* The number of files in the store that hold @text, or whose path does. */
unsigned sample_count_holding(const char *text);
unsigned sample_count_named(const char *text);

/* Text that differs if anything that can be read from the store does; the caller frees it. */
char *sample_describe(const struct store_content *content);
/* Opens the store for that, and adds the damage that it reports. */
char *sample_describe_disk(void);
