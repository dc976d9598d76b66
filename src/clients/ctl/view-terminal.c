/* SPDX-License-Identifier: MIT */
#include <math.h>

#include "base/unicode.h"
#include "ctl/view.h"

#define SHRINK_MAX 4
#define PLAIN "\033[0m"
#define FAINT "\033[38;5;244m"
#define PRESSED "\033[1;38;5;220m"
#define UPPER_HALF "▀"

/* A character cell holds two pixels, one above the other. Each panel has a frame round it, with its
 * name in the top edge and its keys in the bottom one. */

struct layout {
	const struct tiles *tiles;
	const struct terminal_area *area;
	int shrink;
};

/* Pixels that are far from square get their shape, once there is no exactness left to lose. */
static int wanted_width(const struct layout *layout, const struct tile *tile)
{
	double aspect = tile->panel.geometry.pixel_aspect;

	if (layout->shrink == 1 || fabs(aspect - 1) < 0.1)
		aspect = 1;
	return (int)(tile->image.width * aspect) / layout->shrink;
}

static int inner_width(const struct layout *layout, const struct tile *tile)
{
	return MAX(MIN(wanted_width(layout, tile), layout->area->columns - 2), 1);
}

static int inner_height(const struct layout *layout, const struct tile *tile)
{
	return MAX(tile->image.height / layout->shrink / 2, 1);
}

/* Returns the index after the last tile that fits beside @first. */
static size_t band_end(const struct layout *layout, size_t first, int *ret_height)
{
	int width = -1;
	size_t end;

	*ret_height = 0;
	for (end = first; end < layout->tiles->count; end++) {
		const struct tile *tile = &layout->tiles->items[end];

		width += inner_width(layout, tile) + 3;
		if (width > layout->area->columns && end > first)
			break;
		*ret_height = MAX(*ret_height, inner_height(layout, tile) + 2);
	}
	return end;
}

static int total_height(const struct layout *layout)
{
	int total = 0, height;

	for (size_t i = 0; i < layout->tiles->count; total += height)
		i = band_end(layout, i, &height);
	return total;
}

static bool is_too_tall(const struct layout *layout)
{
	return layout->area->rows > 0 && total_height(layout) >= layout->area->rows;
}

static bool fits(const struct layout *layout)
{
	for (size_t i = 0; i < layout->tiles->count; i++)
		if (wanted_width(layout, &layout->tiles->items[i]) + 2 > layout->area->columns)
			return false;
	return !is_too_tall(layout);
}

static int squared_distance(struct rgb color, int r, int g, int b)
{
	return (color.r - r) * (color.r - r) + (color.g - g) * (color.g - g) +
	       (color.b - b) * (color.b - b);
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
	if (squared_distance(color, grey, grey, grey) <
	    squared_distance(color, levels[cube[0]], levels[cube[1]], levels[cube[2]]))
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
	int width = inner_width(layout, tile), height = 2 * inner_height(layout, tile);
	int ink = -1, paper = -1;

	for (int x = 0; x < width; x++) {
		set_color(layout->area, 38,
			  rgb_image_sample(&tile->image, width, height, x, 2 * line), &ink, out);
		set_color(layout->area, 48,
			  rgb_image_sample(&tile->image, width, height, x, 2 * line + 1), &paper,
			  out);
		buffer_append(out, UPPER_HALF, strlen(UPPER_HALF));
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

static void describe_keys(const struct tile *tile, int width, struct buffer *label)
{
	struct json_object *switches = json_member(tile->panel.json, "switches");
	size_t count = json_length(switches);

	for (size_t i = 0; i < count && tile->first_key + i < strlen(VIEW_KEYS); i++) {
		buffer_printf(label, "[%c]", VIEW_KEYS[tile->first_key + i]);
		if (count > 1)
			buffer_printf(label, "%.*s ", width < 32 ? 3 : 6,
				      json_as_text(json_item(switches, i)));
	}
}

static void append_tile_line(const struct layout *layout, const struct tile *tile, int line,
			     struct buffer *out)
{
	const char *edge = json_length(json_member(tile->panel.json, "pressed")) ? PRESSED : FAINT;
	int width = inner_width(layout, tile), height = inner_height(layout, tile);
	const char *remark = tile_remark(tile);
	AUTO_BUFFER struct buffer label = { 0 };

	if (line > height + 1) {
		buffer_printf(out, "%*s", width + 2, "");
	} else if (line == 0 || line == height + 1) {
		if (line == 0)
			buffer_printf(&label, " %s%s%s ", tile->panel.name, *remark ? ": " : "",
				      remark);
		else if (layout->area->interactive)
			describe_keys(tile, width, &label);
		buffer_printf(out, "%s%s", edge, line == 0 ? "╭" : "╰");
		append_label(buffer_text(&label), width, "─", out);
		buffer_printf(out, "%s" PLAIN, line == 0 ? "╮" : "╯");
	} else {
		buffer_printf(out, "%s│", edge);
		append_pixels(layout, tile, line - 1, out);
		buffer_printf(out, PLAIN "%s│" PLAIN, edge);
	}
}

static void append_footer(const struct layout *layout, struct buffer *out)
{
	AUTO_BUFFER struct buffer text = { 0 };

	buffer_printf(&text, "q quits; [keys] press.");
	if (layout->tiles->count == 0)
		buffer_printf(&text, " There is no panel.");
	if (is_too_tall(layout))
		buffer_printf(&text, " Not all fit: enlarge the window, or name panels.");
	else if (layout->shrink > 1)
		buffer_printf(&text, " At 1/%d size: enlarge the window, or name panels.",
			      layout->shrink);
	append_label(buffer_text(&text), layout->area->columns - 1, "", out);
	buffer_printf(out, "\n");
}

void view_in_terminal(const struct tiles *tiles, const struct terminal_area *area,
		      struct buffer *out)
{
	struct layout layout = { tiles, area, .shrink = 1 };
	int lines = 0, height;

	while (layout.shrink < SHRINK_MAX && !fits(&layout))
		layout.shrink++;
	for (size_t first = 0, end; first < tiles->count; first = end) {
		end = band_end(&layout, first, &height);
		for (int line = 0; line < height && lines != area->rows - 1; line++, lines++) {
			for (size_t i = first; i < end; i++) {
				append_tile_line(&layout, &tiles->items[i], line, out);
				buffer_append(out, i + 1 < end ? " " : "\n", 1);
			}
		}
	}
	if (area->interactive)
		append_footer(&layout, out);
}
