/* SPDX-License-Identifier: MIT */
/*
 * Commands run side by side, but for those of one lane: a switch, or a panel's entering and
 * leaving. In a lane they start in order, and one waits for a command before it that is still
 * running if
 *
 *   - it undoes that one: a release or a .finally its own press, a .leave its own .enter; or
 *   - that one is a .finally or a .leave, which would otherwise undo this one too.
 *
 * The wait is counted from when a command is first in line, so a long line does not make it race.
 *
 * A value's changes are a lane too. There one runs at a time, and only the latest waits.
 */
#include "run/commands.h"

#include <stdio.h>
#include <sys/queue.h>

#include "base/unicode.h"
#include "loop/timer.h"

/* With more than this in line, they stop waiting for one another. */
#define BACKLOG_MAX 256
/* For the command of a change, when another waits or the value's source is held up by it. */
#define CHANGE_PATIENCE_US (10 * US_PER_SECOND)

struct command {
	TAILQ_ENTRY(command) entry;
	struct commands *commands;
	enum occasion occasion;
	char panel[CHART_NAME_SIZE];
	char switch_name[SWITCH_NAME_SIZE];
	char state[CHART_NAME_SIZE];
	uint64_t press;
	bool holds_up_source; /* it is for the change of a value that has one */
	char *text;
	char *folder;
	char *origin;
	struct buffer variables;
	uint64_t deadline_us;	 /* of its wait, once it is first in line; then of its run */
	struct process *process; /* NULL while it waits */
};

struct commands {
	struct tools tools;
	TAILQ_HEAD(, command) all;
	size_t count;
	struct timer timer;
	void (*done)(void *userdata); /* NULL unless it is finishing */
	void *userdata;
};

void trace_line(const struct tools *tools, const char *panel, const char *origin, const char *words)
{
	const char *slash = strrchr(origin, '/');
	char text[256];

	snprintf(text, sizeof(text), "%s: %s", slash ? slash + 1 : origin, words);
	utf8_make_printable(text);
	upstream_send(tools->upstream, OLEDD_LIST("deck", "trace", text),
		      OLEDD_LIST("panel", panel), NULL, NULL, NULL);
}

static void trace(const struct command *command, const char *what)
{
	char words[128];

	snprintf(words, sizeof(words), "the command %s", what);
	trace_line(&command->commands->tools, command->panel, command->origin, words);
}

static void command_free(struct command *command)
{
	TAILQ_REMOVE(&command->commands->all, command, entry);
	command->commands->count--;
	if (command->occasion == ON_CHANGE)
		changes_count_command(command->commands->tools.changes, command->state, -1);
	if (command->process)
		process_abandon(command->process);
	buffer_clear(&command->variables);
	free(command->text);
	free(command->folder);
	free(command->origin);
	free(command);
}

static bool is_last_word(const struct command *command)
{
	return command->occasion == ON_FINALLY || command->occasion == ON_LEAVE ||
	       command->occasion == ON_CHANGE;
}

static bool undoes(const struct command *command)
{
	return command->occasion == ON_RELEASE || is_last_word(command);
}

/* A state may be entered in one of its cases, and left in another. */
static bool share_a_state(const struct command *a, const struct command *b)
{
	size_t length = strcspn(a->state, CASE_MARK);

	return strcspn(b->state, CASE_MARK) == length && strncmp(a->state, b->state, length) == 0;
}

/* @a is the earlier. */
static bool share_a_lane(const struct command *a, const struct command *b)
{
	if (a->occasion == ON_CHANGE || b->occasion == ON_CHANGE)
		return strcmp(a->state, b->state) == 0;
	/* A page has handed the state from one panel to another. */
	if (a->occasion == ON_LEAVE && b->occasion == ON_ENTER && share_a_state(a, b))
		return true;
	return a->occasion != ON_END && b->occasion != ON_END && strcmp(a->panel, b->panel) == 0 &&
	       strcmp(a->switch_name, b->switch_name) == 0;
}

