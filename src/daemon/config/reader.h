/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/ini-file.h"
#include "config/config.h"

/* What the files that read the configuration share. */

enum section_kind {
	SECTION_DAEMON,
	SECTION_SUPPLY,
	SECTION_PANEL,
	SECTION_KIT,
	SECTION_KIND_COUNT,
};

#define SECTIONS_MAX (2 + WIRING_SUPPLIES_MAX + PANELS_MAX)
#define SECTION_KEYS_MAX 32
#define REFERENCES_MAX 3
/* In the table of keys, this stands for every key that starts so. */
#define SWITCH_PREFIX "switch-"
#define ANY_SWITCH_KEY SWITCH_PREFIX "NAME"

/* What was read of one section, for the checks that need the whole file. */
struct section {
	enum section_kind kind;
	int index; /* of its supply or panel */
	char title[INI_NAME_MAX + 1];
	unsigned line;
	unsigned key_lines[SECTION_KEYS_MAX]; /* by the key's place in its table; 0 if not given */
	char references[REFERENCES_MAX][WIRING_NAME_SIZE]; /* a panel's supply; the kit's panels */
	unsigned spi_bus;
	unsigned spi_select;
};

struct config_reader {
	const char *name;
	struct settings *settings;
	struct section sections[SECTIONS_MAX];
	size_t section_count;
	struct section *section; /* the current one; NULL in one that was refused */
	const struct ini_line *line;
	struct buffer *problems;
	unsigned problem_count;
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
int config_check_name(const char *name, struct error *error);
