/* SPDX-License-Identifier: MIT */
#include "driver/display.h"

#include "driver/driver.h"

/* Nothing but a command can turn off a module that has no reset line. */
#define DARKEN_TRIES 5
/* Of any command that is sent on I2C. */
#define I2C_PARAMETERS_MAX 4

/* The rocker's notes ask for a short delay between display-off and standby. */
#define STANDBY_DELAY_US 20000
/* For an update that is not complete, though there is nothing to wait for. */
#define AT_ONCE_US 1

/* All zero is a panel just out of reset. */
struct known {
	bool set_up;
	bool doubted;
	bool lit;
	bool dimmed;
	bool standby;
	enum display_mode mode;
	struct scroll scroll; /* as configured */
	bool scrolling;
	bool picture; /* display.memory is what the panel holds */
	bool margins_clear;

	/* Of the update in progress. */
	bool planned;
	bool repeating; /* it sends again what should be there already */
	size_t next_step;
};

struct display {
	struct controller controller;
	int max_contrast;
	struct known known;
	struct frame *memory;
	/* Of a glass with red first: the wanted frame as the controller takes it. */
	struct frame *swapped;
	struct plan plan;
};

struct display *display_new(const struct part *part, struct display_options options,
			    struct outbox *outbox)
{
	AUTO(display_free) struct display *display = calloc(1, sizeof(*display));
	bool red_first = part->red_first != options.swap_colors;

	if (!display)
		return NULL;
	display->controller.part = part;
	display->controller.driver = driver_of(part);
	display->controller.outbox = outbox;
	display->max_contrast = options.max_contrast;
	display->memory = frame_new_for(&part->geometry);
	display->swapped = red_first ? frame_new_for(&part->geometry) : NULL;
	return display->memory && (display->swapped || !red_first) ? TAKE(display) : NULL;
}

void display_free(struct display *display)
{
	if (!display)
		return;
	frame_free(display->memory);
	frame_free(display->swapped);
	free(display);
}

void display_forget(struct display *display)
{
	display->known = (struct known){ 0 };
	memset(display->controller.sent, 0, sizeof(display->controller.sent));
}

bool display_may_be_lit(const struct display *display)
{
	return display->known.lit;
}

void display_doubt(struct display *display)
{
	display->known.doubted = display->known.set_up && !display->known.scrolling;
}

void display_start_over(struct display *display)
{
	display->known.doubted = true;
}

static void turn_off(struct display *display)
{
	display->controller.driver->set_light(&display->controller, POWER_OFF);
	display->known.lit = false;
}

static void stop_scrolling(struct display *display)
{
	display->controller.driver->run_scroll(&display->controller, false);
	display->known.scrolling = false;
	if (display->controller.driver->scroll_moves_memory)
		display->known.picture = display->known.margins_clear = false;
}

/* On I2C, a command that a failed message cut short still waits for its parameters. */
static void end_any_command(struct controller *controller)
{
	for (int i = 0; controller->driver->nop_command && i < I2C_PARAMETERS_MAX; i++)
		controller_send(controller, &controller->driver->nop_command, 1);
}

static void send_setup(struct display *display)
{
	struct controller *controller = &display->controller;
	const uint8_t *table = controller->part->setup,
		      *disturbing = controller->driver->disturbing;

	end_any_command(controller);
	for (size_t at = 0; at < controller->part->setup_size; at += 1 + table[at])
		if (!display->known.lit ||
		    !memchr(disturbing, table[at + 1], sizeof(controller->driver->disturbing)))
			controller_send(controller, &table[at + 1], table[at]);
	display->known.set_up = true;
}

/* Forgets all that can be sent again without being seen. */
static void start_repeating(struct display *display)
{
	struct controller *controller = &display->controller;
	uint64_t level = controller->sent[controller->driver->level_command];
	bool lit = display->known.lit;

	display_forget(display);
	if (!lit) {
		turn_off(display);
		return;
	}
	display->known.lit = display->known.repeating = true;
	if (controller->driver->sets_level_dark)
		controller->sent[controller->driver->level_command] = level;
}

