/* SPDX-License-Identifier: MIT */
#include <signal.h>
#include <stdio.h>
#include <sys/prctl.h>
#include <sys/resource.h>

#include "formats/svg-mend.h"
#include "formats/svg-protocol.h"
#include "picture/fit.h"
#include "picture/scaler.h"

/* After ours, since GLib replaces a CLAMP() that is there already. */
#include <librsvg/rsvg.h>

/* oledd-svg: draws one SVG within limits, and ends. Its end frees all that it holds. */

#define CSS_PIXELS_PER_INCH 96
#define OWN_SIDE_MAX 1e9
/* As shares of a side: less is rounding, and more is meant to be cropped. */
#define OVERHANG_MIN (1.0 / 256)
#define OVERHANG_MAX (1.0 / 8)

static struct svg_answer answer;
static const char *omission; /* what of the drawing cannot be drawn; or NULL */

static _Noreturn void refuse(const char *problem)
{
	snprintf(answer.problem, sizeof(answer.problem), "%s", problem);
	g_strchomp(answer.problem);
	exit(fwrite(&answer, sizeof(answer), 1, stdout) == 1 ? EXIT_SUCCESS : EXIT_FAILURE);
}

static void limit_self(void)
{
	struct rlimit memory;
	sigset_t none;

	/* The bridges' units forbid setrlimit(), but not prlimit(). A limit on address space would
	 * count the libraries and the fonts too. */
	if (prlimit(0, RLIMIT_DATA, NULL, &memory) < 0)
		refuse(strerror(errno));
	memory.rlim_cur = MIN(memory.rlim_cur, SVG_MEMORY_MAX);
	if (prlimit(0, RLIMIT_DATA, &memory, NULL) < 0)
		refuse(strerror(errno));
	/* librsvg aborts at that limit, which is not worth a core dump. */
	prctl(PR_SET_DUMPABLE, 0);
	sigemptyset(&none);
	sigprocmask(SIG_SETMASK, &none, NULL);
	signal(SIGALRM, SIG_DFL);
	alarm(SVG_SECONDS_MAX);
	/* Or filters would take every core, and GIO would ask the desktop's bus about files. */
	setenv("RAYON_NUM_THREADS", "1", true);
	setenv("GIO_USE_VFS", "local", true);
}

/* Given no base address, librsvg follows no reference but a data: URL. */
static RsvgHandle *load(const char *bytes, size_t size, struct rgb ink)
{
	GError *error = NULL;
	const char *mended = svg_mend(bytes, &size, &omission);
	/* The XML parser's own limit refuses a large embedded picture; ours hold all the same. */
	RsvgHandle *handle = rsvg_handle_new_from_stream_sync(
		g_memory_input_stream_new_from_data(mended, (gssize)size, NULL), NULL,
		RSVG_HANDLE_FLAG_UNLIMITED, NULL, &error);
	char sheet[64];

	snprintf(sheet, sizeof(sheet), ":root:not([color]) { color: #%02x%02x%02x }", ink.r, ink.g,
		 ink.b);
	if (!handle || !rsvg_handle_set_stylesheet(handle, (uint8_t *)sheet, strlen(sheet), &error))
		refuse(error ? error->message : "it is empty");
	rsvg_handle_set_dpi(handle, CSS_PIXELS_PER_INCH);
	return handle;
}

static void take_in_overhang(double *start, double *length, double ink_start, double ink_length)
{
	double before = MAX(-ink_start, 0), after = MAX(ink_start + ink_length - *length, 0);
	double share = MAX(before, after) / *length;

	if (share > OVERHANG_MIN && share <= OVERHANG_MAX) {
		*start = -before;
		*length += before + after;
	}
}

/* Sets the viewport to draw in, and returns the part of it that is the picture. */
static RsvgRectangle measure(RsvgHandle *handle, RsvgRectangle *viewport)
{
	RsvgRectangle box = { 0 }, ink = { 0 };
	gboolean has_box;

	if (rsvg_handle_get_intrinsic_size_in_pixels(handle, &viewport->width, &viewport->height))
		return *viewport;
	rsvg_handle_get_intrinsic_dimensions(handle, NULL, NULL, NULL, NULL, &has_box, &box);
	/* With no size at all it gets the room that a browser gives, and is what it draws there. */
	*viewport = (RsvgRectangle){ 0, 0, has_box ? box.width : 300, has_box ? box.height : 150 };
	rsvg_handle_get_geometry_for_layer(handle, NULL, viewport, &ink, NULL, NULL);
	if (!has_box)
		return ink;
	/* Font Awesome's icons reach beyond their viewBox, and count on a page to show that. */
	box = *viewport;
	take_in_overhang(&box.x, &box.width, ink.x, ink.width);
	take_in_overhang(&box.y, &box.height, ink.y, ink.height);
	return box;
}

