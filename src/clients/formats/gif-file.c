/* SPDX-License-Identifier: MIT */
#include "formats/gif-file.h"

#include "formats/lzw.h"
#include "picture/color.h"

#define DESCRIPTOR_SIZE 9
#define GIFLIB_CODE_SIZE_MAX 8

/* Whether the current image is one for lzw.c. */
static bool has_wide_codes(const struct gif_file *file)
{
	uint8_t code_size = file->reader.data[file->code_size_offset];

	return code_size > GIFLIB_CODE_SIZE_MAX && code_size < LZW_BITS_MAX;
}

static int on_read(GifFileType *gif, GifByteType *bytes, int size)
{
	struct gif_file *file = gif->UserData;
	int n = (int)byte_reader_read(&file->reader, bytes, size, NULL);

	file->ran_out |= n < size;
	/* Lets giflib pass the header of an image that it will not be asked to decode. */
	if (n == 1 && file->reader.offset == file->code_size_offset + 1 && has_wide_codes(file))
		bytes[0] = GIFLIB_CODE_SIZE_MAX;
	return n;
}

static int failed(const struct gif_file *file, int code, struct error *error)
{
	const char *reason = GifErrorString(code);

	if (file->ran_out)
		return error_set(error, ERROR_BAD_PICTURE, "the GIF is cut short");
	return error_set(error, ERROR_BAD_PICTURE, "the GIF is damaged: %s",
			 reason ? reason : "its data makes no sense");
}

int gif_file_open(struct gif_file *file, const void *bytes, size_t size, struct error *error)
{
	int code = 0;

	file->reader = byte_reader_from_memory(bytes, size);
	file->repeats = -1;
	file->gif = DGifOpen(file, on_read, &code);
	return file->gif ? 0 : failed(file, code, error);
}

void gif_file_close(struct gif_file *file)
{
	if (file->gif)
		DGifCloseFile(TAKE(file->gif), NULL);
}

/* A block's first byte is its length. */
static bool names_a_loop(const GifByteType *block)
{
	return block[0] == 11 && (memcmp(block + 1, "NETSCAPE2.0", 11) == 0 ||
				  memcmp(block + 1, "ANIMEXTS1.0", 11) == 0);
}

static bool read_extension(struct gif_file *file, struct gif_image *image)
{
	GifByteType *block;
	bool is_loop;
	int code;

	if (DGifGetExtension(file->gif, &code, &block) != GIF_OK)
		return false;
	if (block && code == GRAPHICS_EXT_FUNC_CODE)
		image->has_control = DGifExtensionToGCB(block[0], block + 1, &image->control);
	is_loop = block && code == APPLICATION_EXT_FUNC_CODE && names_a_loop(block);
	while (block) {
		if (DGifGetExtensionNext(file->gif, &block) != GIF_OK)
			return false;
		if (is_loop && block && block[0] >= 3 && block[1] == 1)
			file->repeats = block[2] | block[3] << 8;
	}
	return true;
}

/* The code size follows the descriptor and the colour table that its last byte announces. */
static size_t find_code_size(const struct byte_reader *reader)
{
	size_t offset = reader->offset + DESCRIPTOR_SIZE;
	uint8_t flags = offset <= reader->limit ? reader->data[offset - 1] : 0;

	return offset + (flags & 0x80 ? 3 * (2 << (flags & 0x07)) : 0);
}

