/* SPDX-License-Identifier: MIT */
#include "face/grid.h"

#include <math.h>
#include <stdio.h>

#include "base/parse.h"
#include "face/artwork.h"

/* Idle care shifts a picture by up to this. */
#define MARGIN 2
#define AREA_SIDE_MIN 4
/* A screen with texts of unknown length keeps room for so many digits in a line, for each row that
 * it has. Four rows then hold an address with a short word before it. */
#define DIGITS_PER_ROW 4
#define DIGITS "8888888888888888"
#define FIGURES "0123456789:.%+- "
/* In lines of text. */
#define GRAPH_LINES 2
#define PICTURE_LINES 3
/* A gauge is so many hundredths of its label's width wide, and high. */
#define GAUGE_WIDTH_PERCENT 150
#define GAUGE_HEIGHT_PERCENT 115
#define GAUGE_HEIGHT_MIN 12
#define METER_WIDTH_LINES 2
#define PITCH_LINES_MAX 2

int length_parse(const char *text, struct length *ret, struct error *error)
{
	size_t size = strlen(text);
	struct length length = { .is_percent = size > 0 && text[size - 1] == '%' };
	char number[LENGTH_TEXT_SIZE];

	snprintf(number, sizeof(number), "%.*s", (int)strcspn(text, " %"), text);
	if (length.is_percent ? strcspn(text, " %") + 2 < size ||
					parse_int(number, 1, 100, &length.amount, NULL) < 0
			      : parse_pixels(text, 1, FRAME_SIDE_MAX, &length.amount, NULL) < 0)
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "\"%.64s\" is neither 1 to %d pixels nor 1%% to 100%%", text,
				 FRAME_SIDE_MAX);
	*ret = length;
	return 0;
}

const char *length_format(struct length length, char text[LENGTH_TEXT_SIZE])
{
	snprintf(text, LENGTH_TEXT_SIZE, "%d%s", length.amount, length.is_percent ? "%" : "");
	return text;
}

static int or_else(int given, int fallback)
{
	return given > 0 ? given : fallback;
}

static int pixels_of(struct length length, int whole)
{
	return MIN(length.is_percent ? whole * length.amount / 100 : length.amount, whole);
}

/* What any of a cell's faces has. */
enum trait {
	HAS_LABEL = 1 << 0,
	HAS_BAR = 1 << 1,
	HAS_GRAPH = 1 << 2,
	HAS_GAUGE = 1 << 3,
	HAS_CODE = 1 << 4,
	HAS_SIDE_ICON = 1 << 5, /* left of its label, or alone */
	HAS_LARGE_ICON = 1 << 6,
	SCROLLS = 1 << 7,
	HAS_OWN_PAPER = 1 << 8,
	HAS_OWN_ALIGN = 1 << 9,
	HAS_WORDS = 1 << 10, /* or may come to, and not only figures */
	LOOKS = HAS_OWN_PAPER | HAS_OWN_ALIGN | HAS_WORDS,
	HAS_METER = HAS_BAR | HAS_GRAPH | HAS_GAUGE,
	IS_PICTURE = HAS_GAUGE | HAS_CODE | HAS_LARGE_ICON,
};

/* A share of a length. */
struct claim {
	int given; /* 0 if it is not */
	int need;
	int appetite; /* for what is left over */
	int size;     /* the result */
};

struct plan_row {
	const struct grid_row *row;
	unsigned traits[ROW_CELLS_MAX];
	unsigned all_traits;
	int em;
	int text_height;
	int gauge_height; /* that would hold its label */
	struct claim widths[ROW_CELLS_MAX];
};

struct plan {
	struct grid *grid;
	struct fonts *fonts;
	int width; /* within the margins */
	int height;
	int em_min;
	struct plan_row *rows;
	struct claim *heights;
};

