/* Whether a method converges to the entropy solution of a conservation law. Bounds cannot show
 * that: a scheme may keep them and converge to another weak solution. */
#ifndef AFC_VERIFY_ENTROPY_H
#define AFC_VERIFY_ENTROPY_H

#include "verify/checks.h"

/* Appends a record for convex fluxes and one for non-convex ones. A method that cannot solve a
 * conservation law gets none, or a failure if it claims the property or is required to have it. */
void afc_check_entropy(const afc_check_options *options, json_t *checks);

#endif
