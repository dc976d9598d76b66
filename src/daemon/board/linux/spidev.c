/* SPDX-License-Identifier: MIT */
#include "board/linux/spidev.h"

#include <fcntl.h>
#include <limits.h>
#include <linux/spi/spidev.h>
#include <sys/ioctl.h>

#include "base/cleanup.h"
#include "base/file.h"
#include "board/linux/node.h"

#define BUFSIZ_PATH "/sys/module/spidev/parameters/bufsiz"
#define BUFSIZ_DEFAULT 4096

int spidev_set_mode(int fd, int mode)
{
	uint8_t bits = mode == 3 ? SPI_MODE_3 : SPI_MODE_0;

	return ioctl(fd, SPI_IOC_WR_MODE, &bits) < 0 ? -errno : 0;
}

int spidev_open(const char *path, int mode, struct error *error)
{
	AUTO_CLOSE int fd = open(path, O_RDWR | O_CLOEXEC | O_NOCTTY | O_NONBLOCK);
	int r;

	if (fd < 0)
		return node_open_failed(path, -errno, error);

	r = spidev_set_mode(fd, mode);
	if (r == -ENOTTY)
		return error_set(error, ERROR_INVALID_ARGUMENT, "%s is not an SPI device", path);
	if (r < 0)
		return error_set(error, ERROR_OFFLINE, "cannot set SPI mode %d on %s: %s", mode,
				 path, strerror(-r));
	return TAKE_FD(fd);
}

int spidev_write(int fd, uint32_t clock_hz, const uint8_t *bytes, size_t size, bool keep_selected)
{
	struct spi_ioc_transfer transfer = {
		.tx_buf = (uintptr_t)bytes,
		.len = size,
		.speed_hz = clock_hz,
		.bits_per_word = 8,
		.cs_change = keep_selected,
	};
	int sent = ioctl(fd, SPI_IOC_MESSAGE(1), &transfer);

	if (sent < 0)
		return -errno;
	return (size_t)sent == size ? 0 : -EIO;
}

size_t spidev_message_max(void)
{
	AUTO_BUFFER struct buffer text = { 0 };
	unsigned long size;

	if (file_read(AT_FDCWD, BUFSIZ_PATH, 4 * KIB, &text, NULL) < 0)
		return BUFSIZ_DEFAULT;
	size = strtoul(buffer_text(&text), NULL, 10);
	return size > 0 ? size : BUFSIZ_DEFAULT;
}
