/* The problem and the mesh of a case. */
#ifndef AFC_RUN_WORK_STAGE_H
#define AFC_RUN_WORK_STAGE_H

#include "run/work/execution.h"

/* Fails as bad input on whatever would stop the execution before its plugin is called, and warns of
 * what looks like a mistake. The execution needs `spec`, `problem` and the unrefined `mesh`. */
bool afc_review_case(const afc_execution *execution, afc_error *error);

#define AFC_NO_PROBLEM "none"

/* Without a choice, a problem of that name stands in, by which nothing is judged. */
afc_problem *afc_case_problem(const char *choice, const afc_settings *parameters, afc_error *error);

/* Loads the problem, makes the mesh and calls the case's driver. */
bool afc_solve_case(afc_execution *execution, afc_error *error);

#endif
