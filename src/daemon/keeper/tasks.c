/* SPDX-License-Identifier: MIT */
/* Calls of the store, one at a time and off the loop. */
#include "base/log.h"
#include "keeper/private.h"

struct outcome {
	int result;
	struct error error;
	struct store_content changes;
	struct damage_list damage;
};

static void work_off_the_loop(void *userdata)
{
	struct task *task = userdata;
	struct outcome *outcome = task->outcome;
	struct store *store = task->keeper->store;

	outcome->result = task->perform(task, store, &outcome->error);
	/* Also after a failure, which may have come when the new files were already in place. */
	store_read_changes(store, &outcome->changes, damage_list_add, &outcome->damage);
}

static void tidy_off_the_loop(void *userdata)
{
	struct task *task = userdata;
	struct error error;

	transaction_free(TAKE(task->transaction));
	if (task->outcome->changes.parts && store_tidy(task->keeper->store, &error) < 0)
		log_warning("%s", error.message);
}

static void take_changes(struct task *task)
{
	struct keeper *keeper = task->keeper;
	struct store_content *changes = &task->outcome->changes;
	const struct keeper_change change = {
		.changes = changes,
		.is_commit = task->transaction,
		.erases = task->transaction && transaction_erases(task->transaction),
		.committer = task->committer,
	};

	store_content_apply(&keeper->content, changes);
	findings_forget(&keeper->findings, changes);
	findings_note_damage(&keeper->findings, keeper->store, &task->outcome->damage);
	if (changes->parts) {
		pictures_follow_change(keeper, changes);
		keeper->changed(&change, keeper->userdata);
	}
	store_content_clear(changes);
}

static void end_task(struct task *task, const struct error *error)
{
	if (task->done)
		task->done(error, task->userdata);
	TAILQ_REMOVE(&task->keeper->tasks, task, entry);
	transaction_free(task->transaction);
	free(task->outcome);
	free(task);
}

static int start(struct task *task, struct error *error);

static void finish(void *userdata)
{
	struct task *task = userdata;
	struct keeper *keeper = task->keeper;
	struct error error;

	end_task(task, task->outcome->result < 0 ? &task->outcome->error : NULL);
	while ((task = TAILQ_FIRST(&keeper->tasks)) && start(task, &error) < 0)
		end_task(task, &error);
}

static void on_work_done(void *userdata)
{
	struct task *task = userdata;

	take_changes(task);
	/* The old files go only now that nothing is being shown from them. */
	if (task->transaction) {
		if (job_start(task->keeper->jobs, tidy_off_the_loop, finish, task) == 0)
			return;
		tidy_off_the_loop(task);
	}
	finish(task);
}

static int start(struct task *task, struct error *error)
{
	int r;

	task->outcome = calloc(1, sizeof(*task->outcome));
	if (!task->outcome)
		return error_no_memory(error);
	r = job_start(task->keeper->jobs, work_off_the_loop, on_work_done, task);
	return r < 0 ? error_set(error, ERROR_BUSY, "cannot start a thread: %s", strerror(-r)) : 0;
}

int task_submit(struct keeper *keeper, const struct task *task, struct error *error)
{
	struct task *copy = malloc(sizeof(*copy));
	int r;

	if (!copy) {
		transaction_free(task->transaction);
		return error_no_memory(error);
	}
	*copy = *task;
	copy->keeper = keeper;
	TAILQ_INSERT_TAIL(&keeper->tasks, copy, entry);
	r = copy == TAILQ_FIRST(&keeper->tasks) ? start(copy, error) : 0;
	if (r < 0) {
		copy->done = NULL;
		end_task(copy, NULL);
	}
	return r;
}

static int run_work(struct task *task, struct store *store, struct error *error)
{
	return task->work(store, task->userdata, error);
}

int keeper_run(struct keeper *keeper, keeper_work_fn work, keeper_done_fn done, void *userdata,
	       struct error *error)
{
	return task_submit(keeper, &(struct task){ run_work, done, userdata, work }, error);
}

static int get_picture(struct task *task, UNUSED struct store *store, struct error *error)
{
	/* Only the end of a task changes the folders. */
	return store_read_picture(task->keeper->content.folders, task->picture, task->ret,
				  damage_list_add, &task->outcome->damage, error);
}

int keeper_get_picture(struct keeper *keeper, struct picture_id id, struct frame **ret,
		       keeper_done_fn done, void *userdata, struct error *error)
{
	return task_submit(keeper,
			   &(struct task){ get_picture, done, userdata, .picture = id, .ret = ret },
			   error);
}

static int erase(struct task *task, struct store *store, struct error *error)
{
	int r = store_begin(store, &task->transaction, error);

	if (r == 0)
		r = transaction_erase(task->transaction, error);
	return r < 0 ? r : store_commit(store, task->transaction, error);
}

int keeper_erase(struct keeper *keeper, keeper_done_fn done, void *userdata, struct error *error)
{
	return task_submit(keeper,
			   &(struct task){ .perform = erase,
					   .done = done,
					   .userdata = userdata,
					   .committer = userdata },
			   error);
}
