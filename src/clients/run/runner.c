/* SPDX-License-Identifier: MIT */
/*
 * Keeps a deck's file, the daemon's deck and the script that serves it in step.
 *
 *   AWAY      There is no daemon, or it has yet to say which deck it has.
 *   SERVING   Nothing is under way with the daemon. A build may be, if one is needed.
 *   OFFERING  An edition is on its way there. The cue "start" ends this, and comes before any other
 *             cue of that edition, which a reply might not.
 *   STOPPING  What is owed is being done, and nothing else.
 *
 * Whoever loads a deck last has the board. A runner that only comes back to its deck does not load
 * it, and gives way if it has another runner by then.
 */
#include "run/runner.h"

#include <stdio.h>

#include "deck/board.h"
#include "loop/timer.h"
#include "run/actions.h"
#include "run/feeds.h"
#include "run/file-watch.h"

/* For a command that is owed to wait for its turn, and then to run. */
#define STOPPING_US (COMMAND_WAIT_US + 3 * US_PER_SECOND)

enum runner_state {
	RUNNER_AWAY,
	RUNNER_SERVING,
	RUNNER_OFFERING,
	RUNNER_STOPPING,
};

/* Why the deck is to be built. The later includes the earlier. */
enum need {
	NEED_NOTHING,
	NEED_REFIT, /* the panels or the fonts may be others, which is no reason to start afresh */
	NEED_RESTART,
};

/* The deck as it was built once. */
struct edition {
	struct buffer bundle;
	struct script *script;
};

/* A job has this to itself. */
struct build {
	struct runner *runner;
	enum need need;
	struct board board;
	struct edition edition;
	int result;
	struct error error;
};

struct runner {
	const char *path;
	const char *socket_path;
	struct tools tools;
	struct file_watch *watch;
	struct feeds *feeds;
	struct commands *commands;
	struct actions *actions;
	struct mirror values;

	enum runner_state state;
	enum need need;
	struct build *build; /* that is running */
	struct edition running;
	struct edition offered;
	unsigned losses; /* of the daemon */
	struct timer stop_timer;
	int exit_status;
};

static void edition_move(struct edition *to, struct edition *from)
{
	buffer_clear(&to->bundle);
	script_unref(to->script);
	*to = from ? *from : (struct edition){ 0 };
	if (from)
		*from = (struct edition){ 0 };
}

static bool has_digest(const struct edition *edition, const char *digest)
{
	return edition->script && strcmp(edition->script->chart->digest, digest) == 0;
}

static void exit_now(void *userdata)
{
	struct runner *runner = userdata;

	sd_event_exit(runner->tools.loop, runner->exit_status);
}

static void stop(struct runner *runner, int status)
{
	runner->state = RUNNER_STOPPING;
	runner->exit_status = status;
	feeds_stop(runner->feeds);
	actions_end_presses(runner->actions);
	timer_set_after(&runner->stop_timer, STOPPING_US);
	commands_finish(runner->commands, exit_now, runner);
}

/* A second one does not cut the wait short: a terminal that closes may send several. */
static int on_signal(UNUSED sd_event_source *source, UNUSED const struct signalfd_siginfo *info,
		     void *userdata)
{
	struct runner *runner = userdata;

	if (runner->state != RUNNER_STOPPING)
		stop(runner, EXIT_SUCCESS);
	return 0;
}

/* No failure, or a service manager would start it again, to take the board back. */
static void give_way(struct runner *runner, bool is_erased)
{
	log_warning("%s; %s stops here",
		    is_erased ? "the deck has been erased" : "another deck has been loaded",
		    runner->path);
	stop(runner, EXIT_SUCCESS);
}

static void fail(struct runner *runner, const struct error *error)
{
	log_error("%s%s", error->message,
		  runner->running.script ? "; the deck goes on as it was" : "");
	if (!runner->running.script)
		stop(runner, EXIT_FAILURE);
}

static void build_if_needed(struct runner *runner);

