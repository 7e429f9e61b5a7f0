#include "loader.h"

#ifdef _WIN32

#include <windows.h>

void *loader_open(const char *path) { return LoadLibraryA(path); }

const char *loader_error(void) {
  static char message[512];
  DWORD flags = FORMAT_MESSAGE_FROM_SYSTEM | FORMAT_MESSAGE_IGNORE_INSERTS;
  return FormatMessageA(flags, NULL, GetLastError(), 0, message, sizeof message, NULL) ? message : "unknown error";
}

loader_function loader_find(void *library, const char *name) {
  return (loader_function)GetProcAddress((HMODULE)library, name);
}

#else

#include <dlfcn.h>

/* RTLD_LOCAL, because the libraries for all instruction sets export the same names. */
void *loader_open(const char *path) { return dlopen(path, RTLD_NOW | RTLD_LOCAL); }

const char *loader_error(void) { return dlerror(); }

loader_function loader_find(void *library, const char *name) {
  /* ISO C has no cast from a data pointer to a function pointer. */
  union {
    void *address;
    loader_function function;
  } symbol = {dlsym(library, name)};
  return symbol.function;
}

#endif
