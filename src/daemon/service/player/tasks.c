/* SPDX-License-Identifier: MIT */
/* Calls of the store, one at a time and off the loop. */
#include "base/log.h"
#include "service/player/private.h"

struct task;

/* Runs off the loop. */
typedef int (*task_fn)(struct task *task, struct store *store, struct error *error);

struct order {
	task_fn work;
	bool writes;
	player_done_fn done;
	player_picture_fn done_with_picture;
	void *userdata;

	struct picture_id picture; /* its number is 0 if the task is about no picture */
	struct frame *frame;
	enum block_set set;
	unsigned address;
	struct block block;
	bool removes;
	uint8_t kit_code;
	struct buffer *bundle;
	struct transaction **ret_transaction;
	struct transaction *transaction;
};

struct task {
	TAILQ_ENTRY(task) entry;
	struct player *player;
	struct order order;
	int result;
	struct error error;
	struct store_content changes;
	struct damage_list damage;
};

static void run_next(struct player *player);

static void work_off_the_loop(void *userdata)
{
	struct task *task = userdata;
	struct store *store = task->player->store;

	task->result = task->order.work(task, store, &task->error);
	/* Also after a failure, which may have come when the new content was already in place. */
	if (task->order.writes)
		store_read_changes(store, &task->changes, damage_list_add, &task->damage);
}

static void finish(void *userdata)
{
	struct task *task = userdata;
	struct player *player = task->player;
	const struct error *error = task->result < 0 ? &task->error : NULL;
	struct order *order = &task->order;

	if (order->done_with_picture)
		order->done_with_picture(error, order->frame, order->userdata);
	else if (order->done && (error || !player_when_shown(player, order->done, order->userdata)))
		order->done(error, order->userdata);
	TAILQ_REMOVE(&player->tasks, task, entry);
	frame_free(order->frame);
	free(task);
	run_next(player);
}

static void tidy_off_the_loop(void *userdata)
{
	struct task *task = userdata;
	struct error error;

	transaction_free(TAKE(task->order.transaction));
	if (task->changes.parts && store_tidy(task->player->store, &error) < 0)
		log_warning("%s", error.message);
}

static void on_work_done(void *userdata)
{
	struct task *task = userdata;
	struct player *player = task->player;
	const struct order *order = &task->order;

	if (order->writes)
		player_take_changes(player, &task->changes,
				    order->picture.number ? &order->picture : NULL,
				    order->transaction);
	store_content_clear(&task->changes);
	findings_note_damage(&player->findings, player->store, &task->damage);

	/* The old content goes only now that nothing is being shown from it. */
	if (order->transaction) {
		if (job_start(player->service->jobs, tidy_off_the_loop, finish, task) == 0)
			return;
		tidy_off_the_loop(task);
	}
	finish(task);
}

static int start(struct task *task, struct error *error)
{
	int r = job_start(task->player->service->jobs, work_off_the_loop, on_work_done, task);

	return r < 0 ? error_set(error, ERROR_BUSY, "cannot start a thread: %s", strerror(-r)) : 0;
}

static void run_next(struct player *player)
{
	struct task *task = TAILQ_FIRST(&player->tasks);

	if (!task)
		return;
	if (start(task, &task->error) == 0)
		return;
	task->result = -EBUSY;
	transaction_free(TAKE(task->order.transaction));
	finish(task);
}

/* Takes the order's frame and transaction, also when it fails. */
static int submit(struct player *player, struct order order, struct error *error)
{
	struct task *task = calloc(1, sizeof(*task));
	int r = task ? 0 : error_no_memory(error);

	if (task) {
		task->player = player;
		task->order = order;
		if (TAILQ_EMPTY(&player->tasks))
			r = start(task, error);
	}
	if (r < 0) {
		frame_free(order.frame);
		transaction_free(order.transaction);
		free(task);
		return r;
	}
	TAILQ_INSERT_TAIL(&player->tasks, task, entry);
	return 0;
}

void tasks_cancel(struct player *player, const void *userdata)
{
	struct task *task;

	TAILQ_FOREACH(task, &player->tasks, entry) {
		if (task->order.userdata == userdata) {
			task->order.done = NULL;
			task->order.done_with_picture = NULL;
		}
	}
}

