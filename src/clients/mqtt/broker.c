/* SPDX-License-Identifier: MIT */
#include "mqtt/broker.h"

#include <fcntl.h>
#include <mosquitto.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <signal.h>
#include <stdio.h>
#include <sys/random.h>
/* Later versions have it in mosquitto.h, and warn of this name. */
#if LIBMOSQUITTO_VERSION_NUMBER < 2001000
#include <mqtt_protocol.h>
#endif

#include "base/backoff.h"
#include "base/log.h"
#include "loop/timer.h"

#define KEEPALIVE_SECONDS 30
#define TICK_US (5 * US_PER_SECOND)
#define HANDSHAKE_US (15 * US_PER_SECOND)
/* Only a connection that lasted this long ends the back-off. */
#define STABLE_US (10 * US_PER_SECOND)
/* The kernel would else keep a press through an outage of minutes, and deliver it then. */
#define UNACKNOWLEDGED_MAX_MS 5000

#define OFFLINE "offline"
#define SYSTEM_AUTHORITIES "/etc/ssl/certs"

struct broker {
	sd_event *loop;
	const struct broker_settings *settings;
	struct broker_handler handler;
	struct timer timer;
	struct backoff backoff;
	bool legacy; /* MQTT 3.1.1 */
	struct error last_logged;

	/* Of one attempt */
	struct mosquitto *client;
	sd_event_source *source;
	bool connected;
	uint64_t since_us;
	size_t backlog;
	bool version_refused;
	struct error why; /* the first thing that went wrong */
};

static void note_failure(struct broker *broker, const char *text)
{
	if (!*broker->why.message)
		error_format(&broker->why, ERROR_OFFLINE, "%s", text);
}

static void close_client(struct broker *broker)
{
	broker->source = sd_event_source_disable_unref(broker->source);
	mosquitto_destroy(TAKE(broker->client));
	broker->connected = false;
}

/* So that a site's boards do not all come back in the same instant. */
static uint64_t with_jitter(uint64_t delay_us)
{
	uint8_t share = 0;

	if (getrandom(&share, 1, GRND_NONBLOCK) < 0)
		return delay_us;
	return delay_us - delay_us / 4 * share / UINT8_MAX;
}

static void give_up(struct broker *broker, const char *why)
{
	const struct endpoint *endpoint = &broker->settings->endpoint;
	bool brief = broker->connected && clock_now_us() - broker->since_us < STABLE_US;

	note_failure(broker, why);
	if (strcmp(broker->why.message, broker->last_logged.message) != 0)
		log_warning("%s the broker at %s port %d: %s%s",
			    broker->connected ? "lost" : "cannot connect to", endpoint->host,
			    endpoint->port, broker->why.message,
			    brief ? " (does another bridge have this prefix?)" : "");
	broker->last_logged = broker->why;
	broker->legacy = broker->version_refused && !broker->legacy;
	close_client(broker);
	backoff_fail(&broker->backoff, clock_now_us());
	timer_set_after(&broker->timer, with_jitter(broker->backoff.delay_us));
}

static void watch_socket(struct broker *broker)
{
	sd_event_source_set_io_events(
		broker->source, EPOLLIN | (mosquitto_want_write(broker->client) ? EPOLLOUT : 0));
}

static void carry_on(struct broker *broker, int result)
{
	if (result != MOSQ_ERR_SUCCESS)
		give_up(broker, mosquitto_strerror(result));
	else if (mosquitto_socket(broker->client) < 0)
		give_up(broker, "the connection is closed");
	else
		watch_socket(broker);
}

static int on_ready(UNUSED sd_event_source *source, UNUSED int fd, uint32_t events, void *userdata)
{
	struct broker *broker = userdata;
	int result = MOSQ_ERR_SUCCESS;

	if (events & ~EPOLLOUT)
		result = mosquitto_loop_read(broker->client, 1);
	if (result == MOSQ_ERR_SUCCESS && events & EPOLLOUT)
		result = mosquitto_loop_write(broker->client, 1);
	/* The library takes a reset during the TLS handshake for a reason to wait. */
	if (result == MOSQ_ERR_SUCCESS && !broker->connected && events & (EPOLLERR | EPOLLHUP))
		result = MOSQ_ERR_CONN_LOST;
	carry_on(broker, result);
	return 0;
}

static void on_connect(UNUSED struct mosquitto *client, void *userdata, int code)
{
	struct broker *broker = userdata;

	if (code != 0) {
		broker->version_refused = code == MQTT_RC_UNSUPPORTED_PROTOCOL_VERSION ||
					  code == CONNACK_REFUSED_PROTOCOL_VERSION;
		note_failure(broker, code < MQTT_RC_UNSPECIFIED ? mosquitto_connack_string(code)
								: mosquitto_reason_string(code));
		return;
	}
	broker->connected = true;
	broker->since_us = clock_now_us();
	broker->last_logged = (struct error){ 0 };
	log_info("connected to the broker at %s port %d", broker->settings->endpoint.host,
		 broker->settings->endpoint.port);
	broker->handler.connected(broker->handler.userdata);
}

