/* SPDX-License-Identifier: MIT */
#include "run/journal.h"

#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <sys/queue.h>

#include "base/cleanup.h"
#include "base/clock.h"

struct ration {
	LIST_ENTRY(ration) entry;
	uint64_t until_us;
	unsigned used; /* one more than there is, once the log has been told so */
	bool has_warned;
	char origin[];
};

struct journal {
	LIST_HEAD(, ration) rations;
};

struct journal *journal_new(void)
{
	return calloc(1, sizeof(struct journal));
}

static void drop_past(struct journal *journal, uint64_t now_us)
{
	for (struct ration *ration = LIST_FIRST(&journal->rations), *next; ration; ration = next) {
		next = LIST_NEXT(ration, entry);
		if (ration->until_us > now_us)
			continue;
		LIST_REMOVE(ration, entry);
		free(ration);
	}
}

void journal_free(struct journal *journal)
{
	if (journal)
		drop_past(journal, NEVER);
	free(journal);
}

/* Returns NULL when out of memory. */
static struct ration *ration_of(struct journal *journal, const char *origin)
{
	uint64_t now_us = clock_now_us();
	struct ration *ration;

	drop_past(journal, now_us);
	LIST_FOREACH(ration, &journal->rations, entry)
		if (strcmp(ration->origin, origin) == 0)
			return ration;
	ration = calloc(1, sizeof(*ration) + strlen(origin) + 1);
	if (!ration)
		return NULL;
	ration->until_us = now_us + US_PER_MINUTE;
	memcpy(ration->origin, origin, strlen(origin) + 1);
	LIST_INSERT_HEAD(&journal->rations, ration, entry);
	return ration;
}

void journal_line(struct journal *journal, int priority, const char *origin, const char *format,
		  ...)
{
	struct ration *ration = ration_of(journal, origin);
	bool is_warning = priority <= LOG_WARNING;
	char text[2 * KIB];
	va_list arguments;

	if (!ration)
		return;
	if (ration->used < JOURNAL_LINES_MAX || (is_warning && !ration->has_warned)) {
		va_start(arguments, format);
		vsnprintf(text, sizeof(text), format, arguments);
		va_end(arguments);
		log_line(priority, "%s: %s", origin, text);
		ration->has_warned |= is_warning;
		ration->used += ration->used < JOURNAL_LINES_MAX;
	} else if (ration->used == JOURNAL_LINES_MAX) {
		log_warning("%s: the command says much more, which is left out for a minute",
			    origin);
		ration->used++;
	}
}
