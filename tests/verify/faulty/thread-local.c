/* A factor is set up on the main thread only. */
#include "limiter.h"

/* LeakSanitizer crashes on the default model in a library that has been unloaded. */
__attribute__((tls_model("initial-exec"))) static _Thread_local double mu;

static afc_failure setup(afc_context *context) {
    mu = 1;
    return limiter_setup(context);
}

static double ratio(double q, double p) { return afc_limited_ratio(mu * q, p); }

const limiter_steps steps = {.ratio = ratio};
LIMITER_WITH("thread-local", setup, limiter_update, limiter_nodes, limiter_edges, 0);