static void on_message(UNUSED struct mosquitto *client, void *userdata,
		       const struct mosquitto_message *message)
{
	struct broker *broker = userdata;

	/* Somebody is only clearing the topic. */
	if (message->retain && message->payloadlen == 0)
		return;
	broker->handler.message(
		&(struct broker_message){ message->topic, message->payload ? message->payload : "",
					  message->payloadlen, broker->legacy && message->retain },
		broker->handler.userdata);
}

static void on_subscribe(UNUSED struct mosquitto *client, UNUSED void *userdata, UNUSED int id,
			 int count, const int *granted)
{
	if (count > 0 && granted[0] >= MQTT_RC_UNSPECIFIED)
		log_warning("the broker refused a subscription; see its access rules");
}

static void on_sent(UNUSED struct mosquitto *client, void *userdata, UNUSED int id)
{
	((struct broker *)userdata)->backlog--;
}

/* The library's results say only "a TLS error"; its log says which. */
static void on_log(UNUSED struct mosquitto *client, void *userdata, int level, const char *text)
{
	if (level == MOSQ_LOG_ERR)
		note_failure(userdata, text);
}

/* Else OpenSSL would ask the terminal. */
static int no_passphrase(UNUSED char *buffer, UNUSED int size, UNUSED int writing,
			 UNUSED void *userdata)
{
	return 0;
}

/* The library checks the certificate and its host name unless it is told not to. */
static int set_tls(struct mosquitto *client, const struct broker_settings *settings)
{
	if (!settings->ca_file)
		mosquitto_int_option(client, MOSQ_OPT_TLS_USE_OS_CERTS, 1);
	return mosquitto_tls_set(client, settings->ca_file,
				 settings->ca_file ? NULL : SYSTEM_AUTHORITIES, settings->cert_file,
				 settings->key_file, no_passphrase);
}

static int configure(struct broker *broker)
{
	const struct broker_settings *settings = broker->settings;
	struct mosquitto *client = broker->client;
	int result;

	/* This makes the library only queue, so that a connection fails nowhere but in the loop. */
	mosquitto_threaded_set(client, true);
	mosquitto_int_option(client, MOSQ_OPT_PROTOCOL_VERSION,
			     broker->legacy ? MQTT_PROTOCOL_V311 : MQTT_PROTOCOL_V5);
	mosquitto_int_option(client, MOSQ_OPT_TCP_NODELAY, 1);
	mosquitto_connect_callback_set(client, on_connect);
	mosquitto_message_callback_set(client, on_message);
	mosquitto_subscribe_callback_set(client, on_subscribe);
	mosquitto_publish_callback_set(client, on_sent);
	mosquitto_log_callback_set(client, on_log);

	result = mosquitto_will_set(client, settings->status_topic, strlen(OFFLINE), OFFLINE, 1,
				    true);
	if (result == MOSQ_ERR_SUCCESS && settings->username)
		result = mosquitto_username_pw_set(client, settings->username, settings->password);
	if (result == MOSQ_ERR_SUCCESS && settings->tls)
		result = set_tls(client, settings);
	return result;
}

static void exit_at_once(UNUSED int number)
{
	_exit(EXIT_SUCCESS);
}

/* The library can only block for the name and the connection. Without a broker the loop has no work
 * but to stop when it is told, and then there is nobody to take leave of. */
static int connect_or_exit(struct broker *broker, const mosquitto_property *properties)
{
	const struct endpoint *endpoint = &broker->settings->endpoint;
	sigset_t stopping, before;
	int result;

	signal(SIGTERM, exit_at_once);
	signal(SIGINT, exit_at_once);
	sigemptyset(&stopping);
	sigaddset(&stopping, SIGTERM);
	sigaddset(&stopping, SIGINT);
	pthread_sigmask(SIG_UNBLOCK, &stopping, &before);
	result = mosquitto_connect_bind_v5(broker->client, endpoint->host, endpoint->port,
					   KEEPALIVE_SECONDS, NULL, properties);
	pthread_sigmask(SIG_SETMASK, &before, NULL);
	return result;
}

