/* SPDX-License-Identifier: MIT */
#pragma once

#include <systemd/sd-event.h>

/* Notices when a deck's file is saved, however an editor does that and whatever links lead to it.
 */
struct file_watch;

/* @path names the file or its folder, and must outlive the watch. */
int file_watch_new(sd_event *loop, const char *path, void (*saved)(void *userdata), void *userdata,
		   struct file_watch **ret);
void file_watch_free(struct file_watch *watch);
