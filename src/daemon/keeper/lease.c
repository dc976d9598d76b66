/* SPDX-License-Identifier: MIT */
#include "keeper/private.h"
#include "loop/timer.h"

struct lease {
	struct keeper *keeper;
	enum lease_purpose purpose;
	struct transaction *transaction;
	struct timer timer;
	bool lapsed;
};

static int discard(struct task *task, UNUSED struct store *store, UNUSED struct error *error)
{
	transaction_free(TAKE(task->transaction));
	return 0;
}

static void lapse(void *userdata)
{
	struct lease *lease = userdata;

	lease->lapsed = true;
	lease->keeper->lease_counts[lease->purpose]--;
	if (lease->transaction)
		task_submit(lease->keeper,
			    &(struct task){ discard, .transaction = TAKE(lease->transaction) },
			    NULL);
}

static int begin(struct task *task, struct store *store, struct error *error)
{
	return store_begin(store, task->ret, error);
}

int lease_begin(struct keeper *keeper, enum lease_purpose purpose, struct lease **ret,
		keeper_done_fn done, void *userdata, struct error *error)
{
	struct lease *lease;
	int r;

	if (keeper->lease_counts[purpose] == LEASES_MAX)
		return error_set(error, ERROR_BUSY, "%d %s already", LEASES_MAX,
				 purpose == LEASE_FOR_DECK ? "decks are being loaded"
							   : "transactions are open");
	lease = malloc(sizeof(*lease));
	if (!lease)
		return error_no_memory(error);
	*lease = (struct lease){ keeper, purpose };
	keeper->lease_counts[purpose]++;
	r = timer_init(&lease->timer, keeper->loop, lapse, lease) < 0
		    ? error_no_memory(error)
		    : task_submit(
			      keeper,
			      &(struct task){ begin, done, userdata, .ret = &lease->transaction },
			      error);
	if (r < 0)
		lease_abort(lease);
	else
		*ret = lease;
	return r;
}

int lease_use(struct lease *lease, struct transaction **ret, struct error *error)
{
	if (lease->lapsed)
		return error_set(
			error, ERROR_TIMEOUT,
			"the transaction was dropped after %d s without a write; begin it again",
			(int)(LEASE_IDLE_US / US_PER_SECOND));
	timer_set(&lease->timer, NEVER);
	*ret = lease->transaction;
	return 0;
}

void lease_rest(struct lease *lease)
{
	if (lease && !lease->lapsed)
		timer_set_no_later(&lease->timer, clock_now_us() + LEASE_IDLE_US);
}

bool lease_has_lapsed(const struct lease *lease)
{
	return lease->lapsed;
}

static int commit(struct task *task, struct store *store, struct error *error)
{
	return store_commit(store, task->transaction, error);
}

int lease_commit(struct lease *lease, keeper_done_fn done, void *userdata, struct error *error)
{
	struct task task = {
		.perform = commit, .done = done, .userdata = userdata, .committer = userdata
	};
	int r = lease_use(lease, &task.transaction, error);

	lease->transaction = NULL;
	if (r == 0)
		r = task_submit(lease->keeper, &task, error);
	lease_abort(lease);
	return r;
}

void lease_abort(struct lease *lease)
{
	if (!lease)
		return;
	if (!lease->lapsed)
		lapse(lease);
	timer_destroy(&lease->timer);
	free(lease);
}
