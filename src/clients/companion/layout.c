/* SPDX-License-Identifier: MIT */
#include "companion/layout.h"

#include "bridge/base64.h"

/* Rescaling blurs small text, which is worse than a shape that is out by this share. */
#define ASPECT_TOLERANCE 0.1
#define DIGIT_COUNT 10

static bool has_switch(struct json_object *switches, const char *name)
{
	for (size_t i = 0; i < json_length(switches); i++)
		if (strcmp(json_as_text(json_item(switches, i)), name) == 0)
			return true;
	return false;
}

static void read_switches(struct json_object *switches, struct key *key)
{
	const char *only = json_length(switches) == 1 ? json_as_text(json_item(switches, 0)) : "";
	bool has_middle = has_switch(switches, "middle");

	snprintf(key->switch_name, sizeof(key->switch_name), "%s",
		 has_switch(switches, "main") ? "main" : (has_middle ? "middle" : only));
	key->is_rocker =
		has_middle && has_switch(switches, "top") && has_switch(switches, "bottom");
}

/* Only ever larger than the panel, so that no detail is lost. */
static void read_shape(struct json_object *panel, struct key *key)
{
	double aspect = json_number(panel, "pixel_aspect");

	key->is_pixel_for_pixel = aspect <= 0 || fabs(aspect - 1) < ASPECT_TOLERANCE;
	if (key->is_pixel_for_pixel)
		aspect = 1;
	key->width = CLAMP(lround(json_int(panel, "width") * MAX(aspect, 1)), 1, BITMAP_SIDE_MAX);
	key->height = CLAMP(lround(json_int(panel, "height") / MIN(aspect, 1)), 1, BITMAP_SIDE_MAX);
}

static int compare_places(const void *a, const void *b)
{
	const struct key *one = a, *other = b;

	return one->row != other->row ? one->row - other->row : one->column - other->column;
}

void layout_read(struct json_object *status, struct layout *ret)
{
	struct json_object *panels = json_member(status, "panels");

	*ret = (struct layout){ .count = MIN(json_length(panels), PANELS_MAX) };
	for (size_t i = 0; i < ret->count; i++) {
		struct json_object *panel = json_item(panels, i);
		struct json_object *position = json_member(panel, "position");
		struct key *key = &ret->keys[i];

		snprintf(key->panel, sizeof(key->panel), "%s", json_text(panel, "name"));
		key->row = (int)i / LAYOUT_DEFAULT_COLUMNS;
		key->column = (int)i % LAYOUT_DEFAULT_COLUMNS;
		if (position) {
			key->row = CLAMP(json_int(position, "row"), 1, POSITION_MAX) - 1;
			key->column = CLAMP(json_int(position, "column"), 1, POSITION_MAX) - 1;
		}
		read_switches(json_member(panel, "switches"), key);
		read_shape(panel, key);
		key->is_mono = strcmp(json_text(panel, "format"), "mono") == 0;
		ret->rows = MAX(ret->rows, key->row + 1);
		ret->columns = MAX(ret->columns, key->column + 1);
		ret->edge = MAX(ret->edge, MIN(key->width, key->height));
	}
	qsort(ret->keys, ret->count, sizeof(ret->keys[0]), compare_places);
}

bool layout_equal(const struct layout *a, const struct layout *b)
{
	for (size_t i = 0; i < a->count; i++) {
		const struct key *one = &a->keys[i], *other = &b->keys[i];

		if (strcmp(one->panel, other->panel) != 0 ||
		    strcmp(one->switch_name, other->switch_name) != 0 ||
		    one->is_rocker != other->is_rocker || compare_places(one, other) != 0 ||
		    one->is_mono != other->is_mono || one->width != other->width ||
		    one->height != other->height ||
		    one->is_pixel_for_pixel != other->is_pixel_for_pixel)
			return false;
	}
	return a->count == b->count;
}

/* Not the panel's name, since Companion refuses a whole manifest for one underscore. */
static const char *name_key(const struct layout *layout, enum form form, const struct key *key,
			    char ret[KEY_ADDRESS_SIZE])
{
	if (form == FORM_GRID)
		snprintf(ret, KEY_ADDRESS_SIZE, "%d", key->row * layout->columns + key->column);
	else
		snprintf(ret, KEY_ADDRESS_SIZE, "%d/%d", key->row, key->column);
	return ret;
}

static const char *address_field(enum form form)
{
	return form == FORM_GRID ? "KEY" : "CONTROLID";
}

