/* SPDX-License-Identifier: MIT */
#include "face/sprite.h"

#include <limits.h>
#include <math.h>

#include "picture/scaler.h"

/* Far more than shows on any panel. */
#define SPRITE_SIDE_MAX 2048
#define EDGE_CONTRAST 48

static int em_width(const struct type_size *size)
{
	return (int)lround(size->em / size->pixel_aspect);
}

/* Pictures are best made smaller, so they come from the largest strike. */
static int choose_strike(FT_Face face, const struct type_size *size)
{
	int best = 0, best_score = INT_MIN;

	for (int i = 0; i < face->num_fixed_sizes; i++) {
		int height = MAX(face->available_sizes[i].height, 1), score = height;

		if (!FT_HAS_COLOR(face))
			score = pixel_font_merit(height, size);
		if (score > best_score) {
			best = i;
			best_score = score;
		}
	}
	return best;
}

bool sprite_choose_size(FT_Face face, const struct type_size *size)
{
	if (FT_IS_SCALABLE(face))
		return FT_Set_Pixel_Sizes(face, em_width(size), size->em) == 0;
	return FT_Select_Size(face, choose_strike(face, size)) == 0;
}

/* Loading works out the box of the bitmap without rendering it, except for layers of colour. */
static FT_GlyphSlot load(FT_Face face, unsigned index, const struct type_size *size, bool render)
{
	FT_Int32 flags = render ? FT_LOAD_RENDER : FT_LOAD_BITMAP_METRICS_ONLY;

	if (FT_HAS_COLOR(face))
		flags = FT_LOAD_COLOR | (FT_IS_SCALABLE(face) ? FT_LOAD_RENDER : flags);
	else if (FT_IS_SCALABLE(face))
		flags |= FT_LOAD_NO_BITMAP | (size->crisp ? FT_LOAD_TARGET_MONO : 0);
	return FT_Load_Glyph(face, index, flags) == 0 ? face->glyph : NULL;
}

struct glyph_box sprite_measure(FT_Face face, unsigned index, const struct type_size *size)
{
	FT_GlyphSlot slot = load(face, index, size, false);
	/* Tighter than most fonts ask for: a key has no room to spare. */
	struct glyph_box box = { .line_height = size->em + size->em / 12,
				 .cap_height = size->em * 7 / 10 };
	double scale_x = 1, scale_y = 1;

	if (!FT_IS_SCALABLE(face) && FT_HAS_COLOR(face)) {
		scale_x = (double)em_width(size) / MAX(face->size->metrics.x_ppem, 1);
		scale_y = (double)size->em / MAX(face->size->metrics.y_ppem, 1);
	} else if (!FT_IS_SCALABLE(face)) {
		int height = MAX(face->available_sizes[choose_strike(face, size)].height, 1);

		scale_x = pixel_font_scale_x(height, size);
		scale_y = pixel_font_scale_y(height, size);
		box.line_height = height * (int)scale_y;
		box.cap_height = height * 6 / 10 * (int)scale_y;
	}
	if (!slot)
		return box;
	box.advance = (int)lround((double)slot->advance.x / 64 * scale_x);
	box.left = (int)lround(slot->bitmap_left * scale_x);
	box.right = box.left + (int)lround(slot->bitmap.width * scale_x);
	box.top = (int)lround(slot->bitmap_top * scale_y);
	box.bottom = box.top - (int)lround(slot->bitmap.rows * scale_y);
	return box;
}

static uint8_t coverage_at(const FT_Bitmap *bitmap, int x, int y)
{
	const uint8_t *row = bitmap->buffer + y * bitmap->pitch;
	int bits = bitmap->pixel_mode == FT_PIXEL_MODE_MONO    ? 1
		   : bitmap->pixel_mode == FT_PIXEL_MODE_GRAY2 ? 2
		   : bitmap->pixel_mode == FT_PIXEL_MODE_GRAY4 ? 4
							       : 8;
	int most = (1 << bits) - 1;

	return (row[x * bits / 8] >> (8 - bits - x * bits % 8) & most) * 255 / most;
}

