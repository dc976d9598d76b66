/* SPDX-License-Identifier: MIT */
#include <setjmp.h>
#include <stdio.h>

/* In this order, and after <stdio.h>. */
#include <jpeglib.h>

#include <jerror.h>

#include "formats/reading.h"
#include "picture/exif.h"

#define EXIF_MARKER (JPEG_APP0 + 1)
/* libjpeg can shrink a photo while decoding it, which is much quicker. It is left this many times
 * larger than the panel, so that the result is still an average of areas. */
#define OVERSAMPLING 8

struct decoder {
	struct jpeg_decompress_struct jpeg;
	struct jpeg_error_mgr errors;
	struct jpeg_progress_mgr progress;
	jmp_buf escape;
	struct reading *reading;
	int result;
	bool ran_out;
};

static _Noreturn void leave(struct decoder *decoder, int result)
{
	decoder->result = result;
	longjmp(decoder->escape, 1);
}

static _Noreturn void on_error(j_common_ptr jpeg)
{
	struct decoder *decoder = jpeg->client_data;
	struct error *error = decoder->reading->error;
	char message[JMSG_LENGTH_MAX];

	if (decoder->ran_out)
		leave(decoder, error_set(error, ERROR_BAD_PICTURE, "the JPEG is cut short"));
	if (jpeg->err->msg_code == JERR_NO_BACKING_STORE)
		leave(decoder,
		      error_set(error, ERROR_TOO_LARGE,
				"this progressive JPEG needs more than %zu MiB; shrink it, "
				"or save it as a baseline JPEG",
				JPEG_MEMORY_MAX / MIB));
	jpeg->err->format_message(jpeg, message);
	leave(decoder, error_set(error,
				 jpeg->err->msg_code == JERR_IMAGE_TOO_BIG ? ERROR_TOO_LARGE
									   : ERROR_BAD_PICTURE,
				 "the JPEG cannot be read: %s", message));
}

/* libjpeg only warns of lost pixels, and paints them grey. Its other warnings are about flaws that
 * cameras' files often have and that cost nothing, such as a missing end marker. */
static void on_message(j_common_ptr jpeg, UNUSED int level)
{
	struct decoder *decoder = jpeg->client_data;
	int code = jpeg->err->msg_code;

	decoder->ran_out |= code == JWRN_JPEG_EOF;
	if (code == JWRN_HIT_MARKER || code == JWRN_HUFF_BAD_CODE || code == JWRN_MUST_RESYNC ||
	    (decoder->ran_out && decoder->jpeg.progressive_mode))
		on_error(jpeg);
}

static void on_progress(j_common_ptr jpeg)
{
	struct decoder *decoder = jpeg->client_data;

	if (decoder->jpeg.input_scan_number > JPEG_SCANS_MAX)
		leave(decoder, error_set(decoder->reading->error, ERROR_TOO_LARGE,
					 "the JPEG has more than %d scans", JPEG_SCANS_MAX));
}

static unsigned choose_divisor(const struct reading *reading, unsigned shorter_side)
{
	unsigned needed = OVERSAMPLING * MAX(reading->geometry->width, reading->geometry->height);
	unsigned divisor = reading->style->fit == FIT_NONE ? 1 : DCTSIZE;

	while (divisor > 1 && shorter_side / divisor < needed)
		divisor /= 2;
	return divisor;
}

/* In place, so from the right. Adobe's programs store ink inverted, and mark their files. */
static void to_rgba(const struct jpeg_decompress_struct *jpeg, uint8_t *row)
{
	uint8_t invert = jpeg->saw_Adobe_marker ? 0 : 255;

	for (size_t x = jpeg->output_width; x-- > 0;) {
		const uint8_t *in = row + x * jpeg->output_components;
		uint8_t out[4] = { 0, 0, 0, 255 };

		for (int i = 0; i < 3; i++) {
			if (jpeg->output_components == 4)
				out[i] = ((in[i] ^ invert) * (in[3] ^ invert) + 127) / 255;
			else
				out[i] = in[jpeg->output_components == 3 ? i : 0];
		}
		memcpy(row + 4 * x, out, sizeof(out));
	}
}

static int begin(struct reading *reading, struct jpeg_decompress_struct *jpeg)
{
	jpeg_saved_marker_ptr exif = jpeg->marker_list;
	struct picture_shape shape;
	int r = picture_check_size(jpeg->image_width, jpeg->image_height, reading->error);

	if (r < 0)
		return r;
	jpeg->scale_num = 1;
	jpeg->scale_denom = choose_divisor(reading, MIN(jpeg->image_width, jpeg->image_height));
	jpeg_calc_output_dimensions(jpeg);
	while (exif && !exif_is_marked(exif->data, exif->data_length))
		exif = exif->next;
	shape = exif_shape(exif ? exif->data : NULL, exif ? exif->data_length : 0,
			   jpeg->output_width, jpeg->output_height);
	r = reading_begin(reading, &shape);
	reading->info.width = (int)(shape.transpose ? jpeg->image_height : jpeg->image_width);
	reading->info.height = (int)(shape.transpose ? jpeg->image_width : jpeg->image_height);
	return r;
}

/* libjpeg leaves this by longjmp(), so its pools hold all the memory. */
static int decode(struct decoder *decoder)
{
	struct jpeg_decompress_struct *jpeg = &decoder->jpeg;
	struct reading *reading = decoder->reading;
	JSAMPARRAY rows;
	int r;

	jpeg_create_decompress(jpeg);
	jpeg->mem->max_memory_to_use = JPEG_MEMORY_MAX;
	jpeg->progress = &decoder->progress;
	jpeg_mem_src(jpeg, reading->bytes, reading->size);
	jpeg_save_markers(jpeg, EXIF_MARKER, UINT16_MAX);
	jpeg_read_header(jpeg, TRUE);
	if (jpeg->out_color_space == JCS_UNKNOWN)
		ERREXIT(jpeg, JERR_CONVERSION_NOTIMPL);
	r = begin(reading, jpeg);
	if (r < 0)
		return r;
	jpeg_start_decompress(jpeg);
	rows = jpeg->mem->alloc_sarray((j_common_ptr)jpeg, JPOOL_IMAGE, 4 * jpeg->output_width, 1);
	for (int y = 0; y < (int)jpeg->output_height; y++) {
		jpeg_read_scanlines(jpeg, rows, 1);
		to_rgba(jpeg, rows[0]);
		scaler_add(reading->scaler, 0, y, 1, rows[0], (int)jpeg->output_width);
	}
	return 0;
}

static int try_decode(struct decoder *decoder)
{
	if (setjmp(decoder->escape))
		return decoder->result;
	return decode(decoder);
}

int read_jpeg(struct reading *reading)
{
	struct decoder decoder = { .reading = reading, .progress.progress_monitor = on_progress };
	int r;

	decoder.jpeg.err = jpeg_std_error(&decoder.errors);
	decoder.jpeg.client_data = &decoder;
	decoder.errors.error_exit = on_error;
	decoder.errors.emit_message = on_message;
	r = try_decode(&decoder);
	jpeg_destroy_decompress(&decoder.jpeg);
	return r < 0 ? r : reading_emit(reading, 0);
}
