/* The scale of an equation, from which the tolerances of all checks follow. */
#ifndef AFC_FEM_ROWS_H
#define AFC_FEM_ROWS_H

#include "afcbench/plugin/kernel.h"
#include "fem/system.h"

#include <float.h>

/* The relative error of a sum over a node's neighbours, of which there are about this many. */
#define AFC_ROUND_OFF (32 * DBL_EPSILON)

/* |sum_j m_ij| + sum_j max(|m_ij|, |m_ji|) */
static inline double afc_matrix_row_size(const afc_graph *graph, const afc_matrix *m, int32_t i) {
    double size = fabs(m->row_sum[i]);
    AFC_FOR_NEIGHBOURS (graph, i, slot) {
        const int32_t e = graph->edge[slot];
        size += afc_max(fabs(m->ij[e]), fabs(m->ji[e]));
    }
    return size;
}

static inline double afc_row_size(const afc_system *system, int32_t i) {
    return afc_matrix_row_size(&system->graph, &system->a, i);
}

/* The largest |g_j| on the patch, since g_i itself cancels where the source changes its sign. */
static inline double afc_load_near(const afc_system *system, int32_t i) {
    double size = fabs(system->load[i]);
    AFC_FOR_NEIGHBOURS (&system->graph, i, slot) {
        size = afc_max(size, fabs(system->load[system->graph.neighbour[slot]]));
    }
    return size;
}

static inline int32_t afc_count_neighbours(const afc_graph *graph, int32_t i) {
    int32_t count = 0;
    AFC_FOR_NEIGHBOURS (graph, i, slot) {
        count++;
    }
    return count;
}

/* The largest magnitude among the values. One that is NaN is passed over. */
static inline double afc_magnitude(const double *values, int32_t count) {
    double magnitude = 0;
    for (int32_t k = 0; k < count; k++) {
        magnitude = afc_max(fabs(values[k]), magnitude);
    }
    return magnitude;
}

#endif
