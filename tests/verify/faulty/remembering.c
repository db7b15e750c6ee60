/* The diffusion is damped with a thousandth of that of the call before. */
#include "limiter.h"

static double diffusion(const afc_context *context, const double *u, int32_t e) {
    double *last = &state_of(context)->spare[e];
    *last = 0.999 * sound_diffusion(context, u, e) + 0.001 * *last;
    return *last;
}

const limiter_steps steps = {.diffusion = diffusion};
LIMITER("remembering");
