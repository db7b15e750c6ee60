/* Where the half line leaves the domain, u_ij is extrapolated from the nearest cell. */
#include "limiter.h"

static reflection reflect(const afc_corner *corners, int32_t count, int32_t dim, afc_vector away) {
    reflection best = {0};
    double best_margin = -HUGE_VAL;
    for (int32_t c = 0; c < count; c++) {
        reflection r = {0};
        double margin = HUGE_VAL;
        for (int32_t k = 0; k < dim; k++) {
            r.node[k] = corners[c].node[k];
            r.weight[k] = afc_dot(corners[c].gradient[k], away);
            margin = afc_min(margin, r.weight[k]);
        }
        if (margin > best_margin) {
            best = r;
            best_margin = margin;
        }
    }
    return best;
}

const limiter_steps steps = {.reflect = reflect};
LIMITER("extrapolating");
