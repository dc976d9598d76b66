/* SPDX-License-Identifier: MIT */
/* Where values are, and how they are found and forgotten. */
#include <ctype.h>
#include <json.h>
#include <stdio.h>

#include "values/private.h"

static size_t bucket_of(const char *name)
{
	size_t hash = 0;

	for (; *name; name++)
		hash = 31 * hash + tolower((unsigned char)*name);
	return hash % BUCKET_COUNT;
}

struct value *table_find(const struct values *values, const char *name)
{
	struct value *value;

	SLIST_FOREACH(value, &values->buckets[bucket_of(name)], neighbour)
		if (strcasecmp(value->name, name) == 0)
			break;
	return value;
}

struct value *table_find_or_add(struct values *values, const char *name)
{
	struct value *value = table_find(values, name);

	if (value)
		return value;
	value = malloc(sizeof(*value));
	if (!value)
		return NULL;
	*value = (struct value){ .declared = -1 };
	snprintf(value->name, sizeof(value->name), "%s", name);
	TAILQ_INSERT_TAIL(&values->all, value, entry);
	SLIST_INSERT_HEAD(&values->buckets[bucket_of(name)], value, neighbour);
	return value;
}

void table_note(struct values *values, struct value *value, bool is_news)
{
	if (!value->is_noted)
		STAILQ_INSERT_TAIL(&values->news, value, news);
	value->is_noted = true;
	value->is_news |= is_news;
}

static void value_free(struct value *value)
{
	json_object_put(value->document);
	free(value->kept_text);
	free(value->text);
	free(value);
}

struct values *values_new(void)
{
	struct values *values = calloc(1, sizeof(*values));

	if (!values)
		return NULL;
	TAILQ_INIT(&values->all);
	STAILQ_INIT(&values->news);
	values->deadline_us = NEVER;
	return values;
}

void values_free(struct values *values)
{
	if (!values)
		return;
	for (struct value *value = TAILQ_FIRST(&values->all), *next; value; value = next) {
		next = TAILQ_NEXT(value, entry);
		value_free(value);
	}
	free(values->derivation);
	free(values);
}

static bool is_listed(const struct value *value)
{
	return value->text || value->declared >= 0;
}

void values_take_news(struct values *values,
		      void (*tell)(const struct value *value, void *userdata), void *userdata)
{
	struct value *value = STAILQ_FIRST(&values->news), *next;

	STAILQ_INIT(&values->news);
	for (; value; value = next) {
		next = STAILQ_NEXT(value, news);
		if (value->is_news)
			tell(value, userdata);
		value->is_news = value->is_noted = false;
		if (is_listed(value) || value->kept_text)
			continue;
		TAILQ_REMOVE(&values->all, value, entry);
		SLIST_REMOVE(&values->buckets[bucket_of(value->name)], value, value, neighbour);
		value_free(value);
	}
}

static const char *read_declared(int index, const void *userdata)
{
	const struct value *value = values_declared(userdata, index);

	return value ? value->text : NULL;
}

static struct json_object *read_document(int index, const void *userdata)
{
	return values_declared(userdata, index)->document;
}

struct value_reader values_reader(const struct values *values)
{
	return (struct value_reader){ .read = read_declared,
				      .document = read_document,
				      .userdata = values };
}

const struct value *values_find(const struct values *values, const char *name)
{
	return table_find(values, name);
}

const struct value *values_declared(const struct values *values, int index)
{
	return values->declared[index];
}

const struct value *values_next(const struct values *values, const struct value *value)
{
	do
		value = value ? TAILQ_NEXT(value, entry) : TAILQ_FIRST(&values->all);
	while (value && !is_listed(value));
	return value;
}
