/* SPDX-License-Identifier: MIT */
#include "base/buffer.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int fail(struct buffer *buffer)
{
	buffer->failed = true;
	return -ENOMEM;
}

int buffer_reserve(struct buffer *buffer, size_t more)
{
	size_t capacity;
	uint8_t *data;

	if (more >= SIZE_MAX / 2 - buffer->size)
		return fail(buffer);
	if (buffer->data && buffer->size + more < buffer->capacity)
		return 0;
	capacity = MAX(buffer->size + more + 1, MAX(buffer->capacity + buffer->capacity / 2, 64));
	data = realloc(buffer->data, capacity);
	if (!data)
		return fail(buffer);
	data[buffer->size] = '\0';
	buffer->data = data;
	buffer->capacity = capacity;
	return 0;
}

void buffer_commit(struct buffer *buffer, size_t size)
{
	buffer->size += size;
	buffer->data[buffer->size] = '\0';
}

int buffer_append(struct buffer *buffer, const void *bytes, size_t size)
{
	int r = buffer_reserve(buffer, size);

	if (r < 0)
		return r;
	if (size > 0)
		memcpy(buffer->data + buffer->size, bytes, size);
	buffer_commit(buffer, size);
	return 0;
}

int buffer_printf(struct buffer *buffer, const char *format, ...)
{
	va_list arguments;
	int length;

	va_start(arguments, format);
	length = vsnprintf(NULL, 0, format, arguments);
	va_end(arguments);
	if (length < 0 || buffer_reserve(buffer, length) < 0)
		return fail(buffer);

	va_start(arguments, format);
	vsnprintf((char *)buffer->data + buffer->size, (size_t)length + 1, format, arguments);
	va_end(arguments);
	buffer_commit(buffer, length);
	return 0;
}

void buffer_drop_front(struct buffer *buffer, size_t size)
{
	if (size == 0)
		return;
	buffer->size -= size;
	memmove(buffer->data, buffer->data + size, buffer->size + 1);
}

void buffer_clear(struct buffer *buffer)
{
	free(buffer->data);
	*buffer = (struct buffer){ 0 };
}
