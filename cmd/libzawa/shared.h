// The memory that a host shares with its zawa process. internal/hosted/shared.go is its twin.
#pragma once

#include <stdatomic.h>
#include <stdint.h>

enum {
	SHARED_VERSION = 1,
	MAX_CHANNELS = 8,
	MAX_PARAMETERS = 512,
	TEXT_SIZE = 8192,
	EVENT_RING = 4096,
	SOUND_RING = 16384, // frames
	STATE_SIZE = 8 << 20,
	// An event is heard on its sample if it is posted this many frames before that is asked for.
	EVENT_MARGIN = 48,
};

enum event_kind {
	EVENT_MIDI,      // id is status | data1 << 8 | data2 << 16
	EVENT_PARAMETER, // id is its place in the listing
	EVENT_RESTART,   // start afresh, with the setup as it stands; id is 1 for a bounce with the transport rolling
};

enum request {
	REQUEST_SEND,
	REQUEST_ASK,
	REQUEST_SYNC, // take the events so far, have the scene built, and write the state
	REQUEST_TIDY, // before it is killed: remove what the page has exported
};

struct event {
	int64_t frame;
	uint32_t kind, id;
	double value;
};

struct shared {
	uint32_t version, size;

	// The host writes these. Frames are counted from when the memory was made.
	_Atomic uint32_t rate, channels, block, offline;
	_Atomic int64_t wanted;  // the frame up to which sound is asked for
	_Atomic uint64_t posted; // events
	_Atomic uint32_t asked;  // requests
	uint32_t request;
	_Atomic uint32_t waiting; // for sound; the process rings only then, so that no bell fills up

	// The process writes these, and its successor finds them.
	_Atomic int64_t first, made;     // the frames in the ring
	_Atomic uint64_t taken, settled; // events: those read, and those that values reflects
	_Atomic uint32_t answered;
	uint32_t refused;
	_Atomic uint32_t pulse; // counts while the process runs
	_Atomic uint32_t saved; // states written; the latest is states[saved % 2]
	_Atomic float wind[3];
	uint32_t page_port;    // 0 while the page is closed
	uint32_t held[16 * 4]; // wheels and pedals
	_Atomic float values[MAX_PARAMETERS];

	char preset[TEXT_SIZE]; // to start with, while there is no state
	char text[TEXT_SIZE];   // a request's, and then its answer's
	char fault[TEXT_SIZE];  // why the process gave up
	struct event events[EVENT_RING];
	float sound[SOUND_RING * MAX_CHANNELS];
	struct {
		uint32_t size;
		char bytes[STATE_SIZE];
	} states[2];
};
