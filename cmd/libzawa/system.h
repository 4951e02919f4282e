// What differs between operating systems: shared memory, bells that wake the other side, and the process.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum bell { BELL_SOUND, BELL_REQUEST, BELLS };

struct system;

// Returns NULL on failure. The memory is zeroed and has no name, so it goes with the last process that holds it.
struct system *system_new(size_t size, void **memory);
void system_free(struct system *);

// Neither allocates or locks. A wait may end early.
void system_ring(struct system *, enum bell);
void system_wait(struct system *, enum bell, int64_t nanoseconds);
int64_t system_now(void); // ns

bool system_launch(struct system *, char *error, size_t size);
bool system_is_running(struct system *);
void system_kill(struct system *); // returns when the process has gone

#define PROGRAM_NOT_FOUND "cannot find the program zawa: put it beside the library or on the path, or name it in ZAWA_PROGRAM"
