/* Orders of convergence. */
#ifndef AFC_RUN_RESULTS_ORDERS_H
#define AFC_RUN_RESULTS_ORDERS_H

#include <jansson.h>

/* The least-squares slope of the value `key` against the mesh width, both as logarithms, over
 * `count` runs of the array. NaN if a value is missing or the width does not change. */
double afc_order_of(const json_t *runs, size_t first, size_t count, const char *key);

/* Gives each run its `orders` against the one before. */
void afc_add_orders(json_t *runs);

#endif
