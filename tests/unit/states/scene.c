/* SPDX-License-Identifier: MIT */
#include <criterion/criterion.h>
#include <stdio.h>

#include "parts/kind.h"
#include "picture/png-file.h"
#include "states/scene.h"

#define VALUE_COUNT 4
#define HEAD "state s 0\nvalue a 0s \"\"\nvalue b 0s \"\"\nvalue c 0s \"\"\nvalue d 0s \"\"\n"
#define PICK(choices) (choices)[rand_r(&seed) % ARRAY_SIZE(choices)]

static const struct geometry module = { .width = 128, .height = 64, .format = PIXEL_MONO };
static unsigned seed;
static struct error error;

/* A scene, with the picture that its drawings have made so far. */
struct stage {
	struct chart *chart;
	struct fonts *fonts;
	const char *texts[VALUE_COUNT];
	struct scene *scene;
	struct frame *tiles[GRID_ROWS_MAX * ROW_CELLS_MAX];
	int drawn; /* items, by the last drawing */
};

static struct chart *new_chart(const char *defaults)
{
	AUTO_FREE char *text = strdup(HEAD "frame s 1 0s\n");
	AUTO(image_free) struct image *icon = image_new(8, 8);
	struct chart *chart;

	cr_assert_eq(chart_parse(text, &chart, &error), 0, "%s", error.message);
	cr_assert_eq(chart_set_face(chart, 0, defaults, false, &error), 0);
	for (int i = 0; i < 2; i++) {
		memset(icon->rgba + 100 * i, 255, 60);
		cr_assert_eq(chart_add_icon(chart, &error), i + 1);
		cr_assert_eq(png_encode_image(icon, &chart->icons[i]), 0);
	}
	return chart;
}

static void add_row(struct chart *chart, const char *const *cells)
{
	cr_assert_geq(chart_add_row(chart, 0, (struct length){ 0 }, "", "", &error), 0);
	for (; *cells; cells++)
		cr_assert_geq(chart_add_cell(chart, 0, (struct length){ 0 }, *cells, 0, &error), 0);
}

#define ROW(chart, ...) add_row(chart, (const char *const[]){ __VA_ARGS__, NULL })

static const char *read_text(int index, const void *userdata)
{
	return ((const struct stage *)userdata)->texts[index];
}

/* @touched is a value's index, or -1. */
static void draw(struct stage *stage, int touched)
{
	struct scene_input input = { .chart = stage->chart,
				     .state = stage->chart->states,
				     .reader = { .read = read_text, .userdata = stage } };
	struct error problem = { 0 };

	if (touched >= 0)
		value_set_add(&input.touched, touched);
	stage->drawn = 0;
	if (scene_update(stage->scene, &input) == 0)
		return;
	scene_draw(stage->scene, stage->fonts, &problem);
	cr_assert_str_empty(problem.message);
	for (size_t i = 0; i < stage->scene->item_count; i++) {
		struct item *item = &stage->scene->items[i];

		if (!item->artwork)
			continue;
		frame_free(stage->tiles[i]);
		stage->tiles[i] = frame_new_for(&item->artwork->geometry);
		artwork_paint(item->artwork, &(struct moment){ .icon = item->icon },
			      stage->tiles[i]);
		artwork_free(TAKE(item->artwork));
		stage->drawn++;
	}
}

static void set(struct stage *stage, int value, const char *text)
{
	stage->texts[value] = text;
	draw(stage, value);
}

static void open_stage(struct stage *stage, const struct geometry *geometry)
{
	stage->scene = scene_new(geometry);
	draw(stage, -1);
}

static void close_stage(struct stage *stage)
{
	scene_free(stage->scene);
	for (size_t i = 0; i < ARRAY_SIZE(stage->tiles); i++)
		frame_free(stage->tiles[i]);
}

static struct length random_length(void)
{
	static const struct length lengths[] = {
		[5] = { .amount = 1 },
		{ .amount = 20 },
		{ .amount = 256 },
		{ .amount = 40, .is_percent = true },
		{ .amount = 100, .is_percent = true },
	};

	return rand_r(&seed) % 2 ? PICK(lengths) : lengths[0];
}

