/* SPDX-License-Identifier: MIT */
#include "api/kit/emulator.h"

#include "picture/draw.h"
#include "picture/font7x10.h"
#include "service/panel.h"
#include "service/player/control.h"

/* From a command that has left it to a callback to finish. */
#define PENDING 1

static void reset_colors(struct kit_emulator *emulator)
{
	emulator->paper = pixel_white(PIXEL_COLOR);
	emulator->ink = emulator->line_color = 0;
}

void emulator_init(struct kit_emulator *emulator, struct service *service, emulator_done_fn done,
		   void *userdata)
{
	*emulator = (struct kit_emulator){ service, done, userdata };
	reset_colors(emulator);
}

void emulator_destroy(struct kit_emulator *emulator)
{
	if (emulator->service)
		player_cancel(emulator->service->player, emulator);
	buffer_clear(&emulator->reply);
}

static bool speaks_2019(const struct kit_emulator *emulator)
{
	return emulator->service->settings->kit.dialect == KIT_DIALECT_2019;
}

/* NULL for an empty socket, which the kit serves without noticing. */
static struct panel *panel_at(const struct kit_emulator *emulator, enum kit_position position)
{
	const struct kit_settings *kit = &emulator->service->settings->kit;
	const int indexes[] = { kit->switch1, kit->switch2, kit->rocker };

	return indexes[position] == NO_PANEL ? NULL : emulator->service->panels[indexes[position]];
}

/* In a kit that has only a rocker, that is switch 1. */
static struct panel *target_of(const struct kit_emulator *emulator,
			       const struct kit_command *command)
{
	struct panel *panel = panel_at(emulator, command->form->position);

	if (!panel && command->form->position == KIT_AT_SWITCH1)
		return panel_at(emulator, KIT_AT_ROCKER);
	return panel;
}

static enum kit_part part_at(const struct kit_emulator *emulator, enum kit_position position)
{
	const struct panel *panel = panel_at(emulator, position);

	return panel ? kit_part_of(&panel->geometry) : 0;
}

/* Until a host stores one, that of the kit which is most like our panels. */
static int kit_code(const struct kit_emulator *emulator)
{
	int stored = player_content(emulator->service->player)->kit_code;
	enum kit_part first = part_at(emulator, KIT_AT_SWITCH1);
	enum kit_part second = part_at(emulator, KIT_AT_SWITCH2);

	if (stored != NO_KIT_CODE)
		return stored;
	if (!first && !second && part_at(emulator, KIT_AT_ROCKER))
		return KIT_CODE_ROCKER;
	if (first == KIT_DISPLAY)
		return KIT_CODE_DISPLAY_AND_STANDARD;
	return second == KIT_STANDARD ? KIT_CODE_FRAMELESS_AND_STANDARD : KIT_CODE_TWO_FRAMELESS;
}

static uint16_t pixel_for(const struct kit_emulator *emulator, const struct panel *panel,
			  uint16_t color)
{
	if (!speaks_2019(emulator))
		color = (color & 0x1F) << 11 | (color & 0x7E0) | color >> 11;
	return color_to_pixel(color_from_pixel(color, PIXEL_COLOR), panel->geometry.format);
}

static void write_text(struct kit_emulator *emulator, struct panel *panel,
		       const struct kit_command *command)
{
	int count = kit_command_value(command, 0);
	int y = kit_command_value(command, 1), x = kit_command_value(command, 2);

	for (int i = 0; i < count; i++)
		font7x10_draw(content_canvas(panel), x + i * FONT7X10_CELL_WIDTH, y,
			      kit_command_rest(command)[i],
			      pixel_for(emulator, panel, emulator->ink),
			      pixel_for(emulator, panel, emulator->paper));
	content_drawn(panel);
}

static void fill_rows(struct kit_emulator *emulator, struct panel *panel,
		      const struct kit_command *command)
{
	bool count_first = speaks_2019(emulator);
	struct rect rows = { 0, kit_command_value(command, count_first), panel->geometry.width,
			     kit_command_value(command, !count_first) };

	draw_fill(content_canvas(panel), rows, pixel_for(emulator, panel, emulator->line_color));
	content_drawn(panel);
}

