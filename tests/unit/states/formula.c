/* SPDX-License-Identifier: MIT */
/* Formulas, and the templates and live faces that hold them. */
#include <criterion/criterion.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>

#include "states/live-face.h"

static const char *const texts[] = {
	"7", "-2.5", NULL, "85%", " Ärger ", "{a} + 1", "red", "{\"x\": {\"y\": [1, \"b\\\"c\"]}}"
};
static struct chart *chart;

static const char *read_value(int index, UNUSED const void *userdata)
{
	return texts[index];
}

static const struct value_reader reader = { .read = read_value };

static void set_up(void)
{
	static const char *const names[] = {
		"a", "b-c", "gone", "load", "word", "sly", "ink", "doc"
	};
	AUTO_BUFFER struct buffer text = { 0 };

	buffer_printf(&text, "state s 0\nframe s 1 0s\n");
	for (size_t i = 0; i < ARRAY_SIZE(names); i++)
		buffer_printf(&text, "value %s 0s \"\"\n", names[i]);
	buffer_printf(&text, "declare doc format json\n");
	cr_assert_eq(chart_parse((char *)text.data, &chart, NULL), 0);
}

static void tear_down(void)
{
	chart_free(chart);
}

TestSuite(formula, .init = set_up, .fini = tear_down);

static struct formula *compile(const char *text)
{
	struct formula *formula;
	struct error error;

	cr_assert_eq(formula_new(chart, text, &formula, &error), 0, "%s: %s", text, error.message);
	return formula;
}

