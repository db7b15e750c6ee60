/* Where a_ij = a_ji up to round-off, the end with the lower number decides. */
#include "limiter.h"

static double diffusion(const afc_context *context, const double *u, int32_t e) {
    const int32_t i = context->graph->edge_i[e], j = context->graph->edge_j[e];
    const double a_ij = context->a->ij[e];
    if (a_ij <= 0 || fabs(a_ij - context->a->ji[e]) > AFC_ENTRY_TOLERANCE * a_ij) {
        return sound_diffusion(context, u, e);
    }
    return (afc_by_sign(state_of(context)->r, i, u[i] - u[j]) - 1) * a_ij;
}

const limiter_steps steps = {.diffusion = diffusion};
LIMITER("tie-by-number");
