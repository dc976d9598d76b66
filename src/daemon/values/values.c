/* SPDX-License-Identifier: MIT */
#include "values/values.h"

#include <stdio.h>
#include <strings.h>

#include "base/log.h"
#include "base/parse.h"
#include "loop/timer.h"
#include "values/wall-clock.h"

/* A new deck's values come on top of all that the one before it left. */
#define ITEMS_MAX (2 * CHART_VALUES_MAX + UNDECLARED_VALUES_MAX)

struct values {
	sd_event *loop;
	value_fn touched;
	void *userdata;
	const struct chart *chart;
	struct value *items[ITEMS_MAX];
	size_t count;
	struct value *declared[CHART_VALUES_MAX];
	struct timer timer;
	struct wall_alarm alarm;
	int clock_period; /* in seconds; 0 without a clock */
};

static struct value *find(const struct values *values, const char *name)
{
	for (size_t i = 0; i < values->count; i++)
		if (strcasecmp(values->items[i]->name, name) == 0)
			return values->items[i];
	return NULL;
}

static struct value *add(struct values *values, const char *name)
{
	struct value *value = values->count < ITEMS_MAX ? malloc(sizeof(*value)) : NULL;

	if (!value)
		return NULL;
	*value = (struct value){ .declared = -1 };
	snprintf(value->name, sizeof(value->name), "%s", name);
	values->items[values->count++] = value;
	return value;
}

/* Frees those that are neither set nor declared, and counts the undeclared that stay. */
static size_t sweep(struct values *values)
{
	size_t kept = 0, undeclared = 0;

	for (size_t i = 0; i < values->count; i++) {
		struct value *value = values->items[i];

		if (!value->text && value->declared < 0) {
			free(value);
			continue;
		}
		undeclared += value->declared < 0;
		values->items[kept++] = value;
	}
	values->count = kept;
	return undeclared;
}

static const struct chart_value *declaration_of(const struct values *values,
						const struct value *value)
{
	return values->chart && value->declared >= 0 ? &values->chart->values[value->declared]
						     : NULL;
}

static uint64_t end_of(const struct values *values, const struct value *value)
{
	const struct chart_value *declaration = declaration_of(values, value);

	if (!value->text)
		return NEVER;
	if (!declaration || declaration->stale_after_us == 0 || *declaration->clock)
		return value->until_us;
	return MIN(value->until_us, clock_add(value->set_us, declaration->stale_after_us));
}

/* Takes @text, which may be NULL. */
static void replace(struct values *values, struct value *value, char *text, const void *owner,
		    uint64_t duration_us)
{
	AUTO_FREE char *before = value->text;
	double number;

	if (before && parse_number(before, &number, NULL) == 0)
		trend_add(&value->trend, number);
	value->text = text;
	value->owner = owner;
	value->set_us = clock_now_us();
	value->until_us = clock_add(value->set_us, duration_us);
	timer_set_no_later(&values->timer, end_of(values, value));
	if (before || text)
		values->touched(value, !before || !text || strcmp(before, text) != 0,
				values->userdata);
}

static void expire(void *userdata)
{
	struct values *values = userdata;
	uint64_t now_us = clock_now_us();

	for (size_t i = 0; i < values->count; i++) {
		if (end_of(values, values->items[i]) <= now_us)
			replace(values, values->items[i], NULL, NULL, NEVER);
		timer_set_no_later(&values->timer, end_of(values, values->items[i]));
	}
	sweep(values);
}

/* The values are their own clocks' owner. */
static void tick(void *userdata)
{
	struct values *values = userdata;
	struct timespec now;
	int r;

	/* Not time(), which can lag behind the alarm. */
	clock_gettime(CLOCK_REALTIME, &now);
	r = wall_alarm_set(&values->alarm, values->loop, now.tv_sec, values->clock_period);
	if (r < 0)
		log_warning("the deck's clocks will stand still: %s", strerror(-r));
	for (size_t i = 0; values->chart && i < values->chart->value_count; i++) {
		struct value *value = values->declared[i];
		char text[VALUE_BYTES_MAX + 1];

		if (!value || !*values->chart->values[i].clock)
			continue;
		wall_clock_format(values->chart->values[i].clock, now.tv_sec, text, sizeof(text));
		if (value->owner != values || !value->text || strcmp(value->text, text) != 0)
			replace(values, value, strdup(text), values, NEVER);
	}
}

