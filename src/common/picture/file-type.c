/* SPDX-License-Identifier: MIT */
#include "picture/file-type.h"

#include <stdbool.h>
#include <string.h>

#include "base/macro.h"

#define CONVERT(command) "convert it with: " command
#define IMAGEMAGICK CONVERT("convert 'FILE[0]' out.png")
#define RSVG CONVERT("rsvg-convert -h 256 -o out.png FILE")

static const struct {
	const char *name;
	const char *remedy;
} types[FILE_TYPE_COUNT] = {
	[FILE_PNG] = { "a PNG picture" },
	[FILE_BMP] = { "a BMP picture", IMAGEMAGICK },
	[FILE_GIF] = { "a GIF picture", IMAGEMAGICK },
	[FILE_JPEG] = { "a JPEG picture", CONVERT("convert FILE -auto-orient out.png") },
	[FILE_SVG] = { "an SVG drawing", RSVG },
	[FILE_GZIP] = { "a compressed file, perhaps an SVG drawing", RSVG },
	[FILE_WEBP] = { "a WebP picture", IMAGEMAGICK },
	[FILE_HEIC] = { "a HEIC picture", CONVERT("heif-convert FILE out.png") },
	[FILE_AVIF] = { "an AVIF picture", CONVERT("avifdec FILE out.png") },
	[FILE_JPEG_XL] = { "a JPEG XL picture", CONVERT("djxl FILE out.png") },
	[FILE_TIFF] = { "a TIFF picture", IMAGEMAGICK },
	[FILE_ICO] = { "a Windows icon (ICO)", "save its largest picture as a PNG" },
	/* Without flattening, a black shape in a grey one comes out transparent. */
	[FILE_PSD] = { "a Photoshop document (PSD)",
		       CONVERT("convert 'FILE[0]' -background none -flatten out.png") },
	[FILE_XCF] = { "a GIMP document (XCF)", "export it from GIMP as a PNG" },
	[FILE_NETPBM] = { "a Netpbm picture", IMAGEMAGICK },
	[FILE_PDF] = { "a PDF document", CONVERT("pdftoppm -png -singlefile FILE out") },
	[FILE_VIDEO] = { "a video", CONVERT("ffmpeg -i FILE -t 10 -vf scale=-1:128 out.gif") },
	[FILE_HTML] = { "a web page (HTML)", "save the picture itself, not the page around it" },
};

#define MAGIC(type, offset, bytes)                     \
	{                                              \
		type, offset, bytes, sizeof(bytes) - 1 \
	}

/* The first match wins. */
static const struct {
	enum file_type type;
	unsigned offset;
	const char *bytes;
	size_t size;
} magics[] = {
	MAGIC(FILE_PNG, 0, "\x89PNG\r\n\x1A\n"),
	MAGIC(FILE_GIF, 0, "GIF87a"),
	MAGIC(FILE_GIF, 0, "GIF89a"),
	MAGIC(FILE_JPEG, 0, "\xFF\xD8\xFF"),
	MAGIC(FILE_BMP, 0, "BM"),
	MAGIC(FILE_WEBP, 8, "WEBP"),
	MAGIC(FILE_AVIF, 4, "ftypavi"),
	MAGIC(FILE_HEIC, 4, "ftyphe"),
	MAGIC(FILE_HEIC, 4, "ftypmif1"),
	MAGIC(FILE_HEIC, 4, "ftypmsf1"),
	MAGIC(FILE_VIDEO, 4, "ftyp"),
	MAGIC(FILE_VIDEO, 0, "\x1A\x45\xDF\xA3"),
	MAGIC(FILE_VIDEO, 8, "AVI "),
	MAGIC(FILE_JPEG_XL, 0, "\xFF\x0A"),
	MAGIC(FILE_JPEG_XL, 4, "JXL \r\n"),
	MAGIC(FILE_TIFF, 0, "II*\0"),
	MAGIC(FILE_TIFF, 0, "MM\0*"),
	MAGIC(FILE_ICO, 0, "\0\0\1\0"),
	MAGIC(FILE_PSD, 0, "8BPS"),
	MAGIC(FILE_XCF, 0, "gimp xcf"),
	MAGIC(FILE_PDF, 0, "%PDF-"),
	MAGIC(FILE_GZIP, 0, "\x1F\x8B\x08"),
	/* XML in UTF-16. */
	MAGIC(FILE_SVG, 0, "\xFF\xFE<\0"),
	MAGIC(FILE_SVG, 0, "\xFE\xFF\0<"),
};

static bool starts_with(const char *text, size_t size, const char *word)
{
	return size >= strlen(word) && strncasecmp(text, word, strlen(word)) == 0;
}

/* The first telling tag decides, since a page may hold a drawing and a drawing a page. Comments
 * do not count, however long: a licence often stands there. */
static enum file_type detect_markup(const char *text, size_t size)
{
	for (size_t at = 0, seen = 0; at < size && seen < FILE_TYPE_HEAD_SIZE; at++, seen++) {
		const char *here = text + at, *end;
		size_t left = size - at;

		if (starts_with(here, left, "<html") || starts_with(here, left, "<!doctype html"))
			return FILE_HTML;
		if (starts_with(here, left, "<svg") || starts_with(here, left, "<!doctype svg"))
			return FILE_SVG;
		if (starts_with(here, left, "<!--")) {
			end = memmem(here, left, "-->", 3);
			at = end ? (size_t)(end - text) : size;
		}
	}
	return FILE_UNKNOWN;
}

enum file_type file_type_detect(const void *bytes, size_t size)
{
	const char *head = bytes;

	for (size_t i = 0; i < ARRAY_SIZE(magics); i++)
		if (size >= magics[i].offset + magics[i].size &&
		    memcmp(head + magics[i].offset, magics[i].bytes, magics[i].size) == 0)
			return magics[i].type;
	if (size > 2 && head[0] == 'P' && head[1] >= '1' && head[1] <= '7' &&
	    (head[2] == '\n' || head[2] == ' '))
		return FILE_NETPBM;
	return detect_markup(head, size);
}

const char *file_type_name(enum file_type type)
{
	return types[type].name;
}

const char *file_type_remedy(enum file_type type)
{
	return types[type].remedy;
}
