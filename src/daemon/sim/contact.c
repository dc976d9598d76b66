/* SPDX-License-Identifier: MIT */
#include "sim/contact.h"

#include <sys/eventfd.h>

struct contact {
	int fd;
	size_t oldest;
	size_t count;
	struct link_edge edges[CONTACT_EDGES_MAX];
};

int contact_new(struct contact **ret)
{
	AUTO_FREE struct contact *contact = calloc(1, sizeof(*contact));

	if (!contact)
		return -ENOMEM;
	contact->fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
	if (contact->fd < 0)
		return -errno;
	*ret = TAKE(contact);
	return 0;
}

void contact_free(struct contact *contact)
{
	if (contact)
		close(contact->fd);
	free(contact);
}

int contact_fd(const struct contact *contact)
{
	return contact->fd;
}

void contact_push(struct contact *contact, struct link_edge edge)
{
	struct link_edge lost;

	if (contact->count == CONTACT_EDGES_MAX)
		contact_pop(contact, &lost);
	contact->edges[(contact->oldest + contact->count++) % CONTACT_EDGES_MAX] = edge;
	eventfd_write(contact->fd, 1);
}

bool contact_pop(struct contact *contact, struct link_edge *ret)
{
	eventfd_t pushes;

	if (contact->count == 0)
		return false;
	*ret = contact->edges[contact->oldest];
	contact->oldest = (contact->oldest + 1) % CONTACT_EDGES_MAX;
	if (--contact->count == 0)
		eventfd_read(contact->fd, &pushes);
	return true;
}
