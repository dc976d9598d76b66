/* SPDX-License-Identifier: MIT */
#include "board/pin.h"

void pin_init(struct pin *pin, struct link *link, int line)
{
	*pin = (struct pin){
		.link = link,
		.line = line,
		.state = PIN_UNCLAIMED,
		.lock = PTHREAD_MUTEX_INITIALIZER,
		.released = PTHREAD_COND_INITIALIZER,
	};
}

void pin_destroy(struct pin *pin)
{
	if (pin_state(pin) != PIN_UNCLAIMED)
		pin->link->ops->line_close(pin->link, pin->line);
	pthread_cond_destroy(&pin->released);
	pthread_mutex_destroy(&pin->lock);
}

void pin_float(struct pin *pin)
{
	pin->link->ops->output_float(pin->link, pin->line);
	atomic_store(&pin->state, PIN_UNCLAIMED);
}

static int set_or_claim(struct pin *pin, bool level, struct error *error)
{
	const struct link_ops *ops = pin->link->ops;

	if (pin_state(pin) != PIN_UNCLAIMED) {
		if (ops->output_set(pin->link, pin->line, level) == 0)
			return 0;
		ops->line_close(pin->link, pin->line);
	}
	return ops->output_open(pin->link, pin->line, level, error);
}

int pin_drive(struct pin *pin, bool level, struct error *error)
{
	enum pin_state wanted = level ? PIN_HIGH : PIN_LOW;
	int r = 0;

	pthread_mutex_lock(&pin->lock);
	if (pin_state(pin) != wanted) {
		r = set_or_claim(pin, level, error);
		atomic_store(&pin->state, r < 0 ? PIN_UNCLAIMED : wanted);
	}
	pthread_mutex_unlock(&pin->lock);
	return r;
}

/* A mutex alone would let a busy bus take the line again and again ahead of one that waits. */
void pin_begin_turn(struct pin *pin)
{
	unsigned mine;

	pthread_mutex_lock(&pin->lock);
	mine = pin->next_turn++;
	while (pin->turn != mine)
		pthread_cond_wait(&pin->released, &pin->lock);
	pthread_mutex_unlock(&pin->lock);
}

void pin_end_turn(struct pin *pin)
{
	pthread_mutex_lock(&pin->lock);
	pin->turn++;
	pthread_cond_broadcast(&pin->released);
	pthread_mutex_unlock(&pin->lock);
}