static unsigned traits_of(const struct grid *grid, const struct grid_cell *cell)
{
	static const unsigned of_meter[] = {
		[METER_BAR] = HAS_BAR, [METER_GAUGE] = HAS_GAUGE, [METER_GRAPH] = HAS_GRAPH
	};
	unsigned traits = 0;

	for (int i = 0; i < cell->face_count; i++) {
		const struct face *face = cell->faces[i];

		traits |= of_meter[face->meter.type] | (*face->text ? HAS_LABEL : 0) |
			  (face->overflow == OVERFLOW_SCROLL ? SCROLLS : 0) |
			  (face->has_qr ? HAS_CODE : 0) |
			  (face->align != ALIGN_DEFAULT ? HAS_OWN_ALIGN : 0);
		if (cell->is_open || face->text[strspn(face->text, FIGURES)])
			traits |= HAS_WORDS;
		if (cell->has_icon)
			traits |=
				face->arrangement == ARRANGE_LEFT ? HAS_SIDE_ICON : HAS_LARGE_ICON;
		if (face->blink_us > 0 ||
		    memcmp(&face->style.background, &grid->paper, sizeof(grid->paper)) != 0)
			traits |= HAS_OWN_PAPER;
	}
	return traits;
}

/* A row of labels that is given a height is there to be large, or small. */
static bool has_own_size(const struct plan_row *row)
{
	return row->row->height.amount > 0 && !(row->all_traits & (HAS_METER | IS_PICTURE));
}

static bool is_figures(const struct plan_row *row)
{
	return has_own_size(row) && !(row->all_traits & HAS_WORDS);
}

/* The height that it asks for, in lines; 0 for a line of text. */
static int tallness(const struct plan_row *row)
{
	if (row->all_traits & IS_PICTURE || (row->all_traits & ~LOOKS) == HAS_SIDE_ICON)
		return PICTURE_LINES;
	for (int i = 0; i < row->row->cell_count; i++)
		if (row->traits[i] & HAS_GRAPH &&
		    (row->traits[i] & HAS_LABEL || !(row->all_traits & HAS_LABEL)))
			return GRAPH_LINES;
	return 0;
}

/* Two labels, each at its own edge. */
static bool is_loose_pair(const struct plan_row *row)
{
	return row->row->cell_count == 2 && (row->all_traits & ~HAS_WORDS) == HAS_LABEL &&
	       row->row->cells[0].width.amount + row->row->cells[1].width.amount == 0;
}

static bool share_columns(const struct plan_row *a, const struct plan_row *b)
{
	const unsigned shape = HAS_METER | IS_PICTURE;

	if (a->row->cell_count != b->row->cell_count || has_own_size(a) || has_own_size(b) ||
	    is_loose_pair(a) || is_loose_pair(b))
		return false;
	for (int i = 0; i < a->row->cell_count; i++)
		if (!(a->traits[i] & shape) != !(b->traits[i] & shape))
			return false;
	return true;
}

static int across(const struct plan *plan, int height)
{
	return (int)lround(height / geometry_pixel_aspect(&plan->grid->geometry));
}

static int gap_at(const struct plan *plan, int em)
{
	return MAX(across(plan, em / 3), 3);
}

static int em_for(const struct face *face, int em)
{
	return or_else(face->font_size, MIN(em, or_else(face->max_font_size, em)));
}

static struct label_size measure_text(const struct plan *plan, const char *text, int em)
{
	return label_measure(plan->fonts, &(struct face){ .text = text }, &plan->grid->geometry,
			     em);
}

static struct label_size measure_cell(const struct plan *plan, const struct plan_row *row,
				      int index, int em)
{
	const struct grid_cell *cell = &row->row->cells[index];
	struct label_size most = { 0 };

	for (int i = 0; i < cell->face_count; i++) {
		struct face face = *cell->faces[i];
		struct label_size size;

		face.text = *face.widest ? face.widest : face.text;
		face.cell.is_figures = is_figures(row);
		size = label_measure(plan->fonts, &face, &plan->grid->geometry, em_for(&face, em));
		most.width = MAX(most.width, face.overflow == OVERFLOW_SCROLL ? 0 : size.width);
		most.height = MAX(most.height, size.height);
	}
	return most;
}

