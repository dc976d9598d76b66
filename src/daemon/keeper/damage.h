/* SPDX-License-Identifier: MIT */
#pragma once

#include "store/store.h"

/* Past these, more is neither logged nor listed. */
#define DAMAGE_LIST_MAX 64
#define MISSING_LIST_MAX 64

/* All zero is an empty list. */
struct damage_list {
	struct store_damage items[DAMAGE_LIST_MAX];
	size_t count;
};

/* What has been logged of the store, so that it is logged once. */
struct findings {
	struct damage_list damaged;
	struct picture_id missing[MISSING_LIST_MAX];
	size_t missing_count;
};

/* A store_damage_fn for a job's own list, which is @userdata. */
void damage_list_add(const struct store_damage *damage, void *userdata);

void findings_note_damage(struct findings *findings, const struct store *store,
			  const struct damage_list *found);
void findings_note_missing(struct findings *findings, struct picture_id id);
/* Of what has been written again. */
void findings_forget(struct findings *findings, const struct store_content *changes);
