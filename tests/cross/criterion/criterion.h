/* SPDX-License-Identifier: MIT */
/*
 * As much of Criterion as the unit tests use, for cross builds. Debian has no Criterion for armhf,
 * and it runs a test by executing its program again, which qemu-user alone cannot do.
 */
#pragma once

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct test {
	const char *suite, *name;
	void (*run)(void); /* NULL for the settings of a whole suite */
	void (*init)(void), (*fini)(void);
	double timeout; /* unused: Meson limits the whole program */
	struct test *next;
};

void test_register(struct test *test);
_Noreturn void test_fail(const char *file, int line, const char *format, ...);
_Noreturn void test_skip(const char *reason);

#define TEST_REGISTER(id, ...)                                       \
	__attribute__((constructor)) static void id##_register(void) \
	{                                                            \
		static struct test test = { __VA_ARGS__ };           \
		test_register(&test);                                \
	}

#define TestSuite(suite, ...) TEST_REGISTER(suite, #suite, NULL, NULL, __VA_ARGS__) struct test
#define Test(suite, name, ...)                                                          \
	static void suite##_##name##_run(void);                                         \
	TEST_REGISTER(suite##_##name, #suite, #name, suite##_##name##_run, __VA_ARGS__) \
	static void suite##_##name##_run(void)

#define cr_assert_fail(...) test_fail(__FILE__, __LINE__, " " __VA_ARGS__)
#define cr_assert(condition, ...) ((condition) ? (void)0 : cr_assert_fail(__VA_ARGS__))
#define cr_assert_not(condition, ...) cr_assert(!(condition), __VA_ARGS__)
#define cr_assert_null(pointer, ...) cr_assert(!(pointer), __VA_ARGS__)
#define cr_assert_not_null(pointer, ...) cr_assert((pointer) != NULL, __VA_ARGS__)
#define cr_assert_eq(a, b, ...) cr_assert((a) == (b), __VA_ARGS__)
#define cr_assert_neq(a, b, ...) cr_assert((a) != (b), __VA_ARGS__)
#define cr_assert_lt(a, b, ...) cr_assert((a) < (b), __VA_ARGS__)
#define cr_assert_leq(a, b, ...) cr_assert((a) <= (b), __VA_ARGS__)
#define cr_assert_gt(a, b, ...) cr_assert((a) > (b), __VA_ARGS__)
#define cr_assert_geq(a, b, ...) cr_assert((a) >= (b), __VA_ARGS__)
#define cr_assert_float_eq(a, b, margin, ...) cr_assert(fabs((a) - (b)) <= (margin), __VA_ARGS__)
#define cr_assert_str_eq(a, b, ...) cr_assert(strcmp(a, b) == 0, __VA_ARGS__)
#define cr_assert_str_neq(a, b, ...) cr_assert(strcmp(a, b) != 0, __VA_ARGS__)
#define cr_assert_str_empty(text, ...) cr_assert(*(text) == '\0', __VA_ARGS__)
#define cr_assert_arr_eq(a, b, size, ...) cr_assert(memcmp(a, b, size) == 0, __VA_ARGS__)
#define cr_assert_arr_neq(a, b, size, ...) cr_assert(memcmp(a, b, size) != 0, __VA_ARGS__)
/* Here a failed expectation ends its test too. */
#define cr_expect cr_assert
#define cr_expect_arr_eq cr_assert_arr_eq
#define cr_expect_eq cr_assert_eq
#define cr_expect_lt cr_assert_lt
#define cr_expect_null cr_assert_null
#define cr_expect_str_eq cr_assert_str_eq
#define cr_log_info(...) (printf(__VA_ARGS__), putchar('\n'))
#define cr_skip_test(reason) test_skip(reason)
