/* SPDX-License-Identifier: MIT */
/* What each operator and function of a formula gives. */
#include <float.h>
#include <math.h>
#include <stdio.h>

#include "base/json-value.h"
#include "base/parse.h"
#include "base/unicode.h"
#include "states/formula-tree.h"

#define UNSET ((struct datum){ 0 })

static struct datum evaluate(const struct value_reader *reader, const struct node *node);

static struct datum number(double value)
{
	return isfinite(value) ? (struct datum){ .type = DATUM_NUMBER, .number = value } : UNSET;
}

static struct datum truth(bool value)
{
	return (struct datum){ .type = DATUM_TRUTH, .number = value };
}

/* Takes @text, which may be NULL. */
static struct datum own_text(char *text)
{
	if (text && strlen(text) <= VALUE_BYTES_MAX)
		return (struct datum){ .type = DATUM_TEXT, .text = text, .own_text = text };
	free(text);
	return UNSET;
}

static struct datum built_text(const struct buffer *text)
{
	return own_text(text->failed ? NULL : strdup(buffer_text(text)));
}

#define TEXT_OF(datum) datum_text(datum, (char[NUMBER_TEXT_SIZE]){ 0 })

static bool is_list(const struct datum *datum)
{
	return json_object_is_type(datum->json, json_type_array);
}

/* @a less @b, or 0 if they differ only by the noise of binary fractions. */
static double difference(double a, double b)
{
	return fabs(a - b) < 4 * DBL_EPSILON * fabs(a) ? 0 : a - b;
}

static struct datum arithmetic(const struct datum *arguments, UNUSED int count, int sign)
{
	double a = arguments[0].number, b = arguments[1].number;

	if (sign == '+' || sign == '-')
		return number(difference(a, sign == '+' ? -b : b));
	if (sign == '*')
		return number(a * b);
	if (!islessgreater(b, 0))
		return UNSET;
	if (sign == '%' && !islessgreater(difference(a, b * round(a / b)), 0))
		return number(0);
	/* With the sign of the divisor, so that counting down goes round as counting up does. */
	return number(sign == '/' ? a / b : a - b * floor(a / b));
}

/* @orders has a bit for each enum order of which it is true. */
static struct datum comparison(const struct datum *arguments, UNUSED int count, int orders)
{
	enum order order = datum_compare(&arguments[0], &arguments[1]);
	bool needs_order = !(orders & 1 << ORDER_LESS) != !(orders & 1 << ORDER_GREATER);

	return order == ORDER_NONE && needs_order ? UNSET : truth(orders >> order & 1);
}

static struct datum negation(const struct datum *arguments, UNUSED int count, UNUSED int variant)
{
	return truth(!datum_is_true(arguments));
}

/* "or" with @deciding true, and "and" with it false. */
static struct datum either(const struct value_reader *reader, const struct node *first,
			   int deciding)
{
	bool any_unset = false;

	for (const struct node *node = first; node; node = node->next) {
		AUTO_DATUM struct datum side = evaluate(reader, node);

		if (side.type != DATUM_UNSET && datum_is_true(&side) == deciding)
			return truth(deciding);
		any_unset |= side.type == DATUM_UNSET;
	}
	return any_unset ? UNSET : truth(!deciding);
}

static struct datum fallback(const struct value_reader *reader, const struct node *first,
			     UNUSED int variant)
{
	struct datum datum = evaluate(reader, first);

	return datum.type != DATUM_UNSET ? datum : evaluate(reader, first->next);
}

static struct datum known(const struct value_reader *reader, const struct node *first,
			  UNUSED int variant)
{
	AUTO_DATUM struct datum datum = evaluate(reader, first);

	return truth(datum.type != DATUM_UNSET);
}

static struct datum branch(const struct value_reader *reader, const struct node *first,
			   UNUSED int variant)
{
	AUTO_DATUM struct datum test = evaluate(reader, first);

	if (test.type == DATUM_UNSET)
		return UNSET;
	return evaluate(reader, datum_is_true(&test) ? first->next : first->next->next);
}

