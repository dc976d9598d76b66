/* SPDX-License-Identifier: MIT */
#include "face/fonts.h"

#include <glob.h>
#include <pthread.h>
#include <stdio.h>
#include <strings.h>

#include "base/clock.h"
#include "base/digest.h"
#include "base/log.h"
#include "face/catalogue.h"

/* Looking for what is not there is slow, so a newly installed font takes this long to be found. */
#define RETRY_US (5 * US_PER_SECOND)
#define ENTRIES_MAX 128
/* Between texts, no more than this many of the fonts that texts have asked for stay open. */
#define FOUND_KEPT_MAX 24
#define MISSES_MAX 64

/* Tried before fontconfig is, so that most labels never need it and look the same everywhere.
 * Distributions agree on the names of font files, but not on their folders. */
static const char *const usual_files[] = {
	"DejaVuSans.ttf",
	"NotoSans-Regular.ttf",
	"NotoSans\\[wght\\].ttf",
	"LiberationSans-Regular.ttf",
	"NotoColorEmoji.ttf",
	"NotoSansCJK-Regular.ttc",
	"NotoSansCJK-VF.ttc",
	"DroidSansFallback*.ttf",
	"wqy-microhei.ttc",
	"wqy-zenhei.ttc",
	"NotoSansSymbols2-Regular.ttf",
};
/* These have nearly everything, but cannot shape it. */
static const char *const last_files[] = { "Symbola*.ttf", "unifont.[ot]tf" };
static const char *const usual_folders[] = {
	"/usr/share/fonts/*/*",	  "/usr/share/fonts/*",	      "/usr/share/fonts",
	"/usr/local/share/fonts", "/usr/local/share/fonts/*",
};

/* The first four are searched for a character, in this order. */
enum origin {
	ORIGIN_CONFIGURED, /* a path or a family */
	ORIGIN_USUAL,	   /* a pattern for a file's name */
	ORIGIN_FALLBACK,   /* a path from the catalogue */
	ORIGIN_LAST,	   /* a pattern */
	ORIGIN_FAMILY,
	ORIGIN_BOLD_FAMILY,
};

struct entry {
	enum origin origin;
	char *name;
	int index;
	struct font *font; /* NULL until it is needed, or if it is not to be had */
	uint64_t seen_text;
	uint64_t retry_us;
	bool warned;
};

struct fonts {
	unsigned holders;
	pthread_mutex_t lock;
	bool only_configured;
	struct entry entries[ENTRIES_MAX];
	size_t count;
	size_t fixed_count;
	/* What the catalogue did not have. */
	struct {
		uint64_t digest;
		uint64_t retry_us;
	} misses[MISSES_MAX];

	enum {
		LOAN_NONE,
		LOAN_SUFFICES,
		LOAN_FELL_SHORT,
	} loan;

	/* Of the text that is being set. */
	uint64_t text;
	uint64_t now_us;
	struct catalogue *catalogue;
};

/* Finds the entry, or adds it. Returns NULL if there is no room. */
static struct entry *entry_for(struct fonts *fonts, enum origin origin, const char *name, int index)
{
	struct entry *entry = fonts->entries;

	for (; entry < fonts->entries + fonts->count; entry++)
		if (entry->origin == origin && entry->index == index &&
		    strcmp(entry->name, name) == 0)
			return entry;
	if (fonts->count == ENTRIES_MAX)
		return NULL;
	*entry = (struct entry){ origin, strdup(name), index };
	fonts->count += entry->name != NULL;
	return entry->name ? entry : NULL;
}

static void drop_entries(struct fonts *fonts, size_t first)
{
	for (; fonts->count > first; fonts->count--) {
		struct entry *entry = &fonts->entries[fonts->count - 1];

		if (entry->font)
			font_close(entry->font);
		free(entry->name);
	}
}

struct fonts *fonts_new(const char *const *configured, bool only_those)
{
	AUTO(fonts_unref) struct fonts *fonts = calloc(1, sizeof(*fonts));
	pthread_mutexattr_t attributes;
	bool fine = true;

	if (!fonts)
		return NULL;
	pthread_mutexattr_init(&attributes);
	pthread_mutexattr_settype(&attributes, PTHREAD_MUTEX_RECURSIVE);
	pthread_mutex_init(&fonts->lock, &attributes);
	pthread_mutexattr_destroy(&attributes);
	fonts->holders = 1;
	fonts->only_configured = only_those;
	for (; configured && *configured; configured++)
		fine &= entry_for(fonts, ORIGIN_CONFIGURED, *configured, 0) != NULL;
	for (size_t i = 0; !only_those && i < ARRAY_SIZE(usual_files); i++)
		fine &= entry_for(fonts, ORIGIN_USUAL, usual_files[i], 0) != NULL;
	for (size_t i = 0; !only_those && i < ARRAY_SIZE(last_files); i++)
		fine &= entry_for(fonts, ORIGIN_LAST, last_files[i], 0) != NULL;
	fonts->fixed_count = fonts->count;
	return fine ? TAKE(fonts) : NULL;
}

