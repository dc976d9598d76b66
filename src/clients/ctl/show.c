/* SPDX-License-Identifier: MIT */
#include <stdio.h>

#include "base/clock.h"
#include "base/unicode.h"
#include "ctl/output.h"
#include "ctl/pictures.h"
#include "face/face.h"
#include "formats/play-payload.h"

/* Room for the longest text in UTF-16, with its mark and line end. */
#define TEXT_INPUT_MAX (4 * (size_t)TEXT_BYTES_MAX)
#define LOOPS_TEXT_SIZE 16

int verb_show(struct ctl *ctl)
{
	const char *panel = ctl->command.arguments[0], *path = ctl->command.arguments[1];
	AUTO_PICTURE struct picture picture = { 0 };
	int r = picture_load(ctl, path, TARGET_PANEL, panel, &picture);

	if (r < 0)
		return r;
	request_options_set(&picture.options, "warnings", "yes");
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

/* A line end is hard to type in a shell, so \n is one, and \\n is those two characters. */
static void append_unescaped(struct buffer *text, const char *word)
{
	for (const char *mark; (mark = strstr(word, "\\n")); word = mark + 2) {
		bool literal = mark > word && mark[-1] == '\\';

		buffer_printf(text, "%.*s%c", (int)(mark - word), word, literal ? 'n' : '\n');
	}
	buffer_printf(text, "%s", word);
}

static int gather_words(struct ctl *ctl, struct buffer *text)
{
	const struct command *command = &ctl->command;

	if (command->argument_count == 2 && command->plain_count == 2 &&
	    strcmp(command->arguments[1], "-") == 0)
		return read_words(ctl, text);
	for (size_t i = 1; i < command->argument_count; i++) {
		buffer_printf(text, "%s", i > 1 ? " " : "");
		append_unescaped(text, command->arguments[i]);
	}
	return text->failed ? error_no_memory(&ctl->error) : 0;
}

/* Checked here too, so that a mistake is told as one of the command line. */
static int read_face(struct ctl *ctl, const struct request_options *options, struct face *face)
{
	for (const char *const *option = options->list; *option; option += 2) {
		int r = face_set(face, option[0], option[1], &ctl->error);

		ctl->misused |= r < 0;
		if (r < 0)
			return r;
	}
	if (ctl->command.argument_count == 1 && face->meter.type == METER_NONE && !face->has_qr &&
	    !ctl_option(ctl, "icon"))
		return ctl_misuse(
			ctl,
			"text takes PANEL WORDS..., unless it has a QR code, an icon or a meter");
	return 0;
}

static int read_icon(struct ctl *ctl, const char *path, const struct style *style,
		     struct play_payload *icon)
{
	AUTO_BUFFER struct buffer bytes = { 0 };
	int r = read_input(ctl, path, PICTURE_FILE_BYTES_MAX, &bytes);

	if (r < 0)
		return r;
	r = play_payload_set_icon(icon, &bytes, style, &ctl->error);
	if (r < 0)
		error_prefix(&ctl->error, "%s", input_name(path));
	return r;
}

int verb_text(struct ctl *ctl)
{
	const char *panel = ctl->command.arguments[0], *path = ctl_option(ctl, "icon");
	struct request_options options = ctl_request_options(ctl);
	AUTO_PLAY_PAYLOAD struct play_payload icon = { 0 };
	AUTO_BUFFER struct buffer text = { 0 };
	AUTO_BUFFER struct buffer widest = { 0 };
	char loops[LOOPS_TEXT_SIZE];
	struct face face = { 0 };
	int r = read_face(ctl, &options, &face);

	if (ctl_option(ctl, "widest")) {
		append_unescaped(&widest, ctl_option(ctl, "widest"));
		request_options_set(&options, "widest", buffer_text(&widest));
	}
	if (r == 0)
		r = gather_words(ctl, &text);
	if (r == 0 && text.size > TEXT_BYTES_MAX)
		r = error_set(&ctl->error, ERROR_TOO_LARGE,
			      "the text has %zu bytes; the most is %d", text.size, TEXT_BYTES_MAX);
	if (r == 0 && path)
		r = read_icon(ctl, path, &face.style, &icon);
	if (r < 0)
		return r;
	if (icon.frame_count > 1) {
		snprintf(loops, sizeof(loops), "%u", icon.last_file.plays);
		request_options_set(&options, "loops", loops);
		request_options_set(&options, "interval", buffer_text(&icon.intervals));
	}
	request_options_set(&options, "warnings", "yes");
	r = ctl_call_and_sync(ctl, panel, OLEDD_LIST("text", panel, buffer_text(&text)),
			      options.list, path ? &icon.pngs : NULL);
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
	int r = read_input(ctl, path, PICTURE_FILE_BYTES_MAX, &bytes);

	if (r < 0)
		return r;
	r = play_payload_add(play, &bytes, &target->geometry, &target->style, &ctl->error);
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
	char loops[LOOPS_TEXT_SIZE];
	int r = picture_target_find(ctl, TARGET_PANEL, panel, &target);

	play.unfitted = r >= 0 && target.mixed;
	for (size_t i = 1; r >= 0 && i < command->argument_count; i++)
		r = add_file(ctl, &play, command->arguments[i], &target);
	if (r < 0)
		return r;

	snprintf(loops, sizeof(loops), "%d",
		 ctl_number_option(ctl, "loops",
				   command->argument_count == 2 ? (int)play.last_file.plays : 0));
	json_set_int(ctl->result, "frames", play.frame_count);
	options = picture_target_options(ctl, &target);
	request_options_set(&options, "warnings", "yes");
	request_options_set(&options, "loops", loops);
	request_options_set(&options, "interval", buffer_text(&play.intervals));
	return ctl_call_and_sync(ctl, panel, OLEDD_LIST("play", panel), options.list, &play.pngs);
}
