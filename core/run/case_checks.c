/* One job of property checks, or the replay of a counterexample. */
#include "run/case.h"
#include "verify/checks.h"

bool afc_run_checks(afc_job *job, afc_error *error) {
    (void)job;
    return AFC_FAIL(error, AFC_BAD_INPUT, "this build has no property checks");
}

void afc_check_jobs(afc_names *jobs) { afc_names_add(jobs, "structure"); }

char *afc_check_replay_plugin(const char *path, afc_error *error) {
    afc_error_set(error, AFC_BAD_INPUT, "%s: this build has no property checks", path);
    return NULL;
}