struct fonts *fonts_ref(struct fonts *fonts)
{
	fonts->holders++;
	return fonts;
}

void fonts_unref(struct fonts *fonts)
{
	if (!fonts || --fonts->holders > 0)
		return;
	drop_entries(fonts, 0);
	pthread_mutex_destroy(&fonts->lock);
	free(fonts);
}

void fonts_begin(struct fonts *fonts)
{
	pthread_mutex_lock(&fonts->lock);
	fonts->text++;
	fonts->now_us = clock_now_us();
}

void fonts_end(struct fonts *fonts)
{
	catalogue_close(TAKE(fonts->catalogue));
	if (fonts->count > fonts->fixed_count + FOUND_KEPT_MAX)
		drop_entries(fonts, fonts->fixed_count);
	pthread_mutex_unlock(&fonts->lock);
}

bool fonts_borrow(struct fonts *fonts)
{
	if (pthread_mutex_trylock(&fonts->lock) != 0)
		return false;
	fonts->loan = LOAN_SUFFICES;
	return true;
}

bool fonts_give_back(struct fonts *fonts)
{
	bool sufficed = fonts->loan == LOAN_SUFFICES;

	fonts->loan = LOAN_NONE;
	pthread_mutex_unlock(&fonts->lock);
	return sufficed;
}

/* Ask before anything that reads the disk. */
static bool may_search(struct fonts *fonts)
{
	if (fonts->loan != LOAN_NONE)
		fonts->loan = LOAN_FELL_SHORT;
	return fonts->loan == LOAN_NONE;
}

static struct catalogue *opened(struct catalogue **catalogue)
{
	if (!*catalogue)
		*catalogue = catalogue_open();
	return *catalogue;
}

static int no_such_family(const char *family, struct error *error)
{
	return error_set(error, ERROR_NOT_FOUND,
			 "\"%.64s\" is no installed family; \"fc-list : family\" lists them",
			 family);
}

static int open_family(struct catalogue **catalogue, const char *family, bool bold,
		       struct font **ret, struct error *error)
{
	struct font_place place;

	if (!catalogue_find_family(opened(catalogue), family, bold, &place))
		return no_such_family(family, error);
	return font_open(place.path, place.index, ret, error);
}

static int open_configured(struct catalogue **catalogue, const char *name, struct font **ret,
			   struct error *error)
{
	if (strchr(name, '/') || access(name, F_OK) == 0)
		return font_open(name, 0, ret, error);
	return open_family(catalogue, name, false, ret, error);
}

int fonts_check(const char *name, struct error *error)
{
	struct catalogue *catalogue = NULL;
	struct font *font = NULL;
	int r = open_configured(&catalogue, name, &font, error);

	if (font)
		font_close(font);
	catalogue_close(catalogue);
	return r;
}

static void open_usual(const char *name, struct font **ret)
{
	for (size_t i = 0; !*ret && i < ARRAY_SIZE(usual_folders); i++) {
		char pattern[PATH_MAX];
		glob_t found = { 0 };

		snprintf(pattern, sizeof(pattern), "%s/%s", usual_folders[i], name);
		if (glob(pattern, 0, NULL, &found) == 0)
			font_open(found.gl_pathv[0], 0, ret, NULL);
		globfree(&found);
	}
}

static void open_entry(struct fonts *fonts, struct entry *entry)
{
	struct error error;

	switch (entry->origin) {
	case ORIGIN_CONFIGURED:
		if (open_configured(&fonts->catalogue, entry->name, &entry->font, &error) < 0 &&
		    !entry->warned)
			log_warning("font %s; going on without it", error.message);
		entry->warned = !entry->font;
		if (entry->font)
			entry->font->is_configured = true;
		break;
	case ORIGIN_USUAL:
	case ORIGIN_LAST:
		open_usual(entry->name, &entry->font);
		break;
	case ORIGIN_FALLBACK:
		font_open(entry->name, entry->index, &entry->font, NULL);
		break;
	default:
		open_family(&fonts->catalogue, entry->name, entry->origin == ORIGIN_BOLD_FAMILY,
			    &entry->font, NULL);
	}
}

static struct font *font_of(struct fonts *fonts, struct entry *entry)
{
	if (!entry || entry->seen_text == fonts->text)
		return entry ? entry->font : NULL;
	entry->seen_text = fonts->text;
	if (entry->font && font_is_outdated(entry->font))
		font_close(TAKE(entry->font));
	if (!entry->font && fonts->now_us >= entry->retry_us && may_search(fonts)) {
		open_entry(fonts, entry);
		entry->retry_us = entry->font ? 0 : fonts->now_us + RETRY_US;
	}
	return entry->font;
}

