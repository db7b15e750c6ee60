/* A reflection keeps two terms, which is one too few in three dimensions. */
#include "limiter.h"

static reflection reflect(const afc_corner *corners, int32_t count, int32_t dim, afc_vector away) {
    reflection r = sound_reflect(corners, count, dim, away);
    r.weight[2] = 0;
    return r;
}

const limiter_steps steps = {.reflect = reflect};
LIMITER("planar");
