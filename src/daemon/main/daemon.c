/* SPDX-License-Identifier: MIT */
#include "main/daemon.h"

#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <sysexits.h>
#include <systemd/sd-daemon.h>

#include "api/dbus/dbus.h"
#include "api/kit/kit.h"
#include "api/socket/server.h"
#include "base/log.h"
#include "base/tree.h"
#include "main/config-file.h"
#include "main/reload.h"

#define DEFAULT_SOCKET "/run/oledd/socket"
#define DEFAULT_STORE "/var/lib/oledd"

struct daemon {
	const struct options *options;
	sd_event *loop;
	char *scratch_store;
	struct service *service;
	struct dbus_server *dbus;
	struct socket_server *socket;
	struct kit_server *kit;
	struct timer watchdog_timer;
	uint64_t watchdog_us;
	bool stuck;
};

static void notify_ready(const struct daemon *daemon, const char *note)
{
	size_t count = daemon->service->panel_count;

	if (count == 0)
		sd_notifyf(0, "READY=1\nSTATUS=No panel is configured: see oledd.conf(5)%s", note);
	else
		sd_notifyf(0, "READY=1\nSTATUS=Serving %zu panel%s%s", count, count > 1 ? "s" : "",
			   note);
}

static void warn_if_moved(const char *key, const char *flag, const char *before, const char *after)
{
	if (!flag && strcmp(before ? before : "", after ? after : "") != 0)
		log_warning("[daemon] %s: the change takes effect at the next start", key);
}

static int on_reload(UNUSED sd_event_source *source, const struct signalfd_siginfo *info,
		     void *userdata)
{
	AUTO_BUFFER struct buffer text = { 0 };
	struct daemon *daemon = userdata;
	const struct options *options = daemon->options;
	const struct settings *before = daemon->service->settings;
	struct settings *settings;
	struct error error;
	int r;

	sd_notify(0, "RELOADING=1");
	if (config_file_load(options, &settings, &text) < 0) {
		log_error("not reloaded: the configuration stays as it was");
		notify_ready(daemon, "; the last reload failed");
		reload_answer(info, false);
		return 0;
	}
	config_file_inspect(options, settings);
	warn_if_moved("socket", options->socket, before->socket, settings->socket);
	warn_if_moved("store", options->store, before->store, settings->store);
	r = service_reload(daemon->service, settings, &error);
	if (r < 0) {
		log_error("%s", error.message);
		reload_answer(info, false);
		return sd_event_exit(daemon->loop, r);
	}
	if (!options->simulate)
		config_file_keep_running_copy(&text);
	log_info("reloaded the configuration");
	notify_ready(daemon, "");
	reload_answer(info, true);
	return 0;
}

static int on_stop(sd_event_source *source, UNUSED const struct signalfd_siginfo *info,
		   UNUSED void *userdata)
{
	return sd_event_exit(sd_event_source_get_event(source), 0);
}

static void feed_watchdog(void *userdata)
{
	struct daemon *daemon = userdata;
	bool was_stuck = daemon->stuck;

	daemon->stuck = !service_is_progressing(daemon->service);
	if (!daemon->stuck)
		sd_notify(0, "WATCHDOG=1");
	else if (!was_stuck)
		log_error("a bus is stuck; the watchdog is no longer fed");
	timer_set_after(&daemon->watchdog_timer, daemon->watchdog_us / 3);
}

/* Before any thread exists, so that all inherit the mask. */
static int set_up_loop(struct daemon *daemon)
{
	static const int handled[] = { SIGTERM, SIGINT, SIGHUP };
	sigset_t mask;
	int r = sd_event_new(&daemon->loop);

	signal(SIGPIPE, SIG_IGN);
	signal(SIGXFSZ, SIG_IGN);
	sigemptyset(&mask);
	for (size_t i = 0; i < ARRAY_SIZE(handled); i++)
		sigaddset(&mask, handled[i]);
	sigprocmask(SIG_BLOCK, &mask, NULL);
	for (size_t i = 0; r >= 0 && i < ARRAY_SIZE(handled); i++)
		r = sd_event_add_signal(daemon->loop, NULL, handled[i],
					handled[i] == SIGHUP ? on_reload : on_stop, daemon);
	if (r >= 0)
		r = timer_init(&daemon->watchdog_timer, daemon->loop, feed_watchdog, daemon);
	if (r >= 0 && sd_watchdog_enabled(0, &daemon->watchdog_us) > 0)
		timer_set(&daemon->watchdog_timer, 0);
	return r;
}

