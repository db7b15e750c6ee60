#include "solve/sparse/triangle.h"

#include "afcbench/plugin/kernel.h"
#include "base/memory.h"

#include <float.h>

/* Adding this and taking it away rounds a decaying solution to 0 before it becomes subnormal, which
 * some processors handle a hundred times slower. The largest entries are about 1. */
static const float FLUSH = 1e-20F;

enum { AHEAD = 256 }; /* entries of a vector that another core has just had */

typedef float floats __attribute__((vector_size(AFC_LANES * sizeof(float))));

afc_triangle afc_triangle_create(afc_side side, int32_t n_blocks) {
    return (afc_triangle){side, n_blocks, .start = AFC_NEW(int32_t, n_blocks + 1),
                          .is_coupled = AFC_NEW(uint8_t, n_blocks)};
}

void afc_triangle_free(afc_triangle *triangle) {
    afc_free(triangle->start);
    afc_free(triangle->slices);
    afc_free(triangle->is_coupled);
    *triangle = (afc_triangle){0};
}

void afc_triangle_append(afc_triangle *triangle, int32_t i, int32_t count, const uint16_t *distance,
                         const float *weight) {
    const int32_t lane = i % AFC_LANES;
    const int32_t first = triangle->start[i / AFC_LANES];
    int32_t *end = &triangle->start[i / AFC_LANES + 1];
    *end = lane == 0 ? first : *end;
    for (; *end < first + count; ++*end) {
        if ((size_t)*end == triangle->capacity) {
            AFC_RESERVE(triangle->slices, triangle->capacity, *end + triangle->n_blocks);
        }
        triangle->slices[*end] = (afc_slice){{0}, {0}};
    }
    const int32_t solved_before = triangle->side == AFC_LOWER ? lane : AFC_LANES - 1 - lane;
    for (int32_t k = 0; k < count; k++) {
        triangle->is_coupled[i / AFC_LANES] |= distance[k] <= solved_before;
        triangle->slices[first + k].weight[lane] = weight[k];
        triangle->slices[first + k].distance[lane] = distance[k];
    }
}

/* `x` points to the block's own entries, which hold the right-hand side. */
AFC_INLINE void solve_lane_by_lane(const afc_slice *begin, const afc_slice *end, afc_side side,
                                   float *x) {
    for (int32_t step = 0; step < AFC_LANES; step++) {
        const int32_t lane = side == AFC_LOWER ? step : AFC_LANES - 1 - step;
        float sum = x[lane];
        for (const afc_slice *slice = begin; slice < end; slice++) {
            sum -= slice->weight[lane] * x[lane + (ptrdiff_t)side * slice->distance[lane]];
        }
        x[lane] = sum + FLUSH - FLUSH;
    }
}

AFC_INLINE void solve_block(const afc_triangle *triangle, afc_side side, int32_t block, float *x) {
    const afc_slice *begin = triangle->slices + triangle->start[block];
    const afc_slice *end = triangle->slices + triangle->start[block + 1];
    if (triangle->is_coupled[block]) {
        solve_lane_by_lane(begin, end, side, x);
        return;
    }
    floats sum;
    memcpy(&sum, x, sizeof sum);
    for (const afc_slice *slice = begin; slice < end; slice++) {
        enum { SLICES_AHEAD = 48 };
        __builtin_prefetch(slice - (ptrdiff_t)side * SLICES_AHEAD);
        const uint16_t *d = slice->distance;
        const ptrdiff_t s = side;
        const floats known = {x[s * d[0]],     x[1 + s * d[1]], x[2 + s * d[2]], x[3 + s * d[3]],
                              x[4 + s * d[4]], x[5 + s * d[5]], x[6 + s * d[6]], x[7 + s * d[7]]};
        floats weight;
        memcpy(&weight, slice->weight, sizeof weight);
        sum -= weight * known;
    }
    sum = sum + FLUSH - FLUSH;
    memcpy(x, &sum, sizeof sum);
}

AFC_VECTORISED static void sweep_forward(afc_triangle lower, afc_blocks blocks, double factor,
                                         const float *scale, const double *r, float *y) {
    for (int32_t block = blocks.begin; block < blocks.end; block++) {
        const ptrdiff_t first = (ptrdiff_t)block * AFC_LANES;
        afc_prefetch(r + first);
        AFC_FOR_LANES (lane) {
            y[first + lane] = (float)(factor * r[first + lane]) * scale[first + lane];
        }
        solve_block(&lower, AFC_LOWER, block, y + first);
    }
}

AFC_VECTORISED static double sweep_backward(afc_triangle upper, afc_blocks blocks, float *y,
                                            double factor, double *x) {
    float largest[AFC_LANES] = {0};
    for (int32_t block = blocks.end - 1; block >= blocks.begin; block--) {
        const ptrdiff_t first = (ptrdiff_t)block * AFC_LANES;
        __builtin_prefetch(x + first - AHEAD, 1);
        solve_block(&upper, AFC_UPPER, block, y + first);
        AFC_FOR_LANES (lane) {
            x[first + lane] = factor * y[first + lane];
            const float magnitude = fabsf(y[first + lane]);
            const float bound = magnitude <= FLT_MAX ? magnitude : INFINITY;
            largest[lane] = bound > largest[lane] ? bound : largest[lane];
        }
    }
    for (int32_t lane = 1; lane < AFC_LANES; lane++) {
        largest[0] = fmaxf(largest[0], largest[lane]);
    }
    return factor * largest[0];
}

double afc_triangles_solve(const afc_triangle *lower, const afc_triangle *upper, afc_blocks blocks,
                           afc_scaling scaling, const double *r, float *work, double *x) {
    sweep_forward(*lower, blocks, scaling.before, scaling.rows, r, work);
    return sweep_backward(*upper, blocks, work, scaling.after, x);
}
