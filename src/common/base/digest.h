/* SPDX-License-Identifier: MIT */
#pragma once

#include <stddef.h>
#include <stdint.h>

/* FNV-1a: quick, and good enough to tell things apart that nobody made to collide. Start from 0. */
static inline uint64_t digest_add(uint64_t digest, const void *bytes, size_t size)
{
	if (digest == 0)
		digest = UINT64_C(0xCBF29CE484222325);
	for (size_t i = 0; i < size; i++)
		digest = (digest ^ ((const uint8_t *)bytes)[i]) * UINT64_C(0x100000001B3);
	return digest;
}

#define DIGEST_ADD(digest, value) digest_add(digest, &(value), sizeof(value))
