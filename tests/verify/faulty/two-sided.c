/* Both ends limit an edge, as in (28). */
#include "limiter.h"

static double diffusion(const afc_context *context, const double *u, int32_t e) {
    const int32_t i = context->graph->edge_i[e], j = context->graph->edge_j[e];
    const double *r = state_of(context)->r;
    const double alpha = afc_min(afc_by_sign(r, i, u[i] - u[j]), afc_by_sign(r, j, u[j] - u[i]));
    return (1 - alpha) * context->d[e];
}

const limiter_steps steps = {.diffusion = diffusion};
LIMITER("two-sided");
