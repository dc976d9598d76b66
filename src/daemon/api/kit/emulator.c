/* SPDX-License-Identifier: MIT */
#include "api/kit/emulator.h"

#include <stdarg.h>
#include <stdio.h>

#include "keeper/keeper.h"
#include "picture/png-file.h"
#include "service/panel.h"

/* From a command that has left it to the reply of a request to finish. */
#define PENDING 1
#define LINE_SIZE 160

static void reset_colors(struct kit_emulator *emulator)
{
	emulator->paper = pixel_white(PIXEL_COLOR);
	emulator->ink = emulator->line_color = 0;
}

int emulator_init(struct kit_emulator *emulator, struct service *service, emulator_done_fn done,
		  void *userdata)
{
	*emulator = (struct kit_emulator){ service, session_new(service, FRONT_END_KIT), done,
					   userdata };
	reset_colors(emulator);
	return emulator->session ? 0 : -ENOMEM;
}

void emulator_destroy(struct kit_emulator *emulator)
{
	session_close(emulator->session);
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
	int stored = keeper_content(emulator->service->keeper)->kit_code;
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

static void finish(const struct error *error, struct kit_emulator *emulator)
{
	struct error no_memory;

	if (!error && emulator->reply.failed) {
		error_format(&no_memory, ERROR_FAILED, "out of memory");
		error = &no_memory;
	}
	emulator->done(error, emulator->userdata);
}

/* A picture that is not stored is sent as an erased one. */
static void finish_upload(const struct error *error, const struct buffer *png,
			  struct kit_emulator *emulator)
{
	int kind = kind_of(kit_part_geometry(emulator->part));
	AUTO(frame_free) struct frame *frame = NULL;
	struct error failure;

	if (error && error->code == ERROR_NOT_FOUND)
		error = NULL;
	else if (!error && kind_decode(kind, png->data, png->size, kind, &frame, &failure) < 0)
		error = &failure;
	if (!error)
		kit_append_picture(&emulator->reply, emulator->part, frame);
	finish(error, emulator);
}

static void on_reply(const struct error *error, struct buffer *data, void *userdata)
{
	struct kit_emulator *emulator = userdata;

	if (emulator->operation == KIT_GET_PICTURE)
		finish_upload(error, data, emulator);
	else
		finish(error, emulator);
}

/* Without @reply, for a request that cannot fail and does not wait. @payload may be NULL. */
static int submit(struct kit_emulator *emulator, char *line, const struct buffer *payload,
		  reply_fn reply, struct error *error)
{
	struct request *request;
	struct words words;
	uint8_t *room = NULL;
	int r = words_split(line, &words, error);

	if (r < 0)
		return r;
	request = request_new(emulator->session, &words);
	r = request ? request_check(request, payload ? (int64_t)payload->size : -1, error)
		    : error_no_memory(error);
	if (r >= 0 && payload)
		room = request_hold_payload(request, payload->size, error);
	if (r < 0 || (payload && !room)) {
		request_free(request);
		return r < 0 ? r : -ENOMEM;
	}
	if (payload)
		memcpy(room, payload->data, payload->size);
	request_submit(request, reply, NULL, emulator);
	return PENDING;
}

PRINTF_LIKE(4, 5)
static int ask(struct kit_emulator *emulator, const struct buffer *payload, struct error *error,
	       const char *format, ...)
{
	char line[LINE_SIZE];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(line, sizeof(line), format, arguments);
	va_end(arguments);
	return submit(emulator, line, payload, on_reply, error);
}

static struct rgb color_of(const struct kit_emulator *emulator, uint16_t color)
{
	if (!speaks_2019(emulator))
		color = (color & 0x1F) << 11 | (color & 0x7E0) | color >> 11;
	return color_from_pixel(color, PIXEL_COLOR);
}

static int write_text(struct kit_emulator *emulator, const struct panel *panel,
		      const struct kit_command *command, struct error *error)
{
	const struct buffer text = { (uint8_t *)kit_command_rest(command),
				     kit_command_value(command, 0) };
	enum pixel_format format = panel->geometry.format;

	return ask(emulator, &text, error, "kit text %s %u %u %u %u", panel->name,
		   kit_command_value(command, 2), kit_command_value(command, 1),
		   color_to_pixel(color_of(emulator, emulator->ink), format),
		   color_to_pixel(color_of(emulator, emulator->paper), format));
}

static int fill_rows(struct kit_emulator *emulator, const struct panel *panel,
		     const struct kit_command *command, struct error *error)
{
	struct rgb color = color_of(emulator, emulator->line_color);
	bool count_first = speaks_2019(emulator);

	return ask(emulator, NULL, error, "draw %s rectangle 0 %u %d %u fill=#%02x%02x%02x",
		   panel->name, kit_command_value(command, count_first), panel->geometry.width,
		   kit_command_value(command, !count_first), color.r, color.g, color.b);
}

static int set_brightness(struct kit_emulator *emulator, unsigned level, struct error *error)
{
	AUTO_BUFFER struct buffer names = { 0 };

	for (enum kit_position position = 0; position < KIT_POSITION_COUNT; position++)
		if (panel_at(emulator, position))
			buffer_printf(&names, "%s%s", names.size > 0 ? "," : "",
				      panel_at(emulator, position)->name);
	return names.size == 0
		       ? 0
		       : ask(emulator, NULL, error, "brightness %s %u", buffer_text(&names), level);
}

static const char *kind_for(const struct kit_command *command)
{
	return kind_name(kind_of(kit_part_geometry(kit_command_part(command))));
}

static void get_block(struct kit_emulator *emulator, const struct kit_command *command)
{
	enum block_set set = kit_command_part(command) == KIT_ROCKER ? BLOCKS_ROCKER : BLOCKS_COLOR;
	const struct block *block =
		block_table_find(&keeper_content(emulator->service->keeper)->blocks[set],
				 kit_command_value(command, 0));

	kit_append_hex(&emulator->reply, block ? block->bytes : NULL, BLOCK_SIZE_BYTES);
}

static int put_picture(struct kit_emulator *emulator, const struct kit_command *command,
		       struct error *error)
{
	AUTO(frame_free)
	struct frame *frame =
		kit_picture_decode(kit_command_part(command), kit_command_rest(command));
	AUTO_BUFFER struct buffer png = { 0 };

	if (!frame || png_encode(frame, &png) < 0)
		return error_no_memory(error);
	return ask(emulator, &png, error, "store put %s %u", kind_for(command),
		   kit_command_value(command, 0));
}

static int put_block(struct kit_emulator *emulator, const struct kit_command *command,
		     struct error *error)
{
	char hex[BLOCK_TEXT_SIZE];
	struct block block;

	memcpy(block.bytes, command->data, sizeof(block.bytes));
	return ask(emulator, NULL, error, "store attribute %s %u %s", kind_for(command),
		   kit_command_value(command, 0), block_format(&block, hex));
}

static int go(struct kit_emulator *emulator, const struct kit_command *command, struct error *error)
{
	if (kit_command_part(command) == KIT_ROCKER)
		return ask(emulator, NULL, error, "kit go 0 0 %u", kit_command_value(command, 0));
	return ask(emulator, NULL, error, "kit go %u %u 0", kit_command_value(command, 0),
		   kit_command_value(command, 1));
}

/* The manual has an unknown code stand for the first. */
static int put_code(struct kit_emulator *emulator, unsigned code, struct error *error)
{
	return ask(emulator, NULL, error, "kit code %u",
		   code <= KIT_CODE_ROCKER ? code : KIT_CODE_TWO_FRAMELESS);
}

static int run(struct kit_emulator *emulator, const struct kit_command *command,
	       struct error *error)
{
	const struct panel *panel = target_of(emulator, command);

	if (kit_command_stores(command))
		submit(emulator, (char[]){ "pause" }, NULL, NULL, error);

	switch (command->form->operation) {
	case KIT_PING:
	case KIT_NOTHING:
		break;
	case KIT_ERASE:
		return ask(emulator, NULL, error, "store erase");
	case KIT_REBOOT:
		reset_colors(emulator);
		return ask(emulator, NULL, error, "kit reboot");
	case KIT_VERSION:
		kit_append_version(&emulator->reply, kit_code(emulator));
		break;
	case KIT_SET_CODE:
		return put_code(emulator, kit_command_value(command, 0), error);
	case KIT_PAUSE:
		return ask(emulator, NULL, error, "pause");
	case KIT_BRIGHTNESS:
		return set_brightness(emulator, kit_command_value(command, 0), error);
	case KIT_TEXT:
		return panel ? write_text(emulator, panel, command, error) : 0;
	case KIT_TEXT_COLORS:
		emulator->paper = kit_command_value(command, 0);
		emulator->ink = kit_command_value(command, 1);
		break;
	case KIT_LINE:
		return panel ? fill_rows(emulator, panel, command, error) : 0;
	case KIT_LINE_COLOR:
		emulator->line_color = kit_command_value(command, 0);
		break;
	case KIT_PUT_PICTURE:
		return put_picture(emulator, command, error);
	case KIT_GET_PICTURE:
		emulator->part = kit_command_part(command);
		return ask(emulator, NULL, error, "store get %s %u", kind_for(command),
			   kit_command_value(command, 0));
	case KIT_PUT_BLOCK:
		return put_block(emulator, command, error);
	case KIT_GET_BLOCK:
		get_block(emulator, command);
		break;
	case KIT_GO:
		return go(emulator, command, error);
	case KIT_SHOW:
		return panel ? ask(emulator, NULL, error, "kit show %s %u", panel->name,
				   kit_command_value(command, 0))
			     : 0;
	case KIT_SHOW_NEXT:
		return panel ? ask(emulator, NULL, error, "kit show %s next", panel->name) : 0;
	case KIT_SHOW_PREVIOUS:
		return panel ? ask(emulator, NULL, error, "kit show %s previous", panel->name) : 0;
	}
	return 0;
}

void emulator_run(struct kit_emulator *emulator, const struct kit_command *command)
{
	struct error error;
	int r;

	buffer_clear(&emulator->reply);
	emulator->operation = command->form->operation;
	r = run(emulator, command, &error);
	if (r != PENDING)
		finish(r < 0 ? &error : NULL, emulator);
}

static struct kit_report report_at(const struct kit_emulator *emulator, enum kit_position position,
				   const struct event *event)
{
	/* The kit has no byte for a switch beside the part's own. */
	bool is_known = position == KIT_AT_ROCKER
				? event->panel->part->switches >> event->switch_id & 1
				: event->switch_id == SWITCH_MAIN;

	if (event->kind == EVENT_PRESS && is_known)
		return kit_report_press(position, event->switch_id);
	if (event->kind == EVENT_RELEASE && is_known)
		return kit_report_release(position, event->switch_id, speaks_2019(emulator));
	if (event->kind == EVENT_TIMER)
		return kit_report_timer(position);
	if (event->kind == EVENT_ADDRESS)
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
