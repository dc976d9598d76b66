/* SPDX-License-Identifier: MIT */
#include "store/layout.h"

#include <fcntl.h>
#include <stdio.h>
#include <sys/stat.h>

#include "base/parse.h"
#include "store/seal.h"

/* The states, with a checksum on each line and the quotes that a bundle may have left out. */
#define TEXT_FILE_BYTES_MAX (4 * CHART_TEXT_BYTES_MAX)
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

int layout_read_picture(int content_fd, struct picture_id id, int shown_as, struct buffer *png,
			struct frame **ret, struct error *error)
{
	char path[LAYOUT_PATH_SIZE];
	int r = read_file(content_fd, layout_picture_path(id, path), STORED_PICTURE_BYTES_MAX, png,
			  error);

	if (r < 0)
		return r;
	r = kind_decode(id.kind, png->data, png->size, shown_as, ret, error);
	return r == -EMSGSIZE ? -EBADMSG : r;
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

int layout_check(int dir_fd, const char *path, struct error *error)
{
	AUTO_BLOCK_TABLE struct block_table table = { 0 };
	AUTO(frame_free) struct frame *frame = NULL;
	AUTO(chart_free) struct chart *chart = NULL;
	AUTO_BUFFER struct buffer png = { 0 };
	char known[LAYOUT_PATH_SIZE];
	struct picture_id id;
	int code;

	if (layout_parse_picture_path(path, &id))
		return layout_read_picture(dir_fd, id, id.kind, &png, &frame, error);
	if (strcmp(path, DECK_FOLDER "/" STATES_FILE) == 0)
		return layout_read_chart(dir_fd, &chart, error);
	if (strcmp(path, KIT_CODE_FILE) == 0)
		return layout_read_kit_code(dir_fd, &code, error);
	for (int set = 0; set < BLOCK_SET_COUNT; set++)
		if (strcmp(path, layout_blocks_path(set, known)) == 0)
			return layout_read_blocks(dir_fd, set, &table, error);
	return damaged("it is not a file of the store", error);
}

static int seal(const struct buffer *text, struct buffer *out)
{
	return text->failed ? -ENOMEM : seal_text(buffer_text(text), out);
}

int layout_format_blocks(const struct block_table *table, struct buffer *out)
{
	AUTO_BUFFER struct buffer text = { 0 };
	char hex[BLOCK_TEXT_SIZE];

	for (size_t i = 0; i < table->count; i++)
		buffer_printf(&text, "%04u %s\n", block_get(&table->blocks[i], BLOCK_ADDRESS),
			      block_format(&table->blocks[i], hex));
	return seal(&text, out);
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
