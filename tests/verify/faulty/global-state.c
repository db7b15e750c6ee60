/* The matrix is kept in a global, which a second context overwrites. */
#include "limiter.h"

static const afc_matrix_view *matrix;

static afc_failure setup(afc_context *context) {
    matrix = context->a;
    return limiter_setup(context);
}

static double diffusion(const afc_context *context, const double *u, int32_t e) {
    return afc_upwind_diffusion(context->graph, matrix, state_of(context)->r, u, e);
}

const limiter_steps steps = {.diffusion = diffusion};
LIMITER_WITH("global-state", setup, limiter_update, limiter_nodes, limiter_edges, 0);
