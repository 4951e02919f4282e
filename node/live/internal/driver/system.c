//go:build cgo

#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "native.h"

// JACK and ALSA are there only if the drivers were built with them, so their functions are looked up.
#ifdef _WIN32
#define LOOK_UP(name) NULL
#else
#include <dlfcn.h>
#define LOOK_UP(name) dlsym(dlopen(NULL, RTLD_LAZY), name)
#endif

// PortAudio keeps the pointer.
void zawa_name_jack_client(const char *name) {
	PaError (*set_name)(const char *) = LOOK_UP("PaJack_SetClientName");
	if (set_name) {
		set_name(name);
	}
}

static void ignore_alsa(const char *file, int line, const char *function, int err, const char *format, ...) {}

void zawa_quiet_alsa(void) {
	int (*set_handler)(void *) = LOOK_UP("snd_lib_error_set_handler");
	if (set_handler) {
		set_handler(ignore_alsa);
	}
}

#ifdef _WIN32
// There dup2 would close the handle that Go's os.Stderr keeps, and the drivers are quiet anyway.
int zawa_hide_stderr(void) { return -1; }
void zawa_restore_stderr(int saved) {}
#else
int zawa_hide_stderr(void) {
	int saved = dup(2), nowhere = open("/dev/null", O_WRONLY);
	dup2(nowhere, 2);
	close(nowhere);
	return saved;
}

void zawa_restore_stderr(int saved) {
	dup2(saved, 2);
	close(saved);
}
#endif

// A helper's pipe to its parent. Drivers print on standard output too, so the pipe moves out of their way.
static int parent = -1;

void zawa_claim_stdout(void) {
	parent = dup(1);
	dup2(2, 1);
#ifdef _WIN32
	_setmode(parent, _O_BINARY);
#endif
}

void zawa_say(const void *bytes, size_t size) {
	for (ssize_t sent; size > 0 && (sent = write(parent, bytes, size)) > 0; size -= sent) {
		bytes = (const char *)bytes + sent;
	}
}

static bool forwarding;

// The pipe is the queue. When it is full, messages are dropped: JACK's thread must not wait.
void zawa_forward_midi(void) {
#ifndef _WIN32
	fcntl(parent, F_SETFL, O_NONBLOCK);
#endif
	__atomic_store_n(&forwarding, true, __ATOMIC_RELEASE);
}

// The packets are Go's MIDIPacket.
void zawa_send_midi(double time, const unsigned char *bytes, size_t size) {
	enum { sysex = 0xf0 };
	if (!__atomic_load_n(&forwarding, __ATOMIC_ACQUIRE) || (size > 0 && bytes[0] == sysex)) {
		return;
	}
	size_t sent = 0;
	do {
		struct {
			double time;
			uint8_t size, bytes[7];
		} packet = {time, size - sent < sizeof packet.bytes ? size - sent : sizeof packet.bytes};
		memcpy(packet.bytes, bytes + sent, packet.size);
		zawa_say(&packet, sizeof packet);
		sent += packet.size;
	} while (sent < size);
}

void zawa_midi_callback(double stamp, const unsigned char *bytes, size_t size, void *unused) { zawa_send_midi(-1, bytes, size); }
