/* SPDX-License-Identifier: MIT */
#include "face/font.h"

#include <fcntl.h>
#include <iconv.h>
#include <math.h>
#include <stdio.h>
#include <sys/stat.h>

#include "face/sprite.h"

#include FT_BDF_H
#include FT_TRUETYPE_TABLES_H

/* Hinting costs more than all else in a label, and a live label uses the same few glyphs again and
 * again. So they are remembered, and forgotten all at once when there are too many. */
#define SLOT_COUNT 1024
#define SPRITE_MEMORY_MAX (256 * KIB)

struct slot {
	uint64_t key; /* 0 if it is free */
	struct glyph_box box;
	struct image *sprite; /* NULL until it is painted */
};

struct font_file {
	struct font font;
	char *path;
	struct stat opened;
	FT_Library library;
	FT_Face face;
	uint64_t size_key;  /* as last set */
	iconv_t encoder;    /* from Unicode to a pixel font's own codes; NULL if it needs none */
	unsigned code_mask; /* for codes of two bytes */

	struct slot slots[SLOT_COUNT];
	size_t slots_used;
	size_t sprite_memory;
};

DEFINE_AUTO(struct font *, font_close)

/* Gradients and the like, which FreeType leaves to a graphics library. */
static bool has_painted_glyphs(FT_Face face)
{
	FT_Byte version[2];
	FT_ULong size = sizeof(version);

	return FT_Load_Sfnt_Table(face, FT_MAKE_TAG('C', 'O', 'L', 'R'), 0, version, &size) == 0 &&
	       version[1] > 0;
}

/* Icon fonts may have the letters of ASCII, but go no further. */
static enum repertoire find_repertoire(FT_Face face)
{
	int balance = 0;
	FT_UInt index;

	if (FT_HAS_COLOR(face))
		return REPERTOIRE_EMOJI;
	if (FT_Get_Char_Index(face, 0xE9) != 0 || FT_Get_Char_Index(face, 0x4E00) != 0)
		return REPERTOIRE_TEXT;
	for (FT_ULong character = FT_Get_First_Char(face, &index); index != 0;
	     character = FT_Get_Next_Char(face, character, &index))
		balance += character_is_private(character) ? 1 : -1;
	return balance > 0 ? REPERTOIRE_ICONS : REPERTOIRE_TEXT;
}

/* FreeType's own words, which most builds of it leave out. */
static const char *describe(FT_Error code)
{
#undef FTERRORS_H_
#define FT_ERROR_START_LIST switch (code) {
#define FT_ERRORDEF(name, value, words) \
	case value:                     \
		return words;
#define FT_ERROR_END_LIST }
#include FT_ERRORS_H
	return "unknown error";
}

/* FreeType takes a file that is cut short in its header for one of no format. */
static bool begins_like_font(const char *path)
{
	static const char marks[][4] = { "STAR", "\1fcp", "\0\1\0\0", "OTTO", "ttcf" };
	AUTO_CLOSE int fd = open(path, O_RDONLY | O_CLOEXEC);
	char head[4] = "";

	for (size_t i = 0; fd >= 0 && i < ARRAY_SIZE(marks); i++)
		if (pread(fd, head, sizeof(head), 0) > 0 &&
		    memcmp(head, marks[i], sizeof(head)) == 0)
			return true;
	return false;
}

/* FreeType reads a pixel font only in Unicode or Latin-1. One whose encoding is unknown, as that of
 * a font of symbols is, has its codes taken for Unicode's. */
static void use_own_encoding(struct font_file *file)
{
	/* These sets are known by their EUC forms, in which each byte has its top bit set. */
	static const char wide[][2][12] = { { "JISX0208", "EUC-JP" },
					    { "GB2312", "EUC-CN" },
					    { "KSC5601", "EUC-KR" } };
	const char *encoding = NULL, *registry = NULL;
	char name[64];
	iconv_t encoder;

	FT_Set_Charmap(file->face, file->face->charmaps[0]);
	if (FT_Get_BDF_Charset_ID(file->face, &encoding, &registry) != 0 || !encoding || !registry)
		return;
	if (strcasecmp(registry, "microsoft") == 0)
		snprintf(name, sizeof(name), "%s", encoding);
	else
		snprintf(name, sizeof(name), "%s-%s", registry, encoding);
	file->code_mask = UINT16_MAX;
	for (size_t i = 0; i < ARRAY_SIZE(wide); i++) {
		if (strncasecmp(registry, wide[i][0], strlen(wide[i][0])) == 0) {
			snprintf(name, sizeof(name), "%s", wide[i][1]);
			file->code_mask = strcmp(encoding, "0") == 0 ? 0x7F7F : UINT16_MAX;
		}
	}
	encoder = iconv_open(name, "WCHAR_T");
	if ((intptr_t)encoder != -1)
		file->encoder = encoder;
}