static void measure_row(const struct plan *plan, struct plan_row *row, int em, int line)
{
	int icon = across(plan, line);

	row->em = em;
	row->text_height = row->gauge_height = 0;
	for (int i = 0; i < row->row->cell_count; i++) {
		const struct grid_cell *cell = &row->row->cells[i];
		struct label_size size = measure_cell(plan, row, i, em);
		unsigned traits = row->traits[i];
		bool stretches = traits & (HAS_METER | IS_PICTURE | SCROLLS);

		if (traits & HAS_GAUGE) {
			row->gauge_height = MAX(
				row->gauge_height,
				(int)(size.width * geometry_pixel_aspect(&plan->grid->geometry) *
				      GAUGE_HEIGHT_PERCENT / 100) +
					2);
			size.width = size.width * GAUGE_WIDTH_PERCENT / 100 + 2;
		}
		/* An icon gets at most two fifths of its face. */
		if (traits & HAS_SIDE_ICON && traits & HAS_LABEL)
			size.width = MAX(size.width + ICON_GAP, (3 * icon + 1) / 2) + icon;
		else if (traits & HAS_SIDE_ICON)
			size.width = icon;
		if (stretches)
			size.width = MAX(size.width, across(plan, METER_WIDTH_LINES * line));
		if (traits & (HAS_BAR | HAS_GAUGE) && traits & HAS_LABEL)
			size.height += plan->grid->geometry.format == PIXEL_MONO ? 8 : 5;
		row->text_height = MAX(row->text_height, or_else(size.height, line));
		row->widths[i] = (struct claim){
			.given = pixels_of(cell->width, plan->width),
			.need = size.width,
			/* A row begins with a name, and goes on with figures. */
			.appetite =
				stretches || (cell->is_open && i == 0 && !(traits & HAS_SIDE_ICON)),
		};
	}
	/* The gauges of a row are of one size. */
	for (int i = 0; i < row->row->cell_count; i++)
		for (int other = 0; other < row->row->cell_count; other++)
			if (row->traits[i] & row->traits[other] & HAS_GAUGE)
				row->widths[i].need =
					MAX(row->widths[i].need, row->widths[other].need);
}

static int total_of(const struct claim *claims, int count)
{
	int total = 0;

	for (int i = 0; i < count; i++)
		total += or_else(claims[i].given, claims[i].need);
	return total;
}

static int room_in(const struct plan *plan, const struct plan_row *row)
{
	return MAX(plan->width - (row->row->cell_count - 1) * gap_at(plan, row->em), 0);
}

static bool is_narrow_enough(const struct plan *plan, const struct plan_row *row)
{
	for (int i = 0; i < row->row->cell_count; i++)
		if (row->widths[i].given && row->widths[i].need > row->widths[i].given &&
		    !(row->traits[i] & (HAS_METER | IS_PICTURE | SCROLLS)))
			return false;
	return total_of(row->widths, row->row->cell_count) <= room_in(plan, row);
}

static void line_up_columns(struct plan *plan)
{
	struct plan_row *end = plan->rows + plan->grid->row_count;

	for (struct plan_row *a = plan->rows; a < end; a++) {
		for (const struct plan_row *b = plan->rows; b < end; b++) {
			for (int i = 0; i < a->row->cell_count && share_columns(a, b); i++) {
				a->widths[i].need = MAX(a->widths[i].need, b->widths[i].need);
				a->widths[i].appetite |= b->widths[i].appetite;
			}
		}
	}
}

static bool has_room_for_open_texts(const struct plan *plan, int em)
{
	const struct grid *grid = plan->grid;
	int digits = MIN(grid->is_list ? INT8_MAX : DIGITS_PER_ROW * grid->row_count,
			 (int)strlen(DIGITS));
	bool any = false;

	for (int i = 0; i < grid->row_count; i++)
		for (int cell = 0; cell < grid->rows[i].cell_count; cell++)
			any |= grid->rows[i].cells[cell].is_open && !has_own_size(&plan->rows[i]);
	return !any ||
	       measure_text(plan, &DIGITS[strlen(DIGITS) - digits], em).width <= plan->width;
}

/* Works out all that is needed at the shared size. Lines lie closer at the smallest. */
static bool all_fit_at(struct plan *plan, UNUSED struct plan_row *only, int em)
{
	int count = plan->grid->row_count, line = measure_text(plan, "8", em).height;
	int leading = em > plan->em_min ? line / 8 : 0;
	bool fits = has_room_for_open_texts(plan, em);

	for (int i = 0; i < count; i++) {
		struct plan_row *row = &plan->rows[i];

		measure_row(plan, row, em, line);
		plan->heights[i] = (struct claim){
			.given = pixels_of(row->row->height, plan->height),
			.need = MAX(MAX(row->text_height, row->gauge_height),
				    tallness(row) * line) +
				leading,
			.appetite = tallness(row),
		};
	}
	line_up_columns(plan);
	for (int i = 0; i < count; i++)
		fits &= has_own_size(&plan->rows[i]) || is_narrow_enough(plan, &plan->rows[i]);
	return fits && total_of(plan->heights, count) <= plan->height;
}

