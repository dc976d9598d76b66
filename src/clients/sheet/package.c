/* SPDX-License-Identifier: MIT */
#include "sheet/package.h"

#include <expat.h>

#include "sheet/sheet.h"

#define NAMESPACE_SEPARATOR ' '
/* Large, because Expat before 2.6 scans an unfinished token again with each chunk. */
#define CHUNK_SIZE (1 * MIB)

DEFINE_AUTO(zip_file_t *, zip_fclose)
DEFINE_AUTO(XML_Parser, XML_ParserFree)

struct parsing {
	XML_Parser parser;
	const char *part;
	const struct xml_handler *handler;
	void *userdata;
	struct error *error;
	unsigned depth;
	int result;
};

static int damaged(const char *part, const char *reason, struct error *error)
{
	return error_set(error, ERROR_INVALID_ARGUMENT, "the workbook is damaged: %.100s: %s", part,
			 reason);
}

int package_open(const void *bytes, size_t size, zip_t **ret, struct error *error)
{
	zip_error_t cause;
	zip_source_t *source;
	zip_t *zip;
	int r = 0;

	zip_error_init(&cause);
	source = zip_source_buffer_create(bytes, size, 0, &cause);
	zip = source ? zip_open_from_source(source, ZIP_RDONLY, &cause) : NULL;
	if (zip) {
		*ret = zip;
	} else {
		zip_source_free(source);
		r = error_set(error, ERROR_INVALID_ARGUMENT,
			      "the workbook is damaged or cut short: %s",
			      zip_error_strerror(&cause));
	}
	zip_error_fini(&cause);
	return r;
}

static const char *local_name(const char *name)
{
	const char *separator = strrchr(name, NAMESPACE_SEPARATOR);

	return separator ? separator + 1 : name;
}

const char *xml_attribute(const char **attributes, const char *name)
{
	for (; *attributes; attributes += 2)
		if (xml_is(local_name(attributes[0]), name))
			return attributes[1];
	return "";
}

bool xml_number(const char *text, unsigned *ret)
{
	size_t digits = strspn(text, "0123456789");

	if (digits == 0 || digits > 9 || text[digits] != '\0')
		return false;
	*ret = strtoul(text, NULL, 10);
	return true;
}

static void settle(struct parsing *parsing, int result)
{
	parsing->result = result;
	if (result < 0)
		XML_StopParser(parsing->parser, XML_FALSE);
}

/* Expat may call again after it was stopped, so each of these looks at the result first. */
static void on_open(void *userdata, const char *name, const char **attributes)
{
	struct parsing *parsing = userdata;

	if (parsing->result >= 0 && ++parsing->depth > SHEET_XML_DEPTH_MAX)
		settle(parsing, damaged(parsing->part, "nested too deeply", parsing->error));
	if (parsing->result >= 0 && parsing->handler->open)
		settle(parsing, parsing->handler->open(local_name(name), attributes,
						       parsing->userdata, parsing->error));
}

static void on_close(void *userdata, const char *name)
{
	struct parsing *parsing = userdata;

	parsing->depth--;
	if (parsing->result >= 0 && parsing->handler->close)
		settle(parsing, parsing->handler->close(local_name(name), parsing->userdata,
							parsing->error));
}

static void on_text(void *userdata, const char *text, int size)
{
	struct parsing *parsing = userdata;

	if (parsing->result >= 0 && parsing->handler->text)
		settle(parsing,
		       parsing->handler->text(text, size, parsing->userdata, parsing->error));
}

/* The format forbids one, and without it there are no entities to blow up. */
static void on_doctype(void *userdata, UNUSED const char *name, UNUSED const char *system_id,
		       UNUSED const char *public_id, UNUSED int has_subset)
{
	struct parsing *parsing = userdata;

	settle(parsing, damaged(parsing->part, "it declares a document type", parsing->error));
}

static int parse_file(struct parsing *parsing, zip_file_t *file, struct error *error)
{
	zip_int64_t size;
	size_t total = 0;

	do {
		void *chunk = XML_GetBuffer(parsing->parser, CHUNK_SIZE);

		if (!chunk)
			return error_no_memory(error);
		size = zip_fread(file, chunk, CHUNK_SIZE);
		if (size < 0)
			return damaged(parsing->part, zip_file_strerror(file), error);
		total += size;
		if (total > SHEET_PART_BYTES_MAX)
			return error_set(error, ERROR_TOO_LARGE,
					 "%.100s unpacks to more than %zu MiB", parsing->part,
					 SHEET_PART_BYTES_MAX / MIB);
		if (XML_ParseBuffer(parsing->parser, size, size == 0) == XML_STATUS_OK)
			continue;
		if (parsing->result < 0)
			return parsing->result;
		return damaged(parsing->part, XML_ErrorString(XML_GetErrorCode(parsing->parser)),
			       error);
	} while (size > 0);
	return 0;
}

int package_parse(zip_t *zip, const char *part, const struct xml_handler *handler, void *userdata,
		  struct error *error)
{
	AUTO(zip_fclose) zip_file_t *file = zip_fopen(zip, part, ZIP_FL_NOCASE);
	AUTO(XML_ParserFree) XML_Parser parser = XML_ParserCreateNS(NULL, NAMESPACE_SEPARATOR);
	struct parsing parsing = { parser, part, handler, userdata, error };

	if (!file)
		return damaged(part, zip_strerror(zip), error);
	if (!parser)
		return error_no_memory(error);
	XML_SetUserData(parser, &parsing);
	XML_SetElementHandler(parser, on_open, on_close);
	XML_SetCharacterDataHandler(parser, on_text);
	XML_SetStartDoctypeDeclHandler(parser, on_doctype);
	return parse_file(&parsing, file, error);
}
