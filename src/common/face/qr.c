/* SPDX-License-Identifier: MIT */
#include "face/qr.h"

#include <math.h>
#include <qrencode.h>

#include "base/library.h"
#include "face/face.h"
#include "picture/draw.h"

/* A lit pixel glares into its neighbours, so a module of one pixel is seldom read. */
#define MODULE_PIXELS_MIN 2
/* One more than idle care shifts a picture by. */
#define MARGIN_PIXELS_MIN 3
/* What the standard asks for, and the code gets where there is room. */
#define MARGIN_MODULES 4
#define MODULES_OF(version) (17 + 4 * (version))

#define FUNCTIONS(F) F(QRcode_encodeString) F(QRcode_encodeString8bit) F(QRcode_free)
DEFINE_LIBRARY(qrencode, "libqrencode.so.4", FUNCTIONS);

static int bytes_that_fit(int side)
{
	/* Of versions 1 to 11, with the least error correction. No panel holds a later one. */
	static const short capacities[] = { 17,	 32,  53,  78,	106,	     134,
					    154, 192, 230, 271, QR_BYTES_MAX };
	int version = 0;

	while (version < (int)ARRAY_SIZE(capacities) &&
	       MODULES_OF(version + 1) * MODULE_PIXELS_MIN <= side)
		version++;
	return version > 0 ? capacities[version - 1] : 0;
}

/* Runs of digits or capitals are packed, which mostly makes a code smaller, but not always. */
static QRcode *encode(const char *text)
{
	QRcode *plain = qrencode.QRcode_encodeString8bit(text, 0, QR_ECLEVEL_L);
	QRcode *packed = qrencode.QRcode_encodeString(text, 0, QR_ECLEVEL_L, QR_MODE_8, true);
	bool is_smaller = plain && packed && packed->width < plain->width;

	qrencode.QRcode_free(is_smaller ? plain : packed);
	return is_smaller ? packed : plain;
}

/* So that nobody takes it for a code, or for a dead panel. */
static struct frame *draw_crossed_box(struct rect room, enum pixel_format format)
{
	int side = MAX(MIN(room.width, room.height) - 2 * MARGIN_PIXELS_MIN, 1);
	struct frame *frame = frame_new(side, side, format);

	if (frame) {
		draw_outline(frame, (struct rect){ .width = side, .height = side },
			     pixel_white(format));
		draw_line(frame, 0, 0, side - 1, side - 1, pixel_white(format));
		draw_line(frame, 0, side - 1, side - 1, 0, pixel_white(format));
	}
	return frame;
}

static struct frame *draw_code(const QRcode *code, const struct geometry *geometry,
			       struct rect room)
{
	int count = code->width;
	int across = (room.width - 2 * MARGIN_PIXELS_MIN) / count;
	int down = (room.height - 2 * MARGIN_PIXELS_MIN) / count;
	struct frame *frame;

	if (MIN(across, down) < 1)
		return draw_crossed_box(room, geometry->format);
	/* As square as whole pixels allow. */
	across = MIN(across, MAX((int)lround(down / geometry_pixel_aspect(geometry)),
				 MIN(down, MODULE_PIXELS_MIN)));
	down = MIN(down, MAX((int)lround(across * geometry_pixel_aspect(geometry)),
			     MIN(across, MODULE_PIXELS_MIN)));
	frame = frame_new(MIN((count + 2 * MARGIN_MODULES) * across, room.width),
			  MIN((count + 2 * MARGIN_MODULES) * down, room.height), geometry->format);
	if (!frame)
		return NULL;
	frame_fill(frame, pixel_white(frame->format));
	for (int i = 0; i < count * count; i++) {
		struct rect module = {
			.x = (frame->width - count * across) / 2 + i % count * across,
			.y = (frame->height - count * down) / 2 + i / count * down,
			.width = across,
			.height = down,
		};

		if (code->data[i] & 1)
			draw_fill(frame, module, 0);
	}
	return frame;
}

static void warn_of_size(struct buffer *warnings, const char *text, int side)
{
	buffer_printf(warnings, "the QR code is too small to scan: it has %zu bytes, and %d fit",
		      strlen(text), bytes_that_fit(side));
	if (bytes_that_fit(side) == 0)
		buffer_printf(warnings, "; the smallest needs %d pixels each way",
			      MODULES_OF(1) * MODULE_PIXELS_MIN + 2 * MARGIN_PIXELS_MIN);
	buffer_printf(warnings, "\n");
}

int qr_make(const char *text, const struct geometry *geometry, struct rect room, struct qr *ret,
	    struct buffer *warnings, struct error *error)
{
	int side = MIN(room.width, room.height) - 2 * MARGIN_PIXELS_MIN;
	struct frame *picture;
	QRcode *code;

	if (!library_load(&qrencode.library))
		return error_set(error, ERROR_UNSUPPORTED,
				 "QR codes need %s; install the package libqrencode4",
				 qrencode.library.file);
	if (!*text) {
		*ret = (struct qr){ 0 };
		return 0;
	}
	code = encode(text);
	if (!code)
		return error_no_memory(error);
	if (warnings && code->width * MODULE_PIXELS_MIN > side)
		warn_of_size(warnings, text, side);
	picture = draw_code(code, geometry, room);
	qrencode.QRcode_free(code);
	if (!picture)
		return error_no_memory(error);
	*ret = (struct qr){ .picture = picture,
			    .x = room.x + (room.width - picture->width) / 2,
			    .y = room.y + (room.height - picture->height) / 2 };
	return 0;
}
