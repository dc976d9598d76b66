/* SPDX-License-Identifier: MIT */
/* Any bytes as a bundle and as each file of a store. States that parse are run. */
#include <fcntl.h>

#include "base/tree.h"
#include "engine/engine.h"
#include "states/bundle.h"
#include "store/layout.h"
#include "store/seal.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static char folder[] = "/dev/shm/oledd-fuzz-XXXXXX";
static int folder_fd = -1;

static void remove_folder(void)
{
	tree_remove(AT_FDCWD, folder);
}

static void check_as(const char *path, const void *bytes, size_t size)
{
	struct error error;

	if (tree_remove(folder_fd, path) < 0 || tree_write(folder_fd, path, bytes, size) < 0)
		abort();
	layout_check(folder_fd, path, &error);
}

static int accept_picture(int kind, UNUSED unsigned number, UNUSED const struct buffer *png,
			  UNUSED void *userdata, UNUSED struct error *error)
{
	if (kind >= kind_count())
		abort();
	return 0;
}

static void ignore_note(UNUSED const struct engine_note *note, UNUSED void *userdata)
{
}

static void make_gesture(struct engine *engine, int panel, enum gesture gesture, const char *name,
			 uint64_t now_us)
{
	engine_gesture(engine, panel,
		       &(struct engine_gesture){ .gesture = gesture, .switch_name = name }, now_us);
}

/* The input doubles as a script of presses and waits. */
static void run(const struct chart *chart, const struct block_table *blocks, const uint8_t *script,
		size_t size)
{
	static const struct engine_panel panels[] = { { "a", BLOCKS_COLOR },
						      { "b", BLOCKS_COLOR },
						      { "c", BLOCKS_ROCKER } };
	AUTO(values_free) struct values *values = values_new();
	AUTO(engine_free)
	struct engine *engine = engine_new(&(struct engine_setup){ .panels = panels,
								   .panel_count = 3,
								   .switch1 = 0,
								   .switch2 = 1,
								   .blocks = blocks,
								   .values = values });
	uint64_t now_us = 0;

	engine_set_chart(engine, chart, 0);
	engine_set_traced(engine, true);
	values_declare(values, chart, 0);
	for (size_t i = 0; chart && i < chart->value_count; i++)
		values_set(values,
			   &(struct value_order){ .name = chart->values[i].name,
						  .text = i % 2 ? "yes" : "71",
						  .duration_us = NEVER },
			   0, NULL);
	for (size_t i = 0; i < MIN(size, 32); i++) {
		static const char *const names[] = { "main", "top", "middle", "bottom", "left" };
		const char *which = names[script[i] / 4 % ARRAY_SIZE(names)];
		int panel = script[i] % 3;

		if (i % 8 < 2 && chart && chart->state_count > 0)
			engine_enter_named(engine, panel, script[i] % chart->state_count, now_us);
		engine_enter_block(engine, panel, script[i] % 16, now_us);
		make_gesture(engine, panel, GESTURE_PRESS, which, now_us);
		now_us += UINT64_C(1) << script[i] % 24;
		engine_advance(engine, now_us);
		if (engine_deadline_us(engine) <= now_us)
			abort();
		if (script[i] & 1)
			make_gesture(engine, panel, GESTURE_HOLD, which, now_us);
		make_gesture(engine, panel, GESTURE_RELEASE, which, now_us);
		engine_settle(engine, now_us, &(panel_set){ 0 });
		engine_take_notes(engine, ignore_note, NULL);
		engine_position(engine, panel);
	}
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	AUTO(chart_free) struct chart *bundled = NULL;
	AUTO(chart_free) struct chart *chart = NULL;
	AUTO_BUFFER struct buffer text = { 0 }, sealed = { 0 };
	struct block_table blocks[BLOCK_SET_COUNT] = { 0 };
	struct byte_reader reader = byte_reader_from_memory(data, size);
	struct error error;

	if (folder_fd < 0 && mkdtemp(folder) && atexit(remove_folder) == 0)
		folder_fd = tree_open(AT_FDCWD, folder);
	bundle_read(&reader, accept_picture, NULL, &bundled, &error);
	check_as("96x64-mono/0001.png", data, size);
	check_as(KIT_CODE_FILE, data, size);

	/* With good checksums, or nothing would get past them. */
	buffer_append(&text, data, size);
	seal_text(buffer_text(&text), &sealed);
	check_as(KIT_CODE_FILE, sealed.data, sealed.size);
	check_as("color-blocks.txt", sealed.data, sealed.size);
	layout_read_blocks(folder_fd, BLOCKS_COLOR, &blocks[BLOCKS_COLOR], &error);
	blocks[BLOCKS_ROCKER] = blocks[BLOCKS_COLOR];
	chart_parse((char *)text.data, &chart, &error);
	run(chart, blocks, data, size);
	block_table_clear(&blocks[BLOCKS_COLOR]);
	return 0;
}
