/* One line on standard error that says how far the run is, if that is a terminal. */
#ifndef AFC_RUN_POOL_PROGRESS_H
#define AFC_RUN_POOL_PROGRESS_H

#include <stdbool.h>
#include <stddef.h>

typedef struct afc_progress {
    bool visible;
    size_t total;
    double started;
    double shown;
} afc_progress;

/* Until afc_progress_end, Ctrl-C and SIGTERM also say how to go on. */
afc_progress afc_progress_start(size_t total);
void afc_progress_show(afc_progress *progress, size_t done, const char *at_work);
void afc_progress_end(const afc_progress *progress);

#endif
