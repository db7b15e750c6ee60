#include "run/case.h"

#include "verify/checks.h"

bool afc_run_checks(afc_job *job, afc_error *error) {
    const afc_case *spec = job->spec;
    const afc_check_request request = {job->method, spec->seed, spec->required, spec->solver};
    return spec->replay ? afc_check_replay(&request, spec->replay, job->checks, error)
                        : afc_check_run(&request, spec->check_job, job->checks, error);
}
