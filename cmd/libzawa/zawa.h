/* libzawa: the sound of trees, inside a game or any other program.
 *
 * Each handle runs a zawa process of its own, and shares memory with it. If that process dies, another takes its place
 * with the same settings. The program is looked for in ZAWA_PROGRAM, beside the library, in ../bin, and on the path.
 *
 * zawa_process is for one thread at a time. The other calls may come from any thread, at the same time as it. */
#ifndef ZAWA_H
#define ZAWA_H

#include <stddef.h>

#ifndef ZAWA_API
#define ZAWA_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

typedef struct zawa zawa;

/* Builds a scene, which can take a second or two. The preset is a name, the path of a file in UTF-8, or NULL for the
 * default. The rate is from 8000 to 384000 Hz, and there are 1 to 8 channels.
 * NULL on failure, with the cause in error. With offline = 1, zawa_process waits for the physics. */
ZAWA_API zawa *zawa_open(const char *preset, int rate, int channels, int offline, char *error, size_t size);

/* One message, as a line of a score without its time: "/wind/strength 12". Returns 0, or less if it is refused.
 * It waits for the process to answer, so do not call it from a live audio callback. */
ZAWA_API int zawa_send(zawa *, const char *message);

/* Writes the value at an address as text: "12" for "/wind/strength". Returns 0, or less if it is refused. */
ZAWA_API int zawa_ask(zawa *, const char *address, char *answer, size_t size);

/* Writes why the latest zawa_send or zawa_ask that failed was refused. */
ZAWA_API void zawa_error(zawa *, char *error, size_t size);

/* Fills interleaved frames, with silence where it has nothing. Returns 0, or less if the sound is lost.
 * Live, it never allocates or locks, and waits for at most half the time that the frames last. The sound then runs
 * behind by the length of the first call, up to 1024 frames. */
ZAWA_API int zawa_process(zawa *, float *out, int frames);

/* Writes the wind at the listener, gusts included, in m/s: x right, y up, z ahead. It never waits. */
ZAWA_API void zawa_wind(zawa *, float wind[3]);

/* Ends the process. No other call on the handle may be under way. NULL is allowed. */
ZAWA_API void zawa_close(zawa *);

#ifdef __cplusplus
}
#endif

#endif
