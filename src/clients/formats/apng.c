/* SPDX-License-Identifier: MIT */
#include <png.h>
#include <zlib.h>

#include "base/clock.h"
#include "formats/canvas.h"
#include "picture/exif.h"
#include "picture/png-file.h"

/* libpng knows nothing of animation, so each frame is wrapped up as a PNG of its own. */

#define TYPE_SIZE 4
#define SEQUENCE_SIZE 4
#define HEADER_SIZE 13
#define ANIMATION_CONTROL_SIZE 8
#define FRAME_CONTROL_SIZE 26
#define TABLE_SIZE_MAX (3 * 256)
#define DEFAULT_DELAY_DIVISOR 100

struct chunk {
	const uint8_t *type; /* NULL if there is none */
	const uint8_t *data;
	uint32_t size;
};

struct apng {
	const uint8_t *file;
	const uint8_t *end;
	struct chunk header;
	struct chunk palette;
	struct chunk transparency;
	struct chunk exif;
	struct chunk control; /* of the frame that is being painted */
	struct rect area;
	struct canvas *canvas;
};

static struct chunk chunk_at(const uint8_t *start, const uint8_t *end)
{
	size_t left = end - start;

	if (left < PNG_CHUNK_OVERHEAD || png_get_uint_32(start) > left - PNG_CHUNK_OVERHEAD)
		return (struct chunk){ 0 };
	return (struct chunk){ start + 4, start + 4 + TYPE_SIZE, png_get_uint_32(start) };
}

static struct chunk chunk_after(struct chunk chunk, const uint8_t *end)
{
	return chunk.type ? chunk_at(chunk.data + chunk.size + sizeof(uint32_t), end) : chunk;
}

static bool is(struct chunk chunk, const char *type)
{
	return chunk.type && memcmp(chunk.type, type, TYPE_SIZE) == 0;
}

bool picture_file_is_animated_png(const void *bytes, size_t size)
{
	const uint8_t *file = bytes;
	bool announced = false;

	if (!picture_file_is_png(bytes, size))
		return false;
	for (struct chunk chunk = chunk_at(file + PNG_SIGNATURE_SIZE, file + size);
	     chunk.type && !is(chunk, "IEND"); chunk = chunk_after(chunk, file + size)) {
		announced |= is(chunk, "acTL");
		if (announced ? is(chunk, "fcTL") : is(chunk, "IDAT"))
			return announced;
	}
	return false;
}

static int damaged(struct error *error, const char *how)
{
	return error_set(error, ERROR_BAD_PICTURE, "the PNG is damaged: %s", how);
}

static bool control_is_sound(struct chunk control, int width, int height)
{
	const uint8_t *data = control.data;

	return control.size == FRAME_CONTROL_SIZE &&
	       (int64_t)png_get_uint_32(data + 4) + png_get_uint_32(data + 12) <= width &&
	       (int64_t)png_get_uint_32(data + 8) + png_get_uint_32(data + 16) <= height &&
	       data[24] <= DISPOSAL_RESTORE && data[25] <= 1;
}

/* Notes a chunk that comes before the pixels. False if it makes no sense. */
static bool note_preamble(struct apng *apng, struct chunk chunk, struct picture_file_info *info)
{
	if (is(chunk, "acTL")) {
		if (chunk.size != ANIMATION_CONTROL_SIZE)
			return false;
		info->plays = MIN(png_get_uint_32(chunk.data + 4), INT32_MAX);
	} else if (is(chunk, "eXIf")) {
		apng->exif = chunk;
	} else if (is(chunk, "PLTE") || is(chunk, "tRNS")) {
		*(is(chunk, "PLTE") ? &apng->palette : &apng->transparency) = chunk;
		return chunk.size <= TABLE_SIZE_MAX;
	}
	return true;
}

/* Checks all of the file but its pixels, and counts the frames. */
static int take_survey(struct apng *apng, int width, int height, struct picture_file_info *info,
		       struct error *error)
{
	uint32_t sequence = 0;
	bool before_pixels = true;

	info->frame_count = 0;
	for (struct chunk chunk = apng->header; !is(chunk, "IEND");
	     chunk = chunk_after(chunk, apng->end)) {
		if (!chunk.type)
			return error_set(error, ERROR_BAD_PICTURE, "the PNG is cut short");
		if (crc32(0, chunk.type, TYPE_SIZE + chunk.size) !=
		    png_get_uint_32(chunk.data + chunk.size))
			return damaged(error, "a checksum is wrong");
		before_pixels &= !is(chunk, "IDAT");
		if (before_pixels && !note_preamble(apng, chunk, info))
			return damaged(error, "a chunk has the wrong size");
		if ((is(chunk, "fcTL") || is(chunk, "fdAT")) &&
		    (chunk.size < SEQUENCE_SIZE || png_get_uint_32(chunk.data) != sequence++))
			return damaged(error, "its frames are out of order");
		if (is(chunk, "fcTL") && !control_is_sound(chunk, width, height))
			return damaged(error, "a frame's place or mode makes no sense");
		info->frame_count += is(chunk, "fcTL");
	}
	return canvas_check_limits("animated PNG", width, height, info->frame_count,
				   (uint64_t)width * height * info->frame_count, error);
}

