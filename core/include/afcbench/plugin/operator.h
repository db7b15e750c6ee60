#ifndef AFCBENCH_PLUGIN_OPERATOR_H
#define AFCBENCH_PLUGIN_OPERATOR_H

#include "context.h"

typedef struct afc_operator_ops {
    uint32_t size; /* sizeof(afc_operator_ops) */
    uint32_t flags;
    afc_lifecycle lifecycle;
} afc_operator_ops;

#endif
