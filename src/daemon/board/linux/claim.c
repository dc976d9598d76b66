/* SPDX-License-Identifier: MIT */
#include "board/linux/claim.h"

#include <stdio.h>

#include "base/log.h"

/* The kernel's own ENOTSUPP, which some GPIO drivers let out. */
#define KERNEL_ENOTSUPP 524
#define SPELLING_SIZE 80

/* Of two spellings of one line the later is refused, whichever is asked for first. If that is a
 * supply, so is the other: it could turn the high voltage on. */
static const struct wiring_line *find_rival(const struct wiring *wiring, int line,
					    const struct gpio_place *place)
{
	for (int i = 0; i < (int)wiring->line_count; i++) {
		const struct wiring_line *other = &wiring->lines[i];
		bool supply = other->role == LINE_VCC || other->role == LINE_VDD;

		if (i != line && (i < line || supply) && gpio_place_is(place, other))
			return other;
	}
	return NULL;
}

/* Only some kernels and drivers refuse a pull. Where a chip has none, the request usually succeeds
 * in silence, so no warning does not mean that there is one. */
static int request(const struct wiring_line *line, const struct gpio_place *place,
		   enum gpio_use use, struct gpio_line **ret)
{
	enum gpio_use unpulled =
		use == GPIO_OPEN_DRAIN_PULLED_UP ? GPIO_OPEN_DRAIN : MIN(use, GPIO_INPUT);
	int r = gpio_line_request(place->path, place->offset, use, ret);

	if (use == unpulled || (r != -EINVAL && r != -EOPNOTSUPP && r != -KERNEL_ENOTSUPP))
		return r;
	r = gpio_line_request(place->path, place->offset, unpulled, ret);
	if (r == 0 && unpulled == GPIO_INPUT)
		log_warning("%s: %s cannot pull this line %s; it needs a resistor", line->origin,
			    place->chip, use == GPIO_INPUT_PULLED_UP ? "up" : "down");
	return r;
}

static const char *spell(const struct wiring_line *line, char text[SPELLING_SIZE])
{
	if (line->offset < 0)
		return line->name;
	snprintf(text, SPELLING_SIZE, "%s:%d", line->name, line->offset);
	return text;
}

static int locate(const char *directory, const struct wiring *wiring, int index,
		  struct gpio_place *ret, struct error *error)
{
	const struct wiring_line *line = &wiring->lines[index], *rival;
	char spelling[SPELLING_SIZE];
	int r = gpio_find(directory, line, ret, error);

	if (r < 0)
		return r;
	rival = find_rival(wiring, index, ret);
	if (rival)
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "%s is the same line as that of %s; choose another line, or "
				 "spell a shared one the same way each time",
				 spell(line, spelling), rival->origin);
	return 0;
}

static int refuse_busy(const struct wiring_line *line, const struct gpio_place *place,
		       struct error *error)
{
	char spelling[SPELLING_SIZE];

	error_format(error, ERROR_BUSY, "%s is in use by \"%s\"; choose another line",
		     spell(line, spelling),
		     place->info.holder[0] ? place->info.holder : "the kernel");
	return -EBUSY;
}

static int claim(const char *directory, const struct wiring *wiring, int index, enum gpio_use use,
		 struct gpio_line **ret, struct error *error)
{
	const struct wiring_line *line = &wiring->lines[index];
	char spelling[SPELLING_SIZE];
	struct gpio_place place;
	int r = locate(directory, wiring, index, &place, error);

	if (r < 0)
		return r;
	r = request(line, &place, use, ret);
	if (r == -EBUSY)
		return refuse_busy(line, &place, error);
	if (r < 0)
		error_format(error, ERROR_OFFLINE, "cannot use %s as %s: %s", spell(line, spelling),
			     use >= GPIO_INPUT ? "an input that reports edges" : "an output",
			     strerror(-r));
	return r;
}

int gpio_try(const char *directory, const struct wiring *wiring, int line, struct gpio_place *ret,
	     struct error *error)
{
	int r = locate(directory, wiring, line, ret, error);

	if (r >= 0 && ret->info.used && strcmp(ret->info.holder, GPIO_CONSUMER) != 0)
		return refuse_busy(&wiring->lines[line], ret, error);
	return r;
}

int gpio_claim(const char *directory, const struct wiring *wiring, int line, enum gpio_use use,
	       struct gpio_line **ret, struct error *error)
{
	int r = claim(directory, wiring, line, use, ret, error);

	if (r < 0)
		error_prefix(error, "%s", wiring->lines[line].origin);
	return r;
}
