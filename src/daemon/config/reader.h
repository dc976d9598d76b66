/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/index.h"
#include "base/ini-outline.h"
#include "config/config.h"

/* What the files that read the configuration share. */

enum section_kind {
	SECTION_DAEMON,
	SECTION_SUPPLY,
	SECTION_PANEL,
	SECTION_KIT,
	SECTION_DECODER,
	SECTION_MATRIX,
	SECTION_KIND_COUNT,
};

#define SECTIONS_MAX \
	(2 + WIRING_SUPPLIES_MAX + PANELS_MAX + WIRING_DECODERS_MAX + WIRING_MATRICES_MAX)
#define SECTION_KEYS_MAX 32
#define REFERENCES_MAX 3
#define MODULE_ADDRESS 0x3C
/* In the table of keys, this stands for every key that starts so. */
#define SWITCH_PREFIX "switch-"
#define ANY_SWITCH_KEY SWITCH_PREFIX "NAME"

/* What was read of one section, for the checks that need the whole file. */
struct section {
	enum section_kind kind;
	int index; /* of its supply, panel, decoder or matrix */
	char title[INI_NAME_MAX + 1];
	unsigned line;
	unsigned key_lines[SECTION_KEYS_MAX]; /* by the key's place in its table; 0 if not given */
	char references[REFERENCES_MAX][WIRING_NAME_SIZE]; /* a panel's supply; the kit's panels */
	unsigned switch_lines[SWITCH_COUNT];
	int decoder; /* of a panel; -1 for none */
	unsigned bus;
	unsigned spi_select;
};

struct config_reader {
	const char *name;
	struct settings *settings;
	struct section sections[SECTIONS_MAX];
	size_t section_count;
	struct wiring_decoder decoders[WIRING_DECODERS_MAX];
	int decoder_count;
	struct section *section; /* the current one; NULL in one that was refused */
	const struct ini_line *line;
	struct buffer *problems;
	unsigned problem_count;
	struct index said; /* each problem's line, key and cause */
	bool has_unreadable_line;
};

struct config_key {
	const char *name;
	int (*read)(struct config_reader *reader, const char *value, int which,
		    struct error *error);
	int which; /* tells apart the keys that share a function */
	bool repeats;
};

/* By section kind; each ends with an empty row. */
extern const struct config_key *const config_keys[SECTION_KIND_COUNT];

/* Fills in the defaults of a new supply or panel. */
void config_begin_section(struct config_reader *reader, const char *name);
/* The checks across keys and sections. Resolves names to indexes. */
void config_check(struct config_reader *reader);

/* The line of a key, or 0 if it was not given. */
unsigned config_key_line(const struct section *section, const char *key);
/* Reports a problem on the line of @key or, if that is missing, of the section. */
void config_complain(struct config_reader *reader, const struct section *section, const char *key,
		     const char *format, ...) PRINTF_LIKE(4, 5);
/* The same on the line @number. */
void config_complain_at(struct config_reader *reader, unsigned number,
			const struct section *section, const char *key, struct error *error);
/* @userdata is the reader. */
void config_warn(unsigned number, const char *message, void *userdata);
void config_require(struct config_reader *reader, const struct section *section, const char *key,
		    const char *remedy);
int config_check_name(const char *name, struct error *error);

#define invalid(error, ...) error_set(error, ERROR_INVALID_ARGUMENT, __VA_ARGS__)

/* Of the current section. */
static inline struct wiring_supply *supply(struct config_reader *reader)
{
	return &reader->settings->wiring->supplies[reader->section->index];
}

static inline struct wiring_panel *panel_of(struct config_reader *reader,
					    const struct section *section)
{
	return &reader->settings->wiring->panels[section->index];
}

static inline struct wiring_panel *wired(struct config_reader *reader)
{
	return panel_of(reader, reader->section);
}

/* lines.c: keys, and "ROW,COLUMN" with both from 1. */
int config_read_output(struct config_reader *reader, const char *value, int role,
		       struct error *error);
int config_read_line_list(struct config_reader *reader, const char *value, int role,
			  struct error *error);
int config_read_select(struct config_reader *reader, const char *value, int which,
		       struct error *error);
int config_read_switch(struct config_reader *reader, const char *value, int is_named,
		       struct error *error);
int config_parse_place(const char *text, int rows, int columns, int *row, int *column);

/* hubs.c: a hub is a decoder or a matrix, whose lines many panels share. */
/* Names them beforehand, so that a panel may use one that comes after it. */
void config_name_hubs(struct config_reader *reader, const struct ini_outline *outline);
/* Returns its index, or -1. */
int config_find_hub(const struct config_reader *reader, enum section_kind kind, const char *name);
void config_check_hub(struct config_reader *reader, const struct section *section);
/* Gives a panel its decoder, and checks its places on hubs. */
void config_join_hubs(struct config_reader *reader, const struct section *section);
