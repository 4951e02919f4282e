// Linux and macOS. The process finds the memory at descriptor 3, and the bells, which are sockets, after it.
#define _GNU_SOURCE
#include "system.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#ifdef __APPLE__
#include <crt_externs.h>
#define environ (*_NSGetEnviron())
#define SPAWN_FLAGS POSIX_SPAWN_CLOEXEC_DEFAULT
#else
#define SPAWN_FLAGS 0
#endif

enum { FIRST_PASSED = 3, PASSED = 1 + BELLS };

struct system {
	void *memory;
	size_t size;
	int bells[BELLS];
	int passed[PASSED]; // kept open, so that the bells outlast any one process and never raise SIGPIPE
	pid_t child;
};

// Moves a descriptor clear of those that the process is given, and keeps it from the host's other children.
static int set_aside(int descriptor)
{
	if (descriptor < 0) return -1;
	int moved = fcntl(descriptor, F_DUPFD_CLOEXEC, FIRST_PASSED + PASSED);
	close(descriptor);
	return moved;
}

static int nameless_memory(const struct system *s)
{
#ifdef __linux__
	(void)s;
	return memfd_create("zawa", MFD_CLOEXEC);
#else
	char name[32];
	snprintf(name, sizeof name, "/zawa%x.%lx", (unsigned)getpid(), (unsigned long)s);
	int descriptor = shm_open(name, O_RDWR | O_CREAT | O_EXCL, 0600);
	shm_unlink(name);
	return descriptor;
#endif
}

struct system *system_new(size_t size, void **memory)
{
	struct system *s = calloc(1, sizeof *s);
	if (!s) return NULL;
	s->size = size;
	s->memory = MAP_FAILED;
	s->passed[0] = set_aside(nameless_memory(s));
	bool whole = s->passed[0] >= 0 && ftruncate(s->passed[0], (off_t)size) == 0;
	for (int i = 0; i < BELLS; i++) {
		int pair[2] = {-1, -1};
		whole &= socketpair(AF_UNIX, SOCK_STREAM, 0, pair) == 0;
		s->bells[i] = set_aside(pair[0]);
		s->passed[1 + i] = set_aside(pair[1]);
		whole &= s->passed[1 + i] >= 0 && fcntl(s->bells[i], F_SETFL, O_NONBLOCK) == 0;
	}
	if (whole) s->memory = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, s->passed[0], 0);
	if (s->memory == MAP_FAILED) {
		system_free(s);
		return NULL;
	}
	*memory = s->memory;
	return s;
}

void system_free(struct system *s)
{
	system_kill(s);
	if (s->memory != MAP_FAILED) munmap(s->memory, s->size);
	for (int i = 0; i < BELLS; i++) close(s->bells[i]);
	for (int i = 0; i < PASSED; i++) close(s->passed[i]);
	free(s);
}

void system_ring(struct system *s, enum bell bell)
{
	send(s->bells[bell], "", 1, 0); // a bell that is full has been rung
}

void system_wait(struct system *s, enum bell bell, int64_t nanoseconds)
{
	struct pollfd watched = {.fd = s->bells[bell], .events = POLLIN};
#ifdef __linux__
	ppoll(&watched, 1, &(struct timespec){nanoseconds / 1000000000, nanoseconds % 1000000000}, NULL);
#else
	poll(&watched, 1, (int)(nanoseconds / 1000000));
#endif
	if (!watched.revents) return;
	char rings[1024];
	recv(watched.fd, rings, sizeof rings, 0);
}

int64_t system_now(void)
{
	struct timespec now;
	clock_gettime(CLOCK_MONOTONIC, &now);
	return (int64_t)now.tv_sec * 1000000000 + now.tv_nsec;
}

// The folder of this library, found as it loads: the host may name it by a relative path, and then change folder.
static char own_folder[PATH_MAX];

__attribute__((constructor)) static void find_own_folder(void)
{
	Dl_info own;
	if (dladdr(own_folder, &own) && realpath(own.dli_fname, own_folder))
		*strrchr(own_folder, '/') = 0;
}

static const char *find_program(char *path, size_t size)
{
	const char *named = getenv("ZAWA_PROGRAM"), *const places[] = {"zawa", "../bin/zawa"};
	if (named && *named) return named;
	for (size_t i = 0; i < sizeof places / sizeof *places; i++) {
		snprintf(path, size, "%s/%s", own_folder, places[i]);
		struct stat found;
		if (stat(path, &found) == 0 && S_ISREG(found.st_mode)) return path;
	}
	return "zawa";
}

bool system_launch(struct system *s, char *error, size_t size)
{
	posix_spawn_file_actions_t files;
	posix_spawn_file_actions_init(&files);
	posix_spawn_file_actions_addopen(&files, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
	posix_spawn_file_actions_addopen(&files, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
	for (int i = 0; i < PASSED; i++) posix_spawn_file_actions_adddup2(&files, s->passed[i], FIRST_PASSED + i);
#ifdef __APPLE__
	posix_spawn_file_actions_addinherit_np(&files, STDERR_FILENO);
#elif __GLIBC__ > 2 || __GLIBC_MINOR__ >= 34
	posix_spawn_file_actions_addclosefrom_np(&files, FIRST_PASSED + PASSED); // or it would hold the host's sound card
#endif

	// In a group of its own, it is out of reach of a Ctrl-C that the host may choose to survive.
	posix_spawnattr_t attributes;
	sigset_t none;
	sigemptyset(&none);
	posix_spawnattr_init(&attributes);
	posix_spawnattr_setsigmask(&attributes, &none);
	posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETPGROUP | SPAWN_FLAGS);

	char path[PATH_MAX + 16];
	const char *program = find_program(path, sizeof path);
	int cause = posix_spawnp(&s->child, program, &files, &attributes, (char *[]){(char *)program, "hosted", NULL}, environ);
	posix_spawnattr_destroy(&attributes);
	posix_spawn_file_actions_destroy(&files);
	if (cause == 0) return true;
	s->child = 0;
	if (cause == ENOENT && !strcmp(program, "zawa"))
		snprintf(error, size, PROGRAM_NOT_FOUND);
	else
		snprintf(error, size, "cannot run %s: %s", program, strerror(cause));
	return false;
}

bool system_is_running(struct system *s)
{
	if (s->child && waitpid(s->child, NULL, WNOHANG) != 0) s->child = 0; // an error means that the host has reaped it
	return s->child != 0;
}

void system_kill(struct system *s)
{
	if (!system_is_running(s)) return;
	kill(s->child, SIGKILL);
	while (waitpid(s->child, NULL, 0) < 0 && errno == EINTR) {}
	s->child = 0;
}
