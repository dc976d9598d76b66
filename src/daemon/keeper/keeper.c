/* SPDX-License-Identifier: MIT */
#include "base/log.h"
#include "keeper/private.h"

DEFINE_AUTO(struct keeper *, keeper_free)

int keeper_new(sd_event *loop, struct jobs *jobs, const char *path, struct keeper **ret,
	       struct error *error)
{
	AUTO_FREE struct damage_list *damage = calloc(1, sizeof(*damage));
	AUTO(keeper_free) struct keeper *keeper = calloc(1, sizeof(*keeper));
	struct error refusal;
	int r;

	if (!keeper || !damage)
		return error_no_memory(error);
	keeper->loop = loop;
	keeper->jobs = jobs;
	TAILQ_INIT(&keeper->tasks);
	r = store_open(path, &keeper->store, error);
	if (r < 0)
		return r;
	store_read_changes(keeper->store, &keeper->content, damage_list_add, damage);
	store_read_kept_values(keeper->store, &keeper->kept_values, damage_list_add, damage);
	findings_note_damage(&keeper->findings, keeper->store, damage);
	if (store_check_writable(keeper->store, &refusal) < 0)
		log_warning("%s; nothing can be stored", refusal.message);
	*ret = TAKE(keeper);
	return 0;
}

void keeper_free(struct keeper *keeper)
{
	if (!keeper)
		return;
	cache_drop_written(&keeper->cache, NULL);
	if (keeper->store)
		store_content_clear(&keeper->content);
	store_close(keeper->store);
	buffer_clear(&keeper->kept_values);
	free(keeper);
}

void keeper_on_change(struct keeper *keeper,
		      void (*changed)(const struct keeper_change *change, void *userdata),
		      void *userdata)
{
	keeper->changed = changed;
	keeper->userdata = userdata;
}

const struct store *keeper_store(const struct keeper *keeper)
{
	return keeper->store;
}

const struct store_content *keeper_content(const struct keeper *keeper)
{
	return &keeper->content;
}

const struct damage_list *keeper_damage(const struct keeper *keeper)
{
	return &keeper->findings.damaged;
}

struct buffer keeper_take_kept_values(struct keeper *keeper)
{
	struct buffer text = keeper->kept_values;

	keeper->kept_values = (struct buffer){ 0 };
	return text;
}
