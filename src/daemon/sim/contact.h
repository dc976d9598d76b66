/* SPDX-License-Identifier: MIT */
#pragma once

#include "board/link.h"

/* Like the kernel, a contact keeps only its newest edges for a reader that falls behind. */
#define CONTACT_EDGES_MAX 64

/* The edges of a simulated switch, for as long as its line is open. */
struct contact;

int contact_new(struct contact **ret);
void contact_free(struct contact *contact);

/* Readable while an edge waits. */
int contact_fd(const struct contact *contact);
void contact_push(struct contact *contact, struct link_edge edge);
bool contact_pop(struct contact *contact, struct link_edge *ret);
