/* SPDX-License-Identifier: MIT */
/* How much idle care lengthens the life of the worst pixel: a week of one icon or of a clock, with
 * the service's own policy, adapter and wear record, on a supplied clock. */
#include <fcntl.h>
#include <stdio.h>

#include "base/file.h"
#include "face/artwork.h"
#include "picture/png-file.h"
#include "screen/adapter.h"
#include "screen/idle.h"
#include "wear/life.h"
#include "wear/wear.h"

#define DAYS 7
#define WORKING_DAY_US (8 * US_PER_HOUR)
#define PRESS_INTERVAL_US (30 * US_PER_MINUTE)

enum content {
	ICON,
	CLOCK,
	QUIET_CLOCK, /* sent with wake=no */
};

static const struct care {
	const char *name;
	struct idle_policy policy;
	enum content content;
} cases[] = {
	{ "no care", { { 0, NEVER, NEVER, NEVER, NEVER } } },
	{ "shift only", { { 0, 5 * US_PER_MINUTE, NEVER, NEVER, NEVER } } },
	{ "defaults", IDLE_POLICY_DEFAULT },
	{ "and saver 1h", { { 0, 5 * US_PER_MINUTE, 10 * US_PER_MINUTE, US_PER_HOUR, NEVER } } },
	{ "and off 1h", { { 0, 5 * US_PER_MINUTE, 10 * US_PER_MINUTE, NEVER, US_PER_HOUR } } },
	{ "and dim-to 3", { { 0, 5 * US_PER_MINUTE, 10 * US_PER_MINUTE, NEVER, NEVER }, true, 3 } },
	{ "clock, no care", { { 0, NEVER, NEVER, NEVER, NEVER } }, CLOCK },
	{ "clock, defaults", IDLE_POLICY_DEFAULT, CLOCK },
	{ "and wake=no", IDLE_POLICY_DEFAULT, QUIET_CLOCK },
};

static uint64_t next_press_us(uint64_t press_us)
{
	uint64_t in_day_us = press_us % US_PER_DAY;

	return in_day_us < WORKING_DAY_US ? press_us + PRESS_INTERVAL_US
					  : press_us - in_day_us + US_PER_DAY;
}

static void draw_clock(struct fonts *fonts, const struct part *part, uint64_t now_us,
		       struct frame *frame)
{
	AUTO(artwork_free) struct artwork *artwork = NULL;
	int minutes = (int)(now_us % US_PER_DAY / US_PER_MINUTE);
	char text[16];

	snprintf(text, sizeof(text), "%02d:%02d", minutes / 60, minutes % 60);
	if (artwork_new(fonts, &(struct face){ .text = text, .widest = "00:00" }, &part->geometry,
			false, &artwork, NULL, NULL) < 0)
		abort();
	artwork_paint(artwork, &(struct moment){ 0 }, frame);
}

static double worst_pixel_years(const struct part *part, const struct frame *icon,
				const struct care *care)
{
	AUTO(fonts_unref) struct fonts *fonts = fonts_new(NULL, false);
	AUTO(frame_free) struct frame *picture = frame_clone(icon);
	AUTO(adapter_free) struct adapter *adapter = adapter_new();
	AUTO(wear_free) struct wear *wear = wear_new(part);
	uint64_t press_us = 0, until_us;

	adapter_aim(adapter, part, 0);
	for (uint64_t now_us = 0; now_us < DAYS * US_PER_DAY; now_us = until_us) {
		struct look look = { picture, BRIGHTNESS_MAX };
		struct wanted wanted;
		uint64_t step_us;

		if (now_us == next_press_us(press_us))
			press_us = now_us;
		until_us =
			idle_apply(&care->policy, 0,
				   (struct idle_clocks){
					   press_us, care->content == CLOCK ? now_us : press_us },
				   now_us, &look)
				.next_us;
		if (care->content != ICON) {
			draw_clock(fonts, part, now_us, picture);
			until_us = MIN(until_us, now_us - now_us % US_PER_MINUTE + US_PER_MINUTE);
		}
		step_us = adapter_render(adapter, &look, now_us, &wanted);
		until_us = MIN(MIN(until_us, step_us), next_press_us(press_us));
		wear_add(wear, &wanted, RATED_CONTRAST, until_us - now_us);
	}
	return life_hours_left(part, 0, wear_summarize(wear).worst_hours / (DAYS * 24), 24) /
	       LIFE_HOURS_PER_YEAR;
}

static int report(const struct part *part, const struct buffer *png, struct error *error)
{
	struct byte_reader reader = byte_reader_from_memory(png->data, png->size);
	AUTO(frame_free) struct frame *icon = NULL;
	double uncared = 0;
	int r = png_decode(&reader, &part->geometry, &STYLE_DEFAULT, &icon, error);

	for (size_t i = 0; r >= 0 && i < ARRAY_SIZE(cases); i++) {
		double years = worst_pixel_years(part, icon, &cases[i]);

		if (cases[i].policy.after_us[IDLE_SHIFTED] == NEVER)
			uncared = years;
		printf("%-14s %-15s %5.1f years %5.2f times\n", part->model, cases[i].name, years,
		       years / uncared);
	}
	return r;
}

int main(int argc, char **argv)
{
	static const char *const models[] = { "isc15anp4-30k", "isf15acp4", "is18wwc1w" };
	AUTO_BUFFER struct buffer png = { 0 };
	struct error error = { .message = "usage: bench-idle-care ICON.png" };
	int r = argc == 2 ? file_read(AT_FDCWD, argv[1], MIB, &png, &error) : -EINVAL;

	for (size_t i = 0; r >= 0 && i < ARRAY_SIZE(models); i++)
		r = report(part_find(models[i]), &png, &error);
	if (r < 0)
		fprintf(stderr, "%s\n", error.message);
	return r < 0;
}
