/* SPDX-License-Identifier: MIT */
#include <webp/demux.h>

#include "base/clock.h"
#include "base/library.h"
#include "formats/canvas.h"
#include "picture/exif.h"

#define RIFF_HEADER_SIZE 8

/* The calls without "Internal" are inline wrappers, which would need the library at link time. */
/* clang-format off */
#define FUNCTIONS(F) \
	F(WebPDemuxInternal) F(WebPDemuxGetI) F(WebPDemuxGetChunk) \
	F(WebPDemuxReleaseChunkIterator) F(WebPDemuxDelete) \
	F(WebPAnimDecoderNewInternal) F(WebPAnimDecoderGetNext) F(WebPAnimDecoderDelete)
/* clang-format on */
DEFINE_LIBRARY(webp, "libwebpdemux.so.2", FUNCTIONS);

static int failed(const struct reading *reading)
{
	bool is_whole = little_endian(reading->bytes + 4, 4) <= reading->size - RIFF_HEADER_SIZE;

	return error_set(reading->error, ERROR_BAD_PICTURE, "the WebP is %s",
			 is_whole ? "damaged" : "cut short");
}

static int begin(struct reading *reading, const WebPDemuxer *demuxer, struct canvas *canvas)
{
	unsigned count = webp.WebPDemuxGetI(demuxer, WEBP_FF_FRAME_COUNT);
	WebPChunkIterator exif = { 0 };
	struct picture_shape shape;
	int r;

	canvas->width = (int)webp.WebPDemuxGetI(demuxer, WEBP_FF_CANVAS_WIDTH);
	canvas->height = (int)webp.WebPDemuxGetI(demuxer, WEBP_FF_CANVAS_HEIGHT);
	r = canvas_check_limits("WebP", canvas->width, canvas->height, count,
				(uint64_t)canvas->width * canvas->height * count, reading->error);
	if (r < 0)
		return r;
	reading->info.frame_count = count;
	reading->info.plays = webp.WebPDemuxGetI(demuxer, WEBP_FF_LOOP_COUNT);
	webp.WebPDemuxGetChunk(demuxer, "EXIF", 1, &exif);
	shape = exif_shape(exif.chunk.bytes, exif.chunk.size, canvas->width, canvas->height);
	webp.WebPDemuxReleaseChunkIterator(&exif);
	return reading_begin(reading, &shape);
}

/* libwebp composes the frames itself, and takes a still for an animation of one. */
static int play(struct reading *reading, const WebPData *file, struct canvas *canvas)
{
	WebPAnimDecoder *decoder =
		webp.WebPAnimDecoderNewInternal(file, NULL, WEBP_DEMUX_ABI_VERSION);
	int start_ms = 0, end_ms, r = decoder ? 0 : failed(reading);

	for (unsigned i = 0; r == 0 && i < reading->info.frame_count; i++) {
		if (!webp.WebPAnimDecoderGetNext(decoder, &canvas->rgba, &end_ms)) {
			r = failed(reading);
			break;
		}
		/* Unsigned, because libwebp's clock wraps after 24 days. */
		r = canvas_emit(canvas, reading, ((unsigned)end_ms - start_ms) * US_PER_MS);
		start_ms = end_ms;
	}
	webp.WebPAnimDecoderDelete(decoder);
	return r;
}

int read_webp(struct reading *reading)
{
	WebPData file = { reading->bytes, reading->size };
	struct canvas canvas = { 0 };
	WebPDemuxer *demuxer;
	int r;

	if (!library_load(&webp.library))
		return error_set(reading->error, ERROR_UNSUPPORTED,
				 "WebP pictures need %s; install the package libwebpdemux2",
				 webp.library.file);
	demuxer = webp.WebPDemuxInternal(&file, false, NULL, WEBP_DEMUX_ABI_VERSION);
	if (!demuxer)
		return failed(reading);
	r = begin(reading, demuxer, &canvas);
	webp.WebPDemuxDelete(demuxer);
	return r < 0 ? r : play(reading, &file, &canvas);
}