int gif_file_next(struct gif_file *file, struct gif_image *ret, struct error *error)
{
	struct gif_image image = { .control.TransparentColor = NO_TRANSPARENT_COLOR };
	struct byte_reader *reader = &file->reader;
	const GifImageDesc *place = &file->gif->Image;
	GifRecordType type;

	do {
		/* Browsers play files with a stray zero between blocks, or without a trailer. */
		while (reader->offset < reader->limit && reader->data[reader->offset] == 0)
			reader->offset++;
		if (reader->offset == reader->limit && !image.has_control &&
		    file->gif->ImageCount > 0)
			return 0;
		if (DGifGetRecordType(file->gif, &type) != GIF_OK ||
		    (type == EXTENSION_RECORD_TYPE && !read_extension(file, &image)))
			return failed(file, file->gif->Error, error);
	} while (type == EXTENSION_RECORD_TYPE);

	if (type == TERMINATE_RECORD_TYPE)
		return 0;
	file->code_size_offset = find_code_size(reader);
	if (DGifGetImageDesc(file->gif) != GIF_OK)
		return failed(file, file->gif->Error, error);
	image.area = (struct rect){ place->Left, place->Top, place->Width, place->Height };
	*ret = image;
	return 1;
}

/* Passes the compressed data, and appends it to @out unless that is NULL. */
static int read_codes(struct gif_file *file, struct buffer *out, struct error *error)
{
	GifByteType *block;

	do {
		if (DGifGetCodeNext(file->gif, &block) != GIF_OK)
			return failed(file, file->gif->Error, error);
		if (out && block && buffer_append(out, block + 1, block[0]) < 0)
			return error_no_memory(error);
	} while (block);
	return 0;
}

int gif_file_skip(struct gif_file *file, struct error *error)
{
	return read_codes(file, NULL, error);
}

/* The row that comes @index'th in an interlaced image. */
static int interlaced_row(int index, int height)
{
	static const struct {
		int first;
		int step;
	} passes[] = { { 0, 8 }, { 4, 8 }, { 2, 4 } };

	for (size_t i = 0; i < ARRAY_SIZE(passes); i++) {
		int rows = (height - passes[i].first + passes[i].step - 1) / passes[i].step;

		if (index < rows)
			return passes[i].first + index * passes[i].step;
		index -= rows;
	}
	return 1 + 2 * index;
}

static void paint_row(uint8_t *rgba, const GifPixelType *indices, int count,
		      const ColorMapObject *map, int transparent)
{
	for (int x = 0; x < count; x++, rgba += 4) {
		GifColorType color = { 0 };

		if (indices[x] == transparent)
			continue;
		if (indices[x] < map->ColorCount)
			color = map->Colors[indices[x]];
		rgb_store(rgba, (struct rgb){ color.Red, color.Green, color.Blue });
		rgba[3] = 255;
	}
}

int gif_file_paint(struct gif_file *file, const struct gif_image *image, uint8_t *canvas, int width,
		   int height, struct error *error)
{
	GifFileType *gif = file->gif;
	const ColorMapObject *map = gif->Image.ColorMap ? gif->Image.ColorMap : gif->SColorMap;
	struct rect area = image->area;
	AUTO_FREE GifPixelType *indices = NULL;
	AUTO_BUFFER struct buffer codes = { 0 };
	struct lzw lzw = { 0 };

	if (area.width == 0 || area.height == 0)
		return gif_file_skip(file, error);
	if (!map)
		return failed(file, D_GIF_ERR_NO_COLOR_MAP, error);
	indices = malloc(area.width);
	if (!indices)
		return error_no_memory(error);
	if (has_wide_codes(file)) {
		int r = read_codes(file, &codes, error);

		if (r < 0)
			return r;
		lzw = (struct lzw){ codes.data, codes.size,
				    file->reader.data[file->code_size_offset] };
	}
	for (int i = 0; i < area.height; i++) {
		int y = area.y + (gif->Image.Interlace ? interlaced_row(i, area.height) : i);

		if (lzw.root_bits ? !lzw_read(&lzw, indices, area.width)
				  : DGifGetLine(gif, indices, area.width) != GIF_OK)
			return failed(file, gif->Error, error);
		if (y < height && area.x < width)
			paint_row(canvas + 4 * ((size_t)y * width + area.x), indices,
				  MIN(area.width, width - area.x), map,
				  image->control.TransparentColor);
	}
	return 0;
}