static bool must_wait_for(const struct command *command, const struct command *running)
{
	if (undoes(command) && command->press == running->press && share_a_state(command, running))
		return true;
	return is_last_word(running) && !command->commands->done;
}

static bool may_start(struct command *command, uint64_t now_us)
{
	bool is_held_up = false;

	for (const struct command *earlier = TAILQ_FIRST(&command->commands->all);
	     earlier != command; earlier = TAILQ_NEXT(earlier, entry)) {
		if (!share_a_lane(earlier, command))
			continue;
		if (!earlier->process || command->occasion == ON_CHANGE)
			return false;
		is_held_up |= must_wait_for(command, earlier);
	}
	if (!is_held_up || now_us >= command->deadline_us || command->commands->count > BACKLOG_MAX)
		return true;
	if (command->deadline_us == NEVER) {
		command->deadline_us = now_us + COMMAND_WAIT_US;
		trace(command, "waits for the one before it");
	}
	timer_set_no_later(&command->commands->timer, command->deadline_us);
	return false;
}

static void advance(void *userdata);

static void on_command_exit(UNUSED bool succeeded, const char *how, void *userdata)
{
	struct command *command = userdata;
	struct commands *commands = command->commands;

	command->process = NULL;
	trace(command, how);
	command_free(command);
	advance(commands);
}

static void start(struct command *command)
{
	const struct buffer *text = &command->variables;
	char *variables[CHART_VALUES_MAX + 8] = { 0 };

	for (size_t at = 0, count = 0; at < text->size && count < ARRAY_SIZE(variables) - 1;
	     at += strlen(variables[count++]) + 1)
		variables[count] = (char *)text->data + at;
	command->process = shell_start(command->commands->tools.shell,
				       &(struct process_order){ .command = command->text,
								.folder = command->folder,
								.variables = variables,
								.origin = command->origin,
								.on_exit = on_command_exit,
								.userdata = command });
	command->deadline_us =
		command->occasion == ON_CHANGE ? clock_now_us() + CHANGE_PATIENCE_US : NEVER;
	timer_set_no_later(&command->commands->timer, command->deadline_us);
	trace(command, command->process ? "has started" : "could not be started");
	if (!command->process)
		command_free(command);
}

static void kill_if_in_the_way(struct command *command)
{
	const struct command *later = command;

	while ((later = TAILQ_NEXT(later, entry)) && !share_a_lane(command, later))
		continue;
	if (!later && !command->holds_up_source)
		return;
	process_kill(TAKE(command->process));
	journal_line(command->commands->tools.journal, LOG_WARNING, command->origin,
		     "the command did not end in time, and was killed");
	trace(command, "did not end in time, and was killed");
	command_free(command);
}

static void advance(void *userdata)
{
	struct commands *commands = userdata;
	uint64_t now_us = clock_now_us();
	struct command *command, *next;

	for (command = TAILQ_FIRST(&commands->all); command; command = next) {
		next = TAILQ_NEXT(command, entry);
		if (!command->process && may_start(command, now_us))
			start(command);
		else if (command->process && now_us >= command->deadline_us)
			kill_if_in_the_way(command);
		else if (command->process)
			timer_set_no_later(&commands->timer, command->deadline_us);
	}
	TAILQ_FOREACH(command, &commands->all, entry)
		if (undoes(command))
			return;
	if (commands->done)
		commands->done(commands->userdata);
}

/* To refuse the last word would leave undone what must be done. */
static bool has_room(const struct command *command)
{
	const struct command *other;
	int of_line = 0, in_all = 0;

	TAILQ_FOREACH(other, &command->commands->all, entry) {
		of_line += strcmp(other->origin, command->origin) == 0 &&
			   strcmp(other->state, command->state) == 0;
		in_all += !is_last_word(other);
	}
	return is_last_word(command) ||
	       (of_line <= COMMANDS_RUNNING_PER_LINE_MAX && in_all <= COMMANDS_RUNNING_MAX);
}

