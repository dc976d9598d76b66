/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/byte-reader.h"
#include "parts/kind.h"
#include "states/chart.h"

/* A deck as it travels between a client and the daemon: see docs/store.md. */

#define BUNDLE_BYTES_MAX (256 * MIB)

/* To write one: begin, add the pictures, and end. These append to @out. */
int bundle_begin(struct buffer *out, const struct chart *chart, struct error *error);
int bundle_add_picture(struct buffer *out, int kind, unsigned number, const struct buffer *png,
		       struct error *error);
int bundle_end(struct buffer *out, const struct chart *chart, struct error *error);

typedef int (*bundle_picture_fn)(int kind, unsigned number, const struct buffer *png,
				 void *userdata, struct error *error);

/* Reads to the end of @reader, holding one picture at a time. Each has been decoded once before
 * @on_picture gets it. On success every picture that the chart uses has come, in some kind. */
int bundle_read(struct byte_reader *reader, bundle_picture_fn on_picture, void *userdata,
		struct chart **ret, struct error *error);
