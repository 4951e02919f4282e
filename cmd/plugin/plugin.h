// What the three formats have in common: the parameters, the saved state, and telling a bounce from live play.
#pragma once

#include "../libzawa/stream.h"
#include "parameters.h"

#include <stdio.h>

#define PLUGIN_NAME "zawa"
#define PLUGIN_VERSION "1.0.0"

#ifdef _WIN32
#define EXPORT __declspec(dllexport)
#else
#define EXPORT __attribute__((visibility("default")))
#endif

// A parameter's id is its index. Its value is in its unit, or is the index of a choice.
extern const struct parameter {
	const char *name, *unit;
	double min, max, usual;
	bool stepped, logarithmic, wraps;
	int places; // for choices, counting those that a later release may fill
	const char *const *choices;
} parameters[PARAMETERS];

// Travel runs from 0 to 1.
double parameter_at(const struct parameter *, double travel);
double parameter_travel(const struct parameter *, double value);
void parameter_print(const struct parameter *, double value, bool with_unit, char *text, size_t size);
bool parameter_scan(const struct parameter *, const char *text, double *value);

struct plugin {
	struct stream stream;
	struct slider {
		_Atomic float value;   // as the host knows it
		_Atomic float port;    // as LV2 last gave it; its ports cannot follow the value
		_Atomic uint64_t sent; // the count of events once its latest was posted, or UNSENT
	} sliders[PARAMETERS];
	atomic_bool restart; // at the next block
	bool rolling;
	int rate, block; // the rate is 0 until it has been active, and after a refusal
};

// This starts no process.
bool plugin_init(struct plugin *);
void plugin_destroy(struct plugin *);

bool plugin_can_play(double rate, int block);

// It waits for the process only if the rate or the block is new, as some hosts call it on the audio thread.
// Some go on to process after a refusal, and get silence.
bool plugin_activate(struct plugin *, double rate, int block, bool offline);
int plugin_latency(int block);

// Whether a block counts as part of the song, by its position in frames. Before a song that starts at 0, Ardour
// runs in from below 0, and gives the song's first events at the plug-in's latency before 0.
bool plugin_is_in_song(const struct plugin *, int64_t position, int frames);

// A block is begin, then its events in any order, render, and follow for each parameter.
void plugin_begin(struct plugin *, bool offline, bool rolling);
void plugin_midi(struct plugin *, int offset, int status, int data1, int data2);
void plugin_note(struct plugin *, int offset, bool on, int channel, int key, double velocity);
void plugin_lift_keys(struct plugin *, int offset, int channel); // or on every channel, for −1
void plugin_set(struct plugin *, int offset, uint32_t id, double value);
void plugin_render(struct plugin *, float *left, float *right, int frames); // either may be NULL
bool plugin_follow(struct plugin *, uint32_t id); // true if a preset, a CC or the page has changed its value

// A stream moves up to so many bytes, and returns how many it did, or 0 or less if it cannot.
typedef int64_t (*transfer)(void *stream, void *bytes, size_t size);
bool plugin_save(struct plugin *, transfer write, void *stream);
bool plugin_load(struct plugin *, transfer read, void *stream);
bool plugin_load_defaults(struct plugin *);

#define UNSENT UINT64_MAX
