/* SPDX-License-Identifier: MIT */
/* How values change: by order, by time, and by their formulas. */
#include <json.h>
#include <stdio.h>

#include "base/log.h"
#include "values/private.h"

/* A value's next text, and how it came by that. */
struct change {
	const char *text; /* admitted already; NULL to unset it */
	enum value_origin origin;
	const void *owner;
	uint64_t duration_us;
};

static const struct chart_value *declaration_of(const struct values *values,
						const struct value *value)
{
	static const struct chart_value none;

	return values->chart && value && value->declared >= 0
		       ? &values->chart->values[value->declared]
		       : &none;
}

static uint64_t end_of(const struct values *values, const struct value *value)
{
	const struct chart_value *declaration = declaration_of(values, value);

	if (!value->text || value->origin == VALUE_BY_DEFAULT ||
	    !declaration_is_settable(declaration))
		return NEVER;
	if (declaration->stale_after_us == 0)
		return value->until_us;
	return MIN(value->until_us, clock_add(value->set_us, declaration->stale_after_us));
}

static void parse_document(const struct values *values, struct value *value)
{
	enum value_format format = declaration_of(values, value)->format;
	struct error error;

	json_object_put(TAKE(value->document));
	if (format == VALUE_PLAIN || !value->text)
		return;
	value->document = value_parse_document(format, value->text, &error);
	if (!*error.message || value->has_warned)
		return;
	log_warning("the value \"%s\" is not JSON, so its members are unset: %s", value->name,
		    error.message);
	value->has_warned = true;
}

static void note_change(struct values *values, struct value *value, enum value_origin origin)
{
	parse_document(values, value);
	table_note(values, value, true);
	if (value->declared < 0)
		return;
	value_set_add(&values->changed, value->declared);
	if (origin != VALUE_BY_READING)
		value_set_add(&values->ordered, value->declared);
	if (values->derivation)
		value_set_join(&values->derivation->pending,
			       &values->derivation->readers[value->declared]);
}

static void replace(struct values *values, struct value *value, struct change change,
		    uint64_t now_us)
{
	const struct chart_value *declaration = declaration_of(values, value);
	AUTO_BUFFER struct buffer standby = { 0 };
	AUTO_FREE char *before = value->text;
	double number;

	value->origin = change.origin;
	if (!change.text && declaration->given[DECLARED_DEFAULT] &&
	    declaration_admit(declaration, declaration->given[DECLARED_DEFAULT], &standby, NULL) ==
		    0) {
		change.text = buffer_text(&standby);
		value->origin = VALUE_BY_DEFAULT;
	}
	if (before && reading_number(before, &number))
		trend_add(&value->trend, number);
	value->text = change.text ? strdup(change.text) : NULL;
	value->owner = change.owner;
	value->set_us = now_us;
	value->until_us = clock_add(now_us, change.duration_us);
	values->deadline_us = MIN(values->deadline_us, end_of(values, value));
	if (value->declared >= 0 && (before || value->text))
		value_set_add(&values->touched, value->declared);
	if (before && value->text ? strcmp(before, value->text) != 0 : before != value->text)
		note_change(values, value, change.origin);
}

/* Unsets it if the text is beyond its limits. */
static void replace_if_admitted(struct values *values, struct value *value, struct change change,
				uint64_t now_us)
{
	AUTO_BUFFER struct buffer text = { 0 };
	bool is_admitted = change.text && declaration_admit(declaration_of(values, value),
							    change.text, &text, NULL) == 0;

	change.text = is_admitted ? buffer_text(&text) : NULL;
	replace(values, value, change, now_us);
}

/* When its time is up or its owner has gone, which is news of the same kind as its text was. */
static void lapse(struct values *values, struct value *value, uint64_t now_us)
{
	bool covered_kept = declaration_of(values, value)->is_kept && value->until_us != NEVER;

	replace_if_admitted(values, value,
			    (struct change){ .text = covered_kept ? value->kept_text : NULL,
					     .origin = value->origin == VALUE_BY_READING
							       ? VALUE_BY_READING
							       : VALUE_BY_ORDER,
					     .duration_us = NEVER },
			    now_us);
}

