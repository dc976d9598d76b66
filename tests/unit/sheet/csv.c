/* SPDX-License-Identifier: MIT */
#include <criterion/criterion.h>

#include "kit/reply.h"
#include "sheet/sheet.h"

#define ROW "*V,1,3,A,5,01E2,0,10,0,0,0"
#define BLOCK "*V000100030A0501E20000001000000000 "

static int note(const struct kit_command *command, UNUSED unsigned row, void *userdata,
		UNUSED struct error *error)
{
	buffer_printf(userdata, "%s", command->form->prefix);
	kit_append_hex(userdata, command->data, command->size);
	return buffer_printf(userdata, " ");
}

static void expect_bytes(const char *file, size_t size, const char *commands)
{
	AUTO_BUFFER struct buffer got = { 0 };
	struct error error = { 0 };
	unsigned unread;

	cr_expect_eq(sheet_read(file, size, note, &got, &unread, &error), 0, "%s: %s", file,
		     error.message);
	cr_expect_str_eq(buffer_text(&got), commands, "%s: %s", file, buffer_text(&got));
}

static void expect(const char *file, const char *commands)
{
	expect_bytes(file, strlen(file), commands);
}

static void expect_error(const char *file, const char *place, const char *cause)
{
	AUTO_BUFFER struct buffer got = { 0 };
	struct error error = { 0 };
	unsigned unread;

	cr_expect_lt(sheet_read(file, strlen(file), note, &got, &unread, &error), 0, "%s", file);
	cr_expect(strstr(error.message, place) && strstr(error.message, cause), "%s: %s", file,
		  error.message);
}

Test(csv, separators_quotes_and_line_ends_make_no_difference)
{
	expect("RAW DATA,ASCII HEX,,\r\nCHARACTER,,,\r\n,,,\r\n" ROW ",,\r\n", BLOCK);
	expect("\xEF\xBB\xBFRAW DATA;\rCHARACTER;\r*V;1;3;a;5;1e2;0;10;0;0;0", BLOCK);
	expect("*V\t1\t3\tA\t5\t1E2\t0\t10\t0\t0\t0\n", BLOCK);
	expect("sep=:\n*V:1:3:A:5:1E2:0:10:0:0:0\n", BLOCK);
	expect("\"*V\", \"1\" ,\" 3\xC2\xA0\",'0A,=\"05\",\"=\"\"01E2\"\"\",0,10,0,0,0", BLOCK);
}

Test(csv, hex_may_be_marked_as_such)
{
	expect("*V,0001H,3h,0AH,0x05,0X01E2,0x0,'10H,0,0,0", BLOCK);
	expect("*V;0x0001;0003H;AH;5;=\"0x1E2\";0;10;0;0;0", BLOCK);
	expect_error("*V,0x,3", "B1", "not hex digits");
	expect_error("*V,H,3", "B1", "not hex digits");
	expect_error("*V,0x1H,3", "B1", "not hex digits");
}

Test(csv, utf_16_is_read_with_or_without_a_mark)
{
	char file[2 * sizeof(ROW)] = "\xFF\xFE";

	for (size_t i = 0; i < strlen(ROW); i++)
		file[2 + 2 * i] = ROW[i];
	expect_bytes(file, sizeof(file), BLOCK);
	expect_bytes(file + 2, sizeof(file) - 2, BLOCK);
}

Test(csv, erase_is_known_in_utf_8_and_in_the_windows_code_page)
{
	expect("!U\xC2\xAARR\n!U\xAARR\n", "!U\xAARR !U\xAARR ");
}

Test(csv, comments_are_ignored_whatever_they_hold)
{
	expect("; a; b; c \"\n;*V,9\n\"; two\nlines\",x\n" ROW ",; caf\xE9, \"x\n", BLOCK);
	expect("; a, b, c\n\";*V\";9\n*V;1;3;A;5;1E2;0;10;0;0;0;\"; d\";e\n", BLOCK);
	expect("*V;1;3;A;5;1E2;0;10;0;0;0;; typed, by hand\n", BLOCK);
}

Test(csv, a_title_may_stand_above_the_header_only)
{
	expect("Keys, mark 2\nRAW DATA\nCHARACTER\n" ROW, BLOCK);
	expect_error("*X,1\n" ROW, "row 1, cell A1", "not a command");
	expect_error("RAW DATA\nKeys\n" ROW, "row 2, cell A2", "not a command");
}

Test(csv, commands_that_store_nothing_are_passed_on_without_their_data)
{
	expect("$\n'N,F\n'+V,1\n", "$ 'N +V ");
}

Test(fields, digits_may_be_spread_over_cells_in_any_way_that_is_unambiguous)
{
	expect(BLOCK, BLOCK);
	expect("*V,000,100030A0501E2000,0001000000000", BLOCK);
	expect("*V,0,1,0,3,A,5,1,E2,0,0,0,10,0,0,0,0", BLOCK);
	expect("*V,1,,3,0A05,1E2,0,10,0,0000", BLOCK);
}

Test(fields, the_set_ups_reserved_bytes_may_be_one_cell_or_many)
{
	expect("*V,0,2,F,0", "*V000000020F0000000000000000000000 ");
	expect("*V,0,2,F,0,0,0,0,0,BE,EF", "*V000000020F000000000000000000BEEF ");
	expect("*V,0,2,F,0,0,0,0,0,0,0,0,0,1,2", "*V000000020F0000000000000000000102 ");
}

Test(fields, an_error_names_the_row_and_the_cell)
{
	expect_error("\n\n*V,1,3,A,5,1E+05,0,10,0,0,0", "row 3, cell F3", "into the number");
	expect_error("*V;1;3;A;5;1,00E+02;0;10;0;0;0", "cell F1", "into the number");
	expect_error("*V,1.0,3,A,5,0,0,10,0,0,0", "cell B1", "into the number");
	expect_error("*V,1,3,O5,5,0,0,10,0,0,0", "cell D1", "not hex digits");
	expect_error("*V,1,3,100,5,0,0,10,0,0,0", "cell D1", "too many digits");
	expect_error("*V,1,3,A,,0,0,10,0,0,0", "cell E1", "missing");
	expect_error("*V,1,3,A,5,0,0,10,0,0", "cell K1", "missing");
	expect_error(ROW ",0", "cell L1", "after the command's end");
	expect_error("*V,200,3,A,5,0,0,10,0,0,0", "cell B1", "address 0200");
	expect_error("*V,0,2,10,0", "cell D1", "brightness 10");
	expect_error("(U,1,FF", "cell D1", "6 of the command's 1540");
	expect_error(ROW "\n,1,3", "cell A2", "no command");
	expect_error("*V,,,,,,,,,,,,,,,,,,,,,,,,,,\"1", "cell AA1", "never closed");
}

Test(sheet, files_without_commands_are_refused_with_the_reason)
{
	expect_error("", "", "no command");
	expect_error("RAW DATA\nCHARACTER\n; nothing yet\n", "", "no command");
	expect_error("\xD0\xCF\x11\xE0\xA1\xB1", "", ".xls workbook");
}