static bool row_fits_at(struct plan *plan, struct plan_row *row, int em)
{
	measure_row(plan, row, em, measure_text(plan, "8", em).height);
	return is_narrow_enough(plan, row) &&
	       row->text_height <= plan->heights[row - plan->rows].size;
}

/* Leaves the plan at the largest size that fits, or else at the smallest. */
static void find_size(struct plan *plan, struct plan_row *row,
		      bool (*fits_at)(struct plan *plan, struct plan_row *row, int em))
{
	int low = plan->em_min, high = MIN(plan->height, FONT_SIZE_MAX);

	while (low < high) {
		int middle = (low + high + 1) / 2;

		if (fits_at(plan, row, middle))
			low = middle;
		else
			high = middle - 1;
	}
	fits_at(plan, row, low);
}

/* Adds @amount, which may be negative, to the sizes in proportion to @weights. */
static void spread(struct claim *claims, const int *weights, int count, int amount)
{
	int total = 0;

	for (int i = 0; i < count; i++)
		total += weights[i];
	for (int i = 0; i < count && total > 0; i++) {
		int part = amount * weights[i] / total;

		claims[i].size += part;
		amount -= part;
		total -= weights[i];
	}
}

static int spare_of(const struct claim *claims, int count, int room)
{
	for (int i = 0; i < count; i++)
		room -= claims[i].size;
	return room;
}

/* Those with an appetite can spare the most, while they are the larger; a given width the least. */
static int surplus_of(const struct claim *claim)
{
	if (claim->given && claim->size > AREA_SIDE_MIN)
		return AREA_SIDE_MIN;
	return claim->size > 2 * AREA_SIDE_MIN && claim->appetite ? 2 * claim->size : claim->size;
}

/* What is left over goes to those with an appetite, or else to all that have no width given. */
static void share_width(struct claim *claims, int count, int room)
{
	int weights[ROW_CELLS_MAX], spare = room - total_of(claims, count);
	bool any_appetite = false;

	for (int i = 0; i < count; i++) {
		claims[i].size = or_else(claims[i].given, claims[i].need);
		any_appetite |= claims[i].appetite && !claims[i].given;
	}
	for (int i = 0; i < count; i++)
		weights[i] = !claims[i].given && (claims[i].appetite || !any_appetite);
	spread(claims, weights, count, MAX(spare, 0));
	for (; spare < 0; spare++) {
		struct claim *richest = claims;

		for (int i = 1; i < count; i++)
			if (surplus_of(&claims[i]) > surplus_of(richest))
				richest = &claims[i];
		richest->size--;
	}
}

/* Returns the height that stays unused. Tall rows give way first, down to a line of text. */
static int share_height(struct plan *plan)
{
	int count = plan->grid->row_count, weights[GRID_ROWS_MAX] = { 0 }, spare, tall = 0,
	    plain = 0;
	struct claim *heights = plan->heights;

	for (int i = 0; i < count; i++) {
		heights[i].size = or_else(heights[i].given, plan->rows[i].text_height);
		weights[i] = heights[i].given ? 0 : heights[i].appetite;
		tall += weights[i];
		plain += heights[i].given ? 0 : heights[i].size;
	}
	spare = spare_of(heights, count, plan->height);
	if (spare < 0) {
		/* A percentage yields to the rows that could not be seen otherwise. */
		int most = 0;

		for (int i = 0; i < count; i++) {
			weights[i] = plan->grid->rows[i].height.is_percent
					     ? MAX(heights[i].size - plan->rows[i].text_height, 0)
					     : 0;
			most += weights[i];
		}
		spread(heights, weights, count, MAX(spare, -most));
		return 0;
	}
	if (total_of(heights, count) <= plan->height)
		for (int i = 0; i < count; i++)
			heights[i].size = or_else(heights[i].given, heights[i].need);
	spare = spare_of(heights, count, plan->height);
	if (tall > 0) {
		spread(heights, weights, count, spare);
		return 0;
	}
	for (int i = 0; i < count; i++)
		tall += weights[i] = !heights[i].given;
	spare = MIN(spare, plain * PITCH_LINES_MAX - (plan->height - spare));
	/* All alike, or the lines would look uneven. */
	spread(heights, weights, count, tall > 0 && spare > 0 ? spare / tall * tall : 0);
	return spare_of(heights, count, plan->height);
}

