/* SPDX-License-Identifier: MIT */
/* From a formula's text to its tree, by precedence climbing. */
#include <ctype.h>
#include <stdio.h>

#include "base/parse.h"
#include "states/formula-tree.h"

struct reader {
	const struct chart *chart;
	struct formula *formula;
	const char *at;
	int depth;
	struct error *error;
};

/* From the loosest to the tightest. "not" stands between the second and the third. */
static const struct {
	const char *sign;
	int level;
} infixes[] = { { "or", 1 }, { "and", 2 }, { "==", 4 }, { "!=", 4 }, { "<=", 4 },
		{ ">=", 4 }, { "<", 4 },   { ">", 4 },	{ "??", 5 }, { "+", 6 },
		{ "-", 6 },  { "*", 7 },   { "/", 7 },	{ "%", 7 } };

enum {
	LEVEL_NOT = 3,
	LEVEL_COMPARISON = 4,
	LEVEL_NEGATIVE = 8,
};

static void node_free(struct node *node)
{
	while (node) {
		struct node *next = node->next;

		node_free(node->first);
		buffer_clear(&node->members);
		datum_clear(&node->constant);
		free(node);
		node = next;
	}
}
DEFINE_AUTO(struct node *, node_free)

/* Gives the failure that is in reader.error its place. */
static struct node *fail_at(const struct reader *reader, const char *place)
{
	if (reader->error)
		reader->error->place = place - reader->formula->text + 1;
	return NULL;
}

#define FAIL(reader, place, ...) \
	(error_format((reader)->error, ERROR_INVALID_ARGUMENT, __VA_ARGS__), fail_at(reader, place))

static struct node *node_new(const struct reader *reader)
{
	struct node *node = calloc(1, sizeof(*node));

	if (!node)
		return FAIL(reader, reader->at, "out of memory");
	node->value = -1;
	return node;
}

static size_t word_length(const char *text)
{
	size_t length = 0;

	while (isalnum((unsigned char)text[length]) || text[length] == '_' || text[length] == '-' ||
	       (unsigned char)text[length] >= 0x80)
		length++;
	return length;
}

static int find_value(const struct chart *chart, const char *word, size_t length)
{
	char name[VALUE_NAME_SIZE];

	if (length == 0 || length >= sizeof(name) || strspn(word, "0123456789") >= length)
		return -1;
	snprintf(name, sizeof(name), "%.*s", (int)length, word);
	return chart_find_value(chart, name);
}

static void skip_blanks(struct reader *reader)
{
	reader->at += strspn(reader->at, " \t\n");
}

static bool take(struct reader *reader, const char *sign)
{
	size_t length = strlen(sign);

	skip_blanks(reader);
	if (strncasecmp(reader->at, sign, length) != 0 ||
	    (isalpha((unsigned char)*sign) && word_length(reader->at) != length))
		return false;
	reader->at += length;
	return true;
}

const char *formula_read_quoted(const char *text, struct buffer *out)
{
	for (text++; *text && *text != '"'; text++) {
		bool is_escape = *text == '\\' && text[1] && strchr("n\"\\", text[1]);

		text += is_escape;
		if (out)
			buffer_append(out, is_escape && *text == 'n' ? "\n" : text, 1);
	}
	return *text ? text + 1 : NULL;
}

const char *formula_find(const char *text, const char *characters)
{
	while (*text && !strchr(characters, *text)) {
		const char *after = *text == '"' ? formula_read_quoted(text, NULL) : NULL;

		text = after ? after : text + 1;
	}
	return text;
}

bool formula_names_a_value(const struct chart *chart, const char *text)
{
	while (*text) {
		const char *after = *text == '"' ? formula_read_quoted(text, NULL) : NULL;
		size_t length = *text == '-' ? 0 : word_length(text);

		/* The second is for "a-1", which is meant as a formula though it is none. */
		if (find_value(chart, text, length) >= 0 ||
		    find_value(chart, text, MIN(length, strcspn(text, "-"))) >= 0)
			return true;
		text = after ? after : text + MAX(length, 1);
	}
	return false;
}

static struct node *unexpected(const struct reader *reader, const char *wanted)
{
	static const char *const hints[][2] = {
		{ "=", "; compare with ==" },
		{ "&", "; write and" },
		{ "|", "; write or" },
		{ "!", "; write not" },
		{ "'", "; put text in double quotes" },
		{ "{", "; a value needs no braces here" },
		{ ",", "; a fraction has a point" },
		{ "\xE2\x80", "; use plain double quotes" },
	};
	const char *hint = "";

