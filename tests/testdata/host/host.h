// What the small host needs of each plug-in format.
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

enum { MOST_EVENTS = 8192, MOST_PARAMETERS = 512 };

struct event {
	int frame;
	int id; // of a parameter, or −1 for MIDI
	double value;
	uint8_t midi[3];
};

struct block {
	const struct event *events;
	int count, frames;
	bool offline, rolling;
	float *out[2]; // NULL where the host takes no sound
};

struct format {
	void *(*create)(void *module, int rate, int block);
	void (*destroy)(void *);
	bool (*activate)(void *, int rate, int block);
	void (*process)(void *, const struct block *);
	int (*latency)(void *);
	double (*shown)(void *, int id); // where the host's slider stands
	void (*text)(void *, int id, char *text, size_t size);
	bool (*save)(void *, FILE *);
	bool (*load)(void *, FILE *);
};

extern const struct format clap, vst3, lv2;

// Returns how many parameters there are.
int clap_defaults(void *module, float values[MOST_PARAMETERS]);
