//go:build cgo

#include <jack/midiport.h>
#include <stdlib.h>

#include "jack_linux.h"

static void ignore(const char *message) {}

static void on_shutdown(void *j) { __atomic_store_n(&((zawa_jack *)j)->gone, 1, __ATOMIC_RELEASE); }

// Returns NULL if no server runs.
zawa_jack *zawa_jack_open(const char *name, bool verbose) {
	if (!verbose) {
		jack_set_error_function(ignore);
		jack_set_info_function(ignore);
	}
	jack_client_t *client = jack_client_open(name, JackNoStartServer, NULL);
	zawa_jack *j = client ? calloc(1, sizeof *j) : NULL;
	if (j) {
		j->client = client;
		jack_on_shutdown(client, on_shutdown, j);
	}
	return j;
}

static int play(jack_nframes_t frames, void *data) {
	zawa_jack *j = data;
	int channels = j->stream->channels;
	for (jack_nframes_t done = 0; done < frames; done += zawa_longest_block) {
		jack_nframes_t count = frames - done < zawa_longest_block ? frames - done : zawa_longest_block;
		zawa_fill(j->stream, j->interleaved, count);
		for (int c = 0; c < channels; c++) {
			float *out = (float *)jack_port_get_buffer(j->ports[c], frames) + done;
			for (jack_nframes_t i = 0; i < count; i++) {
				out[i] = j->interleaved[i * channels + c];
			}
		}
	}
	return 0;
}

int zawa_jack_play(zawa_jack *j, zawa_stream *stream) {
	j->stream = stream;
	j->interleaved = calloc((size_t)zawa_longest_block * stream->channels, sizeof(float));
	return !j->interleaved || jack_set_process_callback(j->client, play, j) ||
		jack_set_xrun_callback(j->client, zawa_count_underrun, stream) || jack_activate(j->client);
}

static int take_midi(jack_nframes_t frames, void *data) {
	enum { beats_a_second = 100 };
	zawa_jack *j = data;
	double rate = jack_get_sample_rate(j->client);
	if (j->frames >= j->beat) {
		zawa_send_midi(j->frames / rate, (const unsigned char *)"", 0);
		j->beat = j->frames + rate / beats_a_second;
	}
	void *buffer = jack_port_get_buffer(j->ports[0], frames);
	jack_midi_event_t event;
	for (uint32_t i = 0, count = jack_midi_get_event_count(buffer); i < count; i++) {
		if (jack_midi_event_get(&event, buffer, i) == 0 && event.size > 0) {
			zawa_send_midi((j->frames + event.time) / rate, event.buffer, event.size);
		}
	}
	j->frames += frames;
	return 0;
}

int zawa_jack_listen(zawa_jack *j) { return jack_set_process_callback(j->client, take_midi, j) || jack_activate(j->client); }