static struct json_object *add_object(struct json_object *parent, const char *name)
{
	return json_set(parent, name, json_object_new_object());
}

static void add_preset(struct json_object *presets, const char *name, const struct key *key)
{
	struct json_object *bitmap = add_object(add_object(presets, name), "bitmap");

	json_set_int(bitmap, "w", key->width);
	json_set_int(bitmap, "h", key->height);
}

static void append_manifest(const struct layout *layout, struct buffer *line)
{
	AUTO(json_object_put) struct json_object *manifest = json_object_new_object();
	struct json_object *presets = add_object(manifest, "stylePresets");
	struct json_object *controls = add_object(manifest, "controls");
	const char *text;

	add_preset(presets, "default", &layout->keys[0]);
	for (const struct key *key = layout->keys; key < layout->keys + layout->count; key++) {
		char id[KEY_ADDRESS_SIZE], preset[32];
		struct json_object *control =
			add_object(controls, name_key(layout, FORM_MANIFEST, key, id));

		snprintf(preset, sizeof(preset), "size%dx%d", key->width, key->height);
		add_preset(presets, preset, key);
		json_set_int(control, "row", key->row);
		json_set_int(control, "column", key->column);
		json_set_text(control, "stylePreset", preset);
	}
	text = json_object_to_json_string_ext(manifest, JSON_C_TO_STRING_PLAIN);
	line->failed |= !text;
	buffer_printf(line, " LAYOUT_MANIFEST=");
	base64_encode(text, text ? strlen(text) : 0, line);
}

int layout_describe(const struct layout *layout, enum form form, struct buffer *line,
		    struct error *error)
{
	if (form == FORM_MANIFEST)
		append_manifest(layout, line);
	else if (layout->rows * layout->columns <= GRID_KEYS_MAX)
		buffer_printf(line, " KEYS_TOTAL=%d KEYS_PER_ROW=%d BITMAPS=%d",
			      layout->rows * layout->columns, layout->columns, layout->edge);
	else
		return error_set(
			error, ERROR_TOO_LARGE,
			"the panels' positions span %d rows of %d, and before Companion 4.2 "
			"a surface has at most %d places; move them closer together",
			layout->rows, layout->columns, GRID_KEYS_MAX);
	return line->failed ? error_no_memory(error) : 0;
}

const char *layout_address(const struct layout *layout, enum form form, const struct key *key,
			   char ret[KEY_ADDRESS_SIZE])
{
	char name[KEY_ADDRESS_SIZE];

	snprintf(ret, KEY_ADDRESS_SIZE, "%s=%s", address_field(form),
		 name_key(layout, form, key, name));
	return ret;
}

const struct key *layout_find_panel(const struct layout *layout, const char *panel)
{
	for (size_t i = 0; i < layout->count; i++)
		if (strcmp(layout->keys[i].panel, panel) == 0)
			return &layout->keys[i];
	return NULL;
}

const struct key *layout_find_addressed(const struct layout *layout, enum form form,
					const struct message *message)
{
	const char *wanted = message_field(message, address_field(form));
	char name[KEY_ADDRESS_SIZE];

	for (size_t i = 0; i < layout->count; i++)
		if (strcmp(name_key(layout, form, &layout->keys[i], name), wanted) == 0)
			return &layout->keys[i];
	return NULL;
}

/* Grows in the reading order of somebody to whom a picture that is turned so looks upright. */
static int reading_place(const struct key *key, int turn)
{
	int line = turn % 180 ? -key->column : key->row,
	    place = turn % 180 ? key->row : key->column;

	return (turn < 180 ? 1 : -1) * (line * POSITION_MAX + place);
}

static int count_switches_before(const struct layout *layout, int place, int turn)
{
	int count = 0;

	for (const struct key *key = layout->keys; key < layout->keys + layout->count; key++)
		count += *key->switch_name && reading_place(key, turn) < place;
	return count;
}

bool layout_has_keypad(const struct layout *layout)
{
	return count_switches_before(layout, INT32_MAX, 0) >= DIGIT_COUNT;
}

int layout_digit(const struct layout *layout, const struct key *key, int turn)
{
	int number = count_switches_before(layout, reading_place(key, turn), turn) + 1;

	return *key->switch_name && number <= DIGIT_COUNT && layout_has_keypad(layout)
		       ? number % DIGIT_COUNT
		       : -1;
}
