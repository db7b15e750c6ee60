/* R^+ and R^- are swapped. */
#include "limiter.h"

static sums gather(const afc_context *context, const double *u, int32_t i) {
    const sums s = sound_gather(context, u, i);
    return (sums){{s.p[1], s.p[0]}, {s.q[1], s.q[0]}};
}

const limiter_steps steps = {.gather = gather};
LIMITER("swapped-ratios");
