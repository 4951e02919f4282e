// Windows. A bell is a pair of events, and the process is told the handles on its command line.
#include "system.h"

#include <stdio.h>
#include <stdlib.h>
#include <wchar.h>
#include <windows.h>

enum { MEMORY, TO_CHILD, TO_HOST = TO_CHILD + BELLS, PASSED = TO_HOST + BELLS, LONGEST_PATH = 4096 };

struct system {
	void *memory;
	HANDLE passed[PASSED];
	HANDLE job; // ends the process when the host ends
	HANDLE child;
};

struct system *system_new(size_t size, void **memory)
{
	struct system *s = calloc(1, sizeof *s);
	if (!s) return NULL;
	JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits = {
		// A browser that the process opens is not part of the job.
		.BasicLimitInformation.LimitFlags = JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE | JOB_OBJECT_LIMIT_SILENT_BREAKAWAY_OK,
	};
	s->job = CreateJobObjectW(NULL, NULL);
	bool whole = SetInformationJobObject(s->job, JobObjectExtendedLimitInformation, &limits, sizeof limits);
	for (int i = TO_CHILD; i < PASSED; i++) whole &= (s->passed[i] = CreateEventW(NULL, FALSE, FALSE, NULL)) != NULL;
	s->passed[MEMORY] = CreateFileMappingW(INVALID_HANDLE_VALUE, NULL, PAGE_READWRITE, 0, (DWORD)size, NULL);
	if (whole) s->memory = MapViewOfFile(s->passed[MEMORY], FILE_MAP_WRITE, 0, 0, size);
	if (!s->memory) {
		system_free(s);
		return NULL;
	}
	*memory = s->memory;
	return s;
}

void system_free(struct system *s)
{
	system_kill(s);
	if (s->memory) UnmapViewOfFile(s->memory);
	for (int i = 0; i < PASSED; i++)
		if (s->passed[i]) CloseHandle(s->passed[i]);
	if (s->job) CloseHandle(s->job);
	free(s);
}

void system_ring(struct system *s, enum bell bell) { SetEvent(s->passed[TO_CHILD + bell]); }

void system_wait(struct system *s, enum bell bell, int64_t nanoseconds)
{
	const int64_t tick = 16000000; // by which a timed wait can overrun, so a shorter one only yields
	if (nanoseconds > tick)
		WaitForSingleObject(s->passed[TO_HOST + bell], (DWORD)((nanoseconds - tick) / 1000000));
	else
		SwitchToThread();
}

int64_t system_now(void)
{
	LARGE_INTEGER count, rate;
	QueryPerformanceCounter(&count);
	QueryPerformanceFrequency(&rate);
	return count.QuadPart / rate.QuadPart * 1000000000 + count.QuadPart % rate.QuadPart * 1000000000 / rate.QuadPart;
}

static bool find_program(wchar_t path[LONGEST_PATH])
{
	static const wchar_t *const places[] = {L"\\zawa.exe", L"\\..\\bin\\zawa.exe"};
	DWORD length = GetEnvironmentVariableW(L"ZAWA_PROGRAM", path, LONGEST_PATH);
	if (length > 0) return length < LONGEST_PATH;
	HMODULE own = NULL;
	GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_UNCHANGED_REFCOUNT, (LPCWSTR)places, &own);
	wchar_t *name = GetModuleFileNameW(own, path, LONGEST_PATH - 32) ? wcsrchr(path, L'\\') : NULL;
	for (size_t i = 0; name && i < sizeof places / sizeof *places; i++) {
		wcscpy(name, places[i]);
		if (GetFileAttributesW(path) != INVALID_FILE_ATTRIBUTES) return true;
	}
	static wchar_t folders[32768]; // the path alone, and not the current folder
	length = GetEnvironmentVariableW(L"PATH", folders, 32768) ? SearchPathW(folders, L"zawa.exe", NULL, LONGEST_PATH, path, NULL) : 0;
	return length > 0 && length < LONGEST_PATH;
}

// Only during a launch, or the host's other children would hold the memory too.
static void let_inherit(const struct system *s, bool on)
{
	for (int i = 0; i < PASSED; i++) SetHandleInformation(s->passed[i], HANDLE_FLAG_INHERIT, on ? HANDLE_FLAG_INHERIT : 0);
}

static void tell_failure(const wchar_t *program, DWORD cause, char *error, size_t size)
{
	char utf8[3 * LONGEST_PATH] = ""; // %ls stops at a letter that the locale lacks
	WideCharToMultiByte(CP_UTF8, 0, program, -1, utf8, sizeof utf8, NULL, NULL);
	snprintf(error, size, "cannot run %s: Windows error %lu", utf8, cause);
}

bool system_launch(struct system *s, char *error, size_t size)
{
	wchar_t program[LONGEST_PATH], line[256] = L"zawa hosted";
	if (!find_program(program)) {
		snprintf(error, size, PROGRAM_NOT_FOUND);
		return false;
	}
	for (int i = 0; i < PASSED; i++) swprintf(line + wcslen(line), 32, L" %lu", HandleToULong(s->passed[i]));

	SIZE_T room = 0;
	InitializeProcThreadAttributeList(NULL, 1, 0, &room);
	STARTUPINFOEXW start = {.StartupInfo.cb = sizeof start, .lpAttributeList = malloc(room)};
	PROCESS_INFORMATION child = {0};
	const DWORD flags = EXTENDED_STARTUPINFO_PRESENT | CREATE_NO_WINDOW | CREATE_SUSPENDED;
	if (start.lpAttributeList && InitializeProcThreadAttributeList(start.lpAttributeList, 1, 0, &room)) {
		let_inherit(s, true);
		UpdateProcThreadAttribute(start.lpAttributeList, 0, PROC_THREAD_ATTRIBUTE_HANDLE_LIST, s->passed, sizeof s->passed, NULL, NULL);
		if (!CreateProcessW(program, line, NULL, NULL, TRUE, flags, NULL, NULL, &start.StartupInfo, &child))
			tell_failure(program, GetLastError(), error, size);
		let_inherit(s, false);
		DeleteProcThreadAttributeList(start.lpAttributeList);
	}
	free(start.lpAttributeList);
	if (!(s->child = child.hProcess)) return false;
	AssignProcessToJobObject(s->job, s->child);
	ResumeThread(child.hThread);
	CloseHandle(child.hThread);
	return true;
}

bool system_is_running(struct system *s)
{
	if (s->child && WaitForSingleObject(s->child, 0) != WAIT_TIMEOUT) {
		CloseHandle(s->child);
		s->child = NULL;
	}
	return s->child != NULL;
}

void system_kill(struct system *s)
{
	if (!system_is_running(s)) return;
	TerminateProcess(s->child, 1);
	WaitForSingleObject(s->child, INFINITE);
	system_is_running(s);
}
