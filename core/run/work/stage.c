#include "run/work/stage.h"

#include "base/clock.h"
#include "base/memory.h"
#include "mesh/open.h"
#include "mesh/refine.h"
#include "run/work/fine_solution.h"
#include "verify/confirm.h"

#include <string.h>

static bool is_transient(const afc_job *job) {
    return afc_problem_describe(job->problem)->transient;
}

bool afc_job_review(const afc_job *job, afc_error *error) {
    return afc_problem_review(job->problem, job->mesh, error) &&
           afc_reference_review(job->problem, error) &&
           (job->spec->kind != AFC_CASE_ADAPTIVE || afc_validate_adaptive(job, error)) &&
           (!is_transient(job) || afc_validate_transient(job, error));
}

static void confirm_violation(const afc_job *job, const afc_solution *solution, json_t *record) {
    const json_t *dmp = json_object_get(json_object_get(record, "properties"), "dmp");
    const char *finding = json_string_value(json_object_get(dmp, "finding"));
    if (finding && strcmp(finding, "violated") == 0 &&
        afc_dmp_miss_vanishes(solution, job->method, job->spec->solver.kind)) {
        afc_record_property(record, "dmp", AFC_FINDING_HOLDS,
                            "a narrow miss vanishes in a tighter solve");
    }
}

bool afc_run_steady(afc_job *job, afc_error *error) {
    const double started = afc_now();
    afc_solution solution;
    if (!afc_solve_steady(job->mesh, job->problem, job->method, &job->spec->solver, NULL, &solution,
                          error)) {
        return false;
    }
    const afc_level level = {.solution = &solution, .seconds = afc_now() - started, .last = true};
    json_t *record = afc_job_record(job, &level, error);
    if (record) {
        confirm_violation(job, &solution, record);
    }
    afc_solution_free(&solution);
    return record != NULL;
}

typedef struct boundary {
    const afc_problem *problem;
    int32_t *section_of_facet;
} boundary;

static bool project(const void *data, int32_t facet, afc_vector *point, afc_error *error) {
    const boundary *curves = data;
    return afc_problem_project(curves->problem, curves->section_of_facet[facet], point, error);
}

static bool refine(afc_job *job, afc_error *error) {
    for (int32_t level = 0; job->mesh && level < job->spec->refine; level++) {
        afc_mesh *coarse = job->mesh;
        const boundary curves = {job->problem, AFC_NEW(int32_t, coarse->n_facets)};
        const afc_boundary_shape shape = {project, &curves};
        job->mesh = afc_problem_match_boundary(job->problem, coarse, curves.section_of_facet, error)
                        ? afc_mesh_refine(coarse, &shape, NULL, error)
                        : NULL;
        afc_free(curves.section_of_facet);
        afc_mesh_free(coarse);
    }
    return job->mesh != NULL;
}

static bool drive(afc_job *job, afc_error *error) {
    if (job->spec->kind == AFC_CASE_ADAPTIVE) {
        return afc_run_adaptive(job, error);
    }
    return is_transient(job) ? afc_run_transient(job, error) : afc_run_steady(job, error);
}

bool afc_job_solve(afc_job *job, afc_error *error) {
    const afc_case *spec = job->spec;
    afc_problem *problem = afc_problem_load(spec->problem, spec->parameters, error);
    afc_quantities *quantities = problem ? afc_quantities_read(problem, error) : NULL;
    job->problem = problem;
    job->quantities = quantities;
    job->mesh = quantities ? afc_mesh_open(spec->mesh, spec->ne, error) : NULL;
    const bool ok =
        job->mesh && afc_job_review(job, error) && refine(job, error) && drive(job, error);
    afc_mesh_free(job->mesh);
    afc_quantities_free(quantities);
    afc_problem_free(problem);
    return ok;
}
