/* SPDX-License-Identifier: MIT */
/* Each kind of write, with a failure or a kill at each of its system calls in turn. */
#include <criterion/criterion.h>
#include <criterion/redirect.h>
#include <fcntl.h>
#include <limits.h>
#include <sys/stat.h>
#include <sys/wait.h>

#include "base/tree.h"
#include "faults.h"
#include "sample.h"

#define OTHER_JUNK "something else that nobody may delete"

struct scenario {
	int (*write)(struct store *store, struct error *error);
	bool starts_empty;
	bool no_links;
};

struct outcomes {
	char *old;
	char *new;
};

static void set_up(void)
{
	sample_set_up();
	cr_redirect_stderr();
}

TestSuite(crash, .init = set_up, .fini = sample_tear_down);

/* Forking is slow with the usual 256 MB of freed memory held back. */
const char *__asan_default_options(void);
const char *__asan_default_options(void)
{
	return "quarantine_size_mb=2";
}

/* Returns a descriptor of the store that each trial starts from. */
static int make_model(const struct scenario *scenario)
{
	AUTO(store_close) struct store *store = sample_open();
	char path[PATH_MAX];

	if (!scenario->starts_empty) {
		sample_fill(store);
		cr_assert_eq(store_write_kept_values(store, "count \"1\"\nother \"safe\"\n", NULL),
			     0);
		sample_overwrite("content/64x48-color/0003.png", JUNK, strlen(JUNK));
		sample_overwrite("content/deck/notes", OTHER_JUNK, strlen(OTHER_JUNK));
	}
	snprintf(path, sizeof(path), "%s.model", sample_path);
	cr_assert_eq(rename(sample_path, path), 0);
	return tree_open(AT_FDCWD, path);
}

static int link_file(int model_fd, const char *path, bool is_folder, void *userdata)
{
	return is_folder ? 0 : tree_link(model_fd, path, *(int *)userdata, path);
}

static void reset_store(int model_fd)
{
	AUTO_CLOSE int fd = -1;

	sample_remove_store();
	cr_assert_eq(mkdir(sample_path, 0755), 0);
	fd = tree_open(AT_FDCWD, sample_path);
	cr_assert_eq(tree_walk(model_fd, link_file, &fd), 0);
}

/* As the daemon does it: the write is acknowledged whether or not the tidying works. */
static int write_and_tidy(const struct scenario *scenario, struct store *store,
			  struct faults wanted, bool *ret_durable, struct error *error)
{
	int r;

	wanted.no_links = scenario->no_links;
	faults_start(wanted);
	r = scenario->write(store, error);
	*ret_durable = faults_all_is_durable(sample_path);
	store_tidy(store, NULL);
	faults_stop();
	return r;
}

static char *describe_with_kept_values(void)
{
	AUTO_FREE char *content = sample_describe_disk();
	AUTO(store_close) struct store *store = sample_open();
	struct buffer out = { 0 };

	store_read_kept_values(store, &out, NULL, NULL);
	buffer_printf(&out, "%s", content);
	return (char *)out.data;
}

static void check_disk(const struct scenario *scenario, const struct outcomes *outcomes,
		       bool acknowledged, unsigned call)
{
	AUTO_FREE char *found = describe_with_kept_values();

	cr_assert(!strcmp(found, outcomes->new) || (!acknowledged && !strcmp(found, outcomes->old)),
		  "at call %u:\n%s", call, found);
	cr_assert(scenario->starts_empty ||
			  (sample_count_holding(JUNK) > 0 && sample_count_holding(OTHER_JUNK) > 0),
		  "at call %u a damaged file was lost", call);
}

/* The next writes must work, keep what is there, and clear up after the fault. */
static void check_recovery(const struct scenario *scenario, const struct outcomes *outcomes,
			   unsigned call)
{
	AUTO(transaction_free) struct transaction *transaction = NULL;
	struct store *store = sample_open();
	struct error error = { 0 };

	cr_assert(store_begin(store, &transaction, &error) == 0 &&
			  transaction_write_picture(transaction, KEY_KIND, 99, NULL, &error) == 0 &&
			  store_commit(store, transaction, &error) == 0 &&
			  store_tidy(store, &error) == 0,
		  "after call %u: %s", call, error.message);
	transaction_free(TAKE(transaction));
	store_close(store);
	check_disk(scenario, outcomes, false, call);
	cr_assert_eq(sample_count_named("staging") + sample_count_named("content.old"), 0);
}

static void fail_at(const struct scenario *scenario, const struct outcomes *outcomes,
		    struct faults wanted)
{
	AUTO_FREE char *running = NULL, *stored = NULL;
	struct store_content content, changes;
	struct store *store = sample_open();
	struct error error = { 0 };
	bool durable;
	int r;

	store_read_changes(store, &content, NULL, NULL);
	r = write_and_tidy(scenario, store, wanted, &durable, &error);
	cr_assert_not(faults.out_of_order, "at call %u", wanted.at_call);
	cr_assert(r < 0 || durable, "at call %u", wanted.at_call);
	cr_assert(r == 0 || strstr(error.message, sample_path), "%s", error.message);

	store_read_changes(store, &changes, NULL, NULL);
	store_content_apply(&content, &changes);
	running = sample_describe(&content);
	store_content_clear(&content);
	store_content_clear(&changes);
	store_close(store);
	stored = sample_describe_disk();
	cr_assert_str_eq(running, stored, "at call %u", wanted.at_call);
	check_disk(scenario, outcomes, r == 0, wanted.at_call);
}

