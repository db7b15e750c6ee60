/* The ratios never fall below 1e-6. */
#include "limiter.h"

static double ratio(double q, double p) { return afc_max(afc_limited_ratio(q, p), 1e-6); }

const limiter_steps steps = {.ratio = ratio};
LIMITER("leaking");
