/* SPDX-License-Identifier: MIT */
#include <math.h>

#include "base/unicode.h"
#include "ctl/block.h"
#include "ctl/view.h"

#define FRAMED_SHRINK_MAX 4
#define SHRINK_MAX 8
#define PLAIN "\033[0m"
#define FAINT "\033[38;5;244m"
#define PRESSED "\033[1;38;5;220m"
#define SHORT_FOOTER "  q quits"

/* A character cell holds two pixels, one above the other. A panel has a frame round it, with its
 * name in the top edge and its keys in the bottom one. Where room is short only the top edge is
 * left, and a cell holds four pixels. Keys that do not fit in an edge get lines of their own. */

struct layout {
	const struct tiles *tiles;
	const struct terminal_area *area;
	bool in_grid;
	int shrink;
	int side; /* the width of a frame's side: 1, or 0 without frames */

	struct rect boxes[PANELS_MAX];
	struct rect whole;
};

/* Pixels that are far from square get their shape, once there is no exactness left to lose. */
static int wanted_width(const struct layout *layout, const struct tile *tile)
{
	double aspect = tile->panel.geometry.pixel_aspect;

	if (layout->shrink == 1 || fabs(aspect - 1) < 0.1)
		aspect = 1;
	return (int)lround(tile->image.width * aspect / layout->shrink);
}

static int inner_width(const struct layout *layout, const struct tile *tile)
{
	return MAX(MIN(wanted_width(layout, tile), layout->area->columns - 2 * layout->side), 1);
}

static int inner_height(const struct layout *layout, const struct tile *tile)
{
	return MAX((tile->image.height / layout->shrink + 1) / 2, 1);
}

static size_t key_count(const struct layout *layout, const struct tile *tile)
{
	size_t count = json_length(json_member(tile->panel.json, "switches"));

	if (!layout->area->interactive || tile->first_key >= strlen(VIEW_KEYS))
		return 0;
	return MIN(count, strlen(VIEW_KEYS) - tile->first_key);
}

static bool has_key_in_title(const struct layout *layout, const struct tile *tile)
{
	return !layout->side && key_count(layout, tile) == 1;
}

/* Returns how many lines the keys take, and appends the one numbered @wanted to @label. */
static int describe_keys(const struct layout *layout, const struct tile *tile, int wanted,
			 struct buffer *label)
{
	struct json_object *switches = json_member(tile->panel.json, "switches");
	size_t count = has_key_in_title(layout, tile) ? 0 : key_count(layout, tile);
	int width = inner_width(layout, tile), lines = 0, used = width;

	for (size_t i = 0; i < count; i++) {
		const char *name = json_as_text(json_item(switches, i));
		int length;

		if (json_length(switches) == 1 && strcmp(name, "main") == 0)
			name = "";
		length = (int)(strlen("[1]") + strlen(name));
		if (used + length > width) {
			lines++;
			used = 0;
		}
		used += length + 1;
		if (lines - 1 == wanted)
			buffer_printf(label, "[%c]%s%s", VIEW_KEYS[tile->first_key + i], name,
				      *name ? " " : "");
	}
	return lines;
}

static void place_in_bands(struct layout *layout)
{
	struct rect *whole = &layout->whole;
	int x = 0, y = 0;

	*whole = (struct rect){ 0 };
	for (struct rect *box = layout->boxes; box < layout->boxes + layout->tiles->count; box++) {
		if (x > 0 && x + box->width > layout->area->columns) {
			x = 0;
			y = whole->height;
		}
		box->x = x;
		box->y = y;
		x += box->width + 1;
		whole->width = MAX(whole->width, x - 1);
		whole->height = MAX(whole->height, y + box->height);
	}
}

static void place(struct layout *layout)
{
	for (size_t i = 0; i < layout->tiles->count; i++) {
		const struct tile *tile = &layout->tiles->items[i];
		int key_lines = describe_keys(layout, tile, -1, NULL);

		layout->boxes[i] = (struct rect){
			.width = inner_width(layout, tile) + 2 * layout->side,
			.height = 1 + inner_height(layout, tile) + MAX(key_lines, layout->side),
		};
	}
	if (layout->in_grid)
		layout->whole = grid_place(&layout->tiles->grid, layout->boxes, 1, 0);
	else
		place_in_bands(layout);
}

