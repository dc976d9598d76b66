/* SPDX-License-Identifier: MIT */
#include "input/matrix.h"

#include "base/backoff.h"
#include "base/log.h"
#include "loop/timer.h"

/* For a column to rise through a pull-up of 50 kilohms, with some 150 pF on it. */
#define SETTLE_US 20
/* Scanning outlasts the chatter of the last key, and so no column can wake the loop without pause.
 */
#define LINGER_US (30 * US_PER_MS)
/* More than the kernel keeps. */
#define STALE_EDGES_MAX 1024

/* For each row, a bit for each column. */
struct keys {
	uint16_t rows[MATRIX_SIDE_MAX];
};

struct matrix {
	sd_event *loop;
	struct link *link;
	const struct wiring_matrix *wiring;
	int open_rows;
	int open_columns;
	sd_event_source *sources[MATRIX_SIDE_MAX];
	bool working;
	bool asleep;
	uint64_t active_us; /* when a key was last seen closed, or an edge woke it */
	struct keys closed;
	struct timer timer;
	struct backoff backoff;
	struct error fault;
	LIST_HEAD(, matrix_watcher) watchers;
};

DEFINE_AUTO(struct matrix *, matrix_free)

static void tell_watchers(struct matrix *matrix, uint64_t time_us)
{
	struct matrix_watcher *watcher;

	LIST_FOREACH(watcher, &matrix->watchers, entry)
		watcher->changed(time_us, watcher->userdata);
}

static void close_lines(struct matrix *matrix)
{
	struct link *link = matrix->link;

	while (matrix->open_columns > 0) {
		int column = --matrix->open_columns;

		matrix->sources[column] = sd_event_source_disable_unref(matrix->sources[column]);
		link->ops->line_close(link, matrix->wiring->columns[column]);
	}
	while (matrix->open_rows > 0)
		link->ops->line_close(link, matrix->wiring->rows[--matrix->open_rows]);
	matrix->working = matrix->asleep = false;
	matrix->closed = (struct keys){ 0 };
}

static void fail(struct matrix *matrix, const struct error *fault)
{
	if (strcmp(fault->message, matrix->fault.message) != 0)
		log_warning("matrix %s: no presses: %s", matrix->wiring->name, fault->message);
	matrix->fault = *fault;
	close_lines(matrix);
	timer_set(&matrix->timer, backoff_fail(&matrix->backoff, clock_now_us()));
	tell_watchers(matrix, clock_now_us());
}

static int set_rows(struct matrix *matrix, int first, int count, bool level)
{
	int r = 0;

	for (int row = first; r >= 0 && row < first + count; row++)
		r = matrix->link->ops->output_set(matrix->link, matrix->wiring->rows[row], level);
	return r;
}

/* Returns a bit for each that is low. The wait is too short to sleep for. */
static int read_columns(struct matrix *matrix)
{
	uint64_t settled_us = clock_now_us() + SETTLE_US;
	int low = 0;

	while (clock_now_us() < settled_us)
		continue;
	for (int column = 0; column < matrix->wiring->column_count; column++) {
		int level =
			matrix->link->ops->input_get(matrix->link, matrix->wiring->columns[column]);

		if (level < 0)
			return level;
		low |= !level << column;
	}
	return low;
}

/* Every row is let go before and after. */
static int read_keys(struct matrix *matrix, struct keys *ret)
{
	*ret = (struct keys){ 0 };
	for (int row = 0; row < matrix->wiring->row_count; row++) {
		int low, r = set_rows(matrix, row, 1, false);

		low = r < 0 ? r : read_columns(matrix);
		r = low < 0 ? low : set_rows(matrix, row, 1, true);
		if (r < 0)
			return r;
		ret->rows[row] = low;
	}
	return 0;
}

/* Without diodes, three closed corners of a rectangle make the fourth look closed. No key of rows
 * that are joined like that can be believed to have closed; one that reads open is open. */
static void drop_ghosts(const struct keys *before, const struct keys *seen, struct keys *keys)
{
	for (int row = 0; row < MATRIX_SIDE_MAX; row++) {
		for (int other = 0; other < MATRIX_SIDE_MAX; other++) {
			unsigned a = seen->rows[row], b = seen->rows[other];

			if (other != row && a & b && __builtin_popcount(a | b) > 1)
				keys->rows[row] &= before->rows[row];
		}
	}
}

static int scan(struct matrix *matrix, struct keys *ret)
{
	struct keys first, second;
	int r = read_keys(matrix, &first);

	if (r < 0)
		return r;
	for (int row = 0; row < MATRIX_SIDE_MAX; row++)
		if (first.rows[row])
			matrix->active_us = clock_now_us();
	*ret = first;
	if (matrix->wiring->has_diodes || !matrix->working ||
	    memcmp(&first, &matrix->closed, sizeof(first)) == 0)
		return 0;
	/* Keys that move during one reading can show a part of a rectangle, but not twice alike. */
	r = read_keys(matrix, &second);
	if (r >= 0 && memcmp(&first, &second, sizeof(first)) != 0)
		*ret = matrix->closed;
	drop_ghosts(&matrix->closed, &first, ret);
	return r;
}

