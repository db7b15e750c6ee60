/* The weights are computed in `setup`, so they miss a change of the coefficients. */
#include "limiter.h"

static afc_failure setup(afc_context *context) {
    limiter_setup(context);
    return limiter_update(context);
}

const limiter_steps steps = {0};
LIMITER_WITH("stale-weights", setup, NULL, limiter_nodes, limiter_edges, 0);