static void release(struct controller *controller)
{
	if (controller->driver->closing_command && controller->outbox->size > 0)
		controller_send(controller, &controller->driver->closing_command, 1);
	outbox_release(controller->outbox);
}

/* The first picture is the longest run of bytes, and so the one that finds a bus's limit. */
static bool first_picture_is_garbled(struct display *display)
{
	if (display->known.lit || !display->controller.driver->needs_unbroken_select)
		return false;
	release(&display->controller);
	return display->controller.outbox->select_broken;
}

static struct step whole_write(const struct frame *frame)
{
	return (struct step){ .kind = STEP_WRITE, .area = { 0, 0, frame->width, frame->height } };
}

/* The functions from here to advance() return how long the panel must settle, or 0. */

static uint32_t set_standby(struct display *display, bool standby)
{
	const struct driver *driver = display->controller.driver;

	if (!driver->set_standby || display->known.standby == standby)
		return 0;
	driver->set_standby(&display->controller, standby);
	display->known.standby = standby;
	return standby ? 0 : driver->start_us;
}

/* A dark panel is sent no pictures: it gets the last before it is lit again. */
static uint32_t go_dark(struct display *display, bool standby)
{
	if (display->known.lit) {
		turn_off(display);
		if (display->controller.driver->set_standby)
			return STANDBY_DELAY_US;
	}
	return set_standby(display, standby);
}

static void prepare_scroll(struct display *display, const struct wanted *wanted)
{
	const struct driver *driver = display->controller.driver;
	struct known *known = &display->known;
	bool same = scroll_equal(&known->scroll, &wanted->scroll);
	bool configure = !same && wanted->scroll.direction != SCROLL_STOP;
	bool stop = known->scrolling && (!same || !frame_equal(display->memory, wanted->frame));

	if (known->lit &&
	    ((configure && driver->sets_scroll_dark) || (stop && driver->scroll_moves_memory)))
		turn_off(display);
	if (stop)
		stop_scrolling(display);
	if (configure) {
		driver->configure_scroll(&display->controller, &wanted->scroll);
		known->scroll = wanted->scroll;
	}
	if (wanted->scroll.direction != SCROLL_STOP && !known->margins_clear) {
		driver->clear_margins(&display->controller);
		known->margins_clear = true;
	}
}

static void make_plan(struct display *display, const struct frame *frame, struct planner *planner,
		      const struct cost_model *cost)
{
	struct known *known = &display->known;

	if (known->repeating) {
		/* A plan might fill an area and then write over it, which would flicker. */
		display->plan.step_count = 1;
		display->plan.steps[0] = whole_write(frame);
	} else if (known->scrolling) {
		display->plan.step_count = 0;
	} else {
		struct cost_model now = *cost;

		now.dark = !known->lit;
		planner_plan(planner, &now, known->picture ? display->memory : NULL, frame,
			     &display->plan);
	}
	known->planned = true;
	known->next_step = 0;
}

static uint32_t follow_plan(struct display *display, const struct frame *frame)
{
	struct known *known = &display->known;

	while (known->next_step < display->plan.step_count) {
		const struct step *step = &display->plan.steps[known->next_step++];
		uint32_t settle_us =
			display->controller.driver->draw(&display->controller, step, frame);

		if (settle_us > 0)
			return settle_us;
	}
	if (display->plan.step_count > 0)
		frame_copy(display->memory, frame);
	known->picture = true;
	known->planned = false;
	return 0;
}

/* Returns how long the display takes to light. */
static uint32_t light_up(struct display *display, const struct wanted *wanted)
{
	struct controller *controller = &display->controller;
	struct known *known = &display->known;
	bool dimmed = wanted->power == POWER_DIM, was_lit;
	struct lighting lighting = { .part = controller->part,
				     .brightness = wanted->brightness,
				     .dimmed = dimmed,
				     .max_contrast = display->max_contrast };
	const uint8_t level[] = { controller->driver->level_command,
				  controller->driver->level(lighting) };

	if (known->lit && controller->driver->sets_level_dark &&
	    !controller_holds(controller, level, sizeof(level)))
		turn_off(display);
	controller_set(controller, level, sizeof(level));
	if (controller->driver->follow_level)
		controller->driver->follow_level(controller, lighting);

	if (controller->driver->has_modes && (known->repeating || known->mode != wanted->mode))
		controller_send(controller, &controller->driver->mode_commands[wanted->mode], 1);
	known->mode = wanted->mode;

	was_lit = known->lit;
	if (!was_lit || known->repeating || known->dimmed != dimmed)
		controller->driver->set_light(controller, wanted->power);
	known->lit = true;
	known->dimmed = dimmed;
	known->repeating = false;

	if (wanted->scroll.direction != SCROLL_STOP && !known->scrolling) {
		controller->driver->run_scroll(controller, true);
		known->scrolling = true;
	}
	return was_lit ? 0 : controller->part->timing.light_us;
}

