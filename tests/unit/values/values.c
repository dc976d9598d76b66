/* SPDX-License-Identifier: MIT */
#include "values/values.h"

#include <criterion/criterion.h>
#include <stdio.h>

enum {
	VOLUME,
	LOUD,
	WORD,
	OTHER
};

#define DECK                                                                                  \
	"value volume 0s \"\"\nvalue loud 0s \"\"\nvalue word 0s \"\"\nvalue other 5s \"\"\n" \
	"declare volume range -60..0\ndeclare volume default -20\ndeclare volume keep yes\n"  \
	"declare word formula \"if(loud, \\\"up\\\", \\\"down\\\")\"\n"                       \
	"declare loud formula \"volume > -6\"\n"

static struct values *values;
static struct chart *chart;

static void declare(const char *lines)
{
	struct chart *old = TAKE(chart);
	AUTO_BUFFER struct buffer text = { 0 };
	struct error error;

	buffer_printf(&text, "state a 0\nframe a 1 0s\n%s", lines);
	cr_assert_eq(chart_parse((char *)text.data, &chart, &error), 0, "%s", error.message);
	values_declare(values, chart, 0);
	values_forget_changes(values);
	chart_free(old);
}

static void set_up(void)
{
	values = values_new();
	declare(DECK);
}

static void tear_down(void)
{
	values_free(values);
	chart_free(chart);
}

TestSuite(values, .init = set_up, .fini = tear_down);

static int set(const char *name, const char *text)
{
	return values_set(values,
			  &(struct value_order){ .name = name, .text = text, .duration_us = NEVER },
			  0, NULL);
}

static const char *get(const char *name)
{
	const struct value *value = values_find(values, name);

	return value && value->text ? value->text : "unset";
}

static unsigned bits(struct value_set set)
{
	unsigned mask = 0;

	for (int i = VOLUME; i <= OTHER; i++)
		mask |= (unsigned)value_set_has(&set, i) << i;
	return mask;
}

Test(values, a_change_marks_only_what_has_changed_and_is_told_once)
{
	set("VOLUME", "-10");
	cr_assert_eq(bits(values_take_changed(values)), 1 << VOLUME);
	set("volume", "9");
	cr_assert_eq(bits(values_take_changed(values)), 1 << VOLUME | 1 << LOUD | 1 << WORD);
	cr_assert_str_eq(get("word"), "up");
	values_take_touched(values);
	set("volume", "0");
	cr_assert_eq(bits(values_take_changed(values)), 0);
	cr_assert(bits(values_take_touched(values)) & 1 << VOLUME);
}

Test(values, a_refused_text_changes_nothing)
{
	cr_assert_lt(set("volume", "much"), 0);
	cr_assert_lt(set("loud", "yes"), 0);
	cr_assert_str_eq(get("volume"), "-20");
	cr_assert_eq(bits(values_take_changed(values)), 0);
}

Test(values, one_goes_when_it_is_stale_and_with_its_owner)
{
	struct value_order order = {
		.name = "volume", .text = "-1", .owner = chart, .duration_us = NEVER
	};

	set("other", "x");
	values_set(values, &order, 0, NULL);
	cr_assert_eq(values_deadline_us(values), 5 * US_PER_SECOND);
	values_advance(values, 5 * US_PER_SECOND);
	cr_assert_str_eq(get("other"), "unset");
	cr_assert(values_drop_owner(values, chart, 0));
	cr_assert_str_eq(get("volume"), "-20");
	cr_assert_str_eq(get("word"), "down");
}

Test(values, a_reading_is_no_order_and_one_from_before_a_cue_is_passed_over)
{
	struct value_order reading = {
		.name = "volume", .text = "-3", .duration_us = NEVER, .is_reading = true
	};

	values_set(values, &reading, 0, NULL);
	cr_assert_not(bits(values_take_ordered(values)) & 1 << VOLUME);
	set("volume", "-40");
	cr_assert(bits(values_take_ordered(values)) & 1 << VOLUME);
	values_note_cue(values, VOLUME, 7);
	values_set(values, &reading, 8, NULL);
	cr_assert_str_eq(get("volume"), "-40");
	reading.since_us = 7;
	values_set(values, &reading, 9, NULL);
	cr_assert_str_eq(get("volume"), "-3");
}

Test(values, a_decks_values_fit_whatever_earlier_decks_and_clients_have_left)
{
	char name[VALUE_NAME_SIZE];

	for (int i = 0; i < UNDECLARED_VALUES_MAX; i++) {
		snprintf(name, sizeof(name), "loose%d", i);
		cr_assert_eq(set(name, "1"), 0);
	}
	for (int deck = 0; deck < 5; deck++) {
		AUTO_BUFFER struct buffer text = { 0 };

		for (int i = 0; i < CHART_VALUES_MAX; i++)
			buffer_printf(&text, "value v%d-%d 0s \"\"\n", deck, i);
		declare(buffer_text(&text));
		for (int i = 0; i < CHART_VALUES_MAX; i++)
			cr_assert_eq(set(chart->values[i].name, "1"), 0);
		for (int i = 0; i < CHART_VALUES_MAX; i++)
			cr_assert_str_eq(get(chart->values[i].name), "1");
	}
}

Test(values, a_kept_text_returns_after_one_that_was_set_for_a_while)
{
	set("volume", "-5");
	values_set(values,
		   &(struct value_order){ .name = "volume", .text = "-9", .duration_us = 1 }, 0,
		   NULL);
	values_advance(values, 1);
	cr_assert_str_eq(get("volume"), "-5");
}

Test(values, one_that_a_new_range_cuts_down_has_changed)
{
	set("other", "80");
	declare("value other 0s \"\"\ndeclare other range 0..50\n");
	cr_assert_eq(bits(values_take_ordered(values)), 1);
}

Test(values, a_formula_that_gains_a_format_has_members)
{
#define DOCUMENTS "value a 0s \"\"\nvalue b 0s \"\"\nvalue c 0s \"\"\ndeclare a format json\n"
	declare(DOCUMENTS "declare b formula a.in\n");
	set("a", "{\"in\": {\"x\": 5}}");
	declare(DOCUMENTS "declare b format json\ndeclare b formula a.in\ndeclare c formula b.x\n");
	cr_assert_str_eq(get("c"), "5");
}

Test(values, a_kept_value_comes_back_within_the_limits_of_the_new_deck)
{
	AUTO_BUFFER struct buffer saved = { 0 };

	set("other", "x");
	cr_assert_not(values_take_kept_change(values));
	set("volume", "-55");
	cr_assert(values_take_kept_change(values));
	values_format_kept(values, &saved);
	values_free(values);
	values = values_new();
	values_restore_kept(values, buffer_text(&saved));
	declare("value volume 0s \"\"\ndeclare volume range -50..0\ndeclare volume keep yes\n");
	cr_assert_str_eq(get("volume"), "-50");
	cr_assert_str_eq(get("other"), "unset");
}
