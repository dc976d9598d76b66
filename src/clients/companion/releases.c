/* SPDX-License-Identifier: MIT */
#include "companion/releases.h"

static struct place *place_of(struct releases *releases, const struct key *key)
{
	return &releases->places[key->row * POSITION_MAX + key->column];
}

static bool may_be_down(const struct releases *releases, const struct place *place)
{
	return place->state != PLACE_UP || place->release_number > releases->answered;
}

void releases_note_press(struct releases *releases, const struct key *key)
{
	place_of(releases, key)->state = PLACE_DOWN;
	releases->sent++;
}

void releases_note_lift(struct releases *releases, const struct key *key)
{
	struct place *place = place_of(releases, key);

	if (place->state == PLACE_DOWN)
		place->state = PLACE_OWED;
}

bool releases_take(struct releases *releases, const struct key *key)
{
	struct place *place = place_of(releases, key);

	if (place->state != PLACE_OWED)
		return false;
	place->state = PLACE_UP;
	place->release_number = ++releases->sent;
	return true;
}

void releases_note_answer(struct releases *releases)
{
	releases->answered = MIN(releases->answered + 1, releases->sent);
}

void releases_note_lock_change(struct releases *releases)
{
	for (size_t i = 0; i < ARRAY_SIZE(releases->places); i++) {
		struct place *place = &releases->places[i];
		bool is_in_doubt = place->met_lock || place->met_disconnection;

		place->met_lock = may_be_down(releases, place);
		place->met_disconnection = false;
		if (is_in_doubt && place->state == PLACE_UP)
			place->state = PLACE_OWED;
	}
}

/* Only in doubt and only once, since another surface may be holding the same button. */
void releases_note_shown_down(struct releases *releases, const struct key *key)
{
	struct place *place = place_of(releases, key);

	if (may_be_down(releases, place) || !(place->met_lock || place->met_disconnection))
		return;
	place->state = PLACE_OWED;
	place->met_lock = place->met_disconnection = false;
}

void releases_note_disconnection(struct releases *releases)
{
	for (size_t i = 0; i < ARRAY_SIZE(releases->places); i++) {
		struct place *place = &releases->places[i];

		if (place->state == PLACE_UP && (place->met_lock || may_be_down(releases, place)))
			place->state = PLACE_OWED;
		place->met_disconnection |= place->state != PLACE_UP;
		place->met_lock = false;
		place->release_number = 0;
	}
	releases->sent = releases->answered = 0;
}
