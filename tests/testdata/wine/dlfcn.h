// As much of dlfcn.h as the small host uses, on Windows.
#pragma once

#include <windows.h>

#define dlopen(path, flags) LoadLibraryA(path)
#define dlsym(module, name) (void *)GetProcAddress(module, name)
#define dlclose(module) !FreeLibrary(module)
#define dlerror() "the module does not load"