static struct chart *random_chart(void)
{
	static const char *const defaults[] = { "", "", "bold=yes", "background={d}" };
	static const char *const conditions[] = { "a > 50", "not known(b)", "c == \"red\"" };
	static const char *const faces[] = {
		"{a}",
		"{b}",
		"{c}",
		"CPU",
		"\"{a} of {b}\"",
		"\"two\\nlines\"",
		"\"\" bar={a}",
		"{b}% bar={b}",
		"{a} gauge={a}",
		"\"\" graph={b}",
		"{c} overflow=scroll",
		"{c} overflow=cut",
		"x background={d}",
		"\"\" tint={d}",
		"{a} layout=below",
		"{a} layout=over",
		"{b} font-size=30",
	};
	struct chart *chart = new_chart(PICK(defaults));

	for (int rows = 1 + rand_r(&seed) % 5; rows > 0; rows--) {
		cr_assert_geq(chart_add_row(chart, 0, random_length(),
					    rand_r(&seed) % 5 ? "" : PICK(conditions),
					    rand_r(&seed) % 6 ? "" : "c", &error),
			      0, "%s", error.message);
		for (int cells = 1 + rand_r(&seed) % 3; cells > 0; cells--) {
			cr_assert_geq(chart_add_cell(chart, 0, random_length(), PICK(faces),
						     rand_r(&seed) % 4 == 0, &error),
				      0);
			if (rand_r(&seed) % 4 == 0)
				cr_assert_geq(chart_add_cell_case(chart, 0, PICK(conditions),
								  "{b} color=red",
								  rand_r(&seed) % 3, &error),
					      0);
		}
	}
	return chart;
}

static bool overlap(const struct rect *a, const struct rect *b)
{
	return MAX(a->x, b->x) < MIN(a->x + a->width, b->x + b->width) &&
	       MAX(a->y, b->y) < MIN(a->y + a->height, b->y + b->height);
}

/* Returns the number of items that are seen. */
static int assert_same_and_apart(const struct stage *kept, const struct stage *fresh)
{
	const struct geometry *geometry = &kept->scene->grid.geometry;
	int seen = 0;

	cr_assert_eq(kept->scene->item_count, fresh->scene->item_count);
	for (size_t i = 0; i < kept->scene->item_count; i++) {
		const struct rect *box = &kept->scene->items[i].box;

		cr_assert_arr_eq(box, &fresh->scene->items[i].box, sizeof(*box));
		if (box->width == 0)
			continue;
		seen++;
		cr_assert(frame_equal(kept->tiles[i], fresh->tiles[i]));
		cr_assert(box->x >= 0 && box->x + box->width <= geometry->width);
		cr_assert(box->y >= 0 && box->y + box->height <= geometry->height);
		for (size_t other = 0; other < i; other++)
			cr_assert_not(overlap(box, &kept->scene->items[other].box));
	}
	return seen;
}

Test(scene, drawing_only_the_stale_cells_equals_drawing_all)
{
	static const char *const texts[] = {
		NULL,		"",	"7",
		"71",		"100",	"red",
		"192.168.1.20", "navy", "Ångström, and a good deal more than fits"
	};
	AUTO(fonts_unref) struct fonts *installed = fonts_new(NULL, false);
	AUTO(fonts_unref) struct fonts *built_in = fonts_new(NULL, true);
	int drawn = 0, seen = 0;

	seed = 24;
	for (int round = 0; round < 120; round++) {
		AUTO(chart_free) struct chart *chart = random_chart();
		const struct geometry *geometry = kind_geometry(round % kind_count());
		struct stage kept = { .chart = chart, .fonts = round % 3 ? installed : built_in };

		open_stage(&kept, geometry);
		for (int step = 0; step < 8; step++) {
			struct stage fresh = { .chart = chart, .fonts = kept.fonts };
			int value = rand_r(&seed) % VALUE_COUNT;

			set(&kept, value, PICK(texts));
			memcpy(fresh.texts, kept.texts, sizeof(kept.texts));
			open_stage(&fresh, geometry);
			seen += assert_same_and_apart(&kept, &fresh);
			drawn += kept.drawn;
			close_stage(&fresh);
		}
		close_stage(&kept);
	}
	cr_assert(drawn > 300 && drawn < seen / 2, "%d of %d were drawn", drawn, seen);
}

