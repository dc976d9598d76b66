/* SPDX-License-Identifier: MIT */
#include "formats/reading.h"
#include "picture/file-type.h"
#include "picture/png-file.h"

#define FORMATS "PNG, SVG, JPEG, GIF, WebP, BMP or ICO"

bool picture_file_is_png(const void *bytes, size_t size)
{
	return file_type_detect(bytes, size) == FILE_PNG;
}

bool picture_file_is_still_png(const void *bytes, size_t size)
{
	return picture_file_is_png(bytes, size) && !picture_file_is_animated_png(bytes, size);
}

int reading_begin(struct reading *reading, const struct picture_shape *shape)
{
	reading->info.width = (int)(shape->transpose ? shape->height : shape->width);
	reading->info.height = (int)(shape->transpose ? shape->width : shape->height);
	return scaler_new(shape, reading->geometry, reading->style->fit, &reading->scaler,
			  reading->error);
}

int reading_emit(struct reading *reading, uint64_t delay_us)
{
	AUTO(image_free) struct image *image = NULL;
	int r = scaler_finish(reading->scaler, &image, reading->error);

	return r < 0 ? r : reading->on_image(image, delay_us, reading->userdata, reading->error);
}

static int begin_png(void *userdata, const struct picture_shape *shape, UNUSED struct error *error)
{
	return reading_begin(userdata, shape);
}

static void add_pixels(void *userdata, int x, int y, int step, const uint8_t *rgba, int count)
{
	scaler_add(((struct reading *)userdata)->scaler, x, y, step, rgba, count);
}

int read_still_png(struct reading *reading)
{
	struct byte_reader reader = byte_reader_from_memory(reading->bytes, reading->size);
	struct pixel_sink sink = { begin_png, add_pixels, reading };
	int r = png_decode_pixels(&reader, &sink, reading->error);

	return r < 0 ? r : reading_emit(reading, 0);
}

static int read_png(struct reading *reading)
{
	return picture_file_is_animated_png(reading->bytes, reading->size)
		       ? read_animated_png(reading)
		       : read_still_png(reading);
}

static int (*const readers[FILE_TYPE_COUNT])(struct reading *reading) = {
	[FILE_PNG] = read_png,	 [FILE_BMP] = read_bmp,	 [FILE_ICO] = read_ico,
#ifdef HAVE_GIF
	[FILE_GIF] = read_gif,
#endif
#ifdef HAVE_JPEG
	[FILE_JPEG] = read_jpeg,
#endif
#ifdef HAVE_SVG
	[FILE_SVG] = read_svg,	 [FILE_GZIP] = read_svg,
#endif
#ifdef HAVE_WEBP
	[FILE_WEBP] = read_webp,
#endif
};

static int cannot_read(enum file_type type, size_t size, struct error *error)
{
	static const char *const features[FILE_TYPE_COUNT] = {
		[FILE_GIF] = "gif",  [FILE_JPEG] = "jpeg", [FILE_SVG] = "svg",
		[FILE_GZIP] = "svg", [FILE_WEBP] = "webp",
	};

	if (size == 0)
		return error_set(error, ERROR_BAD_PICTURE, "the file is empty");
	if (type == FILE_UNKNOWN)
		return error_set(error, ERROR_BAD_PICTURE, "not a " FORMATS " picture");
	if (features[type])
		return error_set(error, ERROR_UNSUPPORTED,
				 "this is %s, which this build cannot read; rebuild with "
				 "-D%s=enabled, or %s",
				 file_type_name(type), features[type], file_type_remedy(type));
	return error_set(error, ERROR_BAD_PICTURE, "this is %s, not a " FORMATS "; %s",
			 file_type_name(type), file_type_remedy(type));
}

int picture_file_read_images(const void *bytes, size_t size, const struct geometry *geometry,
			     const struct style *style, picture_image_fn on_image, void *userdata,
			     struct picture_file_info *ret_info, struct error *error)
{
	struct reading reading = {
		.bytes = bytes,
		.size = size,
		.geometry = geometry,
		.style = style,
		.on_image = on_image,
		.userdata = userdata,
		.error = error,
		.info = { .frame_count = 1, .plays = 1 },
	};
	enum file_type type = file_type_detect(bytes, size);
	int r;

	if (!readers[type])
		return cannot_read(type, size, error);
	r = readers[type](&reading);
	scaler_free(reading.scaler);
	if (r < 0)
		return r;
	if (ret_info)
		*ret_info = reading.info;
	return 0;
}

struct flattening {
	enum pixel_format format;
	struct style style;
	picture_frame_fn on_frame;
	void *userdata;
};

static int flatten(const struct image *image, uint64_t delay_us, void *userdata,
		   struct error *error)
{
	struct flattening *flattening = userdata;
	AUTO(frame_free)
	struct frame *frame = image_flatten(image, flattening->format, &flattening->style);

	return frame ? flattening->on_frame(frame, delay_us, flattening->userdata, error)
		     : error_no_memory(error);
}

int picture_file_read(const void *bytes, size_t size, const struct geometry *geometry,
		      const struct style *style, picture_frame_fn on_frame, void *userdata,
		      struct picture_file_info *ret_info, struct error *error)
{
	struct flattening flattening = { geometry->format, *style, on_frame, userdata };

	return picture_file_read_images(bytes, size, geometry, style, flatten, &flattening,
					ret_info, error);
}

static int keep_first(const struct frame *frame, UNUSED uint64_t delay_us, void *userdata,
		      struct error *error)
{
	struct frame **first = userdata;

	*first = frame_clone(frame);
	return *first ? 1 : error_no_memory(error);
}

int picture_file_read_still(const void *bytes, size_t size, const struct geometry *geometry,
			    const struct style *style, struct frame **ret,
			    struct picture_file_info *ret_info, struct error *error)
{
	AUTO(frame_free) struct frame *frame = NULL;
	int r = picture_file_read(bytes, size, geometry, style, keep_first, &frame, ret_info,
				  error);

	if (r == 0)
		*ret = TAKE(frame);
	return r;
}
