/* The pass over edges runs on to the end of a block, as only that over nodes may. */
#include "limiter.h"

static void edges(const afc_context *context, const double *u, int32_t begin, int32_t end,
                  double *b) {
    const int32_t rounded = (end + AFC_LANES - 1) / AFC_LANES * AFC_LANES;
    const int32_t n_edges = context->graph->n_edges;
    limiter_edges(context, u, begin, rounded < n_edges ? rounded : n_edges, b);
}

const limiter_steps steps = {0};
LIMITER_WITH("overrunning", limiter_setup, limiter_update, limiter_nodes, edges, 0);
