/* The document of docs/results.md. */
#ifndef AFC_RUN_RESULTS_DOCUMENT_H
#define AFC_RUN_RESULTS_DOCUMENT_H

#include "run/plan/plan.h"

/* For a plan whose tasks are done. `baseline` may be NULL. */
json_t *afc_results_of(const afc_plan *plan, const json_t *baseline);

#endif
