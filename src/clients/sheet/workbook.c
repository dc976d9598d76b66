/* SPDX-License-Identifier: MIT */
#include "sheet/workbook.h"

#include <stdio.h>

#define WORKBOOK_PART "xl/workbook.xml"
#define RELATIONSHIPS_PART "xl/_rels/workbook.xml.rels"

/* The two built-in number formats with an exponent, and more than a workbook may define. */
#define FORMAT_SCIENTIFIC 11
#define FORMAT_ENGINEERING 48
#define FORMATS_MAX 4096

struct contents {
	struct workbook *workbook;
	char sheet_id[PART_NAME_SIZE];
	char strings_part[PART_NAME_SIZE];
	char styles_part[PART_NAME_SIZE];
};

struct strings {
	struct xml_text text;
	struct workbook *workbook;
};

struct styles {
	struct workbook *workbook;
	bool in_cell_styles;
	bool has_exponent[FORMATS_MAX];
};

void workbook_clear(struct workbook *workbook)
{
	buffer_clear(&workbook->strings);
	buffer_clear(&workbook->string_offsets);
	buffer_clear(&workbook->scientific);
}

void xml_text_follow(struct xml_text *text, const char *name, bool opens)
{
	/* Japanese Excel keeps how a text is read beside it. */
	if (xml_is(name, "rPh"))
		text->in_phonetics = opens;
	text->in_text = opens && !text->in_phonetics && (xml_is(name, "t") || xml_is(name, "v"));
}

int xml_text_add(const char *characters, size_t size, void *userdata, struct error *error)
{
	struct xml_text *text = userdata;

	if (text->in_text && buffer_append(text->out, characters, size) < 0)
		return error_no_memory(error);
	return 0;
}

static int on_sheet(const char *name, const char **attributes, void *userdata,
		    UNUSED struct error *error)
{
	const char *state = xml_attribute(attributes, "state");
	struct contents *contents = userdata;

	if (xml_is(name, "sheet") && (!*state || xml_is(state, "visible")) &&
	    contents->workbook->sheet_count++ == 0)
		snprintf(contents->sheet_id, PART_NAME_SIZE, "%s", xml_attribute(attributes, "id"));
	return 0;
}

static int on_relationship(UNUSED const char *name, const char **attributes, void *userdata,
			   UNUSED struct error *error)
{
	const char *type = strrchr(xml_attribute(attributes, "Type"), '/');
	const char *target = xml_attribute(attributes, "Target");
	struct contents *contents = userdata;
	char *part = NULL;

	if (type && xml_is(type, "/sharedStrings"))
		part = contents->strings_part;
	else if (type && xml_is(type, "/styles"))
		part = contents->styles_part;
	else if (type && xml_is(xml_attribute(attributes, "Id"), contents->sheet_id))
		part = contents->workbook->sheet_part;
	if (part)
		snprintf(part, PART_NAME_SIZE, "%s%s", *target == '/' ? "" : "xl/",
			 target + (*target == '/'));
	return 0;
}

static int on_string_open(const char *name, UNUSED const char **attributes, void *userdata,
			  struct error *error)
{
	struct strings *strings = userdata;
	uint32_t offset = strings->workbook->strings.size;

	xml_text_follow(&strings->text, name, true);
	if (xml_is(name, "si") &&
	    buffer_append(&strings->workbook->string_offsets, &offset, sizeof(offset)) < 0)
		return error_no_memory(error);
	return 0;
}

static int on_string_close(const char *name, void *userdata, struct error *error)
{
	struct strings *strings = userdata;

	xml_text_follow(&strings->text, name, false);
	if (xml_is(name, "si") && buffer_append(strings->text.out, "", 1) < 0)
		return error_no_memory(error);
	return 0;
}

static int on_style_open(const char *name, const char **attributes, void *userdata,
			 struct error *error)
{
	const char *code = xml_attribute(attributes, "formatCode");
	struct styles *styles = userdata;
	unsigned format = 0;

	if (!xml_number(xml_attribute(attributes, "numFmtId"), &format) || format >= FORMATS_MAX)
		format = 0;
	if (xml_is(name, "numFmt") && format > 0)
		styles->has_exponent[format] |= strcasestr(code, "E+") || strcasestr(code, "E-0");
	styles->in_cell_styles |= xml_is(name, "cellXfs");
	if (styles->in_cell_styles && xml_is(name, "xf") &&
	    buffer_append(&styles->workbook->scientific, &styles->has_exponent[format], 1) < 0)
		return error_no_memory(error);
	return 0;
}

static int on_style_close(const char *name, void *userdata, UNUSED struct error *error)
{
	struct styles *styles = userdata;

	styles->in_cell_styles &= !xml_is(name, "cellXfs");
	return 0;
}

int workbook_read(zip_t *zip, struct workbook *workbook, struct error *error)
{
	static const struct xml_handler sheets_handler = { on_sheet },
					relationships_handler = { on_relationship },
					strings_handler = { on_string_open, on_string_close,
							    xml_text_add },
					styles_handler = { on_style_open, on_style_close };
	struct contents contents = { workbook };
	struct strings strings = { { &workbook->strings }, workbook };
	struct styles styles = {
		workbook,
		.has_exponent = { [FORMAT_SCIENTIFIC] = true, [FORMAT_ENGINEERING] = true },
	};
	int r;

	if (zip_name_locate(zip, WORKBOOK_PART, ZIP_FL_NOCASE) < 0)
		return error_set(error, ERROR_UNSUPPORTED,
				 "it is a zip archive, but no .xlsx workbook; "
				 "unpack it, or save the sheet as .xlsx or CSV");
	r = package_parse(zip, WORKBOOK_PART, &sheets_handler, &contents, error);
	if (r >= 0)
		r = package_parse(zip, RELATIONSHIPS_PART, &relationships_handler, &contents,
				  error);
	if (r >= 0 && (workbook->sheet_count == 0 || !*workbook->sheet_part))
		return error_set(error, ERROR_INVALID_ARGUMENT, "the workbook has no worksheet");
	if (r >= 0 && *contents.strings_part)
		r = package_parse(zip, contents.strings_part, &strings_handler, &strings, error);
	if (r >= 0 && *contents.styles_part)
		r = package_parse(zip, contents.styles_part, &styles_handler, &styles, error);
	return r;
}

const char *workbook_string(const struct workbook *workbook, unsigned index)
{
	uint32_t offset;

	if (index >= workbook->string_offsets.size / sizeof(offset))
		return NULL;
	memcpy(&offset, workbook->string_offsets.data + index * sizeof(offset), sizeof(offset));
	return buffer_text(&workbook->strings) + offset;
}

bool workbook_is_scientific(const struct workbook *workbook, unsigned style)
{
	return style < workbook->scientific.size && workbook->scientific.data[style];
}