static struct datum pick(const struct value_reader *reader, const struct node *first,
			 UNUSED int variant)
{
	AUTO_DATUM struct datum subject = evaluate(reader, first);
	const struct node *node = first->next;

	if (subject.type == DATUM_UNSET)
		return UNSET;
	for (; node && node->next; node = node->next->next) {
		AUTO_DATUM struct datum key = evaluate(reader, node);

		if (key.type != DATUM_UNSET && datum_compare(&subject, &key) == ORDER_SAME)
			return evaluate(reader, node->next);
	}
	return node ? evaluate(reader, node) : UNSET;
}

enum shaping {
	NEGATIVE,
	ABSOLUTE,
	FLOOR,
	CEILING,
	ROUND,
};

static struct datum shape(const struct datum *arguments, int count, int how)
{
	double a = arguments[0].number, scale = count > 1 ? pow(10, round(arguments[1].number)) : 1;
	char text[NUMBER_TEXT_SIZE];

	if (how == NEGATIVE || how == ABSOLUTE)
		return number(how == NEGATIVE ? -a : fabs(a));
	/* As it would be shown, or floor(0.3 / 0.1) would be 2. */
	a = strtod(number_format(a * scale, text), NULL);
	return number((how == FLOOR ? floor(a) : how == CEILING ? ceil(a) : round(a)) / scale);
}

static struct datum extreme(const struct datum *arguments, int count, int greatest)
{
	double best = arguments[0].number;

	for (int i = 1; i < count; i++)
		best = greatest ? fmax(best, arguments[i].number) : fmin(best, arguments[i].number);
	return number(best);
}

static struct datum clamp(const struct datum *arguments, UNUSED int count, UNUSED int variant)
{
	return number(fmin(fmax(arguments[0].number, arguments[1].number), arguments[2].number));
}

static struct datum duration(const struct datum *arguments, UNUSED int count, UNUSED int variant)
{
	AUTO_BUFFER struct buffer text = { 0 };
	double whole = floor(fabs(arguments[0].number));
	long long seconds;

	if (whole > 1e15)
		return UNSET;
	seconds = (long long)whole;
	buffer_printf(&text, "%s", arguments[0].number <= -1 ? "-" : "");
	if (seconds >= 3600)
		buffer_printf(&text, "%lld:%02lld", seconds / 3600, seconds / 60 % 60);
	else
		buffer_printf(&text, "%lld", seconds / 60);
	buffer_printf(&text, ":%02lld", seconds % 60);
	return built_text(&text);
}

static struct datum bytes(const struct datum *arguments, UNUSED int count, UNUSED int variant)
{
	static const char *const units[] = { "B", "KiB", "MiB", "GiB", "TiB", "PiB" };
	AUTO_BUFFER struct buffer text = { 0 };
	double size = arguments[0].number;
	size_t unit = 0;

	for (; fabs(size) >= 1023.5 && unit < ARRAY_SIZE(units) - 1; unit++)
		size /= 1024;
	buffer_printf(&text, "%.*f %s", unit > 0 && fabs(size) < 99.95, size, units[unit]);
	return isfinite(size) ? built_text(&text) : UNSET;
}

static struct datum recase(const struct datum *arguments, UNUSED int count, int upper)
{
	return own_text(text_with_case(TEXT_OF(arguments), upper));
}

static struct datum trim(const struct datum *arguments, UNUSED int count, UNUSED int variant)
{
	const char *text = TEXT_OF(arguments);
	size_t length;

	text += strspn(text, " \t\r\n");
	for (length = strlen(text); length > 0 && strchr(" \t\r\n", text[length - 1]);)
		length--;
	return own_text(strndup(text, length));
}

static struct datum replace(const struct datum *arguments, UNUSED int count, UNUSED int variant)
{
	const char *text = TEXT_OF(&arguments[0]), *old = TEXT_OF(&arguments[1]), *found;
	const char *new = TEXT_OF(&arguments[2]);
	AUTO_BUFFER struct buffer out = { 0 };

	while (*old && out.size <= VALUE_BYTES_MAX && (found = strstr(text, old))) {
		buffer_printf(&out, "%.*s%s", (int)(found - text), text, new);
		text = found + strlen(old);
	}
	buffer_printf(&out, "%s", text);
	return built_text(&out);
}

