/* SPDX-License-Identifier: MIT */
#include <oledd/oledd.h>
#include <stdio.h>

#include "base/words.h"

#define DECIMAL_SIZE sizeof("-2147483648")
#define DECIMAL(number) decimal(number, (char[DECIMAL_SIZE]){ 0 })

static const char *decimal(int number, char text[DECIMAL_SIZE])
{
	snprintf(text, DECIMAL_SIZE, "%d", number);
	return text;
}

static int tell(struct oledd *oledd, const char *const *words, const char *const *options)
{
	return oledd_call(oledd, words, options, NULL, 0, NULL, NULL);
}

static int ask(struct oledd *oledd, const char *const *words, const char *const *options,
	       const void *payload, size_t size, char **ret_text)
{
	void *text = NULL;
	int r = oledd_call(oledd, words, options, payload, size, ret_text ? &text : NULL, NULL);

	if (r == 0 && ret_text)
		*ret_text = text;
	return r;
}

int oledd_show(struct oledd *oledd, const char *panel, const void *png, size_t size,
	       const char *const *options)
{
	return oledd_call(oledd, OLEDD_LIST("show", panel), options, png, size, NULL, NULL);
}

int oledd_frame(struct oledd *oledd, const char *panel, const void *rgb, size_t size,
		const char *const *options)
{
	return oledd_call(oledd, OLEDD_LIST("frame", panel), options, rgb, size, NULL, NULL);
}

int oledd_text(struct oledd *oledd, const char *panel, const char *text, const void *icon,
	       size_t icon_size, const char *const *options)
{
	return oledd_call(oledd, OLEDD_LIST("text", panel, text), options, icon, icon_size, NULL,
			  NULL);
}

int oledd_fill(struct oledd *oledd, const char *panel, const char *color,
	       const char *const *options)
{
	return tell(oledd, OLEDD_LIST("fill", panel, color), options);
}

int oledd_play(struct oledd *oledd, const char *panel, const void *pngs, size_t size,
	       const char *const *options)
{
	return oledd_call(oledd, OLEDD_LIST("play", panel), options, pngs, size, NULL, NULL);
}

int oledd_identify(struct oledd *oledd, const char *panel, const char *const *options)
{
	return tell(oledd, OLEDD_LIST("identify", panel), options);
}

int oledd_clear(struct oledd *oledd, const char *panel, const char *const *options)
{
	return tell(oledd, OLEDD_LIST("clear", panel), options);
}

int oledd_draw(struct oledd *oledd, const char *panel, const char *shape, const int *numbers,
	       size_t count, const char *const *options)
{
	const char *words[WORDS_MAX + 2] = { "draw", panel, shape };
	char texts[WORDS_MAX][DECIMAL_SIZE];

	/* One word too many is enough to have the request refused. */
	for (size_t i = 0; i < count && 3 + i <= WORDS_MAX; i++)
		words[3 + i] = decimal(numbers[i], texts[i]);
	return tell(oledd, words, options);
}

int oledd_scroll(struct oledd *oledd, const char *panel, const char *direction,
		 const char *const *options)
{
	return tell(oledd, OLEDD_LIST("scroll", panel, direction), options);
}

int oledd_brightness(struct oledd *oledd, const char *panel, int level, const char *const *options)
{
	return tell(oledd, OLEDD_LIST("brightness", panel, DECIMAL(level)), options);
}

int oledd_power(struct oledd *oledd, const char *panel, const char *power,
		const char *const *options)
{
	return tell(oledd, OLEDD_LIST("power", panel, power), options);
}

int oledd_mode(struct oledd *oledd, const char *panel, const char *mode, const char *const *options)
{
	return tell(oledd, OLEDD_LIST("mode", panel, mode), options);
}

int oledd_colors(struct oledd *oledd, const char *panel, int count, const char *const *options)
{
	return tell(oledd, OLEDD_LIST("colors", panel, DECIMAL(count)), options);
}

int oledd_press(struct oledd *oledd, const char *panel, const char *switch_name,
		const char *const *options)
{
	return tell(oledd, OLEDD_LIST("press", panel, switch_name), options);
}

int oledd_release(struct oledd *oledd, const char *panel, const char *switch_name,
		  const char *const *options)
{
	return tell(oledd, OLEDD_LIST("release", panel, switch_name), options);
}

int oledd_goto(struct oledd *oledd, const char *panel, const char *state,
	       const char *const *options)
{
	return tell(oledd, OLEDD_LIST("goto", panel, state), options);
}

int oledd_page(struct oledd *oledd, const char *page, const char *const *options)
{
	return tell(oledd, OLEDD_LIST("page", page), options);
}

int oledd_set(struct oledd *oledd, const char *name, const char *value, const char *const *options)
{
	return tell(oledd, OLEDD_LIST("set", name, value), options);
}

int oledd_unset(struct oledd *oledd, const char *name, const char *const *options)
{
	return tell(oledd, OLEDD_LIST("unset", name), options);
}

