/* SPDX-License-Identifier: MIT */
#include <fcntl.h>
#include <limits.h>
#include <math.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/wait.h>

#include "base/file.h"
#include "base/libexec.h"
#include "formats/reading.h"
#include "formats/svg-protocol.h"

/* librsvg can be neither stopped nor held to a size, and brings dozens of libraries with it. So it
 * runs in a program of its own. */

#define PAINTER "oledd-svg"
/* The longer side that a drawing reports: enough to carry its proportions. */
#define NOMINAL_SIDE 4096
/* From the dynamic linker, when a library is missing. */
#define EXIT_CANNOT_LOAD 127

/* Returns a positive errno, as posix_spawn() does. */
static int spawn(const char *path, int input, int output, pid_t *ret)
{
	char *arguments[] = { (char[]){ PAINTER }, (char[]){ SVG_PROTOCOL }, NULL };
	posix_spawn_file_actions_t actions;
	int r = posix_spawn_file_actions_init(&actions);

	if (r != 0)
		return r;
	if (posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO) ||
	    posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO) ||
	    posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0) ||
	    posix_spawn_file_actions_addclosefrom_np(&actions, STDERR_FILENO + 1))
		r = ENOMEM;
	else
		r = posix_spawn(ret, path, &actions, NULL, arguments, environ);
	posix_spawn_file_actions_destroy(&actions);
	return r;
}

static int run_painter(int input, int output, struct error *error)
{
	char found[PATH_MAX];
	const char *path = libexec_find(PAINTER, "formats", found);
	pid_t pid;
	int status = 0, r = spawn(path, input, output, &pid);

	if (r != 0)
		return error_set(error, r == ENOENT ? ERROR_UNSUPPORTED : ERROR_FAILED,
				 "SVG drawings need %s, which cannot be run: %s", path,
				 strerror(r));
	/* Where SIGCHLD is ignored this waits but tells nothing, and the answer must speak. */
	TEMP_FAILURE_RETRY(waitpid(pid, &status, 0));
	if (WIFSIGNALED(status) && WTERMSIG(status) == SIGALRM)
		return error_set(error, ERROR_TOO_LARGE,
				 "the SVG takes more than %d seconds to draw; simplify it",
				 SVG_SECONDS_MAX);
	if (WIFSIGNALED(status))
		return error_set(error, ERROR_TOO_LARGE,
				 "the SVG needs more than %zu MiB to draw, or made librsvg fail "
				 "(%s); simplify it",
				 SVG_MEMORY_MAX / MIB, strsignal(WTERMSIG(status)));
	if (WEXITSTATUS(status) == EXIT_CANNOT_LOAD)
		return error_set(error, ERROR_UNSUPPORTED,
				 "SVG drawings need librsvg; install the package librsvg2-2");
	return 0;
}

static int take_answer(struct reading *reading, int output, struct image *image)
{
	ssize_t size = (ssize_t)4 * image->width * image->height;
	struct svg_answer answer;
	bool answered = pread(output, &answer, sizeof(answer), 0) == sizeof(answer);
	double scale = 1;

	if (answered && answer.problem[0])
		return error_set(reading->error, ERROR_BAD_PICTURE,
				 "not an SVG that can be drawn: %.*s", (int)sizeof(answer.problem),
				 answer.problem);
	if (!answered || pread(output, image->rgba, size, sizeof(answer)) != size)
		return error_set(reading->error, ERROR_FAILED,
				 PAINTER " gave no picture of the SVG; after an upgrade, restart "
					 "this program");
	if (reading->style->fit != FIT_NONE)
		scale = NOMINAL_SIDE / MAX(answer.width, answer.height);
	reading->info.width = MAX(lround(answer.width * scale), 1);
	reading->info.height = MAX(lround(answer.height * scale), 1);
	reading->info.scalable = true;
	image->opaque = answer.opaque;
	return reading->on_image(image, 0, reading->userdata, reading->error);
}

int read_svg(struct reading *reading)
{
	const struct geometry *geometry = reading->geometry;
	struct svg_request request = {
		.geometry = *geometry,
		/* A drawing has no pixels to keep whole. */
		.fit = reading->style->fit == FIT_PIXELS ? FIT_CONTAIN : reading->style->fit,
		.ink = style_ink(reading->style),
	};
	AUTO(image_free) struct image *image = image_new(geometry->width, geometry->height);
	/* Files, unlike pipes, let neither side wait for the other or die of SIGPIPE. */
	AUTO_CLOSE int input = memfd_create("svg", MFD_CLOEXEC);
	AUTO_CLOSE int output = memfd_create("pixels", MFD_CLOEXEC);
	int r;

	if (reading->size > SVG_BYTES_MAX)
		return error_set(reading->error, ERROR_TOO_LARGE, "an SVG has at most %zu MiB",
				 SVG_BYTES_MAX / MIB);
	if (!image || input < 0 || output < 0 || write_all(input, &request, sizeof(request)) < 0 ||
	    write_all(input, reading->bytes, reading->size) < 0)
		return error_set(reading->error, ERROR_FAILED, "cannot hand the SVG over: %s",
				 strerror(errno));
	r = run_painter(input, output, reading->error);
	return r < 0 ? r : take_answer(reading, output, image);
}
