/* A run must not pass because too little was tested. */
#ifndef AFC_RUN_JUDGE_COVERAGE_H
#define AFC_RUN_JUDGE_COVERAGE_H

#include "run/plan/plan.h"

/* Adds a failed check for each demand that lacks evidence: a gate, a property that is required,
 * and a plugin that the command line names. */
void afc_check_coverage(const afc_plan *plan, json_t *checks);

#endif