/* Picks the widest margins that cost no row, and keeps a pixel at the sides in any case. */
static void choose_margins(struct plan *plan)
{
	struct grid *grid = plan->grid;

	grid->margin = (struct shift_limit){ .is_set = true, .x = MARGIN, .y = MARGIN };
	plan->width = grid->geometry.width - 2 * MARGIN;
	all_fit_at(plan, NULL, plan->em_min);
	for (int i = 0; i < grid->row_count; i++)
		if (!is_narrow_enough(plan, &plan->rows[i]))
			grid->margin.x = 1;
	plan->width = grid->geometry.width - 2 * grid->margin.x;
	for (;; grid->margin.y--) {
		plan->height = grid->geometry.height - 2 * grid->margin.y;
		all_fit_at(plan, NULL, plan->em_min);
		share_height(plan);
		if (grid->margin.y == 0 ||
		    spare_of(plan->heights, grid->row_count, plan->height) >= 0)
			return;
	}
}

static enum align align_of(const struct plan_row *row, int index)
{
	if (row->traits[index] & IS_PICTURE)
		return ALIGN_CENTER;
	if (index == 0 || row->traits[index] & HAS_SIDE_ICON)
		return ALIGN_START;
	return index == row->row->cell_count - 1 ? ALIGN_END : ALIGN_CENTER;
}

/* A code or an icon with nothing beside it needs no more than a square. */
static void square_pictures(const struct plan *plan, struct plan_row *row, int height)
{
	int most = room_in(plan, row) * 2 / (row->row->cell_count + 2);

	for (int i = 0; i < row->row->cell_count && row->row->cell_count > 1; i++) {
		unsigned traits = row->traits[i] & ~LOOKS;

		if (traits == HAS_CODE || traits == HAS_LARGE_ICON) {
			row->widths[i].need = MIN(across(plan, height), most);
			row->widths[i].appetite = 0;
		}
	}
}

/* A gauge that is too small to hold its label stands beside it, or else gives way to a bar. */
static void place_gauge(const struct plan *plan, struct grid_place *place, int label_width)
{
	struct dial dial = { .meter.type = METER_GAUGE };
	struct rect inside = place->area;
	int beside = across(plan, place->area.height * 4 / 3);

	dial_place(&dial, &plan->grid->geometry, false, &inside);
	if (label_width == 0 || (label_width <= inside.width && inside.height >= FONT_SIZE_SMALL))
		return;
	place->gauge_is_bar = place->area.height < GAUGE_HEIGHT_MIN ||
			      beside + ICON_GAP + label_width > place->area.width;
	if (!place->gauge_is_bar) {
		place->gauge_width = beside;
		place->align = ALIGN_START;
	} else if (place->area.height > PICTURE_LINES * place->em) {
		place->area.y += (place->area.height - PICTURE_LINES * place->em) / 2;
		place->area.height = PICTURE_LINES * place->em;
	}
}

/* @band is the row's share of the panel, and @slot the same without the margins. */
static void place_row(const struct plan *plan, struct plan_row *row, struct rect band,
		      struct rect slot)
{
	int count = row->row->cell_count, gap = gap_at(plan, row->em), left = 0;
	int line = measure_text(plan, "8", row->em).height;
	bool fills = tallness(row) > 0 || (row->row->height.amount > 0 && !has_own_size(row));
	int height = fills ? slot.height - MIN((slot.height - 1) / or_else(line, 1), 2) *
						   (plan->grid->row_count > 1)
			   : MIN(row->text_height, slot.height);

	square_pictures(plan, row, height);
	share_width(row->widths, count, room_in(plan, row));
	for (int i = 0, x = slot.x; i < count; x += row->widths[i++].size + gap) {
		int width = row->widths[i].size;
		int right = i + 1 < count ? MIN(x + width + gap / 2, band.width) : band.width;

		if (MIN(width, height) >= AREA_SIDE_MIN && x + width <= right)
			row->row->cells[i].place = (struct grid_place){
				.box = { left, band.y, right - left, band.height },
				.area = { x, slot.y + (slot.height - height + 1) / 2, width,
					  height },
				.em = row->em,
				.align = align_of(row, i),
				.is_figures = is_figures(row),
				.is_loose = i == 0 && is_loose_pair(row),
			};
		if (row->traits[i] & HAS_GAUGE && row->row->cells[i].place.box.width > 0)
			place_gauge(plan, &row->row->cells[i].place,
				    measure_cell(plan, row, i, plan->em_min).width);
		left = right;
	}
}

