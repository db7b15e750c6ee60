/* A case as the scheduler sees it. */
#ifndef AFC_RUN_POOL_TASK_H
#define AFC_RUN_POOL_TASK_H

#include "base/settings.h"

#include <jansson.h>
#include <stdint.h>

/* Owns what it points to. */
typedef struct afc_task {
    afc_settings request;
    uint64_t inputs; /* a checksum of the files that the request names */
    double timeout;  /* 0 for none */
    double nodes;    /* about how many */
    double cost;     /* its time, in a unit of no meaning */
    double memory;   /* in bytes */
    json_t *outcome; /* NULL until it is done */
} afc_task;

#endif
