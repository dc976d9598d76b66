/* SPDX-License-Identifier: MIT */
/* A folder of BMPs, numbered as the Engineering Kits Communicator numbers them. */
#include <ctype.h>
#include <dirent.h>
#include <stdio.h>
#include <strings.h>

#include "ctl/kit.h"
#include "ctl/output.h"
#include "ctl/pictures.h"
#include "formats/picture-file.h"

#define FOLDER_BMPS_MAX 4096
/* Where a Windows BMP has its bits for a pixel. */
#define BMP_DEPTH_OFFSET 28

struct bmp {
	char *path;
	int width;
	int height;
	bool is_one_bit;
};

struct folder {
	const char *path;
	struct bmp *bmps;
	size_t count;
};

#define AUTO_FOLDER __attribute__((cleanup(folder_clear)))

static void folder_clear(struct folder *folder)
{
	for (size_t i = 0; i < folder->count; i++)
		free(folder->bmps[i].path);
	free(folder->bmps);
}

/* As Windows lists a folder to a program: by character, in upper case, so 10 comes before 2. */
static int in_windows_order(const struct dirent **first, const struct dirent **second)
{
	const unsigned char *a = (const unsigned char *)(*first)->d_name;
	const unsigned char *b = (const unsigned char *)(*second)->d_name;

	while (*a && toupper(*a) == toupper(*b)) {
		a++;
		b++;
	}
	return *a || *b ? toupper(*a) - toupper(*b) : strcmp((*first)->d_name, (*second)->d_name);
}

/* Hidden ones are such as the "._" files that macOS leaves beside the real ones. */
static int is_visible(const struct dirent *entry)
{
	return entry->d_name[0] != '.';
}

static bool ends_with(const char *name, const char *extension)
{
	const char *dot = strrchr(name, '.');

	return dot && strcasecmp(dot, extension) == 0;
}

static bool is_an_argument(const struct ctl *ctl, const char *path)
{
	AUTO_FREE char *real = realpath(path, NULL);

	for (size_t i = 0; real && i < ctl->command.argument_count; i++) {
		AUTO_FREE char *argument = realpath(ctl->command.arguments[i], NULL);

		if (argument && strcmp(argument, real) == 0)
			return true;
	}
	return false;
}

static int add_entry(struct import *import, struct folder *folder, const char *name)
{
	bool has_slash = folder->path[strlen(folder->path) - 1] == '/';
	AUTO_BUFFER struct buffer path = { 0 };

	if (buffer_printf(&path, "%s%s%s", folder->path, has_slash ? "" : "/", name) < 0)
		return error_no_memory(&import->ctl->error);
	if (ends_with(name, ".bmp") && folder->count == FOLDER_BMPS_MAX)
		return error_set(&import->ctl->error, ERROR_TOO_LARGE,
				 "%s: it holds more than %d BMP files", folder->path,
				 FOLDER_BMPS_MAX);
	if (ends_with(name, ".bmp"))
		folder->bmps[folder->count++].path = (char *)TAKE(path.data);
	else if (!is_an_argument(import->ctl, buffer_text(&path)))
		import_skip(import, buffer_text(&path), 0,
			    ends_with(name, ".xlsx") || ends_with(name, ".csv")
				    ? "a sheet is imported only if it is named"
				    : "it is not a .bmp file");
	return 0;
}

static int list(struct import *import, struct folder *folder)
{
	struct error *error = &import->ctl->error;
	struct dirent **entries;
	int count = scandir(folder->path, &entries, is_visible, in_windows_order), r;

	if (count < 0)
		return error_set(error, ERROR_FAILED, "%s: %s", folder->path, strerror(errno));
	folder->bmps = calloc(FOLDER_BMPS_MAX, sizeof(*folder->bmps));
	r = folder->bmps ? 0 : error_no_memory(error);
	for (int i = 0; i < count; i++) {
		if (r >= 0)
			r = add_entry(import, folder, entries[i]->d_name);
		free(entries[i]);
	}
	free(entries);
	if (r >= 0 && folder->count == 0)
		return error_set(error, ERROR_NOT_FOUND, "%s: it holds no .bmp file", folder->path);
	return r;
}

