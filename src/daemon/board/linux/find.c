/* SPDX-License-Identifier: MIT */
#include "board/linux/find.h"

#include <dirent.h>
#include <fnmatch.h>
#include <limits.h>
#include <stdio.h>
#include <sys/stat.h>

#include "base/parse.h"
#include "board/linux/node.h"

#define CHIP_PREFIX "gpiochip"
#define PI_NAMES_HINT \
	"a Raspberry Pi's lines are written like GPIO22, by their GPIO number and not the pin's"

struct search {
	const struct wiring_line *line;
	unsigned match_count;
	struct gpio_place matches[2];
	/* The likeliest reason why nothing matched. */
	int failure;
	struct error reason;
};

bool gpio_place_is(const struct gpio_place *place, const struct wiring_line *line)
{
	if (line->offset < 0)
		return strcmp(line->name, place->info.name) == 0;
	return (unsigned)line->offset == place->offset &&
	       (strcmp(line->name, place->chip) == 0 || strcmp(line->name, place->label) == 0);
}

static void add_match(struct search *search, const struct gpio_place *place)
{
	if (search->match_count < ARRAY_SIZE(search->matches))
		search->matches[search->match_count++] = *place;
}

static void search_lines(struct search *search, struct gpio_chip *chip, unsigned line_count,
			 struct gpio_place *place)
{
	for (place->offset = 0; place->offset < line_count; place->offset++)
		if (gpio_chip_describe_line(chip, place->offset, &place->info) == 0 &&
		    gpio_place_is(place, search->line))
			add_match(search, place);
}

static void take_offset(struct search *search, struct gpio_chip *chip, unsigned line_count,
			struct gpio_place *place)
{
	place->offset = search->line->offset;
	if (place->offset < line_count &&
	    gpio_chip_describe_line(chip, place->offset, &place->info) == 0) {
		add_match(search, place);
		return;
	}
	search->failure = -ENOENT;
	error_format(&search->reason, ERROR_NOT_FOUND, "%s has %u lines, so there is no line %u",
		     search->line->name, line_count, place->offset);
}

static void search_chip(struct search *search, const char *directory, const char *entry)
{
	const struct wiring_line *line = search->line;
	bool by_entry =
		line->offset >= 0 && strncmp(line->name, CHIP_PREFIX, strlen(CHIP_PREFIX)) == 0;
	AUTO(gpio_chip_close) struct gpio_chip *chip = NULL;
	struct gpio_place place = { 0 };
	struct gpio_chip_info info;
	char target[PATH_MAX];
	struct stat status;
	int r;

	snprintf(place.path, sizeof(place.path), "%s/%s", directory, entry);
	if (by_entry && strcmp(line->name, entry) != 0)
		return;
	/* Raspberry Pi OS keeps a chip's old number as a link, which is not a second chip. */
	if (!by_entry && lstat(place.path, &status) == 0 && S_ISLNK(status.st_mode))
		return;

	r = gpio_chip_open(place.path, &chip, &info);
	if (r < 0) {
		if (search->failure == 0)
			search->failure = node_open_failed(place.path, r, &search->reason);
		return;
	}
	gpio_copy_name(place.chip, realpath(place.path, target) ? strrchr(target, '/') + 1 : entry);
	gpio_copy_name(place.label, info.label);
	if (line->offset < 0)
		search_lines(search, chip, info.line_count, &place);
	else if (by_entry || strcmp(line->name, place.label) == 0)
		take_offset(search, chip, info.line_count, &place);
}

static int is_chip(const struct dirent *entry)
{
	return strncmp(entry->d_name, CHIP_PREFIX, strlen(CHIP_PREFIX)) == 0;
}

bool gpio_has_chips(const char *directory)
{
	AUTO_FREE struct dirent **entries = NULL;
	int count = scandir(directory, &entries, is_chip, NULL);

	for (int i = 0; i < count; i++)
		free(entries[i]);
	return count > 0;
}

const char *gpio_typo_hint(const struct wiring_line *line)
{
	static const char *const hints[][2] = {
		{ "[~!]*",
		  "for an inverted line, write \"active-low\" or \"active-high\" after its name" },
		{ "* low", "write \"active-low\", with a hyphen" },
		{ "* high", "write \"active-high\", with a hyphen" },
		{ "*active*", "write the line, a space, and \"active-low\" or \"active-high\"" },
		{ "'*", SINGLE_QUOTES_HINT },
		{ "*:*,*", "a switch in a matrix needs a [matrix] section of that name" },
		{ "*[,;#]*", "give one line, and put a space before a comment" },
		{ "gpio[ _-][0-9]*", PI_NAMES_HINT },
		{ "bcm*[0-9]", PI_NAMES_HINT },
		{ "pin*[0-9]", PI_NAMES_HINT },
	};

	for (size_t i = 0; line->offset < 0 && i < ARRAY_SIZE(hints); i++)
		if (fnmatch(hints[i][0], line->name, FNM_CASEFOLD) == 0)
			return hints[i][1];
	return line->offset < 0 && fnmatch("gpio[0-9]*", line->name, 0) == 0 ? PI_NAMES_HINT : NULL;
}

static int explain_absence(const struct search *search, struct error *error)
{
	const struct wiring_line *line = search->line;
	const char *hint = gpio_typo_hint(line);

	if (search->failure < 0) {
		error_format(error, ERROR_OFFLINE, "%s", search->reason.message);
		return search->failure;
	}
	if (line->offset < 0)
		return error_set(error, ERROR_NOT_FOUND, "no GPIO line is named \"%s\"; %s",
				 line->name, hint ? hint : "gpioinfo lists them");
	return error_set(error, ERROR_NOT_FOUND,
			 "no GPIO chip is named or labelled \"%s\"; gpiodetect lists them",
			 line->name);
}

int gpio_find(const char *directory, const struct wiring_line *line, struct gpio_place *ret,
	      struct error *error)
{
	struct search search = { .line = line };
	const struct gpio_place *matches = search.matches;
	AUTO_FREE struct dirent **entries = NULL;
	int count = scandir(directory, &entries, is_chip, versionsort);

	if (count < 0)
		return node_open_failed(directory, -errno, error);
	for (int i = 0; i < count; i++) {
		search_chip(&search, directory, entries[i]->d_name);
		free(entries[i]);
	}

	if (search.match_count == 0)
		return explain_absence(&search, error);
	if (search.match_count > 1)
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "\"%s\" fits both %s:%u (%s) and %s:%u (%s); write CHIP:OFFSET, "
				 "with a name or label that only one chip has",
				 line->name, matches[0].chip, matches[0].offset, matches[0].label,
				 matches[1].chip, matches[1].offset, matches[1].label);
	*ret = matches[0];
	return 0;
}
