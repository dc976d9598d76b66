/* SPDX-License-Identifier: MIT */
/*
 * A board with nothing on it: two SPI buses, an I2C bus and a GPIO chip, below the kernel's own
 * spidev, i2c-dev and GPIO character device. As on a Raspberry Pi, an output keeps its level when
 * it is released.
 *
 * testboard/trace in debugfs has all that happens on the wires, in order:
 *
 *   USEC claim LINE | USEC level LINE 0|1 | USEC select BUS.CS 0|1 | USEC bytes BUS.CS HZ HEX
 *   USEC i2c ADDRESS HEX
 *
 * testboard/control takes "input LINE 0|1", "fail 0|1" and "stall 0|1"; the last two act on SPI bus
 * 0. "contact ROW COLUMN 0|1" joins two lines through a diode, and "plug 0|1" is for what answers
 * at the I2C address 0x3C.
 */
#include <linux/debugfs.h>
#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/gpio/driver.h>
#include <linux/gpio/machine.h>
#include <linux/i2c.h>
#include <linux/irq.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/spi/spi.h>
#include <linux/vmalloc.h>

#define LINE_COUNT 32
#define HELD_LINE 8
#define TRACE_SIZE (64 << 20)
#define HEADING_MAX 64

static DEFINE_SPINLOCK(trace_lock);
static struct debugfs_blob_wrapper trace;
static char name_texts[LINE_COUNT][8];
static const char *names[LINE_COUNT];
static bool levels[LINE_COUNT], outputs[LINE_COUNT], unmasked[LINE_COUNT];
static u32 contacts[LINE_COUNT],
	columns; /* for each column, a bit for each row; a bit for each column */
static bool failing, stalling, unplugged;

static __printf(3, 4) void record(const void *bytes, size_t size, const char *format, ...)
{
	unsigned long flags;
	va_list arguments;

	spin_lock_irqsave(&trace_lock, flags);
	if (!WARN_ON_ONCE(trace.size + HEADING_MAX + 2 * size > TRACE_SIZE)) {
		char *end = (char *)trace.data + trace.size;

		end += sprintf(end, "%lld ", ktime_to_us(ktime_get()));
		va_start(arguments, format);
		end += vsprintf(end, format, arguments);
		va_end(arguments);
		end = bin2hex(end, bytes, size);
		*end++ = '\n';
		smp_store_release(&trace.size, end - (char *)trace.data);
	}
	spin_unlock_irqrestore(&trace_lock, flags);
}

static struct gpio_chip header;

static void set_input(unsigned line, bool level)
{
	levels[line] = level;
	if (unmasked[line])
		generic_handle_domain_irq_safe(header.irq.domain, line);
}

static void settle_columns(void)
{
	u32 low = 0;

	for (int line = 0; line < LINE_COUNT; line++)
		low |= outputs[line] && !levels[line] ? BIT(line) : 0;
	for (int line = 0; line < LINE_COUNT; line++)
		if (columns & BIT(line) && levels[line] != !(contacts[line] & low))
			set_input(line, !levels[line]);
}

static int line_request(struct gpio_chip *chip, unsigned line)
{
	record(NULL, 0, "claim %u", line);
	return 0;
}

static int line_get(struct gpio_chip *chip, unsigned line)
{
	return levels[line];
}

static void line_set(struct gpio_chip *chip, unsigned line, int level)
{
	levels[line] = level;
	record(NULL, 0, "level %u %d", line, levels[line]);
	settle_columns();
}

static int line_get_direction(struct gpio_chip *chip, unsigned line)
{
	return outputs[line] ? GPIO_LINE_DIRECTION_OUT : GPIO_LINE_DIRECTION_IN;
}

static int line_make_input(struct gpio_chip *chip, unsigned line)
{
	outputs[line] = false;
	settle_columns();
	return 0;
}

static int line_make_output(struct gpio_chip *chip, unsigned line, int level)
{
	outputs[line] = true;
	line_set(chip, line, level);
	return 0;
}

/* An input stays high, as if open, only if it is given a pull-up. */
static int line_configure(struct gpio_chip *chip, unsigned line, unsigned long config)
{
	if (pinconf_to_config_param(config) != PIN_CONFIG_BIAS_PULL_UP)
		return -ENOTSUPP;
	levels[line] = true;
	return 0;
}

static void edge_mask(struct irq_data *data)
{
	unmasked[irqd_to_hwirq(data)] = false;
}

static void edge_unmask(struct irq_data *data)
{
	unmasked[irqd_to_hwirq(data)] = true;
}

static int edge_set_type(struct irq_data *data, unsigned type)
{
	return type == IRQ_TYPE_EDGE_BOTH ? 0 : -EINVAL;
}

static const struct irq_chip edges = {
	.name = KBUILD_MODNAME,
	.irq_mask = edge_mask,
	.irq_unmask = edge_unmask,
	.irq_set_type = edge_set_type,
	.flags = IRQCHIP_IMMUTABLE,
	GPIOCHIP_IRQ_RESOURCE_HELPERS,
};

/* It takes the first number, so that the other is found only by looking. */
static struct gpio_chip decoy = { .label = "decoy", .base = -1, .ngpio = LINE_COUNT };

