/* SPDX-License-Identifier: MIT */
#include "service/ops/order.h"

#include "face/fonts.h"

static void order_destroy(void *context)
{
	struct order *order = context;

	fonts_unref(order->fonts);
	if (order->decoded > 0)
		atomic_fetch_sub(order->decoding_memory, order->decoded);
	for (size_t i = 0; i < order->target_count; i++) {
		source_unref(order->targets[i].source);
		buffer_clear(&order->targets[i].warnings);
	}
}

static int read_placement(const struct request *request, struct placement *ret, struct error *error)
{
	bool owned = false, wake = true;
	int r = request_layer(request, error);

	*ret = (struct placement){ r, NEVER, request->begun_us };
	if (r >= 0)
		r = request_duration_option(request, "for", &ret->duration_us, error);
	if (r >= 0)
		r = request_bool_option(request, "owned", &owned, error);
	if (r >= 0)
		r = request_bool_option(request, "wake", &wake, error);
	ret->quiet = !wake;
	ret->owner = owned ? request->session : NULL;
	return r;
}

static int take_order(struct request *request, struct recipe recipe, struct error *error)
{
	size_t size = sizeof(struct order) +
		      __builtin_popcountll(request->panels) * sizeof(struct target);
	struct order *order = request_new_context(request, size, order_destroy);
	struct style style;
	int r = order ? request_style(request, &style, error) : error_no_memory(error);

	if (r >= 0)
		r = request_bool_option(request, "warnings", &order->warns, error);
	if (r < 0)
		return r;
	order->recipe = recipe;
	order->fonts = fonts_ref(request->service->fonts);
	order->decoding_memory = &request->service->decoding_memory;
	PANEL_FOREACH(request->service, request->panels) {
		struct target *target = &order->targets[order->target_count++];

		*target = (struct target){ panel->id, .geometry = panel->geometry, .style = style };
		memcpy(target->name, panel->name, sizeof(target->name));
		target->style.only_256_colors = panel->screen->only_256_colors;
	}
	return read_placement(request, &order->placement, error);
}

/* The first target that can share its source with the one at @index, which may be that itself. */
static size_t first_alike(const struct order *order, size_t index)
{
	const struct target *own = &order->targets[index];

	for (size_t i = 0; !order->recipe.each_panel && i < index; i++)
		if (geometry_equal(&order->targets[i].geometry, &own->geometry) &&
		    order->targets[i].style.only_256_colors == own->style.only_256_colors)
			return i;
	return index;
}

/* A stream can be read only once. */
static bool must_hold_payload(const struct request *request)
{
	const struct order *order = request->context;

	for (size_t i = 1; request->payload.fd >= 0 && i < order->target_count; i++)
		if (first_alike(order, i) == i)
			return true;
	return false;
}

static int make_sources(struct request *request, struct error *error)
{
	AUTO_BUFFER struct buffer held = { 0 };
	struct order *order = request->context;
	struct byte_reader start = request->payload;
	int r = 0;

	if (must_hold_payload(request)) {
		r = byte_reader_read_all(&request->payload, SHARED_PAYLOAD_MAX, &held, error);
		start = byte_reader_from_memory(held.data, held.size);
	}
	for (size_t i = 0; r >= 0 && order->recipe.make && i < order->target_count; i++) {
		struct target *target = &order->targets[i],
			      *alike = &order->targets[first_alike(order, i)];
		struct byte_reader again = start,
				   *payload = start.fd < 0 ? &again : &request->payload;

		if (alike != target)
			target->source = source_ref(alike->source);
		else
			r = order->recipe.make(request, request->has_payload ? payload : NULL,
					       target, error);
		if (r >= 0 && !target->source)
			r = error_no_memory(error);
	}
	return r;
}

/* A source that several holdings share counts once. */
struct tally {
	const struct source *sources[PANELS_MAX * (HOLDING_COUNT + 1)];
	size_t count;
	size_t memory;
};

