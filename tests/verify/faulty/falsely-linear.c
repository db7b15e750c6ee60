/* The flag AFC_LINEAR was copied from a linear plugin. */
#include "limiter.h"

const limiter_steps steps = {0};
LIMITER_WITH("falsely-linear", limiter_setup, limiter_update, limiter_nodes, limiter_edges,
             AFC_LINEAR);
