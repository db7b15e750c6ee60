/* Values of u that differ by less than 1e-20 count as equal. */
#include "limiter.h"

static double diffusion(const afc_context *context, const double *u, int32_t e) {
    const double difference = u[context->graph->edge_j[e]] - u[context->graph->edge_i[e]];
    return fabs(difference) < 1e-20 ? 0 : sound_diffusion(context, u, e);
}

const limiter_steps steps = {.diffusion = diffusion};
LIMITER("absolute-zero");
