/* SPDX-License-Identifier: MIT */
#include "board/channel.h"

#include "base/clock.h"
#include "driver/driver.h"

/* The control byte that starts an I2C message does the work of D/C. */
#define I2C_COMMANDS 0x00
#define I2C_DATA 0x40

static struct pin *pin_at(struct pin *pins, int line)
{
	return line == NO_LINE ? NULL : &pins[line];
}

void channel_init(struct channel *channel, const struct wiring *wiring, int panel, struct pin *pins)
{
	const struct wiring_panel *own = &wiring->panels[panel];

	*channel = (struct channel){ own, panel, pin_at(pins, own->dc), pin_at(pins, own->cs),
				     pin_at(pins, own->reset) };
	for (int bit = 0; bit < own->decoder.bits; bit++)
		channel->address[bit] = &pins[own->decoder.address[bit]];
}

static void explain_failure(struct sender *sender, int r)
{
	const struct wiring_panel *wiring = sender->channel->wiring;

	/* Adapters differ in how they report a byte that was not acknowledged. */
	if (wiring->i2c_address && (r == -ENXIO || r == -EREMOTEIO || r == -EIO))
		error_format(&sender->error, ERROR_OFFLINE,
			     "no answer at address 0x%02X on %s; check the wires, and the address: "
			     "such modules use 0x3C or 0x3D",
			     wiring->i2c_address, wiring->device);
	else if (wiring->i2c_address && r == -ETIMEDOUT)
		error_format(&sender->error, ERROR_OFFLINE,
			     "a message on %s timed out; check that SDA and SCL have pull-ups, and "
			     "that no short or unpowered device holds one low",
			     wiring->device);
	else if (wiring->i2c_address && r == -EAGAIN)
		error_format(
			&sender->error, ERROR_OFFLINE,
			"%s lost arbitration; look for a second master on the bus, or for noise: "
			"shorten the wires, or lower the bus's clock",
			wiring->device);
	else
		error_format(&sender->error, ERROR_OFFLINE, "cannot write to %s: %s",
			     wiring->device,
			     r == -ESHUTDOWN ? "the device has gone" : strerror(-r));
}

