#ifdef _WIN32
#define ZAWA_API __declspec(dllexport)
#else
#define ZAWA_API __attribute__((visibility("default")))
#endif
#include "zawa.h"

#include "stream.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { USUAL_BLOCK = 1024 }; // of a game's mixer

struct zawa {
	struct stream stream;
};

zawa *zawa_open(const char *preset, int rate, int channels, int offline, char *error, size_t size)
{
	if (!error) size = 0;
	if (!preset) preset = "";
	if (strlen(preset) >= TEXT_SIZE) {
		snprintf(error, size, "the preset's name is over the limit of %d bytes", TEXT_SIZE - 1);
		return NULL;
	}
	zawa *z = calloc(1, sizeof *z);
	if (!z || !child_init(&z->stream.child)) {
		snprintf(error, size, "cannot make the memory to share with the zawa process");
		free(z);
		return NULL;
	}
	strcpy(z->stream.child.shared->preset, preset);
	stream_set_up(&z->stream, rate, channels, USUAL_BLOCK, offline);
	if (!child_start(&z->stream.child)) { // the process checks the rate and the channels
		zawa_error(z, error, size);
		zawa_close(z);
		return NULL;
	}
	if (size) *error = 0;
	return z;
}

int zawa_send(zawa *z, const char *message)
{
	return z && child_request(&z->stream.child, REQUEST_SEND, message ? message : "", NULL, 0) ? 0 : -1;
}

int zawa_ask(zawa *z, const char *address, char *answer, size_t size)
{
	return z && child_request(&z->stream.child, REQUEST_ASK, address ? address : "", answer, size) ? 0 : -1;
}

void zawa_error(zawa *z, char *error, size_t size)
{
	if (z) child_error(&z->stream.child, error, size);
}

// The first call tells the size of the host's blocks.
static void fit_block(struct stream *s, int frames)
{
	s->lead = frames < LONGEST_LEAD ? frames : LONGEST_LEAD;
	if (frames <= USUAL_BLOCK) return;
	s->child.shared->block = (uint32_t)frames;
	stream_restart(s, false);
}

int zawa_process(zawa *z, float *out, int frames)
{
	if (!z || frames < 0 || (frames && !out)) return -1;
	if (frames == 0) return 0;
	const struct shared *shared = z->stream.child.shared;
	if (z->stream.now == 0 && !shared->offline) fit_block(&z->stream, frames);
	float *channels[MAX_CHANNELS] = {0};
	for (uint32_t c = 0; c < shared->channels; c++) channels[c] = out + c;
	return stream_pull(&z->stream, channels, (int)shared->channels, frames) ? 0 : -1;
}

void zawa_wind(zawa *z, float wind[3])
{
	for (int i = 0; i < 3; i++) wind[i] = z ? z->stream.child.shared->wind[i] : 0;
}

void zawa_close(zawa *z)
{
	if (!z) return;
	child_destroy(&z->stream.child);
	free(z);
}
