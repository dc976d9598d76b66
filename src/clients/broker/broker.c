/* SPDX-License-Identifier: MIT */
#include "broker/broker.h"

#if HAVE_MQTT
#include <fcntl.h>
#include <mosquitto.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <pthread.h>
#include <string.h>
#include <sys/eventfd.h>
#include <sys/random.h>
/* Later versions have it in mosquitto.h, and warn of this name. */
#if LIBMOSQUITTO_VERSION_NUMBER < 2001000
#include <mqtt_protocol.h>
#endif

#include "base/backoff.h"
#include "base/cleanup.h"
#include "base/library.h"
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

/* clang-format off */
#define FUNCTIONS(F) \
	F(mosquitto_connack_string) F(mosquitto_connect_bind_v5) \
	F(mosquitto_connect_callback_set) F(mosquitto_destroy) F(mosquitto_disconnect) \
	F(mosquitto_int_option) F(mosquitto_lib_init) F(mosquitto_log_callback_set) \
	F(mosquitto_loop_misc) F(mosquitto_loop_read) F(mosquitto_loop_write) \
	F(mosquitto_message_callback_set) F(mosquitto_new) F(mosquitto_property_add_int32) \
	F(mosquitto_property_free_all) F(mosquitto_publish) F(mosquitto_publish_callback_set) \
	F(mosquitto_reason_string) F(mosquitto_socket) F(mosquitto_strerror) \
	F(mosquitto_subscribe_callback_set) F(mosquitto_subscribe_v5) F(mosquitto_threaded_set) \
	F(mosquitto_tls_set) F(mosquitto_unsubscribe) F(mosquitto_user_data_set) \
	F(mosquitto_username_pw_set) F(mosquitto_want_write) F(mosquitto_will_set)
/* clang-format on */
DEFINE_LIBRARY(mqtt, "libmosquitto.so.1", FUNCTIONS);

/* The library can only block for the name and the connection, which may take minutes. A thread does
 * that, and is never waited for: of it and the broker, the last to let go frees this. */
struct dial {
	atomic_int holders;
	struct mosquitto *client;
	struct endpoint endpoint;
	mosquitto_property *properties;
	int done_fd;
	atomic_bool is_done;
	int result;
	struct error why;
};

struct broker {
	sd_event *loop;
	const struct broker_settings *settings;
	struct broker_handler handler;
	struct timer timer;
	struct backoff backoff;
	bool legacy; /* MQTT 3.1.1 */
	struct error last_logged;

	/* Of one attempt */
	struct dial *dial; /* until it hands the client over */
	struct mosquitto *client;
	sd_event_source *source; /* of the one or the other */
	bool connected;
	uint64_t since_us;
	size_t backlog;
	bool version_refused;
	struct error why; /* the first thing that went wrong */
};

static void note_failure(struct error *first, const char *text)
{
	if (!*first->message)
		error_format(first, ERROR_OFFLINE, "%s", text);
}

static void dial_let_go(struct dial *dial)
{
	if (!dial || --dial->holders > 0)
		return;
	mqtt.mosquitto_destroy(dial->client);
	mqtt.mosquitto_property_free_all(&dial->properties);
	if (dial->done_fd >= 0)
		close(dial->done_fd);
	free(dial);
}

static void close_client(struct broker *broker)
{
	broker->source = sd_event_source_disable_unref(broker->source);
	dial_let_go(TAKE(broker->dial));
	mqtt.mosquitto_destroy(TAKE(broker->client));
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
	bool was_connected = broker->connected;
	bool brief = was_connected && broker->settings->client_id &&
		     clock_now_us() - broker->since_us < STABLE_US;

	note_failure(&broker->why, why);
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
	if (was_connected && broker->handler.lost)
		broker->handler.lost(broker->handler.userdata);
}

static void watch_socket(struct broker *broker)
{
	sd_event_source_set_io_events(
		broker->source,
		EPOLLIN | (mqtt.mosquitto_want_write(broker->client) ? EPOLLOUT : 0));
}

