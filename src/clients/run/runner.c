/* SPDX-License-Identifier: MIT */
#include "run/runner.h"

#include <libgen.h>
#include <stdio.h>
#include <sys/inotify.h>
#include <sys/stat.h>

#include "base/log.h"
#include "deck/board.h"
#include "loop/timer.h"
#include "run/actions.h"
#include "run/feeds.h"

/* Editors save in several steps. */
#define SAVE_SETTLE_US (100 * US_PER_MS)
#define FOLDER_GONE (IN_DELETE_SELF | IN_MOVE_SELF)

/* The deck as it was built once. */
struct edition {
	struct buffer bundle;
	struct script *script;
};

struct runner {
	const char *path;
	struct feed_tools tools;
	struct feeds *feeds;
	struct actions *actions;
	bool is_over;
	bool is_connected; /* and has seen which deck the daemon has */
	bool was_away;

	struct edition running;
	struct edition sent; /* and not yet running */

	sd_event_source *folder_source;
	bool has_lost_folder;
	char *file_name;
	struct timer save_timer;
	bool is_outdated;
	bool is_building; /* a job has the next four */
	struct board board;
	struct edition built;
	int result;
	struct error error;
};

static void edition_move(struct edition *to, struct edition *from)
{
	buffer_clear(&to->bundle);
	script_free(to->script);
	*to = from ? *from : (struct edition){ 0 };
	if (from)
		*from = (struct edition){ 0 };
}

static bool has_digest(const struct edition *edition, const char *digest)
{
	return edition->script && strcmp(edition->script->digest, digest) == 0;
}

static void end(struct runner *runner, int status)
{
	runner->is_over = true;
	actions_set_script(runner->actions, NULL);
	sd_event_exit(runner->tools.loop, status);
}

/* No failure, or a service manager would start it again, to take the board back. */
static void give_way(struct runner *runner, const char *digest)
{
	log_warning("%s; %s stops here",
		    *digest ? "another deck has been loaded" : "the deck has been erased",
		    runner->path);
	end(runner, EXIT_SUCCESS);
}

static void fail(struct runner *runner, const struct error *error)
{
	log_error("%s%s", error->message,
		  runner->running.script ? "; the deck goes on as it was" : "");
	if (!runner->running.script)
		end(runner, EXIT_FAILURE);
}

static void take_up(struct runner *runner, struct edition *edition)
{
	actions_set_script(runner->actions, edition->script);
	feeds_set_script(runner->feeds, edition->script);
	edition_move(&runner->running, edition);
	log_info("running %s", runner->path);
}

static void build_if_outdated(struct runner *runner);

static void on_loaded(struct oledd *oledd, int result, UNUSED const void *data, UNUSED size_t size,
		      void *userdata)
{
	struct runner *runner = userdata;
	struct error error;

	if (runner->is_over || result >= 0)
		return;
	daemon_failure(oledd, &error);
	/* If the daemon has gone, its next status tells whether the deck got there. */
	if (error.code == ERROR_OFFLINE)
		return;
	edition_move(&runner->sent, NULL);
	fail(runner, &error);
	build_if_outdated(runner);
}

static void load(struct runner *runner, struct edition *edition)
{
	edition_move(&runner->sent, edition);
	upstream_send_payload(runner->tools.upstream, OLEDD_LIST("deck", "load"), NULL,
			      &runner->sent.bundle, on_loaded, runner, NULL);
}

static void log_problem(const struct deck_problem *problem, UNUSED void *userdata)
{
	char line[16] = "";

	if (problem->line > 0)
		snprintf(line, sizeof(line), ":%u", problem->line);
	log_line(problem->is_warning ? LOG_WARNING : LOG_ERR, "%s%s: %s%s", problem->file, line,
		 problem->is_warning ? "warning: " : "", problem->message);
}

static void build(void *userdata)
{
	struct runner *runner = userdata;

	runner->result = deck_build_script(
		runner->path, &runner->board.deck, &(struct deck_observer){ log_problem },
		&runner->built.bundle, &runner->built.script, &runner->error);
}

static void on_built(void *userdata)
{
	struct runner *runner = userdata;
	const struct buffer *before = &runner->running.bundle, *after = &runner->built.bundle;

	runner->is_building = false;
	board_clear(&runner->board);
	if (runner->is_over || !runner->is_connected)
		runner->is_outdated = true;
	else if (runner->result < 0)
		fail(runner, &runner->error);
	/* If only commands have changed, the keys keep their states and the store is spared. */
	else if (before->size == after->size && memcmp(before->data, after->data, after->size) == 0)
		take_up(runner, &runner->built);
	else
		load(runner, &runner->built);
	edition_move(&runner->built, NULL);
	build_if_outdated(runner);
}

static void build_if_outdated(struct runner *runner)
{
	if (!runner->is_outdated || runner->is_building || runner->sent.script ||
	    !runner->is_connected || runner->is_over)
		return;
	runner->is_outdated = false;
	runner->is_building = true;
	runner->result = board_from_status(&runner->board, upstream_status(runner->tools.upstream),
					   &runner->error);
	if (runner->result >= 0 && job_start(runner->tools.jobs, build, on_built, runner) == 0)
		return;
	if (runner->result >= 0)
		build(runner);
	on_built(runner);
}

static void on_values(UNUSED struct oledd *oledd, int result, const void *data, UNUSED size_t size,
		      void *userdata)
{
	if (result >= 0)
		actions_set_values(((struct runner *)userdata)->actions, data);
}

