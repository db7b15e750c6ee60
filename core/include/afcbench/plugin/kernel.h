/* Conveniences for the passes of a limiter. None of this is part of the ABI. */
#ifndef AFCBENCH_PLUGIN_KERNEL_H
#define AFCBENCH_PLUGIN_KERNEL_H

#include "context.h"

#include <math.h>
#include <string.h>

/* Compiles a function for several instruction sets, and picks one when it is loaded. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) &&                            \
    !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__) && __GNUC__ >= 11
#if __GNUC__ >= 12
#define AFC_VECTORISED __attribute__((target_clones("arch=x86-64-v4", "avx2", "default")))
#define AFC_WIDE_VECTORS 1
#else /* GCC 11 cannot dispatch on a level of the architecture. */
#define AFC_VECTORISED __attribute__((target_clones("avx512f", "avx2", "default")))
#define AFC_WIDE_VECTORS 0
#endif
#else
#define AFC_VECTORISED
#define AFC_WIDE_VECTORS 0
#endif

/* Whether a block of lanes fits one register of this processor. Narrower registers would have to
 * emulate shuffles and comparisons. */
#if AFC_WIDE_VECTORS
#define AFC_RUNS_WIDE __builtin_cpu_supports("x86-64-v4")
#else
#define AFC_RUNS_WIDE 0
#endif

/* Clang warns of each loop over lanes that it leaves scalar, which is no fault of the plugin. */
#ifdef __clang__
#pragma clang diagnostic ignored "-Wpass-failed"
#endif

/* A helper takes on the instruction set of its caller only if it is inlined. */
#define AFC_INLINE __attribute__((always_inline)) static inline

/* Runs `lane` over the nodes of a block, as one vector. The lanes must not depend on each other. */
/* NOLINTBEGIN(bugprone-macro-parentheses): the argument is declared */
#define AFC_FOR_LANES(lane)                                                                        \
    _Pragma("omp simd simdlen(8)") for (int lane = 0; lane < AFC_LANES; lane++)
/* NOLINTEND(bugprone-macro-parentheses) */

/* Unlike fmin and fmax, these compile to one vector instruction. */
static inline double afc_min(double a, double b) { return a < b ? a : b; }
static inline double afc_max(double a, double b) { return a > b ? a : b; }

/* min(1, q / p) for p and q of one sign, and 1 if p is 0. A quotient that is infinite or 0 / 0
 * fails afc_min's comparison and gives 1; a test for it would keep the loop from vectorising. */
static inline double afc_limited_ratio(double q, double p) { return afc_min(fabs(q / p), 1); }

/* Runs `row` over the rows of slots of the block that starts at node `first`: slot row + lane
 * belongs to node first + lane. A padding slot has u_j = u_i, so it adds nothing to a sum. */
#define AFC_FOR_ROWS(graph, first, row)                                                            \
    for (int32_t row = (graph)->block_start[(first) / AFC_LANES];                                  \
         (row) < (graph)->block_start[(first) / AFC_LANES + 1]; (row) += AFC_LANES)

/* For an array that a pass reads in order: asks for what lies ahead of `now`. The processor's own
 * guesses fall behind when a loop reads several. */
AFC_INLINE void afc_prefetch(const void *now) {
    enum { BYTES_AHEAD = 2048 };
    __builtin_prefetch((const char *)now + BYTES_AHEAD);
}

typedef double afc_doubles __attribute__((vector_size(AFC_LANES * sizeof(double))));

/* Fills u_j - u_i for a row of slots of the block that starts at node `first`. Left in the loop
 * over the lanes, the gather would halve the width of its vectors. */
AFC_INLINE void afc_differences(const afc_graph *graph, const double *u, int32_t first, int32_t row,
                                double differences[AFC_LANES]) {
    const int32_t *j = graph->neighbour + row;
    afc_prefetch(j);
    afc_doubles values = {u[j[0]], u[j[1]], u[j[2]], u[j[3]], u[j[4]], u[j[5]], u[j[6]], u[j[7]]};
    afc_doubles u_i;
    memcpy(&u_i, u + first, sizeof u_i);
    values -= u_i;
    memcpy(differences, &values, sizeof values);
}

/* Zeroed numbers for `setup` to keep: one per slot, one per edge, or `count` per node. */
static inline double *afc_per_slot(afc_context *context) {
    return (double *)context->host->allocate(context, (size_t)context->graph->n_slots,
                                             sizeof(double));
}