/* Each formula at most once, and only if something that it reads has changed. */
static void derive(struct values *values, uint64_t now_us)
{
	struct derivation *derivation = values->derivation;
	struct value_reader reader = values_reader(values);

	for (int place; derivation && (place = value_set_take_first(&derivation->pending)) >= 0;) {
		int index = derivation->order[place];
		AUTO_DATUM struct datum result =
			formula_evaluate(values->chart->values[index].formula, &reader);
		char room[NUMBER_TEXT_SIZE];

		if (values->declared[index])
			replace_if_admitted(values, values->declared[index],
					    (struct change){ .text = datum_text(&result, room),
							     .duration_us = NEVER },
					    now_us);
	}
}

static struct derivation *derivation_new(const struct chart *chart)
{
	uint8_t order[CHART_VALUES_MAX];
	int count = chart ? declarations_order(chart, order, NULL) : 0;
	struct derivation *derivation = count > 0 ? calloc(1, sizeof(*derivation)) : NULL;

	for (int place = 0; derivation && place < count; place++) {
		struct value_set reads = { 0 };

		derivation->order[place] = order[place];
		value_set_add(&derivation->pending, place);
		formula_add_reads(chart->values[order[place]].formula, &reads);
		for (int read; (read = value_set_take_first(&reads)) >= 0;)
			value_set_add(&derivation->readers[read], place);
	}
	return derivation;
}

/* Counts those that are set and not the chart's, and finds the one that was set longest ago. */
static size_t count_undeclared(const struct values *values, struct value **ret_oldest)
{
	struct value *value, *oldest = NULL;
	size_t count = 0;

	TAILQ_FOREACH(value, &values->all, entry) {
		if (value->declared >= 0 || !value->text)
			continue;
		if (!oldest || value->set_us < oldest->set_us)
			oldest = value;
		count++;
	}
	*ret_oldest = oldest;
	return count;
}

/* What only the chart before gave it goes with that chart. */
static void undeclare(struct values *values, struct value *value, const struct chart *next)
{
	const struct chart_value *declaration = declaration_of(values, value);

	if (value->text &&
	    (value->origin == VALUE_BY_DEFAULT || !declaration_is_settable(declaration)) &&
	    (!next || chart_find_value(next, value->name) < 0)) {
		free(TAKE(value->text));
		table_note(values, value, true);
	}
	if (declaration->formula)
		value->origin = VALUE_BY_DEFAULT;
	value->declared = -1;
	value->has_warned = false;
	table_note(values, value, false);
}

/* Brings it into line with what the new chart says of it, if anything. */
static void redeclare(struct values *values, struct value *value, uint64_t now_us)
{
	const struct chart_value *declaration = declaration_of(values, value);
	bool is_own = value->origin == VALUE_BY_ORDER || value->origin == VALUE_BY_READING;
	const char *text = is_own || *declaration->clock ? value->text : NULL;
	AUTO_BUFFER struct buffer admitted = { 0 };

	if (!text && declaration->is_kept)
		text = value->kept_text;
	if (declaration->formula || (text && text == value->text &&
				     declaration_admit(declaration, text, &admitted, NULL) == 0 &&
				     strcmp(buffer_text(&admitted), text) == 0)) {
		parse_document(values, value);
	} else if (value->text || text || declaration->given[DECLARED_DEFAULT]) {
		/* A kept one is cued at the start in any case. */
		if (is_own && text && value->declared >= 0 && !declaration->is_kept)
			value_set_add(&values->cut_down, value->declared);
		replace_if_admitted(values, value,
				    (struct change){ .text = text, .duration_us = NEVER }, now_us);
	}
	if (declaration->is_kept && value->text && value->origin != VALUE_BY_DEFAULT &&
	    value->until_us == NEVER)
		kept_set(values, value, value->text);
}

void values_declare(struct values *values, const struct chart *chart, uint64_t now_us)
{
	struct value *value;

	TAILQ_FOREACH(value, &values->all, entry)
		undeclare(values, value, chart);
	values->chart = chart;
	values->cut_down = (struct value_set){ 0 };
	memset(values->declared, 0, sizeof(values->declared));
	for (size_t i = 0; chart && i < chart->value_count; i++) {
		values->declared[i] = value = table_find_or_add(values, chart->values[i].name);
		if (!value)
			continue;
		memcpy(value->name, chart->values[i].name, sizeof(value->name));
		value->declared = (int)i;
	}
	free(values->derivation);
	values->derivation = derivation_new(chart);
	TAILQ_FOREACH(value, &values->all, entry)
		redeclare(values, value, now_us);
	while (count_undeclared(values, &value) > LEFTOVER_VALUES_MAX)
		lapse(values, value, now_us);
	values->deadline_us = 0;
	values_advance(values, now_us);
	values_forget_changes(values);
}

