/* SPDX-License-Identifier: MIT */
/* Runs each test in a child of its own, and sums up in Criterion's words. */
#include <criterion/criterion.h>
#include <criterion/redirect.h>
#include <stdarg.h>
#include <sys/wait.h>
#include <unistd.h>

#define EXIT_SKIPPED 77

static struct test *tests;
static const struct test *running;
static FILE *redirected;

void test_register(struct test *test)
{
	test->next = tests;
	tests = test;
}

void test_fail(const char *file, int line, const char *format, ...)
{
	va_list arguments;

	printf("%s:%d: assertion failed", file, line);
	va_start(arguments, format);
	vprintf(format, arguments);
	va_end(arguments);
	putchar('\n');
	_exit(EXIT_FAILURE);
}

void test_skip(const char *reason)
{
	printf("ok - %s::%s # SKIP %s\n", running->suite, running->name, reason);
	_exit(EXIT_SKIPPED);
}

void cr_redirect_stderr(void)
{
	char path[] = "/tmp/oledd-stderr-XXXXXX";

	cr_assert_eq(dup2(mkstemp(path), STDERR_FILENO), STDERR_FILENO);
	redirected = fopen(path, "r");
	unlink(path);
}

FILE *cr_get_redirected_stderr(void)
{
	return redirected;
}

static void call(void (*function)(void))
{
	if (function)
		function();
}

_Noreturn static void run(const struct test *test)
{
	struct test suite = { 0 };

	for (const struct test *other = tests; other; other = other->next)
		if (!other->run && strcmp(other->suite, test->suite) == 0)
			suite = *other;
	running = test;
	call(suite.init);
	call(test->init);
	test->run();
	call(test->fini);
	call(suite.fini);
	_exit(EXIT_SUCCESS);
}

int main(void)
{
	int passed = 0, failed = 0;

	setvbuf(stdout, NULL, _IONBF, 0);
	for (const struct test *test = tests; test; test = test->next) {
		int status = -1;
		pid_t child;

		if (!test->run)
			continue;
		child = fork();
		if (child == 0)
			run(test);
		waitpid(child, &status, 0);
		if (status == 0) {
			passed++;
		} else if (!WIFEXITED(status) || WEXITSTATUS(status) != EXIT_SKIPPED) {
			printf("[FAIL] %s::%s: status %#x\n", test->suite, test->name, status);
			failed++;
		}
	}
	printf("Synthesis: Tested: %d | Passing: %d | Failing: %d\n", passed + failed, passed,
	       failed);
	return failed > 0 ? EXIT_FAILURE : EXIT_SUCCESS;
}
