/* SPDX-License-Identifier: MIT */
/*
 * A state's "if" lines. Each case becomes a whole state of its own, which is read from the state's
 * lines with the case's in their place. So nothing later needs to know which keys a case changes.
 */
#include "deck/parser.h"

static bool opens_case(const struct ini_line *line, enum line_part part)
{
	return part == PART_CASES && strcmp(line->key, "if") == 0;
}

struct reading {
	struct parser *parser;
	const struct ini_section *section;
	uint8_t *parts; /* of each line */
};

/* Reads the lines of the state from the case at @first up to @end in place of its own. */
static void read_with(const struct reading *reading, size_t first, size_t end)
{
	const struct ini_section *section = reading->section;
	char topic[FOLDED_WORD_SIZE + TRIGGER_TEXT_SIZE];
	struct index replaced = { 0 };

	for (size_t i = first; i < end; i++) {
		expansion_find_topic(&section->lines[i], topic, sizeof(topic));
		reading->parser->draft->out_of_memory |= index_put(&replaced, topic, 0) < 0;
	}
	for (enum line_part part = PART_PLAIN; part < PART_COUNT; part++) {
		for (size_t i = 0; i < section->line_count; i++) {
			if (reading->parts[i] != part ||
			    (part == PART_CASES && (i < first || i >= end)))
				continue;
			expansion_find_topic(&section->lines[i], topic, sizeof(topic));
			if (part != PART_PLAIN || index_find(&replaced, topic) < 0)
				parser_read_line(reading->parser, &section->lines[i]);
		}
	}
	index_clear(&replaced);
}

void cases_read_state(struct parser *parser, const struct ini_section *section)
{
	AUTO_FREE uint8_t *parts = malloc(section->line_count + 1);
	const struct reading reading = { .parser = parser, .section = section, .parts = parts };
	struct ini_role role = { 0 };

	parser->draft->out_of_memory |= !parts;
	for (size_t i = 0; parts && i < section->line_count; i++) {
		expansion_find_role(&section->lines[i], &role);
		parts[i] = (uint8_t)role.part;
	}
	if (parts)
		read_with(&reading, 0, 0);
	for (size_t first = 0, end; parts && first < section->line_count; first = end) {
		for (end = first + 1; end < section->line_count && parts[end] == PART_CASES &&
				      !opens_case(&section->lines[end], PART_CASES);)
			end++;
		if (!opens_case(&section->lines[first], parts[first]))
			continue;
		if (!state_open_case(parser, &section->lines[first]))
			return;
		read_with(&reading, first, end);
	}
}
