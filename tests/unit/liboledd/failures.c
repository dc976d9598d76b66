/* SPDX-License-Identifier: MIT */
#include <errno.h>
#include <signal.h>
#include <sys/socket.h>

#include "base/cleanup.h"
#include "peer.h"

#define LARGE (4 * MIB)

TestSuite(failures, .init = peer_start, .fini = peer_stop, .timeout = 60);

Test(failures, an_error_gives_errno_code_and_message_and_the_connection_lives)
{
	peer_say("error UnknownPanel \"no panel \\\"x\\\"\"\n");
	cr_assert_eq(oledd_fill(client, "x", "red", NULL), -ENODEV);
	cr_assert_str_eq(oledd_error_code(client), "UnknownPanel");
	cr_assert_str_eq(oledd_error_message(client), "no panel \"x\"");
	peer_say("error Newer \"a\033[2Jb\"\n");
	cr_assert_eq(oledd_pause(client, NULL), -EIO);
	cr_assert_str_eq(oledd_error_code(client), "Newer");
	cr_assert_str_eq(oledd_error_message(client), "a?[2Jb");
	peer_say("ok\n");
	cr_assert_eq(oledd_resume(client, NULL), 0);
}

Test(failures, a_refusal_before_closing_is_reported_rather_than_the_broken_pipe)
{
	AUTO_FREE char *payload = calloc(LARGE, 1);

	signal(SIGPIPE, SIG_DFL);
	oledd_send(client, OLEDD_LIST("show"), NULL, payload, LARGE, note_reply, (void *)"show");
	oledd_send(client, OLEDD_LIST("sync"), NULL, NULL, 0, note_reply, (void *)"sync");
	peer_say("error TooLarge \"too much\"\n");
	close_and_reset(&peer_fd);
	cr_assert_eq(client_settle(), -ECONNRESET);
	cr_assert_str_eq(buffer_text(&seen), "show TooLarge\nsync Disconnected\n");
}

Test(failures, after_an_early_refusal_the_payload_is_kept_until_it_has_gone)
{
	AUTO_FREE char *payload = calloc(LARGE, 1);
	char sink[64 * KIB];
	size_t total = 0;
	ssize_t n;

	oledd_send(client, OLEDD_LIST("show"), NULL, payload, LARGE, note_reply, (void *)"show");
	peer_say("error UnknownPanel \"no\"\n");
	client_settle();
	cr_assert_eq(seen.size, 0);
	while ((n = recv(peer_fd, sink, sizeof(sink), MSG_DONTWAIT)) > 0) {
		total += n;
		client_settle();
	}
	cr_assert_eq(total, strlen("show size=4194304\n") + LARGE);
	cr_assert_str_eq(buffer_text(&seen), "show UnknownPanel\n");
}

Test(failures, a_daemon_that_turns_the_connection_away_is_quoted)
{
	peer_say("error AccessDenied \"join the group\"\n");
	close_and_reset(&peer_fd);
	cr_assert_eq(client_settle(), -EACCES);
	cr_assert_eq(oledd_pause(client, NULL), -EACCES);
	cr_assert_str_eq(oledd_error_message(client), "join the group");
}

Test(failures, a_reply_that_is_cut_short_gives_no_data)
{
	char *json = NULL;

	peer_say("ok size=10\n{");
	shutdown(peer_fd, SHUT_WR);
	cr_assert_eq(oledd_status(client, NULL, &json), -ECONNRESET);
	cr_assert_null(json);
}

Test(failures, nonsense_ends_the_connection)
{
	char endless[20 * KIB] = "";
	const char *const lines[] = { "HTTP/1.1 400\n", "ok size=-1\n", "ok size=999999999999\n",
				      "error\n",	"\n",		"ok \"\n",
				      endless };

	memset(endless, 'x', sizeof(endless) - 1);
	for (size_t i = 0; i < ARRAY_SIZE(lines); i++) {
		peer_say(lines[i]);
		cr_assert_eq(oledd_pause(client, NULL), -EPROTO, "line %zu", i);
		peer_stop();
		peer_start();
	}
}

Test(failures, a_silent_daemon_times_out_and_its_late_reply_is_never_mistaken)
{
	oledd_set_timeout(client, 20);
	cr_assert_eq(oledd_pause(client, NULL), -ETIMEDOUT);
	cr_assert_str_eq(oledd_error_code(client), "Timeout");
	send(peer_fd, "ok\n", 3, MSG_NOSIGNAL);
	cr_assert_eq(oledd_resume(client, NULL), -ETIMEDOUT);
}

Test(failures, the_path_comes_from_the_environment_or_is_the_usual_one)
{
	struct oledd *other = NULL;
	char long_path[200] = "";

	setenv("OLEDD_SOCKET", "", 1);
	cr_assert_str_eq(oledd_default_path(), "/run/oledd/socket");
	setenv("OLEDD_SOCKET", "/dev/null/socket", 1);
	cr_assert_eq(oledd_open(NULL, &other), -ENOTDIR);
	memset(long_path, 'x', sizeof(long_path) - 1);
	cr_assert_eq(oledd_open(long_path, &other), -ENAMETOOLONG);
	cr_assert_null(other);
}
