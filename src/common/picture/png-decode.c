/* SPDX-License-Identifier: MIT */
#include <png.h>

#include "picture/exif.h"
#include "picture/file-type.h"
#include "picture/png-file.h"

/* libpng inflates whatever follows the last row, a thousandfold if a file is made for that. No
 * encoder spends more on a row than twice its bytes and this. */
#define ROW_SLACK_BYTES (128 * KIB)
#define CHUNK_EXIF 0x65584966 /* "eXIf" */

struct decoder {
	struct byte_reader *reader;
	struct error *error;
	int result;
	size_t allowance; /* of compressed bytes, for the row being read */
	png_structp png;
	png_infop info;
	const struct pixel_sink *sink;
	struct buffer exif;
	uint8_t *row;
};

static int cut_short(struct error *error)
{
	return error_set(error, ERROR_BAD_PICTURE, "the PNG is cut short");
}

static void on_error(png_structp png, const char *message)
{
	struct decoder *decoder = png_get_error_ptr(png);

	if (decoder->result == 0)
		decoder->result = error_set(decoder->error, ERROR_BAD_PICTURE,
					    "the PNG is damaged: %s", message);
	png_longjmp(png, 1);
}

static void on_warning(png_structp png, const char *message)
{
	/* Newer versions of libpng only warn of this, but the store counts on every checksum. */
	if (strcmp(message, "IEND: CRC error") == 0)
		png_error(png, message);
}

static void on_read(png_structp png, png_bytep bytes, size_t size)
{
	struct decoder *decoder = png_get_io_ptr(png);
	ssize_t n;

	if (decoder->allowance != SIZE_MAX && png_get_io_state(png) & PNG_IO_CHUNK_DATA) {
		if (size > decoder->allowance)
			png_error(png, "it holds far more data than its pixels need");
		decoder->allowance -= size;
	}
	n = byte_reader_read(decoder->reader, bytes, size, decoder->error);
	if (n != (ssize_t)size) {
		decoder->result = n < 0 ? (int)n : cut_short(decoder->error);
		png_longjmp(png, 1);
	}
	/* Taken as libpng skips it, since libpng would hold all of it, whatever its size. */
	if (png_get_io_state(png) & PNG_IO_CHUNK_DATA && png_get_io_chunk_type(png) == CHUNK_EXIF)
		buffer_append(&decoder->exif, bytes,
			      MIN(size, EXIF_BYTES_MAX - decoder->exif.size));
}

static int not_a_png(const uint8_t *head, size_t size, struct error *error)
{
	enum file_type type = file_type_detect(head, size);

	if (size == 0)
		return error_set(error, ERROR_BAD_PICTURE, "not a PNG: there is no data");
	if (png_sig_cmp(head, 0, MIN(size, PNG_SIGNATURE_SIZE)) == 0)
		return cut_short(error);
	if (type == FILE_UNKNOWN)
		return error_set(error, ERROR_BAD_PICTURE, "not a PNG");
	return error_set(error, ERROR_BAD_PICTURE, "not a PNG but %s; %s%s", file_type_name(type),
			 type <= FILE_ICO ? "send it with oledctl, or " : "",
			 file_type_remedy(type));
}

static int read_signature(struct byte_reader *reader, struct error *error)
{
	uint8_t head[FILE_TYPE_HEAD_SIZE];
	ssize_t more = 0, n = byte_reader_read(reader, head, PNG_SIGNATURE_SIZE, error);

	if (n < 0)
		return (int)n;
	if (file_type_detect(head, n) == FILE_PNG)
		return 0;
	if (n == PNG_SIGNATURE_SIZE)
		more = byte_reader_read(reader, head + n, sizeof(head) - n, NULL);
	return not_a_png(head, n + MAX(more, 0), error);
}

/* The pixels of one pass of an interlaced picture, or all those of a plain one. */
struct pass {
	int x;
	int y;
	int x_step;
	int y_step;
};

static void read_pass(struct decoder *decoder, const struct picture_shape *shape, struct pass pass)
{
	int count = (int)(shape->width - pass.x + pass.x_step - 1) / pass.x_step;

	for (int y = pass.y; count > 0 && y < shape->height; y += pass.y_step) {
		decoder->allowance = 2 * sizeof(uint16_t[4]) * count + ROW_SLACK_BYTES;
		png_read_row(decoder->png, decoder->row, NULL);
		decoder->sink->add(decoder->sink->userdata, pass.x, y, pass.x_step, decoder->row,
				   count);
	}
	decoder->allowance = SIZE_MAX;
}

static void read_pixels(struct decoder *decoder, const struct picture_shape *shape)
{
	png_set_expand(decoder->png);
	png_set_scale_16(decoder->png);
	png_set_gray_to_rgb(decoder->png);
	png_set_add_alpha(decoder->png, 0xFF, PNG_FILLER_AFTER);
	png_read_update_info(decoder->png, decoder->info);

	if (png_get_interlace_type(decoder->png, decoder->info) == PNG_INTERLACE_NONE) {
		read_pass(decoder, shape, (struct pass){ 0, 0, 1, 1 });
		return;
	}
	/* Not asked to handle interlacing, libpng gives each pass as a small picture. */
	for (int i = 0; i < PNG_INTERLACE_ADAM7_PASSES; i++)
		read_pass(decoder, shape,
			  (struct pass){ PNG_PASS_START_COL(i), PNG_PASS_START_ROW(i),
					 PNG_PASS_COL_OFFSET(i), PNG_PASS_ROW_OFFSET(i) });
}

