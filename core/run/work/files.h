/* The files that a case leaves in the output folder. */
#ifndef AFC_RUN_WORK_FILES_H
#define AFC_RUN_WORK_FILES_H

#include "run/work/execution.h"

/* Writes those that the case asks for, and names them in record["files"]. */
bool afc_write_case_files(const afc_execution *execution, const afc_level *level, json_t *record,
                          afc_error *error);

/* Moves the `text` of each check's counterexample into a `file`. */
bool afc_write_case_counterexamples(const afc_execution *execution, afc_error *error);

#endif
