/* SPDX-License-Identifier: MIT */
#include "sheet/sheet.h"

#include <strings.h>

#include "base/unicode.h"
#include "sheet/reading.h"

#define ZIP_MAGIC "PK\3\4"
#define OLE_MAGIC "\xD0\xCF\x11\xE0"

struct reader {
	sheet_command_fn on_command;
	void *userdata;
	size_t command_count;
	bool past_title;
	/* About the first row, in case no header follows to show that it was a title. */
	bool has_complaint;
	struct error complaint;
	struct kit_command command;
};

/* Only the erase command has a byte past ASCII, AA, which Windows shows as U+00AA. */
static int take_character(const char **text)
{
	uint8_t first = **text;
	int32_t code_point = utf8_next(text);

	return code_point < 0 ? first : code_point;
}

/* Steps *@text past the prefix. */
static const struct kit_form *take_prefix(const char **text)
{
	uint8_t prefix[KIT_PREFIX_MAX];

	/* The apostrophe that keeps "+V" from being a formula; alone, it is the command 27. */
	if ((*text)[0] == '\'' && kit_is_start((*text)[1]))
		(*text)++;
	for (size_t size = 1; size <= KIT_PREFIX_MAX; size++) {
		int character = take_character(text);
		const struct kit_form *form;

		prefix[size - 1] = character;
		form = character <= UINT8_MAX ? kit_form_find(prefix, size) : NULL;
		if (!form || form->prefix[size] == '\0')
			return form;
	}
	return NULL;
}

static int reject(const struct sheet_row *row, struct error *error)
{
	if (sheet_row_column(row, 0) > 0)
		return sheet_error(row, 0, error, "the row has values but no command");
	return sheet_error(row, 0, error,
			   "\"%.32s\" is not a command, such as *V; a comment starts with \";\"",
			   sheet_row_text(row, 0));
}

static int complain(const struct reader *reader, struct error *error)
{
	return error_set(error, ERROR_INVALID_ARGUMENT, "%s", reader->complaint.message);
}

static int on_row(const struct sheet_row *row, void *userdata, struct error *error)
{
	struct reader *reader = userdata;
	struct kit_command *command = &reader->command;
	const char *text = sheet_row_text(row, 0);
	int r = 0;

	if (strcasecmp(text, "RAW DATA") == 0 || strcasecmp(text, "CHARACTER") == 0) {
		reader->past_title = true;
		reader->has_complaint = false;
		return 0;
	}
	command->form = sheet_row_column(row, 0) == 0 ? take_prefix(&text) : NULL;
	command->size = 0;
	if (!command->form && reader->past_title)
		return reject(row, error);
	if (!command->form) {
		if (!reader->has_complaint)
			reject(row, &reader->complaint);
		reader->has_complaint = true;
		return 0;
	}
	if (reader->has_complaint)
		return complain(reader, error);

	reader->past_title = true;
	reader->command_count++;
	if (kit_command_stores(command))
		r = fields_read(row, text, command, error);
	else if (text[strspn(text, HEX_DIGITS)] != '\0')
		r = reject(row, error);
	return r < 0 ? r : reader->on_command(command, row->number, reader->userdata, error);
}

static bool starts_with(const void *bytes, size_t size, const char *magic)
{
	return size >= strlen(magic) && memcmp(bytes, magic, strlen(magic)) == 0;
}

static int read_rows(const void *bytes, size_t size, struct reader *reader,
		     UNUSED unsigned *sheet_count, struct error *error)
{
	if (starts_with(bytes, size, OLE_MAGIC))
		return error_set(error, ERROR_UNSUPPORTED,
				 "it is an old .xls workbook, or has a password; "
				 "save it as plain .xlsx or as CSV");
	if (!starts_with(bytes, size, ZIP_MAGIC))
		return csv_read(bytes, size, on_row, reader, error);
#ifdef HAVE_XLSX
	return xlsx_read(bytes, size, on_row, reader, sheet_count, error);
#else
	return error_set(error, ERROR_UNSUPPORTED,
			 "this oledctl was built without .xlsx; save the sheet as CSV");
#endif
}

int sheet_read(const void *bytes, size_t size, sheet_command_fn on_command, void *userdata,
	       unsigned *ret_unread, struct error *error)
{
	struct reader reader = { on_command, userdata };
	unsigned sheet_count = 1;
	int r = read_rows(bytes, size, &reader, &sheet_count, error);

	if (r < 0)
		return r;
	if (reader.has_complaint)
		return complain(&reader, error);
	if (reader.command_count == 0)
		return error_set(error, ERROR_INVALID_ARGUMENT, "%s holds no command",
				 sheet_count > 1 ? "its first worksheet" : "it");
	*ret_unread = sheet_count - 1;
	return 0;
}