static void carry_on(struct broker *broker, int result)
{
	if (result != MOSQ_ERR_SUCCESS)
		give_up(broker, mqtt.mosquitto_strerror(result));
	else if (mqtt.mosquitto_socket(broker->client) < 0)
		give_up(broker, "the connection is closed");
	else
		watch_socket(broker);
}

static int on_ready(UNUSED sd_event_source *source, UNUSED int fd, uint32_t events, void *userdata)
{
	struct broker *broker = userdata;
	int result = MOSQ_ERR_SUCCESS;

	if (events & ~EPOLLOUT)
		result = mqtt.mosquitto_loop_read(broker->client, 1);
	if (result == MOSQ_ERR_SUCCESS && events & EPOLLOUT)
		result = mqtt.mosquitto_loop_write(broker->client, 1);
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
		note_failure(&broker->why, code < MQTT_RC_UNSPECIFIED
						   ? mqtt.mosquitto_connack_string(code)
						   : mqtt.mosquitto_reason_string(code));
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
		note_failure(&((struct broker *)userdata)->why, text);
}

static void on_dial_log(UNUSED struct mosquitto *client, void *userdata, int level,
			const char *text)
{
	if (level == MOSQ_LOG_ERR)
		note_failure(&((struct dial *)userdata)->why, text);
}

/* Else OpenSSL would ask the terminal. */
static int no_passphrase(UNUSED char *buffer, UNUSED int size, UNUSED int writing,
			 UNUSED void *userdata)
{
	return 0;
}

/* The library checks the certificate and its host name unless it is told not to. */
static int set_tls(struct mosquitto *client, char *const *options)
{
	const char *authorities = options[BROKER_CA_FILE], *key = options[BROKER_KEY_FILE];

	if (!authorities)
		mqtt.mosquitto_int_option(client, MOSQ_OPT_TLS_USE_OS_CERTS, 1);
	return mqtt.mosquitto_tls_set(client, authorities, authorities ? NULL : SYSTEM_AUTHORITIES,
				      options[BROKER_CERT_FILE],
				      key ? key : options[BROKER_CERT_FILE], no_passphrase);
}

static int configure(const struct broker *broker, struct dial *dial)
{
	const struct broker_settings *settings = broker->settings;
	struct mosquitto *client = dial->client;
	int result = MOSQ_ERR_SUCCESS;

	/* This makes the library only queue, so that a connection fails nowhere but in the loop. */
	mqtt.mosquitto_threaded_set(client, true);
	mqtt.mosquitto_int_option(client, MOSQ_OPT_PROTOCOL_VERSION,
				  broker->legacy ? MQTT_PROTOCOL_V311 : MQTT_PROTOCOL_V5);
	mqtt.mosquitto_int_option(client, MOSQ_OPT_TCP_NODELAY, 1);
	mqtt.mosquitto_log_callback_set(client, on_dial_log);

	if (settings->status_topic)
		result = mqtt.mosquitto_will_set(client, settings->status_topic, strlen(OFFLINE),
						 OFFLINE, 1, true);
	if (result == MOSQ_ERR_SUCCESS && settings->options[BROKER_USERNAME])
		result = mqtt.mosquitto_username_pw_set(client, settings->options[BROKER_USERNAME],
							settings->password);
	if (result == MOSQ_ERR_SUCCESS && settings->tls)
		result = set_tls(client, settings->options);
	if (result == MOSQ_ERR_SUCCESS && !broker->legacy)
		result = mqtt.mosquitto_property_add_int32(
			&dial->properties, MQTT_PROP_MAXIMUM_PACKET_SIZE, BROKER_PACKET_MAX);
	return result;
}

static void *connect_off_the_loop(void *userdata)
{
	struct dial *dial = userdata;

	dial->result = mqtt.mosquitto_connect_bind_v5(dial->client, dial->endpoint.host,
						      dial->endpoint.port, KEEPALIVE_SECONDS, NULL,
						      dial->properties);
	/* Here, since the words depend on this thread's errno. */
	if (dial->result != MOSQ_ERR_SUCCESS)
		note_failure(&dial->why, mqtt.mosquitto_strerror(dial->result));
	dial->is_done = true;
	eventfd_write(dial->done_fd, 1);
	dial_let_go(dial);
	return NULL;
}

