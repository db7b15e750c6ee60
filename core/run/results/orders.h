/* Orders of convergence. */
#ifndef AFC_RUN_RESULTS_ORDERS_H
#define AFC_RUN_RESULTS_ORDERS_H

#include <jansson.h>

/* Gives each run its `orders` against the one before. */
void afc_add_orders(json_t *runs);

#endif
