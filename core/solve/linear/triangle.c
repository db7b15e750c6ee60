#include "solve/linear/triangle.h"

#include "afcbench/plugin/kernel.h"
#include "base/memory.h"
#include "base/threads.h"

#include <float.h>

/* A thread's share of a stage must outlast the barrier after it. */
enum { BLOCKS_PER_THREAD = 32 };

/* Adding this and taking it away rounds a decaying solution to 0 before it becomes subnormal, which
 * some processors handle a hundred times slower. The largest entries are about 1. */
static const float FLUSH = 1e-20F;

typedef float floats __attribute__((vector_size(AFC_LANES * sizeof(float))));

afc_triangle afc_triangle_create(int32_t n_blocks) {
    return (afc_triangle){.n_blocks = n_blocks, .start = AFC_NEW(int32_t, n_blocks + 1)};
}

void afc_triangle_free(afc_triangle *triangle) {
    afc_free(triangle->start);
    afc_free(triangle->slices);
    afc_free(triangle->is_coupled);
    afc_free(triangle->stage_start);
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
    for (int32_t k = 0; k < count; k++) {
        triangle->slices[first + k].weight[lane] = weight[k];
        triangle->slices[first + k].distance[lane] = distance[k];
    }
}

/* The block that a sweep takes after `done` others. */
static inline int32_t block_at(const afc_triangle *triangle, afc_side side, int32_t done) {
    return side == AFC_LOWER ? done : triangle->n_blocks - 1 - done;
}

void afc_triangle_finish(afc_triangle *triangle, afc_side side) {
    triangle->is_coupled = AFC_NEW(uint8_t, triangle->n_blocks);
    triangle->stage_start = AFC_NEW(int32_t, triangle->n_blocks + 1);
    for (int32_t done = 0; done < triangle->n_blocks; done++) {
        const int32_t block = block_at(triangle, side, done);
        int32_t nearest = INT32_MAX; /* how many blocks back the last one needed is */
        for (int32_t k = triangle->start[block]; k < triangle->start[block + 1]; k++) {
            for (int32_t lane = 0; lane < AFC_LANES; lane++) {
                const int32_t distance = triangle->slices[k].distance[lane];
                const int32_t ahead = side == AFC_LOWER ? AFC_LANES - 1 - lane : lane;
                const int32_t back = (distance + ahead) / AFC_LANES;
                triangle->is_coupled[block] |= distance > 0 && back == 0;
                nearest = back > 0 && back < nearest ? back : nearest;
            }
        }
        if (done - nearest >= triangle->stage_start[triangle->n_stages]) {
            triangle->stage_start[++triangle->n_stages] = done;
        }
    }
    triangle->stage_start[++triangle->n_stages] = triangle->n_blocks;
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

typedef struct sweep {
    const afc_triangle *triangle;
    double factor;
    const float *scale;
    const double *r;
    float *y;
    double *x;
} sweep;

/* Takes the blocks [begin, end) in the order of the sweep. The last sweep returns their
 * largest magnitude. */
typedef float sweep_part(const sweep *state, int32_t begin, int32_t end);

AFC_VECTORISED static float forward_part(const sweep *state, int32_t begin, int32_t end) {
    const sweep s = *state;
    const afc_triangle triangle = *s.triangle;
    for (int32_t block = begin; block < end; block++) {
        const ptrdiff_t first = (ptrdiff_t)block * AFC_LANES;
        AFC_FOR_LANES (lane) {
            s.y[first + lane] = (float)(s.factor * s.r[first + lane]) * s.scale[first + lane];
        }
        solve_block(&triangle, AFC_LOWER, block, s.y + first);
    }
    return 0;
}

AFC_VECTORISED static float backward_part(const sweep *state, int32_t begin, int32_t end) {
    const sweep s = *state;
    const afc_triangle triangle = *s.triangle;
    float largest[AFC_LANES] = {0};
    for (int32_t done = begin; done < end; done++) {
        const int32_t block = block_at(&triangle, AFC_UPPER, done);
        const ptrdiff_t first = (ptrdiff_t)block * AFC_LANES;
        solve_block(&triangle, AFC_UPPER, block, s.y + first);
        AFC_FOR_LANES (lane) {
            s.x[first + lane] = s.factor * s.y[first + lane];
            const float magnitude = fabsf(s.y[first + lane]);
            const float bound = magnitude <= FLT_MAX ? magnitude : INFINITY;
            largest[lane] = bound > largest[lane] ? bound : largest[lane];
        }
    }
    for (int32_t lane = 1; lane < AFC_LANES; lane++) {
        largest[0] = fmaxf(largest[0], largest[lane]);
    }
    return largest[0];
}

static float run_sweep(const sweep *state, sweep_part *part) {
    const afc_triangle *triangle = state->triangle;
    const int available = afc_threads_for((int64_t)triangle->n_blocks * AFC_LANES);
    const int useful = triangle->n_blocks / triangle->n_stages / BLOCKS_PER_THREAD;
    const int threads = useful < available ? useful : available;
    if (threads < 2) {
        return part(state, 0, triangle->n_blocks);
    }
    float largest = 0;
#pragma omp parallel num_threads(threads) reduction(max : largest)
    for (int32_t stage = 0; stage < triangle->n_stages; stage++) {
        const int32_t first = triangle->stage_start[stage];
        int32_t begin = 0;
        int32_t end = 0;
        afc_thread_range(triangle->stage_start[stage + 1] - first, 1, &begin, &end);
        largest = fmaxf(largest, part(state, first + begin, first + end));
#pragma omp barrier
    }
    return largest;
}

void afc_triangle_forward(const afc_triangle *lower, double factor, const float *scale,
                          const double *r, float *y) {
    run_sweep(&(sweep){lower, factor, .scale = scale, .r = r, .y = y}, forward_part);
}

double afc_triangle_backward(const afc_triangle *upper, float *y, double factor, double *x) {
    return factor * run_sweep(&(sweep){upper, factor, .y = y, .x = x}, backward_part);
}
