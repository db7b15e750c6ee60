#include "solve/steady/relaxation.h"

/* (121). The node's own limiter is fresh, and its neighbours' are as their last visit left them. */
static void relax_node(const afc_relaxation *relaxation, int32_t i, double *u) {
    const afc_graph *graph = &relaxation->system->graph;
    const afc_context *context = afc_instance_context(relaxation->instance);
    const afc_matrix_view m = afc_matrix_view_of(relaxation->matrix);
    if (relaxation->ops->nodes) {
        const int32_t begin = i - i % AFC_LANES;
        const int32_t end = begin + AFC_LANES;
        relaxation->ops->nodes(context, u, begin, end < graph->n_nodes ? end : graph->n_nodes);
    }
    if (graph->edge_start[i] < graph->edge_start[i + 1]) {
        relaxation->ops->edges(context, u, graph->edge_start[i], graph->edge_start[i + 1],
                               relaxation->b);
    }
    double residual = relaxation->load[i] - m.row_sum[i] * u[i];
    double diagonal = m.row_sum[i];
    AFC_FOR_NEIGHBOURS (graph, i, slot) {
        const int32_t e = graph->edge[slot];
        const double m_ij = afc_entry_ij(graph, &m, i, slot);
        if (graph->neighbour[slot] < i) {
            relaxation->ops->edges(context, u, e, e + 1, relaxation->b);
        }
        residual -= (m_ij + relaxation->b[e]) * (u[graph->neighbour[slot]] - u[i]);
        /* With |d_ij| counted twice, explicit antidiffusion cannot outweigh the diagonal. */
        diagonal -= m_ij + 2 * relaxation->strongest[e];
    }
    u[i] += residual / diagonal;
}

void afc_relax(const afc_relaxation *relaxation, double *u) {
    const int32_t n = relaxation->system->graph.n_nodes;
    for (int32_t k = 0; k < 2 * n; k++) {
        const int32_t i = k < n ? k : 2 * n - 1 - k;
        if (!relaxation->system->is_dirichlet[i]) {
            relax_node(relaxation, i, u);
        }
    }
}
