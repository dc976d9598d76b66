/* SPDX-License-Identifier: MIT */
#include "service/wear-log.h"

#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <sys/queue.h>
#include <sys/stat.h>
#include <time.h>

#include "base/clock.h"
#include "base/file.h"
#include "base/log.h"
#include "wear/record.h"

#define FOLDER "wear"
#define FILE_NAME_SIZE 96

struct entry {
	SLIST_ENTRY(entry) link;
	char name[FILE_NAME_SIZE];
	struct wear *wear;
	uint64_t saved_observed_us;
	bool untouchable; /* the file holds something that we could neither read nor move aside */
};

struct file {
	struct entry *entry;
	uint64_t observed_us;
	struct buffer bytes;
};

struct batch {
	STAILQ_ENTRY(batch) link;
	struct wear_log *log;
	wear_saved_fn saved;
	void *userdata;
	int result;
	struct error error;
	size_t file_count;
	struct file files[];
};

struct wear_log {
	struct jobs *jobs;
	char *store_path;
	bool simulated;
	SLIST_HEAD(, entry) entries;
	size_t entry_count;
	STAILQ_HEAD(, batch)
	batches; /* only the first is being written, so none overtakes another */
	uint64_t saved_us;
	bool failing;
};

struct wear_log *wear_log_new(struct jobs *jobs, const char *store_path, bool simulated)
{
	AUTO_FREE struct wear_log *log = calloc(1, sizeof(*log));

	if (!log)
		return NULL;
	log->jobs = jobs;
	log->simulated = simulated;
	log->saved_us = clock_now_us();
	STAILQ_INIT(&log->batches);
	log->store_path = strdup(store_path);
	return log->store_path ? TAKE(log) : NULL;
}

void wear_log_free(struct wear_log *log)
{
	if (!log)
		return;
	while (!SLIST_EMPTY(&log->entries)) {
		struct entry *entry = SLIST_FIRST(&log->entries);

		SLIST_REMOVE_HEAD(&log->entries, link);
		wear_free(entry->wear);
		free(entry);
	}
	free(log->store_path);
	free(log);
}

static bool move_aside(const char *path, const char *why)
{
	char aside[PATH_MAX];

	snprintf(aside, sizeof(aside), "%s.damaged-%lld", path, (long long)time(NULL));
	if (renameat2(AT_FDCWD, path, AT_FDCWD, aside, RENAME_NOREPLACE) < 0)
		return false;
	log_warning("%s is damaged (%s); it is kept as %s, and counting starts again", path, why,
		    aside);
	return true;
}

static void load(struct wear_log *log, struct entry *entry)
{
	AUTO_BUFFER struct buffer record = { 0 };
	char path[PATH_MAX];
	struct error error;

	snprintf(path, sizeof(path), "%s/" FOLDER "/%s", log->store_path, entry->name);
	if (file_read(AT_FDCWD, path, WEAR_RECORD_SIZE_MAX, &record, &error) < 0) {
		if (error.code == ERROR_NOT_FOUND)
			return;
	} else if (wear_record_decode(entry->wear, &record, &error) >= 0) {
		entry->saved_observed_us = entry->wear->observed_us;
		return;
	} else if (error.code != ERROR_UNSUPPORTED && move_aside(path, error.message)) {
		return;
	} else {
		error_prefix(&error, "%s", path);
	}
	log_warning("%s; it is left alone, and this panel's wear will not be saved", error.message);
	entry->untouchable = true;
}

struct wear *wear_log_get(struct wear_log *log, const char *name, const struct part *part)
{
	AUTO_FREE struct entry *fresh = calloc(1, sizeof(*fresh));
	struct entry *entry;

	if (!fresh)
		return NULL;
	snprintf(fresh->name, sizeof(fresh->name), "%s.%s%s", name, part->model,
		 log->simulated ? ".simulated" : "");
	SLIST_FOREACH(entry, &log->entries, link)
		if (strcmp(entry->name, fresh->name) == 0)
			return entry->wear;

