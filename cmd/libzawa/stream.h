// The audio thread's side of an instance: events go out, and sound comes back. Nothing here allocates or locks.
#pragma once

#include "child.h"

enum { MIN_RATE = 8000, MAX_RATE = 384000, LONGEST_LEAD = 1024 };

struct stream {
	struct child child;
	// The sound runs behind the events by the sum of these, in frames. With a lead of one block, the process
	// makes each block while the host is busy elsewhere, and nobody waits.
	int margin, lead;

	int64_t now, start; // the host's frame, and that of the last restart
	uint64_t posted;
	int64_t called, ahead; // ns: when the last pull began, and how far the host has run ahead of real time
	bool behind;           // a deadline was missed,
	int64_t made_at_miss;  // and it does not wait again until the process has moved on from here
};

// Takes effect when the process starts, or at the next restart.
void stream_set_up(struct stream *, int rate, int channels, int block, bool offline);

// These return false if the queue is full. The offset counts from the start of the next pull.
bool stream_post(struct stream *, int offset, enum event_kind, uint32_t id, double value);
bool stream_restart(struct stream *, bool rolling);

// Writes frame i of channel c to out[c][i * stride], unless out[c] is NULL. Returns false if any of it is missing.
bool stream_pull(struct stream *, float *const *out, int stride, int frames);
