/* From the outcomes of cases to the records of docs/results.md. */
#ifndef AFC_RUN_RESULTS_COLLECT_H
#define AFC_RUN_RESULTS_COLLECT_H

#include "run/plan/plan.h"

/* Fills each series' runs, with their orders, and adds them, the property checks and the distinct
 * warnings to the results. */
void afc_collect(const afc_plan *plan, json_t *results);

#endif