static int get_picture(struct task *task, UNUSED struct store *store, struct error *error)
{
	/* Only the end of a task changes this descriptor. */
	return store_read_picture(task->player->content.fd, task->order.picture, &task->order.frame,
				  damage_list_add, &task->damage, error);
}

int player_get_picture(struct player *player, int kind, unsigned address, player_picture_fn done,
		       void *userdata, struct error *error)
{
	return submit(player,
		      (struct order){ get_picture, .done_with_picture = done, .userdata = userdata,
				      .picture = { kind, address } },
		      error);
}

static int put_picture(struct task *task, struct store *store, struct error *error)
{
	const struct order *order = &task->order;

	return store_write_picture(store, order->picture.kind, order->picture.number, order->frame,
				   error);
}

int player_put_picture(struct player *player, int kind, unsigned address, const struct frame *frame,
		       player_done_fn done, void *userdata, struct error *error)
{
	struct order order = { put_picture,
			       true,
			       done,
			       .userdata = userdata,
			       .picture = { kind, address },
			       .frame = frame ? frame_clone(frame) : NULL };

	return frame && !order.frame ? error_no_memory(error) : submit(player, order, error);
}

static int put_block(struct task *task, struct store *store, struct error *error)
{
	const struct order *order = &task->order;

	return store_write_block(store, order->set, order->address,
				 order->removes ? NULL : &order->block, error);
}

int player_put_block(struct player *player, enum block_set set, unsigned address,
		     const struct block *block, player_done_fn done, void *userdata,
		     struct error *error)
{
	struct order order = {
		put_block,	  true, done, .userdata = userdata, .set = set, .address = address,
		.removes = !block
	};

	if (block)
		order.block = *block;
	return submit(player, order, error);
}

static int put_kit_code(struct task *task, struct store *store, struct error *error)
{
	return store_write_kit_code(store, task->order.kit_code, error);
}

int player_put_kit_code(struct player *player, uint8_t code, player_done_fn done, void *userdata,
			struct error *error)
{
	struct order order = { put_kit_code, true, done, .userdata = userdata, .kit_code = code };

	return submit(player, order, error);
}

static int commit(struct task *task, struct store *store, struct error *error)
{
	return store_commit(store, task->order.transaction, error);
}

int player_commit(struct player *player, struct transaction *transaction, player_done_fn done,
		  void *userdata, struct error *error)
{
	struct order order = { commit, true, done, .userdata = userdata,
			       .transaction = transaction };

	return submit(player, order, error);
}

static int erase(struct task *task, struct store *store, struct error *error)
{
	int r = store_begin(store, &task->order.transaction, error);

	if (r == 0)
		r = transaction_erase(task->order.transaction, error);
	return r < 0 ? r : commit(task, store, error);
}

int player_erase(struct player *player, player_done_fn done, void *userdata, struct error *error)
{
	return submit(player, (struct order){ erase, true, done, .userdata = userdata }, error);
}

static int export_deck(struct task *task, struct store *store, struct error *error)
{
	return store_export_deck(store, task->order.bundle, error);
}

int player_export_deck(struct player *player, struct buffer *out, player_done_fn done,
		       void *userdata, struct error *error)
{
	struct order order = { export_deck, .done = done, .userdata = userdata, .bundle = out };

	return submit(player, order, error);
}

static int begin(struct task *task, struct store *store, struct error *error)
{
	return store_begin(store, task->order.ret_transaction, error);
}

int player_begin(struct player *player, struct transaction **ret, player_done_fn done,
		 void *userdata, struct error *error)
{
	struct order order = { begin, .done = done, .userdata = userdata, .ret_transaction = ret };

	return submit(player, order, error);
}

static int discard(struct task *task, UNUSED struct store *store, UNUSED struct error *error)
{
	transaction_free(TAKE(task->order.transaction));
	return 0;
}

void player_discard(struct player *player, struct transaction *transaction)
{
	if (transaction)
		submit(player, (struct order){ discard, .transaction = transaction }, NULL);
}
