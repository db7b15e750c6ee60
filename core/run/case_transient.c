#include "run/case.h"

bool afc_validate_transient(const afc_job *job, afc_error *error) {
    (void)job;
    return AFC_FAIL(error, AFC_BAD_INPUT, "this build solves no transient problems");
}

bool afc_run_transient(afc_job *job, afc_error *error) {
    return afc_validate_transient(job, error);
}
