/* A run must not pass because nothing was tested. */
#ifndef AFC_RUN_JUDGE_COVERAGE_H
#define AFC_RUN_JUDGE_COVERAGE_H

#include "run/plan/plan.h"

/* Adds a failed check if none applied in a run that has gates, if nothing applied to a plugin that
 * the command line names, and for each required property that nothing tested. */
void afc_check_coverage(const afc_plan *plan, json_t *checks);

#endif
