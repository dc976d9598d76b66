/* SPDX-License-Identifier: MIT */
/* Wear so far, and the life that the makers' model leaves. */
#include "wear/life.h"

#include "base/json-value.h"
#include "base/parse.h"
#include "picture/png-file.h"
#include "service/operation.h"
#include "service/wear-log.h"
#include "wear/map.h"

/* Long enough that a wear record's rounding does not show. */
#define TRIAL_HOURS 1000

/* The mean share of full drive that the average and the worst pixel get from @shown. */
static int measure_drive(const struct part *part, const struct wanted *shown, int max_contrast,
			 struct wear_summary *ret, struct error *error)
{
	AUTO(wear_free) struct wear *trial = wear_new(part);

	if (!trial)
		return error_no_memory(error);
	wear_add(trial, shown, max_contrast, TRIAL_HOURS * US_PER_HOUR);
	*ret = wear_summarize(trial);
	ret->average_hours /= TRIAL_HOURS;
	ret->worst_hours /= TRIAL_HOURS;
	return 0;
}

/* Not a number, and so null, for a part with no rating. */
static double if_rated(const struct part *part, double value)
{
	return part->rated_hours > 0 ? value : (double)NAN;
}

static double years_left(const struct part *part, double used_hours, double drive)
{
	return if_rated(part, life_hours_left(part, used_hours, drive, 24) / LIFE_HOURS_PER_YEAR);
}

static void describe_part(struct json_object *json, const struct part *part)
{
	json_set_text(json, "model", part->model);
	json_set_flag(json, "rated", part->rated_hours > 0);
	json_set_number(json, "rated_hours", if_rated(part, part->rated_hours));
	json_set_number(json, "rated_lit_percent", if_rated(part, part->rated_lit_percent));
}

static void describe_pixel(struct json_object *parent, const char *name, const struct wear *wear,
			   double used_hours, double present_drive)
{
	struct json_object *json = json_set(parent, name, json_object_new_object());
	const struct part *part = wear->part;
	double observed_hours = (double)wear->observed_us / (double)US_PER_HOUR;
	/* A record of a few moments says little, and is mostly rounding. */
	double drive =
		wear->observed_us < US_PER_MINUTE ? present_drive : used_hours / observed_hours;

	json_set_number(json, "drive_hours", used_hours);
	json_set_number(json, "used_percent",
			if_rated(part, 100 * used_hours / life_budget_hours(part)));
	json_set_number(json, "years_left", years_left(part, used_hours, drive));
	json_set_number(json, "years_left_as_now", years_left(part, used_hours, present_drive));
}

static int describe_panel(struct json_object *json, struct panel *panel, struct error *error)
{
	const struct wear *wear = panel->wear;
	struct wear_summary used, now = { 0 };
	int r = measure_drive(panel->part, panel->wearing ? &panel->submitted : NULL,
			      panel->max_contrast, &now, error);

	if (r < 0)
		return r;
	panel_count_wear(panel);
	used = wear_summarize(wear);
	json_set_text(json, "name", panel->name);
	describe_part(json, panel->part);
	json_set_number(json, "hours_on", (double)wear->on_us / (double)US_PER_HOUR);
	json_set_number(json, "hours_observed", (double)wear->observed_us / (double)US_PER_HOUR);
	describe_pixel(json, "average", wear, used.average_hours, now.average_hours);
	describe_pixel(json, "worst", wear, used.worst_hours, now.worst_hours);
	return 0;
}

static struct json_object *new_report(void)
{
	struct json_object *json = json_object_new_object();

	json_set_text(json, "basis", "the makers' linear model, to half brightness");
	return json;
}

static int run_life(struct request *request, struct error *error)
{
	struct json_object *json = new_report();
	struct json_object *list = json_set(json, "panels", json_object_new_array());

	PANEL_FOREACH(request->service, request->panels) {
		int r = describe_panel(json_append(list, json_object_new_object()), panel, error);

		if (r < 0) {
			json_object_put(json);
			return r;
		}
	}
	return request_reply_json(request, json, error);
}

struct kept_wear {
	struct wear *wear;
	int rotate;
};

static void kept_wear_destroy(void *context)
{
	wear_free(((struct kept_wear *)context)->wear);
}

static int draw_map(struct request *request, struct error *error)
{
	const struct kept_wear *order = request->context;

	if (wear_map_encode(order->wear, order->rotate, request_reply_data(request)) < 0)
		return error_no_memory(error);
	return 0;
}

static int keep_copy_of_wear(struct request *request, struct error *error)
{
	struct kept_wear *order = request_new_context(request, sizeof(*order), kept_wear_destroy);

	if (!order)
		return error_no_memory(error);
	panel_count_wear(request->panel);
	order->rotate = request->panel->settings.rotate;
	order->wear = wear_clone(request->panel->wear);
	return order->wear ? 0 : error_no_memory(error);
}

