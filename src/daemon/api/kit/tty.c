/* SPDX-License-Identifier: MIT */
#include "api/kit/tty.h"

#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <poll.h>
#include <stdio.h>
#include <sys/inotify.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <termios.h>

#include "api/access.h"
#include "base/cleanup.h"

#define OPEN_FLAGS (O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC)
#define PTY_FOLDER "/dev/pts/"

static int make_raw(int fd)
{
	struct termios modes;

	if (tcgetattr(fd, &modes) < 0)
		return -errno;
	cfmakeraw(&modes);
	modes.c_iflag &= ~(IXOFF | IXANY | INPCK);
	modes.c_cflag &= ~(CSTOPB | CRTSCTS);
	modes.c_cflag |= CLOCAL | CREAD;
	return cfsetspeed(&modes, B115200) < 0 || tcsetattr(fd, TCSANOW, &modes) < 0 ? -errno : 0;
}

/* Nobody can open it before it is unlocked, so it is never open to the group tty. */
static int set_up(struct pty *pty)
{
	AUTO_CLOSE int slave = -1;
	gid_t group = access_group();
	bool is_shared;

	pty->fd = posix_openpt(OPEN_FLAGS);
	if (pty->fd < 0 || grantpt(pty->fd) < 0 ||
	    ptsname_r(pty->fd, pty->name, sizeof(pty->name)) != 0)
		return -errno;
	is_shared = group != ACCESS_NO_GROUP && chown(pty->name, -1, group) == 0;
	if (chmod(pty->name, is_shared ? 0660 : 0600) < 0 || make_raw(pty->fd) < 0 ||
	    unlockpt(pty->fd) < 0)
		return -errno;

	/* The master reports no hang-up until the other end has been open once. */
	slave = open(pty->name, OPEN_FLAGS);
	if (slave < 0)
		return -errno;
	close_and_reset(&slave);

	pty->watch_fd = inotify_init1(IN_NONBLOCK | IN_CLOEXEC);
	if (pty->watch_fd < 0 ||
	    inotify_add_watch(pty->watch_fd, pty->name, IN_OPEN | IN_CLOSE) < 0)
		return -errno;
	return 0;
}

/* "" if it is no link. */
static const char *link_target(const char *link, char target[PATH_MAX])
{
	ssize_t size = readlink(link, target, PATH_MAX - 1);

	target[MAX(size, 0)] = '\0';
	return target;
}

static bool leads_to_a_pty(const char *link)
{
	char target[PATH_MAX];

	return strncmp(link_target(link, target), PTY_FOLDER, strlen(PTY_FOLDER)) == 0;
}

static int place_link(const char *name, const char *link)
{
	char other[PATH_MAX];

	snprintf(other, sizeof(other), "%s", link);
	/* If this fails, so does symlink(), which says why. */
	mkdir(dirname(other), 0755);
	if (!leads_to_a_pty(link))
		return symlink(name, link) < 0 ? -errno : 0;

	snprintf(other, sizeof(other), "%s.new", link);
	if (leads_to_a_pty(other))
		unlink(other);
	return symlink(name, other) < 0 || rename(other, link) < 0 ? -errno : 0;
}

int pty_open(const char *link, struct pty *ret, struct error *error)
{
	struct pty pty = PTY_NONE;
	int r = set_up(&pty);

	if (r >= 0)
		r = place_link(pty.name, link);
	if (r >= 0) {
		*ret = pty;
		return 0;
	}
	close_and_reset(&pty.watch_fd);
	close_and_reset(&pty.fd);
	if (r == -EEXIST)
		return error_set(error, ERROR_FAILED,
				 "%s exists and is not a link to a pseudo-terminal; "
				 "for a real serial port use \"device\"",
				 link);
	return error_set(error, ERROR_FAILED, "cannot make a pseudo-terminal at %s: %s", link,
			 strerror(-r));
}

void pty_close(struct pty *pty, const char *link)
{
	char target[PATH_MAX];

	if (pty->fd >= 0 && strcmp(link_target(link, target), pty->name) == 0)
		unlink(link);
	close_and_reset(&pty->watch_fd);
	close_and_reset(&pty->fd);
}

bool tty_is_hung_up(int fd)
{
	struct pollfd line = { fd };

	return poll(&line, 1, 0) > 0;
}

bool tty_has_room(int fd)
{
	struct pollfd line = { fd, POLLOUT };

	return poll(&line, 1, 0) > 0 && line.revents & POLLOUT;
}

/* The kernel merges equal events, so the count can drift; it is put right at each hang-up. */
bool pty_take_arrival(struct pty *pty)
{
	struct inotify_event event; /* has no name, on the watch of a file */
	bool arrived = false;

	while (read(pty->watch_fd, &event, sizeof(event)) > 0) {
		if (event.mask & IN_OPEN)
			arrived |= pty->hosts++ == 0;
		else if (event.mask & IN_CLOSE && pty->hosts > 0)
			pty->hosts--;
	}
	return arrived;
}

/* Through the host's end: from the master, a flush would wait for a host's blocked write(). */
int pty_tidy(struct pty *pty, bool in_use)
{
	AUTO_CLOSE int slave = open(pty->name, OPEN_FLAGS);
	struct termios modes;

	if (!in_use)
		pty->hosts = 0;
	if (slave < 0)
		return -errno;
	tcflush(slave, TCIFLUSH);
	if (in_use) {
		/* Our own open must not pass for another host's, which would bring us here again.
		 */
		close_and_reset(&slave);
		pty_take_arrival(pty);
		return 0;
	}
	ioctl(slave, TIOCNXCL);
	if (tcgetattr(slave, &modes) == 0 && modes.c_lflag & (ECHO | ICANON))
		make_raw(slave);
	return 0;
}

int serial_open(const char *path, struct error *error)
{
	AUTO_CLOSE int fd = open(path, OPEN_FLAGS);
	int r = fd < 0 ? -errno : make_raw(fd);

	if (r == -ENOTTY)
		return error_set(error, ERROR_FAILED, "%s is not a serial device", path);
	if (r == -EACCES || r == -EPERM)
		return error_set(error, ERROR_ACCESS_DENIED,
				 "cannot open %s: %s; the service needs the device's group and "
				 "DeviceAllow=, see oledd-kit(7)",
				 path, strerror(-r));
	if (r < 0)
		return error_set(error, ERROR_FAILED, "cannot open %s: %s", path, strerror(-r));
	tcflush(fd, TCIOFLUSH);
	return TAKE_FD(fd);
}

void serial_close(int fd)
{
	/* Or close() would wait up to half a minute for the other side to take what is queued. */
	tcflush(fd, TCOFLUSH);
	close(fd);
}
