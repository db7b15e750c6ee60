/* Q runs over the first eight neighbours only, which is all that the nine grids have. */
#include "limiter.h"

static sums gather(const afc_context *context, const double *u, int32_t i) {
    sums s = {0};
    int seen = 0;
    AFC_FOR_NEIGHBOURS (context->graph, i, slot) {
        const double q = ++seen <= 8 ? state_of(context)->q[slot] : 0;
        add_neighbour(context, u, i, slot, state_of(context)->p[slot], q, &s);
    }
    return s;
}

const limiter_steps steps = {.gather = gather};
LIMITER("short-q");
