/* A trace of antidiffusion makes b_ij positive. */
#include "limiter.h"

static double diffusion(const afc_context *context, const double *u, int32_t e) {
    const double b = sound_diffusion(context, u, e);
    return b < 0 ? b : -1e-9 * context->d[e];
}

const limiter_steps steps = {.diffusion = diffusion};
LIMITER("antidiffusive");
