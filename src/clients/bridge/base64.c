/* SPDX-License-Identifier: MIT */
#include "bridge/base64.h"

#include <errno.h>
#include <string.h>

static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/-_";

int base64_decode(const char *text, struct buffer *out)
{
	unsigned bits = 0, count = 0;

	for (; *text; text++) {
		const char *digit = strchr(digits, *text);

		if (!digit && strchr("= \r\n", *text))
			continue;
		if (!digit)
			return -EINVAL;
		bits = (bits & 0xFF) << 6 |
		       (unsigned)(digit - digits < 64 ? digit - digits : digit - digits - 2);
		count += 6;
		if (count >= 8) {
			count -= 8;
			buffer_append(out, &(uint8_t){ (uint8_t)(bits >> count) }, 1);
		}
	}
	return 0;
}

void base64_encode(const void *bytes, size_t size, struct buffer *out)
{
	for (size_t at = 0; at < size; at += 3) {
		size_t count = MIN(size - at, 3);
		uint8_t group[3] = { 0 };
		char text[] = "====";

		memcpy(group, (const uint8_t *)bytes + at, count);
		for (size_t i = 0; i <= count; i++)
			text[i] =
				digits[(group[0] << 16 | group[1] << 8 | group[2]) >> (18 - 6 * i) &
				       63];
		buffer_append(out, text, 4);
	}
}