/* Fills in the rest of @bmp. */
static int decode(struct ctl *ctl, struct bmp *bmp, enum kit_part part, struct frame **ret)
{
	const struct style exact = { .fit = FIT_NONE, .dither = DITHER_NO };
	AUTO_BUFFER struct buffer bytes = { 0 };
	struct picture_file_info info;
	int r = read_input(ctl, bmp->path, PICTURE_FILE_BYTES_MAX, &bytes);

	if (r < 0)
		return r;
	r = picture_file_read_still(buffer_text(&bytes), bytes.size, kit_part_geometry(part),
				    &exact, ret, &info, &ctl->error);
	if (r < 0) {
		error_prefix(&ctl->error, "%s", bmp->path);
		return r;
	}
	bmp->width = info.width;
	bmp->height = info.height;
	bmp->is_one_bit = bytes.size > BMP_DEPTH_OFFSET && bytes.data[BMP_DEPTH_OFFSET] == 1;
	return 0;
}

static int measure(struct ctl *ctl, struct folder *folder)
{
	int r = 0;

	for (size_t i = 0; r >= 0 && i < folder->count; i++) {
		AUTO(frame_free) struct frame *frame = NULL;

		progress_show("Reading pictures", i, folder->count);
		r = decode(ctl, &folder->bmps[i], KIT_DISPLAY, &frame);
	}
	return r;
}

static bool suits(const struct bmp *bmp, enum kit_part part)
{
	const struct geometry *geometry = kit_part_geometry(part);

	return bmp->width == geometry->width && bmp->height == geometry->height;
}

static size_t count_suiting(const struct folder *folder, enum kit_part part)
{
	size_t count = 0;

	for (size_t i = 0; i < folder->count; i++)
		count += suits(&folder->bmps[i], part);
	return count;
}

static bool board_has(const struct ctl *ctl, enum kit_part part)
{
	for (size_t i = 0; i < ctl_panel_count(ctl); i++) {
		struct ctl_panel panel = ctl_panel_at(ctl, i);

		if (kit_part_of(&panel.geometry) == part)
			return true;
	}
	return false;
}

/* The two have the same size, so the board decides, and failing that the files' depth. */
static enum kit_part frameless_or_rocker(const struct ctl *ctl, const struct folder *folder)
{
	if (board_has(ctl, KIT_ROCKER) != board_has(ctl, KIT_FRAMELESS))
		return board_has(ctl, KIT_ROCKER) ? KIT_ROCKER : KIT_FRAMELESS;
	for (size_t i = 0; i < folder->count; i++)
		if (suits(&folder->bmps[i], KIT_ROCKER) && !folder->bmps[i].is_one_bit)
			return KIT_FRAMELESS;
	return KIT_ROCKER;
}

static int guess_part(struct ctl *ctl, const struct folder *folder, enum kit_part *ret)
{
	const enum kit_part candidates[] = { KIT_STANDARD, KIT_DISPLAY,
					     frameless_or_rocker(ctl, folder) };
	enum kit_part best = KIT_STANDARD;
	size_t most = 0;
	bool is_tied = false;

	for (size_t i = 0; i < ARRAY_SIZE(candidates); i++) {
		/* The board breaks a tie. */
		size_t count = count_suiting(folder, candidates[i]);
		size_t score = count > 0 ? 2 * count + board_has(ctl, candidates[i]) : 0;

		is_tied = score > most ? false : is_tied || score == most;
		best = score > most ? candidates[i] : best;
		most = MAX(most, score);
	}
	if (most == 0)
		return error_set(&ctl->error, ERROR_BAD_PICTURE,
				 "%s: no picture is 64x48, 52x36 or 96x64 (the first is %dx%d); "
				 "\"oledctl store put\" scales others",
				 folder->path, folder->bmps[0].width, folder->bmps[0].height);
	if (is_tied)
		return error_set(&ctl->error, ERROR_INVALID_ARGUMENT,
				 "%s: it holds as many pictures of one size as of another; "
				 "choose with --panel",
				 folder->path);
	*ret = best;
	return 0;
}

