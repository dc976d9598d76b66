/* SPDX-License-Identifier: MIT */
#pragma once

#include <json.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>

#include "base/cleanup.h"

DEFINE_AUTO(struct json_object *, json_object_put)

/* Readers that take anything: what is missing, or of another type, is NULL, "", 0 or false. */

static inline struct json_object *json_member(struct json_object *object, const char *name)
{
	return json_object_object_get(object, name);
}

static inline size_t json_length(struct json_object *array)
{
	return json_object_is_type(array, json_type_array) ? json_object_array_length(array) : 0;
}

static inline struct json_object *json_item(struct json_object *array, size_t index)
{
	return index < json_length(array) ? json_object_array_get_idx(array, index) : NULL;
}

/* Numbers too. */
static inline const char *json_as_text(struct json_object *value)
{
	const char *text = json_object_get_string(value);

	return text ? text : "";
}

static inline const char *json_text(struct json_object *object, const char *name)
{
	return json_as_text(json_member(object, name));
}

static inline int json_int(struct json_object *object, const char *name)
{
	return json_object_get_int(json_member(object, name));
}

static inline double json_number(struct json_object *object, const char *name)
{
	return json_object_get_double(json_member(object, name));
}

static inline bool json_flag(struct json_object *object, const char *name)
{
	return json_object_get_boolean(json_member(object, name));
}

/* Writers. A member that there is no memory for is left out. */

static inline struct json_object *json_set(struct json_object *object, const char *name,
					   struct json_object *value)
{
	if (object && json_object_object_add(object, name, value) == 0)
		return value;
	json_object_put(value);
	return NULL;
}

static inline struct json_object *json_append(struct json_object *array, struct json_object *value)
{
	if (array && json_object_array_add(array, value) == 0)
		return value;
	json_object_put(value);
	return NULL;
}

/* NULL is null. */
static inline void json_set_text(struct json_object *object, const char *name, const char *value)
{
	json_set(object, name, value ? json_object_new_string(value) : NULL);
}

static inline void json_set_int(struct json_object *object, const char *name, int64_t value)
{
	json_set(object, name, json_object_new_int64(value));
}

static inline void json_set_flag(struct json_object *object, const char *name, bool value)
{
	json_set(object, name, json_object_new_boolean(value));
}

/* To six figures; null if it is not finite. */
static inline void json_set_number(struct json_object *object, const char *name, double value)
{
	char text[32];

	snprintf(text, sizeof(text), "%.6g", value);
	json_set(object, name, isfinite(value) ? json_object_new_double_s(value, text) : NULL);
}
