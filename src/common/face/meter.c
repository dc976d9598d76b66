/* SPDX-License-Identifier: MIT */
#include "face/meter.h"

#include <math.h>

#include "picture/draw.h"

#define DEFAULT_HIGH 100
/* Of 255: how much of the meter's colour its empty part has, and the area under a graph. */
#define TRACK_ALPHA 56
#define AREA_ALPHA 88
#define COLUMNS_PER_SAMPLE 2
/* With one bit, a bar has an outline and a gap inside that. */
#define OUTLINE_INSET 2
/* A gauge runs this far to either side of the top. */
#define HALF_SWEEP (M_PI * 2 / 3)

void trend_add(struct trend *trend, double sample)
{
	trend->count = MIN(trend->count + 1, TREND_SAMPLES_MAX);
	memmove(trend->samples + 1, trend->samples, (trend->count - 1) * sizeof(sample));
	trend->samples[0] = sample;
}

/* From 0 to 1; 0 for no number. */
static double share_of(const struct meter *meter, double value)
{
	double share = islessgreater(meter->low, meter->high)
			       ? (value - meter->low) / (meter->high - meter->low)
			       : value / DEFAULT_HIGH;

	return share > 0 ? MIN(share, 1) : 0;
}

/* Lengths are in heights of a pixel, and the centre is in pixels. */
struct ring {
	double x;
	double y;
	double radius; /* of its middle */
	double half_thickness;
};

static struct ring find_ring(const struct dial *dial)
{
	const struct rect *area = &dial->area;
	/* The arc's ends lie half its radius below the centre. */
	double outer = MIN(area->width * dial->pixel_aspect / 2, area->height / 1.55);
	double half = MAX(outer / 11, 1.5), radius = outer - half;

	return (struct ring){ area->x + area->width / 2.0,
			      area->y + (area->height - 1.5 * radius - 2 * half) / 2 + outer,
			      radius, half };
}

static struct rect inside_ring(const struct dial *dial)
{
	struct ring ring = find_ring(dial);
	double inner = ring.radius - ring.half_thickness - 1;
	int left = (int)ceil(ring.x - 0.84 * inner / dial->pixel_aspect);
	int top = (int)ceil(ring.y - 0.54 * inner);

	return (struct rect){ left, top, (int)(2 * ring.x) - 2 * left,
			      MIN((int)(ring.y + 0.75 * inner), dial->area.y + dial->area.height) -
				      top };
}

static int bar_rows(const struct geometry *geometry)
{
	return MAX(geometry->height / 8,
		   geometry->format == PIXEL_MONO ? 2 * OUTLINE_INSET + 2 : 1);
}

/* The lowest panels keep room for two lines of text. */
static int graph_rows(const struct geometry *geometry, const struct rect *room)
{
	return geometry->height <= 32 ? room->height / 4 : room->height * 9 / 20;
}

void dial_place(struct dial *dial, const struct geometry *geometry, bool alone, struct rect *room)
{
	int height =
		dial->meter.type == METER_GRAPH ? graph_rows(geometry, room) : bar_rows(geometry);

	height = MIN(height, room->height);
	dial->area = *room;
	dial->pixel_aspect = geometry_pixel_aspect(geometry);
	if (dial->meter.type == METER_GAUGE) {
		*room = inside_ring(dial);
		/* A ring can be too small to have an inside. */
		if (MIN(room->width, room->height) < 1)
			*room = dial->area;
	} else if (!alone) {
		dial->area.y += room->height - height;
		dial->area.height = height;
		room->height = MAX(room->height - height - (geometry->height < 48 ? 2 : 3), 1);
	} else if (dial->meter.type == METER_BAR) {
		dial->area.height = CLAMP(geometry->height / 3, 1, room->height);
		dial->area.y += (room->height - dial->area.height) / 2;
	}
}

static uint16_t shade(const struct dial *dial, const struct frame *frame, double alpha)
{
	return color_to_pixel(color_blend(dial->paper, dial->meter.color, (int)lround(alpha)),
			      frame->format);
}

static void plot(const struct dial *dial, struct frame *frame, int x, int y, double alpha)
{
	frame->pixels[y * frame->width + x] = shade(dial, frame, alpha);
}

static double covered(double length)
{
	return CLAMP(length, 0, 1);
}

