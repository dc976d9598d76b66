/* SPDX-License-Identifier: MIT */
#include <stdio.h>

#include "base/clock.h"
#include "base/unicode.h"
#include "ctl/output.h"
#include "ctl/pictures.h"
#include "face/text.h"
#include "formats/picture-file.h"
#include "formats/play-payload.h"

/* Room for the longest text in UTF-16, with its mark and line end. */
#define TEXT_INPUT_MAX (4 * (size_t)TEXT_BYTES_MAX)

int verb_show(struct ctl *ctl)
{
	const char *panel = ctl->command.arguments[0], *path = ctl->command.arguments[1];
	AUTO_PICTURE struct picture picture = { 0 };
	int r = picture_load(ctl, path, TARGET_PANEL, panel, &picture);

	if (r < 0)
		return r;
	r = ctl_call_and_sync(ctl, panel, OLEDD_LIST("show", panel), picture.options.list,
			      &picture.png);
	if (r == 0 && picture.frame_count > 1)
		print_note(
			"oledctl: this is the first of %u frames; \"oledctl play\" plays them all",
			picture.frame_count);
	return picture_blame(ctl, path, r);
}

static int read_words(struct ctl *ctl, struct buffer *text)
{
	AUTO_BUFFER struct buffer input = { 0 };
	const char *icon = ctl_option(ctl, "icon");
	int r;

	if (icon && strcmp(icon, "-") == 0)
		return ctl_misuse(ctl, "the words and the icon cannot both be standard input");
	r = read_input(ctl, "-", TEXT_INPUT_MAX, &input);
	if (r == 0)
		r = text_file_decode(input.data, input.size, text, &ctl->error);
	while (text->size > 0 && text->data[text->size - 1] == '\n')
		text->data[--text->size] = '\0';
	return r;
}

static int gather_words(struct ctl *ctl, struct buffer *text)
{
	const struct command *command = &ctl->command;

	if (command->argument_count == 2 && command->plain_count == 2 &&
	    strcmp(command->arguments[1], "-") == 0)
		return read_words(ctl, text);
	for (size_t i = 1; i < command->argument_count; i++)
		buffer_printf(text, "%s%s", i > 1 ? " " : "", command->arguments[i]);
	return text->failed ? error_no_memory(&ctl->error) : 0;
}

int verb_text(struct ctl *ctl)
{
	const char *panel = ctl->command.arguments[0], *path = ctl_option(ctl, "icon");
	AUTO_PICTURE struct picture icon = { .options = ctl_request_options(ctl) };
	AUTO_BUFFER struct buffer text = { 0 };
	int r = gather_words(ctl, &text);

	if (r == 0 && text.size > TEXT_BYTES_MAX)
		r = error_set(&ctl->error, ERROR_TOO_LARGE,
			      "the text has %zu bytes; the most is %d", text.size, TEXT_BYTES_MAX);
	if (r == 0 && path)
		r = picture_load(ctl, path, TARGET_PANEL, panel, &icon);
	if (r < 0)
		return r;
	r = ctl_call_and_sync(ctl, panel, OLEDD_LIST("text", panel, buffer_text(&text)),
			      icon.options.list, path ? &icon.png : NULL);
	return path ? picture_blame(ctl, path, r) : r;
}

static void show_progress(unsigned frame_count)
{
	progress_show("Fitting frames", frame_count, 0);
}

/* PNGs are fitted here too: a folder of photographs would not fit in one request, and an error can
 * name its file. */
static int add_file(struct ctl *ctl, struct play_payload *play, const char *path,
		    const struct picture_target *target)
{
	AUTO_BUFFER struct buffer bytes = { 0 };
	struct picture_target made;
	int r = read_input(ctl, path, PICTURE_FILE_BYTES_MAX, &bytes);

	if (r < 0)
		return r;
	r = picture_target_for_file(target, &bytes, &made, &ctl->error);
	if (r == 0)
		r = play_payload_add(play, &bytes, &made.geometry, &made.style, &ctl->error);
	if (r < 0)
		error_prefix(&ctl->error, "%s", input_name(path));
	return r;
}

int verb_play(struct ctl *ctl)
{
	uint64_t interval_us = ctl_time_option(ctl, "interval", NEVER);
	AUTO_PLAY_PAYLOAD struct play_payload play = { interval_us == NEVER ? NULL : &interval_us,
						       show_progress };
	const struct command *command = &ctl->command;
	const char *panel = command->arguments[0];
	struct picture_target target;
	struct request_options options;
	char loops[16];
	int r = picture_target_find(ctl, TARGET_PANEL, panel, &target);

	for (size_t i = 1; r >= 0 && i < command->argument_count; i++)
		r = add_file(ctl, &play, command->arguments[i], &target);
	if (r < 0)
		return r;

	snprintf(loops, sizeof(loops), "%d",
		 ctl_number_option(ctl, "loops",
				   command->argument_count == 2 ? (int)play.loops : 0));
	json_set_int(ctl->result, "frames", play.frame_count);
	options = picture_target_options(ctl, &target);
	request_options_set(&options, "loops", loops);
	request_options_set(&options, "interval", buffer_text(&play.intervals));
	return ctl_call_and_sync(ctl, panel, OLEDD_LIST("play", panel), options.list, &play.pngs);
}
