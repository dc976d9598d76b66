/* SPDX-License-Identifier: MIT */
#pragma once

#include "driver/wanted.h"

/* Drive is counted in eighths of a second at the rated brightness, up to some 74,000 hours. */
#define WEAR_UNIT_US 125000
#define WEAR_UNITS_MAX INT32_MAX
#define WEAR_SAMPLE_US UINT64_C(500000)

/* How long each pixel of one part has been driven, and how hard. */
struct wear {
	const struct part *part;
	uint64_t observed_us; /* lit or dark */
	uint64_t on_us;
	uint16_t rounding;
	uint32_t lot;
	/* One plane for each channel (red, green, blue; or just one), the maker's way up. */
	uint32_t units[];
};

/* In hours of a fully lit pixel at the rated brightness. */
struct wear_summary {
	double average_hours;
	double worst_hours;
};

/* These return NULL when out of memory. */
struct wear *wear_new(const struct part *part);
struct wear *wear_clone(const struct wear *wear);
void wear_free(struct wear *wear);
DEFINE_AUTO(struct wear *, wear_free)

int wear_channel_count(const struct wear *wear);
size_t wear_plane_size(const struct wear *wear);

/* The part showed @shown, which is NULL if it was dark, for @duration_us. */
void wear_add(struct wear *wear, const struct wanted *shown, int max_contrast,
	      uint64_t duration_us);
/* The same on average, for pictures in quick succession. One that lasted less than WEAR_SAMPLE_US
 * counts for that long or not at all, with the chance that keeps the sum true. */
void wear_sample(struct wear *wear, const struct wanted *shown, int max_contrast,
		 uint64_t duration_us);
void wear_reset(struct wear *wear);
/* Both are of the same part. */
void wear_copy(struct wear *to, const struct wear *from);

struct wear_summary wear_summarize(const struct wear *wear);
double wear_units_to_hours(double units);