static void watch_columns(struct matrix *matrix, bool asleep)
{
	matrix->asleep = asleep;
	for (int column = 0; column < matrix->open_columns; column++)
		sd_event_source_set_enabled(matrix->sources[column],
					    asleep ? SD_EVENT_ON : SD_EVENT_OFF);
}

static int fall_asleep(struct matrix *matrix)
{
	struct link *link = matrix->link;
	int r = set_rows(matrix, 0, matrix->wiring->row_count, false);

	/* The scans have made edges of their own. */
	for (int column = 0; r >= 0 && column < matrix->wiring->column_count; column++) {
		struct link_edge edge;

		r = 1;
		for (int i = 0; r > 0 && i < STALE_EDGES_MAX; i++)
			r = link->ops->input_read_edge(link, matrix->wiring->columns[column],
						       &edge);
	}
	/* A key that closed just now may have lost its edge among them. */
	r = r < 0 ? r : read_columns(matrix);
	watch_columns(matrix, true);
	if (r > 0)
		timer_set_after(&matrix->timer, MATRIX_SCAN_US);
	return r;
}

static int take_turn(struct matrix *matrix)
{
	uint64_t now_us = clock_now_us();
	struct keys keys;
	int r = 0;

	if (matrix->asleep) {
		matrix->active_us = now_us;
		watch_columns(matrix, false);
		r = set_rows(matrix, 0, matrix->wiring->row_count, true);
	}
	r = r < 0 ? r : scan(matrix, &keys);
	if (r < 0)
		return r;
	if (!matrix->working || memcmp(&keys, &matrix->closed, sizeof(keys)) != 0) {
		if (*matrix->fault.message)
			log_info("matrix %s: its switches work again", matrix->wiring->name);
		matrix->fault.message[0] = '\0';
		matrix->working = true;
		matrix->closed = keys;
		tell_watchers(matrix, now_us);
	}
	if (now_us >= matrix->active_us + LINGER_US)
		return fall_asleep(matrix);
	/* From its end, so that slow lines leave the loop time for others. */
	timer_set_after(&matrix->timer, MATRIX_SCAN_US);
	return 0;
}

static void run(struct matrix *matrix)
{
	struct error fault;
	int r = take_turn(matrix);

	if (r >= 0)
		return;
	error_format(&fault, ERROR_OFFLINE, "cannot read the matrix: %s", strerror(-r));
	fail(matrix, &fault);
}

static int on_edge(UNUSED sd_event_source *source, UNUSED int fd, UNUSED uint32_t events,
		   void *userdata)
{
	run(userdata);
	return 0;
}

static int open_lines(struct matrix *matrix, struct error *error)
{
	const struct wiring_matrix *wiring = matrix->wiring;
	struct link *link = matrix->link;

	for (; matrix->open_rows < wiring->row_count; matrix->open_rows++) {
		int r = link->ops->output_open(link, wiring->rows[matrix->open_rows], true, error);

		if (r < 0)
			return r;
	}
	while (matrix->open_columns < wiring->column_count) {
		sd_event_source **source = &matrix->sources[matrix->open_columns];
		int r = link->ops->input_open(link, wiring->columns[matrix->open_columns], error);

		if (r < 0)
			return r;
		matrix->open_columns++;
		r = sd_event_add_io(matrix->loop, source, r, EPOLLIN, on_edge, matrix);
		if (r < 0)
			return error_set(error, ERROR_OFFLINE, "cannot watch a column: %s",
					 strerror(-r));
		sd_event_source_set_priority(*source, SD_EVENT_PRIORITY_IMPORTANT);
	}
	watch_columns(matrix, false);
	return 0;
}

static void on_time(void *userdata)
{
	struct matrix *matrix = userdata;
	struct error fault;

	if (!matrix->working && open_lines(matrix, &fault) < 0)
		fail(matrix, &fault);
	else
		run(matrix);
}

int matrix_new(sd_event *loop, struct link *link, const struct wiring_matrix *wiring,
	       struct matrix **ret)
{
	AUTO(matrix_free) struct matrix *matrix = malloc(sizeof(*matrix));
	int r;

	if (!matrix)
		return -ENOMEM;
	*matrix = (struct matrix){ loop, link, wiring,
				   .backoff = { 250 * US_PER_MS, 8 * US_PER_SECOND } };
	r = timer_init(&matrix->timer, loop, on_time, matrix);
	if (r < 0)
		return r;
	sd_event_source_set_priority(matrix->timer.source, SD_EVENT_PRIORITY_IMPORTANT);
	timer_set(&matrix->timer, 0);
	*ret = TAKE(matrix);
	return 0;
}

void matrix_free(struct matrix *matrix)
{
	if (!matrix)
		return;
	close_lines(matrix);
	timer_destroy(&matrix->timer);
	free(matrix);
}

void matrix_watch(struct matrix *matrix, struct matrix_watcher *watcher)
{
	LIST_INSERT_HEAD(&matrix->watchers, watcher, entry);
}

int matrix_level(const struct matrix *matrix, int row, int column)
{
	return matrix->working ? !(matrix->closed.rows[row] >> column & 1) : -ENODEV;
}

const char *matrix_fault(const struct matrix *matrix)
{
	return matrix->fault.message;
}
