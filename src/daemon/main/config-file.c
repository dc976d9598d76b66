/* SPDX-License-Identifier: MIT */
#include "main/config-file.h"

#include <fcntl.h>
#include <limits.h>

#include "base/file.h"
#include "base/log.h"
#include "board/inspect.h"
#include "board/link.h"
#include "config/config.h"

#define RUNNING_COPY "running.conf"

static int parse(const char *name, const struct buffer *text, struct settings **ret)
{
	AUTO_BUFFER struct buffer problems = { 0 };
	int r = config_parse(name, text->data, text->size, ret, &problems);

	for (char *rest = (char *)problems.data; rest && *rest;)
		log_line(r < 0 ? LOG_ERR : LOG_WARNING, "%s", strsep(&rest, "\n"));
	return r;
}

int config_file_load(const struct options *options, struct settings **ret, struct buffer *text)
{
	const char *path = options->config ? options->config : CONFIG_PATH;
	struct error error;
	int r;

	if (options->simulate && !options->config) {
		r = buffer_printf(text, "%s", config_demo_board);
		return r < 0 ? r : parse("built-in", text, ret);
	}
	r = file_read(AT_FDCWD, path, CONFIG_SIZE_MAX, text, &error);
	if (r < 0) {
		log_error("%s%s", error.message,
			  error.code == ERROR_NOT_FOUND ? "; describe the wiring there as "
							  "oledd.conf(5) shows, or try --simulate"
							: "");
		return r;
	}
	return parse(path, text, ret);
}

void config_file_inspect(const struct options *options, const struct settings *settings)
{
	wiring_inspect(settings->wiring, options->simulate ? NULL : DEVICE_DIRECTORY);
}

void config_file_keep_running_copy(const struct buffer *text)
{
	const char *folder = getenv("RUNTIME_DIRECTORY");
	AUTO_CLOSE int fd = folder ? open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC) : -1;
	struct error error;

	if (fd < 0 || file_replace(fd, RUNNING_COPY, text->data, text->size, &error) >= 0)
		return;
	log_warning("%s/%s", folder, error.message);
	/* An older copy would have --safe-off drive the wrong lines. */
	unlinkat(fd, RUNNING_COPY, 0);
}

int config_file_load_running(const struct options *options, struct settings **ret)
{
	const char *folder = getenv("RUNTIME_DIRECTORY");
	AUTO_BUFFER struct buffer text = { 0 };
	char path[PATH_MAX];

	snprintf(path, sizeof(path), "%s/" RUNNING_COPY, folder ? folder : "");
	if (folder && file_read(AT_FDCWD, path, CONFIG_SIZE_MAX, &text, NULL) >= 0)
		return parse(path, &text, ret);
	buffer_clear(&text);
	return config_file_load(options, ret, &text);
}
