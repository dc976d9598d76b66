/* SPDX-License-Identifier: MIT */
#include <malloc.h>
#include <sys/resource.h>

#include "base/log.h"
#include "board/board.h"
#include "config/config.h"
#include "face/fonts.h"
#include "main/config-file.h"
#include "main/daemon.h"
#include "main/reload.h"

static int check(const struct options *options)
{
	AUTO(settings_free) struct settings *settings = NULL;
	AUTO_BUFFER struct buffer text = { 0 };
	int r = config_file_load(options, &settings, &text);

	if (r < 0)
		return r;
	config_print(settings, stdout);
	fflush(stdout);
	config_file_inspect(options, settings);
	/* Only a warning: text falls back on the next font, and the board may have other files. */
	for (char **font = settings->fonts; *font; font++) {
		struct error error;

		if (fonts_check(*font, &error) < 0)
			log_warning("[daemon] font: %s", error.message);
	}
	return 0;
}

static int safe_off(const struct options *options)
{
	AUTO(settings_free) struct settings *settings = NULL;
	AUTO(link_free) struct link *link = NULL;
	int r = config_file_load_running(options, &settings);

	/* Simulated panels end with their daemon. */
	if (r < 0 || options->simulate || settings->wiring->panel_count == 0)
		return r;
	link = link_new_linux(settings->wiring);
	return link ? board_safe_off(settings->wiring, link) : -ENOMEM;
}

static void prepare_to_serve(void)
{
	struct rlimit files;

	/* Every client may hold a socket, a pipe and descriptors in its queued calls. */
	if (getrlimit(RLIMIT_NOFILE, &files) == 0) {
		files.rlim_cur = files.rlim_max;
		setrlimit(RLIMIT_NOFILE, &files);
	}
#ifdef M_ARENA_MAX
	/* Else glibc keeps the peak of each thread, and of each large reply, for good. */
	mallopt(M_ARENA_MAX, 1);
	mallopt(M_MMAP_THRESHOLD, 128 * KIB);
#endif
}

int main(int argc, char **argv)
{
	struct options options;

	options_parse(argc, argv, &options);
	if (options.task == TASK_CHECK)
		return check(&options) < 0 ? EXIT_FAILURE : EXIT_SUCCESS;
	if (options.task == TASK_SAFE_OFF)
		return safe_off(&options) < 0 ? EXIT_FAILURE : EXIT_SUCCESS;
	if (options.task == TASK_RELOAD)
		return reload_request(options.pid) < 0 ? EXIT_FAILURE : EXIT_SUCCESS;
	prepare_to_serve();
	return daemon_run(&options);
}
