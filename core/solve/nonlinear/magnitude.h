/* The size of a vector, for scaling. Private to solve/nonlinear/. */
#ifndef AFC_SOLVE_NONLINEAR_MAGNITUDE_H
#define AFC_SOLVE_NONLINEAR_MAGNITUDE_H

#include "afcbench/plugin/kernel.h"

static inline double afc_largest_entry(const double *v, int32_t n) {
    double largest = 0;
    for (int32_t i = 0; i < n; i++) {
        largest = afc_max(fabs(v[i]), largest);
    }
    return largest;
}

#endif
