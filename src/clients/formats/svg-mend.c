/* SPDX-License-Identifier: MIT */
#include "formats/svg-mend.h"

#include <cairo.h>
#include <gio/gio.h>
#include <stdint.h>

#include "base/library.h"
#include "picture/file-type.h"

/* How often one variable may stand for another. */
#define VARIABLE_DEPTH_MAX 8

/* Its value is only looked at, since that may use a variable itself. */
#define DEFINITION "(?<![\\w-])(--[\\w-]+)\\s*:\\s*(?=([^;}\"'<>]+))"
#define USE "\\bvar\\(\\s*(--[\\w-]+)\\s*(?:,\\s*((?:[^()]++|\\((?4)\\))*+))?\\)"
enum {
	DEFINED_NAME = 1,
	DEFINED_VALUE,
	USED_NAME,
	USED_FALLBACK
};

#define PICTURE "(?<=href=[\"'])\\s*data:[^,\"']*;base64,([^\"']*+)"

/* From libwebp, which this brings with it. It is declared here so that no header is needed. */
uint8_t *WebPDecodeBGRA(const uint8_t *data, size_t size, int *width, int *height);
#define FUNCTIONS(F) F(WebPDecodeBGRA)
DEFINE_LIBRARY(webp, "libwebpdemux.so.2", FUNCTIONS);

struct mending {
	GHashTable *variables;
	bool has_replaced;
	const char *omission;
};

static cairo_status_t append_bytes(void *array, const unsigned char *bytes, unsigned size)
{
	g_byte_array_append(array, bytes, size);
	return CAIRO_STATUS_SUCCESS;
}

/* Returns the PNG in base64, or NULL. */
static char *webp_to_png(const uint8_t *bytes, size_t size)
{
	int width = 0, height = 0;
	g_autofree uint8_t *pixels = library_load(&webp.library)
					     ? webp.WebPDecodeBGRA(bytes, size, &width, &height)
					     : NULL;
	g_autoptr(GByteArray) png = g_byte_array_new();
	cairo_surface_t *surface;

	if (!pixels)
		return NULL;
	for (uint8_t *pixel = pixels; pixel < pixels + (size_t)4 * width * height; pixel += 4) {
		uint32_t word = (uint32_t)pixel[3] << 24;

		for (int i = 0; i < 3; i++)
			word |= (pixel[i] * pixel[3] + 127) / 255 << 8 * i;
		memcpy(pixel, &word, sizeof(word));
	}
	surface = cairo_image_surface_create_for_data(pixels, CAIRO_FORMAT_ARGB32, width, height,
						      4 * width);
	cairo_surface_write_to_png_stream(surface, append_bytes, png);
	cairo_surface_destroy(surface);
	return g_base64_encode(png->data, png->len);
}

static gboolean mend_picture(const GMatchInfo *match, GString *out, void *userdata)
{
	static const char *const labels[FILE_TYPE_COUNT] = {
		[FILE_PNG] = "png",   [FILE_BMP] = "bmp",     [FILE_GIF] = "gif",
		[FILE_JPEG] = "jpeg", [FILE_SVG] = "svg+xml", [FILE_ICO] = "x-icon",
	};
	struct mending *mending = userdata;
	g_autofree char *whole = g_match_info_fetch(match, 0);
	const char *base64 = strchr(whole, ',') + 1;
	size_t size = 0;
	g_autofree uint8_t *bytes = g_base64_decode(base64, &size);
	enum file_type type = file_type_detect(bytes, size);
	g_autofree char *png = type == FILE_WEBP ? webp_to_png(bytes, size) : NULL;

	if (png || labels[type]) {
		g_string_append_printf(out, "data:image/%s;base64,", labels[png ? FILE_PNG : type]);
		g_string_append(out, png ? png : base64);
		return false;
	}
	g_string_append(out, whole);
	if (type == FILE_WEBP)
		mending->omission =
			"the WebP in it is damaged or animated, or libwebpdemux2 is not installed";
	else
		mending->omission = g_strdup_printf("what is embedded in it is %s; embed a PNG",
						    type == FILE_UNKNOWN ? "no known picture"
									 : file_type_name(type));
	return false;
}

