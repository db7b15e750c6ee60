#ifndef AFCBENCH_PLUGIN_FLUX_LIMITER_H
#define AFCBENCH_PLUGIN_FLUX_LIMITER_H

#include "context.h"

typedef struct afc_flux_limiter_ops {
    uint32_t size; /* sizeof(afc_flux_limiter_ops) */
    uint32_t flags;
    afc_lifecycle lifecycle;
} afc_flux_limiter_ops;

#endif
