/* A whole adaptive loop as one case, with a run record per step. */
#include "run/work/execution.h"
#include "solve/adaptive/loop.h"

static void record_estimate(json_t *record, const afc_solution *solution,
                            const afc_estimate *estimate) {
    afc_record_number(record, "quantities", "eta", estimate->eta);
    afc_record_number(record, "quantities", "eta1", estimate->eta1);
    afc_record_number(record, "quantities", "eta2", estimate->eta2);
    if (solution->b) {
        afc_record_number(record, "quantities", "eta3", estimate->eta3);
    }
    const double energy =
        json_number_value(json_object_get(json_object_get(record, "errors"), "energy"));
    if (energy > 0) {
        afc_record_number(record, "quantities", "effectivity", estimate->eta / energy);
    }
}

bool afc_record_estimate(json_t *record, const afc_solution *solution, afc_error *error) {
    afc_estimate estimate;
    if (!afc_estimate_error(solution, &estimate, NULL, error)) {
        return false;
    }
    record_estimate(record, solution, &estimate);
    return true;
}

static bool record_step(void *execution, const afc_adaptive_step *step, afc_error *error) {
    const afc_level level = {
        .solution = step->solution, .seconds = step->seconds, .last = step->last};
    json_t *record = afc_record_level(execution, &level, error);
    if (record) {
        record_estimate(record, step->solution, &step->estimate);
    }
    return record != NULL;
}

bool afc_run_adaptive(afc_execution *execution, afc_error *error) {
    const afc_adaptive_loop loop = {.problem = execution->problem,
                                    .method = execution->method,
                                    .solver = &execution->spec->solver,
                                    .max_dofs = execution->spec->max_dofs,
                                    .observe = record_step,
                                    .data = execution};
    return afc_adapt(&loop, execution->mesh, error);
}

bool afc_validate_adaptive(const afc_execution *execution, afc_error *error) {
    return afc_adaptive_applies(execution->mesh, execution->problem, execution->spec->max_dofs,
                                error);
}
