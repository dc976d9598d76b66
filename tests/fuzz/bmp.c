/* SPDX-License-Identifier: MIT */
#include <png.h>
#include <zlib.h>

#include "formats/picture-file.h"
#include "picture/exif.h"
#include "picture/file-type.h"
#include "picture/png-file.h"

#define FRAMES_MAX 8
/* A large canvas is slow, and finds nothing that a small one does not. */
#define PNG_PIXELS_MAX 65536

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Or hardly a change would get past them. */
static void mend_checksums(uint8_t *png, size_t size)
{
	for (size_t at = PNG_SIGNATURE_SIZE; at + PNG_CHUNK_OVERHEAD <= size;) {
		uint32_t length = png_get_uint_32(png + at);

		if (length > size - at - PNG_CHUNK_OVERHEAD)
			return;
		png_save_uint_32(png + at + 8 + length, crc32(0, png + at + 4, 4 + length));
		at += PNG_CHUNK_OVERHEAD + length;
	}
}

struct tally {
	struct geometry geometry;
	int frames;
};

static int check_frame(const struct frame *frame, UNUSED uint64_t delay_us, void *userdata,
		       UNUSED struct error *error)
{
	struct tally *tally = userdata;

	if (!frame_suits(frame, &tally->geometry))
		abort();
	return ++tally->frames == FRAMES_MAX;
}

/* Every input reaches parsers of our own: that of EXIF, and that of ICO, animated PNG or else BMP,
 * whose signature is forced. The size chooses the fit and the panel. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	AUTO_FREE uint8_t *file = size >= 2 ? malloc(size) : NULL;
	struct tally tally = { { 13, 9, size % (PIXEL_MONO + 1), 0.75 } };
	struct style style = { .fit = size % (FIT_PIXELS + 1) };
	enum file_type type = file_type_detect(data, size);
	struct error error = { 0 };
	int width, height, r;

	exif_shape(data, size, 1, 1);
	if (!file || (png_peek_size(data, size, &width, &height, NULL) == 0 &&
		      width * height > PNG_PIXELS_MAX))
		return 0;
	memcpy(file, data, size);
	if (type == FILE_PNG) {
		mend_checksums(file, size);
	} else if (type != FILE_ICO) {
		file[0] = 'B';
		file[1] = 'M';
	}
	r = picture_file_read(file, size, &tally.geometry, &style, check_frame, &tally, NULL,
			      &error);
	if (r == 0 ? tally.frames == 0 : !error.message[0])
		abort();
	return 0;
}
