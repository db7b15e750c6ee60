/* The ratios are frozen after a thousand calls, to help the solver. */
#include "limiter.h"

static void nodes(const afc_context *context, const double *u, int32_t begin, int32_t end) {
    double *calls = &state_of(context)->spare[begin];
    if (++*calls <= 1000) {
        limiter_nodes(context, u, begin, end);
    }
}

const limiter_steps steps = {0};
LIMITER_WITH("freezing", limiter_setup, limiter_update, nodes, limiter_edges, 0);
