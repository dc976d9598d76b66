/* SPDX-License-Identifier: MIT */
#include "base/secret.h"

#include <fcntl.h>
#include <string.h>

#include "base/cleanup.h"
#include "base/file.h"
#include "base/unicode.h"

char *credential_path(const char *name)
{
	const char *directory = getenv("CREDENTIALS_DIRECTORY");
	AUTO_BUFFER struct buffer path = { 0 };

	if (!directory || buffer_printf(&path, "%s/%s", directory, name) < 0 ||
	    access(buffer_text(&path), F_OK) < 0)
		return NULL;
	return (char *)TAKE(path.data);
}

int secret_read(const char *path, struct buffer *out, struct error *error)
{
	AUTO_BUFFER struct buffer bytes = { 0 }, text = { 0 };
	const char *line;
	size_t length;
	int r = file_read(AT_FDCWD, path, SECRET_FILE_MAX, &bytes, error);

	if (r < 0)
		return r;
	r = text_file_decode(buffer_text(&bytes), bytes.size, &text, error);
	if (r < 0) {
		error_prefix(error, "%s", path);
		return r;
	}
	line = buffer_text(&text);
	length = strcspn(line, "\n");
	if (length == 0 || line[length + strspn(line + length, " \t\n")])
		return error_set(error, ERROR_INVALID_ARGUMENT, "%s: must hold exactly one line",
				 path);
	return buffer_append(out, line, length) < 0 ? error_no_memory(error) : 0;
}
