/* SPDX-License-Identifier: MIT */
/* Each key of the configuration, taken by itself. */
#include <limits.h>
#include <strings.h>

#include "base/parse.h"
#include "config/reader.h"

/* The makers give no figure; this is ample for a charge pump, and can only be lengthened. */
#define SETTLE_MIN_US (20 * US_PER_MS)
#define SETTLE_MAX_US (2 * US_PER_SECOND)
#define CLOCK_MIN_HZ 100000

static struct panel_settings *panel(struct config_reader *reader)
{
	return &reader->settings->panels[reader->section->index];
}

void config_begin_section(struct config_reader *reader, const char *name)
{
	struct wiring *wiring = reader->settings->wiring;

	if (reader->section->kind == SECTION_SUPPLY) {
		reader->section->index = (int)wiring->supply_count++;
		*supply(reader) = (struct wiring_supply){ "", NO_LINE, NO_LINE, SETTLE_MIN_US };
		snprintf(supply(reader)->name, WIRING_NAME_SIZE, "%s", name);
	} else if (reader->section->kind == SECTION_DECODER ||
		   reader->section->kind == SECTION_MATRIX) {
		reader->section->index = config_find_hub(reader, reader->section->kind, name);
	} else if (reader->section->kind == SECTION_PANEL) {
		reader->section->index = (int)wiring->panel_count++;
		*wired(reader) = (struct wiring_panel){
			.supply = NO_SUPPLY,
			.dc = NO_LINE,
			.reset = NO_LINE,
			.cs = NO_LINE,
			.max_contrast = RATED_CONTRAST,
			.accelerate = true,
			.refresh_us = NEVER,
		};
		snprintf(wired(reader)->name, WIRING_NAME_SIZE, "%s", name);
		*panel(reader) = (struct panel_settings){
			.brightness = BRIGHTNESS_MAX,
			.timing = { 20 * US_PER_MS, 500 * US_PER_MS, 100 * US_PER_MS },
			.idle = IDLE_POLICY_DEFAULT,
			.wake_only = true,
		};
	}
}

static int read_position(struct config_reader *reader, const char *value, UNUSED int which,
			 struct error *error)
{
	if (config_parse_place(value, POSITION_MAX, POSITION_MAX, &panel(reader)->row,
			       &panel(reader)->column) < 0)
		return invalid(error, "\"%.64s\" is not ROW,COLUMN, each from 1 to %d, such as 1,1",
			       value, POSITION_MAX);
	return 0;
}

static int read_duration(const char *value, uint64_t min_us, uint64_t max_us, uint64_t *ret,
			 struct error *error)
{
	char min[DURATION_TEXT_SIZE], max[DURATION_TEXT_SIZE];

	if (max_us == NEVER && is_never(value)) {
		*ret = NEVER;
		return 0;
	}
	if (parse_duration(value, ret, error) < 0)
		return -EINVAL;
	if (*ret >= min_us && *ret <= max_us)
		return 0;
	format_duration(min_us, min);
	if (max_us == NEVER)
		return invalid(error, "%s is too short; give %s or more, or \"never\"", value, min);
	return invalid(error, "%s is not from %s to %s", value, min, format_duration(max_us, max));
}

enum time_key {
	TIME_SETTLE,
	TIME_DEBOUNCE,
	TIME_HOLD,
	TIME_REPEAT,
	TIME_REFRESH,
};

static int read_time(struct config_reader *reader, const char *value, int key, struct error *error)
{
	const uint64_t shortest_us = 10 * US_PER_MS;

	switch (key) {
	case TIME_SETTLE:
		return read_duration(value, SETTLE_MIN_US, SETTLE_MAX_US,
				     &supply(reader)->settle_us, error);
	case TIME_DEBOUNCE:
		return read_duration(value, 0, US_PER_SECOND, &panel(reader)->timing.debounce_us,
				     error);
	case TIME_HOLD:
		return read_duration(value, shortest_us, NEVER, &panel(reader)->timing.hold_us,
				     error);
	case TIME_REPEAT:
		return read_duration(value, shortest_us, NEVER, &panel(reader)->timing.repeat_us,
				     error);
	default:
		return read_duration(value, US_PER_SECOND, NEVER, &wired(reader)->refresh_us,
				     error);
	}
}

static int read_idle(struct config_reader *reader, const char *value, int stage,
		     struct error *error)
{
	return read_duration(value, 10 * US_PER_MS, NEVER, &panel(reader)->idle.after_us[stage],
			     error);
}

static int read_dim_level(struct config_reader *reader, const char *value, UNUSED int which,
			  struct error *error)
{
	panel(reader)->idle.dims_to_level = true;
	return parse_int(value, 0, BRIGHTNESS_MAX, &panel(reader)->idle.dim_level, error);
}

enum path_key {
	PATH_SOCKET,
	PATH_STORE,
	PATH_FONT,
	PATH_KIT_PORT,
	PATH_KIT_DEVICE,
};