/* Unless told otherwise, a simulation leaves the real board's store alone. */
static const char *choose_store(struct daemon *daemon, const struct settings *settings)
{
	const char *temporary = getenv("TMPDIR");
	AUTO_FREE char *path = NULL;

	if (daemon->options->store || settings->store)
		return daemon->options->store ? daemon->options->store : settings->store;
	if (!daemon->options->simulate)
		return DEFAULT_STORE;
	if (asprintf(&path, "%s/oledd-XXXXXX", temporary ? temporary : "/tmp") < 0)
		path = NULL;
	if (path && mkdtemp(path))
		daemon->scratch_store = TAKE(path);
	return daemon->scratch_store;
}

/* Whatever can show that another daemon is running comes before any line is touched. */
static int start(struct daemon *daemon, struct settings *settings, struct error *error)
{
	const struct options *options = daemon->options;
	const char *socket = options->socket ? options->socket : settings->socket;
	const char *store = choose_store(daemon, settings);
	int r;

	if (!store) {
		settings_free(settings);
		return error_set(error, ERROR_FAILED, "cannot make a temporary store; use --store");
	}
	r = service_new(daemon->loop, settings, store, options->simulate, &daemon->service, error);
	if (r < 0)
		return r;
	if (!socket)
		socket = DEFAULT_SOCKET;
	r = socket_server_new(daemon->service, socket, &daemon->socket, error);
	if (r < 0)
		return r;
	log_info("listening on %s%s", socket, options->simulate ? ", with simulated panels" : "");
	return kit_server_new(daemon->service, &daemon->kit, error);
}

static int serve(struct daemon *daemon, const struct buffer *config_text, struct error *error)
{
	enum bus_choice bus = daemon->options->bus;
	int r;

	if (!daemon->options->simulate)
		config_file_keep_running_copy(config_text);
	r = service_start(daemon->service, error);
	if (r < 0)
		return r;
	if (bus != BUS_NONE &&
	    dbus_server_new(daemon->service, bus == BUS_SYSTEM, &daemon->dbus) < 0)
		return error_no_memory(error);
	notify_ready(daemon, "");
	r = sd_event_loop(daemon->loop);
	sd_notify(0, "STOPPING=1");
	return r < 0 ? error_set(error, ERROR_FAILED, "stopping: %s", strerror(-r)) : 0;
}

static void shut_down(struct daemon *daemon)
{
	if (daemon->service)
		service_stop(daemon->service);
	kit_server_free(daemon->kit);
	socket_server_free(daemon->socket);
	dbus_server_free(daemon->dbus);
	service_free(daemon->service);
	timer_destroy(&daemon->watchdog_timer);
	sd_event_unref(daemon->loop);
	if (daemon->scratch_store)
		tree_remove(AT_FDCWD, daemon->scratch_store);
	free(daemon->scratch_store);
}

int daemon_run(const struct options *options)
{
	__attribute__((cleanup(shut_down))) struct daemon daemon = { .options = options };
	AUTO_BUFFER struct buffer config_text = { 0 };
	struct settings *settings;
	struct error error;
	int r = set_up_loop(&daemon);

	if (r < 0) {
		log_error("cannot set up the event loop: %s", strerror(-r));
		return EXIT_FAILURE;
	}
	r = config_file_load(options, &settings, &config_text);
	/* So that systemd does not try again and again. */
	if (r < 0)
		return EX_CONFIG;
	config_file_inspect(options, settings);
	r = start(&daemon, settings, &error);
	if (r >= 0)
		r = serve(&daemon, &config_text, &error);
	if (r < 0)
		log_error("%s", error.message);
	return r < 0 ? EXIT_FAILURE : EXIT_SUCCESS;
}
