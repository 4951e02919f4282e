// A small plug-in host. Usage: host clap|vst3|lv2 MODULE
// It takes a command a line, and answers each with a line. All but "run" act on the instance that was made last.
#define _GNU_SOURCE
#include "host.h"

#include <dlfcn.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum { MOST_INSTANCES = 8, LONGEST_BLOCK = 16384 };

static const struct format *format;
static void *module, *instances[MOST_INSTANCES];
static int count, rate, block, offline, rolling, events_queued, outputs = 2;
static struct event events[MOST_EVENTS];

// Allocations and locks are counted while the plug-in processes.
static _Thread_local bool processing;
static int forbidden;

#ifdef __SANITIZE_ADDRESS__
void __sanitizer_malloc_hook(const volatile void *memory, size_t size) { forbidden += processing; }

int pthread_mutex_lock(pthread_mutex_t *mutex)
{
	forbidden += processing;
	while (pthread_mutex_trylock(mutex) != 0) usleep(100);
	return 0;
}
#endif

static double now(void)
{
	struct timespec t;
	clock_gettime(CLOCK_MONOTONIC, &t);
	return (double)t.tv_sec + 1e-9 * (double)t.tv_nsec;
}

static int ascending(const void *a, const void *b) { return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b); }

// Plays the queued events to every instance, and writes two channels for each. Live, it keeps to real time.
// It prints the forbidden calls, and the median, 99th percentile and longest time of a block in microseconds.
static void run(int frames, FILE *file)
{
	static float sound[MOST_INSTANCES * 2][LONGEST_BLOCK], frame[MOST_INSTANCES * 2];
	double *times = calloc((size_t)frames / block + 1, sizeof *times), start = now();
	if (!times) abort();
	int blocks = 0, next = 0;
#ifdef __linux__
	pthread_setschedparam(pthread_self(), offline ? SCHED_OTHER : SCHED_FIFO, &(struct sched_param){offline ? 0 : 2}); // if the user may
#endif
	for (int at = 0; at < frames; at += block) {
		struct block b = {events + next, 0, frames - at < block ? frames - at : block, offline, rolling, {0}};
		for (; next < events_queued && events[next].frame < at + b.frames; next++, b.count++) events[next].frame -= at;
		double early = start + (double)at / rate - now();
		if (!offline && early > 0) usleep((useconds_t)(early * 1e6));
		if (early < 0) start -= early; // after a stall, a sound card does not ask twice as fast
		double began = now();
		processing = true;
		for (int i = 0; i < count; i++) {
			for (int c = 0; c < outputs; c++) b.out[c] = sound[2 * i + c];
			format->process(instances[i], &b);
		}
		processing = false;
		times[blocks++] = (now() - began) * 1e6;
		for (int i = 0; i < b.frames; i++) {
			for (int c = 0; c < 2 * count; c++) frame[c] = sound[c][i];
			fwrite(frame, sizeof *frame, 2 * (size_t)count, file);
		}
	}
#ifdef __linux__
	pthread_setschedparam(pthread_self(), SCHED_OTHER, &(struct sched_param){0});
#endif
	events_queued = 0;
	qsort(times, (size_t)blocks, sizeof *times, ascending);
	printf("%d %f %f %f", forbidden, times[blocks / 2], times[blocks * 99 / 100], times[blocks - 1]);
	free(times);
}

static bool obey(const char *line)
{
	void *last = count ? instances[count - 1] : NULL;
	struct event *e = &events[events_queued];
	char text[1024];
	int number;
	FILE *file = NULL;
	bool done = true;
	if (sscanf(line, "new %d %d", &rate, &block) == 2) {
		done = (instances[count++] = format->create(module, rate, block)) != NULL;
	} else if (!strcmp(line, "destroy\n")) {
		format->destroy(instances[--count]);
	} else if (sscanf(line, "activate %d %d", &rate, &block) == 2) {
		done = format->activate(last, rate, block);
	} else if (sscanf(line, "mode %d %d", &offline, &rolling) == 2) {
	} else if (sscanf(line, "outputs %d", &outputs) == 1) {
	} else if (sscanf(line, "set %d %d %lf", &e->frame, &e->id, &e->value) == 3) {
		events_queued++;
	} else if (sscanf(line, "midi %d %hhu %hhu %hhu", &e->frame, e->midi, e->midi + 1, e->midi + 2) == 4) {
		e->id = -1;
		events_queued++;
	} else if (sscanf(line, "run %d %1023[^\n]", &number, text) == 2 && (file = fopen(text, "wb"))) {
		run(number, file);
	} else if (sscanf(line, "shown %d", &number) == 1) {
		printf("%.5g", format->shown(last, number));
	} else if (sscanf(line, "text %d", &number) == 1) {
		format->text(last, number, text, sizeof text);
		printf("%s", text);
	} else if (!strcmp(line, "latency\n")) {
		printf("%d", format->latency(last));
	} else if (sscanf(line, "save %1023[^\n]", text) == 1 && (file = fopen(text, "wb"))) {
		done = format->save(last, file);
	} else if (sscanf(line, "load %1023[^\n]", text) == 1 && (file = fopen(text, "rb"))) {
		done = format->load(last, file);
	} else {
		done = false;
	}
	if (file) fclose(file);
	return done;
}

int main(int argc, char **argv)
{
	if (argc != 3) return 2;
	format = !strcmp(argv[1], "vst3") ? &vst3 : !strcmp(argv[1], "lv2") ? &lv2 : &clap;
	if (!(module = dlopen(argv[2], RTLD_NOW))) {
		fprintf(stderr, "%s\n", dlerror());
		return 1;
	}
	for (char line[2048]; fgets(line, sizeof line, stdin); fflush(stdout)) puts(obey(line) ? "" : "refused");
	while (count) format->destroy(instances[--count]);
	return dlclose(module);
}
