/* SPDX-License-Identifier: MIT */
#include "base/clock.h"
#include "sim/replica.h"

#define LINE_SETTLE_US (1 * US_PER_MS)
#define AREA_SETTLE_US (3 * US_PER_MS)

/* Blue, green and red come as six bits each; blue and red lose the lowest. */
static uint16_t color_from(const uint8_t *values)
{
	return (values[0] >> 1 & 0x1F) << 11 | (values[1] & 0x3F) << 5 | (values[2] >> 1 & 0x1F);
}

static void plot(struct replica *replica, int x, int y, uint16_t pixel)
{
	replica->memory[y][x] = pixel;
	replica->written[y][x] = true;
}

static bool is_in_memory(const struct replica *replica, int x, int y)
{
	return x < replica->type->columns && y < replica->type->rows;
}

static void draw_line(struct replica *replica, const uint8_t *values)
{
	int steps = MAX(MAX(abs(values[2] - values[0]), abs(values[3] - values[1])), 1);

	for (int i = 0; i <= steps; i++)
		plot(replica, (values[0] * (steps - i) + values[2] * i + steps / 2) / steps,
		     (values[1] * (steps - i) + values[3] * i + steps / 2) / steps,
		     color_from(values + 4));
}

static void draw_rectangle(struct replica *replica, struct rect area, uint16_t outline,
			   const uint16_t *inside)
{
	for (int y = 0; y < area.height; y++) {
		for (int x = 0; x < area.width; x++) {
			if (x == 0 || y == 0 || x == area.width - 1 || y == area.height - 1)
				plot(replica, area.x + x, area.y + y, outline);
			else if (inside)
				plot(replica, area.x + x, area.y + y, *inside);
		}
	}
}

static void copy(struct replica *replica, struct rect area, int to_x, int to_y)
{
	bool overlaps = abs(to_x - area.x) < area.width && abs(to_y - area.y) < area.height;
	uint16_t flip = replica->registers.ssd1331.invert_copies ? 0xFFFF : 0;

	if (!is_in_memory(replica, to_x + area.width - 1, to_y + area.height - 1)) {
		replica_object(replica, "a copy would end outside the memory");
		return;
	}
	if (overlaps && (to_y > area.y || to_x > area.x))
		replica_object(replica, "a copy went rightwards or downwards onto its own source");
	if (!replica_has_written(replica, area))
		replica_object(replica, "a copy read unwritten memory");
	for (int y = 0; y < area.height; y++)
		for (int x = 0; x < area.width; x++)
			plot(replica, to_x + x, to_y + y,
			     replica->memory[area.y + y][area.x + x] ^ flip);
}

static uint8_t dim_level(int level)
{
	return level < 16 ? level : level / 4;
}

static void dim(struct replica *replica, struct rect area)
{
	for (int y = area.y; y < area.y + area.height; y++) {
		for (int x = area.x; x < area.x + area.width; x++) {
			uint16_t pixel = replica->memory[y][x];
			uint8_t levels[] = { dim_level((pixel >> 11) * 2),
					     dim_level(pixel >> 5 & 0x3F),
					     dim_level((pixel & 0x1F) * 2) };

			replica->memory[y][x] = color_from(levels);
		}
	}
}

void ssd1331_draw(struct replica *replica)
{
	struct registers *registers = &replica->registers;
	const uint8_t *values = registers->command.values, code = registers->command.code;
	struct rect area = { values[0], values[1], values[2] - values[0] + 1,
			     values[3] - values[1] + 1 };
	uint16_t inside = code == 0x22 ? color_from(values + 7) : 0;

	registers->ssd1331.busy_until_us =
		replica->end_us + (code == 0x21 ? LINE_SETTLE_US : AREA_SETTLE_US);
	if (registers->motion.running)
		replica_object(replica, "memory was written while scrolling");
	if (!registers->on)
		replica_object(replica, "command %02X came while the display was off", code);
	if ((code == 0x22 || code == 0x23) && !registers->ssd1331.fill_known)
		replica_object(replica,
			       "command %02X came with no fill mode set since a failed message",
			       code);
	if (!is_in_memory(replica, MAX(values[0], values[2]), MAX(values[1], values[3])) ||
	    (code != 0x21 && (area.width < 1 || area.height < 1))) {
		replica_object(replica, "the area of command %02X is not inside the memory", code);
		return;
	}
	if (code == 0x21)
		draw_line(replica, values);
	else if (code == 0x22)
		draw_rectangle(replica, area, color_from(values + 4),
			       registers->ssd1331.fill ? &inside : NULL);
	else if (code == 0x23)
		copy(replica, area, values[4], values[5]);
	else if (code == 0x24)
		dim(replica, area);
	else
		draw_rectangle(replica, area, inside, &inside);
}
