/* SPDX-License-Identifier: MIT */
#include "driver/driver.h"
#include "fixture.h"

#define PANEL_COUNT 6
#define ROUND_COUNT 3
#define CHANGES_PER_ROUND 120

/* Lines are shared at random across two SPI buses, an I2C bus and three supplies. */
static void wire_at_random(void)
{
	struct placing placings[PANEL_COUNT];

	for (int i = 0; i < PANEL_COUNT; i++) {
		const struct part *part = &parts[pick(part_count)];

		placings[i].model = part->model;
		placings[i].bus = i < 2 ? i : (int)pick(2);
		placings[i].supply = i < 3 ? i : (int)pick(3);
		placings[i].dc = pick(2);
		placings[i].reset = pick(2) + (part->controller == CONTROLLER_ROCKER ? 2 : 0);
		placings[i].gpio_select = pick(2);
		placings[i].on_i2c = part_has_i2c(part) && pick(2);
		placings[i].lacks_reset = part->is_module &&
					  (placings[i].on_i2c || placings[i].gpio_select) &&
					  pick(2);
		if (placings[i].on_i2c)
			placings[i].bus = 2;
	}
	wire(placings, PANEL_COUNT);
	for (int i = 0; i < PANEL_COUNT; i++) {
		fx.panels[i].accelerate = pick(4) > 0;
		fx.panels[i].refresh_us = pick(4) > 0 ? NEVER : 30 * US_PER_MS;
	}
	if (pick(3) == 0)
		for (int i = 0; i < PANEL_COUNT; i++)
			fx.panels[i].spi_mode = placings[i].on_i2c ? 0 : 3;
	if (pick(2))
		switch_vdd(pick(3));
}

static struct rect random_area(int panel)
{
	struct rect all = whole(panel), area;

	area.x = pick(all.width);
	area.y = pick(all.height);
	area.width = 1 + pick(all.width - area.x);
	area.height = 1 + pick(all.height - area.y);
	return area;
}

static void change_picture(int panel)
{
	struct frame *frame = fx.frames[panel];
	struct rect area = random_area(panel);

	switch (pick(4)) {
	case 0:
		paint_noise(panel, area);
		break;
	case 1:
		paint_flat(panel, area, pick(3) ? pick(65536) : 0);
		break;
	case 2:
		memmove(frame->pixels, frame->pixels + 2 * frame->width,
			(frame_pixel_count(frame) - 2 * frame->width) * sizeof(uint16_t));
		break;
	default:
		for (int i = area.y * frame->width; i < (area.y + area.height) * frame->width; i++)
			frame->pixels[i] = pixel_from_256(pick(256)) & pixel_white(frame->format);
	}
}

static void change_scroll(int panel)
{
	struct rect rows = pick(2) ? whole(panel) : random_area(panel);
	struct scroll scroll = { .first_row = rows.y, .row_count = rows.height };

	scroll.direction = pick(SCROLL_DOWN + 1);
	scroll.step_us = (40 + pick(100)) * US_PER_MS;
	if (!part_can_scroll(fx.panels[panel].part, &scroll))
		scroll.direction = SCROLL_STOP;
	fx.wanted[panel].scroll = scroll;
}

static void stand_by_supply(int supply)
{
	for (int i = 0; i < PANEL_COUNT; i++) {
		if (fx.panels[i].supply == supply) {
			fx.wanted[i].power = POWER_STANDBY;
			submit(i);
		}
	}
}

static void change_something(int panel, bool with_faults)
{
	struct wanted *wanted = &fx.wanted[panel];
	unsigned choice = pick(with_faults ? 40 : 34);

	if (choice < 14)
		change_picture(panel);
	else if (choice < 17)
		wanted->brightness = pick(BRIGHTNESS_MAX + 1);
	else if (choice < 25)
		wanted->power = pick(2) ? POWER_ON : pick(POWER_STANDBY + 1);
	else if (choice < 27)
		wanted->mode = driver_of(fx.panels[panel].part)->has_modes ? pick(4) : MODE_NORMAL;
	else if (choice < 30)
		change_scroll(panel);
	else if (choice < 31)
		stand_by_supply(fx.panels[panel].supply);
	else if (choice < 33)
		board_set_suspended(fx.board, pick(4) == 0);
	else if (choice < 34)
		board_favor(fx.board, panel);
	else if (choice < 37)
		simulator_fail_transfers(fx.simulator, panel, 1 + pick(3));
	/* A module that is back before anyone has missed it has lost its set-up unnoticed. */
	else if (!fx.panels[panel].i2c_address)
		simulator_set_absent(fx.simulator, panel, pick(3) == 0);
	submit(panel);
}

static bool all_are_as_wanted(void)
{
	for (int i = 0; i < PANEL_COUNT; i++)
		if (report(i).health != PANEL_ONLINE || report(i).shown_serial < fx.serials[i] ||
		    !shows_wanted(i))
			return false;
	return true;
}

/* $OLEDD_TEST_SEED moves on to other runs. */
static void run(unsigned seed)
{
	const char *offset = getenv("OLEDD_TEST_SEED");

	fx.random = seed + (offset ? strtoul(offset, NULL, 10) : 0);
	wire_at_random();
	simulate(seed % 2 ? SIMULATOR_INSTANT : SIMULATOR_WIRE_SPEED);
	start();

	for (int round = 0; round < ROUND_COUNT; round++) {
		for (int i = 0; i < CHANGES_PER_ROUND; i++) {
			change_something(pick(PANEL_COUNT), round > 0);
			clock_sleep_until(clock_now_us() + pick(4000));
		}
		board_set_suspended(fx.board, false);
		for (int i = 0; i < PANEL_COUNT; i++) {
			simulator_fail_transfers(fx.simulator, i, 0);
			simulator_set_absent(fx.simulator, i, false);
		}
		EVENTUALLY(all_are_as_wanted());
	}
	finish();
}

TestSuite(any_run_of_wishes_and_faults, .init = cr_redirect_stderr);

#define SEEDED(seed)                                                            \
	Test(any_run_of_wishes_and_faults, ends_exact_and_harms_nothing_##seed) \
	{                                                                       \
		run(seed);                                                      \
	}

/* clang-format off */
SEEDED(1)
SEEDED(2)
SEEDED(3)
SEEDED(4)
SEEDED(5)
SEEDED(6)
