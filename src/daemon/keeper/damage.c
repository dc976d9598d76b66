/* SPDX-License-Identifier: MIT */
#include "keeper/damage.h"

#include "base/log.h"

static bool add_if_new(struct damage_list *list, const struct store_damage *damage)
{
	for (size_t i = 0; i < list->count; i++)
		if (strcmp(list->items[i].file, damage->file) == 0)
			return false;
	if (list->count == DAMAGE_LIST_MAX)
		return false;
	list->items[list->count++] = *damage;
	return true;
}

void damage_list_add(const struct store_damage *damage, void *userdata)
{
	add_if_new(userdata, damage);
}

void findings_note_damage(struct findings *findings, const struct store *store,
			  const struct damage_list *found)
{
	for (size_t i = 0; i < found->count; i++)
		if (add_if_new(&findings->damaged, &found->items[i]))
			log_warning("%s/%s is damaged, and is passed over: %s", store_path(store),
				    found->items[i].file, found->items[i].reason);
}

void findings_note_missing(struct findings *findings, struct picture_id id)
{
	for (size_t i = 0; i < findings->missing_count; i++)
		if (picture_id_equal(findings->missing[i], id))
			return;
	if (findings->missing_count == MISSING_LIST_MAX)
		return;
	findings->missing[findings->missing_count++] = id;
	log_warning("%s has no %s picture %u; showing black", id.in_deck ? "the deck" : "the store",
		    kind_name(id.kind), id.number);
}

void findings_forget(struct findings *findings, const struct store_content *changes)
{
	struct damage_list *list = &findings->damaged;
	size_t kept = 0;

	for (size_t i = 0; i < list->count; i++)
		if (list->items[i].picture.number
			    ? !store_changes_wrote(changes, list->items[i].picture)
			    : !(list->items[i].part & changes->parts))
			list->items[kept++] = list->items[i];
	list->count = kept;
	if (changes->parts & STORE_DECK)
		findings->missing_count = 0;
}
