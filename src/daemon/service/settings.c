/* SPDX-License-Identifier: MIT */
#include "service/settings.h"

struct settings *settings_new(void)
{
	AUTO(settings_free) struct settings *settings = calloc(1, sizeof(*settings));
	struct wiring *wiring;

	if (!settings)
		return NULL;
	settings->kit = (struct kit_settings){ NO_PANEL, NO_PANEL, NO_PANEL };
	settings->panels = calloc(PANELS_MAX, sizeof(*settings->panels));
	wiring = settings->wiring = calloc(1, sizeof(*wiring));
	if (!settings->panels || !wiring)
		return NULL;
	wiring->lines = calloc(WIRING_LINES_MAX, sizeof(*wiring->lines));
	wiring->supplies = calloc(WIRING_SUPPLIES_MAX, sizeof(*wiring->supplies));
	wiring->buses = calloc(PANELS_MAX, sizeof(*wiring->buses));
	wiring->panels = calloc(PANELS_MAX, sizeof(*wiring->panels));
	if (!wiring->lines || !wiring->supplies || !wiring->buses || !wiring->panels)
		return NULL;
	return TAKE(settings);
}

void settings_free(struct settings *settings)
{
	if (!settings)
		return;
	if (settings->wiring) {
		free(settings->wiring->lines);
		free(settings->wiring->supplies);
		free(settings->wiring->buses);
		free(settings->wiring->panels);
	}
	for (char **font = settings->fonts; *font; font++)
		free(*font);
	free(settings->wiring);
	free(settings->panels);
	free(settings->kit.port);
	free(settings->kit.device);
	free(settings->socket);
	free(settings->store);
	free(settings);
}

static bool line_equal(const struct wiring_line *a, const struct wiring_line *b)
{
	return a->role == b->role && strcmp(a->name, b->name) == 0 && a->offset == b->offset &&
	       a->inverted == b->inverted;
}

static bool supply_equal(const struct wiring_supply *a, const struct wiring_supply *b)
{
	return strcmp(a->name, b->name) == 0 && a->vcc == b->vcc && a->vdd == b->vdd &&
	       a->settle_us == b->settle_us;
}

static bool decoder_equal(const struct wiring_decoder *a, const struct wiring_decoder *b)
{
	return a->index == b->index && a->bits == b->bits &&
	       memcmp(a->address, b->address, sizeof(a->address)) == 0;
}

static bool matrix_equal(const struct wiring_matrix *a, const struct wiring_matrix *b)
{
	return strcmp(a->name, b->name) == 0 && a->row_count == b->row_count &&
	       a->column_count == b->column_count && a->has_diodes == b->has_diodes &&
	       memcmp(a->rows, b->rows, sizeof(a->rows)) == 0 &&
	       memcmp(a->columns, b->columns, sizeof(a->columns)) == 0;
}

static bool panel_equal(const struct wiring_panel *a, const struct wiring_panel *b)
{
	return strcmp(a->name, b->name) == 0 && a->part == b->part &&
	       strcmp(a->device, b->device) == 0 && a->i2c_address == b->i2c_address &&
	       a->bus == b->bus && a->supply == b->supply && a->dc == b->dc &&
	       a->reset == b->reset && a->cs == b->cs && a->decoder_output == b->decoder_output &&
	       decoder_equal(&a->decoder, &b->decoder) &&
	       memcmp(&a->switches, &b->switches, sizeof(a->switches)) == 0 &&
	       memcmp(a->contacts, b->contacts, sizeof(a->contacts)) == 0 &&
	       a->clock_hz == b->clock_hz && a->spi_mode == b->spi_mode &&
	       a->max_contrast == b->max_contrast && a->accelerate == b->accelerate &&
	       a->refresh_us == b->refresh_us && a->swap_colors == b->swap_colors;
}

bool wiring_equal(const struct wiring *a, const struct wiring *b)
{
	bool equal = a->line_count == b->line_count && a->supply_count == b->supply_count &&
		     a->panel_count == b->panel_count && a->matrix_count == b->matrix_count;

	for (size_t i = 0; equal && i < a->line_count; i++)
		equal = line_equal(&a->lines[i], &b->lines[i]);
	for (size_t i = 0; equal && i < a->supply_count; i++)
		equal = supply_equal(&a->supplies[i], &b->supplies[i]);
	for (size_t i = 0; equal && i < a->matrix_count; i++)
		equal = matrix_equal(&a->matrices[i], &b->matrices[i]);
	for (size_t i = 0; equal && i < a->panel_count; i++)
		equal = panel_equal(&a->panels[i], &b->panels[i]);
	return equal;
}