/* A copy of the descriptor, since the library closes its own without warning. */
static int add_socket(struct broker *broker)
{
	AUTO_CLOSE int fd = fcntl(mosquitto_socket(broker->client), F_DUPFD_CLOEXEC, 0);
	int limit_ms = UNACKNOWLEDGED_MAX_MS;

	if (fd < 0 ||
	    sd_event_add_io(broker->loop, &broker->source, fd, EPOLLIN, on_ready, broker) < 0)
		return MOSQ_ERR_ERRNO;
	setsockopt(TAKE_FD(fd), IPPROTO_TCP, TCP_USER_TIMEOUT, &limit_ms, sizeof(limit_ms));
	sd_event_source_set_io_fd_own(broker->source, true);
	return MOSQ_ERR_SUCCESS;
}

static void attempt(struct broker *broker)
{
	mosquitto_property *properties = NULL;
	int result;

	broker->why = (struct error){ 0 };
	broker->version_refused = false;
	broker->backlog = 0;
	broker->client = mosquitto_new(broker->settings->client_id, true, broker);
	result = broker->client ? configure(broker) : MOSQ_ERR_NOMEM;
	if (result == MOSQ_ERR_SUCCESS && !broker->legacy)
		result = mosquitto_property_add_int32(&properties, MQTT_PROP_MAXIMUM_PACKET_SIZE,
						      BROKER_PACKET_MAX);
	if (result == MOSQ_ERR_SUCCESS)
		result = connect_or_exit(broker, properties);
	if (result == MOSQ_ERR_SUCCESS)
		result = add_socket(broker);
	broker->since_us = clock_now_us();
	timer_set_after(&broker->timer, TICK_US);
	carry_on(broker, result);
	mosquitto_property_free_all(&properties);
}

static void on_timer(void *userdata)
{
	struct broker *broker = userdata;

	if (!broker->client) {
		attempt(broker);
	} else if (*broker->why.message) {
		give_up(broker, "");
	} else if (!broker->connected && clock_now_us() - broker->since_us >= HANDSHAKE_US) {
		give_up(broker, "it does not answer");
	} else {
		timer_set_after(&broker->timer, TICK_US);
		carry_on(broker, mosquitto_loop_misc(broker->client));
	}
}

/* Starting afresh publishes all that is retained, so nothing stays out of step. */
static void check_queued(struct broker *broker, int result)
{
	if (result == MOSQ_ERR_SUCCESS && broker->backlog <= BROKER_BACKLOG_MAX) {
		watch_socket(broker);
		return;
	}
	note_failure(broker, result == MOSQ_ERR_SUCCESS ? "it does not keep up"
							: mosquitto_strerror(result));
	timer_set_after(&broker->timer, 0);
}

static bool is_usable(const struct broker *broker)
{
	return broker->connected && !*broker->why.message;
}

void broker_subscribe(struct broker *broker, const char *filter, bool wants_retained)
{
	int options = MQTT_SUB_OPT_NO_LOCAL | MQTT_SUB_OPT_RETAIN_AS_PUBLISHED |
		      (wants_retained ? 0 : MQTT_SUB_OPT_SEND_RETAIN_NEVER);

	if (is_usable(broker))
		check_queued(broker, mosquitto_subscribe_v5(broker->client, NULL, filter, 0,
							    broker->legacy ? 0 : options, NULL));
}

void broker_fetch_retained(struct broker *broker, const char *filter)
{
	broker_subscribe(broker, filter, true);
	if (is_usable(broker))
		check_queued(broker, mosquitto_unsubscribe(broker->client, NULL, filter));
}

/* At QoS 0, which neither the library nor the broker ever sends again. */
void broker_publish(struct broker *broker, const char *topic, const char *payload, bool retain)
{
	if (!is_usable(broker))
		return;
	broker->backlog++;
	check_queued(broker, mosquitto_publish(broker->client, NULL, topic, (int)strlen(payload),
					       payload, 0, retain));
}

int broker_new(sd_event *loop, const struct broker_settings *settings,
	       const struct broker_handler *handler, struct broker **ret)
{
	AUTO_FREE struct broker *broker = malloc(sizeof(*broker));
	int r;

	if (!broker)
		return -ENOMEM;
	*broker = (struct broker){ loop, settings, *handler,
				   .backoff = { 250 * US_PER_MS, 30 * US_PER_SECOND } };
	r = timer_init(&broker->timer, loop, on_timer, broker);
	if (r < 0)
		return r;
	mosquitto_lib_init();
	timer_set_after(&broker->timer, 0);
	*ret = TAKE(broker);
	return 0;
}

void broker_free(struct broker *broker)
{
	if (!broker)
		return;
	/* If this does not get through, the will says the same. */
	if (is_usable(broker)) {
		broker_publish(broker, broker->settings->status_topic, OFFLINE, true);
		mosquitto_disconnect(broker->client);
		mosquitto_loop_write(broker->client, 1);
	}
	close_client(broker);
	timer_destroy(&broker->timer);
	mosquitto_lib_cleanup();
	free(broker);
}
