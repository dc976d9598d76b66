/* SPDX-License-Identifier: MIT */
#include <errno.h>
#include <sys/socket.h>

#include "base/cleanup.h"
#include "peer.h"

TestSuite(requests, .init = peer_start, .fini = peer_stop, .timeout = 60);

static int send_word(const char *word)
{
	return oledd_send(client, OLEDD_LIST(word), NULL, NULL, 0, note_reply, (void *)word);
}

Test(requests, text_that_looks_like_protocol_stays_text)
{
	peer_say("ok\n");
	cr_assert_eq(oledd_text(client, "key", "size=5", NULL, 0, NULL), 0);
	peer_say("ok\n");
	cr_assert_eq(oledd_text(client, "key", "a\nsync", NULL, 0, OLEDD_LIST("color", "b c")), 0);
	peer_expect("text key \"size=5\"\ntext key \"a\\nsync\" color=\"b c\"\n");
}

Test(requests, an_option_without_a_value_is_left_out)
{
	peer_say("ok\n");
	cr_assert_eq(oledd_show(client, "key", "PNG", 3, OLEDD_LIST("fit", NULL, "for", "3s")), 0);
	peer_expect("show key size=3 for=3s\nPNG");
}

Test(requests, what_would_break_the_framing_is_never_sent)
{
	const int numbers[100] = { 0 };

	cr_assert_eq(oledd_fill(client, "key", "red", OLEDD_LIST("size", "5")), -EINVAL);
	cr_assert_eq(oledd_fill(client, "key", "red", OLEDD_LIST("a\nb", "5")), -EINVAL);
	cr_assert_eq(oledd_call(client, OLEDD_LIST(NULL), NULL, NULL, 0, NULL, NULL), -EINVAL);
	cr_assert_eq(oledd_draw(client, "key", "line", numbers, 100, NULL), -EINVAL);
	cr_assert_eq(oledd_send(client, OLEDD_LIST("show"), NULL, "x", 1, NULL, NULL), -EINVAL);
	cr_assert_str_eq(oledd_error_code(client), "InvalidArgument");
	peer_expect("");
}

Test(requests, a_result_is_handed_over_with_a_final_nul)
{
	AUTO_FREE char *json = NULL;
	AUTO_FREE char *empty = NULL;

	peer_say("ok size=3\n{}\n");
	cr_assert_eq(oledd_status(client, NULL, &json), 0);
	cr_assert_str_eq(json, "{}\n");
	peer_say("ok\n");
	cr_assert_eq(oledd_store_attribute(client, "key", 7, "none", NULL, &empty), 0);
	cr_assert_str_eq(empty, "");
	peer_expect("status\nstore attribute key 7 none\n");
}

Test(requests, replies_find_their_requests_however_the_bytes_are_cut)
{
	static const char script[] = "ok size=9\nevent a\n\nevent press panel=k\n"
				     "error Offline \"no\"\nok later=1\n";

	oledd_on_event(client, note_event, NULL);
	for (size_t step = 1; step < sizeof(script); step++) {
		cr_assert_eq(send_word("one") | send_word("two") | send_word("three"), 0);
		peer_expect("one\ntwo\nthree\n");
		for (size_t at = 0; at < strlen(script); at += step) {
			send(peer_fd, script + at, MIN(step, strlen(script) - at), 0);
			cr_assert_geq(client_settle(), 0);
		}
		cr_assert_str_eq(buffer_text(&seen), "one ok 9 [event a\n\n]\npress panel<k>\n"
						     "two Offline\nthree ok 0 []\n");
		buffer_clear(&seen);
	}
}

Test(requests, a_blocking_call_leaves_earlier_replies_for_dispatch)
{
	send_word("one");
	peer_say("error Busy \"later\"\nok\n");
	cr_assert_eq(oledd_pause(client, NULL), 0);
	cr_assert_eq(seen.size, 0);
	client_settle();
	cr_assert_str_eq(buffer_text(&seen), "one Busy\n");
}

Test(requests, a_large_payload_goes_out_of_the_callers_memory_as_the_socket_drains)
{
	const size_t size = 4 * MIB;
	AUTO_FREE char *payload = calloc(size, 1);
	AUTO_BUFFER struct buffer arrived = { 0 };
	ssize_t n;

	cr_assert_eq(oledd_send(client, OLEDD_LIST("show"), NULL, payload, size, note_reply,
				(void *)"show"),
		     0);
	cr_assert_not(client_is_ready());
	payload[size - 1] = '!';
	buffer_reserve(&arrived, 2 * size);
	while ((n = recv(peer_fd, arrived.data + arrived.size, size, MSG_DONTWAIT)) > 0) {
		buffer_commit(&arrived, n);
		client_settle();
	}
	cr_assert_eq(arrived.size, strlen("show size=4194304\n") + size);
	cr_assert_eq(arrived.data[arrived.size - 1], '!');
}

Test(requests, outstanding_requests_are_bounded_and_room_returns)
{
	for (int i = 0; i < 1024; i++)
		cr_assert_eq(send_word("sync"), 0);
	cr_assert_eq(send_word("sync"), -EBUSY);
	peer_say("ok\n");
	client_settle();
	cr_assert_eq(send_word("sync"), 0);
}

Test(requests, closing_cancels_each_outstanding_request_once)
{
	send_word("one");
	send_word("two");
	oledd_close(TAKE(client));
	cr_assert_str_eq(buffer_text(&seen), "one Disconnected\ntwo Disconnected\n");
}