	for (size_t i = 0; i < ARRAY_SIZE(hints); i++)
		if (strncmp(reader->at, hints[i][0], strlen(hints[i][0])) == 0)
			hint = hints[i][1];
	if (!*reader->at)
		return FAIL(reader, reader->at, "the formula ends where %s should be", wanted);
	return FAIL(reader, reader->at, "\"%.*s\" stands where %s should be%s",
		    (int)MIN(MAX(word_length(reader->at), 1), 64), reader->at, wanted, hint);
}

static struct node *too_deep(const struct reader *reader)
{
	return FAIL(reader, reader->at, "a formula is nested at most %d deep", FORMULA_DEPTH_MAX);
}

/* Takes the list of @arguments, which is NULL after a failure. */
static struct node *operation_new(struct reader *reader, const char *name, struct node *arguments)
{
	struct node *node = arguments ? node_new(reader) : NULL;

	if (!node) {
		node_free(arguments);
		return NULL;
	}
	node->operation = formula_find_operation(name);
	node->first = arguments;
	for (; arguments; arguments = arguments->next)
		node->depth = MAX(node->depth, arguments->depth + 1);
	if (node->depth <= FORMULA_DEPTH_MAX)
		return node;
	node_free(node);
	return too_deep(reader);
}

static struct node *read_formula(struct reader *reader, int level);

static struct node *read_text(struct reader *reader)
{
	AUTO_BUFFER struct buffer text = { 0 };
	const char *after = formula_read_quoted(reader->at, &text);
	struct node *node;

	if (!after)
		return FAIL(reader, reader->at, "this double quote is not closed");
	node = node_new(reader);
	if (node) {
		node->constant.text = node->constant.own_text = strdup(buffer_text(&text));
		node->constant.type = node->constant.text ? DATUM_TEXT : DATUM_UNSET;
	}
	reader->at = after;
	return node;
}

static struct node *read_number(struct reader *reader)
{
	struct node *node = node_new(reader);
	char *end;

	if (!node)
		return NULL;
	node->constant = (struct datum){ .type = DATUM_NUMBER, .number = strtod(reader->at, &end) };
	reader->at = end;
	return node;
}

static struct node *read_call(struct reader *reader, const char *word, size_t length)
{
	const struct formula_operation *function;
	AUTO(node_free) struct node *arguments = NULL;
	struct node **last = &arguments;
	char name[FOLDED_WORD_SIZE];
	int count = 0;

	snprintf(name, sizeof(name), "%.*s", (int)length, word);
	function = formula_find_operation(name);
	if (!function)
		return FAIL(reader, word, "there is no function \"%s\"; oledd-deck(5) lists them",
			    name);
	do {
		*last = read_formula(reader, 0);
		if (!*last)
			return NULL;
		last = &(*last)->next;
		count++;
	} while (take(reader, ","));
	if (!take(reader, ")"))
		return unexpected(reader, "a comma or \")\"");
	if (count >= function->arguments_min && count <= function->arguments_max)
		return operation_new(reader, name, TAKE(arguments));
	if (function->arguments_min == function->arguments_max)
		return FAIL(reader, word, "%s takes %d argument%s", name, function->arguments_min,
			    function->arguments_min > 1 ? "s" : "");
	return FAIL(reader, word, "%s takes %d to %d arguments", name, function->arguments_min,
		    function->arguments_max);
}

static struct node *unknown_value(const struct reader *reader, const char *word, size_t length)
{
	const struct chart *chart = reader->chart;
	char name[2 * VALUE_NAME_SIZE];

	snprintf(name, sizeof(name), "%.*s", (int)length, word);
	if (find_value(chart, name, strcspn(name, "-")) >= 0)
		return FAIL(reader, word, "there is no value \"%s\"; put spaces round a minus sign",
			    name);
	for (size_t i = 0; i < chart->value_count; i++)
		if (is_slip_for(name, chart->values[i].name))
			return FAIL(reader, word,
				    "there is no value \"%s\"; did you mean \"%s\"? Put text in "
				    "double quotes",
				    name, chart->values[i].name);
	return FAIL(reader, word, "there is no value \"%s\"; put text in double quotes", name);
}

static struct node *read_value(struct reader *reader, int value)
{
	const struct chart_value *declared = &reader->chart->values[value];
	AUTO(node_free) struct node *node = node_new(reader);

