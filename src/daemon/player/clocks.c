/* SPDX-License-Identifier: MIT */
/* Values that tell the time of day. */
#include "base/log.h"
#include "player/private.h"

static void set_clocks(struct player *player)
{
	const struct chart *chart = player->chart;
	struct timespec now;
	int r;

	/* Not time(), which can lag behind the alarm. */
	clock_gettime(CLOCK_REALTIME, &now);
	r = wall_alarm_set(&player->clock_alarm, player->loop, now.tv_sec, player->clock_period);
	if (r < 0)
		log_warning("the deck's clocks will stand still: %s", strerror(-r));
	for (size_t i = 0; chart && i < chart->value_count; i++) {
		char text[VALUE_BYTES_MAX + 1];

		if (!*chart->values[i].clock)
			continue;
		wall_clock_format(chart->values[i].clock, now.tv_sec, text, sizeof(text));
		values_set_clock(player->values, (int)i, text, clock_now_us());
	}
}

static void on_alarm(void *userdata)
{
	set_clocks(userdata);
	player_catch_up(userdata);
}

void clocks_start(struct player *player)
{
	const struct chart *chart = player->chart;

	player->clock_period = 0;
	for (size_t i = 0; chart && i < chart->value_count && player->clock_period != 1; i++)
		if (*chart->values[i].clock)
			player->clock_period =
				wall_clock_shows_seconds(chart->values[i].clock) ? 1 : 60;
	player->clock_alarm.ring = on_alarm;
	player->clock_alarm.userdata = player;
	set_clocks(player);
}

void clocks_stop(struct player *player)
{
	wall_alarm_set(&player->clock_alarm, player->loop, 0, 0);
}