Test(scene, a_value_draws_its_own_cells_and_moves_none)
{
	AUTO(fonts_unref) struct fonts *fonts = fonts_new(NULL, false);
	AUTO(chart_free) struct chart *chart = new_chart("");
	struct stage stage = { .chart = chart, .fonts = fonts };
	struct rect boxes[6];

	ROW(chart, "CPU", "\"\" bar={a}", "{a}%");
	ROW(chart, "Memory", "\"\" bar={b}", "{b}%");
	open_stage(&stage, &module);
	cr_assert_eq(stage.drawn, 6);
	for (int i = 0; i < 6; i++)
		boxes[i] = stage.scene->items[i].box;
	for (int i = 0; i < 3; i++) {
		cr_assert_eq(boxes[i].x, boxes[i + 3].x, "the columns line up");
		cr_assert_eq(stage.scene->cells[i].place.em, stage.scene->cells[5].place.em);
	}
	set(&stage, 0, "100000");
	cr_assert_eq(stage.drawn, 2);
	set(&stage, 0, "100000");
	cr_assert_eq(stage.drawn, 0);
	for (int i = 0; i < 6; i++)
		cr_assert_arr_eq(&boxes[i], &stage.scene->items[i].box, sizeof(boxes[i]));
	close_stage(&stage);
}

Test(scene, rows_come_back_from_their_text_as_they_were)
{
	seed = 3;
	for (int round = 0; round < 50; round++) {
		AUTO(chart_free) struct chart *chart = random_chart(), *again = NULL;
		AUTO_BUFFER struct buffer first = { 0 }, second = { 0 };
		AUTO_FREE char *copy = NULL;

		cr_assert_eq(chart_format_number(chart), 3);
		cr_assert_eq(chart_format(chart, &first), 0);
		copy = strdup(buffer_text(&first));
		cr_assert_eq(chart_parse(copy, &again, &error), 0, "%s", error.message);
		cr_assert_eq(chart_format(again, &second), 0);
		cr_assert_str_eq(buffer_text(&first), buffer_text(&second));
	}
}

Test(scene, lines_of_rows_that_are_out_of_place_are_refused)
{
	static const char *const cases[][2] = {
		{ "row s 0 \"\" \"\"\n", "after its state's face" },
		{ "face s no x\ncell s 0 x 0\n", "after its row" },
		{ "face s no x\nrow s 0 \"\" \"\"\ncell-case s a x 0\n", "after its cell" },
		{ "face s no x\nrow s 0 \"\" \"\"\ncell s 0 x 1\n", "line 8" },
		{ "face s no x\nrow s 101% \"\" \"\"\n", "neither 1 to 256 pixels" },
		{ "face s no x\nrow s 0 \"\" \"a + b\"\n", "from one value" },
		{ "icon 0g\n", "hex digits" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct chart *chart;
		char text[256];

		snprintf(text, sizeof(text), HEAD "%sframe s 1 0s\n", cases[i][0]);
		cr_assert_lt(chart_parse(text, &chart, &error), 0, "%s", cases[i][0]);
		cr_assert(strstr(error.message, cases[i][1]), "%s", error.message);
	}
}

static bool draws_at_once(struct stage *stage, const char *text)
{
	struct scene_input input = { .chart = stage->chart,
				     .state = stage->chart->states,
				     .reader = { .read = read_text, .userdata = stage } };

	stage->texts[0] = text;
	value_set_add(&input.touched, 0);
	cr_assert_eq(scene_update(stage->scene, &input), 1);
	return scene_draw_at_once(stage->scene, stage->fonts);
}

Test(scene, a_drawing_that_needs_a_layout_or_a_search_for_fonts_is_not_made_at_once)
{
	struct stage stage = { .chart = new_chart(""),
			       .fonts = fonts_new(NULL, false),
			       .scene = scene_new(&module) };

	ROW(stage.chart, "{a}");
	cr_assert_not(draws_at_once(&stage, "1"));
	set(&stage, 0, "2");
	cr_assert(draws_at_once(&stage, "22"));
	cr_assert_not_null(stage.scene->items->artwork);
	cr_assert_not(draws_at_once(&stage, "\U00010450"));
	artwork_free(TAKE(stage.scene->items->artwork));
	scene_draw(stage.scene, stage.fonts, &error);
	cr_assert_not_null(stage.scene->items->artwork);
	close_stage(&stage);
	fonts_unref(stage.fonts);
	chart_free(stage.chart);
}
