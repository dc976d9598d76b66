/* SPDX-License-Identifier: MIT */
#include "config/config.h"

#include "base/unicode.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
	AUTO(settings_free) struct settings *settings = NULL;
	AUTO_BUFFER struct buffer problems = { 0 };
	AUTO_FREE char *printed = NULL;
	size_t printed_size;
	FILE *out;

	if (config_parse("fuzz", bytes, size, &settings, &problems) < 0) {
		if (problems.size == 0 || !utf8_is_valid(buffer_text(&problems)))
			abort();
		return 0;
	}
	for (size_t i = 0; i < settings->wiring->panel_count; i++) {
		const struct wiring_panel *panel = &settings->wiring->panels[i];

		if (panel->clock_hz > panel->part->timing.max_clock_hz || panel->dc == NO_LINE ||
		    panel->reset == NO_LINE ||
		    settings->wiring->supplies[panel->supply].vcc == NO_LINE)
			abort();
	}
	out = open_memstream(&printed, &printed_size);
	config_print(settings, out);
	fclose(out);
	return 0;
}