int oledd_get(struct oledd *oledd, const char *name, const char *const *options, char **ret_value)
{
	return ask(oledd, OLEDD_LIST("get", name), options, NULL, 0, ret_value);
}

int oledd_values(struct oledd *oledd, const char *const *options, char **ret_json)
{
	return ask(oledd, OLEDD_LIST("values"), options, NULL, 0, ret_json);
}

int oledd_pause(struct oledd *oledd, const char *const *options)
{
	return tell(oledd, OLEDD_LIST("pause"), options);
}

int oledd_resume(struct oledd *oledd, const char *const *options)
{
	return tell(oledd, OLEDD_LIST("resume"), options);
}

int oledd_store_put(struct oledd *oledd, const char *kind, int address, const void *png,
		    size_t size, const char *const *options)
{
	return oledd_call(oledd, OLEDD_LIST("store", "put", kind, DECIMAL(address)), options, png,
			  size, NULL, NULL);
}

int oledd_store_get(struct oledd *oledd, const char *kind, int address, const char *const *options,
		    void **ret_png, size_t *ret_size)
{
	return oledd_call(oledd, OLEDD_LIST("store", "get", kind, DECIMAL(address)), options, NULL,
			  0, ret_png, ret_size);
}

int oledd_store_remove(struct oledd *oledd, const char *kind, int address,
		       const char *const *options)
{
	return tell(oledd, OLEDD_LIST("store", "remove", kind, DECIMAL(address)), options);
}

int oledd_store_attribute(struct oledd *oledd, const char *kind, int address, const char *block,
			  const char *const *options, char **ret_block)
{
	return ask(oledd, OLEDD_LIST("store", "attribute", kind, DECIMAL(address), block), options,
		   NULL, 0, ret_block);
}

int oledd_store_list(struct oledd *oledd, const char *const *options, char **ret_json)
{
	return ask(oledd, OLEDD_LIST("store", "list"), options, NULL, 0, ret_json);
}

int oledd_store_erase(struct oledd *oledd, const char *const *options)
{
	return tell(oledd, OLEDD_LIST("store", "erase"), options);
}

int oledd_store_begin(struct oledd *oledd, const char *const *options)
{
	return tell(oledd, OLEDD_LIST("store", "begin"), options);
}

int oledd_store_commit(struct oledd *oledd, const char *const *options)
{
	return tell(oledd, OLEDD_LIST("store", "commit"), options);
}

int oledd_store_abort(struct oledd *oledd, const char *const *options)
{
	return tell(oledd, OLEDD_LIST("store", "abort"), options);
}

int oledd_deck_load(struct oledd *oledd, const void *bundle, size_t size,
		    const char *const *options)
{
	return oledd_call(oledd, OLEDD_LIST("deck", "load"), options, bundle, size, NULL, NULL);
}

int oledd_deck_export(struct oledd *oledd, const char *const *options, void **ret_bundle,
		      size_t *ret_size)
{
	return oledd_call(oledd, OLEDD_LIST("deck", "export"), options, NULL, 0, ret_bundle,
			  ret_size);
}

int oledd_sync(struct oledd *oledd, const char *panel, const char *const *options)
{
	return tell(oledd, OLEDD_LIST("sync", panel), options);
}

int oledd_snapshot(struct oledd *oledd, const char *panel, const char *const *options,
		   void **ret_png, size_t *ret_size)
{
	return oledd_call(oledd, OLEDD_LIST("snapshot", panel), options, NULL, 0, ret_png,
			  ret_size);
}

int oledd_status(struct oledd *oledd, const char *const *options, char **ret_json)
{
	return ask(oledd, OLEDD_LIST("status"), options, NULL, 0, ret_json);
}

int oledd_life(struct oledd *oledd, const char *panel, const char *const *options, char **ret_json)
{
	return ask(oledd, OLEDD_LIST("life", panel), options, NULL, 0, ret_json);
}

int oledd_life_map(struct oledd *oledd, const char *panel, const char *const *options,
		   void **ret_png, size_t *ret_size)
{
	return oledd_call(oledd, OLEDD_LIST("life", "map", panel), options, NULL, 0, ret_png,
			  ret_size);
}

int oledd_life_reset(struct oledd *oledd, const char *panel, const char *const *options)
{
	return tell(oledd, OLEDD_LIST("life", "reset", panel), options);
}

int oledd_life_estimate(struct oledd *oledd, const char *panel_or_model, const void *png,
			size_t size, const char *const *options, char **ret_json)
{
	return ask(oledd, OLEDD_LIST("life", "estimate", panel_or_model), options, png, size,
		   ret_json);
}

int oledd_simulate(struct oledd *oledd, const char *panel, const char *action, const char *argument,
		   const char *const *options)
{
	return tell(oledd, OLEDD_LIST("simulate", panel, action, argument), options);
}

int oledd_subscribe(struct oledd *oledd, const char *const *kinds, const char *const *options)
{
	const char *words[WORDS_MAX + 2] = { "subscribe" };

	for (size_t i = 0; kinds && kinds[i] && i < WORDS_MAX; i++)
		words[1 + i] = kinds[i];
	return tell(oledd, words, options);
}
