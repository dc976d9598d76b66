/* SPDX-License-Identifier: MIT */
#pragma once

#include <stddef.h>
#include <stdint.h>
#include <string.h>

/* Quick, and good enough to tell things apart that nobody made to collide. Start from 0. */
static inline uint64_t digest_add(uint64_t digest, const void *bytes, size_t size)
{
	digest += size + 1;
	for (size_t at = 0; at < size; at += sizeof(uint64_t)) {
		uint64_t word = 0;

		memcpy(&word, (const uint8_t *)bytes + at,
		       size - at < sizeof(word) ? size - at : sizeof(word));
		digest = (digest ^ word) * UINT64_C(0x9E3779B97F4A7C15);
		digest ^= digest >> 29;
	}
	return digest;
}

#define DIGEST_ADD(digest, value) digest_add(digest, &(value), sizeof(value))