static void place_rows(struct plan *plan)
{
	const struct grid *grid = plan->grid;
	int unused = share_height(plan), end = grid->margin.y + plan->height;
	int y = grid->margin.y + (grid->is_list ? 0 : unused / 2);

	for (int i = 0; i < grid->row_count && y + plan->heights[i].size <= end; i++) {
		int height = plan->heights[i].size;
		/* A background goes on to the edge, if that is near. */
		int top = i == 0 && y <= 2 * MARGIN ? 0 : y;
		int bottom = i + 1 == grid->row_count && end - y - height <= MARGIN
				     ? grid->geometry.height
				     : y + height;

		if (has_own_size(&plan->rows[i]))
			find_size(plan, &plan->rows[i], row_fits_at);
		place_row(plan, &plan->rows[i],
			  (struct rect){ 0, top, grid->geometry.width, bottom - top },
			  (struct rect){ grid->margin.x, y, plan->width, height });
		y += height;
	}
}

int grid_lay_out(struct grid *grid, struct fonts *fonts)
{
	AUTO_FREE struct plan_row *rows = calloc(grid->row_count + 1, sizeof(*rows));
	struct claim heights[GRID_ROWS_MAX];
	struct plan plan = { .grid = grid,
			     .fonts = fonts,
			     .em_min = FONT_SIZE_SMALL,
			     .rows = rows,
			     .heights = heights };

	if (!rows)
		return -ENOMEM;
	for (int i = 0; i < grid->row_count; i++) {
		rows[i].row = &grid->rows[i];
		for (int cell = 0; cell < grid->rows[i].cell_count; cell++) {
			grid->rows[i].cells[cell].place = (struct grid_place){ 0 };
			rows[i].traits[cell] = traits_of(grid, &grid->rows[i].cells[cell]);
			rows[i].all_traits |= rows[i].traits[cell];
		}
	}
	choose_margins(&plan);
	find_size(&plan, NULL, all_fit_at);
	place_rows(&plan);
	return 0;
}

void grid_settle_face(const struct grid_place *place, bool has_icon, struct face *face)
{
	struct rect *area = &face->cell.area;

	*area = place->area;
	area->x -= place->box.x;
	area->y -= place->box.y;
	face->cell.is_figures = place->is_figures;
	if (face->meter.type == METER_GAUGE && place->gauge_is_bar)
		face->meter.type = METER_BAR;
	else if (face->meter.type == METER_GAUGE)
		face->cell.gauge_width = place->gauge_width;
	face->max_font_size = em_for(face, place->em);
	/* A marquee would rather shrink than move, and so differ from the other labels. */
	if (face->overflow == OVERFLOW_SCROLL)
		face->font_size = face->max_font_size;
	if (face->arrangement == ARRANGE_LEFT && !*face->text && face->meter.type == METER_NONE)
		face->arrangement = ARRANGE_OVER;
	if (face->align == ALIGN_DEFAULT)
		face->align = place->align;
	/* It ends near the baseline, and so keeps clear of a bar in the next row. */
	if (face->meter.type == METER_BAR && !*face->text && !has_icon)
		area->height -= MIN(MAX(area->height / 6, 1), 3);
}

void grid_lend(struct grid_place *left, int left_width, struct grid_place *right, int right_width)
{
	int room = left->area.width + right->area.width;
	int width = CLAMP(left->area.width, left_width, room - right_width), step;

	/* If both cannot fit, the shorter one stays whole. */
	if (left_width + right_width > room)
		width = CLAMP(room / 2, MIN(room - right_width, room), left_width);
	step = CLAMP(width, AREA_SIDE_MIN, room - AREA_SIDE_MIN) - left->area.width;
	left->area.width += step;
	left->box.width += step;
	right->area.x += step;
	right->box.x += step;
	right->area.width -= step;
	right->box.width -= step;
}
