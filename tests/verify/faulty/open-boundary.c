/* Neumann nodes are taken for Dirichlet nodes, and are not limited. */
#include "limiter.h"

static sums gather(const afc_context *context, const double *u, int32_t i) {
    return context->mesh->on_boundary[i] ? (sums){0} : sound_gather(context, u, i);
}

const limiter_steps steps = {.gather = gather};
LIMITER("open-boundary");
