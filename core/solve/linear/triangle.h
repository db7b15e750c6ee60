/* A unit triangular matrix in single precision, stored so that the rows of a block of nodes are
 * solved as one vector. Private to solve/linear/. */
#ifndef AFC_SOLVE_LINEAR_TRIANGLE_H
#define AFC_SOLVE_LINEAR_TRIANGLE_H

#include "afcbench/plugin/graph.h"

#include <stdbool.h>
#include <stddef.h>

/* The k-th entries of a block's rows. A row that has none has the weight 0 and the distance 0. */
typedef struct afc_slice {
    float weight[AFC_LANES];
    uint16_t distance[AFC_LANES]; /* of the column from the diagonal */
} afc_slice;

/* Starts as {0}. */
typedef struct afc_triangle {
    int32_t n_blocks;
    int32_t *start; /* per block: its first slice */
    afc_slice *slices;
    size_t capacity;
    uint8_t *is_coupled; /* per block: one of its rows needs another */
    /* A stage is a run of blocks that do not need each other. They are listed in the order of the
     * sweep, by the number of blocks that come before them. */
    int32_t *stage_start;
    int32_t n_stages;
} afc_triangle;

typedef enum afc_side { AFC_LOWER = -1, AFC_UPPER = 1 } afc_side;

/* Without entries. Rows get theirs in ascending order, and afc_triangle_finish comes last. */
afc_triangle afc_triangle_create(int32_t n_blocks);
void afc_triangle_free(afc_triangle *triangle);

/* Sets the first `count` entries of row i, which is the next one. */
void afc_triangle_append(afc_triangle *triangle, int32_t i, int32_t count, const uint16_t *distance,
                         const float *weight);
void afc_triangle_finish(afc_triangle *triangle, afc_side side);

/* Solves L y = factor scale r, where `scale` is per row. */
void afc_triangle_forward(const afc_triangle *lower, double factor, const float *scale,
                          const double *r, float *y);

/* Solves U z = y in place, and sets x = factor z. Returns the largest |x_i|, or INFINITY if one
 * is not finite. */
double afc_triangle_backward(const afc_triangle *upper, float *y, double factor, double *x);

#endif