static bool changes_a_fed_value(const struct command_order *order)
{
	for (size_t i = 0;
	     order->action->trigger.occasion == ON_CHANGE && i < order->script->feed_count; i++) {
		char name[CHART_NAME_SIZE];

		snprintf(name, sizeof(name), VALUE_CUE_FORMAT, order->script->feeds[i].name);
		if (strcmp(name, order->action->state) == 0)
			return order->script->feeds[i].source != FEED_NONE;
	}
	return false;
}

static struct command *command_new(struct commands *commands, const struct command_order *order)
{
	struct command *command = malloc(sizeof(*command));
	struct buffer origin = { 0 };

	if (!command)
		return NULL;
	buffer_printf(&origin, "%s:%u", order->script->path, order->action->line);
	*command = (struct command){ .commands = commands,
				     .occasion = order->action->trigger.occasion,
				     .press = order->press,
				     .holds_up_source = changes_a_fed_value(order),
				     .text = strdup(order->action->command),
				     .folder = strdup(order->script->folder),
				     .origin = (char *)origin.data,
				     .deadline_us = NEVER };
	snprintf(command->panel, sizeof(command->panel), "%s", order->panel);
	snprintf(command->switch_name, sizeof(command->switch_name), "%s", order->switch_name);
	memcpy(command->state, order->action->state, sizeof(command->state));
	buffer_append(&command->variables, order->variables->data, order->variables->size);
	TAILQ_INSERT_TAIL(&commands->all, command, entry);
	commands->count++;
	if (command->occasion == ON_CHANGE)
		changes_count_command(commands->tools.changes, command->state, 1);
	if (command->text && command->folder && command->origin && !command->variables.failed)
		return command;
	command_free(command);
	return NULL;
}

static void drop_outdated(const struct command *change)
{
	for (struct command *other = TAILQ_FIRST(&change->commands->all), *next; other != change;
	     other = next) {
		next = TAILQ_NEXT(other, entry);
		if (!other->process && share_a_lane(other, change))
			command_free(other);
	}
}

void commands_add(struct commands *commands, const struct command_order *order)
{
	struct command *command = order->variables->failed ? NULL : command_new(commands, order);

	if (!command) {
		log_error("%s:%u: out of memory", order->script->path, order->action->line);
	} else if (!has_room(command)) {
		journal_line(commands->tools.journal, LOG_WARNING, command->origin,
			     "not started, as too many commands are still running (at most %d of "
			     "one line, and %d in all)",
			     COMMANDS_RUNNING_PER_LINE_MAX, COMMANDS_RUNNING_MAX);
		trace(command, "is not started, as too many are still running");
		command_free(command);
	} else {
		if (command->occasion == ON_CHANGE)
			drop_outdated(command);
		advance(commands);
	}
}

void commands_finish(struct commands *commands, void (*done)(void *userdata), void *userdata)
{
	for (struct command *command = TAILQ_FIRST(&commands->all), *next; command;
	     command = next) {
		next = TAILQ_NEXT(command, entry);
		if (!command->process && !undoes(command))
			command_free(command);
	}
	commands->done = done;
	commands->userdata = userdata;
	advance(commands);
}

struct commands *commands_new(const struct tools *tools)
{
	AUTO_FREE struct commands *commands = calloc(1, sizeof(*commands));

	if (!commands || timer_init(&commands->timer, tools->loop, advance, commands) < 0)
		return NULL;
	commands->tools = *tools;
	TAILQ_INIT(&commands->all);
	return TAKE(commands);
}

void commands_free(struct commands *commands)
{
	if (!commands)
		return;
	for (struct command *command = TAILQ_FIRST(&commands->all), *next; command;
	     command = next) {
		next = TAILQ_NEXT(command, entry);
		command_free(command);
	}
	timer_destroy(&commands->timer);
	free(commands);
}