/* So that four rows of keys can have six lines each of a terminal's 24. */
static bool has_footer_beside(const struct layout *layout)
{
	return !layout->side && layout->whole.height == layout->area->rows &&
	       layout->whole.width + (int)strlen(SHORT_FOOTER) < layout->area->columns;
}

static bool is_too_tall(const struct layout *layout)
{
	return layout->area->rows > 0 && layout->whole.height >= layout->area->rows &&
	       !has_footer_beside(layout);
}

static bool fits(const struct layout *layout)
{
	/* In the end a panel is squeezed to the terminal's width instead. */
	for (size_t i = 0; layout->shrink < FRAMED_SHRINK_MAX && i < layout->tiles->count; i++)
		if (wanted_width(layout, &layout->tiles->items[i]) + 2 > layout->area->columns)
			return false;
	return layout->whole.width <= layout->area->columns && !is_too_tall(layout);
}

/* Leaves the largest size that fits, or else the smallest. */
static bool shrink_to_fit(struct layout *layout)
{
	layout->shrink = layout->side = 1;
	for (place(layout); !fits(layout); place(layout)) {
		if (layout->shrink == SHRINK_MAX)
			return false;
		if (layout->side && layout->shrink == FRAMED_SHRINK_MAX)
			layout->side = 0;
		else
			layout->shrink++;
	}
	return true;
}

/* Of xterm's palette: a cube of six levels from 16 on, and 24 greys from 232 on. */
static int nearest_of_256(struct rgb color)
{
	static const int levels[] = { 0, 95, 135, 175, 215, 255 };
	const int channels[] = { color.r, color.g, color.b };
	int step = CLAMP(((color.r + color.g + color.b) / 3 - 3) / 10, 0, 23), grey = 8 + 10 * step;
	int cube[3];

	for (int i = 0; i < 3; i++)
		cube[i] = channels[i] < 48 ? 0 : channels[i] < 115 ? 1 : (channels[i] - 35) / 40;
	if (rgb_squared_distance(color, (struct rgb){ grey, grey, grey }) <
	    rgb_squared_distance(color,
				 (struct rgb){ levels[cube[0]], levels[cube[1]], levels[cube[2]] }))
		return 232 + step;
	return 16 + 36 * cube[0] + 6 * cube[1] + cube[2];
}

/* @layer is 38 for the ink and 48 for the paper. */
static void set_color(const struct terminal_area *area, int layer, struct rgb color, int *current,
		      struct buffer *out)
{
	int code =
		area->true_color ? color.r << 16 | color.g << 8 | color.b : nearest_of_256(color);

	if (code == *current)
		return;
	*current = code;
	if (area->true_color)
		buffer_printf(out, "\033[%d;2;%d;%d;%dm", layer, color.r, color.g, color.b);
	else
		buffer_printf(out, "\033[%d;5;%dm", layer, code);
}

static void append_pixels(const struct layout *layout, const struct tile *tile, int line,
			  struct buffer *out)
{
	int width = inner_width(layout, tile), height = inner_height(layout, tile);
	int ink = -1, paper = -1;

	for (int x = 0; x < width; x++) {
		struct block block =
			layout->side ? block_of_halves(&tile->image, width, height, x, line)
				     : block_of_quarters(&tile->image, width, height, x, line);

		set_color(layout->area, 38, block.ink, &ink, out);
		set_color(layout->area, 48, block.paper, &paper, out);
		buffer_append(out, block.character, strlen(block.character));
	}
}

/* Cuts @label to @width cells, or pads it with @filler. Only ASCII is sure to take one cell. */
static void append_label(const char *label, int width, const char *filler, struct buffer *out)
{
	for (int i = 0; i < width; i++) {
		int32_t character = utf8_next(&label);

		if (character == 0)
			buffer_printf(out, "%s", filler);
		else
			buffer_printf(out, "%c",
				      character >= ' ' && character <= '~' ? character : '?');
	}
}

