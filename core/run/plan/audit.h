/* Finds the gates and reference rows that could never apply, such as one with a mistyped name. */
#ifndef AFC_RUN_PLAN_AUDIT_H
#define AFC_RUN_PLAN_AUDIT_H

#include "run/suite/suite.h"

/* Judges the suite as it is written, before the command line changes it. */
bool afc_suite_audit(const afc_suite *suite, afc_error *error);

#endif
