/* For a wide peak the tolerance of the DMP is an estimate. So a narrow miss must survive a tighter
 * solve: a fault of the scheme stays, and what the residual caused goes with it. */
#ifndef AFC_VERIFY_CONFIRM_H
#define AFC_VERIFY_CONFIRM_H

#include "verify/dmp.h"

enum { AFC_DMP_TIGHTENING = 100 };

static inline bool afc_dmp_is_narrow_miss(const afc_dmp *dmp) {
    return dmp->finding == AFC_FINDING_VIOLATED &&
           dmp->excess <= AFC_DMP_TIGHTENING * dmp->tolerance;
}

/* True only if the solution misses the DMP narrowly, and a tighter solve converges and keeps it. */
bool afc_dmp_miss_vanishes(const afc_solution *solution, const afc_method *method,
                           afc_solver_kind solver);

#endif
