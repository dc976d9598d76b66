/* SPDX-License-Identifier: MIT */
#include "deck/finder.h"

#include <ctype.h>
#include <dirent.h>
#include <limits.h>

#include "base/cleanup.h"
#include "base/parse.h"
#include "deck/spelling.h"

#define AMBIGUOUS INT_MAX

DEFINE_AUTO(DIR *, closedir)

/* One that may not be looked at counts too: reading it then gives the reason. */
static bool exists(const struct buffer *path)
{
	return access(buffer_text(path), F_OK) == 0 || errno == EACCES;
}

static int make_key(const char *folder, const char *name, struct buffer *key)
{
	AUTO_FREE char *folded = spelling_fold(name);

	return folded ? buffer_printf(key, "%s%s", folder, folded) : -ENOMEM;
}

static int add_entry(struct finder *finder, const char *folder, const char *name)
{
	AUTO_BUFFER struct buffer key = { 0 };
	int offset = (int)finder->names.size;

	if (make_key(folder, name, &key) < 0 ||
	    buffer_append(&finder->names, name, strlen(name) + 1) < 0)
		return -ENOMEM;
	if (index_find(&finder->entries, buffer_text(&key)) >= 0)
		offset = AMBIGUOUS;
	return index_put(&finder->entries, buffer_text(&key), offset);
}

static int list_once(struct finder *finder, const char *folder)
{
	AUTO(closedir) DIR *listing = NULL;
	int r;

	if (index_find(&finder->listed, folder) >= 0)
		return 0;
	r = index_put(&finder->listed, folder, 0);
	listing = opendir(*folder ? folder : ".");
	for (const struct dirent *entry; r == 0 && listing && (entry = readdir(listing));)
		r = add_entry(finder, folder, entry->d_name);
	return r;
}

/* Adds the entry called @name to @path, which is a folder. */
static int descend(struct finder *finder, struct buffer *path, const char *name)
{
	AUTO_BUFFER struct buffer exact = { 0 }, key = { 0 };
	int offset;

	if (buffer_printf(&exact, "%s%s", buffer_text(path), name) < 0)
		return -ENOMEM;
	if (exists(&exact))
		return buffer_printf(path, "%s", name);
	if (list_once(finder, buffer_text(path)) < 0 || make_key(buffer_text(path), name, &key) < 0)
		return -ENOMEM;
	offset = index_find(&finder->entries, buffer_text(&key));
	if (offset < 0 || offset == AMBIGUOUS)
		return offset < 0 ? -ENOENT : -ENOTUNIQ;
	return buffer_printf(path, "%s", buffer_text(&finder->names) + offset);
}

static int find_loosely(struct finder *finder, const char *folder, const char *name,
			struct buffer *path)
{
	AUTO_BUFFER struct buffer slashed = { 0 };
	int r = buffer_printf(path, "%s", folder);

	/* In double quotes, the "\n" of icons\new.png has been read as a line end. */
	for (; *name; name++)
		buffer_printf(&slashed, *name == '\n' ? "/n" : "%c", *name == '\\' ? '/' : *name);
	if (slashed.failed)
		return -ENOMEM;
	for (char *rest = (char *)slashed.data; r == 0 && rest;) {
		const char *part = strsep(&rest, "/");

		if (*part)
			r = descend(finder, path, part);
		if (r == 0 && *part && rest)
			r = buffer_printf(path, "/");
	}
	return r;
}

/* Returns the folder that *@name is seen from, and takes "~" off it. */
static const char *start_of(const char *folder, const char **name, struct buffer *home)
{
	if (**name == '/')
		return "";
	if (**name != '~' || ((*name)[1] && (*name)[1] != '/') || !getenv("HOME"))
		return folder;
	*name += (*name)[1] ? 2 : 1;
	buffer_printf(home, "%s/", getenv("HOME"));
	return buffer_text(home);
}

int finder_locate(const char *folder, const char *name, struct buffer *out)
{
	AUTO_BUFFER struct buffer home = { 0 };

	folder = start_of(folder, &name, &home);
	return home.failed ? -ENOMEM : buffer_printf(out, "%s%s", folder, name);
}

int finder_find(struct finder *finder, const char *folder, const char *name, struct buffer *out,
		struct error *error)
{
	AUTO_BUFFER struct buffer path = { 0 }, home = { 0 };
	const char *below = name, *start = start_of(folder, &below, &home);
	int r = finder_locate(folder, name, &path);

	if (r == 0 && !exists(&path)) {
		buffer_clear(&path);
		r = find_loosely(finder, *name == '/' ? "/" : start, below, &path);
	}
	if (r == -ENOTUNIQ)
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "%s: several files differ from this name only in case or accents",
				 name);
	if (r == -ENOENT && isalpha((unsigned char)name[0]) && name[1] == ':')
		return error_set(
			error, ERROR_NOT_FOUND,
			"%s: no such file; give its path from the deck's folder, without a "
			"drive",
			name);
	if (r == -ENOENT)
		return error_set(error, ERROR_NOT_FOUND, "%s: no such file%s", name,
				 syntax_hint(name));
	if (r < 0 || buffer_append(out, path.data, path.size) < 0)
		return error_no_memory(error);
	return 0;
}

void finder_clear(struct finder *finder)
{
	index_clear(&finder->listed);
	index_clear(&finder->entries);
	buffer_clear(&finder->names);
}
