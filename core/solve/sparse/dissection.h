/* Recursive bisection of the nodes of a graph, by their coordinates. */
#ifndef AFC_SOLVE_SPARSE_DISSECTION_H
#define AFC_SOLVE_SPARSE_DISSECTION_H

#include "afcbench/plugin.h"

/* A complete binary tree of parts: part 1 is the whole, and part p has the halves 2 p and 2 p + 1.
 */
typedef struct afc_dissection {
    int32_t n_leaves; /* the parts from n_leaves on are not cut */
    int32_t *leaf;    /* per node: the smallest part that holds it */
} afc_dissection;

/* The caller frees `leaf`. */
afc_dissection afc_dissect(const afc_graph *graph, const afc_vector *points, int32_t dim);

/* The smallest part that holds two different leaves. */
static inline int32_t afc_common_part(int32_t a, int32_t b) {
    return a >> (32 - __builtin_clz((unsigned)(a ^ b)));
}

#endif
