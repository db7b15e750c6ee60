/* The scale of an equation, from which the tolerances of all checks follow. */
#ifndef AFC_VERIFY_ROWS_H
#define AFC_VERIFY_ROWS_H

#include "afcbench/plugin/kernel.h"
#include "fem/system.h"

#include <float.h>

/* The relative error of a sum over a node's neighbours, of which there are about this many. */
#define AFC_ROUND_OFF (32 * DBL_EPSILON)

/* |sum_j a_ij| + sum_j max(|a_ij|, |a_ji|) */
static inline double afc_row_size(const afc_system *system, int32_t i) {
    double size = fabs(system->a.row_sum[i]);
    AFC_FOR_NEIGHBOURS (&system->graph, i, slot) {
        const int32_t e = system->graph.edge[slot];
        size += afc_max(fabs(system->a.ij[e]), fabs(system->a.ji[e]));
    }
    return size;
}

#endif
