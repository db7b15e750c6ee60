/* The weights of Q measure edges along the axes. */
#include "limiter.h"

static sums gather(const afc_context *context, const double *u, int32_t i) {
    sums s = {0};
    AFC_FOR_NEIGHBOURS (context->graph, i, slot) {
        const afc_vector x = afc_edge_vector(context->mesh, i, context->graph->neighbour[slot]);
        const double q =
            state_of(context)->q[slot] * (fabs(x.x) + fabs(x.y) + fabs(x.z)) / afc_length(x);
        add_neighbour(context, u, i, slot, state_of(context)->p[slot], q, &s);
    }
    return s;
}

const limiter_steps steps = {.gather = gather};
LIMITER("taxicab");
