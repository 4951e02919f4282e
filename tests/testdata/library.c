// Uses the whole of zawa.h, as a game would: sound on one thread, and messages from two others.
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <zawa.h>
#ifdef _WIN32
#include <windows.h>
#endif

#define CHECK(holds) \
	if (!(holds)) exit(fprintf(stderr, "line %d: %s does not hold; the last text was \"%s\"\n", __LINE__, #holds, text) > 0)

enum { CHANNELS = 6, LONGEST = 2048 };

static _Thread_local char text[256];
static atomic_bool heard;
static zawa *tree;

static void *play(void *block)
{
	static float sound[LONGEST * CHANNELS];
	const int frames = *(int *)block;
	while (!heard) {
		if (zawa_process(tree, sound, frames) == 0 && sound[frames * CHANNELS - 1] != 0) heard = 1;
		nanosleep(&(struct timespec){.tv_nsec = 5000000}, NULL);
	}
	return NULL;
}

static void *talk(void *address)
{
	for (int i = 1; i <= 30; i++) {
		char message[64];
		float wind[3];
		snprintf(message, sizeof message, "%s %d", (char *)address, i);
		CHECK(zawa_send(tree, message) == 0);
		CHECK(zawa_ask(tree, address, text, sizeof text) == 0 && atoi(text) == i);
		zawa_wind(tree, wind);
	}
	return NULL;
}

static int is_refused(const char *message, const char *cause)
{
	int result = zawa_send(tree, message);
	zawa_error(tree, text, sizeof text);
	return result < 0 && strstr(text, cause);
}

static void check_messages(void)
{
	static char longest[20000];
	memset(longest, 'a', sizeof longest - 1);
	CHECK(is_refused("/wind/strenght 3", "did you mean"));
	CHECK(is_refused("/wind/strength 99", "out of range"));
	CHECK(is_refused("/preset nowhere", "unknown preset"));
	CHECK(is_refused("/strike\n/strike", "one line"));
	CHECK(is_refused("/host/seed -1", "whole number"));
	CHECK(is_refused("/host/layout binaural", "2 channels"));
	CHECK(is_refused(NULL, "one line"));
	CHECK(is_refused(longest, "limit"));
	CHECK(zawa_send(tree, " /leaf/size 5cm\n") == 0 && zawa_send(tree, "/host/seed\t12 # any") == 0);
	CHECK(zawa_ask(tree, "/leaf/size", text, sizeof text) == 0 && !strcmp(text, "0.05"));
	CHECK(zawa_ask(tree, "/host/seed", text, 2) == 0 && !strcmp(text, "1"));
	CHECK(zawa_ask(tree, "/strike", text, sizeof text) < 0 && zawa_ask(tree, "/nothing", text, sizeof text) < 0);
	CHECK(zawa_process(tree, NULL, 0) == 0 && zawa_process(tree, NULL, -1) < 0);
}

// A first block this long has the scene built again.
static void check_what_comes_before_a_long_block(void)
{
	static float sound[LONGEST];
	CHECK(tree = zawa_open("sapling", 8000, 1, 0, text, sizeof text));
	CHECK(zawa_send(tree, "/plant/other/add 5 0 5") == 0 && zawa_send(tree, "/wind/strength 0") == 0);
	CHECK(zawa_send(tree, "/wind/strength 10 over 0.1") == 0);
	for (int tries = 0; strcmp(text, "10") != 0; tries++) {
		zawa_process(tree, sound, LONGEST);
		CHECK(zawa_ask(tree, "/wind/strength", text, sizeof text) == 0 && tries < 100);
	}
	CHECK(zawa_ask(tree, "/plant/other/position", text, sizeof text) == 0 && !strcmp(text, "5 0 5"));
	zawa_close(tree);
}

#ifdef _WIN32
static int count_inheritable_handles(void)
{
	int count = 0;
	DWORD flags;
	for (ULONG handle = 4; handle < 4096; handle += 4) count += GetHandleInformation(ULongToHandle(handle), &flags) && flags & HANDLE_FLAG_INHERIT;
	return count;
}

static void check_windows(void)
{
	const int before = count_inheritable_handles();
	CHECK(tree = zawa_open("sapling", 8000, 1, 0, text, sizeof text));
	CHECK(count_inheritable_handles() == before); // or the host's other children would keep the memory
	zawa_close(tree);
	SetEnvironmentVariableW(L"ZAWA_PROGRAM", L"C:\\木\\zawa.exe");
	CHECK(!zawa_open(NULL, 8000, 1, 0, text, sizeof text) && strstr(text, "C:\\木\\zawa.exe: Windows error"));
	SetEnvironmentVariableW(L"ZAWA_PROGRAM", NULL);
}
#endif

int main(void)
{
#ifdef _WIN32
	check_windows();
#endif
	CHECK(!zawa_open(NULL, 0, 2, 0, text, sizeof text) && strstr(text, "rate of 0 Hz"));
	CHECK(!zawa_open(NULL, -5, 2, 0, text, sizeof text) && strstr(text, "rate of -5 Hz"));
	CHECK(!zawa_open(NULL, 48000, 9, 0, text, sizeof text) && strstr(text, "9"));
	CHECK(!zawa_open(NULL, 48000, 0, 0, NULL, 0));
	zawa_close(NULL);
	check_what_comes_before_a_long_block();
	for (int block = 256; block <= LONGEST; block *= 8) {
		CHECK(tree = zawa_open("sapling", 48000, CHANNELS, 0, text, sizeof text));
		pthread_t threads[3];
		heard = 0;
		pthread_create(&threads[0], NULL, play, &block);
		pthread_create(&threads[1], NULL, talk, "/wind/strength");
		pthread_create(&threads[2], NULL, talk, "/wind/direction");
		for (int i = 0; i < 3; i++) pthread_join(threads[i], NULL);
		check_messages();
		zawa_close(tree);
	}
	return 0;
}
