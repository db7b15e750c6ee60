/* Which series and columns the reports lay out together. */
#ifndef AFC_RUN_RESULTS_TABLES_H
#define AFC_RUN_RESULTS_TABLES_H

#include "run/plan/plan.h"

/* The `tables` of docs/results.md, for a plan whose runs are collected and judged. */
json_t *afc_tables_of(const afc_plan *plan);

#endif
