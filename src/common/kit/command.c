/* SPDX-License-Identifier: MIT */
#include "kit/command.h"

#include "parts/part.h"

/* A block's own address, its end, two timers, four targets and two reserved bytes. They are kept
 * as written, and the engine ignores a target that it cannot reach. */
#define BLOCK_FIELDS "zwbbwwwwbb"

static const struct kit_form forms[] = {
	{ "\x01", KIT_PING, .fields = "" },
	{ "\x21\x55\xAA\x52\x52", KIT_ERASE, .fields = "" },
	{ "\x24", KIT_REBOOT, .fields = "" },
	{ "\x26\x44", KIT_SET_CODE, .fields = "b" },
	{ "\x26\x51\x2A", KIT_NOTHING, .fields = "" },
	{ "\x26\x51\x5A", KIT_PAUSE, .fields = "" },
	{ "\x26\x52\x58", KIT_VERSION, .fields = "" },
	{ "\x27\x47", KIT_LINE_COLOR, .fields = "w" },
	{ "\x27\x49", KIT_TEXT_COLORS, .fields = "ww" },
	{ "\x27\x4E", KIT_BRIGHTNESS, .fields = "l" },
	{ "\x27\x51", KIT_TEXT, KIT_AT_SWITCH1, "nbb" },
	{ "\x27\x52", KIT_TEXT, KIT_AT_SWITCH2, "nbb" },
	{ "\x27\x59", KIT_LINE, KIT_AT_SWITCH1, "bb" },
	{ "\x27\x5A", KIT_LINE, KIT_AT_SWITCH2, "bb" },
	{ "\x28\x53", KIT_PUT_PICTURE, .fields = "a" },
	{ "\x28\x54", KIT_PUT_PICTURE, .fields = "a" },
	{ "\x28\x55", KIT_PUT_PICTURE, .fields = "a" },
	{ "\x28\x56", KIT_PUT_PICTURE, .fields = "a" },
	{ "\x29\x53", KIT_GET_PICTURE, .fields = "a" },
	{ "\x29\x54", KIT_GET_PICTURE, .fields = "a" },
	{ "\x29\x55", KIT_GET_PICTURE, .fields = "a" },
	{ "\x29\x56", KIT_GET_PICTURE, .fields = "a" },
	{ "\x2A\x55", KIT_PUT_BLOCK, .fields = BLOCK_FIELDS },
	{ "\x2A\x56", KIT_PUT_BLOCK, .fields = BLOCK_FIELDS },
	{ "\x2B\x55", KIT_GET_BLOCK, .fields = "z" },
	{ "\x2B\x56", KIT_GET_BLOCK, .fields = "z" },
	{ "\x2D\x53", KIT_GO, .fields = "aa" },
	{ "\x2D\x54", KIT_GO, .fields = "aa" },
	{ "\x2D\x55", KIT_GO, .fields = "az" },
	{ "\x2D\x56", KIT_GO, .fields = "aa" },
	{ "\x2E\x31", KIT_SHOW, KIT_AT_SWITCH1, "a" },
	{ "\x2E\x32", KIT_SHOW, KIT_AT_SWITCH2, "a" },
	{ "\x2E\x33", KIT_SHOW_NEXT, KIT_AT_SWITCH1, "" },
	{ "\x2E\x34", KIT_SHOW_NEXT, KIT_AT_SWITCH2, "" },
	{ "\x2E\x35", KIT_SHOW_PREVIOUS, KIT_AT_SWITCH1, "" },
	{ "\x2E\x36", KIT_SHOW_PREVIOUS, KIT_AT_SWITCH2, "" },
};

bool kit_is_start(uint8_t byte)
{
	return byte == 0x01 || (byte >= 0x20 && byte <= 0x2F);
}

const struct kit_form *kit_form_find(const uint8_t *bytes, size_t size)
{
	for (const struct kit_form *form = forms; form < forms + ARRAY_SIZE(forms); form++)
		if (strlen(form->prefix) >= size && memcmp(form->prefix, bytes, size) == 0)
			return form;
	return NULL;
}

size_t kit_field_size(char field)
{
	return field == 'a' || field == 'z' || field == 'w' ? 2 : 1;
}

static size_t field_offset(const struct kit_form *form, size_t index)
{
	size_t offset = 0;

	for (size_t i = 0; i < index && form->fields[i]; i++)
		offset += kit_field_size(form->fields[i]);
	return offset;
}

bool kit_command_stores(const struct kit_command *command)
{
	enum kit_operation operation = command->form->operation;

	return operation == KIT_ERASE || operation == KIT_PUT_PICTURE || operation == KIT_PUT_BLOCK;
}

enum kit_part kit_command_part(const struct kit_command *command)
{
	return (enum kit_part)command->form->prefix[1];
}

unsigned kit_command_value(const struct kit_command *command, size_t index)
{
	const uint8_t *at = command->data + field_offset(command->form, index);

	return kit_field_size(command->form->fields[index]) == 2 ? at[0] << 8 | at[1] : at[0];
}

const uint8_t *kit_command_rest(const struct kit_command *command)
{
	return command->data + field_offset(command->form, SIZE_MAX);
}

size_t kit_command_size(const struct kit_command *command)
{
	size_t size = field_offset(command->form, SIZE_MAX);

	if (command->form->operation == KIT_PUT_PICTURE)
		return size + kit_picture_size(kit_command_part(command));
	if (command->form->operation == KIT_TEXT && command->size > 0)
		return size + command->data[0];
	return size;
}

static int check_field(char field, unsigned value, struct error *error)
{
	if ((field == 'a' && value == 0) ||
	    ((field == 'a' || field == 'z') && value > KIT_ADDRESS_MAX))
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "the address %04X is outside 0001 to %04X", value,
				 KIT_ADDRESS_MAX);
	if (field == 'l' && value > BRIGHTNESS_MAX)
		return error_set(error, ERROR_INVALID_ARGUMENT, "the brightness %02X is above %02X",
				 value, BRIGHTNESS_MAX);
	if (field == 'n' && value > KIT_TEXT_MAX)
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "%u characters are more than the %d of one command", value,
				 KIT_TEXT_MAX);
	return 0;
}

int kit_command_check(const struct kit_command *command, size_t *ret_offset, struct error *error)
{
	const char *fields = command->form->fields;

	/* Address 0 is the set-up, with switch 2's start and the brightness. Rockers have none. */
	if (command->form->operation == KIT_PUT_BLOCK && kit_command_value(command, 0) == 0)
		fields = kit_command_part(command) == KIT_ROCKER ? "a" : "zal";

	for (size_t i = 0; fields[i]; i++) {
		int r = check_field(fields[i], kit_command_value(command, i), error);

		if (r < 0 && ret_offset)
			*ret_offset = field_offset(command->form, i);
		if (r < 0)
			return r;
	}
	return 0;
}
