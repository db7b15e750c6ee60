/* A node that ties with a neighbour is not limited, so only strict extrema are. */
#include "limiter.h"

static sums gather(const afc_context *context, const double *u, int32_t i) {
    AFC_FOR_NEIGHBOURS (context->graph, i, slot) {
        if (u[context->graph->neighbour[slot]] == u[i]) {
            return (sums){0};
        }
    }
    return sound_gather(context, u, i);
}

const limiter_steps steps = {.gather = gather};
LIMITER("strict-only");