static int read_path(struct config_reader *reader, const char *value, int key, struct error *error)
{
	struct settings *settings = reader->settings;
	char **places[] = { &settings->socket, &settings->store, settings->fonts,
			    &settings->kit.port, &settings->kit.device };
	char **place = places[key];

	if (key == PATH_FONT) {
		while (*place)
			place++;
		if (place == &settings->fonts[SETTINGS_FONTS_MAX])
			return invalid(error, "there can be at most %d fonts", SETTINGS_FONTS_MAX);
	}
	*place = strdup(value);
	return *place ? 0 : error_no_memory(error);
}

static int read_reference(struct config_reader *reader, const char *value, int which,
			  struct error *error)
{
	int r = config_check_name(value, error);

	if (r >= 0)
		snprintf(reader->section->references[which], WIRING_NAME_SIZE, "%s", value);
	return r;
}

static int read_model(struct config_reader *reader, const char *value, UNUSED int which,
		      struct error *error)
{
	AUTO_BUFFER struct buffer models = { 0 };

	wired(reader)->part = part_find(value);
	if (wired(reader)->part)
		return 0;
	part_suggest(value, &models);
	return invalid(error, "\"%.64s\" is unknown, and a wrong model can damage the part; %s",
		       value, buffer_text(&models));
}

static bool read_spi_numbers(const char *path, struct section *section)
{
	const char *slash = strrchr(path, '/');
	char name[32], *dot;
	int bus, select;

	if (!slash || strncmp(slash + 1, "spidev", 6) != 0 || strlen(slash + 7) >= sizeof(name))
		return false;
	snprintf(name, sizeof(name), "%s", slash + 7);
	dot = strchr(name, '.');
	if (!dot)
		return false;
	*dot = '\0';
	if (parse_int(name, 0, INT_MAX, &bus, NULL) < 0 ||
	    parse_int(dot + 1, 0, INT_MAX, &select, NULL) < 0)
		return false;
	section->bus = bus;
	section->spi_select = select;
	return true;
}

/* The name tells which panels share a bus, even while the device is not there yet. */
static int read_spi(struct config_reader *reader, const char *value, UNUSED int which,
		    struct error *error)
{
	AUTO_FREE char *target = realpath(value, NULL);

	if (strlen(value) >= WIRING_PATH_SIZE ||
	    !((target && read_spi_numbers(target, reader->section)) ||
	      read_spi_numbers(value, reader->section)))
		return invalid(error,
			       "\"%.64s\" is not an SPI device; write it like /dev/spidev0.0",
			       value);
	snprintf(wired(reader)->device, WIRING_PATH_SIZE, "%s", value);
	return 0;
}

static int read_i2c(struct config_reader *reader, const char *value, UNUSED int which,
		    struct error *error)
{
	AUTO_FREE char *target = realpath(value, NULL);
	const char *name = strrchr(target && strstr(target, "/i2c-") ? target : value, '/');
	int bus;

	if (strlen(value) >= WIRING_PATH_SIZE || !name || strncmp(name, "/i2c-", 5) != 0 ||
	    parse_int(name + 5, 0, INT_MAX, &bus, NULL) < 0)
		return invalid(error, "\"%.64s\" is not an I2C bus; write it like /dev/i2c-1",
			       value);
	reader->section->bus = bus;
	snprintf(wired(reader)->device, WIRING_PATH_SIZE, "%s", value);
	return 0;
}

/* Another address may be an EEPROM's or a power controller's, which pixels would harm. */
static int read_address(struct config_reader *reader, const char *value, UNUSED int which,
			struct error *error)
{
	static const char *const spellings[] = { "0x3c", "0x3d", "3c", "3d", "60", "61", NULL };
	int index;

	if (parse_choice(value, spellings, &index, NULL) < 0)
		return invalid(
			error,
			"\"%.64s\" is not 0x3C or 0x3D, the addresses that such modules use; a "
			"board marked 0x78 has the first, and one marked 0x7A the second",
			value);
	wired(reader)->i2c_address = MODULE_ADDRESS + index % 2;
	return 0;
}

static int read_clock(struct config_reader *reader, const char *value, UNUSED int which,
		      struct error *error)
{
	static const char *const units[] = { "Hz", "kHz", "MHz", NULL };
	static const double hz_per_unit[] = { 1, 1e3, 1e6 };
	char *unit;
	double number = strtod(value, &unit);
	int index;

	if (parse_choice(unit + strspn(unit, " "), units, &index, NULL) < 0 ||
	    !(number * hz_per_unit[index] >= CLOCK_MIN_HZ && number * hz_per_unit[index] < 1e9))
		return invalid(error, "\"%.64s\" is not a clock of 100kHz or more, such as 4MHz%s",
			       value, comma_hint(value));
	wired(reader)->clock_hz = (uint32_t)(number * hz_per_unit[index] + 0.5);
	return 0;
}

enum simple_key {
	KEY_ROTATE,
	KEY_BRIGHTNESS,
	KEY_COLORS,
	KEY_SWAP_COLORS,
	KEY_WAKE_ONLY,
	KEY_ACCELERATE,
	KEY_SPI_MODE,
	KEY_MAX_CONTRAST,
	KEY_DIALECT,
	KEY_DIODES,
};