	if (!node)
		return NULL;
	node->value = value;
	node->format = declared->format;
	value_set_add(&reader->formula->reads, value);
	while (*reader->at == '.') {
		const char *member = reader->at + 1;
		const char *after = *member == '"' ? formula_read_quoted(member, &node->members)
						   : member + word_length(member);

		if (declared->format == VALUE_PLAIN)
			return FAIL(reader, reader->at,
				    "\"%s\" has no members; give it \"format = json\"",
				    declared->name);
		if (!after || after == member)
			return FAIL(reader, member, "a member's name should follow the dot");
		buffer_append(&node->members, member, *member == '"' ? 0 : after - member);
		if (buffer_append(&node->members, "", 1) < 0)
			return FAIL(reader, member, "out of memory");
		reader->at = after;
	}
	return TAKE(node);
}

static struct node *read_operand(struct reader *reader)
{
	AUTO(node_free) struct node *inner = NULL;
	const char *word;
	size_t length;
	int value;

	if (take(reader, "not"))
		return operation_new(reader, "not", read_formula(reader, LEVEL_NOT));
	if (take(reader, "-"))
		return operation_new(reader, "negative", read_formula(reader, LEVEL_NEGATIVE));
	if (take(reader, "(")) {
		inner = read_formula(reader, 0);
		return !inner || take(reader, ")") ? TAKE(inner) : unexpected(reader, "\")\"");
	}
	word = reader->at;
	length = word_length(word);
	value = find_value(reader->chart, word, length);
	if (*word == '"')
		return read_text(reader);
	if (value < 0 && isdigit((unsigned char)word[*word == '.']))
		return read_number(reader);
	if (length == 0 || (unsigned char)*word >= 0x80)
		return unexpected(reader, "a number, a text or a value");
	reader->at += length;
	if (*reader->at != '.' && take(reader, "("))
		return read_call(reader, word, length);
	return value < 0 ? unknown_value(reader, word, length) : read_value(reader, value);
}

/* Returns its index in infixes[], or -1. */
static int take_infix(struct reader *reader, int level)
{
	for (size_t i = 0; i < ARRAY_SIZE(infixes); i++)
		if (infixes[i].level >= level && take(reader, infixes[i].sign))
			return (int)i;
	return -1;
}

/* Up to the first operator that is looser than @level. */
static struct node *read_formula(struct reader *reader, int level)
{
	AUTO(node_free) struct node *left = NULL;
	int infix, before = 0;

	if (reader->depth > FORMULA_DEPTH_MAX)
		return too_deep(reader);
	reader->depth++;
	left = read_operand(reader);
	while (left && (infix = take_infix(reader, level)) >= 0) {
		if (before == LEVEL_COMPARISON && infixes[infix].level == LEVEL_COMPARISON)
			return FAIL(reader, reader->at - strlen(infixes[infix].sign),
				    "join two comparisons with \"and\"");
		before = infixes[infix].level;
		left->next = read_formula(reader, before + 1);
		if (!left->next)
			return NULL;
		left = operation_new(reader, infixes[infix].sign, TAKE(left));
	}
	reader->depth--;
	return TAKE(left);
}

int formula_new(const struct chart *chart, const char *text, struct formula **ret,
		struct error *error)
{
	AUTO(formula_free) struct formula *formula = calloc(1, sizeof(*formula));
	struct reader reader = { .chart = chart, .formula = formula, .error = error };

	if (formula)
		reader.at = formula->text = strdup(text);
	if (!reader.at)
		return error_no_memory(error);
	if (strlen(text) > FORMULA_BYTES_MAX)
		formula->root = FAIL(&reader, reader.at + FORMULA_BYTES_MAX,
				     "a formula has at most %d bytes", FORMULA_BYTES_MAX);
	else
		formula->root = read_formula(&reader, 0);
	skip_blanks(&reader);
	if (formula->root && *reader.at)
		unexpected(&reader, "an operator or the end");
	if (!formula->root || *reader.at)
		return -EINVAL;
	*ret = TAKE(formula);
	return 0;
}

struct formula *formula_of_value(const struct chart *chart, int value)
{
	AUTO(formula_free) struct formula *formula = calloc(1, sizeof(*formula));

	if (formula)
		formula->text = strdup(chart->values[value].name);
	if (!formula || !formula->text)
		return NULL;
	formula->root = read_value(&(struct reader){ .chart = chart,
						     .formula = formula,
						     .at = strchr(formula->text, '\0') },
				   value);
	return formula->root ? TAKE(formula) : NULL;
}

void formula_free(struct formula *formula)
{
	if (!formula)
		return;
	node_free(formula->root);
	free(formula->text);
	free(formula);
}

const char *formula_text(const struct formula *formula)
{
	return formula->text;
}

void formula_add_reads(const struct formula *formula, struct value_set *reads)
{
	value_set_join(reads, &formula->reads);
}

int formula_sole_value(const struct formula *formula)
{
	return formula->root->members.size == 0 ? formula->root->value : -1;
}