/* A copy of the descriptor, since the library closes its own without warning. */
static int add_socket(struct broker *broker)
{
	AUTO_CLOSE int fd = fcntl(mqtt.mosquitto_socket(broker->client), F_DUPFD_CLOEXEC, 0);
	int limit_ms = UNACKNOWLEDGED_MAX_MS;

	if (fd < 0 ||
	    sd_event_add_io(broker->loop, &broker->source, fd, EPOLLIN, on_ready, broker) < 0)
		return MOSQ_ERR_ERRNO;
	setsockopt(TAKE_FD(fd), IPPROTO_TCP, TCP_USER_TIMEOUT, &limit_ms, sizeof(limit_ms));
	sd_event_source_set_io_fd_own(broker->source, true);
	return MOSQ_ERR_SUCCESS;
}

static int on_dialled(UNUSED sd_event_source *source, UNUSED int fd, UNUSED uint32_t events,
		      void *userdata)
{
	struct broker *broker = userdata;
	int result;

	if (!broker->dial->is_done)
		return 0;
	result = broker->dial->result;
	broker->why = broker->dial->why;
	broker->client = TAKE(broker->dial->client);
	broker->source = sd_event_source_disable_unref(broker->source);
	dial_let_go(TAKE(broker->dial));

	mqtt.mosquitto_user_data_set(broker->client, broker);
	mqtt.mosquitto_connect_callback_set(broker->client, on_connect);
	mqtt.mosquitto_message_callback_set(broker->client, on_message);
	mqtt.mosquitto_subscribe_callback_set(broker->client, on_subscribe);
	mqtt.mosquitto_publish_callback_set(broker->client, on_sent);
	mqtt.mosquitto_log_callback_set(broker->client, on_log);
	broker->since_us = clock_now_us();
	timer_set_after(&broker->timer, TICK_US);
	carry_on(broker, result == MOSQ_ERR_SUCCESS ? add_socket(broker) : result);
	return 0;
}

static int start_dialling(struct broker *broker)
{
	struct dial *dial = broker->dial = malloc(sizeof(*dial));
	pthread_t thread;
	int result;

	if (!dial)
		return MOSQ_ERR_NOMEM;
	*dial = (struct dial){ .holders = 1,
			       .client =
				       mqtt.mosquitto_new(broker->settings->client_id, true, dial),
			       .endpoint = broker->settings->endpoint,
			       .done_fd = eventfd(0, EFD_CLOEXEC) };
	result = dial->client ? configure(broker, dial) : MOSQ_ERR_NOMEM;
	if (result != MOSQ_ERR_SUCCESS)
		return result;
	if (dial->done_fd < 0 || sd_event_add_io(broker->loop, &broker->source, dial->done_fd,
						 EPOLLIN, on_dialled, broker) < 0)
		return MOSQ_ERR_ERRNO;
	dial->holders++;
	errno = pthread_create(&thread, NULL, connect_off_the_loop, dial);
	if (errno != 0) {
		dial->holders--;
		return MOSQ_ERR_ERRNO;
	}
	pthread_detach(thread);
	return MOSQ_ERR_SUCCESS;
}

static void attempt(struct broker *broker)
{
	int result;

	broker->why = (struct error){ 0 };
	broker->version_refused = false;
	broker->backlog = 0;
	result = start_dialling(broker);
	if (result != MOSQ_ERR_SUCCESS)
		give_up(broker, mqtt.mosquitto_strerror(result));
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
		carry_on(broker, mqtt.mosquitto_loop_misc(broker->client));
	}
}

/* Starting afresh publishes all that is retained, so nothing stays out of step. */
static void check_queued(struct broker *broker, int result)
{
	if (result == MOSQ_ERR_SUCCESS && broker->backlog <= BROKER_BACKLOG_MAX) {
		watch_socket(broker);
		return;
	}
	note_failure(&broker->why, result == MOSQ_ERR_SUCCESS ? "it does not keep up"
							      : mqtt.mosquitto_strerror(result));
	timer_set_after(&broker->timer, 0);
}

