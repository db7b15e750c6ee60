/* Tells when an iteration has stalled. */
#ifndef AFC_SOLVE_NONLINEAR_PROGRESS_H
#define AFC_SOLVE_NONLINEAR_PROGRESS_H

#include <stdint.h>

typedef struct afc_progress {
    double milestone; /* the residual at the start, or when it last halved */
    int32_t idle;     /* steps since then */
} afc_progress;

/* Counts a step that has left this residual. */
static inline void afc_progress_count(afc_progress *progress, double residual) {
    progress->idle++;
    if (residual < progress->milestone / 2) {
        *progress = (afc_progress){.milestone = residual};
    }
}

#endif
