/* SPDX-License-Identifier: MIT */
#include "kit/pixels.h"

const struct geometry *kit_part_geometry(enum kit_part part)
{
	static const struct geometry geometries[] = {
		{ 64, 48, PIXEL_COLOR }, /* KIT_STANDARD */
		{ 52, 36, PIXEL_COLOR }, /* KIT_DISPLAY */
		{ 96, 64, PIXEL_MONO },	 /* KIT_ROCKER */
		{ 96, 64, PIXEL_COLOR }, /* KIT_FRAMELESS */
	};

	return &geometries[part - KIT_PART_FIRST];
}

enum kit_part kit_part_of(const struct geometry *geometry)
{
	for (enum kit_part part = KIT_PART_FIRST; part <= KIT_PART_LAST; part++) {
		const struct geometry *own = kit_part_geometry(part);

		if (own->format == geometry->format &&
		    ((own->width == geometry->width && own->height == geometry->height) ||
		     (own->width == geometry->height && own->height == geometry->width)))
			return part;
	}
	return 0;
}

size_t kit_picture_size(enum kit_part part)
{
	const struct geometry *geometry = kit_part_geometry(part);
	size_t pixels = (size_t)geometry->width * geometry->height;

	return geometry->format == PIXEL_MONO ? pixels / 8 : pixels * 2;
}

struct frame *kit_picture_decode(enum kit_part part, const uint8_t *bytes)
{
	struct frame *frame = frame_new_for(kit_part_geometry(part));

	for (size_t i = 0; frame && i < frame_pixel_count(frame); i++)
		frame->pixels[i] = part == KIT_ROCKER ? bytes[i / 8] >> (7 - i % 8) & 1
						      : bytes[2 * i] << 8 | bytes[2 * i + 1];
	return frame;
}

void kit_picture_encode(const struct frame *frame, uint8_t *bytes)
{
	for (size_t i = 0; i < frame_pixel_count(frame); i++) {
		if (frame->format == PIXEL_MONO) {
			bytes[i / 8] = (i % 8 ? bytes[i / 8] << 1 : 0) | frame->pixels[i];
		} else {
			bytes[2 * i] = frame->pixels[i] >> 8;
			bytes[2 * i + 1] = frame->pixels[i] & 0xFF;
		}
	}
}
