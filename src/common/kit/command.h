/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/error.h"
#include "kit/pixels.h"

/* The commands of NKK's S02L2 controller: see oledd-kit(7). Each is a few raw bytes, its prefix,
 * and then data as hex digits. */

#define KIT_ADDRESS_MAX 0x1FF
#define KIT_TEXT_MAX 12
#define KIT_PREFIX_MAX 5
#define KIT_DATA_MAX (2 + KIT_PICTURE_BYTES_MAX)

enum kit_operation {
	KIT_PING,
	KIT_ERASE,
	KIT_REBOOT,
	KIT_VERSION,
	KIT_SET_CODE,
	KIT_PAUSE,
	KIT_NOTHING,
	KIT_BRIGHTNESS,
	KIT_TEXT,
	KIT_TEXT_COLORS,
	KIT_LINE,
	KIT_LINE_COLOR,
	KIT_PUT_PICTURE,
	KIT_GET_PICTURE,
	KIT_PUT_BLOCK,
	KIT_GET_BLOCK,
	KIT_GO,
	KIT_SHOW,
	KIT_SHOW_NEXT,
	KIT_SHOW_PREVIOUS,
};

/* Which switches a kit was sold with. */
enum kit_code {
	KIT_CODE_TWO_FRAMELESS,
	KIT_CODE_FRAMELESS_AND_STANDARD,
	KIT_CODE_DISPLAY_AND_STANDARD,
	KIT_CODE_ROCKER,
};

enum kit_position {
	KIT_AT_SWITCH1,
	KIT_AT_SWITCH2,
	KIT_AT_ROCKER,
	KIT_POSITION_COUNT,
};

struct kit_form {
	const char *prefix;
	enum kit_operation operation;
	enum kit_position position; /* of a command for one switch */
	/* A letter for each value in the data: 'b' for a byte, 'a' for an address, 'z' for an
	 * address that may be 0, 'l' for a level of brightness, 'n' for a count of characters, 'w'
	 * for two bytes. A picture or the characters follow the last. */
	const char *fields;
};

struct kit_command {
	const struct kit_form *form;
	size_t size;
	uint8_t data[KIT_DATA_MAX];
};

/* Whether the controller answers @byte between commands. */
bool kit_is_start(uint8_t byte);
/* The first form whose prefix begins with these bytes, or NULL. */
const struct kit_form *kit_form_find(const uint8_t *bytes, size_t size);
/* In bytes, for a letter of kit_form.fields. */
size_t kit_field_size(char field);

/* The number of data bytes that is due, as far as those that have come can tell. */
size_t kit_command_size(const struct kit_command *command);
/* Of a whole command. On failure sets *@ret_offset, unless NULL, to that of the wrong value. */
int kit_command_check(const struct kit_command *command, size_t *ret_offset, struct error *error);
/* Whether it erases, or writes a picture or a block. */
bool kit_command_stores(const struct kit_command *command);
/* For commands that have a switch identifier. */
enum kit_part kit_command_part(const struct kit_command *command);
/* The value of the field at @index. */
unsigned kit_command_value(const struct kit_command *command, size_t index);
/* What follows the last field. */
const uint8_t *kit_command_rest(const struct kit_command *command);