/* With one bit there is no faint track, so the bar lies in an outline. */
static void paint_bar(const struct dial *dial, struct frame *frame)
{
	const struct rect *area = &dial->area;
	int inset = frame->format == PIXEL_MONO ? OUTLINE_INSET : 0;
	struct rect inside = { area->x + inset, area->y + inset, area->width - 2 * inset,
			       area->height - 2 * inset };
	double length = share_of(&dial->meter, dial->meter.value) * inside.width;

	if (inset > 0)
		draw_outline(frame, *area, shade(dial, frame, 255));
	for (int x = 0; x < inside.width; x++) {
		double alpha = TRACK_ALPHA + (255 - TRACK_ALPHA) * covered(length - x);

		draw_fill(frame, (struct rect){ inside.x + x, inside.y, 1, inside.height },
			  shade(dial, frame, alpha));
	}
	for (int corner = 0; corner < 4; corner++)
		plot(dial, frame, area->x + corner % 2 * (area->width - 1),
		     area->y + corner / 2 * (area->height - 1), TRACK_ALPHA / 2.0);
}

/* From a point, relative to the centre, to the arc that runs from the start to @end. */
static double distance_to_arc(const struct ring *ring, double x, double y, double end)
{
	double angle = atan2(x, -y);

	if (angle >= -HALF_SWEEP && angle <= end)
		return fabs(hypot(x, y) - ring->radius);
	return MIN(hypot(x + ring->radius * sin(HALF_SWEEP), y + ring->radius * cos(HALF_SWEEP)),
		   hypot(x - ring->radius * sin(end), y + ring->radius * cos(end)));
}

/* With one bit the track is a thin line. */
static void paint_gauge(const struct dial *dial, struct frame *frame)
{
	const struct rect *area = &dial->area;
	struct ring ring = find_ring(dial);
	double share = share_of(&dial->meter, dial->meter.value), reach = ring.half_thickness + 0.5;
	bool mono = frame->format == PIXEL_MONO;

	for (int row = area->y; row < area->y + area->height; row++) {
		for (int column = area->x; column < area->x + area->width; column++) {
			double x = (column + 0.5 - ring.x) * dial->pixel_aspect,
			       y = row + 0.5 - ring.y;
			double track, filled = 0;

			if (fabs(sqrt(x * x + y * y) - ring.radius) > reach)
				continue;
			track = covered((mono ? 1 : reach) -
					distance_to_arc(&ring, x, y, HALF_SWEEP)) *
				(mono ? 255 : TRACK_ALPHA);
			if (share > 0)
				filled = covered(
					reach -
					distance_to_arc(&ring, x, y, (2 * share - 1) * HALF_SWEEP));
			plot(dial, frame, column, row, track + (255 - track) * filled);
		}
	}
}

/* How far above the graph's lowest row its line is, @age columns from the right; or -1. */
static double graph_height(const struct dial *dial, const struct trend *trend, int age)
{
	int newer = age / COLUMNS_PER_SAMPLE, older = (age + 1) / COLUMNS_PER_SAMPLE;
	double sum = 0;

	if (newer > (trend ? trend->count : 0) || isnan(dial->meter.value))
		return -1;
	for (int i = 0; i < 2; i++) {
		int index = MIN(i == 0 ? newer : older, trend ? trend->count : 0);

		sum += share_of(&dial->meter,
				index == 0 ? dial->meter.value : trend->samples[index - 1]);
	}
	return sum / 2 * (dial->area.height - 1);
}

/* A line over a faint area, which with one bit is a pattern of dots. */
static void paint_graph(const struct dial *dial, const struct trend *trend, struct frame *frame)
{
	const struct rect *area = &dial->area;
	bool mono = frame->format == PIXEL_MONO;

	for (int age = 0; age < area->width; age++) {
		int x = area->x + area->width - 1 - age, floor_y = area->y + area->height - 1;
		double here = graph_height(dial, trend, age), low = here, high = here;

		plot(dial, frame, x, floor_y, mono ? 255 * (x % 2) : TRACK_ALPHA);
		/* The line reaches half way to each neighbour. */
		for (int other = MAX(age - 1, 0); here >= 0 && other <= age + 1; other++) {
			double there = graph_height(dial, trend, other);

			low = there < 0 ? low : MIN(low, (here + there) / 2);
			high = there < 0 ? high : MAX(high, (here + there) / 2);
		}
		for (int up = 0; here >= 0 && up < high + 1 && up < area->height; up++) {
			double under = mono ? 255 * (x % 2 == 1 && up % 2 == 0) : AREA_ALPHA;
			double line = covered(MIN(up - low, high - up) + 1);

			under = up < here ? under : 0;
			plot(dial, frame, x, floor_y - up, under + (255 - under) * line);
		}
	}
}

void dial_paint(const struct dial *dial, const struct trend *trend, struct frame *frame)
{
	if (dial->meter.type == METER_BAR)
		paint_bar(dial, frame);
	else if (dial->meter.type == METER_GAUGE)
		paint_gauge(dial, frame);
	else if (dial->meter.type == METER_GRAPH)
		paint_graph(dial, trend, frame);
}
