/* SPDX-License-Identifier: MIT */
#include "store/layout.h"

#include <endian.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/stat.h>
#include <zlib.h>

#include "base/parse.h"
#include "picture/png-file.h"
#include "store/seal.h"

/* The states, with a checksum on each line and the quotes that a bundle may have left out. */
#define TEXT_FILE_BYTES_MAX (4 * CHART_TEXT_BYTES_MAX)
#define BLOCK_LINE_LENGTH (sizeof("0000 ") - 1 + BLOCK_TEXT_SIZE - 1)
#define KIT_CODE_WORD "kit-code "

const char *layout_picture_path(struct picture_id id, char path[LAYOUT_PATH_SIZE])
{
	snprintf(path, LAYOUT_PATH_SIZE, "%s%s/%04u.png", id.in_deck ? DECK_FOLDER "/" : "",
		 kind_name(id.kind), id.number);
	return path;
}

const char *layout_blocks_path(enum block_set set, char path[LAYOUT_PATH_SIZE])
{
	snprintf(path, LAYOUT_PATH_SIZE, "%s-blocks.txt", block_set_names[set]);
	return path;
}

bool layout_parse_picture_path(const char *path, struct picture_id *ret)
{
	struct picture_id id = { .in_deck = !strncmp(path, DECK_FOLDER "/", sizeof(DECK_FOLDER)) };
	const char *kind = path + (id.in_deck ? sizeof(DECK_FOLDER) : 0),
		   *slash = strchr(kind, '/');
	char text[LAYOUT_PATH_SIZE];

	if (!slash)
		return false;
	snprintf(text, sizeof(text), "%.*s", (int)(slash - kind), kind);
	id.kind = kind_find(text);
	id.number = strtoul(slash + 1, NULL, 10);
	if (id.kind < 0 || id.number < 1 ||
	    id.number > (id.in_deck ? CHART_PICTURES_MAX : ADDRESS_MAX) ||
	    strcmp(layout_picture_path(id, text), path) != 0)
		return false;
	*ret = id;
	return true;
}

bool layout_is_unfinished(const char *path)
{
	const char *dot = strrchr(path, '.');

	return dot && strcmp(dot, UNFINISHED_SUFFIX) == 0;
}

static int damaged(const char *reason, struct error *error)
{
	error_format(error, ERROR_STORE_FAILED, "%s", reason);
	return -EBADMSG;
}

/* Does not block on a FIFO, as file_read() would. */
static int read_file(int dir_fd, const char *path, size_t limit, struct buffer *out,
		     struct error *error)
{
	AUTO_CLOSE int fd = -1;
	struct byte_reader reader;
	struct stat status;

	if (dir_fd < 0)
		return error_set(error, ERROR_NOT_FOUND, "%s", strerror(ENOENT));
	fd = openat(dir_fd, path, O_RDONLY | O_CLOEXEC | O_NONBLOCK | O_NOCTTY);
	if (fd < 0 || fstat(fd, &status) < 0) {
		enum error_code code = errno == ENOENT ? ERROR_NOT_FOUND : ERROR_STORE_FAILED;

		return error_set(error, code, "cannot read: %s", strerror(errno));
	}
	if (!S_ISREG(status.st_mode))
		return damaged("it is not a plain file", error);
	if ((uint64_t)status.st_size > limit)
		return damaged("it is too large", error);
	reader = byte_reader_from_fd(fd, limit, -1);
	return byte_reader_read_all(&reader, limit, out, error);
}

int layout_read_picture(struct store_folders folders, struct picture_id id, int shown_as,
			struct buffer *png, struct frame **ret, struct error *error)
{
	char path[LAYOUT_PATH_SIZE];
	int r = read_file(id.in_deck ? folders.deck_fd : folders.content_fd,
			  layout_picture_path((struct picture_id){ id.kind, id.number }, path),
			  STORED_PICTURE_BYTES_MAX, png, error);