static int read_simple(struct config_reader *reader, const char *value, int key,
		       struct error *error)
{
	static const char *const turns[] = { "0", "90", "180", "270", NULL };
	static const char *const colors[] = { "65536", "256", NULL };
	static const char *const modes[] = { "0", "3", NULL };
	static const char *const dialects[] = { "manual", "2019", NULL };
	int index = 0, r;

	switch (key) {
	case KEY_ROTATE:
		r = parse_choice(value, turns, &index, error);
		panel(reader)->rotate = 90 * index;
		return r;
	case KEY_COLORS:
		r = parse_choice(value, colors, &index, error);
		panel(reader)->only_256_colors = index;
		return r;
	case KEY_SPI_MODE:
		r = parse_choice(value, modes, &index, error);
		wired(reader)->spi_mode = 3 * index;
		return r;
	case KEY_DIALECT:
		r = parse_choice(value, dialects, &index, error);
		reader->settings->kit.dialect = index;
		return r;
	case KEY_BRIGHTNESS:
		return parse_int(value, 0, BRIGHTNESS_MAX, &panel(reader)->brightness, error);
	case KEY_MAX_CONTRAST:
		return parse_int(value, RATED_CONTRAST, CONTRAST_MAX, &wired(reader)->max_contrast,
				 error);
	case KEY_DIODES:
		return parse_bool(
			value,
			&reader->settings->wiring->matrices[reader->section->index].has_diodes,
			error);
	case KEY_SWAP_COLORS:
		return parse_bool(value, &wired(reader)->swap_colors, error);
	case KEY_WAKE_ONLY:
		return parse_bool(value, &panel(reader)->wake_only, error);
	default:
		return parse_bool(value, &wired(reader)->accelerate, error);
	}
}

static const struct config_key daemon_keys[] = {
	{ "socket", read_path, PATH_SOCKET },
	{ "store", read_path, PATH_STORE },
	{ "font", read_path, PATH_FONT, .repeats = true },
	{ 0 },
};

static const struct config_key supply_keys[] = {
	{ "vcc", config_read_output, LINE_VCC },
	{ "vdd", config_read_output, LINE_VDD },
	{ "settle", read_time, TIME_SETTLE },
	{ 0 },
};

static const struct config_key panel_keys[] = {
	{ "model", read_model },
	{ "spi", read_spi },
	{ "i2c", read_i2c },
	{ "address", read_address },
	{ "dc", config_read_output, LINE_DC },
	{ "reset", config_read_output, LINE_RESET },
	{ "supply", read_reference },
	{ "cs", config_read_select },
	{ "switch", config_read_switch },
	{ ANY_SWITCH_KEY, config_read_switch, true, .repeats = true },
	{ "position", read_position },
	{ "rotate", read_simple, KEY_ROTATE },
	{ "brightness", read_simple, KEY_BRIGHTNESS },
	{ "colors", read_simple, KEY_COLORS },
	{ "swap-colors", read_simple, KEY_SWAP_COLORS },
	{ "max-contrast", read_simple, KEY_MAX_CONTRAST },
	{ "debounce", read_time, TIME_DEBOUNCE },
	{ "hold-after", read_time, TIME_HOLD },
	{ "repeat-every", read_time, TIME_REPEAT },
	{ "shift-after", read_idle, IDLE_SHIFTED },
	{ "dim-after", read_idle, IDLE_DIMMED },
	{ "dim-to", read_dim_level },
	{ "saver-after", read_idle, IDLE_SAVER },
	{ "off-after", read_idle, IDLE_OFF },
	{ "wake-only", read_simple, KEY_WAKE_ONLY },
	{ "clock", read_clock },
	{ "spi-mode", read_simple, KEY_SPI_MODE },
	{ "accelerate", read_simple, KEY_ACCELERATE },
	{ "refresh-every", read_time, TIME_REFRESH },
	{ 0 },
};
_Static_assert(ARRAY_SIZE(panel_keys) <= SECTION_KEYS_MAX, "a section notes the line of each key");

static const struct config_key kit_keys[] = {
	{ "switch1", read_reference, 0 },
	{ "switch2", read_reference, 1 },
	{ "rocker", read_reference, 2 },
	{ "port", read_path, PATH_KIT_PORT },
	{ "device", read_path, PATH_KIT_DEVICE },
	{ "dialect", read_simple, KEY_DIALECT },
	{ 0 },
};

static const struct config_key decoder_keys[] = {
	{ "address", config_read_line_list, LINE_ADDRESS },
	{ 0 },
};

static const struct config_key matrix_keys[] = {
	{ "rows", config_read_line_list, LINE_ROW },
	{ "columns", config_read_line_list, LINE_COLUMN },
	{ "diodes", read_simple, KEY_DIODES },
	{ 0 },
};

const struct config_key *const config_keys[SECTION_KIND_COUNT] = {
	[SECTION_DAEMON] = daemon_keys,	  [SECTION_SUPPLY] = supply_keys,
	[SECTION_PANEL] = panel_keys,	  [SECTION_KIT] = kit_keys,
	[SECTION_DECODER] = decoder_keys, [SECTION_MATRIX] = matrix_keys,
};