/* There is no cascade: a variable has the value that it was last given. */
static gboolean mend_variable(const GMatchInfo *match, GString *out, void *userdata)
{
	struct mending *mending = userdata;
	g_autofree char *whole = g_match_info_fetch(match, 0);
	g_autofree char *name = g_match_info_fetch(match, USED_NAME);
	g_autofree char *fallback = g_match_info_fetch(match, USED_FALLBACK);
	const char *value;

	if (*whole == '-') {
		g_hash_table_insert(mending->variables, g_match_info_fetch(match, DEFINED_NAME),
				    g_match_info_fetch(match, DEFINED_VALUE));
		g_string_append(out, whole);
		return false;
	}
	value = g_hash_table_lookup(mending->variables, name);
	if (!value && fallback && *fallback)
		value = fallback;
	if (!value)
		mending->omission = g_strdup_printf("it gives its variable %.64s no value", name);
	mending->has_replaced |= value != NULL;
	g_string_append(out, value ? value : whole);
	return false;
}

/* So that a style sheet may come after what it styles. */
static void read_first_values(const char *text, GHashTable *variables)
{
	g_autoptr(GRegex) regex = g_regex_new(DEFINITION, G_REGEX_RAW, 0, NULL);
	g_autoptr(GMatchInfo) match = NULL;

	g_hash_table_remove_all(variables);
	for (g_regex_match(regex, text, 0, &match); g_match_info_matches(match);
	     g_match_info_next(match, NULL)) {
		g_autofree char *name = g_match_info_fetch(match, DEFINED_NAME);

		if (!g_hash_table_contains(variables, name))
			g_hash_table_insert(variables, g_steal_pointer(&name),
					    g_match_info_fetch(match, DEFINED_VALUE));
	}
}

/* Takes @text over. */
static char *replace(char *text, const char *pattern, GRegexEvalCallback mend,
		     struct mending *mending)
{
	g_autoptr(GRegex) regex = g_regex_new(pattern, G_REGEX_RAW, 0, NULL);
	char *mended = g_regex_replace_eval(regex, text, -1, 0, 0, mend, mending, NULL);

	g_free(mended ? text : NULL);
	return mended ? mended : text;
}

/* Returns NULL for what librsvg had better have as it is: UTF-16, or a file that is damaged. */
static char *to_text(const char *bytes, size_t size)
{
	GInputStream *in = g_memory_input_stream_new_from_data(bytes, (gssize)size, NULL);
	g_autoptr(GOutputStream) out = g_memory_output_stream_new_resizable();
	GMemoryOutputStream *memory = G_MEMORY_OUTPUT_STREAM(out);
	gssize length;

	if (file_type_detect(bytes, size) == FILE_GZIP)
		in = g_converter_input_stream_new(
			in, G_CONVERTER(g_zlib_decompressor_new(G_ZLIB_COMPRESSOR_FORMAT_GZIP)));
	length = g_output_stream_splice(out, in, G_OUTPUT_STREAM_SPLICE_CLOSE_TARGET, NULL, NULL);
	if (length <= 0 || memchr(g_memory_output_stream_get_data(memory), '\0', length))
		return NULL;
	return g_strndup(g_memory_output_stream_get_data(memory), length);
}

const char *svg_mend(const char *bytes, size_t *size, const char **ret_omission)
{
	struct mending mending = {
		.variables = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free),
		.has_replaced = true,
	};
	char *text = to_text(bytes, *size);

	if (!text)
		return bytes;
	for (int i = 0; i < VARIABLE_DEPTH_MAX && mending.has_replaced && strstr(text, "var(");
	     i++) {
		mending.has_replaced = false;
		read_first_values(text, mending.variables);
		text = replace(text, DEFINITION "|" USE, mend_variable, &mending);
	}
	if (strstr(text, ";base64,"))
		text = replace(text, PICTURE, mend_picture, &mending);
	*ret_omission = mending.omission;
	*size = strlen(text);
	return text;
}