static void describe_tile(const struct layout *layout, const struct tile *tile,
			  struct buffer *label)
{
	const char *remark = tile_remark(tile);

	if (has_key_in_title(layout, tile))
		buffer_printf(label, "[%c]", VIEW_KEYS[tile->first_key]);
	buffer_printf(label, "%*s%s%s%s ", layout->side, "", tile->panel.name, *remark ? ": " : "",
		      remark);
}

static void append_tile_line(const struct layout *layout, const struct tile *tile, int line,
			     struct buffer *out)
{
	static const struct stroke {
		const char *left, *filler, *right;
	} top = { "╭", "─", "╮" }, sides = { "│", "", "│" }, bottom = { "╰", "─", "╯" },
	  below = { " ", " ", " " };
	const char *ink = json_length(json_member(tile->panel.json, "pressed")) ? PRESSED : FAINT;
	int key_line = line - 1 - inner_height(layout, tile);
	const struct stroke *stroke = key_line < 0 ? &sides : &below;
	AUTO_BUFFER struct buffer label = { 0 };

	if (line == 0) {
		stroke = &top;
		describe_tile(layout, tile, &label);
	} else if (key_line >= 0) {
		stroke = key_line < layout->side ? &bottom : stroke;
		describe_keys(layout, tile, key_line, &label);
	}
	buffer_printf(out, "%s%s", ink, layout->side ? stroke->left : "");
	if (stroke == &sides)
		append_pixels(layout, tile, line - 1, out);
	else
		append_label(buffer_text(&label), inner_width(layout, tile), stroke->filler, out);
	buffer_printf(out, PLAIN "%s%s" PLAIN, ink, layout->side ? stroke->right : "");
}

static void append_line(const struct layout *layout, int y, struct buffer *out)
{
	int x = 0;

	for (size_t i = 0; i < layout->tiles->count; i++) {
		struct rect box = layout->boxes[i];

		if (y < box.y || y >= box.y + box.height)
			continue;
		buffer_printf(out, "%*s", box.x - x, "");
		append_tile_line(layout, &layout->tiles->items[i], y - box.y, out);
		x = box.x + box.width;
	}
	if (y == layout->area->rows - 1)
		buffer_printf(out, "%*s" SHORT_FOOTER, layout->whole.width - x, "");
	buffer_printf(out, "\n");
}

static void append_footer(const struct layout *layout, struct buffer *out)
{
	AUTO_BUFFER struct buffer text = { 0 };

	buffer_printf(&text, "q quits; [keys] press.");
	if (layout->tiles->count == 0)
		buffer_printf(&text, " There is no panel.");
	if (is_too_tall(layout))
		buffer_printf(&text, " Not all fit: enlarge the window, or name panels.");
	else if (!layout->in_grid && layout->tiles->grid.kind == GRID_POSITIONED)
		buffer_printf(&text, " Not in position: enlarge the window, or name panels.");
	else if (layout->shrink > 1)
		buffer_printf(&text, " At 1/%d size: enlarge the window, or name panels.",
			      layout->shrink);
	append_label(buffer_text(&text), layout->area->columns - 1, "", out);
	buffer_printf(out, "\n");
}

void view_in_terminal(const struct tiles *tiles, const struct terminal_area *area,
		      struct buffer *out)
{
	struct layout layout = { tiles, area, .in_grid = tiles->grid.kind != GRID_LIST };
	int lines;

	if (!shrink_to_fit(&layout) && layout.in_grid) {
		layout.in_grid = false;
		shrink_to_fit(&layout);
	}
	lines = is_too_tall(&layout) ? area->rows - 1 : layout.whole.height;
	for (int y = 0; y < lines; y++)
		append_line(&layout, y, out);
	if (area->interactive && !has_footer_beside(&layout))
		append_footer(&layout, out);
}
