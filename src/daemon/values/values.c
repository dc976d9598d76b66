/* SPDX-License-Identifier: MIT */
#include "values/values.h"

#include <stdio.h>
#include <strings.h>

#include "base/parse.h"

struct values {
	const struct chart *chart;
	TAILQ_HEAD(, value) all;
	struct value *declared[CHART_VALUES_MAX];
	uint64_t deadline_us;
	struct value_set changed;
	struct value_set touched;
	bool has_news;
};

static struct value *find(const struct values *values, const char *name)
{
	struct value *value;

	TAILQ_FOREACH(value, &values->all, entry)
		if (strcasecmp(value->name, name) == 0)
			break;
	return value;
}

static struct value *add(struct values *values, const char *name)
{
	struct value *value = malloc(sizeof(*value));

	if (!value)
		return NULL;
	*value = (struct value){ .declared = -1 };
	snprintf(value->name, sizeof(value->name), "%s", name);
	TAILQ_INSERT_TAIL(&values->all, value, entry);
	return value;
}

static const struct chart_value *declaration_of(const struct values *values,
						const struct value *value)
{
	return values->chart && value->declared >= 0 ? &values->chart->values[value->declared]
						     : NULL;
}

static bool is_clock(const struct values *values, const struct value *value)
{
	const struct chart_value *declaration = declaration_of(values, value);

	return declaration && *declaration->clock;
}

static uint64_t end_of(const struct values *values, const struct value *value)
{
	const struct chart_value *declaration = declaration_of(values, value);

	if (!value->text || is_clock(values, value))
		return NEVER;
	if (!declaration || declaration->stale_after_us == 0)
		return value->until_us;
	return MIN(value->until_us, clock_add(value->set_us, declaration->stale_after_us));
}

/* Takes @text, which may be NULL. */
static void replace(struct values *values, struct value *value, char *text, const void *owner,
		    uint64_t duration_us, uint64_t now_us)
{
	AUTO_FREE char *before = value->text;
	bool differs = before && text ? strcmp(before, text) != 0 : before != text;
	double number;

	if (before && parse_number(before, &number, NULL) == 0)
		trend_add(&value->trend, number);
	value->text = text;
	value->owner = owner;
	value->set_us = now_us;
	value->until_us = clock_add(now_us, duration_us);
	values->deadline_us = MIN(values->deadline_us, end_of(values, value));
	value->is_news |= differs;
	values->has_news |= differs;
	if (value->declared >= 0 && (before || text))
		value_set_add(&values->touched, value->declared);
	if (value->declared >= 0 && differs)
		value_set_add(&values->changed, value->declared);
}

static void unset(struct values *values, struct value *value, uint64_t now_us)
{
	replace(values, value, NULL, NULL, NEVER, now_us);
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

struct values *values_new(void)
{
	struct values *values = calloc(1, sizeof(*values));

	if (!values)
		return NULL;
	TAILQ_INIT(&values->all);
	values->deadline_us = NEVER;
	return values;
}

void values_free(struct values *values)
{
	for (struct value *value = values ? TAILQ_FIRST(&values->all) : NULL, *next; value;
	     value = next) {
		next = TAILQ_NEXT(value, entry);
		free(value->text);
		free(value);
	}
	free(values);
}

void values_declare(struct values *values, const struct chart *chart, uint64_t now_us)
{
	struct value *value;

	values->chart = chart;
	values->changed = values->touched = (struct value_set){ 0 };
	memset(values->declared, 0, sizeof(values->declared));
	TAILQ_FOREACH(value, &values->all, entry)
		value->declared = -1;
	for (size_t i = 0; chart && i < chart->value_count; i++) {
		value = find(values, chart->values[i].name);
		values->declared[i] = value = value ? value : add(values, chart->values[i].name);
		if (!value)
			continue;
		memcpy(value->name, chart->values[i].name, sizeof(value->name));
		value->declared = (int)i;
	}
	/* The values are their own clocks' owner. */
	TAILQ_FOREACH(value, &values->all, entry)
		if (value->owner == values && !is_clock(values, value))
			unset(values, value, now_us);
	while (count_undeclared(values, &value) > LEFTOVER_VALUES_MAX)
		unset(values, value, now_us);
	/* So that those which are neither set nor declared now are freed. */
	values->has_news = true;
	values->deadline_us = 0;
	values_advance(values, now_us);
}

int values_set(struct values *values, const struct value_order *order, uint64_t now_us,
	       struct error *error)
{
	struct value *value = find(values, order->name), *oldest;
	AUTO_FREE char *copy = NULL;
	int r = value_check_name(order->name, error);

	if (r < 0 || (!value && !order->text))
		return r;
	if (order->text && strlen(order->text) > VALUE_BYTES_MAX)
		return error_set(error, ERROR_TOO_LARGE, "a value has at most %d bytes",
				 VALUE_BYTES_MAX);
	if (value && is_clock(values, value))
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "\"%s\" is a clock, which the daemon sets", order->name);
	if (!value && count_undeclared(values, &oldest) >= UNDECLARED_VALUES_MAX)
		return error_set(error, ERROR_TOO_LARGE,
				 "%d values that the deck does not have are set already; unset one",
				 UNDECLARED_VALUES_MAX);
	if (order->text && !(copy = strdup(order->text)))
		return error_no_memory(error);
	value = value ? value : add(values, order->name);
	if (!value)
		return error_no_memory(error);
	replace(values, value, TAKE(copy), order->owner, order->duration_us, now_us);
	return 0;
}

void values_set_clock(struct values *values, int index, const char *text, uint64_t now_us)
{
	struct value *value = values->declared[index];

	if (value && (value->owner != values || !value->text || strcmp(value->text, text) != 0))
		replace(values, value, strdup(text), values, NEVER, now_us);
}

bool values_drop_owner(struct values *values, const void *owner, uint64_t now_us)
{
	struct value *value;
	bool any = false;

	TAILQ_FOREACH(value, &values->all, entry) {
		if (value->owner != owner)
			continue;
		unset(values, value, now_us);
		any = true;
	}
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
			unset(values, value, now_us);
		values->deadline_us = MIN(values->deadline_us, end_of(values, value));
	}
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

void values_take_news(struct values *values,
		      void (*tell)(const struct value *value, void *userdata), void *userdata)
{
	struct value *value = values->has_news ? TAILQ_FIRST(&values->all) : NULL, *next;

	for (values->has_news = false; value; value = next) {
		next = TAILQ_NEXT(value, entry);
		if (value->is_news)
			tell(value, userdata);
		value->is_news = false;
		if (value->text || value->declared >= 0)
			continue;
		TAILQ_REMOVE(&values->all, value, entry);
		free(value);
	}
}

static const char *read_declared(int index, const void *userdata)
{
	const struct value *value = values_declared(userdata, index);

	return value ? value->text : NULL;
}

struct value_reader values_reader(const struct values *values)
{
	return (struct value_reader){ .read = read_declared, .userdata = values };
}

const struct value *values_find(const struct values *values, const char *name)
{
	return find(values, name);
}

const struct value *values_declared(const struct values *values, int index)
{
	return values->declared[index];
}

const struct value *values_next(const struct values *values, const struct value *value)
{
	return value ? TAILQ_NEXT(value, entry) : TAILQ_FIRST(&values->all);
}
