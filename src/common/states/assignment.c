/* SPDX-License-Identifier: MIT */
#include "states/assignment.h"

#include <math.h>
#include <stdio.h>

#include "base/parse.h"

#define BLANKS " \t"

static int fail_at(size_t offset, struct error *error)
{
	if (error)
		error->place = offset + 1;
	return -EINVAL;
}

int assignment_parse(const struct chart *chart, const char *text, struct assignment *ret,
		     struct error *error)
{
	static const char *const signs[] = { "=", "+=", "-=", "next", "previous" };
	size_t length = strcspn(text, BLANKS "+=");
	struct assignment assignment = { 0 };
	char name[2 * VALUE_NAME_SIZE];
	const char *rest;
	int r = 0;

	length -= length > 0 && strncmp(text + length - 1, "-=", 2) == 0;
	snprintf(name, sizeof(name), "%.*s", (int)length, text);
	rest = text + length + strspn(text + length, BLANKS);
	while (assignment.how <= ASSIGN_PREVIOUS &&
	       strncasecmp(rest, signs[assignment.how],
			   strlen(signs[assignment.how]) + (assignment.how >= ASSIGN_NEXT)) != 0)
		assignment.how++;
	assignment.value = chart_find_value(chart, name);
	if (assignment.value < 0) {
		error_format(error, ERROR_INVALID_ARGUMENT, "there is no [value %s]", name);
		return fail_at(0, error);
	}
	if (assignment.how > ASSIGN_PREVIOUS) {
		error_format(error, ERROR_INVALID_ARGUMENT,
			     "after the value's name comes =, += or -= and a formula, or next or "
			     "previous");
		return fail_at(rest - text, error);
	}
	rest += strlen(signs[assignment.how]);
	if (assignment.how < ASSIGN_NEXT)
		r = formula_new(chart, rest, &assignment.formula, error);
	if (r < 0) {
		error_shift(error, rest - text);
		return r;
	}
	assignment.text = strdup(text);
	if (!assignment.text) {
		assignment_clear(&assignment);
		return error_no_memory(error);
	}
	*ret = assignment;
	return 0;
}

void assignment_clear(struct assignment *assignment)
{
	formula_free(assignment->formula);
	free(assignment->text);
}

static int give(const char *text, struct buffer *out, struct error *error)
{
	return buffer_printf(out, "%s", text) < 0 ? error_no_memory(error) : 1;
}

int assignment_add(const char *name, const char *text, double more, struct buffer *out,
		   struct error *error)
{
	char room[NUMBER_TEXT_SIZE];
	double number;

	/* Not from 0, which may be the loudest that a volume can be. */
	if (!text)
		return error_set(error, ERROR_NOT_FOUND,
				 "the value \"%.64s\" is not set, so there is nothing to add to",
				 name);
	if (!reading_number(text, &number) || !isfinite(number + more))
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "the value \"%.64s\" is \"%.64s\", to which that cannot be added",
				 name, text);
	return give(number_format(number + more, room), out, error);
}

static const char *next_choice(const struct chart_value *value, const char *text, bool forwards)
{
	int count = (int)value->choice_count, at = text ? declaration_find_choice(value, text) : -1;

	return value->choices[forwards ? (at + 1) % count : (MAX(at, 0) + count - 1) % count];
}

/* So that "lamp = not lamp" works with the choices off and on, or the range 0..1. */
static const char *text_of_truth(const struct chart_value *value, bool is_true)
{
	for (size_t i = 0; i < value->choice_count; i++)
		if (datum_is_true(&(struct datum){ .type = DATUM_TEXT,
						   .text = value->choices[i] }) == is_true)
			return value->choices[i];
	if (value->given[DECLARED_RANGE])
		return is_true ? "1" : "0";
	return is_true ? "yes" : "no";
}

int assignment_evaluate(const struct chart *chart, const struct assignment *assignment,
			const struct value_reader *reader, struct buffer *out, struct error *error)
{
	const struct chart_value *value = &chart->values[assignment->value];
	const char *before = reader->read(assignment->value, reader->userdata);
	bool forwards = assignment->how == ASSIGN_MORE || assignment->how == ASSIGN_NEXT;
	double step = value->given[DECLARED_STEP] ? value->step : 1;
	AUTO_DATUM struct datum result = { 0 };
	char room[NUMBER_TEXT_SIZE];

	if (assignment->formula)
		result = formula_evaluate(assignment->formula, reader);
	if (assignment->how == ASSIGN && result.type == DATUM_TRUTH)
		return give(text_of_truth(value, datum_is_true(&result)), out, error);
	if (assignment->how == ASSIGN)
		return result.type == DATUM_UNSET ? 0 : give(datum_text(&result, room), out, error);
	if (!assignment->formula && value->choice_count > 0)
		return give(next_choice(value, before, forwards), out, error);
	if (assignment->formula && !datum_number(&result, &step))
		return error_set(error, ERROR_INVALID_ARGUMENT, "the formula gives no number");
	return assignment_add(value->name, before, forwards ? step : -step, out, error);
}
