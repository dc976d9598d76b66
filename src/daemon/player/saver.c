/* SPDX-License-Identifier: MIT */
#include "player/saver.h"

#include "base/log.h"
#include "loop/timer.h"

#define RETRY_US US_PER_MINUTE

enum saver_state {
	SAVER_CLEAN,
	SAVER_DUE, /* when the timer runs out */
	SAVER_WRITING,
	SAVER_WRITING_AND_DUE,
};

struct saver {
	struct keeper *keeper;
	struct values *values;
	enum saver_state state;
	struct timer timer;
	struct buffer text; /* that is being written */
	uint64_t rested_us;
	uint64_t interval_us; /* 0 once the daemon is stopping */
	bool is_failing;      /* and that has been logged */
};

static int write_text(struct store *store, void *userdata, struct error *error)
{
	const struct saver *saver = userdata;

	return saver->text.failed
		       ? error_no_memory(error)
		       : store_write_kept_values(store, buffer_text(&saver->text), error);
}

static void save(void *userdata);

static void on_written(const struct error *error, void *userdata)
{
	struct saver *saver = userdata;
	bool has_changed = saver->state == SAVER_WRITING_AND_DUE;

	if (error && !saver->is_failing)
		log_warning("the kept values cannot be saved: %s; trying on", error->message);
	saver->is_failing = error != NULL;
	buffer_clear(&saver->text);
	saver->state = has_changed || error ? SAVER_DUE : SAVER_CLEAN;
	if (has_changed && saver->interval_us == 0)
		save(saver);
	else if (saver->state == SAVER_DUE)
		timer_set(&saver->timer, saver->rested_us + (has_changed ? 0 : RETRY_US));
}

static void save(void *userdata)
{
	struct saver *saver = userdata;
	struct error error;

	timer_set(&saver->timer, NEVER);
	saver->state = SAVER_WRITING;
	saver->rested_us = clock_now_us() + saver->interval_us;
	values_format_kept(saver->values, &saver->text);
	if (keeper_run(saver->keeper, write_text, on_written, saver, &error) < 0)
		on_written(&error, saver);
}

struct saver *saver_new(sd_event *loop, struct keeper *keeper, struct values *values)
{
	AUTO_BUFFER struct buffer text = keeper_take_kept_values(keeper);
	AUTO_FREE struct saver *saver = malloc(sizeof(*saver));

	if (!saver)
		return NULL;
	*saver = (struct saver){ .keeper = keeper,
				 .values = values,
				 .interval_us = SAVE_INTERVAL_US };
	values_restore_kept(values, buffer_text(&text));
	return timer_init(&saver->timer, loop, save, saver) < 0 ? NULL : TAKE(saver);
}

void saver_free(struct saver *saver)
{
	if (saver)
		timer_destroy(&saver->timer);
	free(saver);
}

void saver_follow(struct saver *saver)
{
	if (!values_take_kept_change(saver->values))
		return;
	if (saver->state >= SAVER_WRITING) {
		saver->state = SAVER_WRITING_AND_DUE;
		return;
	}
	saver->state = SAVER_DUE;
	timer_set(&saver->timer, saver->rested_us);
}

void saver_finish(struct saver *saver)
{
	bool is_first_call = saver->interval_us > 0;

	saver_follow(saver);
	saver->interval_us = 0;
	if (saver->state == SAVER_DUE && is_first_call)
		save(saver);
}