static struct datum contains(const struct datum *arguments, UNUSED int count, UNUSED int variant)
{
	AUTO_FREE char *whole = NULL, *part = NULL;

	for (size_t i = 0; i < json_length(arguments[0].json); i++) {
		struct datum item = { .type = DATUM_TEXT,
				      .text = json_object_get_string(
					      json_item(arguments[0].json, i)) };

		if (item.text && datum_compare(&item, &arguments[1]) == ORDER_SAME)
			return truth(true);
	}
	if (is_list(&arguments[0]))
		return truth(false);
	whole = text_with_case(TEXT_OF(&arguments[0]), false);
	part = text_with_case(TEXT_OF(&arguments[1]), false);
	return whole && part ? truth(strstr(whole, part) != NULL) : UNSET;
}

static struct datum length_of(const struct datum *arguments, UNUSED int count, UNUSED int variant)
{
	const char *text = TEXT_OF(arguments);
	int letters = 0;

	if (is_list(arguments))
		return number((double)json_length(arguments->json));
	while (utf8_next(&text) != 0)
		letters++;
	return number(letters);
}

static struct datum join(const struct datum *arguments, int count, UNUSED int variant)
{
	const char *between = count > 1 ? TEXT_OF(&arguments[1]) : ", ";
	bool of_list = is_list(arguments) && count <= 2;
	size_t parts = of_list ? json_length(arguments->json) : (size_t)count;
	AUTO_BUFFER struct buffer out = { 0 };

	for (size_t i = 0; i < parts && out.size <= VALUE_BYTES_MAX; i++) {
		const char *part = of_list ? json_object_get_string(json_item(arguments->json, i))
					   : TEXT_OF(&arguments[i]);

		buffer_printf(&out, "%s%s", of_list && i > 0 ? between : "", part ? part : "");
	}
	return built_text(&out);
}

#define LESS (1 << ORDER_LESS)
#define SAME (1 << ORDER_SAME)
#define GREATER (1 << ORDER_GREATER)
#define ANY FORMULA_ARGUMENTS_MAX

/* The name, and the least and the most arguments. */
static const struct formula_operation operations[] = {
	{ "+", 2, 2, .apply = arithmetic, .takes_numbers = true, .variant = '+' },
	{ "-", 2, 2, .apply = arithmetic, .takes_numbers = true, .variant = '-' },
	{ "*", 2, 2, .apply = arithmetic, .takes_numbers = true, .variant = '*' },
	{ "/", 2, 2, .apply = arithmetic, .takes_numbers = true, .variant = '/' },
	{ "%", 2, 2, .apply = arithmetic, .takes_numbers = true, .variant = '%' },
	{ "negative", 1, 1, .apply = shape, .takes_numbers = true, .variant = NEGATIVE },
	{ "==", 2, 2, .apply = comparison, .variant = SAME },
	{ "!=", 2, 2, .apply = comparison, .variant = LESS | GREATER | 1 << ORDER_NONE },
	{ "<", 2, 2, .apply = comparison, .variant = LESS },
	{ ">", 2, 2, .apply = comparison, .variant = GREATER },
	{ "<=", 2, 2, .apply = comparison, .variant = LESS | SAME },
	{ ">=", 2, 2, .apply = comparison, .variant = GREATER | SAME },
	{ "not", 1, 1, .apply = negation },
	{ "and", 2, 2, .choose = either, .variant = false },
	{ "or", 2, 2, .choose = either, .variant = true },
	{ "??", 2, 2, .choose = fallback },
	{ "if", 3, 3, .choose = branch },
	{ "known", 1, 1, .choose = known },
	{ "pick", 3, ANY, .choose = pick },
	{ "round", 1, 2, .apply = shape, .takes_numbers = true, .variant = ROUND },
	{ "floor", 1, 1, .apply = shape, .takes_numbers = true, .variant = FLOOR },
	{ "ceil", 1, 1, .apply = shape, .takes_numbers = true, .variant = CEILING },
	{ "abs", 1, 1, .apply = shape, .takes_numbers = true, .variant = ABSOLUTE },
	{ "min", 2, ANY, .apply = extreme, .takes_numbers = true, .variant = false },
	{ "max", 2, ANY, .apply = extreme, .takes_numbers = true, .variant = true },
	{ "clamp", 3, 3, .apply = clamp, .takes_numbers = true },
	{ "duration", 1, 1, .apply = duration, .takes_numbers = true },
	{ "bytes", 1, 1, .apply = bytes, .takes_numbers = true },
	{ "upper", 1, 1, .apply = recase, .variant = true },
	{ "lower", 1, 1, .apply = recase, .variant = false },
	{ "trim", 1, 1, .apply = trim },
	{ "replace", 3, 3, .apply = replace },
	{ "contains", 2, 2, .apply = contains },
	{ "length", 1, 1, .apply = length_of },
	{ "join", 1, ANY, .apply = join },
};