struct values *values_new(sd_event *loop, value_fn touched, void *userdata)
{
	AUTO_FREE struct values *values = calloc(1, sizeof(*values));

	if (!values || timer_init(&values->timer, loop, expire, values) < 0)
		return NULL;
	values->loop = loop;
	values->touched = touched;
	values->userdata = userdata;
	values->alarm = (struct wall_alarm){ .ring = tick, values };
	return TAKE(values);
}

void values_free(struct values *values)
{
	if (!values)
		return;
	for (size_t i = 0; i < values->count; i++) {
		free(values->items[i]->text);
		free(values->items[i]);
	}
	wall_alarm_set(&values->alarm, values->loop, 0, 0);
	timer_destroy(&values->timer);
	free(values);
}

void values_declare(struct values *values, const struct chart *chart)
{
	values->chart = chart;
	values->clock_period = 0;
	memset(values->declared, 0, sizeof(values->declared));
	for (size_t i = 0; i < values->count; i++)
		values->items[i]->declared = -1;
	for (size_t i = 0; chart && i < chart->value_count; i++) {
		const struct chart_value *declaration = &chart->values[i];
		struct value *value = find(values, declaration->name);

		values->declared[i] = value = value ? value : add(values, declaration->name);
		if (!value)
			continue;
		memcpy(value->name, declaration->name, sizeof(value->name));
		value->declared = (int)i;
		if (*declaration->clock && values->clock_period != 1)
			values->clock_period =
				wall_clock_shows_seconds(declaration->clock) ? 1 : 60;
	}
	for (size_t i = 0; i < values->count; i++) {
		const struct chart_value *declaration = declaration_of(values, values->items[i]);

		if (values->items[i]->owner == values && !(declaration && *declaration->clock))
			replace(values, values->items[i], NULL, NULL, NEVER);
	}
	tick(values);
	expire(values);
}

int values_set(struct values *values, const char *name, const char *text, const void *owner,
	       uint64_t duration_us, struct error *error)
{
	struct value *value = find(values, name);
	AUTO_FREE char *copy = NULL;
	int r = value_check_name(name, error);

	if (r < 0 || (!value && !text))
		return r;
	if (text && strlen(text) > VALUE_BYTES_MAX)
		return error_set(error, ERROR_TOO_LARGE, "a value has at most %d bytes",
				 VALUE_BYTES_MAX);
	if (value && value->owner == values)
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "\"%s\" is a clock, which the daemon sets", name);
	if (!value && sweep(values) >= UNDECLARED_VALUES_MAX)
		return error_set(error, ERROR_TOO_LARGE,
				 "%d values that the deck does not have are set already; unset one",
				 UNDECLARED_VALUES_MAX);
	copy = text ? strdup(text) : NULL;
	value = value ? value : add(values, name);
	if (!value || (text && !copy))
		return error_no_memory(error);
	replace(values, value, TAKE(copy), owner, duration_us);
	if (!text)
		sweep(values);
	return 0;
}

void values_drop_owner(struct values *values, const void *owner)
{
	for (size_t i = 0; i < values->count; i++)
		if (values->items[i]->owner == owner)
			replace(values, values->items[i], NULL, NULL, NEVER);
	sweep(values);
}

const struct value *values_find(const struct values *values, const char *name)
{
	return find(values, name);
}

const struct value *values_declared(const struct values *values, int index)
{
	return values->declared[index];
}

const struct value *values_at(const struct values *values, size_t index)
{
	return index < values->count ? values->items[index] : NULL;
}
