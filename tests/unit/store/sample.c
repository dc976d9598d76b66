/* SPDX-License-Identifier: MIT */
#include "sample.h"

#include <criterion/criterion.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <zlib.h>

#include "base/file.h"
#include "base/tree.h"
#include "picture/png-file.h"
#include "states/bundle.h"

static char scratch[PATH_MAX / 2];
char sample_path[PATH_MAX];

void sample_set_up(void)
{
	const char *fastest = access("/dev/shm", W_OK) == 0 ? "/dev/shm" : "/tmp";

	snprintf(scratch, sizeof(scratch), "%s/oledd-store-XXXXXX", getenv("TMPDIR") ?: fastest);
	cr_assert(mkdtemp(scratch));
	snprintf(sample_path, sizeof(sample_path), "%s/store", scratch);
}

void sample_tear_down(void)
{
	tree_remove(AT_FDCWD, scratch);
}

void sample_remove_store(void)
{
	cr_assert_eq(tree_remove(AT_FDCWD, sample_path), 0);
}

struct store *sample_open(void)
{
	struct store *store = NULL;
	struct error error;

	cr_assert_eq(store_open(sample_path, &store, &error), 0, "%s", error.message);
	return store;
}

struct frame *sample_frame(int kind, unsigned seed)
{
	struct frame *frame = frame_new_for(kind_geometry(kind));

	for (int i = 0; frame && i < 2 * frame->width; i++)
		frame->pixels[i] = rand_r(&seed) / 8 & pixel_white(frame->format);
	return frame;
}

void sample_bundle(const char *name, unsigned frames, struct buffer *out)
{
	AUTO(chart_free) struct chart *chart = chart_new();

	chart_add_state(chart, name, NULL);
	if (strcmp(name, SAMPLE_OF_FORMAT_2) == 0)
		chart_add_value(chart, "level", NULL);
	bundle_begin(out, chart, NULL);
	for (unsigned number = 1; number <= frames; number++) {
		AUTO(frame_free) struct frame *frame = sample_frame(KEY_KIND, *name * number);
		AUTO_BUFFER struct buffer png = { 0 };

		png_encode(frame, &png);
		bundle_add_picture(out, KEY_KIND, number, &png, NULL);
		chart_add_frame(chart, 0, number, US_PER_SECOND, NULL);
	}
	bundle_end(out, chart, NULL);
}

int sample_put(struct store *store, unsigned address, unsigned seed, struct error *error)
{
	AUTO(frame_free) struct frame *frame = sample_frame(KEY_KIND, seed);

	return store_write_picture(store, KEY_KIND, address, frame, error);
}

int sample_load_deck(struct store *store, const char *name, unsigned frames, struct error *error)
{
	AUTO(transaction_free) struct transaction *transaction = NULL;
	AUTO_BUFFER struct buffer bundle = { 0 };
	struct byte_reader reader;
	int r = store_begin(store, &transaction, error);

	sample_bundle(name, frames, &bundle);
	reader = byte_reader_from_memory(bundle.data, bundle.size);
	if (r == 0)
		r = transaction_load_deck(transaction, &reader, error);
	return r < 0 ? r : store_commit(store, transaction, error);
}

void sample_fill(struct store *store)
{
	AUTO(frame_free) struct frame *frame = sample_frame(ROCKER_KIND, 9);
	int r = sample_load_deck(store, "old", 2, NULL);

	r |= store_tidy(store, NULL);
	for (uint8_t address = 1; address <= 3; address++) {
		r |= sample_put(store, address, address, NULL);
		r |= store_write_block(store, address == 3 ? BLOCKS_ROCKER : BLOCKS_COLOR, address,
				       &(struct block){ { 0, address, [15] = 0xA5 } }, NULL);
	}
	r |= store_write_picture(store, ROCKER_KIND, 1, frame, NULL);
	r |= store_write_kit_code(store, 2, NULL);
	cr_assert_eq(r, 0);
}

void sample_overwrite(const char *path, const void *bytes, size_t size)
{
	AUTO_CLOSE int fd = tree_open(AT_FDCWD, sample_path);

	cr_assert_eq(tree_remove(fd, path), 0);
	cr_assert_eq(tree_write(fd, path, bytes, size), 0);
}

struct search {
	const char *text;
	bool in_bytes;
	unsigned count;
};

static int search_file(int top_fd, const char *path, bool is_folder, void *userdata)
{
	AUTO_BUFFER struct buffer bytes = { 0 };
	struct search *search = userdata;

	if (!search->in_bytes)
		search->count += strstr(path, search->text) != NULL;
	else if (!is_folder && file_read(top_fd, path, MIB, &bytes, NULL) == 0)
		search->count +=
			!!memmem(bytes.data, bytes.size, search->text, strlen(search->text));
	return 0;
}

static unsigned count_files(struct search search)
{
	AUTO_CLOSE int fd = tree_open(AT_FDCWD, sample_path);

	cr_assert_eq(tree_walk(fd, search_file, &search), 0);
	return search.count;
}

unsigned sample_count_holding(const char *text)
{
	return count_files((struct search){ text, true });
}

unsigned sample_count_named(const char *text)
{
	return count_files((struct search){ text, false });
}

static void describe_picture(struct store_folders folders, struct picture_id id, struct buffer *out)
{
	AUTO(frame_free) struct frame *frame = NULL;
	struct error error;

	if (store_read_picture(folders, id, &frame, NULL, NULL, &error) < 0)
		buffer_printf(out, "%s\n", error.message);
	else
		buffer_printf(out, "%s %u %lx\n", kind_name(id.kind), id.number,
			      crc32(0, (const Bytef *)frame->pixels, 2 * frame_pixel_count(frame)));
}

char *sample_describe(const struct store_content *content)
{
	struct buffer out = { 0 };
	char hex[BLOCK_TEXT_SIZE];

	buffer_printf(&out, "kit code %d\n", content->kit_code);
	for (int kind = 0; kind < kind_count(); kind++)
		for (unsigned address = 1; address < 10; address++)
			if (picture_set_has(&content->pictures, kind, address))
				describe_picture(content->folders,
						 (struct picture_id){ kind, address }, &out);
	for (int set = 0; set < BLOCK_SET_COUNT; set++)
		for (size_t i = 0; i < content->blocks[set].count; i++)
			buffer_printf(&out, "%s %s\n", block_set_names[set],
				      block_format(&content->blocks[set].blocks[i], hex));
	if (content->chart)
		chart_format(content->chart, &out);
	for (unsigned number = 1; content->chart && number <= content->chart->picture_count;
	     number++)
		describe_picture(content->folders, (struct picture_id){ KEY_KIND, number, true },
				 &out);
	return (char *)out.data;
}

static void describe_damage(const struct store_damage *damage, void *userdata)
{
	buffer_printf(userdata, "damaged %s: %s\n", damage->file, damage->reason);
}

char *sample_describe_disk(void)
{
	AUTO(store_close) struct store *store = sample_open();
	struct store_content content;
	struct buffer out = { 0 };
	AUTO_FREE char *text = NULL;

	store_read_changes(store, &content, describe_damage, &out);
	text = sample_describe(&content);
	store_content_clear(&content);
	buffer_printf(&out, "%s", text);
	return (char *)out.data;
}
