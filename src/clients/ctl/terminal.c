/* SPDX-License-Identifier: MIT */
#include "ctl/terminal.h"

#include <sys/ioctl.h>
#include <sys/signalfd.h>

#include "base/cleanup.h"
#include "base/file.h"
#include "base/parse.h"

/* The alternate screen, and the cursor. */
#define ENTER "\033[?1049h\033[?25l"
#define LEAVE "\033[0m\033[?25h\033[?1049l"

static void enter(struct terminal *terminal)
{
	terminal->has_keys = tcgetattr(STDIN_FILENO, &terminal->old_modes) == 0;
	if (terminal->has_keys) {
		struct termios modes = terminal->old_modes;

		modes.c_lflag &= ~(tcflag_t)(ICANON | ECHO);
		modes.c_cc[VMIN] = 1;
		modes.c_cc[VTIME] = 0;
		tcsetattr(STDIN_FILENO, TCSANOW, &modes);
	}
	write_all(STDOUT_FILENO, ENTER, strlen(ENTER));
}

static void leave(const struct terminal *terminal)
{
	write_all(STDOUT_FILENO, LEAVE, strlen(LEAVE));
	if (terminal->has_keys)
		tcsetattr(STDIN_FILENO, TCSAFLUSH, &terminal->old_modes);
}

int terminal_open(struct terminal *terminal, struct error *error)
{
	static const int signals[] = { SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGWINCH };
	sigset_t mask;

	sigemptyset(&mask);
	for (size_t i = 0; i < ARRAY_SIZE(signals); i++)
		sigaddset(&mask, signals[i]);
	*terminal = (struct terminal){ .signal_fd = signalfd(-1, &mask, SFD_CLOEXEC) };
	if (terminal->signal_fd < 0)
		return error_set(error, ERROR_FAILED, "cannot catch signals: %s", strerror(errno));
	sigprocmask(SIG_BLOCK, &mask, &terminal->old_mask);
	enter(terminal);
	return 0;
}

void terminal_close(struct terminal *terminal)
{
	leave(terminal);
	buffer_clear(&terminal->shown);
	close_and_reset(&terminal->signal_fd);
	sigprocmask(SIG_SETMASK, &terminal->old_mask, NULL);
	if (terminal->fatal_signal)
		raise(terminal->fatal_signal);
}

static void suspend(struct terminal *terminal)
{
	sigset_t mask;

	leave(terminal);
	sigprocmask(SIG_SETMASK, &terminal->old_mask, &mask);
	raise(SIGTSTP);
	sigprocmask(SIG_SETMASK, &mask, NULL);
	enter(terminal);
}

void terminal_take_signal(struct terminal *terminal)
{
	struct signalfd_siginfo info;

	if (read(terminal->signal_fd, &info, sizeof(info)) != sizeof(info))
		return;
	if (info.ssi_signo == SIGTSTP)
		suspend(terminal);
	else if (info.ssi_signo != SIGWINCH)
		terminal->fatal_signal = (int)info.ssi_signo;
	buffer_clear(&terminal->shown);
}

static size_t line_size(const char *text)
{
	size_t length = strcspn(text, "\n");

	return length + (text[length] == '\n');
}

void terminal_draw(struct terminal *terminal, struct buffer *lines)
{
	const char *old = buffer_text(&terminal->shown), *new = buffer_text(lines);
	AUTO_BUFFER struct buffer out = { 0 };

	if (terminal->shown.size == 0)
		buffer_printf(&out, "\033[2J");
	for (int row = 1; *old || *new; row++) {
		size_t old_size = line_size(old), new_size = line_size(new);

		/* Erased first: afterwards, that would take the last cell of a full line. */
		if (old_size != new_size || memcmp(old, new, new_size) != 0)
			buffer_printf(&out, "\033[%dH\033[K%.*s", row, (int)strcspn(new, "\n"),
				      new);
		old += old_size;
		new += new_size;
	}
	write_all(STDOUT_FILENO, out.data, out.size);
	buffer_clear(&terminal->shown);
	terminal->shown = *lines;
	*lines = (struct buffer){ 0 };
}

void terminal_get_size(int *ret_columns, int *ret_rows)
{
	const char *columns = getenv("COLUMNS");
	struct winsize size;

	*ret_columns = 80;
	*ret_rows = 24;
	if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 && size.ws_row > 0) {
		*ret_columns = size.ws_col;
		*ret_rows = size.ws_row;
	} else if (columns) {
		parse_int(columns, 1, UINT16_MAX, ret_columns, NULL);
	}
}

bool terminal_has_true_color(void)
{
	const char *kind = getenv("COLORTERM");

	return kind && (strcmp(kind, "truecolor") == 0 || strcmp(kind, "24bit") == 0);
}
