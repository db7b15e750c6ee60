/* b_ij is recovered from the flux, which gives 0 / 0 where u_i = u_j. */
#include "limiter.h"

static double diffusion(const afc_context *context, const double *u, int32_t e) {
    const int32_t i = context->graph->edge_i[e], j = context->graph->edge_j[e];
    const double flux = sound_diffusion(context, u, e) * (u[j] - u[i]);
    return flux / (u[j] - u[i]);
}

const limiter_steps steps = {.diffusion = diffusion};
LIMITER("flux-quotient");