static int check_order(const struct values *values, const struct value *value,
		       const struct value_order *order, struct error *error)
{
	const struct chart_value *declaration = declaration_of(values, value);
	bool is_new = order->text && (!value || (!value->text && value->declared < 0));
	struct value *oldest;

	if (value_check_name(order->name, error) < 0)
		return -EINVAL;
	if (!declaration_is_settable(declaration))
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "\"%s\" is a %s, which the daemon sets", order->name,
				 declaration->formula ? "formula" : "clock");
	if (is_new && count_undeclared(values, &oldest) >= UNDECLARED_VALUES_MAX)
		return error_set(error, ERROR_TOO_LARGE,
				 "%d values that the deck does not have are set already; unset one",
				 UNDECLARED_VALUES_MAX);
	return 0;
}

int values_set(struct values *values, const struct value_order *order, uint64_t now_us,
	       struct error *error)
{
	struct value *value = table_find(values, order->name);
	const struct chart_value *declaration = declaration_of(values, value);
	AUTO_BUFFER struct buffer text = { 0 };
	int r = check_order(values, value, order, error);

	if (r == 0 && order->text)
		r = declaration_admit(declaration, order->text, &text, error);
	if (r < 0 || (!value && !order->text) ||
	    (value && order->is_reading && order->since_us < value->cued_us))
		return r;
	value = value ? value : table_find_or_add(values, order->name);
	if (!value)
		return error_no_memory(error);
	replace(values, value,
		(struct change){ .text = order->text ? buffer_text(&text) : NULL,
				 .origin = order->is_reading ? VALUE_BY_READING : VALUE_BY_ORDER,
				 .owner = order->owner,
				 .duration_us = order->duration_us },
		now_us);
	/* Neither what is only for a while, nor that a source has failed. */
	if (declaration->is_kept && order->duration_us == NEVER &&
	    (order->text || !order->is_reading))
		kept_set(values, value, order->text ? value->text : NULL);
	derive(values, now_us);
	return 0;
}

void values_note_cue(struct values *values, int index, uint64_t now_us)
{
	if (values->declared[index])
		values->declared[index]->cued_us = now_us;
}

void values_set_clock(struct values *values, int index, const char *text, uint64_t now_us)
{
	struct value *value = values->declared[index];

	if (value &&
	    (value->origin != VALUE_BY_CLOCK || !value->text || strcmp(value->text, text) != 0))
		replace(values, value,
			(struct change){
				.text = text, .origin = VALUE_BY_CLOCK, .duration_us = NEVER },
			now_us);
	derive(values, now_us);
}

bool values_drop_owner(struct values *values, const void *owner, uint64_t now_us)
{
	struct value *value;
	bool any = false;

	TAILQ_FOREACH(value, &values->all, entry) {
		if (value->owner != owner)
			continue;
		lapse(values, value, now_us);
		any = true;
	}
	derive(values, now_us);
	return any;
}

void values_advance(struct values *values, uint64_t now_us)
{
	struct value *value;

	if (now_us < values->deadline_us)
		return;
	values->deadline_us = NEVER;
	TAILQ_FOREACH(value, &values->all, entry) {
		if (end_of(values, value) <= now_us)
			lapse(values, value, now_us);
		values->deadline_us = MIN(values->deadline_us, end_of(values, value));
	}
	derive(values, now_us);
}

uint64_t values_deadline_us(const struct values *values)
{
	return values->deadline_us;
}

static struct value_set take(struct value_set *set)
{
	struct value_set taken = *set;

	*set = (struct value_set){ 0 };
	return taken;
}

struct value_set values_take_changed(struct values *values)
{
	return take(&values->changed);
}

struct value_set values_take_touched(struct values *values)
{
	return take(&values->touched);
}

struct value_set values_take_ordered(struct values *values)
{
	return take(&values->ordered);
}

bool values_have_changed(const struct values *values)
{
	return value_sets_meet(&values->changed, &values->changed);
}

void values_forget_changes(struct values *values)
{
	values->changed = (struct value_set){ 0 };
	values->ordered = values->cut_down;
}
