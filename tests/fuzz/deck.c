/* SPDX-License-Identifier: MIT */
/* Any text as a deck file. One that builds must give a bundle that the daemon would take. */
#include "deck/deck.h"

#include <fcntl.h>
#include <stdio.h>

#include "base/tree.h"
#include "picture/png-file.h"
#include "states/bundle.h"
#include "states/live-face.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static char folder[] = "/dev/shm/oledd-fuzz-XXXXXX";
static int folder_fd = -1;

static void remove_folder(void)
{
	tree_remove(AT_FDCWD, folder);
}

static void make_folder(void)
{
	AUTO_BUFFER struct buffer png = { 0 };

	if (!mkdtemp(folder) || atexit(remove_folder) != 0)
		abort();
	folder_fd = tree_open(AT_FDCWD, folder);
	if (png_encode_rgb((const uint8_t *)"abcdef", 2, 1, &png) < 0 ||
	    tree_write(folder_fd, "a.png", png.data, png.size) < 0)
		abort();
}

static int ignore_picture(UNUSED int kind, UNUSED unsigned number, UNUSED const struct buffer *png,
			  UNUSED void *userdata, UNUSED struct error *error)
{
	return 0;
}

static const char *read_value(int index, UNUSED const void *userdata)
{
	static const char *const texts[] = { "-12.5", NULL, "{a}", "1e308", "" };

	return texts[index % ARRAY_SIZE(texts)];
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static const struct deck_panel panels[] = { { "key", { 52, 36, PIXEL_COLOR, 1 }, 1 },
						    { "rocker", { 96, 64, PIXEL_MONO, 1 }, 14 } };
	static const char *const no_fonts[] = { NULL };
	static const struct deck_board board = { panels, ARRAY_SIZE(panels), no_fonts };
	AUTO_BUFFER struct buffer graph = { 0 }, bundle = { 0 };
	AUTO(chart_free) struct chart *chart = NULL;
	struct byte_reader reader;
	struct error error;

	if (folder_fd < 0)
		make_folder();
	if (tree_remove(folder_fd, DECK_FILE_NAME) < 0 ||
	    tree_write(folder_fd, DECK_FILE_NAME, data, size) < 0)
		abort();
	deck_graph(folder, NULL, NULL, &graph, &error);

	/* Without these, a deck can name no file outside its folder. */
	if (memchr(data, '/', size) || memchr(data, '\\', size) ||
	    deck_build(folder, &board, NULL, &bundle, NULL, &error) < 0)
		return 0;
	reader = byte_reader_from_memory(bundle.data, bundle.size);
	if (bundle_read(&reader, ignore_picture, NULL, &chart, &error) < 0) {
		fprintf(stderr, "%s\n", error.message);
		abort();
	}
	for (size_t i = 0; i < chart->state_count; i++)
		if (chart->states[i].face &&
		    live_face_resolve(chart->states[i].face, &(struct value_reader){ read_value },
				      &(struct resolved_face){ 0 }) < 0)
			abort();
	return 0;
}
