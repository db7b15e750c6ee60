/* The diffusion of edges between Dirichlet nodes is cleared in the host's own array. */
#include "limiter.h"

static afc_failure update(afc_context *context) {
    const afc_graph *graph = context->graph;
    for (int32_t e = 0; e < graph->n_edges; e++) {
        if (context->is_dirichlet[graph->edge_i[e]] && context->is_dirichlet[graph->edge_j[e]]) {
            ((double *)context->d)[e] = 0;
        }
    }
    return limiter_update(context);
}

const limiter_steps steps = {0};
LIMITER_WITH("scribbling", limiter_setup, update, limiter_nodes, limiter_edges, 0);
