/* OpenBLAS and OpenMP read their settings from the environment while they are loaded. Where one
 * would do harm, the program starts again with another:
 * - Under a limit on memory, OpenBLAS's threads would wait for ever for their buffers.
 * - Threads that are bound to places would be bound to the same cores in every worker. */
#ifndef AFC_BASE_STARTUP_H
#define AFC_BASE_STARTUP_H

/* The first call of main. With glibc it has run already, before any library started. */
void afc_settle_environment(char *const *arguments);

#endif
