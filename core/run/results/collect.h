/* From the outcomes of cases to the records of docs/results.md. */
#ifndef AFC_RUN_RESULTS_COLLECT_H
#define AFC_RUN_RESULTS_COLLECT_H

#include "run/plan/plan.h"

/* Fills each series' runs, with their orders, and adds them and the property checks to the
 * results. Prints each distinct warning once. */
void afc_collect(const afc_plan *plan, json_t *results);

#endif
