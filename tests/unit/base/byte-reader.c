/* SPDX-License-Identifier: MIT */
#include <criterion/criterion.h>
#include <unistd.h>

#include "base/byte-reader.h"

Test(reader, a_silent_descriptor_times_out)
{
	struct byte_reader reader;
	struct error error;
	int ends[2];
	char byte;

	cr_assert_eq(pipe(ends), 0);
	reader = byte_reader_from_fd(ends[0], 10, 1);
	cr_assert_lt(byte_reader_read(&reader, &byte, 1, &error), 0);
	cr_assert_eq(error.code, ERROR_TIMEOUT);
}

Test(reader, a_descriptor_may_not_pass_its_limit)
{
	AUTO_BUFFER struct buffer all = { 0 };
	struct byte_reader reader;
	struct error error;
	int ends[2];

	cr_assert_eq(pipe(ends), 0);
	cr_assert_eq(write(ends[1], "12345", 5), 5);
	close(ends[1]);
	reader = byte_reader_from_fd(ends[0], 4, -1);
	cr_assert_lt(byte_reader_read_all(&reader, 100, &all, &error), 0);
	cr_assert_eq(error.code, ERROR_TOO_LARGE);
}