static inline double *afc_per_edge(afc_context *context) {
    return (double *)context->host->allocate(context, (size_t)context->graph->n_edges + 1,
                                             sizeof(double));
}

static inline double *afc_per_node(afc_context *context, size_t count) {
    return (double *)context->host->allocate(context, (size_t)context->graph->n_padded * count,
                                             sizeof(double));
}

/* Pairs such as R_i^+ and R_i^- lie side by side, at 2 i and 2 i + 1. This is the first of node
 * i's pair if `sign` is positive, and else the second. */
static inline double afc_by_sign(const double *pairs, int32_t i, double sign) {
    return pairs[2 * i + (sign > 0 ? 0 : 1)];
}

/* The sums of Zalesak's type for one block of nodes. */
typedef struct afc_sums {
    double p_plus[AFC_LANES], p_minus[AFC_LANES];
    double q_plus[AFC_LANES], q_minus[AFC_LANES];
} afc_sums;

/* Faster than {0}, which GCC turns into a string instruction unless the vectors are wide. */
AFC_INLINE void afc_sums_clear(afc_sums *sums) {
    memset(sums->p_plus, 0, sizeof sums->p_plus);
    memset(sums->p_minus, 0, sizeof sums->p_minus);
    memset(sums->q_plus, 0, sizeof sums->q_plus);
    memset(sums->q_minus, 0, sizeof sums->q_minus);
}

/* For a difference such as u_j - u_i: P^+- += p (-difference)^+- and Q^+- += q difference^+-. */
static inline void afc_sums_add(afc_sums *sums, int lane, double p, double q, double difference) {
    const double rise = afc_max(difference, 0);
    const double fall = afc_min(difference, 0);
    sums->p_plus[lane] -= p * fall;
    sums->p_minus[lane] -= p * rise;
    sums->q_plus[lane] += q * rise;
    sums->q_minus[lane] += q * fall;
}

/* Stores the pairs R^+- = min(1, mu Q^+- / P^+-) of the block that starts at node `first`. */
AFC_INLINE void afc_sums_to_ratios(const afc_sums *sums, double mu, int32_t first, double *r) {
    double *pairs = r + 2 * (ptrdiff_t)first;
    AFC_FOR_LANES (lane) {
        pairs[2 * lane] = afc_limited_ratio(mu * sums->q_plus[lane], sums->p_plus[lane]);
        pairs[2 * lane + 1] = afc_limited_ratio(mu * sums->q_minus[lane], sums->p_minus[lane]);
    }
}

/* -max((1 - r_i) a_ij, 0, (1 - r_j) a_ji), or 0 if `drop` is. */
static inline double afc_upwind_entry(double a_ij, double a_ji, double r_i, double r_j,
                                      double drop) {
    return (drop != 0 ? -1.0 : 0.0) * afc_max(afc_max((1 - r_i) * a_ij, 0), (1 - r_j) * a_ji);
}

/* b_ij = -max(beta_ij a_ij, 0, beta_ji a_ji) on edge e, where beta_ij is 1 - R_i^+ if u_i > u_j,
 * 1 - R_i^- if u_i < u_j, and else 0: Knobloch (2023), (31) and (36). */
static inline double afc_upwind_diffusion(const afc_graph *graph, const afc_matrix_view *a,
                                          const double *r, const double *u, int32_t e) {
    const int32_t i = graph->edge_i[e], j = graph->edge_j[e];
    const double drop = u[i] - u[j];
    return afc_upwind_entry(a->ij[e], a->ji[e], afc_by_sign(r, i, drop), afc_by_sign(r, j, -drop),
                            drop);
}

/* Entries of a matrix that differ by less than this, relative to afc_entry_scale, differ by
 * round-off. A decision taken on less would depend on how the mesh is numbered or turned. */
#define AFC_ENTRY_TOLERANCE 1e-11

/* The largest |m_ij| or |m_ji| among the neighbours j of node i. */
static inline double afc_entry_scale(const afc_graph *graph, const afc_matrix_view *m, int32_t i) {
    double scale = 0;
    AFC_FOR_NEIGHBOURS (graph, i, slot) {
        const int32_t e = graph->edge[slot];
        scale = afc_max(scale, afc_max(fabs(m->ij[e]), fabs(m->ji[e])));
    }
    return scale;
}

#endif