static void set_brightness(struct kit_emulator *emulator, int level)
{
	for (enum kit_position position = 0; position < KIT_POSITION_COUNT; position++) {
		struct panel *panel = panel_at(emulator, position);

		if (panel) {
			panel_mark_active(panel);
			panel_set_brightness(panel, level);
		}
	}
}

static void assign(struct kit_emulator *emulator, enum kit_position position, unsigned address)
{
	struct panel *panel = panel_at(emulator, position);

	if (panel)
		player_assign_block(emulator->service->player, panel, address);
}

static void go(struct kit_emulator *emulator, const struct kit_command *command)
{
	if (kit_command_part(command) == KIT_ROCKER) {
		assign(emulator, KIT_AT_ROCKER, kit_command_value(command, 0));
		return;
	}
	assign(emulator, KIT_AT_SWITCH1, kit_command_value(command, 0));
	assign(emulator, KIT_AT_SWITCH2, kit_command_value(command, 1));
}

static void show(struct player *player, struct panel *panel, const struct kit_command *command)
{
	unsigned address = player_displayed_address(player, panel);

	if (command->form->operation == KIT_SHOW)
		address = kit_command_value(command, 0);
	else if (command->form->operation == KIT_SHOW_NEXT)
		address = address < KIT_ADDRESS_MAX ? address + 1 : 1;
	else
		address = address > 1 && address <= KIT_ADDRESS_MAX ? address - 1 : KIT_ADDRESS_MAX;
	player_show_address(player, panel, address);
}

static void finish(const struct error *error, void *userdata)
{
	struct kit_emulator *emulator = userdata;
	struct error no_memory;

	if (!error && emulator->reply.failed) {
		error_format(&no_memory, ERROR_FAILED, "out of memory");
		error = &no_memory;
	}
	emulator->done(error, emulator->userdata);
}

/* So that text which follows lands on the new picture, and reports keep their order. */
static int finish_when_shown(struct kit_emulator *emulator)
{
	return player_when_shown(emulator->service->player, finish, emulator) ? PENDING : 0;
}

static void on_picture(const struct error *error, const struct frame *frame, void *userdata)
{
	struct kit_emulator *emulator = userdata;

	if (error && error->code == ERROR_NOT_FOUND)
		error = NULL;
	if (!error)
		kit_append_picture(&emulator->reply, emulator->uploading, frame);
	finish(error, emulator);
}

static enum block_set block_set(const struct kit_command *command)
{
	return kit_command_part(command) == KIT_ROCKER ? BLOCKS_ROCKER : BLOCKS_COLOR;
}

static int get_picture(struct kit_emulator *emulator, const struct kit_command *command,
		       struct error *error)
{
	emulator->uploading = kit_command_part(command);
	return player_get_picture(emulator->service->player,
				  kind_of(kit_part_geometry(emulator->uploading)),
				  kit_command_value(command, 0), on_picture, emulator, error);
}

static void get_block(struct kit_emulator *emulator, const struct kit_command *command)
{
	const struct store_content *content = player_content(emulator->service->player);
	const struct block *block = block_table_find(&content->blocks[block_set(command)],
						     kit_command_value(command, 0));

	kit_append_hex(&emulator->reply, block ? block->bytes : NULL, BLOCK_SIZE_BYTES);
}

static int put_picture(struct kit_emulator *emulator, const struct kit_command *command,
		       struct error *error)
{
	enum kit_part part = kit_command_part(command);
	AUTO(frame_free) struct frame *frame = kit_picture_decode(part, kit_command_rest(command));

	if (!frame)
		return error_no_memory(error);
	return player_put_picture(emulator->service->player, kind_of(kit_part_geometry(part)),
				  kit_command_value(command, 0), frame, finish, emulator, error);
}

