/* SPDX-License-Identifier: MIT */
#include "ctl/kit.h"

#include <stdio.h>
#include <sys/stat.h>

#include "ctl/output.h"
#include "kit/reply.h"
#include "picture/file-type.h"
#include "picture/png-file.h"
#include "sheet/sheet.h"

struct sheet_import {
	struct import *import;
	const char *name;
	size_t stored;
};

const char *import_kind(enum kit_part part, char name[KIND_NAME_SIZE])
{
	const struct geometry *geometry = kit_part_geometry(part);

	snprintf(name, KIND_NAME_SIZE, "%dx%d-%s", geometry->width, geometry->height,
		 pixel_format_names[geometry->format]);
	return name;
}

int import_picture(struct import *import, enum kit_part part, unsigned address,
		   const struct frame *frame)
{
	AUTO_BUFFER struct buffer png = { 0 };
	struct ctl *ctl = import->ctl;
	char kind[KIND_NAME_SIZE];

	if (!frame || png_encode(frame, &png) < 0)
		return error_no_memory(&ctl->error);
	import->pictures++;
	return ctl_check(ctl, oledd_store_put(ctl->oledd, import_kind(part, kind), address,
					      png.data, png.size, OLEDD_LIST("dither", "no")));
}

void import_skip(struct import *import, const char *path, unsigned row, const char *reason)
{
	struct json_object *entry = json_object_new_object();

	json_set_text(entry, "file", path);
	json_set_text(entry, "reason", reason);
	if (row > 0) {
		json_set_int(entry, "row", row);
		print_note("%s: row %u: skipped: %s", path, row, reason);
	} else {
		print_note("%s: skipped: %s", path, reason);
	}
	json_object_array_add(json_member(import->ctl->result, "skipped"), entry);
}

static int import_block(struct import *import, const struct kit_command *command)
{
	AUTO_BUFFER struct buffer digits = { 0 };
	struct ctl *ctl = import->ctl;
	char kind[KIND_NAME_SIZE];

	if (kit_append_hex(&digits, command->data, command->size) < 0)
		return error_no_memory(&ctl->error);
	import->blocks++;
	return ctl_check(ctl, oledd_store_attribute(ctl->oledd,
						    import_kind(kit_command_part(command), kind),
						    kit_command_value(command, 0),
						    buffer_text(&digits), NULL, NULL));
}

static int store(struct import *import, const struct kit_command *command)
{
	AUTO(frame_free) struct frame *frame = NULL;

	if (command->form->operation == KIT_PUT_BLOCK)
		return import_block(import, command);
	if (command->form->operation == KIT_ERASE) {
		import->erased = true;
		import->pictures = import->blocks = 0;
		return ctl_check(import->ctl, oledd_store_erase(import->ctl->oledd, NULL));
	}
	frame = kit_picture_decode(kit_command_part(command), kit_command_rest(command));
	return import_picture(import, kit_command_part(command), kit_command_value(command, 0),
			      frame);
}

static int on_command(const struct kit_command *command, unsigned row, void *userdata,
		      struct error *error)
{
	struct sheet_import *sheet = userdata;
	int r;

	if (!kit_command_stores(command)) {
		import_skip(sheet->import, sheet->name, row,
			    command->form->operation == KIT_SET_CODE
				    ? "the kit code; here the configuration names each part"
				    : "its command stores nothing");
		return 0;
	}
	progress_show("Importing commands", sheet->stored++, 0);
	r = store(sheet->import, command);
	if (r < 0)
		error_prefix(error, "row %u", row);
	return r;
}

static int import_sheet(struct import *import, const char *path)
{
	struct sheet_import sheet = { import, input_name(path) };
	AUTO_BUFFER struct buffer bytes = { 0 };
	struct error *error = &import->ctl->error;
	unsigned unread;
	int r = read_input(import->ctl, path, SHEET_FILE_BYTES_MAX, &bytes);

	if (r < 0)
		return r;
	if (file_type_detect(buffer_text(&bytes), bytes.size) == FILE_BMP)
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "%s: a picture's address is its place in its folder; "
				 "name the folder, or use \"oledctl store put\"",
				 sheet.name);
	r = sheet_read(buffer_text(&bytes), bytes.size, on_command, &sheet, &unread, error);
	if (r < 0) {
		error_prefix(error, "%s", sheet.name);
		return r;
	}
	if (unread > 0)
		import_skip(import, sheet.name, 0, "each worksheet after the first");
	buffer_printf(&import->summary, "%s: %zu command%s%c", sheet.name, sheet.stored,
		      plural(sheet.stored), '\0');
	return 0;
}

static bool is_folder(const char *path)
{
	struct stat status;

	return strcmp(path, "-") != 0 && stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

/* Sheets first, because one that begins by erasing must not take the pictures with it. */
static int gather(struct import *import)
{
	const struct command *command = &import->ctl->command;
	int r = 0;

	for (size_t i = 0; r >= 0 && i < command->argument_count; i++)
		if (!is_folder(command->arguments[i]))
			r = import_sheet(import, command->arguments[i]);
	for (size_t i = 0; r >= 0 && i < command->argument_count; i++)
		if (is_folder(command->arguments[i]))
			r = import_folder(import, command->arguments[i]);
	return r;
}

static void report(const struct import *import)
{
	const char *lines = buffer_text(&import->summary);
	struct ctl *ctl = import->ctl;

	json_set_int(ctl->result, "pictures", (int64_t)import->pictures);
	json_set_int(ctl->result, "blocks", (int64_t)import->blocks);
	json_set_flag(ctl->result, "erased", import->erased);
	if (ctl->command.json)
		return;
	for (size_t at = 0; at < import->summary.size; at += strlen(lines + at) + 1)
		print_line("%s", lines + at);
	print_line("%s %zu picture%s and %zu block%s",
		   import->erased ? "Erased the store, and imported" : "Imported", import->pictures,
		   plural(import->pictures), import->blocks, plural(import->blocks));
}

int verb_kit_import(struct ctl *ctl)
{
	struct import import = { ctl };
	int r = ctl_call(ctl, OLEDD_LIST("store", "begin"), NULL, NULL, NULL);

	json_object_object_add(ctl->result, "skipped", json_object_new_array());
	if (r >= 0)
		r = gather(&import);
	if (r >= 0)
		r = ctl_call(ctl, OLEDD_LIST("store", "commit"), NULL, NULL, NULL);
	if (r >= 0)
		report(&import);
	buffer_clear(&import.summary);
	return r < 0 ? r : ctl_sync_online(ctl);
}
