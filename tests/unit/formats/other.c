/* SPDX-License-Identifier: MIT */
#include "picture/png-file.h"
#include "sample.h"

Test(formats, a_png_is_a_still_of_its_own_size)
{
	SAMPLE sample = { 0 };

	png_encode_rgb((uint8_t[]){ 255, 0, 0, 0, 255, 0 }, 2, 1, &sample.file);
	cr_assert(picture_file_is_png(sample.file.data, sample.file.size));
	assert_shows(&sample, 4, 2, "rrgg/rrgg");
	cr_assert(sample.info.width == 2 && sample.info.height == 1 &&
		  sample.info.frame_count == 1);
}

Test(formats, one_that_is_not_read_is_named_with_a_command_that_converts_it)
{
	static const struct {
		char head[32];
		const char *name;
		const char *command;
	} cases[] = {
		{ "\0\0\0\030ftypheic", "HEIC", "heif-convert" },
		{ "\0\0\0\030ftypavif", "AVIF", "avifdec" },
		{ "\0\0\0\030ftypisom", "video", "ffmpeg" },
		{ "MM\0*", "TIFF", "convert " },
		{ "%PDF-1.7", "PDF", "pdftoppm" },
		{ "<!DOCTYPE html><svg>", "web page", "save the picture" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		SAMPLE sample = { 0 };

		buffer_append(&sample.file, cases[i].head, sizeof(cases[i].head));
		assert_refused(&sample, ERROR_BAD_PICTURE, cases[i].name);
		assert_refused(&sample, ERROR_BAD_PICTURE, cases[i].command);
	}
}

Test(formats, an_empty_file_and_plain_text_are_told_apart)
{
	SAMPLE sample = { 0 };

	assert_refused(&sample, ERROR_BAD_PICTURE, "empty");
	PUT(&sample, "hello");
	assert_refused(&sample, ERROR_BAD_PICTURE, "not a PNG, SVG, JPEG, GIF, WebP, BMP or ICO");
}
