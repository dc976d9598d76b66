/* SPDX-License-Identifier: MIT */
#include <errno.h>

#include "base/cleanup.h"
#include "peer.h"

TestSuite(events, .init = peer_start, .fini = peer_stop, .timeout = 60);

Test(events, one_that_arrives_during_a_blocking_call_keeps_the_descriptor_ready)
{
	oledd_on_event(client, note_event, NULL);
	peer_say("event press panel=a\nok\nevent status reason=\"no \\\"bus\\\"\" new=\"\"\n");
	cr_assert_eq(oledd_sync(client, NULL, NULL), 0);
	cr_assert(client_is_ready());
	cr_assert_eq(oledd_dispatch(client, 0), 2);
	cr_assert_str_eq(buffer_text(&seen), "press panel<a>\nstatus reason<no \"bus\"> new<>\n");
	cr_assert_not(client_is_ready());
}

static void answer_a_press(struct oledd *oledd, const struct oledd_event *event, void *userdata)
{
	note_event(oledd, event, userdata);
	cr_assert_null(oledd_event_field(event, "missing"));
	cr_assert_eq(oledd_dispatch(oledd, 0), -EDEADLK);
	if (strcmp(oledd_event_kind(event), "press") != 0)
		return;
	peer_say("event release panel=a\nok\n");
	cr_assert_eq(oledd_fill(oledd, oledd_event_field(event, "panel"), "red", NULL), 0);
}

Test(events, a_callback_may_make_blocking_calls)
{
	oledd_on_event(client, answer_a_press, NULL);
	peer_say("event press panel=a\n");
	client_settle();
	peer_expect("fill a red\n");
	cr_assert_str_eq(buffer_text(&seen), "press panel<a>\nrelease panel<a>\n");
}

static void close_at_once(struct oledd *oledd, const struct oledd_event *event, void *userdata)
{
	note_event(oledd, event, userdata);
	oledd_close(oledd);
}

Test(events, a_callback_may_close_the_handle)
{
	oledd_on_event(client, close_at_once, NULL);
	oledd_send(client, OLEDD_LIST("sync"), NULL, NULL, 0, note_reply, (void *)"sync");
	peer_say("event first\nevent second\n");
	cr_assert_eq(oledd_dispatch(TAKE(client), -1), 1);
	cr_assert_str_eq(buffer_text(&seen), "first\nsync Disconnected\n");
}

Test(events, the_last_ones_are_delivered_before_the_loss_is_reported)
{
	oledd_on_event(client, note_event, NULL);
	peer_say("event overflow\n");
	close_and_reset(&peer_fd);
	cr_assert_eq(oledd_sync(client, NULL, NULL), -ECONNRESET);
	cr_assert_eq(client_settle(), -ECONNRESET);
	cr_assert_str_eq(buffer_text(&seen), "overflow\n");
}

Test(events, a_client_that_never_dispatches_does_not_grow_for_ever)
{
	AUTO_BUFFER struct buffer burst = { 0 };
	int r = 0;

	oledd_on_event(client, note_event, NULL);
	for (int i = 0; i < 500; i++)
		buffer_printf(&burst, "event timer panel=a\n");
	buffer_printf(&burst, "ok\n");
	for (int i = 0; i < 200 && r == 0; i++) {
		peer_say(buffer_text(&burst));
		r = oledd_sync(client, NULL, NULL);
	}
	cr_assert_eq(r, -ENOBUFS);
}