/* @level matters only on I2C, and @keep only on SPI. */
static int write_message(struct sender *sender, enum dc_level level, const uint8_t *bytes,
			 size_t size, bool keep)
{
	const struct channel *channel = sender->channel;
	struct link *link = sender->link;
	uint8_t control = level == DC_DATA ? I2C_DATA : I2C_COMMANDS;
	uint64_t start_us = clock_now_us();
	int r = channel->wiring->i2c_address
			? link->ops->i2c_write(link, channel->panel, control, bytes, size)
			: link->ops->spi_write(link, channel->panel, bytes, size, keep);

	sender->busy_us += clock_now_us() - start_us;
	if (r < 0)
		explain_failure(sender, r);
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

/* A part keeps its place from one message to the next, so a run may be cut anywhere. */
static int write_run(struct sender *sender, enum dc_level level, const uint8_t *bytes, size_t size,
		     bool last)
{
	struct channel *channel = sender->channel;
	size_t header = channel->wiring->i2c_address ? 1 : 0;
	bool own_select = !channel->wiring->i2c_address && !channel->cs;

	while (size > 0) {
		size_t count = MIN(size, channel->message_max);
		int r = write_message(sender, level, bytes, count,
				      own_select && (count < size || !last));

		if (r == -EMSGSIZE && count > 1) {
			channel->message_max = power_of_two_below(header + count) - header;
			/* If it was the controller that refused, and not spidev, the kernel has
			 * released its chip select. */
			sender->outbox.select_broken |= own_select;
			continue;
		}
		if (r < 0)
			return r;
		bytes += count;
		size -= count;
	}
	return 0;
}

static int send_nothing(struct sender *sender)
{
	return write_message(sender, DC_COMMAND, &(const uint8_t){ 0 }, 1, false);
}

static uint32_t decoder_bit(const struct channel *channel)
{
	return UINT32_C(1) << channel->wiring->decoder.index;
}

/* A message that failed, or a daemon that died, may have left the decoder enabled. Its outputs
 * would then select each part that the address passes on its way. */
static int address_decoder(struct sender *sender)
{
	const struct channel *channel = sender->channel;
	int r = 0;

	if (!(sender->idle_decoders & decoder_bit(channel)))
		r = write_message(sender, DC_COMMAND, &(const uint8_t){ 0 }, 0, false);
	/* Some controllers take no empty message. */
	if (r < 0 && r != -EINVAL)
		return r;
	sender->idle_decoders |= decoder_bit(channel);
	for (int bit = 0; bit < channel->wiring->decoder.bits; bit++) {
		r = pin_drive(channel->address[bit], channel->wiring->decoder_output >> bit & 1,
			      &sender->error);
		if (r < 0)
			return r;
	}
	return 0;
}

/* Sees to it that the next message can reach no other part. */
static int clear_the_way(struct sender *sender)
{
	const struct channel *stuck = sender->stuck;

	if (stuck && pin_drive(stuck->cs, true, NULL) < 0)
		return error_set(&sender->error, ERROR_OFFLINE,
				 "the chip select of panel %s, on the same bus, cannot be released",
				 stuck->wiring->name);
	sender->stuck = NULL;
	return sender->channel->wiring->decoder.bits > 0 ? address_decoder(sender) : 0;
}

static int select_panel(struct sender *sender)
{
	const struct channel *channel = sender->channel;
	int r;

	pin_begin_turn(channel->dc);
	sender->selected = true;
	r = clear_the_way(sender);
	if (r < 0 || !channel->cs)
		return r;
	/* The controller raises its clock only as a message starts, and a panel that a GPIO has
	 * already selected would take that edge for a bit. */
	if (channel->wiring->spi_mode == 3)
		r = send_nothing(sender);
	return r < 0 ? r : pin_drive(channel->cs, false, &sender->error);
}

/*
 * After a failure the select ends as the part wants it to, if the bus allows. But while a command
 * may lack its parameters, the closing byte would be taken for one, and could overdrive the part.
 */
static void end_failed_select(struct sender *sender, bool inside_command)
{
	const struct channel *channel = sender->channel;
	uint8_t closing = driver_of(channel->wiring->part)->closing_command;
	bool closes = closing && !inside_command && pin_drive(channel->dc, false, NULL) == 0;

	if (channel->wiring->decoder.bits > 0)
		sender->idle_decoders &= ~decoder_bit(channel);
	if (closes || !channel->cs)
		sender->link->ops->spi_write(sender->link, channel->panel, &closing, closes, false);
}

static int release_panel(struct sender *sender)
{
	struct channel *channel = sender->channel;
	bool was_low = channel->cs && pin_state(channel->cs) == PIN_LOW;
	int r = channel->cs ? pin_drive(channel->cs, true, &sender->error) : 0;

	/* It may still be selected, and would take the next panel's bytes for its own. */
	if (r < 0) {
		bool in_reset = channel->reset && pin_drive(channel->reset, false, NULL) == 0;

		if (was_low && !in_reset)
			sender->stuck = channel;
	}
	pin_end_turn(channel->dc);
	sender->selected = false;
	return r;
}

static int write_selected(struct sender *sender, enum dc_level level, const uint8_t *bytes,
			  size_t size, bool last)
{
	int r = pin_drive(sender->channel->dc, level == DC_DATA, &sender->error);

	if (r == 0)
		r = write_run(sender, level, bytes, size, last);
	if (r < 0)
		end_failed_select(sender, level == DC_COMMAND && size > 1);
	return r;
}

static int send_run(void *context, enum dc_level level, const uint8_t *bytes, size_t size,
		    bool last)
{
	struct sender *sender = context;
	int r, released;

	if (sender->channel->wiring->i2c_address)
		return write_run(sender, level, bytes, size, last);
	r = sender->selected ? 0 : select_panel(sender);
	if (r == 0)
		r = write_selected(sender, level, bytes, size, last);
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

	if (channel->dc && pin_state(channel->dc) == PIN_UNCLAIMED) {
		/* Low, because the part may have no VDD yet. */
		pin_begin_turn(channel->dc);
		r = pin_drive(channel->dc, false, &sender->error);
		pin_end_turn(channel->dc);
	}
	if (r == 0)
		r = sender->link->ops->device_open(sender->link, channel->panel, &message_max,
						   &sender->error);
	if (r < 0)
		return r;
	channel->message_max = channel->dc ? MAX(message_max & ~(size_t)1, 1) : message_max;
	return 0;
}

int sender_raise_clock(struct sender *sender)
{
	int r = clear_the_way(sender);

	return r < 0 ? r : send_nothing(sender);
}

void sender_close(struct sender *sender)
{
	sender->link->ops->device_close(sender->link, sender->channel->panel);
}

void sender_rest(struct sender *sender)
{
	struct pin *dc = sender->channel->dc;

	pin_begin_turn(dc);
	/* A failure shows at the next transfer. */
	pin_drive(dc, true, NULL);
	pin_end_turn(dc);
}
