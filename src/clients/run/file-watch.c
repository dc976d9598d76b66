/* SPDX-License-Identifier: MIT */
/* Many editors save by putting another file in the place of the old one, or of a link to it. So it
 * is names in folders that are watched: the file's own, and that of each link on the way to it. */
#include "run/file-watch.h"

#include <limits.h>
#include <stdio.h>
#include <sys/inotify.h>
#include <sys/stat.h>

#include "deck/deck.h"
#include "loop/timer.h"

/* Editors save in several steps. */
#define SETTLE_US (100 * US_PER_MS)
#define RETRY_US US_PER_SECOND
#define LINKS_MAX 40 /* as in the kernel */
#define FOLDER_GONE (IN_DELETE_SELF | IN_MOVE_SELF)
#define NAME_CHANGED (IN_CLOSE_WRITE | IN_MOVED_TO | IN_CREATE)

struct entry {
	struct file_watch *watch;
	sd_event_source *source;
	char name[NAME_MAX + 1];
};

struct file_watch {
	sd_event *loop;
	const char *path;
	void (*saved)(void *userdata);
	void *userdata;
	struct timer timer;
	struct entry entries[LINKS_MAX + 1];
	size_t count;
};

DEFINE_AUTO(struct file_watch *, file_watch_free)

static int on_change(UNUSED sd_event_source *source, const struct inotify_event *event,
		     void *userdata)
{
	struct entry *entry = userdata;

	if (event->mask & (IN_Q_OVERFLOW | FOLDER_GONE) ||
	    (event->len > 0 && strcmp(event->name, entry->name) == 0))
		timer_set_after(&entry->watch->timer, SETTLE_US);
	return 0;
}

/* @path has a slash, and no link before its last name. */
static int add_entry(struct file_watch *watch, const char *path)
{
	const char *name = strrchr(path, '/') + 1;
	AUTO_FREE char *folder = strndup(path, name - path);
	struct entry *entry = &watch->entries[watch->count];

	if (watch->count == ARRAY_SIZE(watch->entries))
		return -ELOOP;
	if (!folder)
		return -ENOMEM;
	watch->count++;
	*entry = (struct entry){ .watch = watch };
	snprintf(entry->name, sizeof(entry->name), "%s", name);
	return sd_event_add_inotify(watch->loop, &entry->source, folder, NAME_CHANGED | FOLDER_GONE,
				    on_change, entry);
}

/* Puts the target of the first link in @path in its place. Returns 0 if there is no link. */
static int follow_first_link(struct file_watch *watch, char path[PATH_MAX])
{
	char start[PATH_MAX], target[PATH_MAX], rest[PATH_MAX];

	for (size_t end = 1; path[end - 1]; end++) {
		ssize_t length;

		if (path[end] && path[end] != '/')
			continue;
		snprintf(start, sizeof(start), "%.*s", (int)end, path);
		length = readlink(start, target, sizeof(target) - 1);
		if (length < 0)
			continue;
		/* A link in a folder that we may not read is still a way to the file. */
		if (add_entry(watch, start) == -ELOOP)
			return -ELOOP;
		target[length] = '\0';
		snprintf(rest, sizeof(rest), "%s", path + end);
		strrchr(start, '/')[1] = '\0';
		length = snprintf(path, PATH_MAX, "%s%s%s", *target == '/' ? "" : start, target,
				  rest);
		return length < PATH_MAX ? 1 : -ENAMETOOLONG;
	}
	return 0;
}

static void clear(struct file_watch *watch)
{
	while (watch->count > 0)
		sd_event_source_disable_unref(watch->entries[--watch->count].source);
}

static int watch_afresh(struct file_watch *watch)
{
	char path[PATH_MAX];
	struct stat status;
	int r;

	clear(watch);
	if (stat(watch->path, &status) < 0)
		return -errno;
	snprintf(path, sizeof(path), "%s%s%s", *watch->path == '/' ? "" : "./", watch->path,
		 S_ISDIR(status.st_mode) ? "/" DECK_FILE_NAME : "");
	while ((r = follow_first_link(watch, path)) > 0)
		continue;
	if (r == 0)
		r = add_entry(watch, path);
	return r >= 0 && access(path, F_OK) < 0 ? -errno : r;
}

/* The way to the file may be another one now, or for the moment none. */
static void on_settled(void *userdata)
{
	struct file_watch *watch = userdata;

	if (watch_afresh(watch) < 0)
		timer_set_after(&watch->timer, RETRY_US);
	else
		watch->saved(watch->userdata);
}

int file_watch_new(sd_event *loop, const char *path, void (*saved)(void *userdata), void *userdata,
		   struct file_watch **ret)
{
	AUTO(file_watch_free) struct file_watch *watch = malloc(sizeof(*watch));
	int r;

	if (!watch)
		return -ENOMEM;
	*watch = (struct file_watch){
		.loop = loop, .path = path, .saved = saved, .userdata = userdata
	};
	r = timer_init(&watch->timer, loop, on_settled, watch);
	if (r >= 0)
		r = watch_afresh(watch);
	if (r >= 0)
		*ret = TAKE(watch);
	return r;
}

void file_watch_free(struct file_watch *watch)
{
	if (!watch)
		return;
	clear(watch);
	timer_destroy(&watch->timer);
	free(watch);
}