const struct formula_operation *formula_find_operation(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(operations); i++)
		if (strcasecmp(operations[i].name, name) == 0)
			return &operations[i];
	return NULL;
}

static struct json_object *member_of(struct json_object *json, const char *name)
{
	int index;

	if (!json_object_is_type(json, json_type_array))
		return json_member(json, name);
	return parse_int(name, 0, INT32_MAX, &index, NULL) == 0 ? json_item(json, index) : NULL;
}

static struct datum read_value(const struct value_reader *reader, const struct node *node)
{
	const char *text = reader ? reader->read(node->value, reader->userdata) : NULL;
	AUTO(json_object_put) struct json_object *document = NULL;
	struct json_object *json;

	if (text && node->format != VALUE_PLAIN)
		document =
			reader->document
				? json_object_get(reader->document(node->value, reader->userdata))
				: value_parse_document(node->format, text, NULL);
	json = document;
	for (size_t at = 0; at < node->members.size;
	     at += strlen(buffer_text(&node->members) + at) + 1)
		json = member_of(json, buffer_text(&node->members) + at);
	if (node->members.size > 0 || json_object_is_type(json, json_type_string))
		text = json_object_get_string(json);
	return text ? (struct datum){ .type = DATUM_TEXT,
				      .text = text,
				      .json = json_object_get(json) }
		    : UNSET;
}

static struct datum apply(const struct value_reader *reader, const struct node *node)
{
	const struct formula_operation *operation = node->operation;
	struct datum arguments[FORMULA_ARGUMENTS_MAX], result = UNSET;
	bool will_do = true;
	int count = 0;

	for (node = node->first; node && will_do; node = node->next) {
		struct datum *argument = &arguments[count++];

		*argument = evaluate(reader, node);
		will_do = operation->takes_numbers ? datum_number(argument, &argument->number)
						   : argument->type != DATUM_UNSET;
	}
	if (will_do)
		result = operation->apply(arguments, count, operation->variant);
	while (count > 0)
		datum_clear(&arguments[--count]);
	return result;
}

static struct datum evaluate(const struct value_reader *reader, const struct node *node)
{
	struct datum constant = node->constant;

	if (node->operation && node->operation->choose)
		return node->operation->choose(reader, node->first, node->operation->variant);
	if (node->operation)
		return apply(reader, node);
	if (node->value >= 0)
		return read_value(reader, node);
	constant.own_text = NULL;
	return constant;
}

struct datum formula_evaluate(const struct formula *formula, const struct value_reader *reader)
{
	return evaluate(reader, formula->root);
}

bool formula_holds(const struct formula *formula, const struct value_reader *reader)
{
	AUTO_DATUM struct datum datum = formula_evaluate(formula, reader);

	return datum_is_true(&datum);
}

bool formula_items(const struct formula *formula, const struct value_reader *reader,
		   bool (*each)(const char *text, void *userdata), void *userdata)
{
	AUTO_DATUM struct datum datum = formula_evaluate(formula, reader);

	if (datum.type != DATUM_UNSET && !is_list(&datum))
		each(TEXT_OF(&datum), userdata);
	for (size_t i = 0; i < json_length(datum.json); i++) {
		const char *text = json_object_get_string(json_item(datum.json, i));

		if (!each(text ? text : "", userdata))
			break;
	}
	return datum.type != DATUM_UNSET;
}
