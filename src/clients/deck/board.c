/* SPDX-License-Identifier: MIT */
#include "deck/board.h"

#include "base/panel-set.h"
#include "base/parse.h"
#include "parts/part.h"

struct switch_set status_panel_switches(struct json_object *panel)
{
	struct json_object *names = json_member(panel, "switches");
	struct switch_set set = { 0 };

	for (size_t i = 0; i < json_length(names); i++)
		switch_set_add(&set, json_as_text(json_item(names, i)), NULL);
	return set;
}

struct geometry status_panel_geometry(struct json_object *panel)
{
	int format = PIXEL_COLOR;

	parse_choice(json_text(panel, "format"), pixel_format_names, &format, NULL);
	return (struct geometry){ json_int(panel, "width"), json_int(panel, "height"), format,
				  json_number(panel, "pixel_aspect") };
}

int board_from_status(struct board *board, struct json_object *status, struct error *error)
{
	struct json_object *panels = json_member(status, "panels"),
			   *fonts = json_member(status, "fonts");
	size_t count = MIN(json_length(panels), PANELS_MAX);

	board->status = json_object_get(status);
	board->panels = calloc(count + 1, sizeof(*board->panels));
	board->fonts = calloc(json_length(fonts) + 1, sizeof(*board->fonts));
	if (!board->panels || !board->fonts)
		return error_no_memory(error);
	for (size_t i = 0; i < count; i++) {
		struct json_object *panel = json_item(panels, i);

		board->panels[i] =
			(struct deck_panel){ json_text(panel, "name"), status_panel_geometry(panel),
					     status_panel_switches(panel) };
	}
	for (size_t i = 0; i < json_length(fonts); i++)
		board->fonts[i] = json_as_text(json_item(fonts, i));
	board->deck = (struct deck_board){ board->panels, count, board->fonts };
	return 0;
}

void board_clear(struct board *board)
{
	free(board->panels);
	free(board->fonts);
	json_object_put(board->status);
	*board = (struct board){ 0 };
}
