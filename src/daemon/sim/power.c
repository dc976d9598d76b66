/* SPDX-License-Identifier: MIT */
#include "sim/chip.h"

#define RESET_PULSE_US 3
#define RESET_RECOVERY_US 3
/* How long a rocker stays in reset once VCC is on. */
#define VCC_BEFORE_RELEASE_US 1003

void chip_set_vdd(struct chip *chip, bool on)
{
	if (on && chip->model->powers_up_in_reset && !chip->in_reset)
		chip_object(chip, "VDD came on while reset was high");
	if (!on && chip->vcc)
		chip_object(chip, "VDD went off while VCC was on");
	else if (!on && chip->now_us < chip->vcc_gone_us)
		chip_object(chip, "VDD went off before VCC had decayed");
	chip->vdd = on;
	chip->was_reset = false;
	chip->reset_since_us = chip->now_us;
	chip_clear_registers(chip);
	chip_lose_memory(chip);
}

static void check_vcc_on(struct chip *chip)
{
	if (!chip->vdd)
		chip_object(chip, "VCC came on before VDD");
	if (chip->model->powers_up_in_reset) {
		if (!chip->in_reset)
			chip_object(chip, "VCC came on while reset was high");
	} else if (!chip->was_reset || chip->in_reset) {
		chip_object(chip, "VCC came on before the end of a reset pulse");
	} else if (chip->now_us < chip->reset_since_us + RESET_RECOVERY_US) {
		chip_object(chip, "VCC came on too soon after the reset pulse");
	}
}

static void check_vcc_off(struct chip *chip)
{
	if (chip->registers.on)
		chip_object(chip, "VCC went off while the display was on");
	if (chip->model->powers_up_in_reset && !chip->in_reset)
		chip_object(chip, "VCC went off while reset was high");
}

void chip_set_vcc(struct chip *chip, bool on)
{
	if (on) {
		check_vcc_on(chip);
		chip->vcc_since_us = chip->now_us;
	} else {
		check_vcc_off(chip);
		chip->vcc_gone_us = chip->now_us + chip->model->vcc_decay_us;
	}
	chip->vcc = on;
}

static void check_release(struct chip *chip)
{
	if (chip->now_us < chip->reset_since_us + RESET_PULSE_US)
		chip_object(chip, "the reset pulse was too short");
	if (chip->model->powers_up_in_reset &&
	    (!chip->vcc || chip->now_us < chip->vcc_since_us + VCC_BEFORE_RELEASE_US))
		chip_object(chip, "reset was released before VCC had been on for 1 ms");
}

void chip_set_reset(struct chip *chip, bool held)
{
	if (held) {
		/* No maker promises that the memory outlasts a reset. */
		chip_clear_registers(chip);
		chip_lose_memory(chip);
	} else if (chip->vdd) {
		check_release(chip);
		chip->was_reset = true;
	}
	chip->in_reset = held;
	chip->reset_since_us = chip->now_us;
}
