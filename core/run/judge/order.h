/* Orders of convergence. */
#ifndef AFC_RUN_JUDGE_ORDER_H
#define AFC_RUN_JUDGE_ORDER_H

#include <jansson.h>

/* The least-squares slope of the value `key` against the mesh width, both as logarithms, over
 * `count` runs of the array. NaN if a value is missing or the width does not change. */
double afc_fitted_order(const json_t *runs, size_t first, size_t count, const char *key);

#endif
