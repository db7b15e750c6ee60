#include "solve/transient/stencil.h"

#include "afcbench/plugin/kernel.h"
#include "base/memory.h"
#include "base/threads.h"

struct afc_stencil {
    const afc_graph *graph;
    double *is_free; /* per node: 1 or 0 */
    double *row_sum;
    int32_t *block_start; /* in rows */
    int32_t *source;      /* per row: its first neighbour, or if they are scattered ~slot */
    double *values;       /* per row: one for each lane */
};

afc_stencil *afc_stencil_create(const afc_system *system) {
    const afc_graph *graph = &system->graph;
    afc_stencil *stencil = AFC_NEW(afc_stencil, 1);
    *stencil = (afc_stencil){
        .graph = graph,
        .is_free = afc_node_array(graph),
        .row_sum = afc_node_array(graph),
        .block_start = AFC_NEW(int32_t, graph->n_padded / AFC_LANES + 1),
        .source = AFC_NEW(int32_t, graph->n_slots / AFC_LANES),
        .values = AFC_NEW(double, graph->n_slots),
    };
    for (int32_t i = 0; i < graph->n_nodes; i++) {
        stencil->is_free[i] = !system->is_dirichlet[i];
    }
    return stencil;
}

void afc_stencil_free(afc_stencil *stencil) {
    if (!stencil) {
        return;
    }
    afc_free(stencil->is_free);
    afc_free(stencil->row_sum);
    afc_free(stencil->block_start);
    afc_free(stencil->source);
    afc_free(stencil->values);
    afc_free(stencil);
}

/* Fills the row from the graph's slots, and returns whether it has an entry. */
static bool fill_row(afc_stencil *stencil, int32_t row, int32_t first, int32_t slot,
                     const afc_matrix_view *m, const double *b) {
    const afc_graph *graph = stencil->graph;
    const int32_t *neighbour = graph->neighbour + slot;
    double *values = stencil->values + AFC_LANES * row;
    bool consecutive = true;
    bool has_entry = false;
    for (int32_t lane = 0; lane < AFC_LANES; lane++) {
        const double entry = afc_entry_ij(graph, m, first + lane, slot + lane) +
                             (b ? b[graph->edge[slot + lane]] : 0);
        values[lane] = stencil->is_free[first + lane] * entry;
        has_entry |= values[lane] != 0;
        consecutive &= neighbour[lane] == neighbour[0] + lane;
    }
    stencil->source[row] = consecutive ? neighbour[0] : ~slot;
    return has_entry;
}

void afc_stencil_set(afc_stencil *stencil, const afc_matrix *matrix, const double *b) {
    const afc_graph *graph = stencil->graph;
    const afc_matrix_view m = afc_matrix_view_of(matrix);
    int32_t n_rows = 0;
    for (int32_t first = 0; first < graph->n_padded; first += AFC_LANES) {
        AFC_FOR_ROWS (graph, first, slot) {
            n_rows += fill_row(stencil, n_rows, first, slot, &m, b);
        }
        stencil->block_start[first / AFC_LANES + 1] = n_rows;
    }
    for (int32_t i = 0; i < graph->n_nodes; i++) {
        stencil->row_sum[i] = m.row_sum[i];
    }
}

AFC_VECTORISED static void defect_rows(const afc_stencil *stencil, const double *rhs,
                                       const double *u, int32_t begin, int32_t end, double *r) {
    for (int32_t first = begin; first < end; first += AFC_LANES) {
        const double *u_i = u + first;
        double sum[AFC_LANES];
        AFC_FOR_LANES (lane) {
            sum[lane] = stencil->row_sum[first + lane] * u_i[lane];
        }
        const int32_t *rows = stencil->block_start + first / AFC_LANES;
        for (int32_t row = rows[0]; row < rows[1]; row++) {
            const double *values = stencil->values + AFC_LANES * row;
            const int32_t source = stencil->source[row];
            if (source >= 0) {
                AFC_FOR_LANES (lane) {
                    sum[lane] += values[lane] * (u[source + lane] - u_i[lane]);
                }
            } else {
                const int32_t *neighbour = stencil->graph->neighbour + ~source;
                AFC_FOR_LANES (lane) {
                    sum[lane] += values[lane] * (u[neighbour[lane]] - u_i[lane]);
                }
            }
        }
        AFC_FOR_LANES (lane) {
            r[first + lane] = stencil->is_free[first + lane] * (rhs[first + lane] - sum[lane]);
        }
    }
}

void afc_stencil_defect(const afc_stencil *stencil, const double *rhs, const double *u, double *r) {
#pragma omp parallel num_threads(afc_threads_for(stencil->graph->n_nodes))
    {
        int32_t begin = 0;
        int32_t end = 0;
        afc_thread_range(stencil->graph->n_padded, AFC_LANES, &begin, &end);
        defect_rows(stencil, rhs, u, begin, end, r);
    }
}
