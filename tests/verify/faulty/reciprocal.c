/* 1 / P overflows where Q / P would not. */
#include "limiter.h"

static double ratio(double q, double p) { return q >= p ? 1 : q * (1 / p); }

static double diffusion(const afc_context *context, const double *u, int32_t e) {
    const int32_t i = context->graph->edge_i[e], j = context->graph->edge_j[e];
    const double *r = state_of(context)->r;
    const double from_i = (1 - afc_by_sign(r, i, u[i] - u[j])) * context->a->ij[e];
    const double from_j = (1 - afc_by_sign(r, j, u[j] - u[i])) * context->a->ji[e];
    return -afc_max(0, afc_max(from_i, from_j));
}

const limiter_steps steps = {.ratio = ratio, .diffusion = diffusion};
LIMITER("reciprocal");
