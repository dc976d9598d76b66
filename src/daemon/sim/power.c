/* SPDX-License-Identifier: MIT */
#include "base/clock.h"
#include "sim/replica.h"

#define RESET_PULSE_US 3
#define RESET_RECOVERY_US 3
/* What drivers for the modules allow in practice, which is more than the data sheets ask. */
#define MODULE_RESET_PULSE_US (10 * US_PER_MS)
#define MODULE_WAKE_US (100 * US_PER_MS)
/* How long a rocker stays in reset once VCC is on. */
#define VCC_BEFORE_RELEASE_US 1003

void replica_set_vdd(struct replica *replica, bool on)
{
	if (on && replica->type->powers_up_in_reset && !replica->in_reset)
		replica_object(replica, "VDD came on while reset was high");
	if (!on && replica->vcc)
		replica_object(replica, "VDD went off while VCC was on");
	else if (!on && replica->now_us < replica->vcc_gone_us)
		replica_object(replica, "VDD went off before VCC had decayed");
	replica->vdd = on;
	replica->was_reset = false;
	replica->reset_since_us = replica->now_us;
	replica_clear_registers(replica);
	replica_lose_memory(replica);
}

static void check_vcc_on(struct replica *replica)
{
	if (!replica->vdd)
		replica_object(replica, "VCC came on before VDD");
	if (replica->type->powers_up_in_reset) {
		if (!replica->in_reset)
			replica_object(replica, "VCC came on while reset was high");
	} else if (!replica->was_reset || replica->in_reset) {
		replica_object(replica, "VCC came on before the end of a reset pulse");
	} else if (replica->now_us < replica->reset_since_us + RESET_RECOVERY_US) {
		replica_object(replica, "VCC came on too soon after the reset pulse");
	}
}

static void check_vcc_off(struct replica *replica)
{
	if (replica->registers.on)
		replica_object(replica, "VCC went off while the display was on");
	if (replica->type->powers_up_in_reset && !replica->in_reset)
		replica_object(replica, "VCC went off while reset was high");
}

void replica_set_vcc(struct replica *replica, bool on)
{
	if (on) {
		check_vcc_on(replica);
		replica->vcc_since_us = replica->now_us;
	} else {
		check_vcc_off(replica);
		replica->vcc_gone_us = replica->now_us + replica->type->vcc_decay_us;
	}
	replica->vcc = on;
}

static void check_release(struct replica *replica)
{
	uint64_t pulse_us = replica->datasheet->is_module ? MODULE_RESET_PULSE_US : RESET_PULSE_US;

	if (replica->now_us < replica->reset_since_us + pulse_us)
		replica_object(replica, "the reset pulse was too short");
	if (replica->type->powers_up_in_reset &&
	    (!replica->vcc || replica->now_us < replica->vcc_since_us + VCC_BEFORE_RELEASE_US))
		replica_object(replica, "reset was released before VCC had been on for 1 ms");
}

void replica_set_reset(struct replica *replica, bool held)
{
	if (held) {
		/* No maker promises that the memory outlasts a reset. */
		replica_clear_registers(replica);
		replica_lose_memory(replica);
	} else if (replica->vdd) {
		check_release(replica);
		replica->was_reset = true;
	}
	replica->in_reset = held;
	replica->reset_since_us = replica->now_us;
}

void replica_check_awake(struct replica *replica)
{
	uint64_t wake_us = MAX(replica->type->wake_us, MODULE_WAKE_US);

	if (replica->datasheet->is_module &&
	    replica->now_us < MAX(replica->powered_us, replica->reset_since_us) + wake_us)
		replica_object(replica, "set-up command %02X came within %d ms of power or a reset",
			       replica->registers.command.code, (int)(wake_us / US_PER_MS));
}
