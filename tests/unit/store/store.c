/* SPDX-License-Identifier: MIT */
#include <criterion/criterion.h>
#include <criterion/redirect.h>
#include <fcntl.h>

#include "base/file.h"
#include "base/tree.h"
#include "faults.h"
#include "sample.h"
#include "store/layout.h"

static struct store *store;
static struct error error;

static void set_up(void)
{
	sample_set_up();
	store = sample_open();
	sample_fill(store);
}

static void tear_down(void)
{
	store_close(store);
	sample_tear_down();
}

TestSuite(store, .init = set_up, .fini = tear_down);

static char *describe(void)
{
	char *text;

	store_close(store);
	text = sample_describe_disk();
	store = sample_open();
	return text;
}

static void read_stored(const char *path, struct buffer *out)
{
	AUTO_CLOSE int fd = tree_open(AT_FDCWD, sample_path);

	cr_assert_eq(file_read(fd, path, MIB, out, &error), 0, "%s", error.message);
}

static void erase(void)
{
	AUTO(transaction_free) struct transaction *transaction = NULL;

	cr_assert_eq(store_begin(store, &transaction, NULL), 0);
	cr_assert_eq(transaction_erase(transaction, NULL), 0);
	cr_assert_eq(store_commit(store, transaction, NULL), 0);
	cr_assert_eq(store_tidy(store, NULL), 0);
}

Test(store, every_kind_of_picture_comes_back_bit_for_bit)
{
	for (int kind = 0; kind < kind_count(); kind++) {
		AUTO(frame_free) struct frame *frame = frame_new_for(kind_geometry(kind));
		AUTO(frame_free) struct frame *back = NULL;
		struct store_content content;
		unsigned seed = kind;

		for (size_t i = 0; i < frame_pixel_count(frame); i++)
			frame->pixels[i] = rand_r(&seed) / 8 & pixel_white(frame->format);
		cr_assert_eq(store_write_picture(store, kind, ADDRESS_MAX, frame, NULL), 0);
		store_read_changes(store, &content, NULL, NULL);
		cr_assert(picture_set_has(&content.pictures, kind, ADDRESS_MAX));
		cr_assert_eq(store_read_picture(content.folders,
						(struct picture_id){ kind, ADDRESS_MAX }, &back,
						NULL, NULL, NULL),
			     0);
		cr_assert(frame_equal(frame, back), "%s", kind_name(kind));
		store_content_clear(&content);
	}
}

Test(store, a_start_writes_nothing_and_opens_no_picture)
{
	struct store_content content;

	store_close(store);
	faults_start((struct faults){ 0 });
	store = sample_open();
	store_read_changes(store, &content, NULL, NULL);
	faults_stop();
	cr_assert(content.chart && picture_set_has(&content.pictures, KEY_KIND, 2));
	cr_assert_gt(faults.calls, 0);
	cr_assert_eq(faults.writing_calls + faults.pictures_opened, 0);
	store_content_clear(&content);
}

Test(store, a_large_deck_is_made_durable_by_one_sync_of_the_disk)
{
	faults_start((struct faults){ 0 });
	cr_assert_eq(sample_load_deck(store, "large", 100, NULL), 0);
	faults_stop();
	cr_assert(faults_all_is_durable(sample_path) && !faults.out_of_order);
	cr_assert_eq(faults.whole_syncs, 1);
}

Test(store, a_second_user_is_refused)
{
	struct store *second = NULL;

	cr_assert_eq(store_open(sample_path, &second, &error), -EBUSY);
	cr_assert(strstr(error.message, "another oledd"));
}

Test(store, a_newer_format_is_refused_untouched)
{
	static const char newer[] = "oledd store format 99\nand more\n";

	store_close(TAKE(store));
	sample_overwrite("format", newer, strlen(newer));
	faults_start((struct faults){ 0 });
	cr_assert_eq(store_open(sample_path, &store, &error), -EOPNOTSUPP);
	faults_stop();
	cr_assert_eq(faults.writing_calls, 0);
	cr_assert(strstr(error.message, "format 99"), "%s", error.message);
}

