/* SPDX-License-Identifier: MIT */
#include "base/library.h"

#include <dlfcn.h>
#include <pthread.h>
#include <string.h>

static bool find_functions(struct library *library)
{
	void *handle = dlopen(library->file, RTLD_NOW | RTLD_NODELETE);
	char *pointer = (char *)(library + 1);

	for (const char *name = library->names; handle && *name; name += strlen(name) + 1) {
		void *function = dlsym(handle, name);

		if (!function)
			return false;
		pointer = mempcpy(pointer, &function, sizeof(function));
	}
	return handle != NULL;
}

bool library_load(struct library *library)
{
	static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

	if (library->loaded)
		return true;
	pthread_mutex_lock(&lock);
	if (!library->loaded && !library->failed) {
		library->loaded = find_functions(library);
		library->failed = !library->loaded;
	}
	pthread_mutex_unlock(&lock);
	return library->loaded;
}
