/* The system's dynamic loader. It is kept apart from R's headers, which clash with windows.h. */
#ifndef NATIVEPEN_LOADER_H
#define NATIVEPEN_LOADER_H

typedef void (*loader_function)(void);

/* Null on failure. There is no way to close a library, since the engine's runtime cannot be unloaded. */
void *loader_open(const char *path);

/* Why loader_open failed. */
const char *loader_error(void);

/* Null if the library has no such function. */
loader_function loader_find(void *library, const char *name);

#endif