int font_open(const char *path, int index, struct font **ret, struct error *error)
{
	struct font_file *file = calloc(1, sizeof(*file));
	AUTO(font_close) struct font *font = (struct font *)file;
	FT_Error problem = FT_Err_Unknown_File_Format;
	FT_Face face = NULL;

	if (!file)
		return error_no_memory(error);
	if (access(path, R_OK) < 0 || stat(path, &file->opened) < 0)
		return error_set(error, ERROR_NOT_FOUND, "%s: %s", path, strerror(errno));
	file->path = strdup(path);
	if (!file->path || FT_Init_FreeType(&file->library) != 0)
		return error_no_memory(error);
	if (S_ISREG(file->opened.st_mode))
		problem = FT_New_Face(file->library, path, index, &face);
	if (problem != 0 && S_ISREG(file->opened.st_mode) && begins_like_font(path))
		return error_set(error, ERROR_INVALID_ARGUMENT, "%s: the font is damaged: %s", path,
				 problem == FT_Err_Unknown_File_Format ? "its header is incomplete"
								       : describe(problem));
	if (problem != 0)
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "%s: not a font; name a .ttf, .otf, .ttc, .otb, .pcf or .bdf file",
				 path);
	if (has_painted_glyphs(face))
		return error_set(error, ERROR_UNSUPPORTED,
				 "%s: a COLRv1 font cannot be drawn; install its bitmap edition",
				 path);
	file->face = face;
	if (!FT_IS_SFNT(face) && !face->charmap && face->num_charmaps > 0)
		use_own_encoding(file);
	*font = (struct font){ face->family_name ? face->family_name : "", find_repertoire(face),
			       face->style_flags & FT_STYLE_FLAG_BOLD };
	if (FT_IS_SFNT(face) && (FT_IS_SCALABLE(face) || FT_HAS_COLOR(face)))
		font->shapeable = face;
	for (int i = 0; !FT_IS_SCALABLE(face) && !FT_HAS_COLOR(face) && i < face->num_fixed_sizes;
	     i++)
		if (i == 0 || face->available_sizes[i].height < font->pixel_size)
			font->pixel_size = MAX(face->available_sizes[i].height, 1);
	*ret = TAKE(font);
	return 0;
}

static void forget_glyphs(struct font_file *file)
{
	for (size_t i = 0; i < SLOT_COUNT; i++) {
		image_free(file->slots[i].sprite);
		file->slots[i] = (struct slot){ 0 };
	}
	file->slots_used = file->sprite_memory = 0;
}

void font_close(struct font *font)
{
	struct font_file *file = (struct font_file *)font;

	if (font->shaping)
		font->free_shaping(font->shaping);
	forget_glyphs(file);
	if (file->encoder)
		iconv_close(file->encoder);
	FT_Done_FreeType(file->library);
	free(file->path);
	free(file);
}

bool font_is_outdated(const struct font *font)
{
	const struct font_file *file = (const struct font_file *)font;
	struct stat now;

	return stat(file->path, &now) < 0 || now.st_ino != file->opened.st_ino ||
	       now.st_size != file->opened.st_size ||
	       memcmp(&now.st_ctim, &file->opened.st_ctim, sizeof(now.st_ctim)) != 0;
}

unsigned font_find(struct font *font, uint32_t character)
{
	struct font_file *file = (struct font_file *)font;
	uint8_t code[2];
	char *in = (char *)&character, *out = (char *)code;
	size_t in_left = sizeof(character), out_left = sizeof(code);

	if (!file->encoder)
		return FT_Get_Char_Index(file->face, character);
	if (iconv(file->encoder, &in, &in_left, &out, &out_left) != 0 || out_left == sizeof(code))
		return 0;
	return FT_Get_Char_Index(
		file->face, out_left > 0 ? code[0] : (code[0] << 8 | code[1]) & file->code_mask);
}

static uint64_t key_of(const struct type_size *size)
{
	return (uint64_t)(size->em / size->pixel_aspect * 64) << 9 | size->em << 1 | size->crisp;
}

static bool set_size(struct font_file *file, const struct type_size *size)
{
	if (file->size_key != key_of(size))
		file->size_key = sprite_choose_size(file->face, size) ? key_of(size) : 0;
	return file->size_key != 0;
}

static struct slot *find_slot(struct font_file *file, unsigned index, const struct type_size *size)
{
	uint64_t key = key_of(size) << 32 | index;
	size_t at = (key * UINT64_C(0x9E3779B97F4A7C15) >> 40) % SLOT_COUNT;

	if (file->slots_used > SLOT_COUNT * 3 / 4 || file->sprite_memory > SPRITE_MEMORY_MAX)
		forget_glyphs(file);
	while (file->slots[at].key != 0 && file->slots[at].key != key)
		at = (at + 1) % SLOT_COUNT;
	if (file->slots[at].key == 0) {
		file->slots[at].key = key;
		file->slots_used++;
		if (set_size(file, size))
			file->slots[at].box = sprite_measure(file->face, index, size);
	}
	return &file->slots[at];
}

struct glyph_box font_measure(struct font *font, unsigned index, const struct type_size *size)
{
	return find_slot((struct font_file *)font, index, size)->box;
}

int font_kerning(struct font *font, unsigned first, unsigned second, const struct type_size *size)
{
	struct font_file *file = (struct font_file *)font;
	FT_Vector kerning = { 0 };

	if (FT_HAS_KERNING(file->face) && set_size(file, size))
		FT_Get_Kerning(file->face, first, second, FT_KERNING_DEFAULT, &kerning);
	return (int)lround((double)kerning.x / 64);
}

void font_paint(struct font *font, unsigned index, const struct type_size *size,
		struct canvas *canvas, int x, int y)
{
	struct font_file *file = (struct font_file *)font;
	struct slot *slot = find_slot(file, index, size);
	bool own_colors = font->repertoire == REPERTOIRE_EMOJI && !size->crisp;

	if (!slot->sprite && set_size(file, size)) {
		slot->sprite = sprite_render(file->face, index, size, &slot->box);
		if (slot->sprite)
			file->sprite_memory +=
				4 * (size_t)slot->sprite->width * slot->sprite->height;
	}
	for (int row = 0; slot->sprite && row < slot->sprite->height; row++) {
		const uint8_t *pixel = image_pixel(slot->sprite, 0, row);

		for (int column = 0; column < slot->sprite->width; column++, pixel += 4)
			if (pixel[3] > 0)
				canvas_add(canvas, x + column, y + row,
					   own_colors ? rgb_load(pixel) : canvas->ink, pixel[3]);
	}
}
