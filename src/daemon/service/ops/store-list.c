/* SPDX-License-Identifier: MIT */
/* The reply to "store list", as docs/store.md describes it. It reads nothing from the disk. */
#include "base/json-value.h"
#include "service/ops/store.h"

static void list_pictures(const struct store_content *content, struct json_object *kinds)
{
	for (int kind = 0; kind < kind_count(); kind++) {
		struct json_object *addresses = NULL;

		for (int address = 1; address <= ADDRESS_MAX; address++) {
			if (!picture_set_has(&content->pictures, kind, address))
				continue;
			if (!addresses)
				addresses =
					json_set(kinds, kind_name(kind), json_object_new_array());
			json_append(addresses, json_object_new_int(address));
		}
	}
}

static void list_blocks(const struct block_table *table, struct json_object *addresses)
{
	for (size_t i = 0; i < table->count; i++)
		json_append(addresses,
			    json_object_new_int((int)block_get(&table->blocks[i], BLOCK_ADDRESS)));
}

static struct json_object *describe_deck(const struct chart *chart)
{
	struct json_object *deck = json_object_new_object();
	struct json_object *states = json_set(deck, "states", json_object_new_array());
	struct json_object *starts = json_set(deck, "start", json_object_new_object());

	for (size_t i = 0; i < chart->state_count; i++)
		if (!chart_is_case(chart, i))
			json_append(states, json_object_new_string(chart->states[i].name));
	for (size_t i = 0; i < chart->starts.count; i++)
		json_set_text(starts, chart->panels[chart->starts.items[i].panel],
			      chart->states[chart->starts.items[i].value].name);
	for (size_t i = 0; i < chart->page_count; i++)
		json_append(i == 0 ? json_set(deck, "pages", json_object_new_array())
				   : json_member(deck, "pages"),
			    json_object_new_string(chart->pages[i].name));
	json_set_int(deck, "pictures", chart->picture_count);
	return deck;
}

static void list_damage(const struct damage_list *list, struct json_object *files)
{
	for (size_t i = 0; i < list->count; i++) {
		struct json_object *file = json_append(files, json_object_new_object());

		json_set_text(file, "file", list->items[i].file);
		json_set_text(file, "reason", list->items[i].reason);
	}
}

int run_store_list(struct request *request, struct error *error)
{
	const struct keeper *keeper = request->service->keeper;
	const struct store_content *content = keeper_content(keeper);
	struct json_object *blocks, *json = json_object_new_object();
	struct error refusal = { 0 };

	json_set_int(json, "format", content->format);
	json_set_text(json, "path", store_path(keeper_store(keeper)));
	json_set_flag(json, "writable", store_check_writable(keeper_store(keeper), &refusal) == 0);
	json_set_text(json, "reason", refusal.message);
	list_pictures(content, json_set(json, "pictures", json_object_new_object()));
	blocks = json_set(json, "blocks", json_object_new_object());
	for (int set = 0; set < BLOCK_SET_COUNT; set++)
		list_blocks(&content->blocks[set],
			    json_set(blocks, block_set_names[set], json_object_new_array()));
	json_set(json, "kit_code",
		 content->kit_code == NO_KIT_CODE ? NULL : json_object_new_int(content->kit_code));
	json_set(json, "deck", content->chart ? describe_deck(content->chart) : NULL);
	list_damage(keeper_damage(keeper), json_set(json, "damaged", json_object_new_array()));
	return request_reply_json(request, json, error);
}
