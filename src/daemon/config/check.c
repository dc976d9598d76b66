/* SPDX-License-Identifier: MIT */
/* What only the whole configuration can show. */
#include <strings.h>

#include "config/reader.h"
#include "driver/driver.h"

/* Only for pricing updates, in which the ratios matter. */
#define I2C_NOMINAL_HZ 400000
/* A loose wire can take a module's set-up between two messages, and nothing tells of that. */
#define I2C_REFRESH_US (30 * US_PER_SECOND)

static void resolve_supply(struct config_reader *reader, const struct section *section)
{
	const struct wiring *wiring = reader->settings->wiring;
	const char *name = section->references[0];

	for (size_t i = 0; i < wiring->supply_count; i++)
		if (strcasecmp(wiring->supplies[i].name, name) == 0)
			panel_of(reader, section)->supply = (int)i;
	if (*name && panel_of(reader, section)->supply == NO_SUPPLY)
		config_complain(reader, section, "supply", "there is no [supply %s]; add it", name);
}

static void resolve_bus(struct config_reader *reader, const struct section *section)
{
	struct wiring *wiring = reader->settings->wiring;
	struct wiring_bus bus;
	size_t i = 0;

	snprintf(bus.name, sizeof(bus.name), "%s%u",
		 config_key_line(section, "i2c") ? "i2c" : "spi", section->bus);
	while (i < wiring->bus_count && strcmp(wiring->buses[i].name, bus.name) != 0)
		i++;
	if (i == wiring->bus_count)
		wiring->buses[wiring->bus_count++] = bus;
	panel_of(reader, section)->bus = (int)i;
}

static void check_clock(struct config_reader *reader, const struct section *section)
{
	struct wiring_panel *panel = panel_of(reader, section);
	const struct part *part = panel->part;
	struct error limit;

	if (panel->clock_hz == 0)
		panel->clock_hz = part->timing.clock_hz;
	if (panel->clock_hz <= part->timing.max_clock_hz)
		return;
	panel->clock_hz = part->timing.max_clock_hz;
	error_format(&limit, ERROR_INVALID_ARGUMENT, "the %s takes at most %gMHz", part->model,
		     panel->clock_hz / 1e6);
	if (!part->is_module) {
		config_complain(reader, section, "clock", "%s", limit.message);
		return;
	}
	/* Sources differ on a module's limit, and a release has allowed more. */
	error_prefix(&limit, "[%s] clock is lowered", section->title);
	config_warn(config_key_line(section, "clock"), limit.message, reader);
}

static void check_against_part(struct config_reader *reader, const struct section *section)
{
	struct wiring_panel *panel = panel_of(reader, section);
	const struct part *part = panel->part;
	bool only_256_colors = reader->settings->panels[section->index].only_256_colors;

	/* One that is meant beside the part's own can have any other name. */
	if (switch_set_has(&panel->switches, SWITCH_MAIN) && part->switches >> SWITCH_MIDDLE & 1)
		config_complain(reader, section, "switch",
				"the %s has no such switch; use switch-top, switch-middle and "
				"switch-bottom",
				part->model);
	if (part->switches >> SWITCH_MIDDLE & 1 && part->switches & ~panel->switches.ids &&
	    switch_set_has(&panel->switches, SWITCH_FIRST_OWN))
		config_warn(section->switch_lines[SWITCH_FIRST_OWN],
			    "this is a further switch; the rocker's own are switch-top, "
			    "switch-middle and switch-bottom, and not all of those are given",
			    reader);
	panel->switches.ids |= part->switches;
	check_clock(reader, section);
	if (panel->swap_colors && !(part->is_module && part->geometry.format == PIXEL_COLOR))
		config_complain(
			reader, section, "swap-colors",
			"this is for colour modules, and the %s is not one; remove the line",
			part->model);
	if (config_key_line(section, "max-contrast") && !driver_of(part)->takes_max_contrast)
		config_complain(reader, section, "max-contrast",
				"the maker fixes the %s's contrast; use brightness", part->model);
	if (config_key_line(section, "colors") && part->geometry.format != PIXEL_COLOR)
		config_complain(reader, section, "colors", "the %s has no colour; remove the line",
				part->model);
	else if (only_256_colors && !part_has_256_colors(part))
		config_complain(reader, section, "colors",
				"the %s has no mode of 256 colours; remove the line", part->model);
	else if (only_256_colors && !panel->accelerate)
		config_complain(reader, section, "colors",
				"accelerate = no keeps to 16-bit writes; remove one of the two");
}