static struct gpio_chip header = {
	.label = KBUILD_MODNAME,
	.base = -1,
	.ngpio = LINE_COUNT,
	.names = names,
	.request = line_request,
	.get = line_get,
	.set = line_set,
	.get_direction = line_get_direction,
	.direction_input = line_make_input,
	.direction_output = line_make_output,
	.set_config = line_configure,
	.irq.handler = handle_simple_irq,
};

/* The kernel's accessor for the chip select changed between the guests' versions. */
static const char *node_of(struct spi_device *spi)
{
	return dev_name(&spi->dev) + strlen("spi");
}

static void bus_set_cs(struct spi_device *spi, bool level)
{
	record(NULL, 0, "select %s %d", node_of(spi), !level);
}

static int bus_transfer(struct spi_controller *bus, struct spi_device *spi,
			struct spi_transfer *transfer)
{
	while (bus->bus_num == 0 && READ_ONCE(stalling))
		msleep(20);
	if (bus->bus_num == 0 && READ_ONCE(failing))
		return -EIO;
	record(transfer->tx_buf, transfer->len, "bytes %s %u ", node_of(spi), transfer->speed_hz);
	return 0;
}

static int add_bus(struct device *parent, int number)
{
	struct spi_controller *bus = devm_spi_alloc_master(parent, 0);
	struct spi_board_info device = { .modalias = "dh2228fv", .max_speed_hz = 125000000 };
	int r;

	if (!bus)
		return -ENOMEM;
	bus->bus_num = number;
	bus->num_chipselect = 2;
	bus->mode_bits = SPI_CPOL | SPI_CPHA;
	bus->set_cs = bus_set_cs;
	bus->transfer_one = bus_transfer;
	r = spi_register_controller(bus);
	for (; r == 0 && device.chip_select < bus->num_chipselect; device.chip_select++)
		r = spi_new_device(bus, &device) ? 0 : -ENODEV;
	return r;
}

static int i2c_take(struct i2c_adapter *adapter, struct i2c_msg *messages, int count)
{
	for (int i = 0; i < count; i++) {
		if (messages[i].addr != 0x3C || messages[i].flags & I2C_M_RD ||
		    READ_ONCE(unplugged))
			return -EREMOTEIO;
		record(messages[i].buf, messages[i].len, "i2c %02x ", messages[i].addr);
	}
	return count;
}

static u32 i2c_functions(struct i2c_adapter *adapter)
{
	return I2C_FUNC_I2C;
}

static const struct i2c_algorithm i2c_algorithm = { .master_xfer = i2c_take,
						    .functionality = i2c_functions };
static const struct i2c_adapter_quirks short_messages = { .max_write_len = 32 };
static struct i2c_adapter i2c_bus = {
	.name = KBUILD_MODNAME, .nr = 1, .algo = &i2c_algorithm, .quirks = &short_messages
};

static ssize_t control_write(struct file *file, const char __user *from, size_t size, loff_t *at)
{
	char text[32] = "";
	unsigned row, line, value;

	if (size >= sizeof(text) || copy_from_user(text, from, size))
		return -EINVAL;
	if (sscanf(text, "input %u %u", &line, &value) == 2 && line < LINE_COUNT) {
		set_input(line, value);
	} else if (sscanf(text, "contact %u %u %u", &row, &line, &value) == 3 &&
		   (row | line) < LINE_COUNT) {
		columns |= BIT(line);
		contacts[line] = value ? contacts[line] | BIT(row) : contacts[line] & ~BIT(row);
		settle_columns();
	} else if (sscanf(text, "plug %u", &value) == 1) {
		WRITE_ONCE(unplugged, !value);
	} else if (sscanf(text, "fail %u", &value) == 1) {
		WRITE_ONCE(failing, value);
	} else if (sscanf(text, "stall %u", &value) == 1) {
		WRITE_ONCE(stalling, value);
	} else {
		return -EINVAL;
	}
	return size;
}

static const struct file_operations control = { .write = control_write };

/* With no exit function the module stays until the guest stops, so nothing is ever undone. */
static int __init testboard_init(void)
{
	struct platform_device *board = platform_device_register_simple("board", -1, NULL, 0);
	struct dentry *folder = debugfs_create_dir(KBUILD_MODNAME, NULL);

	trace.data = vmalloc(TRACE_SIZE);
	if (!trace.data || IS_ERR(board))
		return -ENOMEM;
	debugfs_create_blob("trace", 0400, folder, &trace);
	debugfs_create_file("control", 0200, folder, NULL, &control);

	for (int i = 0; i < LINE_COUNT; i++) {
		sprintf(name_texts[i], "GPIO%d", i);
		names[i] = name_texts[i];
	}
	header.parent = decoy.parent = i2c_bus.dev.parent = &board->dev;
	gpio_irq_chip_set_chip(&header.irq, &edges);
	WARN_ON(gpiochip_add_data(&decoy, NULL) || gpiochip_add_data(&header, NULL) ||
		IS_ERR(gpiochip_request_own_desc(&header, HELD_LINE, "spi0 CS0",
						 GPIO_LOOKUP_FLAGS_DEFAULT, GPIOD_ASIS)) ||
		add_bus(&board->dev, 0) || add_bus(&board->dev, 1) ||
		i2c_add_numbered_adapter(&i2c_bus));
	return 0;
}
module_init(testboard_init);

MODULE_DESCRIPTION("Buses and GPIO lines that record what is done to them");
MODULE_LICENSE("Dual MIT/GPL");
