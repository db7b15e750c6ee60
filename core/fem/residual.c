#include "fem/residual.h"

#include "afcbench/plugin/kernel.h"
#include "base/threads.h"

/* Reading each edge once and adding to both ends moves half the bytes of a loop over the rows. */
AFC_VECTORISED static void residual_rows(const afc_system *system, const afc_matrix *matrix,
                                         const double *restrict b, const double *restrict load,
                                         const double *restrict u, int32_t begin, int32_t end,
                                         double *restrict r) {
    const afc_graph *graph = &system->graph;
    const int32_t *edge_i = graph->edge_i;
    const int32_t *edge_j = graph->edge_j;
    const double *ij = matrix->ij;
    const double *ji = matrix->ji;
    for (int32_t i = begin; i < end; i++) {
        r[i] = load[i] - matrix->row_sum[i] * u[i];
    }
    for (int32_t e = system->first_edge_reaching[begin / AFC_LANES]; e < graph->edge_start[begin];
         e++) {
        const int32_t j = edge_j[e];
        if (begin <= j && j < end) {
            r[j] += (ji[e] + b[e]) * (u[j] - u[edge_i[e]]);
        }
    }
    const int32_t *edge_start = graph->edge_start;
    const uint8_t *is_dirichlet = system->is_dirichlet;
    ptrdiff_t e = edge_start[begin];
    for (int32_t i = begin; i < end; i++) {
        afc_prefetch(ij + e);
        afc_prefetch(ji + e);
        afc_prefetch(b + e);
        double sum = r[i];
        for (const ptrdiff_t last = edge_start[i + 1]; e < last; e++) {
            const int32_t j = edge_j[e];
            const double jump = u[j] - u[i];
            sum -= (ij[e] + b[e]) * jump;
            if (j < end) {
                r[j] += (ji[e] + b[e]) * jump;
            }
        }
        r[i] = is_dirichlet[i] ? 0 : sum;
    }
}

void afc_residual(const afc_system *system, const afc_matrix *matrix, const double *b,
                  const double *load, const double *u, double *r) {
#pragma omp parallel num_threads(afc_threads_for(system->graph.n_nodes))
    {
        int32_t begin = 0;
        int32_t end = 0;
        afc_thread_range(system->graph.n_padded, AFC_LANES, &begin, &end);
        residual_rows(system, matrix, b, load, u, begin, end, r);
    }
}

static double row_residual(const afc_system *system, const double *b, const double *u, int32_t i) {
    const afc_graph *graph = &system->graph;
    const afc_matrix_view a = afc_matrix_view_of(&system->a);
    double sum = 0;
    AFC_FOR_NEIGHBOURS (graph, i, slot) {
        sum += (afc_entry_ij(graph, &a, i, slot) + b[graph->edge[slot]]) *
               (u[graph->neighbour[slot]] - u[i]);
    }
    return system->load[i] - a.row_sum[i] * u[i] - sum;
}

void afc_residual_of_rows(const afc_system *system, const afc_row_set *set, afc_range_pass *nodes,
                          afc_range_pass *edges, const void *data, const double *b, const double *u,
                          double *r) {
    const int32_t *edge_start = system->graph.edge_start;
#pragma omp parallel num_threads(afc_threads_for(4 * (int64_t)set->n_rows))
    {
#pragma omp for schedule(static, 16)
        for (int32_t k = 0; k < set->n_runs; k++) {
            nodes(data, u, set->runs[k].begin, set->runs[k].end);
        }
#pragma omp for schedule(static, 16)
        for (int32_t k = 0; k < set->n_runs; k++) {
            const int32_t begin = edge_start[set->runs[k].begin],
                          end = edge_start[set->runs[k].end];
            if (begin < end) {
                edges(data, u, begin, end);
            }
        }
#pragma omp for schedule(static) nowait
        for (int32_t k = 0; k < set->n_rows; k++) {
            r[set->rows[k]] = row_residual(system, b, u, set->rows[k]);
        }
    }
}
