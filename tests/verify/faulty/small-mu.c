/* The sums of BJK, (25) and (26), with the mu = 2 of Grid 1 on every mesh. */
#include "limiter.h"

static sums gather(const afc_context *context, const double *u, int32_t i) {
    sums s = {0};
    double q = 0, room[2] = {0, 0};
    AFC_FOR_NEIGHBOURS (context->graph, i, slot) {
        const double difference = u[context->graph->neighbour[slot]] - u[i];
        q += state_of(context)->p[slot];
        s.p[difference > 0] += state_of(context)->p[slot] * fabs(difference);
        room[difference < 0] = afc_max(room[difference < 0], fabs(difference));
    }
    s.q[0] = 2 * q * room[0];
    s.q[1] = 2 * q * room[1];
    return s;
}

const limiter_steps steps = {.gather = gather};
LIMITER("small-mu");