/* Returns how many of the panel's pixels the picture covers. */
static int64_t draw(RsvgHandle *handle, const struct svg_request *request, cairo_t *cairo)
{
	const struct geometry *panel = &request->geometry;
	RsvgRectangle viewport = { 0 }, own = measure(handle, &viewport);
	double longer = MAX(own.width, own.height), shorter = MIN(own.width, own.height);
	GError *error = NULL;
	struct extent shown;
	int64_t left, top;

	if (!(own.width > 0 && own.height > 0))
		refuse("it has no size");
	if (longer > OWN_SIDE_MAX || longer / shorter > PICTURE_SIDE_MAX)
		refuse("it is too large, or too narrow for its length");
	answer.width = own.width;
	answer.height = own.height;
	/* On whole pixels, which keeps an icon's grid sharp. */
	shown = fit_extent(own.width, own.height, panel, request->fit);
	left = (panel->width - shown.width) / 2;
	top = (panel->height - shown.height) / 2;
	cairo_rectangle(cairo, MAX(left, 0), MAX(top, 0), MIN(shown.width, panel->width),
			MIN(shown.height, panel->height));
	cairo_clip(cairo);
	cairo_translate(cairo, left, top);
	cairo_scale(cairo, shown.width / own.width, shown.height / own.height);
	cairo_translate(cairo, -own.x, -own.y);
	if (!rsvg_handle_render_document(handle, cairo, &viewport, &error))
		refuse(error ? error->message : "librsvg gives no reason");
	return MIN(shown.width, panel->width) * MIN(shown.height, panel->height);
}

/* In place, from cairo's words with premultiplied alpha to RGBA. Counts the opaque pixels. */
static int64_t straighten(uint32_t *pixels, size_t count)
{
	int64_t opaque = 0;

	for (size_t i = 0; i < count; i++) {
		unsigned alpha = pixels[i] >> 24;
		uint8_t rgba[4] = { [3] = alpha };

		for (int j = 0; alpha > 0 && j < 3; j++)
			rgba[j] =
				MIN(((pixels[i] >> (16 - 8 * j) & 0xFF) * 255 + alpha / 2) / alpha,
				    255);
		memcpy(&pixels[i], rgba, sizeof(rgba));
		opaque += alpha == 255;
	}
	return opaque;
}

static bool is_blank(const uint32_t *pixels, size_t count)
{
	while (count > 0 && pixels[count - 1] == 0)
		count--;
	return count == 0;
}

int main(int argc, char **argv)
{
	GMappedFile *input = g_mapped_file_new_from_fd(STDIN_FILENO, false, NULL);
	size_t size = input ? g_mapped_file_get_length(input) : 0, count;
	struct svg_request request;
	cairo_surface_t *surface;
	const char *bytes;
	uint32_t *pixels;
	int64_t covered;

	if (argc != 2 || strcmp(argv[1], SVG_PROTOCOL) != 0 || size <= sizeof(request)) {
		fputs("oledd-svg is run by oledctl and the bridges, not by hand\n", stderr);
		return EXIT_FAILURE;
	}
	limit_self();
	bytes = g_mapped_file_get_contents(input);
	memcpy(&request, bytes, sizeof(request));
	count = (size_t)request.geometry.width * request.geometry.height;
	pixels = g_new0(uint32_t, count);
	surface = cairo_image_surface_create_for_data(
		(uint8_t *)pixels, CAIRO_FORMAT_ARGB32, request.geometry.width,
		request.geometry.height, 4 * request.geometry.width);
	covered = draw(load(bytes + sizeof(request), size - sizeof(request), request.ink), &request,
		       cairo_create(surface));
	cairo_surface_flush(surface);
	if (omission && is_blank(pixels, count))
		refuse(omission);
	answer.opaque = straighten(pixels, count) == covered;
	fwrite(&answer, sizeof(answer), 1, stdout);
	return fwrite(pixels, 4, count, stdout) == count ? EXIT_SUCCESS : EXIT_FAILURE;
}