/* Returns whether the request has failed in a way that is the caller's to deal with. */
static bool is_refused(struct runner *runner, struct oledd *oledd, int result, struct error *error)
{
	if (result >= 0 || runner->state != RUNNER_OFFERING)
		return false;
	daemon_failure(oledd, error);
	if (error->code == ERROR_UNKNOWN_REQUEST)
		error_format(error, ERROR_UNSUPPORTED,
			     "the daemon is older than this oledctl; restart it after the upgrade");
	/* If the daemon has gone, its next status tells whether the deck got there. */
	return error->code != ERROR_OFFLINE;
}

static void withdraw(struct runner *runner, const struct error *error)
{
	runner->state = RUNNER_SERVING;
	edition_move(&runner->offered, NULL);
	fail(runner, error);
	build_if_needed(runner);
}

static void on_loaded(struct oledd *oledd, int result, UNUSED const void *data, UNUSED size_t size,
		      void *userdata)
{
	struct error error;

	if (is_refused(userdata, oledd, result, &error))
		withdraw(userdata, &error);
}

static void on_ready_to_load(struct oledd *oledd, int result, UNUSED const void *data,
			     UNUSED size_t size, void *userdata)
{
	struct runner *runner = userdata;
	struct error error;

	if (is_refused(runner, oledd, result, &error))
		withdraw(runner, &error);
	else if (result >= 0 && runner->state == RUNNER_OFFERING)
		upstream_send_payload(runner->tools.upstream, OLEDD_LIST("deck", "load"), NULL,
				      &runner->offered.bundle, on_loaded, runner, NULL);
}

static void on_attached(struct oledd *oledd, int result, UNUSED const void *data,
			UNUSED size_t size, void *userdata)
{
	struct error error;

	if (!is_refused(userdata, oledd, result, &error))
		return;
	if (error.code == ERROR_NOT_FOUND || error.code == ERROR_BUSY)
		give_way(userdata, false);
	else
		withdraw(userdata, &error);
}

/* With NEED_NOTHING the daemon has the edition's deck already. */
static void offer(struct runner *runner, struct edition *edition, enum need need)
{
	AUTO_BUFFER struct buffer cues = { 0 };
	const char *digest = need == NEED_NOTHING ? edition->script->chart->digest : NULL;

	edition_move(&runner->offered, edition);
	runner->state = RUNNER_OFFERING;
	script_format_cues(runner->offered.script, &cues);
	upstream_send_payload(runner->tools.upstream, OLEDD_LIST("deck", "serve", digest),
			      OLEDD_LIST("keep-states", need == NEED_REFIT ? "yes" : "no"),
			      cues.size > 0 ? &cues : NULL, digest ? on_attached : on_ready_to_load,
			      runner, NULL);
}

/* Offers a copy, as the daemon may go again before it has taken it. */
static void offer_again(struct runner *runner, enum need need)
{
	struct edition copy = { .script = script_ref(runner->running.script) };

	buffer_append(&copy.bundle, runner->running.bundle.data, runner->running.bundle.size);
	offer(runner, &copy, need);
}

static void take_up(struct runner *runner)
{
	bool is_new = runner->offered.script != runner->running.script;

	runner->state = RUNNER_SERVING;
	edition_move(&runner->running, &runner->offered);
	actions_set_script(runner->actions, runner->running.script);
	topics_set_script(runner->tools.topics, runner->running.script);
	feeds_set_script(runner->feeds, runner->running.script);
	if (is_new)
		log_info("running %s", runner->path);
	build_if_needed(runner);
}

static void log_problem(const struct deck_problem *problem, UNUSED void *userdata)
{
	AUTO_BUFFER struct buffer text = { 0 };

	deck_problem_format(problem, &text);
	log_line(problem->is_warning ? LOG_WARNING : LOG_ERR, "%s", buffer_text(&text));
}