static void tally_add(struct tally *tally, const struct source *source)
{
	if (!source || source->memory == 0)
		return;
	for (size_t i = 0; i < tally->count; i++)
		if (tally->sources[i] == source)
			return;
	tally->sources[tally->count++] = source;
	tally->memory += source->memory;
}

/* One that has ended where nobody saw it lets go of its frames when it is asked. */
static void tally_add_held(struct tally *tally, const struct holding *holding)
{
	struct source *source = holding->source;

	if (source && source->memory > 0)
		source->type->frame_at(source, clock_now_us(), &(uint64_t){ 0 });
	tally_add(tally, source);
}

static int check_animation_memory(const struct request *request, struct error *error)
{
	const struct order *order = request->context;
	const struct placement *placement = &order->placement;
	struct tally tally = { 0 };

	for (size_t i = 0; i < order->target_count; i++)
		tally_add(&tally, order->targets[i].source);
	if (tally.memory == 0)
		return 0;
	PANEL_FOREACH(request->service, lookup_all(request->service)) {
		for (int layer = 0; layer < LAYER_COUNT; layer++) {
			bool stays = layer != placement->layer ||
				     !panel_set_has(request->panels, panel->index);

			if (stays || placement->duration_us != NEVER)
				tally_add_held(&tally, screen_lasting(panel->screen, layer));
			if (stays)
				tally_add_held(&tally, screen_notice(panel->screen, layer));
		}
	}
	if (tally.memory > ANIMATION_MEMORY_MAX)
		return error_set(error, ERROR_TOO_LARGE,
				 "the animations of all panels would take more than %zu MiB",
				 ANIMATION_MEMORY_MAX / MIB);
	return 0;
}

static void place(const struct order *order, size_t index, struct screen *screen, uint64_t now_us)
{
	const struct placement *placement = &order->placement;
	const struct holding *before = placement->duration_us == NEVER
					       ? screen_lasting(screen, placement->layer)
					       : screen_notice(screen, placement->layer);
	struct source *source = order->targets[index].source;

	if (source && source->type->start && first_alike(order, index) == index)
		source->type->start(source, before->source, now_us);
	screen_put(screen, source, placement, now_us);
}

static void reply_with_warnings(struct request *request)
{
	const struct order *order = request->context;
	struct buffer *reply = request_reply_data(request);

	for (const struct target *target = order->targets;
	     target < order->targets + order->target_count; target++)
		for (const char *line = buffer_text(&target->warnings), *end;
		     (end = strchr(line, '\n')); line = end + 1)
			buffer_printf(reply, "%s: %.*s\n", target->name, (int)(end - line), line);
}

static int place_sources(struct request *request, struct error *error)
{
	const struct order *order = request->context;
	uint64_t now_us = clock_now_us();
	int r = check_animation_memory(request, error);

	if (r < 0 || (order->placement.owner && request->session->departed))
		return r;
	/* A reload may have changed their order. */
	for (size_t i = 0; i < order->target_count; i++)
		PANEL_FOREACH(request->service, request->panels)
			if (panel->id == order->targets[i].panel_id)
				place(order, i, panel->screen, now_us);
	if (order->warns)
		reply_with_warnings(request);
	request_update_panels(request);
	return 0;
}

static int make_room_for_payload(struct request *request, struct error *error)
{
	if (request->announced_size > SHARED_PAYLOAD_MAX)
		return error_set(error, ERROR_TOO_LARGE,
				 "a payload for panels of several kinds has at most %zu MiB; send "
				 "it to each kind by itself",
				 SHARED_PAYLOAD_MAX / MIB);
	return request_charge(
		request, request->announced_size > 0 ? request->announced_size : SHARED_PAYLOAD_MAX,
		error);
}

int order_run(struct request *request, struct recipe recipe, struct error *error)
{
	int r = take_order(request, recipe, error);

	if (r >= 0 && must_hold_payload(request))
		r = make_room_for_payload(request, error);
	if (r < 0)
		return r;
	if (recipe.slow)
		return request_work(request, make_sources, place_sources, error);
	r = make_sources(request, error);
	return r < 0 ? r : place_sources(request, error);
}
