/* The problem and the mesh of a case. */
#ifndef AFC_RUN_WORK_STAGE_H
#define AFC_RUN_WORK_STAGE_H

#include "run/case.h"

/* Fails as bad input on whatever would stop the job before its plugin is called, and warns of
 * what looks like a mistake. The job needs `spec`, `problem` and the unrefined `mesh`. */
bool afc_job_review(const afc_job *job, afc_error *error);

/* Loads the problem, makes the mesh and calls the case's driver. */
bool afc_job_solve(afc_job *job, afc_error *error);

#endif