static int choose_part(struct ctl *ctl, const struct folder *folder, enum kit_part *ret)
{
	const char *name = ctl_option(ctl, "panel");
	struct picture_target target;
	int r = name ? picture_target_find(ctl, TARGET_STORE, name, &target) : ctl_status(ctl);

	if (r < 0)
		return r;
	if (!name)
		return guess_part(ctl, folder, ret);
	if (!kit_part_of(&target.geometry))
		return error_set(&ctl->error, ERROR_UNSUPPORTED, "the kit has no part like %s",
				 name);
	*ret = kit_part_of(&target.geometry);
	return 0;
}

static int check_fit(struct import *import, const struct folder *folder, enum kit_part part)
{
	const char **earlier = &import->folder_of[part - KIT_PART_FIRST];
	const struct geometry *geometry = kit_part_geometry(part);
	size_t count = count_suiting(folder, part);
	struct error *error = &import->ctl->error;

	if (count == 0)
		return error_set(error, ERROR_BAD_PICTURE, "%s: no picture is %dx%d", folder->path,
				 geometry->width, geometry->height);
	if (count > KIT_ADDRESS_MAX)
		return error_set(error, ERROR_TOO_LARGE,
				 "%s: %zu pictures are more than the kit's %d addresses",
				 folder->path, count, KIT_ADDRESS_MAX);
	if (*earlier)
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "%s: its pictures would take the addresses of those in %s",
				 folder->path, *earlier);
	*earlier = folder->path;
	return 0;
}

/* Whether the names first differ in a number, and @later has the shorter one. */
static bool looks_out_of_order(const char *earlier, const char *later)
{
	size_t at = 0, digits;

	while (earlier[at] && toupper((uint8_t)earlier[at]) == toupper((uint8_t)later[at]))
		at++;
	digits = strspn(later + at, "0123456789");
	return (digits > 0 || isdigit((uint8_t)later[at - 1])) &&
	       strspn(earlier + at, "0123456789") > digits;
}

static void warn_of_order(const struct folder *folder)
{
	for (size_t i = 1; i < folder->count; i++) {
		const char *earlier = folder->bmps[i - 1].path, *later = folder->bmps[i].path;

		if (looks_out_of_order(earlier, later)) {
			print_note("%s: warning: it comes before %s, as names are compared by "
				   "character; give numbers leading zeros if that is wrong",
				   earlier, strrchr(later, '/') + 1);
			return;
		}
	}
}

static void skip_for_size(struct import *import, const struct bmp *bmp, enum kit_part part)
{
	const struct geometry *geometry = kit_part_geometry(part);
	char reason[128];

	snprintf(reason, sizeof(reason), "it is %dx%d, not %dx%d, and takes no address", bmp->width,
		 bmp->height, geometry->width, geometry->height);
	import_skip(import, bmp->path, 0, reason);
}

static int store_all(struct import *import, struct folder *folder, enum kit_part part)
{
	char kind[KIND_NAME_SIZE];
	unsigned address = 0;
	int r = 0;

	for (size_t i = 0; r >= 0 && i < folder->count; i++) {
		AUTO(frame_free) struct frame *frame = NULL;

		if (!suits(&folder->bmps[i], part)) {
			skip_for_size(import, &folder->bmps[i], part);
			continue;
		}
		progress_show("Storing pictures", i, folder->count);
		r = decode(import->ctl, &folder->bmps[i], part, &frame);
		if (r >= 0)
			r = import_picture(import, part, ++address, frame);
	}
	buffer_printf(&import->summary, "%s: %u picture%s of %s, at 0001H to %04XH%c", folder->path,
		      address, plural(address), import_kind(part, kind), address, '\0');
	return r;
}

int import_folder(struct import *import, const char *path)
{
	AUTO_FOLDER struct folder folder = { path };
	enum kit_part part = 0;
	int r = list(import, &folder);

	if (r >= 0)
		r = measure(import->ctl, &folder);
	if (r >= 0)
		r = choose_part(import->ctl, &folder, &part);
	if (r >= 0)
		r = check_fit(import, &folder, part);
	if (r < 0)
		return r;
	warn_of_order(&folder);
	return store_all(import, &folder, part);
}
