/* SPDX-License-Identifier: MIT */
/* replay MODEL: plays another driver's messages to a simulated module, and writes what it then
 * shows as RGB. Each line of the input is "c" or "d", for the level of D/C, and one byte in hex. */

#include <stdio.h>

#include "picture/convert.h"
#include "sim/simulator.h"

int main(int argc, char **argv)
{
	const struct part *part = argc == 2 ? part_find(argv[1]) : NULL;
	struct wiring_panel panel = { "module",		part,	       .supply = NO_SUPPLY,
				      .reset = NO_LINE, .cs = NO_LINE, .clock_hz = 1000000 };
	struct wiring wiring = { &(struct wiring_line){ LINE_DC }, 1, .panels = &panel,
				 .panel_count = 1 };
	AUTO(frame_free) struct frame *glass = part ? frame_new_for(&part->geometry) : NULL;
	struct simulator *simulator = glass ? simulator_new(&wiring, SIMULATOR_STEPPED) : NULL;
	static uint8_t rgb[3 * FRAME_PIXELS_MAX];
	struct link *link;
	char line[8];

	if (!simulator)
		return EXIT_FAILURE;
	link = simulator_link(simulator);
	link->ops->output_open(link, 0, false, NULL);
	link->ops->device_open(link, 0, &(size_t){ 0 }, NULL);
	while (fgets(line, sizeof(line), stdin)) {
		link->ops->output_set(link, 0, line[0] == 'd');
		link->ops->spi_write(link, 0, &(uint8_t){ strtoul(line + 1, NULL, 16) }, 1, true);
	}
	simulator_look(simulator, 0, glass, &(struct simulator_sight){ 0 });
	link_free(link);
	frame_to_rgb(glass, rgb);
	return fwrite(rgb, 3, frame_pixel_count(glass), stdout) > 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
