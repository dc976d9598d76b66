/* SPDX-License-Identifier: MIT */
#include <fcntl.h>
#include <grp.h>
#include <stdio.h>
#include <sys/stat.h>

#include "board/inspect.h"
#include "board/linux/claim.h"
#include "board/linux/spidev.h"
#include "fixture.h"

/* Chips stand in for libgpiod's here, as files in a directory of the test's own. */

struct gpio_chip {
	const char *entry;
	const char *label;
	const char *names[4];
	const char *holder; /* of line 3 */
	int open_result;
	bool lacks_bias;
};

static struct gpio_chip chips[] = {
	{ "gpiochip0", "locked", { "SECRET" }, .open_result = -EACCES },
	{ "gpiochip2", "expander", { "LED", "X1" }, .lacks_bias = true },
	{ "gpiochip10", "pinctrl", { "LED", "GPIO1", "GPIO2", "GPIO8" }, .holder = "spi0 CS0" },
};

static char directory[] = "/tmp/oledd-test-XXXXXX";
static int directory_fd;
static char requested[64];
static enum gpio_use requested_use;
static struct error error;

static struct gpio_chip *chip_at(const char *path)
{
	AUTO_FREE char *target = realpath(path, NULL);
	size_t i = 0;

	while (strcmp(strrchr(target, '/') + 1, chips[i].entry) != 0)
		i++;
	return &chips[i];
}

int gpio_chip_open(const char *path, struct gpio_chip **ret, struct gpio_chip_info *ret_info)
{
	struct gpio_chip *chip = chip_at(path);

	gpio_copy_name(ret_info->label, chip->label);
	ret_info->line_count = ARRAY_SIZE(chip->names);
	*ret = chip;
	return chip->open_result;
}

int gpio_chip_describe_line(struct gpio_chip *chip, unsigned offset, struct gpio_line_info *ret)
{
	gpio_copy_name(ret->name, chip->names[offset]);
	gpio_copy_name(ret->holder, offset == 3 ? chip->holder : NULL);
	ret->used = ret->holder[0];
	return 0;
}

void gpio_chip_close(UNUSED struct gpio_chip *chip)
{
}

int gpio_line_request(const char *chip_path, unsigned offset, enum gpio_use use,
		      UNUSED struct gpio_line **ret)
{
	struct gpio_chip *chip = chip_at(chip_path);

	if (offset == 3 && chip->holder)
		return -EBUSY;
	if (use > GPIO_INPUT && chip->lacks_bias)
		return -EOPNOTSUPP;
	snprintf(requested, sizeof(requested), "%s:%u", chip->entry, offset);
	requested_use = use;
	return 0;
}

static void make_chips(void)
{
	cr_redirect_stderr();
	cr_assert_not_null(mkdtemp(directory));
	directory_fd = open(directory, O_DIRECTORY);
	for (size_t i = 0; i < ARRAY_SIZE(chips); i++)
		cr_assert_eq(mknodat(directory_fd, chips[i].entry, S_IFREG | 0600, 0), 0);
	cr_assert_eq(symlinkat("gpiochip10", directory_fd, "gpiochip4"), 0);
}

static void remove_chips(void)
{
	for (size_t i = 0; i < ARRAY_SIZE(chips); i++)
		unlinkat(directory_fd, chips[i].entry, 0);
	unlinkat(directory_fd, "gpiochip4", 0);
	rmdir(directory);
}

TestSuite(lines, .init = make_chips, .fini = remove_chips);

static int claim_among(struct wiring_line *lines, size_t count, int index, enum gpio_use use)
{
	struct wiring wiring = { .lines = lines, .line_count = count };
	struct gpio_line *line;

	return gpio_claim(directory, &wiring, index, use, &line, &error);
}

static int claim(const char *name, int offset, enum gpio_use use)
{
	struct wiring_line line = { LINE_DC, .offset = offset,
				    .origin = "a.conf:14: [panel k] dc" };

	snprintf(line.name, sizeof(line.name), "%s", name);
	return claim_among(&line, 1, 0, use);
}

static void expect_found(const char *name, int offset, const char *place)
{
	cr_assert_eq(claim(name, offset, GPIO_OUTPUT_LOW), 0, "%s", error.message);
	cr_assert_str_eq(requested, place);
}

static void expect_refused(const char *name, int offset, const char *words)
{
	cr_assert_lt(claim(name, offset, GPIO_OUTPUT_LOW), 0);
	cr_assert_not_null(strstr(error.message, words), "%s", error.message);
}

Test(lines, a_line_is_found_by_name_or_label_whatever_its_chips_number)
{
	expect_found("GPIO2", -1, "gpiochip10:2");
	expect_found("pinctrl", 1, "gpiochip10:1");
	expect_found("gpiochip2", 0, "gpiochip2:0");
	expect_found("gpiochip4", 2, "gpiochip10:2");
}

Test(lines, a_name_or_label_that_fits_two_is_refused_with_both)
{
	expect_refused("LED", -1, "gpiochip2:0 (expander) and gpiochip10:0 (pinctrl)");
	chips[1].label = "pinctrl";
	expect_refused("pinctrl", 1, "gpiochip2:1 (pinctrl) and gpiochip10:1 (pinctrl)");
}

Test(lines, a_line_that_is_not_there_is_named)
{
	chips[0].open_result = 0;
	expect_refused("GPIO99", -1, "no GPIO line is named \"GPIO99\"");
	expect_refused("gpiochip7", 0, "no GPIO chip is named or labelled \"gpiochip7\"");
	expect_refused("pinctrl", 4, "pinctrl has 4 lines, so there is no line 4");
}

