/* SPDX-License-Identifier: MIT */
#include "driver/planner/prices.h"

#include "driver/driver.h"

/* Assumed for a small ARM board: a system call and the driver's work round a transfer. */
#define MESSAGE_NS INT64_C(20000)
#define GPIO_WRITE_NS INT64_C(2000)
/* What sparing the CPU a window's four system calls is worth. */
#define WINDOW_CPU_NS (4 * MESSAGE_NS)
/* A message of commands, with D/C down before it and up after it. */
#define COMMANDS_NS (MESSAGE_NS + 2 * GPIO_WRITE_NS)

struct prices prices_for(const struct cost_model *cost)
{
	struct prices prices = {
		/* On I2C each byte is acknowledged with a ninth bit. */
		.byte_ns = ((8 + cost->on_i2c) * INT64_C(1000000000) + cost->clock_hz - 1) /
			   cost->clock_hz,
		.message_max = cost->message_max,
		/* Bus time delays this panel and each that waits, and settling only this one. So a
		 * lone panel takes a command only if that shows the frame sooner. */
		.settle_ns = SETTLE_NS / MIN(1 + cost->waiting, SHARERS_MAX),
		.select_ns = cost->gpio_select ? 2 * GPIO_WRITE_NS : 0,
	};

	/* An I2C message starts with an address and a control byte. */
	prices.message_ns = MESSAGE_NS + (cost->on_i2c ? 2 * prices.byte_ns : 0);
	if (cost->driver->selects_each_command) {
		/* Each edge, and the write, is a command with a chip select of its own. */
		int64_t command_ns = COMMANDS_NS + prices.select_ns + prices.byte_ns;

		prices.placing_ns = 4 * (command_ns + MESSAGE_NS + prices.byte_ns);
		prices.window_ns = prices.placing_ns + command_ns;
	} else {
		/* All windows go in one chip select. D/C moves before each message, and once more.
		 */
		prices.window_ns = prices.placing_ns =
			cost->driver->window_messages * (prices.message_ns + GPIO_WRITE_NS) +
			GPIO_WRITE_NS + cost->driver->window_bytes * prices.byte_ns;
	}
	/* The two colour depths make for dozens of windows. On a full bus, its time is all that
	 * counts. */
	prices.window_cpu_ns = cost->driver->has_graphics && cost->waiting == 0 ? WINDOW_CPU_NS : 0;
	/* The colour depth may change to 256 and back. */
	if (cost->driver->has_graphics)
		prices.depths_ns = 4 * prices.byte_ns;
	return prices;
}

struct rates prices_rates(const struct prices *prices)
{
	return (struct rates){ prices->window_ns + prices->message_ns,
			       prices->byte_ns + prices->message_ns / prices->message_max };
}

struct rates prices_thrifty_rates(const struct prices *prices)
{
	struct rates rates = prices_rates(prices);

	rates.window_ns += prices->window_cpu_ns;
	return rates;
}

int64_t price_of_write(const struct prices *prices, int64_t bytes)
{
	int64_t messages = (bytes + prices->message_max - 1) / prices->message_max;

	return prices->window_ns + messages * prices->message_ns + bytes * prices->byte_ns;
}

int64_t price_of_command(const struct prices *prices, enum step_kind kind)
{
	/* A fill or a copy may have to set the fill mode first. */
	int bytes = kind == STEP_FILL ? 13 : kind == STEP_COPY ? 9 : 5;

	return MESSAGE_NS + GPIO_WRITE_NS + prices->select_ns + bytes * prices->byte_ns;
}
