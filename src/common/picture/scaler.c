/* SPDX-License-Identifier: MIT */
#include "picture/scaler.h"

#include <inttypes.h>

#include "picture/fit.h"

/*
 * Where one axis of the stored picture lands on the panel. Along it, a picture pixel is @scaled
 * units long and a panel pixel @source units. Every overlap is then a whole number, and the sums
 * are exact in whatever order they are made.
 */
struct axis {
	int64_t source; /* the picture's length in its own pixels */
	int64_t scaled; /* and in the panel's */
	int64_t offset; /* of its start on the panel; negative if cropped */
	int panel;
	int origin; /* index of the panel's pixel at position 0 */
	int stride;
};

/* Weighted by area, and the colours also by alpha. */
struct sum {
	uint64_t r;
	uint64_t g;
	uint64_t b;
	uint64_t alpha;
};

struct scaler {
	struct geometry geometry;
	struct axis x;
	struct axis y;
	struct sum sums[];
};

int picture_check_size(int64_t width, int64_t height, struct error *error)
{
	if (width < 1 || height < 1)
		return error_set(error, ERROR_BAD_PICTURE,
				 "the picture claims to be %" PRId64 "x%" PRId64 " pixels", width,
				 height);
	if (width > PICTURE_SIDE_MAX || height > PICTURE_SIDE_MAX ||
	    width * height > PICTURE_PIXELS_MAX)
		return error_set(error, ERROR_TOO_LARGE,
				 "the picture is %" PRId64 "x%" PRId64
				 "; the limits are %d megapixels and %d pixels a side",
				 width, height, PICTURE_PIXELS_MAX / 1000000, PICTURE_SIDE_MAX);
	return 0;
}

static void axis_place(struct axis *axis, bool mirrored)
{
	axis->offset = (axis->panel - axis->scaled) / 2;
	if (!mirrored)
		return;
	axis->offset = axis->panel - axis->scaled - axis->offset;
	axis->origin = (axis->panel - 1) * axis->stride;
	axis->stride = -axis->stride;
}

int scaler_new(const struct picture_shape *shape, const struct geometry *geometry, enum fit fit,
	       struct scaler **ret, struct error *error)
{
	struct axis *across, *down;
	struct scaler *scaler;
	struct extent extent;
	int r = picture_check_size(shape->width, shape->height, error);

	if (r < 0)
		return r;
	scaler = calloc(1,
			sizeof(*scaler) + sizeof(struct sum) * geometry->width * geometry->height);
	if (!scaler)
		return error_no_memory(error);
	scaler->geometry = *geometry;

	across = shape->transpose ? &scaler->y : &scaler->x;
	down = shape->transpose ? &scaler->x : &scaler->y;
	*across = (struct axis){ .panel = geometry->width, .stride = 1 };
	*down = (struct axis){ .panel = geometry->height, .stride = geometry->width };
	scaler->x.source = shape->width;
	scaler->y.source = shape->height;
	extent = fit_extent(across->source, down->source, geometry, fit);
	across->scaled = extent.width;
	down->scaled = extent.height;
	axis_place(&scaler->x, shape->mirror_x);
	axis_place(&scaler->y, shape->mirror_y);
	*ret = scaler;
	return 0;
}

void scaler_free(struct scaler *scaler)
{
	free(scaler);
}

/* Pixels of the picture or of the panel, from @first to @last inclusive. */
struct range {
	int64_t first;
	int64_t last;
};

/* The panel's pixels that the picture's pixels from @first to @last touch. */
static struct range axis_touched(const struct axis *axis, int64_t first, int64_t last)
{
	int64_t start = first * axis->scaled / axis->source;
	int64_t end = ((last + 1) * axis->scaled - 1) / axis->source;

	return (struct range){ MAX(axis->offset + start, 0),
			       MIN(axis->offset + MIN(end, axis->scaled - 1), axis->panel - 1) };
}

static inline uint32_t axis_overlap(const struct axis *axis, int64_t position, int64_t on_panel)
{
	int64_t start = position * axis->scaled;
	int64_t panel_start = (on_panel - axis->offset) * axis->source;

	return MIN(start + axis->scaled, panel_start + axis->source) - MAX(start, panel_start);
}

/* What a run of pixels gives to one column of the panel. Its weights add up to no more than
 * PICTURE_SIDE_MAX, so 32 bits hold the sums. */
static struct sum sum_column(const struct axis *axis, int64_t column, int x, int step,
			     const uint8_t *rgba, int count)
{
	int64_t start = (column - axis->offset) * axis->source;
	int first = start / axis->scaled, last = (start + axis->source - 1) / axis->scaled;
	uint32_t r = 0, g = 0, b = 0, alpha = 0;

	for (int i = first > x ? (first - x + step - 1) / step : 0;
	     i < count && x + i * step <= last; i++) {
		const uint8_t *pixel = rgba + 4 * i;
		int position = x + i * step;
		uint32_t weight = position == first || position == last
					  ? axis_overlap(axis, position, column)
					  : (uint32_t)axis->scaled;

		weight *= pixel[3];
		r += weight * pixel[0];
		g += weight * pixel[1];
		b += weight * pixel[2];
		alpha += weight;
	}
	return (struct sum){ r, g, b, alpha };
}

void scaler_add(struct scaler *scaler, int x, int y, int step, const uint8_t *rgba, int count)
{
	struct range rows = axis_touched(&scaler->y, y, y);
	struct range columns = axis_touched(&scaler->x, x, x + (int64_t)(count - 1) * step);

	if (count < 1 || x < 0 || y < 0 || rows.first > rows.last)
		return;
	for (int64_t column = columns.first; column <= columns.last; column++) {
		struct sum part = sum_column(&scaler->x, column, x, step, rgba, count);
		int64_t base = scaler->x.origin + column * scaler->x.stride + scaler->y.origin;

		for (int64_t row = rows.first; row <= rows.last; row++) {
			struct sum *sum = &scaler->sums[base + row * scaler->y.stride];
			uint64_t weight = axis_overlap(&scaler->y, y, row);

			sum->r += weight * part.r;
			sum->g += weight * part.g;
			sum->b += weight * part.b;
			sum->alpha += weight * part.alpha;
		}
	}
}

/* How many of the panel's pixels the picture covers along this axis. */
static int64_t axis_covered(const struct axis *axis)
{
	return MIN(axis->scaled, axis->panel);
}

int scaler_finish(struct scaler *scaler, struct image **ret, struct error *error)
{
	struct image *image = image_new(scaler->geometry.width, scaler->geometry.height);
	size_t count = (size_t)scaler->geometry.width * scaler->geometry.height;
	uint64_t area = scaler->x.source * scaler->y.source;
	int64_t opaque_count = 0;

	if (!image)
		return error_no_memory(error);
	for (size_t i = 0; i < count; i++) {
		const struct sum *sum = &scaler->sums[i];
		uint8_t *pixel = image->rgba + 4 * i;

		if (sum->alpha == 0)
			continue;
		pixel[0] = (sum->r + sum->alpha / 2) / sum->alpha;
		pixel[1] = (sum->g + sum->alpha / 2) / sum->alpha;
		pixel[2] = (sum->b + sum->alpha / 2) / sum->alpha;
		pixel[3] = (sum->alpha + area / 2) / area;
		opaque_count += pixel[3] == 255;
	}
	image->opaque = opaque_count == axis_covered(&scaler->x) * axis_covered(&scaler->y);
	memset(scaler->sums, 0, sizeof(struct sum) * count);
	*ret = image;
	return 0;
}
