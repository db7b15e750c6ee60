/* The control: no step is replaced. */
#include "limiter.h"

const limiter_steps steps = {0};
LIMITER("sound");
