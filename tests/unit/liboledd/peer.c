/* SPDX-License-Identifier: MIT */
#include "peer.h"

#include <poll.h>
#include <stdio.h>
#include <sys/socket.h>
#include <sys/un.h>

#include "base/cleanup.h"
#include "base/file.h"

struct oledd *client;
int peer_fd = -1;
struct buffer seen;

void peer_start(void)
{
	char directory[] = "/tmp/oledd-test-XXXXXX";
	struct sockaddr_un address = { .sun_family = AF_UNIX };
	AUTO_CLOSE int listener = socket(AF_UNIX, SOCK_STREAM, 0);

	cr_assert_not_null(mkdtemp(directory));
	snprintf(address.sun_path, sizeof(address.sun_path), "%s/socket", directory);
	cr_assert_eq(bind(listener, (struct sockaddr *)&address, sizeof(address)), 0);
	cr_assert_eq(listen(listener, 1), 0);
	cr_assert_eq(oledd_open(address.sun_path, &client), 0);
	peer_fd = accept(listener, NULL, NULL);
	unlink(address.sun_path);
	rmdir(directory);
}

void peer_stop(void)
{
	oledd_close(TAKE(client));
	close_and_reset(&peer_fd);
	buffer_clear(&seen);
}

void peer_say(const char *text)
{
	cr_assert_eq(write_all(peer_fd, text, strlen(text)), 0);
}

void peer_expect(const char *text)
{
	char arrived[4096] = "";

	recv(peer_fd, arrived, sizeof(arrived) - 1, MSG_DONTWAIT);
	cr_assert_str_eq(arrived, text);
}

bool client_is_ready(void)
{
	struct pollfd wanted = { oledd_get_fd(client), oledd_get_events(client) };

	return poll(&wanted, 1, 0) == 1;
}

int client_settle(void)
{
	int r = 0;

	while (r >= 0 && client_is_ready())
		r = oledd_dispatch(client, 0);
	return r;
}

void note_reply(struct oledd *oledd, int result, const void *data, size_t size, void *userdata)
{
	const char *name = userdata;

	if (result < 0)
		buffer_printf(&seen, "%s %s\n", name, oledd_error_code(oledd));
	else
		buffer_printf(&seen, "%s ok %zu [%s]\n", name, size, (const char *)data);
}

void note_event(UNUSED struct oledd *oledd, const struct oledd_event *event, UNUSED void *userdata)
{
	const char *name;

	buffer_printf(&seen, "%s", oledd_event_kind(event));
	for (size_t i = 0; (name = oledd_event_field_name(event, i)); i++)
		buffer_printf(&seen, " %s<%s>", name, oledd_event_field(event, name));
	buffer_printf(&seen, "\n");
}
