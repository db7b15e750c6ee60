/* A fixed 1e-12 keeps the denominator from 0. */
#include "limiter.h"

static double ratio(double q, double p) { return q >= p ? 1 : q / (p + 1e-12); }

const limiter_steps steps = {.ratio = ratio};
LIMITER("regularised");
