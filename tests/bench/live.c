/* SPDX-License-Identifier: MIT */
/* Keys on a bus and press latency, of a real daemon with simulated parts. See docs/performance.md.
 */
#include <ftw.h>
#include <json.h>
#include <oledd/oledd.h>
#include <signal.h>
#include <stdio.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/wait.h>

#include "base/clock.h"
#include "base/macro.h"
#include "parts/part.h"
#include "picture/convert.h"
#include "scenes.h"

#define FRAME_RATE 30
#define TICKS (3 * FRAME_RATE)
#define PRESSES 100
#define START_TIMEOUT_US (10 * US_PER_SECOND)

struct trial {
	const char *model;
	int keys;
	bool video;
};

static struct {
	const char *program;
	pid_t pid;
	struct oledd *client;
} server;

static void require(bool holds, const char *what)
{
	if (holds)
		return;
	fprintf(stderr, "cannot %s: %s\n", what,
		server.client ? oledd_error_message(server.client) : strerror(errno));
	exit(EXIT_FAILURE);
}

static void write_configuration(const struct trial *trial)
{
	FILE *file = fopen("oledd.conf", "we");

	require(file, "write the configuration");
	fprintf(file, "[supply main]\nvcc = GPIO0\n");
	for (int key = 0; key < trial->keys; key++)
		fprintf(file,
			"[panel k%d]\nmodel = %s\nspi = /dev/spidev0.0\nsupply = main\n"
			"dc = GPIO1\nreset = GPIO2\ncs = GPIO%d\nswitch = GPIO%d\n",
			key, trial->model, 100 + key, 200 + key);
	require(fclose(file) == 0, "write the configuration");
}

static void start_daemon(const struct trial *trial)
{
	uint64_t deadline_us = clock_now_us() + START_TIMEOUT_US;

	write_configuration(trial);
	server.pid = fork();
	require(server.pid >= 0, "fork");
	if (server.pid == 0) {
		prctl(PR_SET_PDEATHSIG, SIGTERM);
		execl(server.program, "oledd", "--simulate", "--config=oledd.conf",
		      "--socket=socket", "--store=store", "--dbus=none", NULL);
		_exit(127);
	}
	while (oledd_open("socket", &server.client) < 0) {
		require(clock_now_us() < deadline_us, "reach the daemon");
		clock_sleep_until(clock_now_us() + 10 * US_PER_MS);
	}
	require(oledd_sync(server.client, NULL, NULL) == 0, "start the panels");
}

static json_object *read_status(void)
{
	AUTO_FREE char *text = NULL;

	require(oledd_status(server.client, NULL, &text) == 0, "read the status");
	return json_tokener_parse(text);
}

static int64_t number_at(json_object *status, const char *pointer, int index)
{
	json_object *value = NULL;
	char path[64];

	snprintf(path, sizeof(path), "/panels/%d/%s", index, pointer);
	require(json_pointer_get(status, index < 0 ? pointer : path, &value) == 0,
		"understand the status");
	return json_object_get_int64(value);
}

static void stop_daemon(void)
{
	json_object *status = read_status();

	require(number_at(status, "/simulator/objections", -1) == 0, "satisfy the simulator");
	json_object_put(status);
	oledd_close(TAKE(server.client));
	kill(server.pid, SIGTERM);
	waitpid(server.pid, NULL, 0);
}

/* Every frame of every scene, drawn beforehand so that the client takes little of the CPU. */
struct film {
	size_t frame_size;
	uint8_t *rgb;
};

static uint8_t *film_frame(const struct film *film, int scene, int tick)
{
	return film->rgb + (scene * TICKS + tick % TICKS) * film->frame_size;
}

static struct film shoot_film(const struct trial *trial)
{
	AUTO(frame_free) struct frame *frame = frame_new_for(&part_find(trial->model)->geometry);
	struct film film;

	require(frame, "allocate a frame");
	film.frame_size = 3 * frame_pixel_count(frame);
	film.rgb = calloc(ARRAY_SIZE(scenes) * TICKS, film.frame_size);
	require(film.rgb, "allocate the frames");
	for (int i = 0; i < (int)ARRAY_SIZE(scenes) * TICKS; i++) {
		scenes[i / TICKS].draw(frame, i % TICKS);
		frame_to_rgb(frame, film_frame(&film, i / TICKS, i));
	}
	return film;
}

