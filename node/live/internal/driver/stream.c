//go:build cgo

#include <string.h>

#include "_cgo_export.h"

#define LOAD(x) __atomic_load_n(&(x), __ATOMIC_ACQUIRE)
#define STORE(x, value) __atomic_store_n(&(x), value, __ATOMIC_RELEASE)

static float *frame_at(zawa_stream *s, uint64_t frame) {
	return s->ring + frame % s->capacity * s->channels;
}

// The caller leaves room, by the count of frames read.
void zawa_write(zawa_stream *s, const float *frames, uint64_t count) {
	for (uint64_t i = 0; i < count; i++) {
		memcpy(frame_at(s, s->written + i), frames + i * s->channels, s->channels * sizeof(float));
	}
	STORE(s->written, s->written + count);
}

// Returns false if the ring, once begun, ran dry.
static bool drain(zawa_stream *s, float *out, uint64_t count) {
	size_t frame_size = s->channels * sizeof(float);
	uint64_t written = LOAD(s->written), ready = written - s->read < count ? written - s->read : count;
	for (uint64_t i = 0; i < ready; i++) {
		memcpy(out + i * s->channels, frame_at(s, s->read + i), frame_size);
	}
	memset(out + ready * s->channels, 0, (count - ready) * frame_size);
	STORE(s->read, s->read + ready);
	return ready == count || written == 0;
}

void zawa_fill(zawa_stream *s, float *out, uint64_t frames) {
	if (s->capacity == 0) {
		zawaPull(s->pull, out, frames * s->channels);
	} else if (!drain(s, out, frames)) {
		zawa_count_underrun(s);
	}
	if (frames > s->block) {
		STORE(s->block, frames);
	}
	STORE(s->callbacks, s->callbacks + 1);
}

int zawa_count_underrun(void *stream) {
	__atomic_fetch_add(&((zawa_stream *)stream)->underruns, 1, __ATOMIC_RELEASE);
	return 0;
}

static int callback(const void *in, void *out, unsigned long frames, const PaStreamCallbackTimeInfo *time,
		PaStreamCallbackFlags flags, void *stream) {
	if (flags & paOutputUnderflow) {
		zawa_count_underrun(stream);
	}
	zawa_fill(stream, out, frames);
	return paContinue;
}

PaError zawa_open(PaStream **handle, zawa_stream *s, int device, double rate, unsigned long block, double latency) {
	PaStreamParameters out = {device, s->channels, paFloat32, latency, NULL};
	PaError err = Pa_OpenStream(handle, NULL, &out, rate, block, paNoFlag, callback, s);
	if (err == paNoError && (err = Pa_StartStream(*handle)) != paNoError) {
		Pa_CloseStream(*handle);
	}
	return err;
}