Test(store, with_a_damaged_format_file_it_is_read_but_not_written)
{
	AUTO_FREE char *before = describe(), *after = NULL;

	sample_overwrite("format", JUNK, strlen(JUNK));
	after = describe();
	cr_assert_str_eq(before, after);
	cr_assert_lt(sample_put(store, 1, 5, &error), 0);
	cr_assert(strstr(error.message, "\"format\""), "%s", error.message);
}

Test(store, one_that_cannot_be_made_opens_empty_and_says_why_on_a_write)
{
	AUTO(store_close) struct store *other = NULL;
	struct store_content content;

	cr_assert_eq(store_open("/dev/null/store", &other, NULL), 0);
	store_read_changes(other, &content, NULL, NULL);
	cr_assert(!content.chart && content.kit_code == NO_KIT_CODE);
	store_content_clear(&content);
	cr_assert_lt(sample_put(other, 1, 1, &error), 0);
	cr_assert(strstr(error.message, strerror(ENOTDIR)), "%s", error.message);
}

Test(store, a_read_only_disk_is_named_and_writes_work_again_after_it)
{
	faults_start((struct faults){ FAULT_ONWARDS, 1, EROFS });
	cr_assert_lt(sample_load_deck(store, "new", 1, &error), 0);
	faults_stop();
	cr_assert_eq(error.code, ERROR_STORE_FAILED);
	cr_assert(strstr(error.message, strerror(EROFS)), "%s", error.message);
	cr_assert_eq(sample_load_deck(store, "new", 1, &error), 0);
}

Test(store, any_changed_byte_and_any_cut_is_noticed_and_named)
{
	static const char *const paths[] = { "content/color-blocks.txt", "content/deck/states.txt",
					     "content/96x64-mono/0001.png", "kit-code.txt" };

	for (size_t i = 0; i < ARRAY_SIZE(paths); i++) {
		AUTO_BUFFER struct buffer bytes = { 0 };

		read_stored(paths[i], &bytes);
		/* The last byte of text is a line end, and nothing is lost with it. */
		for (size_t trial = 0; trial < 2 * (bytes.size - 1); trial++) {
			size_t at = trial / 2, cut = trial % 2;
			AUTO_FREE char *found = NULL;

			bytes.data[at] ^= 1 << at % 8;
			sample_overwrite(paths[i], bytes.data, cut ? at : bytes.size);
			bytes.data[at] ^= 1 << at % 8;
			found = describe();
			cr_assert(strstr(found, paths[i]), "%s at %zu", paths[i], at);
		}
		sample_overwrite(paths[i], bytes.data, bytes.size);
	}
}

Test(store, a_damaged_block_costs_no_other, .init = cr_redirect_stderr)
{
	AUTO_BUFFER struct buffer bytes = { 0 };
	AUTO_FREE char *found = NULL;

	read_stored("content/color-blocks.txt", &bytes);
	memcpy(bytes.data + 16, JUNK, strlen(JUNK));
	sample_overwrite("content/color-blocks.txt", bytes.data, bytes.size);
	cr_assert_eq(store_write_block(store, BLOCKS_COLOR, 7, &(struct block){ { 0, 7 } }, NULL),
		     0);
	found = describe();
	cr_assert(strstr(found, "color 0002") && strstr(found, "color 0007"), "%s", found);
	cr_assert(!strstr(found, "color 0001") && !strstr(found, "damaged"), "%s", found);
	cr_assert_eq(sample_count_holding(JUNK), 1);
}

