/* SPDX-License-Identifier: MIT */
#include "board/linux/i2cdev.h"

#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <sys/ioctl.h>

#include "base/cleanup.h"
#include "board/link.h"
#include "board/linux/node.h"

int i2cdev_open(const char *path, int address, bool *ret_smbus_only, struct error *error)
{
	AUTO_CLOSE int fd = open(path, O_RDWR | O_CLOEXEC | O_NOCTTY);
	unsigned long functions = 0;

	if (fd < 0)
		return node_open_failed(path, -errno, error);
	if (ioctl(fd, I2C_FUNCS, &functions) < 0)
		return error_set(error, ERROR_INVALID_ARGUMENT, "%s is not an I2C bus", path);
	if (!(functions & (I2C_FUNC_I2C | I2C_FUNC_SMBUS_WRITE_I2C_BLOCK)))
		return error_set(error, ERROR_UNSUPPORTED,
				 "%s cannot send blocks of bytes; choose another bus", path);
	if (ioctl(fd, I2C_SLAVE, (unsigned long)address) < 0)
		return error_set(
			error, ERROR_BUSY, "cannot use address 0x%02X on %s: %s%s", address, path,
			strerror(errno),
			errno == EBUSY ? "; a kernel driver has it, so remove that device's overlay"
				       : "");
	*ret_smbus_only = !(functions & I2C_FUNC_I2C);
	return TAKE_FD(fd);
}

static int write_block(int fd, uint8_t control, const uint8_t *bytes, size_t size)
{
	union i2c_smbus_data data = { .block = { size } };
	struct i2c_smbus_ioctl_data request = { I2C_SMBUS_WRITE, control, I2C_SMBUS_I2C_BLOCK_DATA,
						&data };

	if (size > I2C_SMBUS_BLOCK_MAX)
		return -EMSGSIZE;
	memcpy(data.block + 1, bytes, size);
	return ioctl(fd, I2C_SMBUS, &request) < 0 ? -errno : 0;
}

int i2cdev_write(int fd, bool smbus_only, uint8_t control, const uint8_t *bytes, size_t size)
{
	uint8_t message[1 + I2C_PAYLOAD_MAX] = { control };
	ssize_t sent;

	if (smbus_only)
		return write_block(fd, control, bytes, size);
	if (size > I2C_PAYLOAD_MAX)
		return -EMSGSIZE;
	memcpy(message + 1, bytes, size);
	sent = write(fd, message, 1 + size);
	/* The I2C core refuses a message that is too long with the first, some adapters with the
	 * second. */
	if (sent < 0)
		return errno == EOPNOTSUPP || errno == EINVAL ? -EMSGSIZE : -errno;
	return (size_t)sent == 1 + size ? 0 : -EIO;
}