/* libpng leaves this by longjmp(), so all that needs freeing is in @decoder. */
static int decode(struct decoder *decoder)
{
	struct picture_shape shape;
	int r;

	png_set_read_fn(decoder->png, decoder, on_read);
	png_set_sig_bytes(decoder->png, PNG_SIGNATURE_SIZE);
	/* picture_check_size() refuses a large picture in better words. */
	png_set_user_limits(decoder->png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
	/* Every ancillary chunk but tRNS is skipped, unstored and uninflated, whatever its size. */
	png_set_keep_unknown_chunks(decoder->png, PNG_HANDLE_CHUNK_NEVER, NULL, -1);
	png_set_chunk_malloc_max(decoder->png, PNG_UINT_31_MAX);
	png_read_info(decoder->png, decoder->info);

	/* As in browsers, EXIF data after the pixels comes too late. */
	shape = exif_shape(decoder->exif.data, decoder->exif.size,
			   png_get_image_width(decoder->png, decoder->info),
			   png_get_image_height(decoder->png, decoder->info));
	r = decoder->exif.failed ? error_no_memory(decoder->error)
				 : picture_check_size(shape.width, shape.height, decoder->error);
	if (r == 0 && decoder->sink->begin)
		r = decoder->sink->begin(decoder->sink->userdata, &shape, decoder->error);
	if (r < 0)
		return r;
	decoder->row = malloc(4 * shape.width);
	if (!decoder->row)
		return error_no_memory(decoder->error);
	read_pixels(decoder, &shape);
	png_read_end(decoder->png, NULL);
	return 0;
}

static int try_decode(struct decoder *decoder)
{
	if (setjmp(png_jmpbuf(decoder->png)))
		return decoder->result;
	return decode(decoder);
}

int png_decode_pixels(struct byte_reader *reader, const struct pixel_sink *sink,
		      struct error *error)
{
	struct decoder decoder = {
		.reader = reader, .error = error, .allowance = SIZE_MAX, .sink = sink
	};
	int r = read_signature(reader, error);

	if (r < 0)
		return r;
	decoder.png = png_create_read_struct(PNG_LIBPNG_VER_STRING, &decoder, on_error, on_warning);
	decoder.info = png_create_info_struct(decoder.png);
	r = decoder.info ? try_decode(&decoder) : error_no_memory(error);
	png_destroy_read_struct(&decoder.png, &decoder.info, NULL);
	buffer_clear(&decoder.exif);
	free(decoder.row);
	return r;
}

struct fitting {
	const struct geometry *geometry;
	enum fit fit;
	struct scaler *scaler;
};

static int begin_fitting(void *userdata, const struct picture_shape *shape, struct error *error)
{
	struct fitting *fitting = userdata;

	return scaler_new(shape, fitting->geometry, fitting->fit, &fitting->scaler, error);
}

static void fit_pixels(void *userdata, int x, int y, int step, const uint8_t *rgba, int count)
{
	scaler_add(((struct fitting *)userdata)->scaler, x, y, step, rgba, count);
}

int png_decode_image(struct byte_reader *reader, const struct geometry *geometry, enum fit fit,
		     struct image **ret, struct error *error)
{
	struct fitting fitting = { geometry, fit };
	struct pixel_sink sink = { begin_fitting, fit_pixels, &fitting };
	int r = png_decode_pixels(reader, &sink, error);

	if (r == 0)
		r = scaler_finish(fitting.scaler, ret, error);
	scaler_free(fitting.scaler);
	return r;
}

int png_decode(struct byte_reader *reader, const struct geometry *geometry,
	       const struct style *style, struct frame **ret, struct error *error)
{
	AUTO(image_free) struct image *image = NULL;
	struct style settled = *style;
	struct frame *frame;
	int r = png_decode_image(reader, geometry, style->fit, &image, error);

	if (r < 0)
		return r;
	frame = image_flatten(image, geometry->format, &settled);
	if (!frame)
		return error_no_memory(error);
	*ret = frame;
	return 0;
}

int png_peek_size(const void *bytes, size_t size, int *ret_width, int *ret_height,
		  struct error *error)
{
	const uint8_t *file = bytes;
	uint32_t width, height;
	int r;

	if (file_type_detect(bytes, size) != FILE_PNG)
		return not_a_png(bytes, size, error);
	if (size < 24)
		return cut_short(error);
	if (memcmp(file + 12, "IHDR", 4) != 0)
		return error_set(error, ERROR_BAD_PICTURE, "the PNG is damaged: it has no header");
	width = png_get_uint_32(file + 16);
	height = png_get_uint_32(file + 20);
	r = picture_check_size(width, height, error);
	if (r < 0)
		return r;
	*ret_width = (int)width;
	*ret_height = (int)height;
	return 0;
}
