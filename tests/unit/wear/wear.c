/* SPDX-License-Identifier: MIT */
#include "wear/wear.h"

#include <criterion/criterion.h>
#include <fcntl.h>
#include <limits.h>
#include <math.h>
#include <stdio.h>

#include "base/clock.h"
#include "base/file.h"
#include "driver/driver.h"
#include "wear/life.h"
#include "wear/record.h"

static double hours_at(const struct wear *wear, int channel, size_t pixel)
{
	return wear_units_to_hours(wear->units[channel * wear_plane_size(wear) + pixel]);
}

Test(life, gives_the_makers_worked_example)
{
	double hours = life_hours_left(part_find("is18wwc1w"), 0, 0.35 * 0.80, 18);

	cr_assert_eq((int)hours, 74285);
	cr_assert(hours / LIFE_HOURS_PER_YEAR > 8.4 && hours / LIFE_HOURS_PER_YEAR < 8.5);
}

Test(life, a_part_lit_as_rated_lasts_its_rated_hours)
{
	cr_assert_float_eq(life_hours_left(part_find("isc15anp4-30k"), 0, 0.4, 24), 30000, 1e-6);
	cr_assert_float_eq(life_hours_left(part_find("is18wwc1w"), 0, 0.3, 24), 52000, 1e-6);
	cr_assert(isinf(life_hours_left(part_find("isf15acp4"), 0, 0, 24)));
	cr_assert_eq(life_hours_left(part_find("isf15acp4"), 20001, 0, 24), 0);
}

Test(wear, a_year_of_days_matches_the_closed_form_on_every_part)
{
	for (size_t p = 0; p < part_count; p++) {
		const struct part *part = &parts[p];
		AUTO(wear_free) struct wear *wear = wear_new(part);
		AUTO(frame_free) struct frame *frame = frame_new_for(&part->geometry);
		struct wanted day = { frame, 11, POWER_ON }, evening = { frame, 11, POWER_DIM };
		struct wanted night = { frame, 11, POWER_OFF };
		bool is_color = part->geometry.format == PIXEL_COLOR;
		int top = is_color ? 31 : pixel_white(part->geometry.format), level = (top + 1) / 2;
		double on = driver_of(part)->drive(
			0, (struct lighting){ part, 11, false, RATED_CONTRAST });
		double dim = driver_of(part)->drive(
			0, (struct lighting){ part, 11, true, RATED_CONTRAST });

		frame->pixels[5] = level;
		for (int i = 0; i < 365; i++) {
			wear_add(wear, &day, RATED_CONTRAST, 10 * US_PER_HOUR);
			wear_add(wear, &evening, RATED_CONTRAST, 8 * US_PER_HOUR);
			wear_add(wear, i % 2 ? &night : NULL, RATED_CONTRAST, 6 * US_PER_HOUR);
		}
		cr_assert(dim > 0 && dim < on && fabs(on - 12.0 / 16) < 0.01, "%s", part->model);
		cr_assert_float_eq(hours_at(wear, 0, 5), 365 * (10 * on + 8 * dim) * level / top,
				   0.01, "%s", part->model);
		cr_assert_float_eq(wear_summarize(wear).worst_hours, hours_at(wear, 0, 5), 1e-9);
		cr_assert_eq(hours_at(wear, 0, 4), 0);
		cr_assert(!is_color || hours_at(wear, 1, 5) + hours_at(wear, 2, 5) == 0);
		cr_assert_eq(wear->on_us, 365 * 18 * US_PER_HOUR);
		cr_assert_eq(wear->observed_us, 365 * US_PER_DAY);
	}
}

Test(wear, video_frames_add_up_although_each_is_less_than_a_unit)
{
	const struct part *part = part_find("isc01p-30k");
	AUTO(wear_free) struct wear *wear = wear_new(part);
	AUTO(frame_free) struct frame *frame = frame_new_for(&part->geometry);
	struct wanted shown = { frame, BRIGHTNESS_MAX };

	for (int i = 0; i < 3600; i++) {
		frame->pixels[0] = i % 2 ? 0xFFFF : 0;
		frame->pixels[1] = 7 << 5;
		wear_add(wear, &shown, 0, 20 * US_PER_MS);
	}
	cr_assert_float_eq(hours_at(wear, 2, 0) * 3600, 36, 0.5);
	cr_assert_float_eq(hours_at(wear, 1, 1) * 3600, 72 * 7 / 63.0, 0.5);
}