Test(formula, texts_and_functions_are_as_the_manual_says)
{
	static const char *const cases[][2] = {
		{ "0.1 + 0.2", "0.3" },
		{ "floor(0.3 / 0.1)", "3" },
		{ "round(b-c * 1.11, 1)", "-2.8" },
		{ "0.3 % 0.1 + (0.3 - 0.1 - 0.2)", "0" },
		{ "\"10.1.0.5\" == \"10.10.0.5\"", "no" },
		{ "\"1234567890123456700\" == \"1234567890123456789\"", "no" },
		{ "load + 1", "86" },
		{ "word + 1", "unset" },
		{ "sly", "{a} + 1" },
		{ "upper(trim(word))", "ÄRGER" },
		{ "lower(word) == \" ÄRGER \"", "yes" },
		{ "\"12:30\" < \"12:45\"", "yes" },
		{ "word != 1", "yes" },
		{ "word < 1", "unset" },
		{ "not \"Off\" and not \"\" and not \"0%\"", "yes" },
		{ "length(word) + length(doc.x.y)", "9" },
		{ "contains(word, \"äR\") and not contains(doc.x.y, \"b\")", "yes" },
		{ "replace(\"a-b-c\", \"-\", \"\\\"\")", "a\"b\"c" },
		{ "join(doc.x.y)", "1, b\"c" },
		{ "join(a, \"/\", doc.x.y.0)", "7/1" },
		{ "doc.x.z ?? doc.x.y.5 ?? \"none\"", "none" },
		{ "pick(ink, \"blue\", 1, \"RED\", 2, 3)", "2" },
		{ "pick(ink, \"blue\", 1)", "unset" },
		{ "join(duration(187), \" \", duration(3723))", "3:07 1:02:03" },
		{ "join(bytes(1.5 * 1024 * 1024 * 1024), \" \", bytes(999))", "1.5 GiB 999 B" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		AUTO(formula_free) struct formula *formula = compile(cases[i][0]);
		AUTO_DATUM struct datum datum = formula_evaluate(formula, &reader);
		char room[NUMBER_TEXT_SIZE];
		const char *text = datum_text(&datum, room);

		cr_assert_str_eq(text ? text : "unset", cases[i][1], "%s gives %s", cases[i][0],
				 text ? text : "unset");
	}
}

Test(formula, a_text_that_would_grow_past_the_limit_is_unset)
{
#define TENFOLD(text) "replace(" text ", \"x\", \"xxxxxxxxxx\")"
	AUTO(formula_free) struct formula *fits = compile(TENFOLD(TENFOLD(TENFOLD("\"x\""))));
	AUTO(formula_free) struct formula *grows = compile(TENFOLD(TENFOLD(TENFOLD("\"xx\""))));

	cr_assert(formula_holds(fits, &reader));
	cr_assert_not(formula_holds(grows, &reader));
}

/* The second evaluator works out a formula while it makes one up, and writes only the parentheses
 * that the manual's order of operators needs. What is unset is not a number. */

#define UNSET ((double)NAN)

enum level {
	OR,
	AND,
	NOT,
	COMPARISON,
	FALLBACK,
	SUM,
	PRODUCT,
	ATOM,
};

struct made {
	char text[FORMULA_BYTES_MAX];
	enum level level;
	double number;
};

static unsigned seed;

static int below(int limit)
{
	return rand_r(&seed) % limit;
}

static bool is_true(double number)
{
	return islessgreater(number, 0);
}

static __attribute__((format(printf, 3, 4))) struct made made(enum level level, double number,
							      const char *format, ...)
{
	struct made result = { .level = level, .number = number };
	va_list arguments;

	va_start(arguments, format);
	cr_assert_lt(vsnprintf(result.text, sizeof(result.text), format, arguments),
		     FORMULA_BYTES_MAX);
	va_end(arguments);
	return result;
}

static struct made at_least(enum level level, struct made part)
{
	return part.level >= level ? part : made(ATOM, part.number, "(%s)", part.text);
}

static struct made infix(enum level level, struct made a, const char *sign, struct made b,
			 double number)
{
	return made(level, number, "%s %s %s", at_least(level + (level == COMPARISON), a).text,
		    sign, at_least(level + 1, b).text);
}

static struct made make_number(int depth);

static struct made make_test(int depth)
{
	int which = below(depth > 1 ? 8 : 5);
	struct made a = which < 5 ? make_number(depth - 1) : make_test(depth - 1);
	struct made b = which < 5 ? make_number(depth - 1) : make_test(depth - 1);
	double x = a.number, y = b.number, unless_unset = 0 * x * y;

	switch (which) {
	case 0:
		return infix(COMPARISON, a, "<", b, (x < y) + unless_unset);
	case 1:
		return infix(COMPARISON, a, ">=", b, (x >= y) + unless_unset);
	case 2:
		return infix(COMPARISON, a, "==", b, !is_true(x - y) + unless_unset);
	case 3:
		return infix(COMPARISON, a, "!=", b, is_true(x - y) + unless_unset);
	case 4:
		return made(ATOM, !isnan(x), "known(%s)", a.text);
	case 5:
		return infix(OR, a, "or", b, x > 0 || y > 0 ? 1 : unless_unset);
	case 6:
		return infix(AND, a, "and", b, x < 1 || y < 1 ? 0 : 1 + unless_unset);
	default:
		return made(NOT, 1 - x, "not %s", at_least(NOT, a).text);
	}
}

static struct made make_leaf(void)
{
	static const char *const names[] = { "a", "b-c", "gone", "load" };
	static const double numbers[] = { 7, -2.5, UNSET, 85 };
	int which = below(12);

	if (which < 4)
		return made(ATOM, numbers[which], "%s", names[which]);
	return made(ATOM, which - 4, "%d", which - 4);
}

/* It divides only by 0, 2 and 4, so that every result is exact. */
static struct made make_number(int depth)
{
	struct made a, b, test;
	double x, y;
	int by = 2 * below(3);

	if (depth <= 0 || below(6) == 0)
		return make_leaf();
	a = make_number(depth - 1);
	b = make_number(depth - 1);
	x = a.number;
	y = b.number;
	switch (below(11)) {
	case 0:
		return infix(SUM, a, "+", b, x + y);
	case 1:
		return infix(SUM, a, "-", b, x - y);
	case 2:
		return infix(PRODUCT, a, "*", made(ATOM, by, "%d", by), x * by);
	case 3:
		return infix(PRODUCT, a, "/", made(ATOM, by, "%d", by), by ? x / by : UNSET);
	case 4:
		return infix(PRODUCT, a, "%", made(ATOM, by, "%d", by),
			     by ? fmod(fmod(x, by) + by, by) : UNSET);
	case 5:
		return infix(FALLBACK, a, "??", b, isnan(x) ? y : x);
	case 6:
		return made(ATOM, -x, "-(%s)", a.text);
	case 7:
		return made(ATOM, fmax(x, y) + 0 * x * y, "max(%s, %s)", a.text, b.text);
	case 8:
		return made(ATOM, floor(fabs(x)), "floor(abs(%s))", a.text);
	case 9:
		return made(ATOM, x < -1 ? -1 : x > 5 ? 5 : x, "clamp(%s, -1, 5)", a.text);
	default:
		test = make_test(depth - 1);
		x = isnan(test.number) ? UNSET : test.number > 0 ? x : y;
		return made(ATOM, x, "if(%s, %s, %s)", test.text, a.text, b.text);
	}
}

Test(formula, it_agrees_with_a_second_evaluator)
{
	int set_count = 0;

	seed = 1;
	for (int round = 0; round < 5000; round++) {
		struct made wanted = round % 2 ? make_number(4) : make_test(4);
		AUTO(formula_free) struct formula *formula = compile(wanted.text);
		AUTO_DATUM struct datum datum = formula_evaluate(formula, &reader);
		double number = UNSET;

		cr_assert_eq(datum_number(&datum, &number), !isnan(wanted.number), "%s",
			     wanted.text);
		cr_assert_not(islessgreater(number, wanted.number), "%s gives %g, not %g",
			      wanted.text, number, wanted.number);
		set_count += datum.type != DATUM_UNSET;
	}
	cr_assert(set_count > 2000 && set_count < 4500, "%d were set", set_count);
}

static void resolve(const char *words, struct resolved_face *ret, struct value_set *ret_reads)
{
	AUTO(live_face_free) struct live_face *live = live_face_new(chart, words, false);

	cr_assert_eq(live_face_resolve(live, &reader, ret), 0);
	*ret_reads = live->reads;
}

Test(formula, a_live_face_knows_what_it_reads_and_leaves_other_braces_alone)
{
	struct resolved_face face;
	struct value_set reads;

	resolve("\"{a:02d} {=b-c * 2:.1f} {gone} {sly} {a+b} {=1 + 1}\" color={ink}", &face,
		&reads);
	cr_assert_str_eq(face.text, "07 -5.0 -- {a} + 1 {a+b} {=1 + 1}");
	cr_assert_str_eq(face.problem.message, "");
	for (int i = 0; i < (int)ARRAY_SIZE(texts); i++)
		cr_assert_eq(value_set_has(&reads, i), i <= 2 || i == 5 || i == 6, "value %d", i);
}

Test(formula, a_live_face_leaves_out_a_value_that_will_not_do_and_says_so)
{
	struct resolved_face good, same, bad;
	struct value_set reads;

	resolve("A color={ink} bar={load}", &good, &reads);
	resolve("A color={ink} bar={load}", &same, &reads);
	resolve("A color={word} bar={load}", &bad, &reads);
	cr_assert(good.digest == same.digest && good.digest != bad.digest);
	cr_assert(strstr(bad.problem.message, "Ärger"), "%s", bad.problem.message);
}