int fonts_find_family(struct fonts *fonts, const char *family, struct font **ret,
		      struct error *error)
{
	for (size_t i = 0; i < fonts->count && fonts->entries[i].origin == ORIGIN_CONFIGURED; i++) {
		*ret = font_of(fonts, &fonts->entries[i]);
		if (*ret && strcasecmp((*ret)->family, family) == 0)
			return 0;
	}
	*ret = font_of(fonts, entry_for(fonts, ORIGIN_FAMILY, family, 0));
	return *ret ? 0 : no_such_family(family, error);
}

static bool has_all(struct font *font, const uint32_t *characters, int count)
{
	for (int i = 0; font && i < count; i++)
		if (!character_is_invisible(characters[i]) && font_find(font, characters[i]) == 0)
			return false;
	return font != NULL;
}

struct search {
	const uint32_t *characters;
	int count;
	enum repertoire repertoire;
};

static struct font *try_entry(struct fonts *fonts, struct entry *entry, const struct search *search)
{
	struct font *font = font_of(fonts, entry);

	return has_all(font, search->characters, search->count) &&
			       font->repertoire == search->repertoire
		       ? font
		       : NULL;
}

static struct font *ask_catalogue(struct fonts *fonts, const struct search *search)
{
	uint64_t digest = DIGEST_ADD(
		digest_add(0, search->characters, search->count * sizeof(search->characters[0])),
		search->repertoire);
	size_t miss = digest % MISSES_MAX;
	struct font *font = NULL;
	struct font_place place;

	if (fonts->only_configured ||
	    (fonts->misses[miss].digest == digest &&
	     fonts->now_us < fonts->misses[miss].retry_us) ||
	    !may_search(fonts))
		return NULL;
	if (catalogue_find_characters(opened(&fonts->catalogue), search->characters, search->count,
				      search->repertoire == REPERTOIRE_EMOJI, &place))
		font = try_entry(fonts, entry_for(fonts, ORIGIN_FALLBACK, place.path, place.index),
				 search);
	if (!font) {
		fonts->misses[miss].digest = digest;
		fonts->misses[miss].retry_us = fonts->now_us + RETRY_US;
	}
	return font;
}

static struct font *search_origin(struct fonts *fonts, enum origin origin,
				  const struct search *search)
{
	struct font *font = NULL;

	for (size_t i = 0; !font && i < fonts->count; i++)
		if (fonts->entries[i].origin == origin)
			font = try_entry(fonts, &fonts->entries[i], search);
	return font || origin != ORIGIN_FALLBACK ? font : ask_catalogue(fonts, search);
}

static struct font *link_sizes(struct fonts *fonts, struct font *font)
{
	struct font *last = NULL;

	if (!font || font->pixel_size == 0)
		return font;
	for (size_t i = 0; i < fonts->count && fonts->entries[i].origin == ORIGIN_CONFIGURED; i++) {
		struct font *other = font_of(fonts, &fonts->entries[i]);

		if (!other || other->pixel_size == 0 || other->bold != font->bold ||
		    strcasecmp(other->family, font->family) != 0)
			continue;
		other->next_size = NULL;
		if (last)
			last->next_size = other;
		last = other;
	}
	return font;
}

struct font *fonts_find(struct fonts *fonts, struct font *first, const uint32_t *characters,
			int count)
{
	/* An icon font's letters are pictures, and a text font's private glyphs are not the icons
	 * that are meant. So a font of the wrong sort is the last resort. */
	static const enum repertoire preferences[][3] = {
		[REPERTOIRE_TEXT] = { REPERTOIRE_TEXT, REPERTOIRE_EMOJI, REPERTOIRE_ICONS },
		[REPERTOIRE_EMOJI] = { REPERTOIRE_EMOJI, REPERTOIRE_TEXT, REPERTOIRE_ICONS },
		[REPERTOIRE_ICONS] = { REPERTOIRE_ICONS, REPERTOIRE_TEXT, REPERTOIRE_EMOJI },
	};
	enum repertoire wanted = characters_repertoire(characters, count);
	struct font *font = NULL;

	if (has_all(first, characters, count) &&
	    (first->repertoire == REPERTOIRE_TEXT || first->repertoire == wanted ||
	     characters[0] > 0x7F))
		return link_sizes(fonts, first);
	for (size_t i = 0; !font && i < ARRAY_SIZE(preferences[0]); i++)
		for (enum origin origin = ORIGIN_CONFIGURED; !font && origin <= ORIGIN_LAST;
		     origin++)
			font = search_origin(
				fonts, origin,
				&(struct search){ characters, count, preferences[wanted][i] });
	return link_sizes(fonts, font);
}

struct font *fonts_find_bold(struct fonts *fonts, struct font *font, const uint32_t *characters,
			     int count)
{
	struct font *bold;

	if (!font || font->bold || font->repertoire != REPERTOIRE_TEXT || fonts->only_configured)
		return font;
	bold = font_of(fonts, entry_for(fonts, ORIGIN_BOLD_FAMILY, font->family, 0));
	return has_all(bold, characters, count) && bold->bold ? bold : font;
}
