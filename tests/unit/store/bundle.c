/* SPDX-License-Identifier: MIT */
#include "states/bundle.h"

#include <criterion/criterion.h>

#include "sample.h"

static int count_picture(UNUSED int kind, UNUSED unsigned number, UNUSED const struct buffer *png,
			 void *userdata, UNUSED struct error *error)
{
	(*(unsigned *)userdata)++;
	return 0;
}

static int count_pictures(const void *bytes, size_t size, struct error *error)
{
	struct byte_reader reader = byte_reader_from_memory(bytes, size);
	AUTO(chart_free) struct chart *chart = NULL;
	unsigned count = 0;
	int r = bundle_read(&reader, count_picture, &count, &chart, error);

	return r < 0 ? r : (int)count;
}

Test(bundle, one_that_is_cut_anywhere_or_goes_on_is_refused)
{
	AUTO_BUFFER struct buffer bundle = { 0 };

	sample_bundle("a", 2, &bundle);
	cr_assert_eq(count_pictures(bundle.data, bundle.size, NULL), 2);
	for (size_t size = 0; size < bundle.size; size++)
		cr_assert_lt(count_pictures(bundle.data, size, NULL), 0, "cut at %zu", size);
	cr_assert_lt(count_pictures(bundle.data, bundle.size + 1, NULL), 0);
}

Test(bundle, a_fault_is_named)
{
	static const char *const cases[][2] = {
		{ "[start]\nmute = live\n", "not a bundle" },
		{ "oledd-bundle 99\n", "newer version" },
		{ "oledd-bundle 1\npicture ../x 1 size=0\n", "kind \"../x\"" },
		{ "oledd-bundle 1\npicture 64x48-color 1 size=3\nabc", "64x48-color 1: not a PNG" },
		{ "oledd-bundle 1\npicture 64x48-color 1 size=999999\n", "size" },
		{ "oledd-bundle 1\nstates size=23\nstate a 0\nframe a 1 0s\n", "lacks picture 1" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct error error;

		cr_assert_lt(count_pictures(cases[i][0], strlen(cases[i][0]), &error), 0);
		cr_assert(strstr(error.message, cases[i][1]), "%s", error.message);
	}
}
