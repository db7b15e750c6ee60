/* An edge without artificial diffusion is passed over, and its b_ij is never set. */
#include "limiter.h"

static void edges(const afc_context *context, const double *u, int32_t begin, int32_t end,
                  double *b) {
    for (int32_t e = begin; e < end; e++) {
        if (context->d[e] != 0) {
            b[e] = sound_diffusion(context, u, e);
        }
    }
}

const limiter_steps steps = {0};
LIMITER_WITH("skipping", limiter_setup, limiter_update, limiter_nodes, edges, 0);
