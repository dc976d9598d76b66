/* SPDX-License-Identifier: MIT */
#include <fcntl.h>
#include <stdio.h>
#include <sys/stat.h>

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
		 part >= STORE_KIT_CODE ? "" : CONTENT_FOLDER "/", path);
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

static void list_pictures(int content_fd, struct store_content *ret, struct reporter reporter)
{
	memset(&ret->written, 0xFF, sizeof(ret->written));
	for (int kind = 0; content_fd >= 0 && kind < kind_count(); kind++) {
		int r = tree_list(content_fd, kind_name(kind), note_picture,
				  ret->pictures.bits[kind]);

		report(reporter, r, STORE_PICTURES, kind_name(kind), strerror(-r));
	}
}

/* One that cannot be looked at counts, so that reading it says what is wrong. */
static void look_for_written(const struct store *store, struct store_content *ret)
{
	char path[LAYOUT_PATH_SIZE];
	struct stat status;

	ret->written = store->written;
	for (int kind = 0; kind < kind_count(); kind++) {
		const uint8_t *written = store->written.bits[kind];

		for (unsigned address = 0;
		     (address = bits_next(written, address + 1, ADDRESS_MAX));) {
			layout_picture_path((struct picture_id){ kind, address }, path);
			if (fstatat(store->content_fd, path, &status, AT_SYMLINK_NOFOLLOW) == 0 ||
			    errno != ENOENT)
				bits_set(ret->pictures.bits[kind], address, true);
		}
	}
}

static void read_blocks(const struct store *store, enum block_set set, struct block_table *ret,
			struct reporter reporter)
{
	const struct block_file *known = &store->block_files[set];
	char path[LAYOUT_PATH_SIZE];
	struct error error;
	int r;

	if (known->bytes.size > 0 && block_table_copy(ret, &known->table) == 0)
		return;
	r = layout_read_blocks(store->content_fd, set, ret, &error);
	report(reporter, r, STORE_BLOCKS, layout_blocks_path(set, path), error.message);
}

void store_read_changes(struct store *store, struct store_content *ret, store_damage_fn on_damage,
			void *userdata)
{
	struct reporter reporter = { on_damage, userdata };
	int r, fd = MAX(store->content_fd, -1);
	struct error error;

	*ret = (struct store_content){
		.parts = store->changed,
		.folders = { tree_open(fd, "."), tree_open(fd, DECK_FOLDER) },
		.moved = store->moved,
		.kit_code = NO_KIT_CODE,
		.format = MAX(store->format, 1),
	};
	if (store->all_written)
		list_pictures(fd, ret, reporter);
	else if (ret->parts & STORE_PICTURES)
		look_for_written(store, ret);
	for (int set = 0; ret->parts & STORE_BLOCKS && set < BLOCK_SET_COUNT; set++)
		read_blocks(store, set, &ret->blocks[set], reporter);
	if (ret->parts & STORE_DECK) {
		r = layout_read_chart(fd, &ret->chart, &error);
		report(reporter, r, STORE_DECK, DECK_FOLDER "/" STATES_FILE, error.message);
	}
	if (ret->parts & STORE_KIT_CODE) {
		r = layout_read_kit_code(store->root_fd, &ret->kit_code, &error);
		report(reporter, r, STORE_KIT_CODE, KIT_CODE_FILE, error.message);
	}
	store->changed = 0;
	store->moved = store->all_written = false;
	memset(&store->written, 0, sizeof(store->written));
}

void store_read_kept_values(struct store *store, struct buffer *out, store_damage_fn on_damage,
			    void *userdata)
{
	struct error error;
	int r = store->root_fd < 0 ? -ENOENT : layout_read_kept_values(store->root_fd, out, &error);

	report((struct reporter){ on_damage, userdata }, r, STORE_KEPT_VALUES, KEPT_VALUES_FILE,
	       error.message);
}

static void swap_bytes(void *first, void *second, size_t size)
{
	for (uint8_t *a = first, *b = second; size > 0; size--, a++, b++) {
		uint8_t kept = *a;

		*a = *b;
		*b = kept;
	}
}

static void apply_pictures(struct store_content *content, const struct store_content *changes)
{
	for (int kind = 0; kind < kind_count(); kind++) {
		uint8_t *bits = content->pictures.bits[kind];

		for (size_t i = 0; i < sizeof(content->pictures.bits[0]); i++) {
			uint8_t now = (bits[i] & ~changes->written.bits[kind][i]) |
				      changes->pictures.bits[kind][i];

			/* Kinds that have no picture then take no memory. */
			if (bits[i] != now)
				bits[i] = now;
		}
	}
}

void store_content_apply(struct store_content *content, struct store_content *changes)
{
	/* Only if need be: running out of descriptors must not cost us the ones that we have. */
	if (changes->moved || changes->parts & STORE_DECK || content->folders.content_fd < 0)
		swap_bytes(&content->folders, &changes->folders, sizeof(content->folders));
	if (changes->parts & STORE_PICTURES)
		apply_pictures(content, changes);
	if (changes->parts & STORE_BLOCKS)
		swap_bytes(content->blocks, changes->blocks, sizeof(content->blocks));
	if (changes->parts & STORE_DECK)
		swap_bytes(&content->chart, &changes->chart, sizeof(content->chart));
	if (changes->parts & STORE_KIT_CODE)
		content->kit_code = changes->kit_code;
	content->format = changes->format;
}

void store_content_clear(struct store_content *content)
{
	for (int set = 0; set < BLOCK_SET_COUNT; set++)
		block_table_clear(&content->blocks[set]);
	chart_free(TAKE(content->chart));
	close_and_reset(&content->folders.content_fd);
	close_and_reset(&content->folders.deck_fd);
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

int store_read_picture(struct store_folders folders, struct picture_id id, struct frame **ret,
		       store_damage_fn on_damage, void *userdata, struct error *error)
{
	AUTO_BUFFER struct buffer png = { 0 };
	char path[LAYOUT_PATH_SIZE];
	struct picture_id from = id;
	struct error reason;
	int r = layout_read_picture(folders, id, id.kind, &png, ret, &reason);

	for (int kind = 0; r == -ENOENT && id.in_deck && kind < kind_count(); kind++) {
		from.kind = kind;
		r = layout_read_picture(folders, from, id.kind, &png, ret, &reason);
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

static int export_picture(int deck_fd, struct picture_id id, struct buffer *out,
			  struct error *error)
{
	AUTO(frame_free) struct frame *frame = NULL;
	AUTO_BUFFER struct buffer png = { 0 };
	int r = layout_read_picture((struct store_folders){ -1, deck_fd }, id, id.kind, &png,
				    &frame, error);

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
	AUTO_CLOSE int deck_fd = tree_open(content_fd, DECK_FOLDER);
	char folder[LAYOUT_PATH_SIZE];
	int r;

	snprintf(folder, sizeof(folder), DECK_FOLDER "/%s", kind_name(kind));
	r = deck_fd < 0 ? deck_fd : tree_list(content_fd, folder, note_picture, present);
	if (r < 0)
		return error_set(error, ERROR_STORE_FAILED, "cannot read the store's %s: %s",
				 folder, strerror(-r));
	for (unsigned number = 1; r == 0 && number <= CHART_PICTURES_MAX; number++)
		if (bits_has(present, number))
			r = export_picture(deck_fd, (struct picture_id){ kind, number, true }, out,
					   error);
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
	r = bundle_begin(out, chart, error);
	for (int kind = 0; r == 0 && kind < kind_count(); kind++)
		r = export_kind(store->content_fd, kind, out, error);
	return r < 0 ? r : bundle_end(out, chart, error);
}