static void offer_frames(const struct trial *trial, const struct film *film, int tick)
{
	for (int key = 0; key < trial->keys; key++) {
		int scene = trial->video ? VIDEO_SCENE : key % INTERFACE_SCENES;
		char name[16];

		snprintf(name, sizeof(name), "k%d", key);
		require(oledd_frame(server.client, name, film_frame(film, scene, tick),
				    film->frame_size, NULL) == 0,
			"send a frame");
	}
}

static void measure_keys(struct trial trial)
{
	struct film film = shoot_film(&trial);
	uint64_t start_us, took_us;
	int64_t most_dropped = 0;
	json_object *status;

	start_daemon(&trial);
	offer_frames(&trial, &film, 0);
	require(oledd_sync(server.client, NULL, NULL) == 0, "sync");
	start_us = clock_now_us();
	for (int tick = 0; tick < TICKS; tick++) {
		clock_sleep_until(start_us + tick * US_PER_SECOND / FRAME_RATE);
		offer_frames(&trial, &film, tick + 1);
	}
	require(oledd_sync(server.client, NULL, NULL) == 0, "sync");
	took_us = MAX(clock_now_us() - start_us, TICKS * US_PER_SECOND / FRAME_RATE);
	status = read_status();
	for (int key = 0; key < trial.keys; key++)
		most_dropped = MAX(most_dropped, number_at(status, "frames_dropped", key));
	printf("%2d x %-13s %-9s  slowest key %4.1f frames/s\n", trial.keys, trial.model,
	       trial.video ? "video" : "interface", (TICKS - most_dropped) * 1e6 / took_us);
	json_object_put(status);
	stop_daemon();
	free(film.rgb);
}

static void note_arrival(struct oledd *client UNUSED, const struct oledd_event *event,
			 void *userdata)
{
	const char *kind = oledd_event_kind(event);

	if (strcmp(kind, "press") == 0 || strcmp(kind, "release") == 0)
		*(uint64_t *)userdata = clock_now_us();
}

static int compare_times(const void *a, const void *b)
{
	return (*(const uint64_t *)a > *(const uint64_t *)b) -
	       (*(const uint64_t *)a < *(const uint64_t *)b);
}

static void measure_presses(struct trial trial)
{
	struct film film = shoot_film(&trial);
	uint64_t delays_us[PRESSES], arrival_us;

	start_daemon(&trial);
	oledd_on_event(server.client, note_arrival, &arrival_us);
	require(oledd_subscribe(server.client, NULL, NULL) == 0, "subscribe");
	for (int i = 0; i < PRESSES; i++) {
		uint64_t start_us;

		offer_frames(&trial, &film, i);
		arrival_us = 0;
		start_us = clock_now_us();
		require(oledd_simulate(server.client, "k0", i % 2 ? "open" : "close", "main",
				       NULL) == 0,
			"move the contact");
		while (arrival_us == 0)
			require(oledd_dispatch(server.client, 100) >= 0 &&
					clock_now_us() < start_us + START_TIMEOUT_US,
				"hear of the press");
		delays_us[i] = arrival_us - start_us;
		/* Longer than the debounce, and shorter than the frames take on the bus. */
		clock_sleep_until(start_us + 40 * US_PER_MS);
	}
	qsort(delays_us, PRESSES, sizeof(delays_us[0]), compare_times);
	printf("contact to client on a full bus: median %d us, 95th percentile %d us\n",
	       (int)delays_us[PRESSES / 2], (int)delays_us[PRESSES * 95 / 100]);
	stop_daemon();
	free(film.rgb);
}

static int remove_entry(const char *path, const struct stat *stat UNUSED, int type UNUSED,
			struct FTW *walk UNUSED)
{
	return remove(path);
}

int main(int argc, char **argv)
{
	AUTO_FREE char *program = argc == 2 ? realpath(argv[1], NULL) : NULL;
	char directory[] = "/tmp/oledd-bench-XXXXXX";

	require(program, "find the daemon, whose path is the only argument");
	require(mkdtemp(directory) && chdir(directory) == 0 && mkdir("store", 0700) == 0,
		"make a directory");
	server.program = program;
	measure_keys((struct trial){ "isc15anp4-30k", 4, true });
	for (int keys = 8; keys <= 48; keys += 8)
		measure_keys((struct trial){ "isf15acp4", keys, false });
	measure_presses((struct trial){ "isf15acp4", 4, true });
	return nftw(directory, remove_entry, 8, FTW_DEPTH | FTW_PHYS) == 0 ? EXIT_SUCCESS
									   : EXIT_FAILURE;
}
