/* SPDX-License-Identifier: MIT */
#include "script.h"

#include <criterion/redirect.h>
#include <ctype.h>
#include <stdio.h>

struct desk desk;

void desk_wire(const char *model, int cs, enum simulator_pace pace)
{
	const struct part *part = part_find(model);
	size_t message_max;

	if (desk.link)
		link_free(desk.link);
	else
		cr_redirect_stderr();
	desk = (struct desk){
		.lines = { [VDD].role = LINE_VDD,
			   [VCC].role = LINE_VCC,
			   [RESET].role = LINE_RESET,
			   [DC].role = LINE_DC,
			   [CS].role = LINE_CS,
			   [OTHER_CS].role = LINE_CS,
			   [CONTACT].role = LINE_SWITCH },
		.supply = { "main", VCC, VDD, SUPPLY_SETTLE_US },
		.panels = { { "first", part, .supply = part->is_module ? NO_SUPPLY : 0, .dc = DC,
			      .reset = RESET, .cs = cs, .clock_hz = part->timing.max_clock_hz,
			      .max_contrast = 0x33 } },
		.wiring = { desk.lines, LINE_COUNT, &desk.supply, 1, NULL, 1, desk.panels, 2 },
	};
	desk.panels[1] = desk.panels[0];
	strcpy(desk.panels[1].name, "second");
	desk.panels[1].cs = cs == NO_LINE ? NO_LINE : OTHER_CS;
	desk.simulator = simulator_new(&desk.wiring, pace);
	cr_assert_not_null(desk.simulator);
	desk.link = simulator_link(desk.simulator);
	for (int line = 0; line < CONTACT; line++)
		cr_assert_eq(desk.link->ops->output_open(desk.link, line, line > VCC, NULL), 0);
	for (int panel = 0; panel < 2; panel++)
		cr_assert_eq(desk.link->ops->device_open(desk.link, panel, &message_max, NULL), 0);
}

void desk_start(const char *model)
{
	desk_wire(model, NO_LINE, SIMULATOR_STEPPED);
}

void desk_start_dark(const char *model)
{
	desk_start(model);
	accepts("power table black");
}

static bool is(enum controller_type controller)
{
	return desk.panels[0].part->controller == controller;
}

void desk_start_lit(const char *model)
{
	desk_start_dark(model);
	accepts(is(CONTROLLER_ROCKER) ? "+1100 c:02, d:01" : "c:AFE3");
}

/* Failures are the simulator's to inject, and tests look at what it makes of them. */
static void send(bool dc, const uint8_t *bytes, size_t size, bool keep_selected)
{
	desk.link->ops->output_set(desk.link, DC, dc);
	for (size_t at = 0; at < size; at += 4096)
		desk.link->ops->spi_write(desk.link, 0, bytes + at, MIN(size - at, 4096),
					  keep_selected || size - at > 4096);
}

static void send_word(const char *word)
{
	uint8_t bytes[2 * FRAME_PIXELS_MAX];
	const char *at = word + 2;
	size_t size = 0, repeats;

	for (; isxdigit(*at); at += 2)
		bytes[size++] = strtoul((const char[]){ at[0], at[1], 0 }, NULL, 16);
	repeats = *at == '*' ? strtoul(at + 1, NULL, 10) : 1;
	for (size_t i = size; i < size * repeats; i++)
		bytes[i] = bytes[i - size];
	send(word[0] == 'd', bytes, size * repeats, strchr(word, ','));
}

static void send_table(void)
{
	const struct part *part = desk.panels[0].part;
	bool rocker = is(CONTROLLER_ROCKER);
	bool as_data = rocker || is(CONTROLLER_SSD1351) || is(CONTROLLER_SSD1322);

	for (const uint8_t *row = part->setup; row < part->setup + part->setup_size;
	     row += 1 + row[0]) {
		send(false, row + 1, 1, !rocker || row[0] > 1);
		send(as_data, row + 2, row[0] - 1, !rocker);
	}
	if (!rocker && !part->is_module)
		play("c:E3");
}

static void send_black(void)
{
	const struct part *part = desk.panels[0].part;
	int width = part->geometry.width, height = part->geometry.height;
	char script[64];

	snprintf(script, sizeof(script), "c:15%02X%02X7500%02X d:0000*%d", part->first_column,
		 part->first_column + width - 1, height - 1, width * height);
	play(is(CONTROLLER_ROCKER)    ? "c:08, d:00*768"
	     : is(CONTROLLER_SSD0323) ? "c:15003F75003F, d:00*4096, c:E3"
				      : script);
}

static void play_word(const char *word)
{
	static const char *const lines[] = { "vdd", "vcc", "reset", "dc", "cs", "other" };

	for (size_t line = 0; line < ARRAY_SIZE(lines); line++) {
		if (strncmp(word, lines[line], strlen(lines[line])) == 0) {
			desk.link->ops->output_set(desk.link, line, strchr(word, '+'));
			return;
		}
	}
	if (word[0] == '+')
		simulator_advance(desk.simulator, strtoul(word + 1, NULL, 10));
	else if (word[1] == ':')
		send_word(word);
	else if (strcmp(word, "table") == 0)
		send_table();
	else if (strcmp(word, "black") == 0)
		send_black();
	else if (strcmp(word, "power") == 0)
		play(desk.panels[0].part->is_module ? "reset- +10000 reset+ +300000"
		     : is(CONTROLLER_ROCKER)	    ? "reset- vdd+ vcc+ +1003 reset+"
						    : "vdd+ reset- +3 reset+ +3 vcc+ +500");
	else
		cr_assert_fail("unknown word %s", word);
}

void play(const char *script)
{
	AUTO_FREE char *words = strdup(script);
	char *rest;

	for (char *word = strtok_r(words, " ", &rest); word; word = strtok_r(NULL, " ", &rest))
		play_word(word);
}

void accepts(const char *script)
{
	struct error first = { 0 };
	unsigned count;

	play(script);
	count = simulator_objections(desk.simulator, &first);
	cr_assert_eq(count, 0, "%s: %s", script, first.message);
}

void objects(const char *script, const char *words)
{
	struct error first = { 0 };

	accepts("");
	play(script);
	simulator_objections(desk.simulator, &first);
	cr_assert(strstr(first.message, words), "%s drew \"%s\", not \"%s\"", script, first.message,
		  words);
}

struct simulator_sight view(void)
{
	struct simulator_sight seen;

	simulator_look(desk.simulator, 0, NULL, &seen);
	return seen;
}

uint16_t glass_pixel(int x, int y)
{
	AUTO(frame_free) struct frame *glass = frame_new_for(&desk.panels[0].part->geometry);
	struct simulator_sight seen;

	simulator_look(desk.simulator, 0, glass, &seen);
	return glass->pixels[y * glass->width + x];
}
