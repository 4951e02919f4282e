// The C side of the drivers: whatever must run on a driver's own thread without Go.
#pragma once

#include <portaudio.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// What a stream's callback shares with Go. It is never freed, as a lost driver may call at any time.
typedef struct {
	uint64_t callbacks, underruns, block; // block: the most frames that one callback has asked for
	uint64_t written, read;               // frames through the ring
	uint64_t capacity;                    // frames; 0 where the callback pulls from Go
	float *ring;
	int channels;
	uintptr_t pull;
} zawa_stream;

PaError zawa_open(PaStream **handle, zawa_stream *s, int device, double rate, unsigned long block, double latency);
void zawa_fill(zawa_stream *s, float *out, uint64_t frames);
int zawa_count_underrun(void *stream);
void zawa_write(zawa_stream *s, const float *frames, uint64_t count);

void zawa_name_jack_client(const char *name);
void zawa_quiet_alsa(void);
int zawa_hide_stderr(void);
void zawa_restore_stderr(int saved);

void zawa_claim_stdout(void);
void zawa_say(const void *bytes, size_t size);
void zawa_forward_midi(void);
void zawa_send_midi(double time, const unsigned char *bytes, size_t size);
void zawa_midi_callback(double stamp, const unsigned char *bytes, size_t size, void *unused);