static void kill_at(const struct scenario *scenario, const struct outcomes *outcomes, unsigned call,
		    unsigned calls_to_acknowledge)
{
	pid_t child = fork();
	int status;

	if (child == 0) {
		struct store *store = NULL;
		bool durable;

		if (store_open(sample_path, &store, NULL) == 0)
			write_and_tidy(scenario, store, (struct faults){ FAULT_KILL, call },
				       &durable, NULL);
		_exit(0);
	}
	cr_assert_eq(waitpid(child, &status, 0), child);
	cr_assert_eq(WEXITSTATUS(status), KILLED_STATUS, "at call %u", call);
	check_disk(scenario, outcomes, call > calls_to_acknowledge, call);
}

static void try_every_call(struct scenario scenario)
{
	AUTO_CLOSE int model_fd = make_model(&scenario);
	unsigned calls, calls_to_acknowledge;
	struct outcomes outcomes;
	struct store *store;

	reset_store(model_fd);
	outcomes.old = describe_with_kept_values();
	store = sample_open();
	faults_start((struct faults){ .no_links = scenario.no_links });
	cr_assert_eq(scenario.write(store, NULL), 0);
	calls_to_acknowledge = faults.calls;
	cr_assert(faults_all_is_durable(sample_path));
	cr_assert_eq(store_tidy(store, NULL), 0);
	faults_stop();
	calls = faults.calls;
	store_close(store);
	outcomes.new = describe_with_kept_values();
	cr_assert_str_neq(outcomes.old, outcomes.new);
	cr_assert_gt(calls, 10, "the system calls are not being wrapped");
	cr_log_info("%u system calls", calls);

	for (unsigned call = 1; call <= calls; call++) {
		for (enum fault fault = FAULT_ONCE; fault <= FAULT_KILL; fault++) {
			int error = fault == FAULT_ONCE ? EIO : ENOSPC;

			reset_store(model_fd);
			if (fault == FAULT_KILL)
				kill_at(&scenario, &outcomes, call, calls_to_acknowledge);
			else
				fail_at(&scenario, &outcomes,
					(struct faults){ fault, call, error });
			if (fault != FAULT_ONCE)
				check_recovery(&scenario, &outcomes, call);
		}
	}
	free(outcomes.old);
	free(outcomes.new);
}

static int put(struct store *store, struct error *error)
{
	return sample_put(store, 3, 77, error);
}

static int put_block(struct store *store, struct error *error)
{
	return store_write_block(store, BLOCKS_COLOR, 2, &(struct block){ { 0, 2, 0, 7 } }, error);
}

static int load_deck(struct store *store, struct error *error)
{
	return sample_load_deck(store, "new", 1, error);
}

static int load_newer_deck(struct store *store, struct error *error)
{
	return sample_load_deck(store, SAMPLE_OF_FORMAT_2, 1, error);
}

static int keep_values(struct store *store, struct error *error)
{
	return store_write_kept_values(store, "count \"2\"\nother \"safe\"\n", error);
}

static int write_several(struct store *store, bool erase, struct error *error)
{
	AUTO(frame_free) struct frame *frame = sample_frame(KEY_KIND, 77);
	AUTO(transaction_free) struct transaction *transaction = NULL;
	int r = store_begin(store, &transaction, error);

	if (r == 0 && erase)
		r = transaction_erase(transaction, error);
	if (r == 0)
		r = transaction_write_picture(transaction, KEY_KIND, 3, frame, error);
	if (r == 0)
		r = transaction_write_picture(transaction, KEY_KIND, 1, NULL, error);
	if (r == 0)
		r = transaction_write_block(transaction, BLOCKS_COLOR, 5,
					    &(struct block){ { 0, 5 } }, error);
	return r < 0 ? r : store_commit(store, transaction, error);
}

static int change_several(struct store *store, struct error *error)
{
	return write_several(store, false, error);
}

static int erase_and_write(struct store *store, struct error *error)
{
	return write_several(store, true, error);
}

Test(crash, the_first_put_is_whole_or_absent)
{
	try_every_call((struct scenario){ put, .starts_empty = true });
}

Test(crash, a_put_leaves_the_old_picture_or_the_new)
{
	try_every_call((struct scenario){ put });
}

Test(crash, a_block_is_old_or_new_and_the_others_stay)
{
	try_every_call((struct scenario){ put_block });
}

Test(crash, a_deck_load_leaves_the_old_deck_or_the_new)
{
	try_every_call((struct scenario){ load_deck });
}

Test(crash, so_does_one_on_a_file_system_that_cannot_exchange_folders)
{
	try_every_call((struct scenario){ load_deck, .no_links = true });
}

Test(crash, so_does_one_that_takes_the_store_to_format_2)
{
	try_every_call((struct scenario){ load_newer_deck });
}

Test(crash, kept_values_are_old_or_new)
{
	try_every_call((struct scenario){ keep_values });
}

Test(crash, the_first_deck_is_whole_or_absent)
{
	try_every_call((struct scenario){ load_deck, .starts_empty = true });
}

Test(crash, a_transaction_is_one_step_even_without_hard_links)
{
	try_every_call((struct scenario){ change_several, .no_links = true });
}

Test(crash, an_erase_and_what_follows_it_are_one_step)
{
	try_every_call((struct scenario){ erase_and_write });
}