Test(store, no_write_deletes_a_damaged_or_foreign_file, .init = cr_redirect_stderr)
{
	static const char *const paths[] = {
		"content/64x48-color/0001.png",	     "content/64x48-color/0002.png",
		"content/64x48-color/0003.png",	     "content/rocker-blocks.txt",
		"content/deck/64x48-color/0001.png", "content/deck/states.txt",
		"content/my notes/to do.txt",	     "kit-code.txt",
	};

	for (size_t i = 0; i < ARRAY_SIZE(paths); i++)
		sample_overwrite(paths[i], JUNK, strlen(JUNK));
	cr_assert_eq(sample_put(store, 1, 5, NULL), 0);
	cr_assert_eq(store_write_picture(store, KEY_KIND, 2, NULL, NULL), 0);
	cr_assert_eq(store_write_kit_code(store, 1, NULL), 0);
	cr_assert_eq(sample_load_deck(store, "new", 1, NULL), 0);
	sample_overwrite("content/64x48-color/0001.png", JUNK, strlen(JUNK));
	erase();
	erase();
	cr_assert_eq(sample_count_holding(JUNK), ARRAY_SIZE(paths) + 1);
	cr_assert_eq(sample_count_named("damaged/"), ARRAY_SIZE(paths) + 1);
}

Test(store, an_erase_spares_the_kit_code_and_the_wear_records)
{
	AUTO_FREE char *found = NULL;

	sample_overwrite("wear/mute", JUNK, strlen(JUNK));
	erase();
	found = describe();
	cr_assert_str_eq(found, "kit code 2\n");
	cr_assert_eq(sample_count_named("wear/mute"), 1);
	cr_assert_eq(sample_count_named("damaged") + sample_count_named(".png"), 0);
}

Test(store, a_commit_keeps_what_others_wrote_since_it_began)
{
	AUTO(transaction_free) struct transaction *transaction = NULL;
	AUTO_FREE char *found = NULL;

	cr_assert_eq(store_begin(store, &transaction, NULL), 0);
	transaction_write_block(transaction, BLOCKS_COLOR, 8, &(struct block){ { 0, 8 } }, NULL);
	transaction_write_block(transaction, BLOCKS_COLOR, 1, NULL, NULL);
	cr_assert_eq(sample_put(store, 9, 9, NULL), 0);
	cr_assert_eq(store_write_block(store, BLOCKS_COLOR, 9, &(struct block){ { 0, 9 } }, NULL),
		     0);
	cr_assert_eq(sample_load_deck(store, "new", 1, NULL), 0);
	cr_assert_eq(store_commit(store, transaction, NULL), 0);
	transaction_free(TAKE(transaction));
	found = describe();
	cr_assert(strstr(found, "64x48-color 9") && strstr(found, "color 0009") &&
			  strstr(found, "color 0008") && strstr(found, "state new") &&
			  !strstr(found, "color 0001"),
		  "%s", found);
}

Test(store, a_reader_keeps_the_old_content_until_it_is_tidied_away)
{
	struct store_content content;
	AUTO_FREE char *before = NULL, *after = NULL;

	store_read_changes(store, &content, NULL, NULL);
	before = sample_describe(&content);
	cr_assert_eq(sample_load_deck(store, "new", 1, NULL), 0);
	after = sample_describe(&content);
	cr_assert_str_eq(before, after);
	store_content_clear(&content);
}

Test(store, a_block_must_start_with_its_address)
{
	cr_assert_eq(
		store_write_block(store, BLOCKS_COLOR, 16, &(struct block){ { 0, 0x16 } }, &error),
		-EINVAL);
	cr_assert(strstr(error.message, "0010 for 16"), "%s", error.message);
}

static unsigned calls_for_one_of_each_write(void)
{
	struct store_content changes;

	faults_start((struct faults){ 0 });
	cr_assert_eq(sample_put(store, 2, 5, NULL) |
			     store_write_block(store, BLOCKS_COLOR, 2,
					       &(struct block){ { 0, 2, 7 } }, NULL) |
			     sample_load_deck(store, "new", 2, NULL) | store_tidy(store, NULL),
		     0);
	store_read_changes(store, &changes, NULL, NULL);
	faults_stop();
	store_content_clear(&changes);
	return faults.calls;
}

