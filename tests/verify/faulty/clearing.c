/* The range that starts at node 0 clears the ratios of all nodes. */
#include "limiter.h"

static void nodes(const afc_context *context, const double *u, int32_t begin, int32_t end) {
    for (int32_t k = 0; begin == 0 && k < 2 * context->graph->n_nodes; k++) {
        state_of(context)->r[k] = 0;
    }
    limiter_nodes(context, u, begin, end);
}

const limiter_steps steps = {0};
LIMITER_WITH("clearing", limiter_setup, limiter_update, nodes, limiter_edges, 0);
