/* SPDX-License-Identifier: MIT */
/* Bus time and planner CPU for each scene. See docs/performance.md. */
#include <stdio.h>
#include <time.h>

#include "scenes.h"
#include "stand.h"

#define FRAMES 120
/* Other panels that wait for a full bus. */
#define CROWD 31
/* The fastest of these is taken, which keeps other work on the machine out of the figure. */
#define CPU_TRIES 5

/* Microseconds a frame. */
struct row {
	double whole;
	double changed;
	double plain;
	double alone;
	double bus;
	double settle;
	double cpu;
};

static double cpu_now_us(void)
{
	struct timespec now;

	clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
	return now.tv_sec * 1e6 + now.tv_nsec / 1e3;
}

static double planning_us(struct planner *planner, const struct cost_model *cost,
			  const struct frame *shown, const struct frame *wanted)
{
	double best = 1e9;
	struct plan plan;

	for (int i = 0; i < CPU_TRIES; i++) {
		double start = cpu_now_us(), took;

		planner_plan(planner, cost, shown, wanted, &plan);
		took = cpu_now_us() - start;
		best = MIN(best, took);
	}
	return best;
}

static struct spending show_exactly(struct stand *stand, const struct frame *frame)
{
	struct spending spending = stand_show(stand, frame);
	const char *fault = stand_fault(stand, frame);

	if (fault) {
		fprintf(stderr, "%s\n", fault);
		exit(EXIT_FAILURE);
	}
	return spending;
}

static struct row measure(const struct part *part, const struct scene *scene)
{
	static const int bits[] = { [PIXEL_COLOR] = 16, [PIXEL_GREY] = 4, [PIXEL_MONO] = 1 };
	struct cost_model cost = usual_cost(part), plain_cost = cost, lone_cost = cost;
	double pixel_us = bits[part->geometry.format] * 1e6 / cost.clock_hz;
	AUTO(frame_free) struct frame *shown = frame_new_for(&part->geometry);
	AUTO(frame_free) struct frame *wanted = frame_new_for(&part->geometry);
	AUTO(planner_free) struct planner *planner = planner_new();
	AUTO(stand_free) struct stand *lone = stand_new(part, &lone_cost);
	AUTO(stand_free) struct stand *stand = NULL;
	AUTO(stand_free) struct stand *plain = NULL;
	struct row row = { 0 };

	if (!shown || !wanted || !planner)
		abort();
	cost.waiting = CROWD;
	stand = stand_new(part, &cost);
	plain_cost.accelerate = false;
	plain = stand_new(part, &plain_cost);
	scene->draw(shown, 0);
	show_exactly(stand, shown);
	show_exactly(plain, shown);
	show_exactly(lone, shown);
	row.whole = pixel_us * frame_pixel_count(shown);
	for (int tick = 1; tick <= FRAMES; tick++) {
		struct spending spending;

		scene->draw(wanted, tick);
		spending = show_exactly(stand, wanted);
		row.bus += spending.bus_ns / 1e3 / FRAMES;
		row.settle += spending.settle_ns / 1e3 / FRAMES;
		spending = show_exactly(lone, wanted);
		row.alone += (spending.bus_ns + spending.settle_ns) / 1e3 / FRAMES;
		row.plain += show_exactly(plain, wanted).bus_ns / 1e3 / FRAMES;
		row.cpu += planning_us(planner, &cost, shown, wanted) / FRAMES;
		for (size_t i = 0; i < frame_pixel_count(shown); i++)
			row.changed += (shown->pixels[i] != wanted->pixels[i]) * pixel_us / FRAMES;
		frame_copy(shown, wanted);
	}
	return row;
}

static void print_row(const char *name, struct row row)
{
	printf("%-14s %8.0f %8.0f %8.0f %8.0f %8.0f %8.0f %8.0f\n", name, row.whole, row.changed,
	       row.plain, row.alone, row.bus, row.settle, row.cpu);
}

static void report(const char *model)
{
	const struct part *part = part_find(model);
	struct row mean = { 0 };

	printf("\n%-14s    whole  changed    plain    alone      bus settling      CPU\n", model);
	for (int i = 0; i < INTERFACE_SCENES; i++) {
		struct row row = measure(part, &scenes[i]);

		print_row(scenes[i].name, row);
		mean.whole = row.whole;
		mean.changed += row.changed / INTERFACE_SCENES;
		mean.plain += row.plain / INTERFACE_SCENES;
		mean.alone += row.alone / INTERFACE_SCENES;
		mean.bus += row.bus / INTERFACE_SCENES;
		mean.settle += row.settle / INTERFACE_SCENES;
		mean.cpu += row.cpu / INTERFACE_SCENES;
	}
	print_row("mean of these", mean);
	print_row(scenes[VIDEO_SCENE].name, measure(part, &scenes[VIDEO_SCENE]));
}

int main(void)
{
	printf("Microseconds a frame. Bus time is modelled.\n");
	report("isf15acp4");
	report("isc15anp4-30k");
	report("os128064pk16");
	report("is18wwc1w");
	return EXIT_SUCCESS;
}