Test(wear, modes_and_scrolling_count_as_what_they_show)
{
	const struct part *part = part_find("isf15acp4");
	AUTO(wear_free) struct wear *wear = wear_new(part);
	AUTO(frame_free) struct frame *frame = frame_new_for(&part->geometry);
	struct wanted shown = { frame, BRIGHTNESS_MAX, .mode = MODE_INVERSE };

	frame->pixels[0] = frame->pixels[96] = 0xFFFF;
	wear_add(wear, &shown, 0, US_PER_HOUR);
	cr_assert_float_eq(hours_at(wear, 0, 0), 0, 1e-4);
	cr_assert_float_eq(hours_at(wear, 0, 1), 1, 1e-4);

	wear_reset(wear);
	shown.mode = MODE_NORMAL;
	shown.scroll = (struct scroll){ SCROLL_LEFT, 60000, 1, 10 };
	wear_add(wear, &shown, 0, 96 * US_PER_HOUR);
	cr_assert_float_eq(hours_at(wear, 0, 0), 96, 1e-4);
	cr_assert_float_eq(hours_at(wear, 0, 96 + 50), 1, 1e-4);

	wear_reset(wear);
	shown.scroll = (struct scroll){ SCROLL_UP, 60000, 0, 64 };
	wear_add(wear, &shown, 0, 64 * US_PER_HOUR);
	cr_assert_float_eq(hours_at(wear, 0, 96 * 30), 2, 1e-4);
}

Test(wear, a_count_stops_at_its_limit_rather_than_wrap)
{
	const struct part *part = part_find("isc01p-30k");
	AUTO(wear_free) struct wear *wear = wear_new(part);
	AUTO(frame_free) struct frame *frame = frame_new_for(&part->geometry);

	frame_fill(frame, 0xFFFF);
	for (int i = 0; i < 4; i++)
		wear_add(wear, &(struct wanted){ frame, BRIGHTNESS_MAX }, 0, 100000 * US_PER_HOUR);
	cr_assert_eq(wear->units[0], WEAR_UNITS_MAX);
}

Test(record, any_damage_is_noticed_and_changes_nothing)
{
	AUTO(wear_free) struct wear *wear = wear_new(part_find("is18wwc1w"));
	AUTO(wear_free) struct wear *read = wear_new(wear->part);
	AUTO_BUFFER struct buffer record = { 0 };

	wear->on_us = 7;
	wear->units[100] = 123456789;
	cr_assert_eq(wear_record_encode(wear, &record), 0);
	for (size_t at = 0; at < record.size; at += at < 80 ? 1 : 997) {
		struct buffer cut = { .data = record.data, .size = at };

		record.data[at] ^= 1;
		cr_assert_lt(wear_record_decode(read, &record, NULL), 0);
		record.data[at] ^= 1;
		cr_assert_lt(wear_record_decode(read, &cut, NULL), 0);
	}
	cr_assert_eq(read->on_us, 0);
	cr_assert_eq(wear_record_decode(read, &record, NULL), 0);
	cr_assert(read->on_us == 7 && read->units[100] == 123456789);
}

Test(record, one_of_format_1_opens)
{
	AUTO(wear_free) struct wear *wear = wear_new(part_find("is18wwc1w"));
	AUTO_BUFFER struct buffer record = { 0 };
	char path[PATH_MAX];

	snprintf(path, sizeof(path), "%s/tests/unit/wear/format-1.is18wwc1w",
		 getenv("OLEDD_SOURCE_DIR"));
	cr_assert_eq(file_read(AT_FDCWD, path, WEAR_RECORD_SIZE_MAX, &record, NULL), 0);
	cr_assert_eq(wear_record_decode(wear, &record, NULL), 0);
	cr_assert_eq(wear->observed_us, 7000 * US_PER_HOUR);
	cr_assert_eq(wear->on_us, 6500 * US_PER_HOUR);
	for (size_t i = 0; i < wear_plane_size(wear); i++)
		cr_assert_float_eq(hours_at(wear, 0, i), i, 1e-9);
}

Test(wear, samples_of_quick_frames_come_to_the_true_sum_whatever_their_rhythm)
{
	const struct part *part = part_find("is18wwc1w");
	AUTO(frame_free) struct frame *frame = frame_new_for(&part->geometry);
	struct wanted shown = { frame, BRIGHTNESS_MAX };

	/* The first pixel is lit in one frame of each period, and the second in all the others. */
	for (int period = 2; period <= 30; period += 7) {
		AUTO(wear_free) struct wear *wear = wear_new(part);
		double hours = 300 * 0.04 / 3600;

		for (int i = 0; i < 300 * period; i++) {
			frame->pixels[0] = i % period == 0;
			frame->pixels[1] = i % period != 0;
			wear_sample(wear, &shown, RATED_CONTRAST, 40 * US_PER_MS);
		}
		cr_assert_float_eq(hours_at(wear, 0, 0), hours, hours * 0.15, "period %d", period);
		cr_assert_float_eq(hours_at(wear, 0, 1), hours * (period - 1), hours * 0.15,
				   "period %d", period);
		cr_assert_eq(wear->on_us, 40 * US_PER_MS * 300 * period);
	}
}
