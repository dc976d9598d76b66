/* SPDX-License-Identifier: MIT */
#include <png.h>

#include "picture/convert.h"
#include "picture/png-file.h"

/* Rows of one byte a sample, whatever the depth. */
struct raster {
	const uint8_t *samples;
	int width;
	int height;
	int color_type;
	int depth;
};

/* With a valid raster, all that can go wrong is memory. */
static void on_error(png_structp png, UNUSED const char *message)
{
	png_longjmp(png, 1);
}

static void on_write(png_structp png, png_bytep bytes, size_t size)
{
	if (buffer_append(png_get_io_ptr(png), bytes, size) < 0)
		png_longjmp(png, 1);
}

static void on_flush(UNUSED png_structp png)
{
}

static void write_raster(png_structp png, png_infop info, const struct raster *raster)
{
	png_set_IHDR(png, info, raster->width, raster->height, raster->depth, raster->color_type,
		     PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
	/* Pixels with few levels repeat exactly, which a filter would hide from deflate. */
	png_set_filter(png, PNG_FILTER_TYPE_BASE, PNG_FILTER_NONE);
	png_write_info(png, info);
	png_set_packing(png);
	for (int y = 0; y < raster->height; y++)
		png_write_row(png, raster->samples +
					   (size_t)y * raster->width * png_get_channels(png, info));
	png_write_end(png, NULL);
}

static int try_write_raster(png_structp png, png_infop info, const struct raster *raster)
{
	if (setjmp(png_jmpbuf(png)))
		return -ENOMEM;
	write_raster(png, info, raster);
	return 0;
}

static int encode(const struct raster *raster, struct buffer *out)
{
	png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, on_error, NULL);
	png_infop info = png_create_info_struct(png);
	int r = -ENOMEM;

	if (info) {
		png_set_write_fn(png, out, on_write, on_flush);
		r = try_write_raster(png, info, raster);
	}
	png_destroy_write_struct(&png, &info);
	return r;
}

int png_encode_rgb(const uint8_t *rgb, int width, int height, struct buffer *out)
{
	return encode(&(struct raster){ rgb, width, height, PNG_COLOR_TYPE_RGB, 8 }, out);
}

int png_encode_image(const struct image *image, struct buffer *out)
{
	return encode(&(struct raster){ image->rgba, image->width, image->height,
					PNG_COLOR_TYPE_RGBA, 8 },
		      out);
}

int png_encode(const struct frame *frame, struct buffer *out)
{
	size_t count = frame_pixel_count(frame);
	AUTO_FREE uint8_t *samples = malloc(3 * count);

	if (!samples)
		return -ENOMEM;
	if (frame->format == PIXEL_COLOR) {
		frame_to_rgb(frame, samples);
		return png_encode_rgb(samples, frame->width, frame->height, out);
	}
	for (size_t i = 0; i < count; i++)
		samples[i] = frame->pixels[i];
	return encode(&(struct raster){ samples, frame->width, frame->height, PNG_COLOR_TYPE_GRAY,
					frame->format == PIXEL_GREY ? 4 : 1 },
		      out);
}
