/* SPDX-License-Identifier: MIT */
/* Decoders and matrices, and the panels' places on them. */

#include <strings.h>

#include "base/parse.h"
#include "config/reader.h"

int config_find_hub(const struct config_reader *reader, enum section_kind kind, const char *name)
{
	const struct wiring *wiring = reader->settings->wiring;
	bool is_decoder = kind == SECTION_DECODER;

	for (int i = 0; i < (is_decoder ? reader->decoder_count : (int)wiring->matrix_count); i++)
		if (strcasecmp(is_decoder ? reader->decoders[i].name : wiring->matrices[i].name,
			       name) == 0)
			return i;
	return -1;
}

static void name_hub(const struct ini_line *line, void *userdata)
{
	struct config_reader *reader = userdata;
	struct wiring *wiring = reader->settings->wiring;

	if (line->key || config_check_name(line->name, NULL) < 0)
		return;
	if (is_word(line->kind, "decoder") && reader->decoder_count < WIRING_DECODERS_MAX) {
		struct wiring_decoder *decoder = &reader->decoders[reader->decoder_count];

		decoder->index = reader->decoder_count++;
		snprintf(decoder->name, sizeof(decoder->name), "%s", line->name);
	} else if (is_word(line->kind, "matrix") && wiring->matrix_count < WIRING_MATRICES_MAX) {
		struct wiring_matrix *matrix = &wiring->matrices[wiring->matrix_count++];

		matrix->has_diodes = true;
		snprintf(matrix->name, sizeof(matrix->name), "%s", line->name);
	}
}

void config_name_hubs(struct config_reader *reader, const struct ini_outline *outline)
{
	ini_outline_replay(outline, &(struct ini_handler){ .line = name_hub, .userdata = reader });
}

void config_check_hub(struct config_reader *reader, const struct section *section)
{
	if (section->kind == SECTION_DECODER) {
		bool used = false;

		config_require(reader, section, "address",
			       "name its address lines, lowest bit first");
		for (size_t i = 0; i < reader->section_count; i++)
			used |= reader->sections[i].decoder == section->index;
		/* Its address would float, and any part behind it could take another's set-up. */
		if (!used && reader->problem_count == 0)
			config_complain(reader, section, "address",
					"no panel uses this decoder; add \"cs = %s:0\" to one, or "
					"remove the section",
					reader->decoders[section->index].name);
		return;
	}
	config_require(reader, section, "rows", "name the lines that are pulled low in turn");
	config_require(reader, section, "columns", "name the lines that are read");
}

static void join_decoder(struct config_reader *reader, const struct section *section)
{
	struct wiring_panel *panel = panel_of(reader, section);
	const struct wiring_decoder *decoder = &reader->decoders[section->decoder];

	panel->decoder = *decoder;
	if (decoder->bits > 0 && panel->decoder_output >> decoder->bits)
		config_complain(reader, section, "cs", "[decoder %s] has outputs 0 to %d",
				decoder->name, (1 << decoder->bits) - 1);
	for (const struct section *earlier = reader->sections; earlier < section; earlier++) {
		if (earlier->kind != SECTION_PANEL || earlier->decoder != section->decoder)
			continue;
		if (panel_of(reader, earlier)->decoder_output == panel->decoder_output)
			config_complain(reader, section, "cs",
					"[%s] has that output already; choose another",
					earlier->title);
		else if (earlier->bus != section->bus || earlier->spi_select != section->spi_select)
			config_complain(
				reader, section, "spi",
				"one device enables [decoder %s], and [%s] says that it is %s",
				decoder->name, earlier->title, panel_of(reader, earlier)->device);
		else
			continue;
		return;
	}
}

static int check_contact(struct config_reader *reader, const struct section *section, int id,
			 struct error *error)
{
	const struct wiring_contact *contact = &panel_of(reader, section)->contacts[id];
	const struct wiring_matrix *matrix = &reader->settings->wiring->matrices[contact->matrix];

	if (contact->kind != CONTACT_IN_MATRIX || matrix->row_count == 0 ||
	    matrix->column_count == 0)
		return 0;
	if (contact->row >= matrix->row_count || contact->column >= matrix->column_count)
		return invalid(error, "[matrix %s] has rows 1 to %d and columns 1 to %d",
			       matrix->name, matrix->row_count, matrix->column_count);
	for (const struct section *other = reader->sections; other <= section; other++)
		for (int i = 0;
		     other->kind == SECTION_PANEL && i < (other < section ? SWITCH_COUNT : id); i++)
			if (memcmp(&panel_of(reader, other)->contacts[i], contact,
				   sizeof(*contact)) == 0)
				return invalid(
					error,
					"line %u has that place in the matrix too; choose another",
					other->switch_lines[i]);
	return 0;
}

void config_join_hubs(struct config_reader *reader, const struct section *section)
{
	struct error error;

	if (section->decoder >= 0)
		join_decoder(reader, section);
	for (int id = 0; id < SWITCH_COUNT; id++)
		if (check_contact(reader, section, id, &error) < 0)
			config_complain_at(reader, section->switch_lines[id], section, "switch",
					   &error);
}