static int put_block(struct kit_emulator *emulator, const struct kit_command *command,
		     struct error *error)
{
	struct block block;

	memcpy(block.bytes, command->data, sizeof(block.bytes));
	return player_put_block(emulator->service->player, block_set(command),
				kit_command_value(command, 0), &block, finish, emulator, error);
}

/* The manual has an unknown code stand for the first. */
static int put_code(struct kit_emulator *emulator, unsigned code, struct error *error)
{
	return player_put_kit_code(emulator->service->player,
				   code <= KIT_CODE_ROCKER ? code : KIT_CODE_TWO_FRAMELESS, finish,
				   emulator, error);
}

static int pending(int result)
{
	return result < 0 ? result : PENDING;
}

static int run(struct kit_emulator *emulator, const struct kit_command *command,
	       struct error *error)
{
	struct player *player = emulator->service->player;
	struct panel *panel = target_of(emulator, command);

	if (kit_command_stores(command))
		player_set_paused(player, true);

	switch (command->form->operation) {
	case KIT_PING:
	case KIT_NOTHING:
		break;
	case KIT_ERASE:
		return pending(player_erase(player, finish, emulator, error));
	case KIT_REBOOT:
		reset_colors(emulator);
		player_reboot(player);
		return finish_when_shown(emulator);
	case KIT_VERSION:
		kit_append_version(&emulator->reply, kit_code(emulator));
		break;
	case KIT_SET_CODE:
		return pending(put_code(emulator, kit_command_value(command, 0), error));
	case KIT_PAUSE:
		player_set_paused(player, true);
		break;
	case KIT_BRIGHTNESS:
		set_brightness(emulator, kit_command_value(command, 0));
		break;
	case KIT_TEXT:
		if (panel)
			write_text(emulator, panel, command);
		break;
	case KIT_TEXT_COLORS:
		emulator->paper = kit_command_value(command, 0);
		emulator->ink = kit_command_value(command, 1);
		break;
	case KIT_LINE:
		if (panel)
			fill_rows(emulator, panel, command);
		break;
	case KIT_LINE_COLOR:
		emulator->line_color = kit_command_value(command, 0);
		break;
	case KIT_PUT_PICTURE:
		return pending(put_picture(emulator, command, error));
	case KIT_GET_PICTURE:
		return pending(get_picture(emulator, command, error));
	case KIT_PUT_BLOCK:
		return pending(put_block(emulator, command, error));
	case KIT_GET_BLOCK:
		get_block(emulator, command);
		break;
	case KIT_GO:
		go(emulator, command);
		return finish_when_shown(emulator);
	case KIT_SHOW:
	case KIT_SHOW_NEXT:
	case KIT_SHOW_PREVIOUS:
		if (panel)
			show(player, panel, command);
		return finish_when_shown(emulator);
	}
	return 0;
}

void emulator_run(struct kit_emulator *emulator, const struct kit_command *command)
{
	struct error error;
	int r;

	buffer_clear(&emulator->reply);
	r = run(emulator, command, &error);
	if (r != PENDING)
		finish(r < 0 ? &error : NULL, emulator);
}

static struct kit_report report_at(const struct kit_emulator *emulator, enum kit_position position,
				   const struct event *event)
{
	if (event->kind == EVENT_PRESS)
		return kit_report_press(position, event->switch_id);
	if (event->kind == EVENT_RELEASE)
		return kit_report_release(position, event->switch_id, speaks_2019(emulator));
	if (event->kind == EVENT_TIMER)
		return kit_report_timer(position);
	if (event->kind == EVENT_PICTURE && event->address != 0)
		return kit_report_address(position, event->address);
	return (struct kit_report){ 0 };
}

struct kit_report emulator_report(const struct kit_emulator *emulator, const struct event *event)
{
	for (enum kit_position position = 0; position < KIT_POSITION_COUNT; position++)
		if (event->panel && event->panel == panel_at(emulator, position))
			return report_at(emulator, position, event);
	return (struct kit_report){ 0 };
}
