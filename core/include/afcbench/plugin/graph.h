/* The graph of the finite element matrix, and matrices on it. */
#ifndef AFCBENCH_PLUGIN_GRAPH_H
#define AFCBENCH_PLUGIN_GRAPH_H

#include <stdint.h>

/* Nodes come in blocks of this many, so that a loop over a block vectorises. */
#define AFC_LANES 8

/* Two nodes are joined by an edge if they share a cell, so the diagonals of quadrilaterals and
 * hexahedra are edges too.
 *
 * A slot is one entry of a node's list of neighbours. The lists of a block's nodes are
 * interleaved: with i = AFC_LANES * block + lane, the k-th neighbour of node i is in slot
 * block_start[block] + AFC_LANES * k + lane, in ascending order. Shorter lists are padded with
 * slots whose neighbour is the node itself and whose edge is n_edges. AFC_FOR_NEIGHBOURS hides all
 * this.
 *
 * Every array that afcbench passes has room for the padding: one over nodes has n_padded entries
 * (the extra nodes are Dirichlet nodes without neighbours), and one over edges has n_edges + 1,
 * the last being 0. The exception is the mesh. */
typedef struct afc_graph {
    int32_t n_nodes;
    int32_t n_padded; /* n_nodes, rounded up to whole blocks */
    int32_t n_edges;
    int32_t n_slots;
    const int32_t *block_start; /* n_padded / AFC_LANES + 1 entries */
    const int32_t *neighbour;   /* per slot */
    const int32_t *edge;        /* per slot */
    const int32_t *edge_i;      /* per edge: edge_i < edge_j, sorted by (edge_i, edge_j) */
    const int32_t *edge_j;
    const int32_t
        *edge_start; /* node i is edge_i of the edges [edge_start[i], edge_start[i + 1]) */
} afc_graph;

/* Runs `slot` over the neighbours of node i, without the padding. */
#define AFC_FOR_NEIGHBOURS(graph, i, slot)                                                         \
    for (int32_t slot = (graph)->block_start[(i) / AFC_LANES] + (i) % AFC_LANES;                   \
         (slot) < (graph)->block_start[(i) / AFC_LANES + 1] && (graph)->neighbour[slot] != (i);    \
         (slot) += AFC_LANES)

/* A matrix on the graph. The row sums stand in for the diagonal, so that
 * (M u)_i = row_sum[i] u_i + sum_j m_ij (u_j - u_i) is exact for constants. */
typedef struct afc_matrix_view {
    const double *row_sum; /* per node */
    const double *ij;      /* per edge: row edge_i, column edge_j */
    const double *ji;      /* per edge: row edge_j, column edge_i */
} afc_matrix_view;

/* m_ij, where j is the neighbour of i in `slot`. */
static inline double afc_entry_ij(const afc_graph *graph, const afc_matrix_view *m, int32_t i,
                                  int32_t slot) {
    return (graph->neighbour[slot] > i ? m->ij : m->ji)[graph->edge[slot]];
}

/* m_ji, where j is the neighbour of i in `slot`. */
static inline double afc_entry_ji(const afc_graph *graph, const afc_matrix_view *m, int32_t i,
                                  int32_t slot) {
    return (graph->neighbour[slot] > i ? m->ji : m->ij)[graph->edge[slot]];
}

#endif
