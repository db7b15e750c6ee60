/* Counts the steps since a residual last halved. Private to solve/nonlinear/. */
#ifndef AFC_SOLVE_NONLINEAR_STALL_H
#define AFC_SOLVE_NONLINEAR_STALL_H

#include <stdint.h>

typedef struct afc_stall {
    double milestone; /* the residual at the start, or when it last halved */
    int32_t idle;     /* steps since then */
} afc_stall;

/* Counts a step that has left this residual. */
static inline void afc_stall_count(afc_stall *stall, double residual) {
    stall->idle++;
    if (residual < stall->milestone / 2) {
        *stall = (afc_stall){.milestone = residual};
    }
}

#endif