static uint32_t advance(struct display *display, const struct wanted *wanted,
			struct planner *planner, const struct cost_model *cost, uint32_t *light_us)
{
	struct known *known = &display->known;
	uint32_t settle_us;

	if (known->doubted)
		start_repeating(display);
	if (!known->set_up) {
		send_setup(display);
		if (display->controller.driver->start_us > 0)
			return display->controller.driver->start_us;
	}
	if (wanted->power == POWER_OFF || wanted->power == POWER_STANDBY)
		return go_dark(display, wanted->power == POWER_STANDBY);

	settle_us = set_standby(display, false);
	if (settle_us > 0)
		return settle_us;
	if (!known->planned) {
		prepare_scroll(display, wanted);
		make_plan(display, wanted->frame, planner, cost);
	}
	settle_us = follow_plan(display, wanted->frame);
	if (settle_us > 0)
		return settle_us;
	if (first_picture_is_garbled(display)) {
		display_forget(display);
		return AT_ONCE_US;
	}
	*light_us = light_up(display, wanted);
	return 0;
}

/* What failed may have been either the display-on or the display-off. */
static int finish(struct display *display, bool was_lit)
{
	struct controller *controller = &display->controller;
	bool lit = was_lit || display->known.lit;
	int r;

	release(controller);
	r = outbox_finish(controller->outbox);
	if (r < 0) {
		display_forget(display);
		display->known.lit = lit;
	}
	return r;
}

static const struct frame *in_controllers_order(struct display *display, const struct frame *frame)
{
	if (!display->swapped)
		return frame;
	for (size_t i = 0; i < frame_pixel_count(frame); i++)
		display->swapped->pixels[i] = pixel_swap_red_and_blue(frame->pixels[i]);
	return display->swapped;
}

int display_update(struct display *display, const struct wanted *wanted, struct planner *planner,
		   const struct cost_model *cost, struct display_progress *ret)
{
	struct display_progress progress = { 0 };
	struct wanted possible = *wanted;
	bool was_lit = display->known.lit;
	int r;

	possible.frame = in_controllers_order(display, wanted->frame);
	/* No caller's mistake may reach the part. */
	if (!part_can_scroll(display->controller.part, &possible.scroll))
		possible.scroll.direction = SCROLL_STOP;

	progress.settle_us = advance(display, &possible, planner, cost, &progress.light_us);
	r = finish(display, was_lit);
	if (r < 0)
		return r;
	*ret = progress;
	return 0;
}

int display_park(struct display *display)
{
	bool was_lit = display->known.lit;

	if (was_lit) {
		end_any_command(&display->controller);
		turn_off(display);
	}
	if (display->known.scrolling)
		stop_scrolling(display);
	display_forget(display);
	return finish(display, was_lit);
}

int display_darken(struct display *display)
{
	int r = -EAGAIN;

	for (int tries = 0; r < 0 && tries < DARKEN_TRIES; tries++) {
		display->known.lit = true;
		r = display_park(display);
	}
	return r;
}

int display_probe(struct display *display)
{
	end_any_command(&display->controller);
	return finish(display, display->known.lit);
}

int display_rehearse(struct display *display, const struct frame *frame)
{
	struct step step = whole_write(frame);
	bool was_lit = display->known.lit;

	display_forget(display);
	turn_off(display);
	if (display->controller.driver->run_scroll)
		stop_scrolling(display);
	send_setup(display);
	display->controller.driver->draw(&display->controller, &step, frame);
	display_forget(display);
	return finish(display, was_lit);
}
