/* SPDX-License-Identifier: MIT */
#include "wear/wear.h"

#include "base/clock.h"
#include "base/macro.h"
#include "driver/driver.h"

/* 65536 over the golden ratio: its multiples spread evenly, whatever the rhythm of the frames. */
#define ROUNDING_STEP 40503
/* The same for 32 bits. */
#define LOT_STEP 2654435769U

/* Reads one channel's level from a pixel, as the display mode shows it. */
struct channel {
	unsigned shift;
	uint16_t keep;
	uint16_t flip;
	uint16_t top;
};

int wear_channel_count(const struct wear *wear)
{
	return wear->part->geometry.format == PIXEL_COLOR ? 3 : 1;
}

size_t wear_plane_size(const struct wear *wear)
{
	return (size_t)wear->part->geometry.width * wear->part->geometry.height;
}

static size_t unit_count(const struct wear *wear)
{
	return wear_plane_size(wear) * wear_channel_count(wear);
}

struct wear *wear_new(const struct part *part)
{
	const struct wear empty = { .part = part };
	struct wear *wear = calloc(1, sizeof(*wear) + unit_count(&empty) * sizeof(wear->units[0]));

	if (wear)
		wear->part = part;
	return wear;
}

void wear_copy(struct wear *to, const struct wear *from)
{
	memcpy(to, from, sizeof(*from) + unit_count(from) * sizeof(from->units[0]));
}

struct wear *wear_clone(const struct wear *wear)
{
	struct wear *clone = wear_new(wear->part);

	if (clone)
		wear_copy(clone, wear);
	return clone;
}

void wear_free(struct wear *wear)
{
	free(wear);
}

void wear_reset(struct wear *wear)
{
	wear->observed_us = wear->on_us = 0;
	memset(wear->units, 0, unit_count(wear) * sizeof(wear->units[0]));
}

static struct channel channel_of(const struct wanted *shown, int index)
{
	static const struct channel colors[] = { { 0, .top = 31 },
						 { 5, .top = 63 },
						 { 11, .top = 31 } };
	enum pixel_format format = shown->frame->format;
	struct channel channel = { .top = pixel_white(format) };

	if (format == PIXEL_COLOR)
		channel = colors[index];
	if (shown->mode == MODE_NORMAL || shown->mode == MODE_INVERSE)
		channel.keep = channel.top;
	if (shown->mode == MODE_INVERSE || shown->mode == MODE_ALL_ON)
		channel.flip = channel.top;
	return channel;
}

static uint16_t level_of(uint16_t pixel, struct channel channel)
{
	return (pixel >> channel.shift & channel.keep) ^ channel.flip;
}

/* One video frame is worth a fraction of a unit. Rounding at a point that moves from call to call
 * keeps the sum true, where 64 bits for each pixel would double the daemon's memory. */
static void add_still(uint32_t *units, const uint16_t *pixels, size_t count, struct channel channel,
		      double units_per_level, uint16_t rounding)
{
	uint32_t whole = (uint32_t)units_per_level;
	uint16_t fraction = (uint16_t)MIN((units_per_level - whole) * 65536 + 0.5, 65535);

	for (size_t i = 0; i < count; i++) {
		uint32_t level = level_of(pixels[i], channel);
		uint32_t sum = units[i] + level * whole + ((level * fraction + rounding) >> 16);

		units[i] = MIN(sum, WEAR_UNITS_MAX);
	}
}

/* Each pixel of a ring is lit in turn by all the others, and by the black beyond the glass. */
static void add_ring(uint32_t *units, const uint16_t *pixels, int count, int stride, int ring,
		     struct channel channel, double units_per_level, uint16_t rounding)
{
	int levels = (ring - count) * level_of(0, channel);
	uint32_t share;

	for (int i = 0; i < count * stride; i += stride)
		levels += level_of(pixels[i], channel);
	share = (uint32_t)(units_per_level * levels / ring + rounding / 65536.0);
	for (int i = 0; i < count * stride; i += stride)
		units[i] = MIN(units[i] + share, WEAR_UNITS_MAX);
}

static void add_plane(struct wear *wear, const struct wanted *shown, int index, double full_units)
{
	const struct scroll *scroll = &shown->scroll;
	struct channel channel = channel_of(shown, index);
	double per_level = MIN(full_units, WEAR_UNITS_MAX - 64) / channel.top;
	uint32_t *units = wear->units + index * wear_plane_size(wear);
	const uint16_t *pixels = shown->frame->pixels;
	int width = shown->frame->width;
	bool moving = scroll->direction != SCROLL_STOP;
	size_t first = moving ? (size_t)scroll->first_row * width : 0;
	size_t end = moving ? first + (size_t)scroll->row_count * width : 0;

	add_still(units, pixels, first, channel, per_level, wear->rounding);
	add_still(units + end, pixels + end, wear_plane_size(wear) - end, channel, per_level,
		  wear->rounding);
	if (scroll->direction == SCROLL_LEFT || scroll->direction == SCROLL_RIGHT)
		for (size_t at = first; at < end; at += width)
			add_ring(units + at, pixels + at, width, 1, part_ring_width(wear->part),
				 channel, per_level, wear->rounding);
	else if (moving)
		for (size_t at = first; at < first + width; at++)
			add_ring(units + at, pixels + at, scroll->row_count, width,
				 scroll->row_count, channel, per_level, wear->rounding);
}

static bool is_lit(const struct wanted *shown)
{
	return shown && (shown->power == POWER_ON || shown->power == POWER_DIM);
}

static void add_time(struct wear *wear, const struct wanted *shown, uint64_t duration_us)
{
	wear->observed_us += duration_us;
	wear->on_us += is_lit(shown) ? duration_us : 0;
}

static void add_drive(struct wear *wear, const struct wanted *shown, int max_contrast,
		      uint64_t duration_us)
{
	struct lighting lighting = { wear->part, shown->brightness, shown->power == POWER_DIM,
				     max_contrast };

	wear->rounding += ROUNDING_STEP;
	for (int index = 0; index < wear_channel_count(wear); index++)
		add_plane(wear, shown, index,
			  driver_of(wear->part)->drive(index, lighting) * (double)duration_us /
				  WEAR_UNIT_US);
}

void wear_add(struct wear *wear, const struct wanted *shown, int max_contrast, uint64_t duration_us)
{
	add_time(wear, shown, duration_us);
	if (is_lit(shown))
		add_drive(wear, shown, max_contrast, duration_us);
}

void wear_sample(struct wear *wear, const struct wanted *shown, int max_contrast,
		 uint64_t duration_us)
{
	add_time(wear, shown, duration_us);
	wear->lot += LOT_STEP;
	if (is_lit(shown) && ((uint64_t)wear->lot * WEAR_SAMPLE_US >> 32) < duration_us)
		add_drive(wear, shown, max_contrast, MAX(duration_us, WEAR_SAMPLE_US));
}

double wear_units_to_hours(double units)
{
	return units * WEAR_UNIT_US / (double)US_PER_HOUR;
}

struct wear_summary wear_summarize(const struct wear *wear)
{
	size_t count = unit_count(wear), worst = 0;
	uint64_t total = 0;

	for (size_t i = 0; i < count; i++) {
		total += wear->units[i];
		if (wear->units[i] > wear->units[worst])
			worst = i;
	}
	return (struct wear_summary){
		.average_hours = wear_units_to_hours((double)total / (double)count),
		.worst_hours = wear_units_to_hours(wear->units[worst]),
	};
}