static void build_off_the_loop(void *userdata)
{
	struct build *build = userdata;

	if (build->result >= 0)
		build->result = deck_build_script(build->runner->path, &build->board.deck,
						  &(struct deck_observer){ .problem = log_problem },
						  &build->edition.bundle, &build->edition.script,
						  &build->error);
	if (build->result >= 0)
		build->result = topics_prepare(build->edition.script, &build->error);
}

static void on_built(void *userdata)
{
	struct build *build = userdata;
	struct runner *runner = build->runner;
	const struct buffer *before = &runner->running.bundle, *after = &build->edition.bundle;

	runner->build = NULL;
	if (runner->state != RUNNER_SERVING)
		runner->need = MAX(runner->need, build->need);
	else if (build->result < 0)
		fail(runner, &build->error);
	/* If only commands have changed, the keys keep their states and the store is spared. */
	else if (before->size == after->size && memcmp(before->data, after->data, after->size) == 0)
		offer(runner, &build->edition, NEED_NOTHING);
	else
		offer(runner, &build->edition, build->need);
	edition_move(&build->edition, NULL);
	board_clear(&build->board);
	free(build);
	build_if_needed(runner);
}

static void build_if_needed(struct runner *runner)
{
	struct build *build;

	if (runner->need == NEED_NOTHING || runner->build || runner->state != RUNNER_SERVING)
		return;
	build = runner->build = malloc(sizeof(*build));
	if (!build)
		return;
	*build = (struct build){ .runner = runner, .need = runner->need };
	runner->need = NEED_NOTHING;
	build->result = board_from_status(&build->board, upstream_status(runner->tools.upstream),
					  &build->error);
	if (job_start(runner->tools.jobs, build_off_the_loop, on_built, build) == 0)
		return;
	build_off_the_loop(build);
	on_built(build);
}

static void ask_for_build(struct runner *runner, enum need need)
{
	runner->need = MAX(runner->need, need);
	build_if_needed(runner);
}

static void on_saved(void *userdata)
{
	ask_for_build(userdata, NEED_RESTART);
}

static void on_values(UNUSED struct oledd *oledd, int result, const void *data, UNUSED size_t size,
		      void *userdata)
{
	if (result >= 0)
		mirror_take_all(&((struct runner *)userdata)->values, data);
}

/* @digest is that of the daemon's deck, or "". */
static void resume(struct runner *runner, const char *digest)
{
	if (runner->losses > 0)
		log_info("the daemon is there");
	runner->state = RUNNER_SERVING;
	upstream_send(runner->tools.upstream, OLEDD_LIST("values"), NULL, on_values, runner, NULL);
	if (has_digest(&runner->offered, digest) && !has_digest(&runner->running, digest))
		edition_move(&runner->running, &runner->offered);
	edition_move(&runner->offered, NULL);
	if (!runner->running.script)
		runner->need = NEED_RESTART;
	else if (has_digest(&runner->running, digest))
		offer_again(runner, NEED_NOTHING);
	else if (*digest)
		give_way(runner, false);
	else
		offer_again(runner, NEED_RESTART);
}

/* After connecting, or a reload of the configuration: the panels may be others now. */
static void on_status(void *userdata)
{
	struct runner *runner = userdata;

	if (runner->state == RUNNER_AWAY)
		resume(runner, json_text(upstream_status(runner->tools.upstream), "deck"));
	ask_for_build(runner, NEED_REFIT);
}

static void on_other_deck(struct runner *runner, const char *digest)
{
	/* Ours is on its way, and will replace that one or be refused. */
	if (runner->state == RUNNER_OFFERING)
		edition_move(&runner->running, NULL);
	else if (runner->state == RUNNER_SERVING && runner->running.script)
		give_way(runner, !*digest);
}

