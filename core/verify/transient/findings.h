/* What the steps of a run say about its method. */
#ifndef AFC_VERIFY_TRANSIENT_FINDINGS_H
#define AFC_VERIFY_TRANSIENT_FINDINGS_H

#include "solve/transient/transient.h"
#include "verify/finding.h"

typedef struct afc_run_in_time {
    const afc_solution *solution;
    const afc_time_settings *time;
    const afc_transient_report *report;
} afc_run_in_time;

typedef struct afc_run_finding {
    afc_finding finding;
    int32_t node; /* of a violation, or -1 */
    double excess;
    char detail[320];
} afc_run_finding;

typedef afc_run_finding afc_judge_of_runs(const afc_run_in_time *run);

afc_judge_of_runs afc_judge_bounds, afc_judge_positivity, afc_judge_mass, afc_judge_alpha;

/* Per node: by how much the final u lies outside what the data allow, if some step has violated
 * its bounds. The caller frees it. */
double *afc_bound_violations(const afc_run_in_time *run);

/* Up to round-off. */
static inline bool afc_is_valid_factor(double alpha) {
    return alpha >= -1e-14 && alpha <= 1 + 1e-14;
}

#endif