/* A font in colour may have plain glyphs too; they come out white. */
static struct image *copy_coverage(const FT_Bitmap *bitmap, int width, int height)
{
	struct image *image = image_new(width, height);

	for (int y = 0; image && y < height; y++) {
		for (int x = 0; x < width; x++) {
			uint8_t *pixel = image_pixel(image, x, y);

			memset(pixel, 255, 3);
			pixel[3] = coverage_at(bitmap, x * (int)bitmap->width / width,
					       y * (int)bitmap->rows / height);
		}
	}
	return image;
}

static struct image *scale_colors(const FT_Bitmap *bitmap, int width, int height)
{
	AUTO(scaler_free) struct scaler *scaler = NULL;
	struct image *image = NULL;

	if (scaler_new(&(struct picture_shape){ bitmap->width, bitmap->rows },
		       &(struct geometry){ width, height }, FIT_STRETCH, &scaler, NULL) < 0)
		return NULL;
	for (int y = 0; y < (int)bitmap->rows; y++) {
		const uint8_t *bgra = bitmap->buffer + y * bitmap->pitch;

		for (int x = 0; x < (int)bitmap->width; x++, bgra += 4) {
			uint8_t rgba[4] = { [3] = bgra[3] };

			/* FreeType's colours are multiplied by their alpha. */
			for (int i = 0; bgra[3] > 0 && i < 3; i++)
				rgba[i] = MIN(bgra[2 - i] * 255 / bgra[3], 255);
			scaler_add(scaler, x, y, 1, rgba, 1);
		}
	}
	scaler_finish(scaler, &image, NULL);
	return image;
}

static bool borders_on_brighter(const struct image *image, int x, int y)
{
	int own = color_luma(rgb_load(image_pixel(image, x, y)));

	for (int row = MAX(y - 1, 0); row <= MIN(y + 1, image->height - 1); row++)
		for (int column = MAX(x - 1, 0); column <= MIN(x + 1, image->width - 1); column++)
			if (color_luma(rgb_load(image_pixel(image, column, row))) >
			    own + EDGE_CONTRAST)
				return true;
	return false;
}

/* With one bit, a shade is a pattern that hides the shape. So all is lit but what is much darker
 * than the glyph as a whole, as eyes are, and a line around what is much brighter. */
static void reduce_to_one_bit(struct image *image)
{
	int count = image->width * image->height;
	uint64_t light = 0, area = 1;

	for (uint8_t *pixel = image->rgba; pixel < image->rgba + 4 * count; pixel += 4) {
		if (pixel[3] < 128)
			memset(pixel, 0, 4);
		light += color_luma(rgb_load(pixel));
		area += pixel[3] > 0;
	}
	for (int i = 0; i < count; i++) {
		uint8_t *pixel = image->rgba + 4 * i;
		bool lit = pixel[3] > 0 && color_luma(rgb_load(pixel)) * area * 4 >= light * 3;

		pixel[3] = lit && !borders_on_brighter(image, i % image->width, i / image->width)
				   ? 255
				   : 0;
	}
}

struct image *sprite_render(FT_Face face, unsigned index, const struct type_size *size,
			    const struct glyph_box *box)
{
	int width = box->right - box->left, height = box->top - box->bottom;
	struct image *image;
	FT_GlyphSlot slot;

	if (MIN(width, height) <= 0 || MAX(width, height) > SPRITE_SIDE_MAX)
		return NULL;
	slot = load(face, index, size, true);
	if (!slot || slot->bitmap.width == 0 || slot->bitmap.rows == 0)
		return NULL;
	if (slot->bitmap.pixel_mode != FT_PIXEL_MODE_BGRA)
		return copy_coverage(&slot->bitmap, width, height);
	image = scale_colors(&slot->bitmap, width, height);
	if (image && size->crisp)
		reduce_to_one_bit(image);
	return image;
}
