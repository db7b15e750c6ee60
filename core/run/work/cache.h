/* Arrays that are expensive to compute, kept between runs in $AFCBENCH_CACHE, or else in
 * $XDG_CACHE_HOME/afcbench or ~/.cache/afcbench. The folder may be removed at any time. */
#ifndef AFC_RUN_WORK_CACHE_H
#define AFC_RUN_WORK_CACHE_H

#include "base/error.h"

#include <stdint.h>

typedef bool afc_cache_filler(const void *data, double *values, afc_error *error);

/* Reads the `count` values of the key, or has them computed and keeps them. Of several processes
 * that ask at once, one computes. A damaged entry is computed again, and a cache that cannot be
 * written gives a warning. */
bool afc_cached(uint64_t key, int32_t count, afc_cache_filler *fill, const void *data,
                double *values, afc_error *error);

#endif
