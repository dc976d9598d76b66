/* SPDX-License-Identifier: MIT */
#include "broker/settings.h"

#include <string.h>

#include "base/cleanup.h"
#include "base/secret.h"

#define PLAIN_PORT 1883
#define TLS_PORT 8883

const char *const broker_option_names[] = {
	[BROKER_ADDRESS] = "broker",
	[BROKER_USERNAME] = "username",
	[BROKER_PASSWORD_FILE] = "password-file",
	[BROKER_CA_FILE] = "ca-file",
	[BROKER_CERT_FILE] = "cert-file",
	[BROKER_KEY_FILE] = "key-file",
	[BROKER_OPTION_COUNT] = NULL,
};

int broker_settings_set(struct broker_settings *settings, enum broker_option option,
			const char *text)
{
	free(settings->options[option]);
	settings->options[option] = strdup(text);
	return settings->options[option] ? 0 : -ENOMEM;
}

int broker_settings_check(struct broker_settings *settings, const char *dashes, struct error *error)
{
	char *const *options = settings->options;
	int r;

	if (options[BROKER_PASSWORD_FILE] && !options[BROKER_USERNAME])
		return error_set(error, ERROR_INVALID_ARGUMENT, "%spassword-file needs %susername",
				 dashes, dashes);
	if (options[BROKER_KEY_FILE] && !options[BROKER_CERT_FILE])
		return error_set(error, ERROR_INVALID_ARGUMENT, "%skey-file needs %scert-file",
				 dashes, dashes);
	settings->tls |= options[BROKER_CA_FILE] || options[BROKER_CERT_FILE];
	r = endpoint_parse(options[BROKER_ADDRESS], settings->tls ? TLS_PORT : PLAIN_PORT,
			   &settings->endpoint, error);
	if (r < 0)
		error_prefix(error, "%sbroker", dashes);
	return r;
}

static void take_credential(char **option, const char *program, const char *name)
{
	AUTO_BUFFER struct buffer credential = { 0 };

	buffer_printf(&credential, "%s.%s", program, name);
	if (!*option)
		*option = credential_path(buffer_text(&credential));
}

int broker_settings_read_files(struct broker_settings *settings, const char *program,
			       struct error *error)
{
	AUTO_BUFFER struct buffer password = { 0 };
	char **options = settings->options;
	int r = 0;

	take_credential(&options[BROKER_PASSWORD_FILE], program, "password");
	if (options[BROKER_CERT_FILE])
		take_credential(&options[BROKER_KEY_FILE], program, "key");
	/* The library would only say "invalid arguments". */
	for (int i = BROKER_CA_FILE; i < BROKER_OPTION_COUNT; i++)
		if (options[i] && access(options[i], R_OK) < 0)
			return error_set(error, ERROR_FAILED, "%s: %s", options[i],
					 strerror(errno));
	if (options[BROKER_PASSWORD_FILE])
		r = secret_read(options[BROKER_PASSWORD_FILE], &password, error);
	if (r >= 0)
		settings->password = (char *)TAKE(password.data);
	return r;
}

static bool is_same(const char *a, const char *b)
{
	return a && b ? strcmp(a, b) == 0 : a == b;
}

bool broker_settings_equal(const struct broker_settings *a, const struct broker_settings *b)
{
	for (int i = 0; i < BROKER_OPTION_COUNT; i++)
		if (!is_same(a->options[i], b->options[i]))
			return false;
	return a->tls == b->tls && is_same(a->password, b->password);
}

void broker_settings_clear(struct broker_settings *settings)
{
	for (int i = 0; i < BROKER_OPTION_COUNT; i++)
		free(TAKE(settings->options[i]));
	free(TAKE(settings->password));
}
