/* SPDX-License-Identifier: MIT */
#include "run/keyboard.h"

#include "deck/keymap.h"

#if HAVE_EVDEV
#include <fcntl.h>
#include <libevdev/libevdev-uinput.h>
#include <string.h>

#include "base/cleanup.h"
#include "base/library.h"

#define DEVICE "/dev/uinput"

/* clang-format off */
#define FUNCTIONS(F) \
	F(libevdev_new) F(libevdev_free) F(libevdev_set_name) F(libevdev_enable_event_code) \
	F(libevdev_event_code_get_name) F(libevdev_uinput_create_from_device) \
	F(libevdev_uinput_destroy) F(libevdev_uinput_write_event)
/* clang-format on */
DEFINE_LIBRARY(evdev, "libevdev.so.2", FUNCTIONS);

struct keyboard {
	int fd;
	struct libevdev_uinput *device;
	int holders[KEY_CNT];
};

/* With every key, so that it need not change with the deck; and with no button, which would make a
 * mouse or a joystick of it. */
static int create(struct keyboard *keyboard)
{
	struct libevdev *model = evdev.libevdev_new();
	int r;

	if (!model)
		return -ENOMEM;
	evdev.libevdev_set_name(model, "oledd keys");
	for (unsigned code = 1; code < KEY_MAX; code++) {
		const char *name = evdev.libevdev_event_code_get_name(EV_KEY, code);

		if (name && strncmp(name, "KEY_", 4) == 0)
			evdev.libevdev_enable_event_code(model, EV_KEY, code, NULL);
	}
	r = evdev.libevdev_uinput_create_from_device(model, keyboard->fd, &keyboard->device);
	evdev.libevdev_free(model);
	return r;
}

int keyboard_open(struct keyboard **ret, struct error *error)
{
	AUTO_FREE struct keyboard *keyboard = NULL;
	AUTO_CLOSE int fd = open(DEVICE, O_RDWR | O_CLOEXEC);
	int r;

	if (fd < 0 && (errno == EACCES || errno == EPERM))
		return error_set(error, ERROR_ACCESS_DENIED,
				 "no keys can be typed, as " DEVICE
				 " is for the group uinput; join it with \"sudo usermod -aG uinput "
				 "$USER\" and log in again");
	if (fd < 0)
		return error_set(error, ERROR_FAILED,
				 "no keys can be typed: " DEVICE
				 ": %s; load its driver with \"sudo modprobe uinput\"",
				 strerror(errno));
	if (!library_load(&evdev.library))
		return error_set(error, ERROR_UNSUPPORTED,
				 "typing keys needs libevdev; install libevdev2");
	keyboard = calloc(1, sizeof(*keyboard));
	if (!keyboard)
		return error_no_memory(error);
	keyboard->fd = fd;
	r = create(keyboard);
	if (r < 0)
		return error_set(error, ERROR_FAILED, "cannot make a keyboard: %s", strerror(-r));
	TAKE_FD(fd);
	*ret = TAKE(keyboard);
	return 0;
}

void keyboard_close(struct keyboard *keyboard)
{
	if (!keyboard)
		return;
	evdev.libevdev_uinput_destroy(keyboard->device);
	close(keyboard->fd);
	free(keyboard);
}

static void report(struct keyboard *keyboard, unsigned code, bool down)
{
	evdev.libevdev_uinput_write_event(keyboard->device, EV_KEY, code, down);
	evdev.libevdev_uinput_write_event(keyboard->device, EV_SYN, SYN_REPORT, 0);
}

void keyboard_press(struct keyboard *keyboard, const struct chord *chord)
{
	for (int i = 0; i < chord->count; i++)
		if (keyboard->holders[chord->codes[i]]++ == 0)
			report(keyboard, chord->codes[i], true);
}

void keyboard_release(struct keyboard *keyboard, const struct chord *chord)
{
	for (int i = chord->count - 1; i >= 0; i--)
		if (--keyboard->holders[chord->codes[i]] == 0)
			report(keyboard, chord->codes[i], false);
}
#else
int keyboard_open(UNUSED struct keyboard **ret, struct error *error)
{
	return error_set(error, ERROR_UNSUPPORTED, NO_TYPING_MESSAGE);
}

/* As none opens, nothing reaches the rest. */

void keyboard_close(UNUSED struct keyboard *keyboard)
{
}

void keyboard_press(UNUSED struct keyboard *keyboard, UNUSED const struct chord *chord)
{
}

void keyboard_release(UNUSED struct keyboard *keyboard, UNUSED const struct chord *chord)
{
}
#endif