Test(store, a_write_makes_no_more_system_calls_in_a_fuller_store)
{
	unsigned before;

	calls_for_one_of_each_write();
	before = calls_for_one_of_each_write();
	faults_start((struct faults){ 0 });
	for (uint8_t address = 10; address < 110; address++)
		cr_assert_eq(sample_put(store, address, 1, NULL) |
				     store_write_block(store, BLOCKS_COLOR, address,
						       &(struct block){ { 0, address } }, NULL),
			     0);
	calls_for_one_of_each_write();
	cr_assert_eq(calls_for_one_of_each_write(), before);
}

Test(store, only_the_pictures_that_changed_are_named)
{
	struct store_content content, changes;
	struct picture_set expected = { 0 };

	store_read_changes(store, &content, NULL, NULL);
	cr_assert_eq(sample_put(store, 7, 5, NULL) |
			     store_write_picture(store, KEY_KIND, 2, NULL, NULL),
		     0);
	cr_assert_eq(store_write_picture(store, KEY_KIND, 8, NULL, NULL), -ENOENT);
	faults_start((struct faults){ FAULT_ONWARDS, 12, ENOSPC });
	cr_assert_lt(sample_put(store, 3, 5, NULL), 0);
	faults_stop();
	store_read_changes(store, &changes, NULL, NULL);
	bits_set(expected.bits[KEY_KIND], 2, true);
	bits_set(expected.bits[KEY_KIND], 7, true);
	cr_assert_arr_eq(&changes.written, &expected, sizeof(expected));
	store_content_apply(&content, &changes);
	for (unsigned address = 1; address < 10; address++)
		cr_assert_eq(picture_set_has(&content.pictures, KEY_KIND, address),
			     address == 1 || address == 3 || address == 7);
	store_content_clear(&content);
	store_content_clear(&changes);
}

Test(store, a_file_of_blocks_that_is_patched_is_the_one_that_would_be_written_afresh)
{
	AUTO_BLOCK_TABLE struct block_table table = { 0 };
	AUTO_BUFFER struct buffer patched = { 0 };
	unsigned seed = 1;

	layout_format_blocks(&table, &patched);
	for (int step = 0; step < 2000; step++) {
		uint8_t address = rand_r(&seed) % 24;
		struct block block = { { 0, address, rand_r(&seed) } };
		AUTO_BUFFER struct buffer afresh = { 0 };
		bool removes = rand_r(&seed) % 2;

		cr_assert_eq(
			layout_change_block(&table, address, removes ? NULL : &block, &patched), 0);
		if (removes)
			block_table_remove(&table, address);
		else
			block_table_put(&table, &block);
		layout_format_blocks(&table, &afresh);
		cr_assert_str_eq(buffer_text(&patched), buffer_text(&afresh));
	}
}

Test(store, a_picture_is_checked_without_decoding_and_any_change_or_cut_is_noticed)
{
	static const char path[] = "96x64-mono/0001.png";
	AUTO_CLOSE int root_fd = tree_open(AT_FDCWD, sample_path),
		       fd = tree_open(root_fd, "content");
	AUTO_BUFFER struct buffer bytes = { 0 };

	read_stored("content/96x64-mono/0001.png", &bytes);
	cr_assert_eq(layout_check(fd, path, &error), 0);
	for (size_t trial = 0; trial < 2 * bytes.size; trial++) {
		size_t at = trial / 2;

		bytes.data[at] ^= 1 << at % 8;
		sample_overwrite("content/96x64-mono/0001.png", bytes.data,
				 trial % 2 ? at : bytes.size);
		bytes.data[at] ^= 1 << at % 8;
		cr_assert_lt(layout_check(fd, path, &error), 0, "at %zu", at);
	}
}
