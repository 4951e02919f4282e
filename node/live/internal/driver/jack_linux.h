// The callbacks of a JACK client, which has either audio outputs or one MIDI input.
#pragma once

#include <jack/jack.h>

#include "native.h"

enum { zawa_most_ports = 256, zawa_longest_block = 8192 };

// It is never freed, as a lost server's threads may call at any time.
typedef struct {
	jack_client_t *client;
	uint32_t gone;
	jack_port_t *ports[zawa_most_ports];
	zawa_stream *stream;
	float *interleaved;    // zawa_longest_block frames
	uint64_t frames, beat; // of MIDI: those so far, and when to tell the time next
} zawa_jack;

zawa_jack *zawa_jack_open(const char *name, bool verbose);
int zawa_jack_play(zawa_jack *j, zawa_stream *stream);
int zawa_jack_listen(zawa_jack *j);
