/* SPDX-License-Identifier: MIT */
#include "ctl/output.h"
#include "ctl/pictures.h"

/* Beyond this a figure means only that wear is not what will end the part. */
#define YEARS_SHOWN_MAX 100

static void print_basis(void)
{
	print_text(
		"\nThese figures are the makers' linear model, not a measurement: a pixel is at\n"
		"half brightness after a fixed amount of drive.\n");
}

static void print_unrated(const char *name)
{
	print_line("%s: the maker gives no rated life, so there is no forecast.", name);
}

/* For a rated part, null stands for a pixel that is never lit. */
static void add_years(struct table *table, bool rated, struct json_object *years)
{
	if (!rated)
		table_cell(table, "-");
	else if (!years || json_object_get_double(years) > YEARS_SHOWN_MAX)
		table_cell(table, "over %d", YEARS_SHOWN_MAX);
	else
		table_cell(table, "%.1f", json_object_get_double(years));
}

static void add_wear_row(struct table *table, struct json_object *panel, const char *which)
{
	struct json_object *pixel = json_member(panel, which);
	bool rated = json_flag(panel, "rated");

	table_cell(table, "%s", json_text(panel, "name"));
	table_cell(table, "%.1f", json_number(panel, "hours_on"));
	table_cell(table, "%s", which);
	if (rated)
		table_cell(table, "%.2f %%", json_number(pixel, "used_percent"));
	else
		table_cell(table, "-");
	add_years(table, rated, json_member(pixel, "years_left"));
	add_years(table, rated, json_member(pixel, "years_left_as_now"));
	table_end_row(table);
}

static int show_wear(struct ctl *ctl, const char *name)
{
	struct json_object *report, *panels;
	struct table table = { 0 };
	int r = ctl_call_json(ctl, OLEDD_LIST("life", name), NULL, NULL, &report);

	if (r < 0)
		return r;
	set_result(ctl, report);
	if (ctl->command.json)
		return 0;

	panels = json_member(report, "panels");
	table_row(&table, OLEDD_LIST("PANEL", "HOURS ON", "PIXEL", "LIFE USED", "YEARS LEFT",
				     "WITH THIS PICTURE"));
	for (size_t i = 0; i < json_length(panels); i++) {
		add_wear_row(&table, json_item(panels, i), "average");
		add_wear_row(&table, json_item(panels, i), "worst");
	}
	table_print(&table);
	print_basis();
	for (size_t i = 0; i < json_length(panels); i++)
		if (!json_flag(json_item(panels, i), "rated"))
			print_unrated(json_text(json_item(panels, i), "name"));
	return 0;
}

static void add_forecast_row(struct table *table, struct json_object *report, const char *which)
{
	struct json_object *pixel = json_member(report, which);

	table_cell(table, "%s", which);
	table_cell(table, "%.1f %%", json_number(pixel, "drive_percent"));
	if (json_member(pixel, "hours"))
		table_cell(table, "%.0f", json_number(pixel, "hours"));
	else
		table_cell(table, "-");
	add_years(table, json_flag(report, "rated"), json_member(pixel, "years"));
	table_end_row(table);
}

static void print_estimate(struct json_object *report)
{
	struct table table = { 0 };

	print_line("%s at brightness %d, for %g hours a day", json_text(report, "model"),
		   json_int(report, "brightness"), json_number(report, "hours_a_day"));
	if (json_flag(report, "rated"))
		print_line("Rated for %d hours with %d %% lit", json_int(report, "rated_hours"),
			   json_int(report, "rated_lit_percent"));
	print_text("\n");
	table_row(&table, OLEDD_LIST("PIXEL", "DRIVE", "HOURS", "YEARS"));
	add_forecast_row(&table, report, "average");
	add_forecast_row(&table, report, "worst");
	table_print(&table);
	print_basis();
	if (!json_flag(report, "rated"))
		print_unrated(json_text(report, "model"));
}

static int estimate(struct ctl *ctl, const char *name, const char *path)
{
	AUTO_PICTURE struct picture picture = { 0 };
	struct json_object *report;
	int r = picture_load(ctl, path, TARGET_MODEL, name, &picture);

	if (r < 0)
		return r;
	r = ctl_call_json(ctl, OLEDD_LIST("life", "estimate", name), picture.options.list,
			  &picture.png, &report);
	if (r < 0)
		return picture_blame(ctl, path, r);
	set_result(ctl, report);
	if (!ctl->command.json)
		print_estimate(report);
	return 0;
}

int verb_life(struct ctl *ctl)
{
	const char *name = ctl->command.arguments[0], *picture = ctl_option(ctl, "estimate");
	const char *map = ctl_option(ctl, "map"), *reset = ctl_option(ctl, "reset");
	int r = 0;

	if (!name && (picture || map || reset))
		return ctl_misuse(ctl, "--%s needs a panel%s",
				  picture ? "estimate"
				  : map	  ? "map"
					  : "reset",
				  picture ? " or a model" : "");
	if (picture && (map || reset))
		return ctl_misuse(ctl, "--estimate goes with neither --map nor --reset");
	if (picture)
		return estimate(ctl, name, picture);
	if (ctl_request_options(ctl).list[0])
		return ctl_misuse(ctl, "--%s goes only with --estimate",
				  ctl_request_options(ctl).list[0]);
	if (!map && !reset)
		return show_wear(ctl, name);

	/* In this order, the map is a last record of the part that was replaced. */
	if (map)
		r = save_reply(ctl, OLEDD_LIST("life", "map", name), map);
	if (r == 0 && reset)
		r = ctl_call(ctl, OLEDD_LIST("life", "reset", name), NULL, NULL, NULL);
	return r;
}
