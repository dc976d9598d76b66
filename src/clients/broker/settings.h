/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>

#include "base/endpoint.h"

/* How to reach a broker, as the options of oledd-mqtt and a deck's [mqtt] both say it. */

enum broker_option {
	BROKER_ADDRESS,
	BROKER_USERNAME,
	BROKER_PASSWORD_FILE, /* from here on they are paths */
	BROKER_CA_FILE,	      /* without it, the system's authorities are trusted */
	BROKER_CERT_FILE,
	BROKER_KEY_FILE,
	BROKER_OPTION_COUNT,
};

/* Ends with NULL. */
extern const char *const broker_option_names[];

/* What is absent is NULL. Set the options, check them, and read their files. */
struct broker_settings {
	char *options[BROKER_OPTION_COUNT];
	bool tls;
	struct endpoint endpoint;
	char *password;

	/* These are the caller's. */
	const char *client_id;	  /* else the broker gives it one */
	const char *status_topic; /* gets "offline", retained, however the connection ends */
	bool hears_itself;
};

/* Copies @text. Returns 0 or -ENOMEM. */
int broker_settings_set(struct broker_settings *settings, enum broker_option option,
			const char *text);
/* Once the address is set. A message has @dashes before the name of each option. */
int broker_settings_check(struct broker_settings *settings, const char *dashes,
			  struct error *error);
/* The systemd credentials PROGRAM.password and PROGRAM.key stand in for files not named. */
int broker_settings_read_files(struct broker_settings *settings, const char *program,
			       struct error *error);
bool broker_settings_equal(const struct broker_settings *a, const struct broker_settings *b);
void broker_settings_clear(struct broker_settings *settings);
