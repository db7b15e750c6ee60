/* The suite that a command line stands for. */
#ifndef AFC_RUN_PLAN_OVERRIDES_H
#define AFC_RUN_PLAN_OVERRIDES_H

#include "run/invocation.h"
#include "run/suite/suite.h"

/* The suite that is named, changed by the flags, or else a suite of one study. It gets the gates
 * that every run has. The caller frees it also after a failure. */
bool afc_suite_of(const afc_invocation *invocation, afc_suite *suite, afc_error *error);

#endif
