// The zawa process of one instance: starting it, asking it things, and starting it again when it dies or hangs.
// Any thread may call these but a live audio thread.
#pragma once

#include "shared.h"
#include "system.h"

#include <pthread.h>

struct child {
	struct shared *shared;
	struct system *system;
	atomic_bool lost; // it fails at each try, so nobody should wait for it

	atomic_bool closing;
	pthread_t watcher;
	pthread_mutex_t lock; // guards all below
	bool started, running;
	int failures, silent_looks;
	uint32_t pulse;
	int64_t made_at_launch, next_look, next_launch;
	char error[1024];
};

// This starts no process yet.
bool child_init(struct child *);
void child_destroy(struct child *);

// Has the process run from now on, and waits until its scene is built.
bool child_start(struct child *);

// The answer may be NULL.
bool child_request(struct child *, enum request, const char *text, char *answer, size_t size);

// Why the last of these calls to fail did so.
void child_error(struct child *, char *error, size_t size);

// Returns the state, to be freed, or NULL if memory is short. It is empty until a process has run.
char *child_save(struct child *, uint32_t *size);

// Replaces the state, and forgets the events that wait. If the process cannot open it, the old one stays.
bool child_load(struct child *, const char *state, uint32_t size);
