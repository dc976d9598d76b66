/* SPDX-License-Identifier: MIT */
#include <stdio.h>

#include "base/parse.h"
#include "ctl/output.h"
#include "ctl/pictures.h"

#define ADDRESS_MAX 9999

static int put_one(struct ctl *ctl, const char *kind, int address, const char *path)
{
	AUTO_PICTURE struct picture picture = { 0 };
	int r = picture_load(ctl, path, TARGET_STORE, kind, &picture);

	if (r == 0)
		r = ctl_connect(ctl);
	if (r < 0)
		return r;
	r = ctl_check(ctl, oledd_store_put(ctl->oledd, kind, address, picture.png.data,
					   picture.png.size, picture.options.list));
	if (r == 0 && picture.frame_count > 1)
		print_note(
			"oledctl: %s has %u frames, and only the first is stored; a deck takes all",
			input_name(path), picture.frame_count);
	return picture_blame(ctl, path, r);
}

int verb_store_put(struct ctl *ctl)
{
	const char *const *arguments = ctl->command.arguments;
	size_t count = ctl->command.argument_count - 2;
	int first, r = parse_int(arguments[1], 1, ADDRESS_MAX, &first, &ctl->error);

	if (r < 0) {
		error_prefix(&ctl->error, "address");
		return r;
	}
	/* After a failure the transaction ends with the connection. */
	if (count > 1)
		r = ctl_call(ctl, OLEDD_LIST("store", "begin"), NULL, NULL, NULL);
	for (size_t i = 0; r == 0 && i < count; i++) {
		progress_show("Storing pictures", i, count);
		r = put_one(ctl, arguments[0], first + (int)i, arguments[2 + i]);
	}
	if (r == 0 && count > 1)
		r = ctl_call(ctl, OLEDD_LIST("store", "commit"), NULL, NULL, NULL);
	return r < 0 ? r : ctl_sync_online(ctl);
}

int verb_store_get(struct ctl *ctl)
{
	const char *const *arguments = ctl->command.arguments;

	return save_reply(ctl, OLEDD_LIST("store", "get", arguments[0], arguments[1]),
			  arguments[2]);
}

int verb_store_attribute(struct ctl *ctl)
{
	const char *const *arguments = ctl->command.arguments;
	AUTO_BUFFER struct buffer block = { 0 };
	char *digits;
	int r;

	if (arguments[2])
		return verb_forward_to_all(ctl);
	r = ctl_call(ctl, OLEDD_LIST("store", "attribute", arguments[0], arguments[1]), NULL, NULL,
		     &block);
	if (r < 0)
		return r;
	digits = (char *)block.data;
	digits[strcspn(digits, "\n")] = '\0';
	json_set_text(ctl->result, "block", digits);
	if (!ctl->command.json)
		print_line("%s", digits);
	return 0;
}

/* As in "1-4, 9". */
static void append_ranges(struct buffer *text, struct json_object *addresses)
{
	for (size_t i = 0; i < json_length(addresses); i++) {
		int64_t first = json_object_get_int(json_item(addresses, i)), last = first;

		while (json_object_get_int(json_item(addresses, i + 1)) == last + 1 && last >= 0) {
			last++;
			i++;
		}
		buffer_printf(text, "%s%d", text->size ? ", " : "", (int)first);
		if (last > first)
			buffer_printf(text, "-%d", (int)last);
	}
}

static void add_sets(struct table *table, const char *what, struct json_object *sets)
{
	if (!json_object_is_type(sets, json_type_object))
		return;
	json_object_object_foreach(sets, kind, addresses) {
		AUTO_BUFFER struct buffer ranges = { 0 };

		if (json_length(addresses) == 0)
			continue;
		append_ranges(&ranges, addresses);
		table_cell(table, "%s", what);
		table_cell(table, "%s", kind);
		table_cell(table, "%zu", json_length(addresses));
		table_cell(table, "%s", buffer_text(&ranges));
		table_end_row(table);
	}
}

static void print_deck(struct json_object *deck)
{
	struct json_object *states = json_member(deck, "states");
	AUTO_BUFFER struct buffer names = { 0 };
	int pictures = json_int(deck, "pictures");

	if (!deck) {
		print_line("Deck: none");
		return;
	}
	for (size_t i = 0; i < json_length(states); i++)
		buffer_printf(&names, "%s%s", i ? ", " : ": ", json_as_text(json_item(states, i)));
	print_line("Deck: %d picture%s in %zu state%s%s", pictures, plural(pictures),
		   json_length(states), plural(json_length(states)), buffer_text(&names));
}

int verb_store_list(struct ctl *ctl)
{
	struct json_object *store, *damaged;
	struct table table = { 0 };
	int r = ctl_call_json(ctl, OLEDD_LIST("store", "list"), NULL, NULL, &store);

	if (r < 0)
		return r;
	set_result(ctl, store);
	if (ctl->command.json)
		return 0;

	print_line("Store: %s", json_text(store, "path"));
	if (!json_flag(store, "writable"))
		print_line("Not writable: %s", json_text(store, "reason"));
	print_deck(json_member(store, "deck"));
	if (json_member(store, "kit_code"))
		print_line("Kit code: %s", json_text(store, "kit_code"));
	damaged = json_member(store, "damaged");
	for (size_t i = 0; i < json_length(damaged); i++)
		print_line("Damaged: %s: %s", json_text(json_item(damaged, i), "file"),
			   json_text(json_item(damaged, i), "reason"));

	print_text("\n");
	table_row(&table, OLEDD_LIST("WHAT", "KIND", "COUNT", "ADDRESSES"));
	add_sets(&table, "pictures", json_member(store, "pictures"));
	add_sets(&table, "blocks", json_member(store, "blocks"));
	table_print(&table);
	return 0;
}
