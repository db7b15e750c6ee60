/* Child processes. */
#ifndef AFC_BASE_PROCESS_H
#define AFC_BASE_PROCESS_H

#include <stdbool.h>
#include <sys/types.h>

/* A pipe that no program inherits. Sets errno on failure. */
bool afc_pipe_open(int ends[2]);

/* Starts the NULL-terminated `arguments` without a shell, in `folder` unless that is NULL. The
 * program reads nothing, and both of its outputs go to the descriptor `output`. When the caller
 * ends, so do the program and its own children. Returns -1 and sets errno if it could not be
 * started. */
pid_t afc_spawn(const char *const *arguments, const char *folder, int output);

#endif