bool broker_is_connected(const struct broker *broker)
{
	return broker->connected && !*broker->why.message;
}

void broker_subscribe(struct broker *broker, const char *filter, bool wants_retained)
{
	int options = wants_retained ? 0 : MQTT_SUB_OPT_SEND_RETAIN_NEVER;

	if (!broker->settings->hears_itself)
		options |= MQTT_SUB_OPT_NO_LOCAL | MQTT_SUB_OPT_RETAIN_AS_PUBLISHED;
	if (broker_is_connected(broker))
		check_queued(broker,
			     mqtt.mosquitto_subscribe_v5(broker->client, NULL, filter, 0,
							 broker->legacy ? 0 : options, NULL));
}

void broker_unsubscribe(struct broker *broker, const char *filter)
{
	if (broker_is_connected(broker))
		check_queued(broker, mqtt.mosquitto_unsubscribe(broker->client, NULL, filter));
}

void broker_fetch_retained(struct broker *broker, const char *filter)
{
	broker_subscribe(broker, filter, true);
	broker_unsubscribe(broker, filter);
}

/* At QoS 0, which neither the library nor the broker ever sends again. */
void broker_publish(struct broker *broker, const char *topic, const char *payload, bool retain)
{
	if (!broker_is_connected(broker))
		return;
	broker->backlog++;
	check_queued(broker, mqtt.mosquitto_publish(broker->client, NULL, topic,
						    (int)strlen(payload), payload, 0, retain));
}

int broker_load_library(struct error *error)
{
	if (library_load(&mqtt.library))
		return 0;
	return error_set(error, ERROR_UNSUPPORTED,
			 "MQTT needs libmosquitto 2; install libmosquitto1");
}

int broker_new(sd_event *loop, const struct broker_settings *settings,
	       const struct broker_handler *handler, struct broker **ret)
{
	AUTO_FREE struct broker *broker = malloc(sizeof(*broker));
	int r;

	if (!broker)
		return -ENOMEM;
	*broker = (struct broker){ .loop = loop,
				   .settings = settings,
				   .handler = *handler,
				   .backoff = { .first_us = 250 * US_PER_MS,
						.longest_us = 30 * US_PER_SECOND } };
	r = timer_init(&broker->timer, loop, on_timer, broker);
	if (r < 0)
		return r;
	/* Never undone, as a thread may still be dialling. */
	mqtt.mosquitto_lib_init();
	timer_set_after(&broker->timer, 0);
	*ret = TAKE(broker);
	return 0;
}

void broker_free(struct broker *broker)
{
	if (!broker)
		return;
	/* If this does not get through, the will says the same. */
	if (broker_is_connected(broker)) {
		if (broker->settings->status_topic)
			broker_publish(broker, broker->settings->status_topic, OFFLINE, true);
		mqtt.mosquitto_disconnect(broker->client);
		mqtt.mosquitto_loop_write(broker->client, 1);
	}
	close_client(broker);
	timer_destroy(&broker->timer);
	free(broker);
}
#else
int broker_load_library(struct error *error)
{
	return error_set(error, ERROR_UNSUPPORTED,
			 "this build has no MQTT; rebuild with -Dmqtt=enabled");
}

/* As that fails, nothing reaches the rest. */

int broker_new(UNUSED sd_event *loop, UNUSED const struct broker_settings *settings,
	       UNUSED const struct broker_handler *handler, UNUSED struct broker **ret)
{
	return -EOPNOTSUPP;
}

void broker_free(UNUSED struct broker *broker)
{
}

bool broker_is_connected(UNUSED const struct broker *broker)
{
	return false;
}

void broker_subscribe(UNUSED struct broker *broker, UNUSED const char *filter,
		      UNUSED bool wants_retained)
{
}

void broker_unsubscribe(UNUSED struct broker *broker, UNUSED const char *filter)
{
}

void broker_publish(UNUSED struct broker *broker, UNUSED const char *topic,
		    UNUSED const char *payload, UNUSED bool retain)
{
}
#endif
