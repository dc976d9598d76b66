/* SPDX-License-Identifier: MIT */
#include "ctl/ctl.h"

#include <limits.h>
#include <stdio.h>

#include "base/clock.h"
#include "base/parse.h"
#include "ctl/output.h"

void ctl_clear(struct ctl *ctl)
{
	oledd_close(ctl->oledd);
	json_object_put(ctl->status);
	json_object_put(ctl->result);
	command_clear(&ctl->command);
}

const char *ctl_option(const struct ctl *ctl, const char *name)
{
	return command_option(&ctl->command, name);
}

int ctl_number_option(const struct ctl *ctl, const char *name, int fallback)
{
	const char *text = ctl_option(ctl, name);

	if (text)
		parse_pixels(text, INT32_MIN, INT32_MAX, &fallback, NULL);
	return fallback;
}

uint64_t ctl_time_option(const struct ctl *ctl, const char *name, uint64_t fallback_us)
{
	const char *text = ctl_option(ctl, name);

	if (text)
		parse_duration(text, &fallback_us, NULL);
	return fallback_us;
}

void request_options_set(struct request_options *options, const char *name, const char *value)
{
	for (size_t i = 0; i + 2 < ARRAY_SIZE(options->list); i += 2) {
		if (!options->list[i] || strcmp(options->list[i], name) == 0) {
			options->list[i] = name;
			options->list[i + 1] = value;
			return;
		}
	}
}

struct request_options ctl_request_options(const struct ctl *ctl)
{
	const struct verb_option *const *known = verb_options(ctl->command.verb);
	struct request_options options = { 0 };

	for (size_t i = 0; known[i]; i++)
		if (known[i]->request_name && ctl->command.values[i])
			request_options_set(&options, known[i]->request_name,
					    ctl->command.values[i]);
	return options;
}

int ctl_connect(struct ctl *ctl)
{
	const char *path = ctl->command.socket ? ctl->command.socket : oledd_default_path();
	int r = ctl->oledd ? 0 : oledd_open(path, &ctl->oledd);

	if (r == -ENOENT || r == -ECONNREFUSED)
		return error_set(
			&ctl->error, ERROR_OFFLINE,
			"no daemon listens on %s; start it with \"sudo systemctl start oledd\", "
			"or without hardware with \"oledd --simulate --socket PATH\" and "
			"name that path with --socket or $OLEDD_SOCKET",
			path);
	if (r == -EACCES)
		return error_set(&ctl->error, ERROR_ACCESS_DENIED,
				 "%s is for root and the group oledd; join it with "
				 "\"sudo usermod -aG oledd $USER\" and log in again",
				 path);
	if (r < 0)
		return error_set(&ctl->error, ERROR_FAILED, "cannot connect to %s: %s", path,
				 strerror(-r));
	return 0;
}

int ctl_check(struct ctl *ctl, int result)
{
	const char *code;

	if (result >= 0)
		return result;
	code = oledd_error_code(ctl->oledd);
	snprintf(ctl->daemon_code, sizeof(ctl->daemon_code), "%s", code);
	error_format(&ctl->error, error_code_from_name(code), "%s",
		     oledd_error_message(ctl->oledd));
	/* Only the daemon knows how many words a shape takes, for one. */
	ctl->misused |= ctl->error.code == ERROR_BAD_REQUEST;
	return result;
}

int ctl_call(struct ctl *ctl, const char *const *words, const char *const *options,
	     const struct buffer *payload, struct buffer *ret_reply)
{
	void *data = NULL;
	size_t size = 0;
	int r = ctl_connect(ctl);

	if (r < 0)
		return r;
	r = oledd_call(ctl->oledd, words, options, payload ? buffer_text(payload) : NULL,
		       payload ? payload->size : 0, ret_reply ? &data : NULL, &size);
	if (r == 0 && ret_reply)
		*ret_reply = (struct buffer){ .data = data, .size = size, .capacity = size + 1 };
	return ctl_check(ctl, r);
}

int ctl_call_json(struct ctl *ctl, const char *const *words, const char *const *options,
		  const struct buffer *payload, struct json_object **ret)
{
	AUTO_BUFFER struct buffer reply = { 0 };
	struct json_object *json;
	int r = ctl_call(ctl, words, options, payload, &reply);

	if (r < 0)
		return r;
	json = json_tokener_parse(buffer_text(&reply));
	if (!json)
		return error_set(&ctl->error, ERROR_FAILED, "the reply to \"%s\" is not JSON",
				 words[0]);
	*ret = json;
	return 0;
}

/* What a client owns goes when it does. */
static int stay(struct ctl *ctl)
{
	uint64_t now_us = clock_now_us();
	uint64_t deadline_us = clock_add(now_us, ctl_time_option(ctl, "for", NEVER));
	int r = 0;

	for (; r >= 0 && now_us < deadline_us; now_us = clock_now_us())
		r = oledd_dispatch(ctl->oledd,
				   (int)MIN((deadline_us - now_us) / US_PER_MS + 1, INT_MAX));
	return r < 0 ? ctl_check(ctl, r) : 0;
}

static void print_warnings(struct ctl *ctl, const char *lines)
{
	struct json_object *list =
		*lines ? json_set(ctl->result, "warnings", json_object_new_array()) : NULL;

	for (const char *end; (end = strchr(lines, '\n')); lines = end + 1) {
		json_append(list, json_object_new_string_len(lines, (int)(end - lines)));
		print_note("oledctl: warning: %.*s", (int)(end - lines), lines);
	}
}

int ctl_call_and_sync(struct ctl *ctl, const char *panel, const char *const *words,
		      const char *const *options, const struct buffer *payload)
{
	AUTO_BUFFER struct buffer warnings = { 0 };
	int r = ctl_call(ctl, words, options, payload, &warnings);

	if (r < 0)
		return r;
	print_warnings(ctl, buffer_text(&warnings));
	r = ctl_check(ctl, oledd_sync(ctl->oledd, panel, NULL));
	if (r < 0)
		error_prefix(&ctl->error, "accepted, but not on the glass");
	if (!ctl_option(ctl, "owned") || (r < 0 && ctl->error.code != ERROR_OFFLINE))
		return r;
	if (r < 0)
		print_note("oledctl: %s", ctl->error.message);
	return stay(ctl);
}

int ctl_sync_online(struct ctl *ctl)
{
	int r = ctl_status(ctl);

	for (size_t i = 0; r == 0 && i < ctl_panel_count(ctl); i++) {
		r = oledd_sync(ctl->oledd, ctl_panel_at(ctl, i).name, NULL);
		r = r == error_code_errno(ERROR_OFFLINE) ? 0 : ctl_check(ctl, r);
	}
	return r;
}
