/* SPDX-License-Identifier: MIT */
#include "base/libexec.h"

#include <stdio.h>
#include <string.h>

#include "base/cleanup.h"
#include "base/macro.h"

const char *libexec_find(const char *name, const char *folder, char ret[PATH_MAX])
{
	const char *const places[] = { folder, LIBEXEC_BELOW_PREFIX };
	AUTO_FREE char *self = realpath("/proc/self/exe", NULL);

	for (size_t i = 0; self && i < ARRAY_SIZE(places); i++) {
		snprintf(ret, PATH_MAX, "%.*s/../%s/%s", (int)(strrchr(self, '/') - self), self,
			 places[i], name);
		if (access(ret, X_OK) == 0)
			return ret;
	}
	snprintf(ret, PATH_MAX, LIBEXEC_DIR "/%s", name);
	return ret;
}