static void on_event(const struct oledd_event *event, void *userdata)
{
	const char *kind = oledd_event_kind(event);
	struct runner *runner = userdata;

	if (runner->state == RUNNER_STOPPING)
		return;
	if (strcmp(kind, "cue") == 0) {
		if (strcmp(event_text(event, "stage"), "start") == 0 && runner->offered.script)
			take_up(runner);
		actions_on_cue(runner->actions, event);
	} else if (strcmp(kind, "value") == 0) {
		mirror_take_event(&runner->values, event, runner->socket_path);
	} else if (strcmp(kind, "deck") == 0 && !oledd_event_field(event, "own")) {
		on_other_deck(runner, event_text(event, "deck"));
	} else if (strcmp(kind, "status") == 0 && !oledd_event_field(event, "panel")) {
		upstream_refresh(runner->tools.upstream);
	}
}

static void on_lost(const char *why, void *userdata)
{
	struct runner *runner = userdata;

	if (runner->state == RUNNER_STOPPING)
		return;
	log_warning("%s; waiting for it", why);
	runner->state = RUNNER_AWAY;
	runner->losses++;
	feeds_hold_back(runner->feeds);
	actions_end_presses(runner->actions);
}

static void on_message(const struct broker_message *message, void *userdata)
{
	feeds_take_message(((struct runner *)userdata)->feeds, message);
}

static void on_broker_lost(void *userdata)
{
	feeds_forget_messages(((struct runner *)userdata)->feeds);
}

static int start(struct runner *runner, const sigset_t *stops)
{
	static const char *const subscription[] = { "subscribe", "value", "deck", NULL };
	const struct upstream_handler handler = { .status = on_status,
						  .event = on_event,
						  .lost = on_lost,
						  .userdata = runner,
						  .subscription = subscription };
	struct tools *tools = &runner->tools;
	int r = file_watch_new(tools->loop, runner->path, on_saved, runner, &runner->watch);

	for (int number = 1; r >= 0 && number < NSIG; number++)
		if (sigismember(stops, number) == 1)
			r = sd_event_add_signal(tools->loop, NULL, number, on_signal, runner);
	if (r >= 0)
		r = timer_init(&runner->stop_timer, tools->loop, exit_now, runner);
	if (r >= 0)
		r = jobs_new(tools->loop, &tools->jobs);
	if (r >= 0)
		r = upstream_new(tools->loop, runner->socket_path, &handler, &tools->upstream);
	if (r < 0)
		return r;
	tools->journal = journal_new();
	tools->changes = changes_new();
	tools->shell = shell_new(tools->loop, tools->journal);
	tools->topics = topics_new(tools->loop, tools->journal,
				   &(struct topics_handler){ .message = on_message,
							     .lost = on_broker_lost,
							     .userdata = runner });
	runner->commands = commands_new(tools);
	runner->actions = actions_new(tools, runner->commands, &runner->values);
	runner->feeds = feeds_new(tools);
	return tools->journal && tools->changes && tools->shell && tools->topics &&
			       runner->commands && runner->actions && runner->feeds
		       ? 0
		       : -ENOMEM;
}

int runner_run(sd_event *loop, const sigset_t *stops, const char *socket_path, const char *path)
{
	struct runner runner = { .path = path, .socket_path = socket_path, .tools.loop = loop };
	int r = start(&runner, stops);

	if (r >= 0) {
		r = sd_event_loop(loop);
		if (runner.state != RUNNER_STOPPING)
			stop(&runner, EXIT_FAILURE);
	}
	if (r < 0)
		log_error("%s: %s", path, strerror(-r));
	actions_free(runner.actions);
	topics_free(runner.tools.topics);
	commands_free(runner.commands);
	shell_free(runner.tools.shell);
	upstream_free(runner.tools.upstream);
	jobs_free(runner.tools.jobs);
	feeds_free(runner.feeds);
	changes_free(runner.tools.changes);
	journal_free(runner.tools.journal);
	file_watch_free(runner.watch);
	timer_destroy(&runner.stop_timer);
	mirror_clear(&runner.values);
	edition_move(&runner.running, NULL);
	edition_move(&runner.offered, NULL);
	return r < 0 ? EXIT_FAILURE : r;
}