Test(lines, a_busy_line_is_reported_with_its_holder)
{
	cr_assert_eq(claim("GPIO8", -1, GPIO_OUTPUT_HIGH), -EBUSY);
	cr_assert_str_eq(error.message, "a.conf:14: [panel k] dc: GPIO8 is in use by \"spi0 CS0\"; "
					"choose another line");
}

Test(lines, a_chip_that_may_not_be_opened_is_reported_with_its_group)
{
	struct group *group = getgrgid(getegid());

	expect_refused("SECRET", -1, "/gpiochip0: Permission denied; its group is \"");
	if (group)
		expect_refused("gpiochip0", 0, group->gr_name);
}

Test(lines, an_input_on_a_chip_without_bias_is_had_without)
{
	cr_assert_eq(claim("GPIO1", -1, GPIO_INPUT_PULLED_UP), 0);
	cr_assert_eq(requested_use, GPIO_INPUT_PULLED_UP);
	cr_assert_eq(claim("X1", -1, GPIO_INPUT_PULLED_UP), 0);
	cr_assert_eq(requested_use, GPIO_INPUT);
	expect_logged(
		"a.conf:14: [panel k] dc: gpiochip2 cannot pull this line up; it needs a resistor");
}

Test(lines, the_second_spelling_of_a_line_is_refused_and_nothing_may_alias_a_supply)
{
	struct wiring_line lines[] = {
		{ LINE_CS, "GPIO1", -1, .origin = "first" },
		{ LINE_DC, "pinctrl", 1, .origin = "second" },
	};

	cr_assert_lt(claim_among(lines, 2, 1, GPIO_OUTPUT_LOW), 0);
	cr_assert_not_null(
		strstr(error.message, "second: pinctrl:1 is the same line as that of first"));
	cr_assert_eq(claim_among(lines, 2, 0, GPIO_OUTPUT_HIGH), 0);
	lines[1].role = LINE_VCC;
	cr_assert_lt(claim_among(lines, 2, 0, GPIO_OUTPUT_HIGH), 0);
}

Test(lines, an_spi_device_that_is_missing_or_is_something_else_is_named)
{
	char path[64];

	snprintf(path, sizeof(path), "%s/spidev0.0", directory);
	cr_assert_lt(spidev_open(path, 0, &error), 0);
	cr_assert_not_null(strstr(error.message, "/spidev0.0 does not exist; is SPI enabled"));
	snprintf(path, sizeof(path), "%s/gpiochip2", directory);
	cr_assert_lt(spidev_open(path, 0, &error), 0);
	if (strstr(error.message, strerror(ENOSYS)))
		cr_skip_test("qemu-user does not pass SPI requests to the kernel");
	cr_assert_not_null(strstr(error.message, "/gpiochip2 is not an SPI device"));
}

Test(lines, an_inspection_tells_what_is_missing_busy_or_unwise_and_requests_nothing)
{
	struct wiring_line lines[] = {
		{ LINE_VCC, "GPIO2", -1, .origin = "a" },
		{ LINE_DC, "GPIO8", -1, .origin = "b" },
		{ LINE_CS, "GPIO1 active low", -1, .origin = "c" },
		{ LINE_RESET, "!ODD", -1, .origin = "d" },
	};
	struct wiring_panel panels[] = { { "k1", .device = "/nowhere/spidev0.0" },
					 { "k2", .device = "/nowhere/spidev0.0" } };
	struct wiring wiring = { lines, ARRAY_SIZE(lines), .panels = panels, .panel_count = 2 };

	chips[0].open_result = 0;
	chips[1].names[2] = "!ODD";
	chips[2].label = "pinctrl-rp1";
	cr_assert_eq(wiring_inspect(&wiring, directory), 4);
	cr_assert_str_empty(requested);
	expect_logged("a: warning: GPIO2 is high while a Raspberry Pi boots, which would turn the "
		      "high voltage on; choose one of GPIO22 to GPIO27");
	expect_logged("b: warning: GPIO8 is in use by \"spi0 CS0\"; choose another line");
	expect_logged("c: warning: no GPIO line is named \"GPIO1 active low\"; write "
		      "\"active-low\", with a hyphen");
	expect_logged("[panel k1]: warning: /nowhere/spidev0.0 does not exist; is SPI enabled, and "
		      "spidev loaded?");
	chips[2].label = "another board";
	chips[2].holder = GPIO_CONSUMER;
	cr_assert_eq(wiring_inspect(&wiring, directory), 2);
}

Test(lines, without_chips_an_inspection_goes_by_the_names)
{
	static const char *const odd[] = {
		"GPIO22 active low", "!GPIO22", "'GPIO22'", "gpio22", "GPIO 22", "BCM22",
		"GPIO22,",	     "GPIO14",	"GPIO10"
	};
	struct wiring_line line = { LINE_VCC, "GPIO22", -1 };
	struct wiring wiring = { &line, 1, .buses = &(struct wiring_bus){ "spi0" },
				 .bus_count = 1 };

	cr_assert_eq(wiring_inspect(&wiring, "/nowhere"), 0);
	for (size_t i = 0; i < ARRAY_SIZE(odd); i++) {
		snprintf(line.name, sizeof(line.name), "%s", odd[i]);
		cr_assert_eq(wiring_inspect(&wiring, "/nowhere"), 1, "%s", odd[i]);
	}
}