	if (r < 0)
		return r;
	r = kind_decode(id.kind, png->data, png->size, shown_as, ret, error);
	return r == -EMSGSIZE ? -EBADMSG : r;
}

static uint32_t read_be32(const uint8_t *bytes)
{
	uint32_t value;

	memcpy(&value, bytes, sizeof(value));
	return be32toh(value);
}

/* A chunk is a length, a type, the data, and the checksum of the middle two. */
static int check_picture(int dir_fd, const char *path, int kind, struct error *error)
{
	AUTO_BUFFER struct buffer png = { 0 };
	int r = read_file(dir_fd, path, STORED_PICTURE_BYTES_MAX, &png, error);

	if (r == 0)
		r = kind_check_size(kind, png.data, png.size, error);
	if (r < 0)
		return r;
	for (size_t at = PNG_SIGNATURE_SIZE; at + PNG_CHUNK_OVERHEAD <= png.size;) {
		const uint8_t *type = png.data + at + 4;
		size_t length = read_be32(png.data + at);

		if (length > png.size - at - PNG_CHUNK_OVERHEAD)
			break;
		if (crc32(0, type, 4 + length) != read_be32(type + 4 + length))
			return damaged("the PNG does not match its checksum", error);
		if (memcmp(type, "IEND", 4) == 0)
			return 0;
		at += PNG_CHUNK_OVERHEAD + length;
	}
	return damaged("the PNG is cut short", error);
}

/* In pieces: a buffer of the file's size would cost more than the comparison. */
bool layout_holds(int dir_fd, const char *path, const struct buffer *bytes)
{
	AUTO_CLOSE int fd = openat(dir_fd, path, O_RDONLY | O_CLOEXEC | O_NONBLOCK | O_NOCTTY);
	uint8_t piece[32 * KIB];
	size_t at = 0;
	ssize_t n = -1;

	while (fd >= 0 && (n = read(fd, piece, sizeof(piece))) > 0) {
		if ((size_t)n > bytes->size - at || memcmp(piece, bytes->data + at, n) != 0)
			return false;
		at += n;
	}
	return n == 0 && at == bytes->size && at > 0;
}

static int read_text(int dir_fd, const char *path, struct buffer *text, struct error *error)
{
	AUTO_BUFFER struct buffer bytes = { 0 };
	int r = read_file(dir_fd, path, TEXT_FILE_BYTES_MAX, &bytes, error);

	return r < 0 ? r : unseal_text(bytes.data, bytes.size, text, error);
}

static bool parse_block(char *line, struct block *ret)
{
	const char *number = strsep(&line, " ");
	int address;

	return line && parse_int(number, 0, ADDRESS_MAX, &address, NULL) == 0 &&
	       parse_hex(line, ret->bytes, sizeof(ret->bytes), NULL) == 0 &&
	       block_get(ret, BLOCK_ADDRESS) == (unsigned)address;
}

int layout_read_blocks(int content_fd, enum block_set set, struct block_table *table,
		       struct error *error)
{
	AUTO_BUFFER struct buffer text = { 0 };
	char path[LAYOUT_PATH_SIZE];
	int r = read_text(content_fd, layout_blocks_path(set, path), &text, error);

	if (r < 0 && r != -EBADMSG)
		return r;
	for (char *rest = (char *)text.data; rest && *rest;) {
		struct block block;

		if (!parse_block(strsep(&rest, "\n"), &block))
			r = damaged("a line is not a block", error);
		else if (block_table_put(table, &block) < 0)
			return error_no_memory(error);
	}
	return r;
}

int layout_read_chart(int content_fd, struct chart **ret, struct error *error)
{
	AUTO_BUFFER struct buffer text = { 0 };
	int r = read_text(content_fd, DECK_FOLDER "/" STATES_FILE, &text, error);

	if (r < 0)
		return r;
	return chart_parse((char *)text.data, ret, error) < 0 ? -EBADMSG : 0;
}

