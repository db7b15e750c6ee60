/* A ratio above 0.99 is rounded up to 1. */
#include "limiter.h"

static double ratio(double q, double p) { return q > 0.99 * p || p == 0 ? 1 : q / p; }

const limiter_steps steps = {.ratio = ratio};
LIMITER("switching");
