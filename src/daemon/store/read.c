/* SPDX-License-Identifier: MIT */
#include <stdio.h>

#include "base/unicode.h"
#include "states/bundle.h"
#include "store/private.h"

struct reporter {
	store_damage_fn on_damage;
	void *userdata;
};

static void report(struct reporter reporter, int r, enum store_part part, const char *path,
		   const char *reason)
{
	struct store_damage damage = { part };

	if (r >= 0 || r == -ENOENT || !reporter.on_damage)
		return;
	layout_parse_picture_path(path, &damage.picture);
	snprintf(damage.file, sizeof(damage.file), "%s%s",
		 part == STORE_KIT_CODE ? "" : CONTENT_FOLDER "/", path);
	snprintf(damage.reason, sizeof(damage.reason), "%s", reason);
	utf8_make_printable(damage.reason);
	reporter.on_damage(&damage, reporter.userdata);
}

static int note_picture(UNUSED int top_fd, const char *path, UNUSED bool is_folder, void *userdata)
{
	struct picture_id id;

	if (layout_parse_picture_path(path, &id))
		bits_set(userdata, id.number, true);
	return 0;
}

void store_read_changes(struct store *store, struct store_content *ret, store_damage_fn on_damage,
			void *userdata)
{
	struct reporter reporter = { on_damage, userdata };
	int r, fd = MAX(store->content_fd, -1);
	char path[LAYOUT_PATH_SIZE];
	struct error error;

	*ret = (struct store_content){ .parts = store->changed, .fd = fd, .kit_code = NO_KIT_CODE };
	store->changed = 0;
	for (int kind = 0; ret->parts & STORE_PICTURES && fd >= 0 && kind < kind_count(); kind++) {
		r = tree_list(fd, kind_name(kind), note_picture, ret->pictures[kind]);
		report(reporter, r, STORE_PICTURES, kind_name(kind), strerror(-r));
	}
	for (int set = 0; ret->parts & STORE_BLOCKS && set < BLOCK_SET_COUNT; set++) {
		r = layout_read_blocks(fd, set, &ret->blocks[set], &error);
		report(reporter, r, STORE_BLOCKS, layout_blocks_path(set, path), error.message);
	}
	if (ret->parts & STORE_DECK) {
		r = layout_read_chart(fd, &ret->chart, &error);
		report(reporter, r, STORE_DECK, DECK_FOLDER "/" STATES_FILE, error.message);
	}
	if (ret->parts & STORE_KIT_CODE) {
		r = layout_read_kit_code(store->root_fd, &ret->kit_code, &error);
		report(reporter, r, STORE_KIT_CODE, KIT_CODE_FILE, error.message);
	}
}

static void swap_bytes(void *first, void *second, size_t size)
{
	for (uint8_t *a = first, *b = second; size > 0; size--, a++, b++) {
		uint8_t kept = *a;

		*a = *b;
		*b = kept;
	}
}

void store_content_swap(struct store_content *content, struct store_content *changes)
{
	content->fd = changes->fd;
	content->parts |= changes->parts;
	if (changes->parts & STORE_PICTURES)
		swap_bytes(content->pictures, changes->pictures, sizeof(content->pictures));
	if (changes->parts & STORE_BLOCKS)
		swap_bytes(content->blocks, changes->blocks, sizeof(content->blocks));
	if (changes->parts & STORE_DECK)
		swap_bytes(&content->chart, &changes->chart, sizeof(content->chart));
	if (changes->parts & STORE_KIT_CODE)
		swap_bytes(&content->kit_code, &changes->kit_code, sizeof(content->kit_code));
}

void store_content_clear(struct store_content *content)
{
	for (int set = 0; set < BLOCK_SET_COUNT; set++)
		block_table_clear(&content->blocks[set]);
	chart_free(TAKE(content->chart));
}

/* Makes the reason in @error a whole message. */
static int name_picture(struct picture_id id, int r, struct error *error)
{
	char path[LAYOUT_PATH_SIZE];

	if (r == -ENOENT)
		return error_set(error, ERROR_NOT_FOUND, "%s has no %s picture %u",
				 id.in_deck ? "the deck" : "the store", kind_name(id.kind),
				 id.number);
	return error_set(error, ERROR_STORE_FAILED, "the store's " CONTENT_FOLDER "/%s %s: %s",
			 layout_picture_path(id, path),
			 r == -EBADMSG ? "is damaged" : "cannot be used",
			 error ? error->message : "");
}

int store_read_picture(int content_fd, struct picture_id id, struct frame **ret,
		       store_damage_fn on_damage, void *userdata, struct error *error)
{
	AUTO_BUFFER struct buffer png = { 0 };
	char path[LAYOUT_PATH_SIZE];
	struct picture_id from = id;
	struct error reason;
	int r = layout_read_picture(content_fd, id, id.kind, &png, ret, &reason);

	for (int kind = 0; r == -ENOENT && id.in_deck && kind < kind_count(); kind++) {
		from.kind = kind;
		r = layout_read_picture(content_fd, from, id.kind, &png, ret, &reason);
	}
	if (r == 0)
		return 0;
	report((struct reporter){ on_damage, userdata }, r,
	       id.in_deck ? STORE_DECK : STORE_PICTURES, layout_picture_path(from, path),
	       reason.message);
	if (error)
		*error = reason;
	return name_picture(r == -ENOENT ? id : from, r, error);
}

static int export_picture(int content_fd, struct picture_id id, struct buffer *out,
			  struct error *error)
{
	AUTO(frame_free) struct frame *frame = NULL;
	AUTO_BUFFER struct buffer png = { 0 };
	int r = layout_read_picture(content_fd, id, id.kind, &png, &frame, error);

	if (r < 0)
		return name_picture(id, r, error);
	if (out->size + png.size > EXPORT_BYTES_MAX)
		return error_set(
			error, ERROR_TOO_LARGE,
			"a deck of over %zu MiB cannot be exported; copy the store's folder",
			EXPORT_BYTES_MAX / MIB);
	return bundle_add_picture(out, id.kind, id.number, &png, error);
}

static int export_kind(int content_fd, int kind, struct buffer *out, struct error *error)
{
	uint8_t present[BITS_SIZE(CHART_PICTURES_MAX)] = { 0 };
	char folder[LAYOUT_PATH_SIZE];
	int r;

	snprintf(folder, sizeof(folder), DECK_FOLDER "/%s", kind_name(kind));
	r = tree_list(content_fd, folder, note_picture, present);
	if (r < 0)
		return error_set(error, ERROR_STORE_FAILED, "cannot read the store's %s: %s",
				 folder, strerror(-r));
	for (unsigned number = 1; r == 0 && number <= CHART_PICTURES_MAX; number++)
		if (bits_has(present, number))
			r = export_picture(content_fd, (struct picture_id){ kind, number, true },
					   out, error);
	return r;
}

int store_export_deck(struct store *store, struct buffer *out, struct error *error)
{
	AUTO(chart_free) struct chart *chart = NULL;
	struct error reason;
	int r = layout_read_chart(store->content_fd, &chart, &reason);

	if (r == -ENOENT)
		return error_set(error, ERROR_NOT_FOUND, "no deck is loaded");
	if (r < 0)
		return error_set(error, ERROR_STORE_FAILED,
				 "the store's " CONTENT_FOLDER "/" DECK_FOLDER "/" STATES_FILE
				 " cannot be used: %s",
				 reason.message);
	r = bundle_begin(out, error);
	for (int kind = 0; r == 0 && kind < kind_count(); kind++)
		r = export_kind(store->content_fd, kind, out, error);
	return r < 0 ? r : bundle_end(out, chart, error);
}