static void put_chunk(struct buffer *out, const char *type, const void *data, uint32_t size)
{
	uint8_t length[4], sum[4];

	png_save_uint_32(length, size);
	png_save_uint_32(sum, crc32(crc32(0, (const uint8_t *)type, TYPE_SIZE), data, size));
	buffer_append(out, length, sizeof(length));
	buffer_append(out, type, TYPE_SIZE);
	buffer_append(out, data, size);
	buffer_append(out, sum, sizeof(sum));
}

static void wrap_frame(const struct apng *apng, struct buffer *out)
{
	uint8_t header[HEADER_SIZE];

	memcpy(header, apng->header.data, sizeof(header));
	png_save_uint_32(header, apng->area.width);
	png_save_uint_32(header + 4, apng->area.height);
	buffer_append(out, apng->file, PNG_SIGNATURE_SIZE);
	put_chunk(out, "IHDR", header, sizeof(header));
	if (apng->palette.type)
		put_chunk(out, "PLTE", apng->palette.data, apng->palette.size);
	if (apng->transparency.type)
		put_chunk(out, "tRNS", apng->transparency.data, apng->transparency.size);
	for (struct chunk chunk = chunk_after(apng->control, apng->end);
	     chunk.type && !is(chunk, "fcTL") && !is(chunk, "IEND");
	     chunk = chunk_after(chunk, apng->end)) {
		uint32_t skipped = is(chunk, "fdAT") ? SEQUENCE_SIZE : 0;

		if (skipped || is(chunk, "IDAT"))
			put_chunk(out, "IDAT", chunk.data + skipped, chunk.size - skipped);
	}
	put_chunk(out, "IEND", "", 0);
}

static void lay_over(uint8_t *under, const uint8_t *over)
{
	int top = over[3] * 255, bottom = under[3] * (255 - over[3]), both = top + bottom;

	for (int i = 0; top > 0 && i < 3; i++)
		under[i] = (over[i] * top + under[i] * bottom + both / 2) / both;
	under[3] = (both + 127) / 255;
}

static void paint_pixels(void *userdata, int x, int y, int step, const uint8_t *rgba, int count)
{
	const struct apng *apng = userdata;
	size_t start = (size_t)(apng->area.y + y) * apng->canvas->width + apng->area.x + x;
	bool blends = apng->control.data[25];

	for (int i = 0; i < count; i++, rgba += 4) {
		uint8_t *pixel = apng->canvas->rgba + 4 * (start + i * step);

		if (blends)
			lay_over(pixel, rgba);
		else
			memcpy(pixel, rgba, 4);
	}
}

static int paint(struct canvas *canvas, void *userdata, struct error *error)
{
	AUTO_BUFFER struct buffer png = { 0 };
	struct apng *apng = userdata;
	struct byte_reader reader;

	wrap_frame(apng, &png);
	if (png.failed)
		return error_no_memory(error);
	apng->canvas = canvas;
	reader = byte_reader_from_memory(png.data, png.size);
	return png_decode_pixels(&reader, &(struct pixel_sink){ NULL, paint_pixels, apng }, error);
}

static int play_frame(struct reading *reading, struct canvas *canvas, struct apng *apng)
{
	const uint8_t *data = apng->control.data;
	unsigned divisor = png_get_uint_16(data + 22);
	unsigned delay_ms =
		1000 * png_get_uint_16(data + 20) / (divisor ? divisor : DEFAULT_DELAY_DIVISOR);

	apng->area = (struct rect){ png_get_uint_32(data + 12), png_get_uint_32(data + 16),
				    png_get_uint_32(data + 4), png_get_uint_32(data + 8) };
	return canvas_play(
		canvas, reading,
		&(struct patch){ apng->area, data[24], true, delay_ms * US_PER_MS, paint, apng });
}

int read_animated_png(struct reading *reading)
{
	AUTO_CANVAS struct canvas canvas = { 0 };
	struct apng apng = { reading->bytes, reading->bytes + reading->size };
	struct picture_shape shape;
	int width, height;
	int r = png_peek_size(reading->bytes, reading->size, &width, &height, reading->error);

	if (r < 0)
		return r;
	apng.header = chunk_at(apng.file + PNG_SIGNATURE_SIZE, apng.end);
	if (apng.header.size != HEADER_SIZE)
		return damaged(reading->error, "it has no header");
	r = take_survey(&apng, width, height, &reading->info, reading->error);
	if (r < 0)
		return r;
	shape = exif_shape(apng.exif.data, MIN(apng.exif.size, EXIF_BYTES_MAX), width, height);
	r = canvas_begin(&canvas, reading, &shape);
	/* A default image that no fcTL precedes is thus passed over. */
	for (apng.control = apng.header; r == 0 && !is(apng.control, "IEND");
	     apng.control = chunk_after(apng.control, apng.end))
		if (is(apng.control, "fcTL"))
			r = play_frame(reading, &canvas, &apng);
	return r;
}
