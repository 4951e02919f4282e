#include "child.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum {
	LOOK_TIME = 20000000,    // ns between looks at the process
	RETRY_TIME = 1000000000, // ns between tries, once it is lost
	HUNG_LOOKS = 250,        // counted in looks, so that a machine's sleep is not taken for a hang
	LOST_FAILURES = 2,       // deaths in a row with no sound made
};

static void forget_values(struct shared *shared)
{
	for (int i = 0; i < MAX_PARAMETERS; i++) shared->values[i] = NAN;
}

bool child_init(struct child *c)
{
	void *memory;
	*c = (struct child){.system = system_new(sizeof *c->shared, &memory)};
	if (!c->system) return false;
	c->shared = memset(memory, 0, offsetof(struct shared, states)); // so that the audio thread meets no page fault
	c->shared->version = SHARED_VERSION;
	c->shared->size = sizeof *c->shared;
	forget_values(c->shared);
	pthread_mutex_init(&c->lock, NULL);
	return true;
}

static void set_failures(struct child *c, int failures)
{
	c->failures = failures;
	c->lost = failures >= LOST_FAILURES;
	c->next_launch = c->lost ? system_now() + RETRY_TIME : 0;
}

static void launch(struct child *c)
{
	c->shared->answered = c->shared->asked;
	c->shared->fault[0] = 0;
	c->made_at_launch = c->shared->made;
	c->silent_looks = 0;
	c->running = system_launch(c->system, c->error, sizeof c->error);
	if (!c->running) set_failures(c, LOST_FAILURES);
}

// Notices a death or a hang.
static void look(struct child *c)
{
	if (!c->running || system_now() < c->next_look) return;
	c->next_look = system_now() + LOOK_TIME;
	uint32_t pulse = c->shared->pulse;
	c->silent_looks = pulse == c->pulse ? c->silent_looks + 1 : 0;
	c->pulse = pulse;
	if (c->shared->made != c->made_at_launch) set_failures(c, 0);
	if (c->silent_looks > HUNG_LOOKS) system_kill(c->system);
	if ((c->running = system_is_running(c->system))) return;
	const char *fault = c->shared->fault;
	snprintf(c->error, sizeof c->error, "%.1000s", *fault ? fault : "the zawa process ended with no answer; it may be older than this library");
	set_failures(c, *fault ? LOST_FAILURES : c->failures + 1);
}

static void revive(struct child *c)
{
	if (!c->running && system_now() >= c->next_launch) launch(c);
}

static void *watch(void *child)
{
	struct child *c = child;
	while (!c->closing) {
		nanosleep(&(struct timespec){.tv_nsec = LOOK_TIME}, NULL);
		pthread_mutex_lock(&c->lock);
		look(c);
		revive(c);
		pthread_mutex_unlock(&c->lock);
	}
	return NULL;
}

// If the process dies before it answers, the next one is asked.
static bool exchange(struct child *c, enum request request, const char *text)
{
	struct shared *shared = c->shared;
	if (strlen(text) >= TEXT_SIZE) {
		snprintf(c->error, sizeof c->error, "the message is over the limit of %d bytes", TEXT_SIZE - 1);
		return false;
	}
	for (int tries = 0; tries <= LOST_FAILURES; tries++) {
		revive(c);
		if (!c->running) return false;
		strcpy(shared->text, text);
		shared->request = request;
		uint32_t asked = ++shared->asked;
		system_ring(c->system, BELL_REQUEST);
		do {
			system_wait(c->system, BELL_REQUEST, LOOK_TIME);
			look(c);
		} while (c->running && shared->answered != asked);
		if (shared->answered != asked) continue;
		set_failures(c, 0);
		if (shared->refused) snprintf(c->error, sizeof c->error, "%.1000s", shared->text);
		return !shared->refused;
	}
	return false;
}

bool child_start(struct child *c)
{
	pthread_mutex_lock(&c->lock);
	if (!c->started) c->started = pthread_create(&c->watcher, NULL, watch, c) == 0;
	if (!c->started) snprintf(c->error, sizeof c->error, "cannot start a thread");
	bool ready = c->started && exchange(c, REQUEST_SYNC, "");
	pthread_mutex_unlock(&c->lock);
	return ready;
}

bool child_request(struct child *c, enum request request, const char *text, char *answer, size_t size)
{
	pthread_mutex_lock(&c->lock);
	bool done = exchange(c, request, text);
	if (answer) snprintf(answer, size, "%.*s", done ? TEXT_SIZE - 1 : 0, c->shared->text);
	pthread_mutex_unlock(&c->lock);
	return done;
}

void child_error(struct child *c, char *error, size_t size)
{
	pthread_mutex_lock(&c->lock);
	if (error) snprintf(error, size, "%s", c->error);
	pthread_mutex_unlock(&c->lock);
}

// The process writes the other of the two states, so a copy is whole unless it has moved on meanwhile.
static char *copy_state(const struct shared *shared, uint32_t *size)
{
	for (;;) {
		uint32_t saved = shared->saved;
		*size = shared->states[saved % 2].size % STATE_SIZE;
		char *state = malloc(*size + 1);
		if (!state) return NULL;
		memcpy(state, shared->states[saved % 2].bytes, *size);
		atomic_thread_fence(memory_order_acquire);
		if (atomic_load(&shared->saved) == saved) return state;
		free(state);
	}
}

char *child_save(struct child *c, uint32_t *size)
{
	pthread_mutex_lock(&c->lock);
	if (c->started) exchange(c, REQUEST_SYNC, ""); // on failure, the last state that was written stands
	char *state = copy_state(c->shared, size);
	pthread_mutex_unlock(&c->lock);
	return state;
}

// A process that is killed would leave behind what its page has exported.
static void tidy(struct child *c)
{
	if (c->running && c->shared->page_port) exchange(c, REQUEST_TIDY, "");
}

static bool restart_from(struct child *c, const char *state, uint32_t size)
{
	struct shared *shared = c->shared;
	tidy(c);
	system_kill(c->system);
	c->running = false;
	set_failures(c, 0);
	memcpy(shared->states[shared->saved % 2].bytes, state, size);
	shared->states[shared->saved % 2].size = size;
	shared->settled = shared->taken = shared->posted;
	forget_values(shared);
	return !c->started || exchange(c, REQUEST_SYNC, "") || !shared->fault[0]; // with no program to judge it, it is kept
}

bool child_load(struct child *c, const char *state, uint32_t size)
{
	uint32_t old_size;
	char *old = size < STATE_SIZE ? child_save(c, &old_size) : NULL;
	if (!old) return false;
	pthread_mutex_lock(&c->lock);
	bool loaded = restart_from(c, state, size);
	if (!loaded) restart_from(c, old, old_size);
	pthread_mutex_unlock(&c->lock);
	free(old);
	return loaded;
}

void child_destroy(struct child *c)
{
	c->closing = true;
	if (c->started) pthread_join(c->watcher, NULL);
	tidy(c);
	system_free(c->system);
	pthread_mutex_destroy(&c->lock);
}