/* Returns whether it complained. */
static bool check_pair(struct config_reader *reader, const struct section *section,
		       const struct section *earlier)
{
	const struct wiring_panel *panel = panel_of(reader, section),
				  *other = panel_of(reader, earlier);
	const struct panel_settings *own = &reader->settings->panels[section->index],
				    *others = &reader->settings->panels[earlier->index];
	unsigned problems = reader->problem_count;
	bool same_device = *panel->device && *other->device && panel->bus == other->bus &&
			   section->spi_select == earlier->spi_select &&
			   panel->i2c_address == other->i2c_address;

	if (same_device && panel->i2c_address)
		config_complain(
			reader, section, "address",
			"[%s] has 0x%02X on this bus too; move one module to the other address",
			earlier->title, panel->i2c_address);
	else if (same_device &&
		 (!config_key_line(section, "cs") || !config_key_line(earlier, "cs")))
		config_complain(reader, section, "spi",
				"[%s] uses %s too; choose another device, or give [%s] a cs line",
				earlier->title, other->device,
				(config_key_line(earlier, "cs") ? section : earlier)->title);
	else if (same_device && section->decoder != earlier->decoder)
		config_complain(reader, section, "cs",
				"[%s] uses %s too, whose messages all go through a decoder; put "
				"both on the same decoder, or choose another device",
				earlier->title, other->device);
	if (panel->part && other->part && panel->reset != NO_LINE && panel->reset == other->reset &&
	    driver_of(panel->part)->powers_up_in_reset !=
		    driver_of(other->part)->powers_up_in_reset)
		config_complain(
			reader, section, "reset",
			"shared with [%s], but a rocker powers up in another order than other "
			"parts; give rockers a reset line of their own",
			earlier->title);
	if (own->row > 0 && own->row == others->row && own->column == others->column)
		config_complain(reader, section, "position",
				"[%s] is there already; choose another", earlier->title);
	return reader->problem_count > problems;
}

static void check_i2c(struct config_reader *reader, const struct section *section)
{
	static const char *const spi_keys[] = { "spi", "dc", "cs", "spi-mode" };
	struct wiring_panel *panel = panel_of(reader, section);

	if (panel->part && !part_has_i2c(panel->part))
		config_complain(reader, section, "i2c", "the %s has no I2C; use spi and dc",
				panel->part->model);
	for (size_t i = 0; i < ARRAY_SIZE(spi_keys); i++)
		if (config_key_line(section, spi_keys[i]))
			config_complain(reader, section, spi_keys[i],
					"this is for SPI; remove either it or i2c");
	if (config_key_line(section, "clock"))
		config_complain(reader, section, "clock",
				"the kernel sets an I2C bus's clock; on a Raspberry Pi, use "
				"dtparam=i2c_arm_baudrate=400000");
	panel->clock_hz = I2C_NOMINAL_HZ;
	if (!config_key_line(section, "refresh-every"))
		panel->refresh_us = I2C_REFRESH_US;
	if (panel->i2c_address == 0)
		panel->i2c_address = MODULE_ADDRESS;
}

