/* SPDX-License-Identifier: MIT */
#include <fcntl.h>

#include "ctl/help.h"
#include "ctl/output.h"

#define EXIT_MISUSED 2

/* Otherwise the socket would take the place of a closed stream, and be sent what we print. */
static void occupy_standard_streams(void)
{
	for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
		if (fcntl(fd, F_GETFD) < 0 && open("/dev/null", O_RDONLY) < 0)
			exit(EXIT_FAILURE);
}

static int run(struct ctl *ctl, char *const *words, size_t count)
{
	struct command *command = &ctl->command;
	int r = command_parse(command, words, count, &ctl->error);

	if (r == 0 && command->help) {
		help_print(ctl);
		return 0;
	}
	if (r == 0 && command->version) {
		json_set_text(ctl->result, "version", OLEDD_VERSION);
		if (!command->json)
			print_line("oledctl %s", OLEDD_VERSION);
		return 0;
	}
	if (r == 0)
		r = command_check(command, &ctl->error);
	ctl->misused = r < 0;
	return r < 0 ? r : command->verb->run(ctl);
}

static void report_failure(struct ctl *ctl)
{
	const struct command *command = &ctl->command;
	const char *code = *ctl->daemon_code ? ctl->daemon_code : error_code_name(ctl->error.code);
	const char *topic = command->verb ? command->verb->name : command->group;
	struct json_object *error;

	print_note("oledctl: %s", ctl->error.message);
	if (ctl->misused)
		print_note("Try \"oledctl %s%s--help\".", topic ? topic : "", topic ? " " : "");
	if (!command->json)
		return;

	if (!json_member(ctl->result, "ok"))
		set_result(ctl, json_object_new_object());
	error = json_object_new_object();
	json_set_text(error, "code", code);
	json_set_text(error, "message", ctl->error.message);
	json_set_flag(ctl->result, "ok", false);
	json_object_object_add(ctl->result, "error", error);
	print_json(ctl->result);
}

int main(int argc, char **argv)
{
	__attribute__((cleanup(ctl_clear))) struct ctl ctl = { .result = json_object_new_object() };
	int r;

	if (!ctl.result || argc < 1)
		return EXIT_FAILURE;
	occupy_standard_streams();
	if (argc > 1 && strcmp(argv[1], "--complete") == 0) {
		complete_print(argv + 2, argc - 2);
		return EXIT_SUCCESS;
	}

	json_set_flag(ctl.result, "ok", true);
	r = run(&ctl, argv + 1, argc - 1);
	if (r >= 0 && ctl.command.json && !ctl.result_printed)
		print_json(ctl.result);
	if (r >= 0)
		r = output_flush(&ctl);
	if (r >= 0)
		return EXIT_SUCCESS;
	report_failure(&ctl);
	return ctl.misused ? EXIT_MISUSED : EXIT_FAILURE;
}