static int run_map(struct request *request, struct error *error)
{
	int r = keep_copy_of_wear(request, error);

	return r < 0 ? r : request_work(request, draw_map, NULL, error);
}

static void undo_reset(struct request *request)
{
	const struct kept_wear *before = request->context;

	if (request_find_panels_again(request, NULL) == 0)
		wear_copy(request->panel->wear, before->wear);
}

static void on_reset_saved(const struct error *error, void *userdata)
{
	if (error)
		undo_reset(userdata);
	request_complete(userdata, error);
}

static int run_reset(struct request *request, struct error *error)
{
	int r = keep_copy_of_wear(request, error);

	if (r < 0)
		return r;
	wear_reset(request->panel->wear);
	r = wear_log_save(request->service->wear_log, request->panel->wear, on_reset_saved, request,
			  error);
	if (r < 0)
		undo_reset(request);
	return r < 0 ? r : REQUEST_PENDING;
}

struct estimate {
	const struct part *part;
	int rotate;
	int max_contrast;
	struct style style;
	int brightness;
	double hours_a_day;
};

static void describe_forecast(struct json_object *parent, const char *name,
			      const struct estimate *estimate, double drive)
{
	struct json_object *json = json_set(parent, name, json_object_new_object());
	double hours = if_rated(estimate->part,
				life_hours_left(estimate->part, 0, drive, estimate->hours_a_day));

	json_set_number(json, "drive_percent", 100 * drive);
	json_set_number(json, "hours", hours);
	json_set_number(json, "years", hours / LIFE_HOURS_PER_YEAR);
}

static int work_out_estimate(struct request *request, struct error *error)
{
	const struct estimate *estimate = request->context;
	struct geometry geometry = geometry_rotate(&estimate->part->geometry, estimate->rotate);
	AUTO(frame_free) struct frame *frame = NULL;
	struct wanted shown = { .brightness = estimate->brightness };
	struct wear_summary drive;
	struct json_object *json;
	int r = png_decode(&request->payload, &geometry, &estimate->style, &frame, error);

	if (r < 0)
		return r;
	/* Not turned back: which pixel gets the drive does not matter to a summary. */
	shown.frame = frame;
	r = measure_drive(estimate->part, &shown, estimate->max_contrast, &drive, error);
	if (r < 0)
		return r;
	json = new_report();
	describe_part(json, estimate->part);
	json_set_int(json, "brightness", estimate->brightness);
	json_set_number(json, "hours_a_day", estimate->hours_a_day);
	describe_forecast(json, "average", estimate, drive.average_hours);
	describe_forecast(json, "worst", estimate, drive.worst_hours);
	return request_reply_json(request, json, error);
}

static int read_hours(const char *text, double *ret, struct error *error)
{
	char with_unit[DURATION_TEXT_SIZE];
	uint64_t duration_us;

	snprintf(with_unit, sizeof(with_unit), "%sh", text);
	if ((parse_duration(with_unit, &duration_us, NULL) < 0 &&
	     parse_duration(text, &duration_us, NULL) < 0) ||
	    duration_us == 0 || duration_us > US_PER_DAY)
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "hours: \"%.64s\" is not a number above 0 and up to 24%s", text,
				 comma_hint(text));
	*ret = (double)duration_us / (double)US_PER_HOUR;
	return 0;
}

static int run_estimate(struct request *request, struct error *error)
{
	struct estimate *estimate = request_new_context(request, sizeof(*estimate), NULL);
	const char *name = request_argument(request, 0);
	const char *hours = words_option(&request->words, "hours");
	struct panel *panel;
	int r;

	if (!estimate)
		return error_no_memory(error);
	*estimate = (struct estimate){
		.part = part_find(name),
		.max_contrast = RATED_CONTRAST,
		.brightness = BRIGHTNESS_MAX,
		.hours_a_day = 24,
	};
	r = lookup_panel(request->service, name, &panel, error);
	if (r >= 0) {
		estimate->part = panel->part;
		estimate->rotate = panel->settings.rotate;
		estimate->max_contrast = panel->max_contrast;
	} else if (!estimate->part) {
		error_prefix(error, "that is no model");
		return r;
	}

	r = request_style(request, &estimate->style, error);
	if (r >= 0)
		r = request_int_option(request, "brightness", 0, BRIGHTNESS_MAX,
				       &estimate->brightness, error);
	if (r >= 0 && hours)
		r = read_hours(hours, &estimate->hours_a_day, error);
	return r < 0 ? r : request_work(request, work_out_estimate, NULL, error);
}

const struct operation life_operations[] = {
	{ "life", "[PANEL]", run_life },
	{ "life map", "PANEL", run_map },
	{ "life reset", "PANEL", run_reset },
	{ "life estimate", "PANEL|MODEL", run_estimate, PICTURE_OPTIONS " brightness hours",
	  PAYLOAD_REQUIRED },
	{ 0 },
};