static void check_spi(struct config_reader *reader, const struct section *section)
{
	const struct part *part = panel_of(reader, section)->part;

	if (part && part_has_i2c(part) && !config_key_line(section, "spi")) {
		config_require(reader, section, "i2c",
			       "name its bus, such as /dev/i2c-1, or give spi and dc");
		return;
	}
	config_require(reader, section, "spi", "name its device, such as /dev/spidev0.0");
	config_require(reader, section, "dc", "name the GPIO line on its D/C pin");
	if (config_key_line(section, "address"))
		config_complain(reader, section, "address", "this is for I2C; remove the line");
}

static void check_power(struct config_reader *reader, const struct section *section)
{
	const struct part *part = panel_of(reader, section)->part;

	/* What a model that is unknown needs cannot be told. */
	if (part && !part->is_module) {
		config_require(reader, section, "reset", "name the GPIO line on its reset pin");
		config_require(reader, section, "supply",
			       "name the [supply] section that powers it");
	} else if (part && config_key_line(section, "supply")) {
		config_complain(
			reader, section, "supply",
			"the %s is a module with its own converter, and its set-up would overdrive "
			"a part that needs a supply; correct the model, or remove this line",
			part->model);
	}
}

/* Needs the modes and supplies of all panels. */
static void check_without_reset(struct config_reader *reader, const struct section *section)
{
	const struct wiring *wiring = reader->settings->wiring;
	const struct wiring_panel *panel = panel_of(reader, section);

	if (panel->reset != NO_LINE || panel->i2c_address)
		return;
	if (panel->spi_mode == 3 && panel->cs == NO_LINE)
		config_complain(
			reader, section, "reset",
			"missing; its bus is in SPI mode 3, whose first byte no part may hear");
	for (const struct wiring_panel *other = wiring->panels;
	     other < wiring->panels + wiring->panel_count; other++) {
		if (other->supply == NO_SUPPLY || wiring->supplies[other->supply].vdd == NO_LINE ||
		    (other->bus != panel->bus && other->dc != panel->dc))
			continue;
		config_complain(reader, section, "reset",
				"missing; without it, turning the module off would drive the "
				"inputs of [panel %s] while that has no VDD",
				other->name);
		return;
	}
}

static void check_panel(struct config_reader *reader, const struct section *section)
{
	config_require(reader, section, "model",
		       "name the part exactly, as oledd.conf(5) lists them");
	if (config_key_line(section, "i2c"))
		check_i2c(reader, section);
	else
		check_spi(reader, section);
	check_power(reader, section);
	resolve_supply(reader, section);
	resolve_bus(reader, section);
	config_join_hubs(reader, section);
	if (panel_of(reader, section)->part)
		check_against_part(reader, section);
	for (const struct section *earlier = reader->sections; earlier < section; earlier++)
		if (earlier->kind == SECTION_PANEL && check_pair(reader, section, earlier))
			break;
}

static void check_supply(struct config_reader *reader, const struct section *section)
{
	const struct wiring *wiring = reader->settings->wiring;
	bool used = false;

	config_require(reader, section, "vcc", "name the GPIO line that enables the high voltage");
	for (size_t i = 0; i < wiring->panel_count; i++)
		used |= wiring->panels[i].supply == section->index;
	if (!used && reader->problem_count == 0)
		config_complain(reader, section, "vcc",
				"no panel uses this supply; add \"supply = %s\" to one, or "
				"remove the section",
				wiring->supplies[section->index].name);
}

static int resolve_kit_panel(struct config_reader *reader, const struct section *section, int which)
{
	static const char *const keys[] = { "switch1", "switch2", "rocker" };
	const struct wiring *wiring = reader->settings->wiring;
	enum block_set blocks = strcmp(keys[which], "rocker") == 0 ? BLOCKS_ROCKER : BLOCKS_COLOR;
	const char *name = section->references[which];

	for (size_t i = 0; i < wiring->panel_count; i++) {
		const struct part *part = wiring->panels[i].part;

		if (strcasecmp(wiring->panels[i].name, name) != 0)
			continue;
		if (part && part->blocks != blocks)
			config_complain(reader, section, keys[which], "%s is an %s; name a %s",
					name, part->model,
					blocks == BLOCKS_ROCKER ? "rocker" : "colour part");
		return (int)i;
	}
	if (*name)
		config_complain(reader, section, keys[which], "there is no [panel %s]", name);
	return NO_PANEL;
}

