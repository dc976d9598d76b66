/* SPDX-License-Identifier: MIT */
#include "base/parse.h"
#include "config/config.h"

static void print_line(const struct wiring *wiring, const char *label, int index, FILE *out)
{
	const struct wiring_line *line;

	if (index == NO_LINE)
		return;
	line = &wiring->lines[index];
	fprintf(out, "  %-13s %s", label, line->name);
	if (line->offset >= 0)
		fprintf(out, ":%d", line->offset);
	if (line->inverted)
		fputs(line->role == LINE_VCC || line->role == LINE_VDD ? " active-low"
								       : " active-high",
		      out);
	fputc('\n', out);
}

static void print_lines(const struct wiring *wiring, const char *noun, int first, const int *lines,
			int count, FILE *out)
{
	for (int i = 0; i < count; i++) {
		char label[32];

		snprintf(label, sizeof(label), "%s %d", noun, first + i);
		print_line(wiring, label, lines[i], out);
	}
}

static void print_hubs(const struct wiring *wiring, FILE *out)
{
	uint32_t printed = 0;

	for (size_t i = 0; i < wiring->panel_count; i++) {
		const struct wiring_decoder *decoder = &wiring->panels[i].decoder;

		if (decoder->bits == 0 || printed >> decoder->index & 1)
			continue;
		printed |= UINT32_C(1) << decoder->index;
		fprintf(out, "decoder %s: enabled by %s\n", decoder->name,
			wiring->panels[i].device);
		print_lines(wiring, "address bit", 0, decoder->address, decoder->bits, out);
	}
	for (size_t i = 0; i < wiring->matrix_count; i++) {
		const struct wiring_matrix *matrix = &wiring->matrices[i];

		fprintf(out, "matrix %s: %s diodes\n", matrix->name,
			matrix->has_diodes ? "with" : "without");
		print_lines(wiring, "row", 1, matrix->rows, matrix->row_count, out);
		print_lines(wiring, "column", 1, matrix->columns, matrix->column_count, out);
	}
}

static void print_idle_care(const struct idle_policy *policy, FILE *out)
{
	const char *separator = "";

	fprintf(out, "  %-14s", "when idle");
	for (int stage = IDLE_SHIFTED; stage < IDLE_STAGE_COUNT; stage++) {
		char after[DURATION_TEXT_SIZE];

		if (policy->after_us[stage] == NEVER)
			continue;
		fprintf(out, "%s%s", separator, idle_stage_names[stage]);
		if (stage == IDLE_DIMMED && policy->dims_to_level)
			fprintf(out, " to %d", policy->dim_level);
		fprintf(out, " after %s", format_duration(policy->after_us[stage], after));
		separator = ", ";
	}
	fputs(*separator ? "\n" : "no care\n", out);
}

static void print_panel(const struct settings *settings, size_t index, FILE *out)
{
	const struct wiring *wiring = settings->wiring;
	const struct wiring_panel *panel = &wiring->panels[index];
	const struct panel_settings *own = &settings->panels[index];

	fprintf(out, "panel %s: %s, %s\n", panel->name, panel->part->model,
		panel->part->description);
	if (panel->i2c_address)
		fprintf(out, "  %-14s%s at address 0x%02X\n", "i2c", panel->device,
			panel->i2c_address);
	else
		fprintf(out, "  %-14s%s at %gMHz, mode %d\n", "spi", panel->device,
			panel->clock_hz / 1e6, panel->spi_mode);
	print_line(wiring, "cs", panel->cs, out);
	if (panel->decoder.bits > 0)
		fprintf(out, "  %-14soutput %d of decoder %s\n", "cs", panel->decoder_output,
			panel->decoder.name);
	print_line(wiring, "dc", panel->dc, out);
	print_line(wiring, "reset", panel->reset, out);
	if (panel->supply != NO_SUPPLY)
		fprintf(out, "  %-14s%s\n", "supply", wiring->supplies[panel->supply].name);
	for (int id = 0; id < SWITCH_COUNT; id++) {
		char label[sizeof("switch ") + SWITCH_NAME_SIZE];

		snprintf(label, sizeof(label), "switch %s", switch_set_name(&panel->switches, id));
		if (panel->contacts[id].kind == CONTACT_ON_LINE)
			print_line(wiring, label, panel->contacts[id].line, out);
		else if (panel->contacts[id].kind == CONTACT_IN_MATRIX)
			fprintf(out, "  %-13s row %d, column %d of matrix %s\n", label,
				panel->contacts[id].row + 1, panel->contacts[id].column + 1,
				wiring->matrices[panel->contacts[id].matrix].name);
	}
	if (own->row > 0)
		fprintf(out, "  %-14srow %d, column %d\n", "position", own->row, own->column);
	fprintf(out, "  %-14sbrightness %d, rotated %d%s\n", "picture", own->brightness,
		own->rotate, panel->swap_colors ? ", red and blue swapped" : "");
	print_idle_care(&own->idle, out);
}

static void print_kit(const struct settings *settings, FILE *out)
{
	const struct kit_settings *kit = &settings->kit;
	const char *const labels[] = { "switch1", "switch2", "rocker" };
	const int panels[] = { kit->switch1, kit->switch2, kit->rocker };

	if (!kit->port && !kit->device)
		return;
	fprintf(out, "kit: %s\n", kit->port ? kit->port : kit->device);
	for (size_t i = 0; i < ARRAY_SIZE(panels); i++)
		if (panels[i] != NO_PANEL)
			fprintf(out, "  %-14s%s\n", labels[i],
				settings->wiring->panels[panels[i]].name);
}

void config_print(const struct settings *settings, FILE *out)
{
	const struct wiring *wiring = settings->wiring;

	for (size_t i = 0; i < wiring->supply_count; i++) {
		fprintf(out, "supply %s:\n", wiring->supplies[i].name);
		print_line(wiring, "vcc", wiring->supplies[i].vcc, out);
		print_line(wiring, "vdd", wiring->supplies[i].vdd, out);
	}
	print_hubs(wiring, out);
	for (size_t i = 0; i < wiring->panel_count; i++)
		print_panel(settings, i, out);
	print_kit(settings, out);
	if (wiring->panel_count == 0)
		fputs("No panel is configured: describe the wiring as oledd.conf(5) shows.\n", out);
}
