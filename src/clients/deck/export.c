/* SPDX-License-Identifier: MIT */
/* From a bundle back to a folder. The pictures are exactly the panels' sizes, so they load as is.
 */
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>

#include "base/parse.h"
#include "base/tree.h"
#include "deck/draft.h"
#include "states/bundle.h"

#define PICTURE_FOLDER "pictures"
#define PICTURE_PATH PICTURE_FOLDER "/%s/%04u.png"

struct destination {
	const char *path;
	int fd;
};

/* One line for each, so that no line can grow too long. */
static void write_pairs(const struct chart *chart, const char *key, const struct chart_pairs *pairs,
			bool of_states, struct buffer *out)
{
	for (size_t i = 0; i < pairs->count; i++) {
		struct chart_pair pair = pairs->items[i];

		buffer_printf(out, "%s = ", key);
		if (pair.panel >= 0)
			buffer_printf(out, "%s:", chart->panels[pair.panel]);
		if (of_states)
			buffer_printf(out, "%s\n", chart->states[pair.value].name);
		else
			buffer_printf(out, "%d\n", pair.value);
	}
}

static void write_frames(const struct chart_state *state, struct buffer *out)
{
	size_t intervals = state->frames[0].end_us ? state->frame_count : 0;
	char text[DURATION_TEXT_SIZE];

	/* The last one given serves the rest. */
	while (intervals > 1 && chart_frame_interval_us(state, intervals - 1) ==
					chart_frame_interval_us(state, intervals - 2))
		intervals--;
	for (size_t i = 0; i < state->frame_count; i++) {
		buffer_printf(out, "image = " PICTURE_PATH "\n", KIND_PLACEHOLDER,
			      state->frames[i].picture);
		if (i < intervals)
			buffer_printf(out, "interval = %s\n",
				      format_duration(chart_frame_interval_us(state, i), text));
	}
	if (state->loops > 0)
		buffer_printf(out, "loops = %u\n", state->loops);
}

static void write_deck(const struct chart *chart, struct buffer *out)
{
	buffer_printf(out, "[start]\n");
	for (size_t i = 0; i < chart->starts.count; i++)
		buffer_printf(out, "%s = %s\n", chart->panels[chart->starts.items[i].panel],
			      chart->states[chart->starts.items[i].value].name);
	if (chart->brightness.count > 0)
		buffer_printf(out, "\n[setup]\n");
	write_pairs(chart, "brightness", &chart->brightness, false, out);

	for (size_t i = 0; i < chart->state_count; i++) {
		const struct chart_state *state = &chart->states[i];

		buffer_printf(out, "\n[state %s]\n", state->name);
		write_frames(state, out);
		for (int trigger = 0; trigger < TRIGGER_COUNT; trigger++) {
			char key[16];

			snprintf(key, sizeof(key), "on-%s", trigger_names[trigger]);
			write_pairs(chart, key, &state->moves[trigger], true, out);
		}
	}
}

static int write_file(const struct destination *to, const char *name, const struct buffer *bytes,
		      struct error *error)
{
	int r = bytes->failed ? -ENOMEM : tree_write(to->fd, name, bytes->data, bytes->size);

	return r < 0 ? error_set(error, ERROR_FAILED, "%s/%s: %s", to->path, name, strerror(-r))
		     : 0;
}

static int write_picture(int kind, unsigned number, const struct buffer *png, void *userdata,
			 struct error *error)
{
	char name[64];

	snprintf(name, sizeof(name), PICTURE_PATH, kind_name(kind), number);
	return write_file(userdata, name, png, error);
}

static int object(UNUSED int fd, UNUSED const char *path, UNUSED bool is_folder,
		  UNUSED void *userdata)
{
	return -ENOTEMPTY;
}

static int open_empty_folder(const char *folder, struct error *error)
{
	char inside[PATH_MAX];
	AUTO_CLOSE int fd = -1;
	int r;

	snprintf(inside, sizeof(inside), "%s/", folder);
	r = tree_make_parents(AT_FDCWD, inside);
	if (r == 0)
		r = fd = tree_open(AT_FDCWD, folder);
	if (r >= 0)
		r = tree_list(fd, ".", object, NULL);
	if (r == -ENOTEMPTY)
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "%s is not empty; export into a new folder", folder);
	if (r < 0)
		return error_set(error, ERROR_FAILED, "%s: %s", folder, strerror(-r));
	return TAKE_FD(fd);
}

int deck_export(const void *bundle, size_t size, const char *folder, struct error *error)
{
	AUTO_CLOSE int fd = open_empty_folder(folder, error);
	struct byte_reader reader = byte_reader_from_memory(bundle, size);
	AUTO(chart_free) struct chart *chart = NULL;
	AUTO_BUFFER struct buffer text = { 0 };
	struct destination to = { folder, fd };
	int r;

	if (fd < 0)
		return fd;
	r = bundle_read(&reader, write_picture, &to, &chart, error);
	if (r == 0) {
		write_deck(chart, &text);
		r = write_file(&to, DECK_FILE_NAME, &text, error);
	}
	if (r < 0)
		tree_remove(fd, PICTURE_FOLDER);
	return r;
}