int layout_read_kit_code(int root_fd, int *ret, struct error *error)
{
	AUTO_BUFFER struct buffer text = { 0 };
	int r = read_text(root_fd, KIT_CODE_FILE, &text, error);
	char *line = (char *)text.data;

	if (r < 0)
		return r;
	if (!line || strncmp(line, KIT_CODE_WORD, strlen(KIT_CODE_WORD)) != 0 ||
	    parse_int(strsep(&line, "\n") + strlen(KIT_CODE_WORD), 0, UINT8_MAX, ret, NULL) < 0)
		return damaged("it holds no kit code", error);
	return 0;
}

int layout_read_kept_values(int root_fd, struct buffer *text, struct error *error)
{
	return read_text(root_fd, KEPT_VALUES_FILE, text, error);
}

int layout_check(int dir_fd, const char *path, struct error *error)
{
	AUTO_BLOCK_TABLE struct block_table table = { 0 };
	AUTO(chart_free) struct chart *chart = NULL;
	AUTO_BUFFER struct buffer text = { 0 };
	char known[LAYOUT_PATH_SIZE];
	struct picture_id id;
	int code;

	if (layout_parse_picture_path(path, &id))
		return check_picture(dir_fd, path, id.kind, error);
	if (strcmp(path, DECK_FOLDER "/" STATES_FILE) == 0)
		return layout_read_chart(dir_fd, &chart, error);
	if (strcmp(path, KIT_CODE_FILE) == 0)
		return layout_read_kit_code(dir_fd, &code, error);
	if (strcmp(path, KEPT_VALUES_FILE) == 0)
		return layout_read_kept_values(dir_fd, &text, error);
	for (int set = 0; set < BLOCK_SET_COUNT; set++)
		if (strcmp(path, layout_blocks_path(set, known)) == 0)
			return layout_read_blocks(dir_fd, set, &table, error);
	return damaged("it is not a file of the store", error);
}

static int seal(const struct buffer *text, struct buffer *out)
{
	return text->failed ? -ENOMEM : seal_text(buffer_text(text), out);
}

static void seal_block(const struct block *block, struct buffer *out)
{
	char line[BLOCK_LINE_LENGTH + 1], hex[BLOCK_TEXT_SIZE];

	snprintf(line, sizeof(line), "%04u %s", block_get(block, BLOCK_ADDRESS),
		 block_format(block, hex));
	seal_line(line, BLOCK_LINE_LENGTH, out);
}

int layout_format_blocks(const struct block_table *table, struct buffer *out)
{
	for (size_t i = 0; i < table->count; i++)
		seal_block(&table->blocks[i], out);
	seal_end(table->count, out);
	return out->failed ? -ENOMEM : 0;
}

int layout_change_block(const struct block_table *table, unsigned address,
			const struct block *block, struct buffer *file)
{
	const size_t stride = SEAL_PREFIX_LENGTH + BLOCK_LINE_LENGTH + 1;
	size_t index = block_table_position(table, address);
	size_t first_kept = index + (block_table_find(table, address) != NULL);
	size_t kept = table->count - first_kept, count = index + (block != NULL) + kept;
	AUTO_BUFFER struct buffer line = { 0 };

	if (block)
		seal_block(block, &line);
	if (line.failed || buffer_reserve(file, stride) < 0)
		return -ENOMEM;
	memmove(file->data + index * stride + line.size, file->data + first_kept * stride,
		kept * stride);
	memcpy(file->data + index * stride, buffer_text(&line), line.size);
	file->size = count * stride;
	seal_end(count, file);
	return file->failed ? -ENOMEM : 0;
}

int layout_format_chart(const struct chart *chart, struct buffer *out)
{
	AUTO_BUFFER struct buffer text = { 0 };

	chart_format(chart, &text);
	return seal(&text, out);
}

int layout_format_kit_code(int code, struct buffer *out)
{
	AUTO_BUFFER struct buffer text = { 0 };

	buffer_printf(&text, KIT_CODE_WORD "%d\n", code);
	return seal(&text, out);
}
