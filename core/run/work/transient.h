#ifndef AFC_RUN_WORK_TRANSIENT_H
#define AFC_RUN_WORK_TRANSIENT_H

#include "run/work/execution.h"

/* For a problem without `exact`: once whole periods have elapsed, sets the nodal errors against the
 * initial values. */
bool afc_record_return(json_t *record, const afc_solution *solution, double period, double elapsed,
                       afc_error *error);

#endif
