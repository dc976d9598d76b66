/* SPDX-License-Identifier: MIT */
#include "board/channel.h"

#include "base/clock.h"

static int write_message(struct sender *sender, const uint8_t *bytes, size_t size, bool keep)
{
	struct channel *channel = sender->channel;
	uint64_t start_us = clock_now_us();
	int r = sender->link->ops->spi_write(sender->link, channel->panel, bytes, size, keep);

	sender->busy_us += clock_now_us() - start_us;
	if (r < 0)
		error_format(&sender->error, ERROR_OFFLINE, "cannot write to %s: %s",
			     channel->wiring->spi, strerror(-r));
	return r;
}

/* Controllers' limits are powers of two, and these keep a pixel's bytes together. */
static size_t power_of_two_below(size_t size)
{
	size_t power = 1;

	while (2 * power < size)
		power *= 2;
	return power;
}

/* Chip select is held from one message to the next, so a run may be cut anywhere. */
static int write_run(struct sender *sender, const uint8_t *bytes, size_t size, bool last)
{
	struct channel *channel = sender->channel;

	while (size > 0) {
		size_t count = MIN(size, channel->message_max);
		int r = write_message(sender, bytes, count,
				      !channel->cs && (count < size || !last));

		if (r == -EMSGSIZE && count > 1) {
			channel->message_max = power_of_two_below(count);
			/* If it was the controller that refused, and not spidev, the kernel has
			 * released its chip select. */
			sender->outbox.select_broken |= !channel->cs;
			continue;
		}
		if (r < 0)
			return r;
		bytes += count;
		size -= count;
	}
	return 0;
}

/* The controller raises its clock for mode 3 only as a message starts, and a panel that a GPIO
 * has already selected would take that edge for a bit. So a byte goes to nobody first. */
static int raise_clock(struct sender *sender)
{
	static const uint8_t nothing = 0;

	return sender->channel->wiring->spi_mode == 3 ? write_message(sender, &nothing, 1, false)
						      : 0;
}

static int select_panel(struct sender *sender)
{
	int r;

	pin_begin_turn(sender->channel->dc);
	sender->selected = true;
	if (!sender->channel->cs)
		return 0;
	r = raise_clock(sender);
	return r < 0 ? r : pin_drive(sender->channel->cs, false, &sender->error);
}

static int release_panel(struct sender *sender)
{
	struct channel *channel = sender->channel;
	int r = channel->cs ? pin_drive(channel->cs, true, &sender->error) : 0;

	/* It may still be selected, and would take the next panel's bytes for its own. */
	if (r < 0)
		pin_drive(channel->reset, false, NULL);
	pin_end_turn(channel->dc);
	sender->selected = false;
	return r;
}

static int send_run(void *context, enum dc_level level, const uint8_t *bytes, size_t size,
		    bool last)
{
	struct sender *sender = context;
	int r = sender->selected ? 0 : select_panel(sender), released;

	if (r == 0)
		r = pin_drive(sender->channel->dc, level == DC_DATA, &sender->error);
	if (r == 0)
		r = write_run(sender, bytes, size, last);
	if (r == 0 && !last)
		return 0;
	released = release_panel(sender);
	return r < 0 ? r : released;
}

void sender_init(struct sender *sender, struct link *link)
{
	sender->link = link;
	sender->outbox.send = send_run;
	sender->outbox.context = sender;
}

int sender_open(struct sender *sender)
{
	struct channel *channel = sender->channel;
	size_t message_max = 0;
	int r = 0;

	if (pin_state(channel->dc) == PIN_UNCLAIMED) {
		/* Low, because the part may have no VDD yet. */
		pin_begin_turn(channel->dc);
		r = pin_drive(channel->dc, false, &sender->error);
		pin_end_turn(channel->dc);
	}
	if (r == 0)
		r = sender->link->ops->spi_open(sender->link, channel->panel, &message_max,
						&sender->error);
	if (r < 0)
		return r;
	channel->message_max = MAX(message_max & ~(size_t)1, 1);
	return 0;
}

void sender_close(struct sender *sender)
{
	sender->link->ops->spi_close(sender->link, sender->channel->panel);
}

void sender_rest(struct sender *sender)
{
	struct pin *dc = sender->channel->dc;

	pin_begin_turn(dc);
	/* A failure shows at the next transfer. */
	pin_drive(dc, true, NULL);
	pin_end_turn(dc);
}
