/* SPDX-License-Identifier: MIT */
#include "ctl/output.h"
#include "states/declaration.h"

/* Prints a reply that is one text. */
static int print_reply(struct ctl *ctl, const char *const *words, const char *member)
{
	AUTO_BUFFER struct buffer text = { 0 };
	int r = ctl_call(ctl, words, NULL, NULL, &text);

	if (r < 0)
		return r;
	json_set_text(ctl->result, member, buffer_text(&text));
	buffer_printf(&text, "\n");
	if (!ctl->command.json)
		print_text(buffer_text(&text));
	return 0;
}

int verb_set(struct ctl *ctl)
{
	const char *name = ctl->command.arguments[0], *text = ctl->command.arguments[1];
	AUTO_BUFFER struct buffer payload = { 0 };
	int r;

	if (!text == !ctl_option(ctl, "by"))
		return ctl_misuse(ctl, "set takes NAME VALUE, or NAME --by N");
	/* A document may be longer than the line of a request. */
	if (!text || strlen(text) <= VALUE_BYTES_MAX)
		return verb_forward_to_all(ctl);
	if (buffer_printf(&payload, "%s", text) < 0)
		return error_no_memory(&ctl->error);
	r = ctl_call(ctl, OLEDD_LIST("set", name), ctl_request_options(ctl).list, &payload, NULL);
	return r < 0 ? r : ctl_sync_online(ctl);
}

int verb_get(struct ctl *ctl)
{
	return print_reply(ctl, OLEDD_LIST("get", ctl->command.arguments[0]), "value");
}

int verb_page(struct ctl *ctl)
{
	if (ctl->command.argument_count > 0)
		return verb_forward_to_all(ctl);
	return print_reply(ctl, OLEDD_LIST("page"), "page");
}

int verb_values(struct ctl *ctl)
{
	struct json_object *reply, *values;
	struct table table = { 0 };
	int r = ctl_call_json(ctl, OLEDD_LIST("values"), NULL, NULL, &reply);

	if (r < 0)
		return r;
	set_result(ctl, reply);
	values = json_member(reply, "values");
	if (ctl->command.json || !json_object_is_type(values, json_type_object))
		return 0;
	json_object_object_foreach(values, name, value) {
		table_cell(&table, "%s", name);
		table_cell(&table, "%s", value ? json_as_text(value) : "--");
		table_end_row(&table);
	}
	table_print(&table);
	return 0;
}