static void resume(struct runner *runner, const char *digest)
{
	bool was_running = runner->running.script != NULL;

	if (runner->was_away)
		log_info("the daemon is there");
	runner->is_connected = true;
	upstream_send(runner->tools.upstream, OLEDD_LIST("values"), NULL, on_values, runner, NULL);
	if (has_digest(&runner->sent, digest))
		take_up(runner, &runner->sent);
	edition_move(&runner->sent, NULL);
	if (has_digest(&runner->running, digest))
		actions_set_script(runner->actions, runner->running.script);
	else if (was_running && *digest)
		give_way(runner, digest);
	else if (was_running)
		load(runner, &runner->running);
	feeds_send_again(runner->feeds);
}

/* After connecting, or a reload of the configuration: the panels may be others now. */
static void on_status(void *userdata)
{
	struct runner *runner = userdata;

	if (!runner->is_connected)
		resume(runner, json_text(upstream_status(runner->tools.upstream), "deck"));
	runner->is_outdated = true;
	build_if_outdated(runner);
}

/* This event comes before any press that the new deck takes, and the reply may not. */
static void on_deck(struct runner *runner, const char *digest, bool is_own)
{
	if (is_own && runner->sent.script) {
		actions_note_load(runner->actions);
		take_up(runner, &runner->sent);
		build_if_outdated(runner);
	} else if (runner->sent.script) {
		/* Ours is on its way, and will replace that one. */
		actions_set_script(runner->actions, NULL);
		edition_move(&runner->running, NULL);
	} else if (runner->running.script && runner->is_connected) {
		give_way(runner, digest);
	}
}

static void on_event(const struct oledd_event *event, void *userdata)
{
	const char *digest = oledd_event_field(event, "deck");
	struct runner *runner = userdata;

	if (runner->is_over)
		return;
	if (digest)
		on_deck(runner, digest, oledd_event_field(event, "own") != NULL);
	else if (strcmp(oledd_event_kind(event), "status") == 0 &&
		 !oledd_event_field(event, "panel"))
		upstream_refresh(runner->tools.upstream);
	else
		actions_on_event(runner->actions, event);
}

static void on_lost(const char *why, void *userdata)
{
	struct runner *runner = userdata;

	log_warning("%s; waiting for it", why);
	runner->is_connected = false;
	runner->was_away = true;
	actions_set_script(runner->actions, NULL);
}

static int on_folder_change(UNUSED sd_event_source *source, const struct inotify_event *event,
			    void *userdata)
{
	struct runner *runner = userdata;

	if (event->mask & FOLDER_GONE)
		runner->has_lost_folder = true;
	if (event->mask & (IN_Q_OVERFLOW | FOLDER_GONE) ||
	    (event->len > 0 && strcmp(event->name, runner->file_name) == 0))
		timer_set_after(&runner->save_timer, SAVE_SETTLE_US);
	return 0;
}

/* Its folder, since many editors save by putting another file in its place. */
static int watch_file(struct runner *runner)
{
	AUTO_BUFFER struct buffer path = { 0 };
	AUTO_FREE char *real = NULL;
	struct stat status;

	buffer_printf(&path, "%s%s", runner->path,
		      stat(runner->path, &status) == 0 && S_ISDIR(status.st_mode)
			      ? "/" DECK_FILE_NAME
			      : "");
	runner->folder_source = sd_event_source_disable_unref(runner->folder_source);
	free(runner->file_name);
	real = realpath(buffer_text(&path), NULL);
	runner->file_name = real ? strdup(strrchr(real, '/') + 1) : NULL;
	if (!runner->file_name)
		return -errno;
	return sd_event_add_inotify(runner->tools.loop, &runner->folder_source, dirname(real),
				    IN_CLOSE_WRITE | IN_MOVED_TO | FOLDER_GONE, on_folder_change,
				    runner);
}

static void on_saved(void *userdata)
{
	struct runner *runner = userdata;

	runner->has_lost_folder = runner->has_lost_folder && watch_file(runner) < 0;
	if (runner->has_lost_folder) {
		timer_set_after(&runner->save_timer, US_PER_SECOND);
		return;
	}
	runner->is_outdated = true;
	build_if_outdated(runner);
}

static int start(struct runner *runner, const char *socket_path)
{
	static const char *const subscription[] = { "subscribe", "context", "end",
						    "value",	 "deck",    NULL };
	struct feed_tools *tools = &runner->tools;
	int r = watch_file(runner);

	if (r >= 0)
		r = timer_init(&runner->save_timer, tools->loop, on_saved, runner);
	if (r >= 0)
		r = jobs_new(tools->loop, &tools->jobs);
	if (r >= 0)
		r = upstream_new(tools->loop, socket_path,
				 &(struct upstream_handler){ on_status, on_event, on_lost, runner,
							     subscription },
				 &tools->upstream);
	if (r < 0)
		return r;
	tools->shell = shell_new(tools->loop);
	runner->actions = actions_new(tools->shell);
	runner->feeds = feeds_new(tools);
	return tools->shell && runner->actions && runner->feeds ? 0 : -ENOMEM;
}

int runner_run(sd_event *loop, const char *socket_path, const char *path)
{
	struct runner runner = { path, { loop } };
	int r = start(&runner, socket_path);

	if (r >= 0)
		r = sd_event_loop(loop);
	if (r < 0)
		log_error("%s: %s", path, strerror(-r));
	runner.is_over = true;
	actions_free(runner.actions);
	/* First, so that the commands of values have the same time to end as the others. */
	shell_free(runner.tools.shell);
	if (runner.feeds)
		feeds_stop(runner.feeds);
	upstream_free(runner.tools.upstream);
	jobs_free(runner.tools.jobs);
	feeds_free(runner.feeds);
	timer_destroy(&runner.save_timer);
	edition_move(&runner.running, NULL);
	edition_move(&runner.sent, NULL);
	sd_event_source_disable_unref(runner.folder_source);
	free(runner.file_name);
	return r < 0 ? EXIT_FAILURE : r;
}