	fresh->wear = wear_new(part);
	if (!fresh->wear)
		return NULL;
	entry = TAKE(fresh);
	load(log, entry);
	SLIST_INSERT_HEAD(&log->entries, entry, link);
	log->entry_count++;
	return entry->wear;
}

static int open_folder(const char *store_path, struct error *error)
{
	AUTO_CLOSE int store_fd = open(store_path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
	int fd = -1;

	if (store_fd >= 0 &&
	    (mkdirat(store_fd, FOLDER, 0755) == 0 ? fsync(store_fd) == 0 : errno == EEXIST))
		fd = openat(store_fd, FOLDER, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
	if (fd < 0)
		return error_set(error, ERROR_STORE_FAILED, "%s/" FOLDER ": %s", store_path,
				 strerror(errno));
	return fd;
}

static void write_batch(void *userdata)
{
	struct batch *batch = userdata;
	AUTO_CLOSE int fd = open_folder(batch->log->store_path, &batch->error);

	batch->result = fd;
	for (size_t i = 0; batch->result >= 0 && i < batch->file_count; i++) {
		const struct file *file = &batch->files[i];

		batch->result = file_replace(fd, file->entry->name, file->bytes.data,
					     file->bytes.size, &batch->error);
	}
}

static void batch_free(struct batch *batch)
{
	for (size_t i = 0; i < batch->file_count; i++)
		buffer_clear(&batch->files[i].bytes);
	free(batch);
}
DEFINE_AUTO(struct batch *, batch_free)

static void report(struct batch *batch)
{
	struct wear_log *log = batch->log;

	for (size_t i = 0; batch->result >= 0 && i < batch->file_count; i++)
		batch->files[i].entry->saved_observed_us = batch->files[i].observed_us;
	if (batch->result < 0 && !log->failing)
		log_warning("cannot save the wear records: %s", batch->error.message);
	log->failing = batch->result < 0;
	if (batch->saved)
		batch->saved(batch->result < 0 ? &batch->error : NULL, batch->userdata);
}

static void on_written(void *userdata)
{
	struct batch *batch = userdata;
	struct wear_log *log = batch->log;

	for (;;) {
		report(batch);
		STAILQ_REMOVE_HEAD(&log->batches, link);
		batch_free(batch);
		batch = STAILQ_FIRST(&log->batches);
		if (!batch || job_start(log->jobs, write_batch, on_written, batch) >= 0)
			return;
		batch->result = error_set(&batch->error, ERROR_BUSY, "cannot start a thread");
	}
}

bool wear_log_is_due(const struct wear_log *log, uint64_t now_us)
{
	return now_us >= log->saved_us + US_PER_HOUR;
}

int wear_log_save(struct wear_log *log, const struct wear *only, wear_saved_fn saved,
		  void *userdata, struct error *error)
{
	AUTO(batch_free)
	struct batch *batch =
		calloc(1, sizeof(*batch) + log->entry_count * sizeof(batch->files[0]));
	struct entry *entry;

	if (!only)
		log->saved_us = clock_now_us();
	if (!batch)
		return error_no_memory(error);
	SLIST_FOREACH(entry, &log->entries, link) {
		bool changed = entry->wear->observed_us != entry->saved_observed_us;
		struct file *file = &batch->files[batch->file_count];

		if (entry->wear == only && entry->untouchable)
			return error_set(error, ERROR_STORE_FAILED,
					 FOLDER "/%s could not be read, so it is left alone",
					 entry->name);
		if (only ? entry->wear != only : entry->untouchable || !changed)
			continue;
		*file = (struct file){ entry, entry->wear->observed_us };
		batch->file_count++;
		if (wear_record_encode(entry->wear, &file->bytes) < 0)
			return error_no_memory(error);
	}
	if (batch->file_count == 0 && !saved)
		return 0;

	batch->log = log;
	batch->saved = saved;
	batch->userdata = userdata;
	if (STAILQ_EMPTY(&log->batches) && job_start(log->jobs, write_batch, on_written, batch) < 0)
		return error_set(error, ERROR_BUSY, "cannot start a thread");
	STAILQ_INSERT_TAIL(&log->batches, batch, link);
	batch = NULL;
	return 0;
}