static void check_kit(struct config_reader *reader, const struct section *section)
{
	struct kit_settings *kit = &reader->settings->kit;

	kit->switch1 = resolve_kit_panel(reader, section, 0);
	kit->switch2 = resolve_kit_panel(reader, section, 1);
	kit->rocker = resolve_kit_panel(reader, section, 2);
	if (kit->switch1 != NO_PANEL && kit->switch1 == kit->switch2)
		config_complain(reader, section, "switch2",
				"that is switch1 already; name another panel");
	if (kit->port && kit->device)
		config_complain(reader, section, "device", "give either port or device");
}

static void choose_kit_panels(struct settings *settings)
{
	struct kit_settings *kit = &settings->kit;

	if (kit->switch1 != NO_PANEL || kit->switch2 != NO_PANEL || kit->rocker != NO_PANEL)
		return;
	for (int i = (int)settings->wiring->panel_count - 1; i >= 0; i--) {
		const struct part *part = settings->wiring->panels[i].part;

		if (part->blocks == BLOCKS_ROCKER) {
			kit->rocker = i;
		} else if (part->blocks == BLOCKS_COLOR) {
			kit->switch2 = kit->switch1;
			kit->switch1 = i;
		}
	}
}

/* Where some panels have a position, the rest go into rows of their own beneath those. */
static void place_the_rest(struct config_reader *reader)
{
	struct panel_settings *panels = reader->settings->panels;
	int rows = 0, columns = 0, count = 0;

	for (size_t i = 0; i < reader->settings->wiring->panel_count; i++) {
		rows = MAX(rows, panels[i].row);
		columns = MAX(columns, panels[i].column);
	}
	for (size_t i = 0; columns > 0 && i < reader->section_count; i++) {
		const struct section *section = &reader->sections[i];

		if (section->kind != SECTION_PANEL || panels[section->index].row > 0)
			continue;
		panels[section->index].row = rows + 1 + count / columns;
		panels[section->index].column = 1 + count++ % columns;
		if (panels[section->index].row > POSITION_MAX)
			config_complain(
				reader, section, "position",
				"missing, and there is no row left beneath the others; give one");
	}
}

/* A message in mode 0 leaves the clock low, and on some controllers the next in mode 3 would then
 * get an extra edge. Every part takes either mode. */
static void unify_modes(struct wiring *wiring)
{
	struct wiring_panel *end = wiring->panels + wiring->panel_count;

	for (struct wiring_panel *panel = wiring->panels; panel < end; panel++)
		for (const struct wiring_panel *other = wiring->panels; other < end; other++)
			if (other->bus == panel->bus && other->spi_mode == 3 &&
			    other->cs == NO_LINE)
				panel->spi_mode = 3;
}

void config_check(struct config_reader *reader)
{
	const struct section *end = reader->sections + reader->section_count;

	for (const struct section *section = reader->sections; section < end; section++)
		if (section->kind == SECTION_PANEL)
			check_panel(reader, section);
	for (const struct section *section = reader->sections; section < end; section++) {
		if (section->kind == SECTION_SUPPLY)
			check_supply(reader, section);
		else if (section->kind == SECTION_KIT)
			check_kit(reader, section);
		else if (section->kind == SECTION_DECODER || section->kind == SECTION_MATRIX)
			config_check_hub(reader, section);
	}
	if (reader->problem_count > 0)
		return;
	choose_kit_panels(reader->settings);
	place_the_rest(reader);
	unify_modes(reader->settings->wiring);
	for (const struct section *section = reader->sections; section < end; section++)
		if (section->kind == SECTION_PANEL)
			check_without_reset(reader, section);
}
