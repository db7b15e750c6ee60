#include "run/work/runner.h"

#include "base/clock.h"
#include "base/inputs.h"
#include "base/memory.h"
#include "base/number.h"
#include "mesh/domain.h"
#include "run/work/command.h"
#include "run/work/outside.h"

#include <stdio.h>

/* A command whose first runs all fail will not do better later. */
enum { PATIENCE = 4 };

/* One run, as a case of its own. */
typedef struct run {
    afc_runner *runner;
    afc_case spec;
    afc_execution execution;
    char stem[200];
    size_t first_read;
    char *path; /* of the solution */
} run;

static bool begin(run *r, afc_program *program, const afc_mesh *mesh, const afc_problem *problem,
                  afc_error *error) {
    afc_runner *runner = (afc_runner *)program;
    *r = (run){runner, *runner->execution->spec, *runner->execution,
               .first_read = afc_reads()->count};
    if (program->failure.status != AFC_OK) {
        *error = program->failure;
        return false;
    }
    snprintf(r->stem, sizeof r->stem, "%s/%03d", r->spec.stem, ++runner->n_runs);
    snprintf(program->files, sizeof program->files, "commands/%s", r->stem);
    r->spec.stem = r->stem;
    r->spec.mesh = "that it was given";
    r->execution.spec = &r->spec;
    r->execution.problem = problem;
    r->execution.mesh = (afc_mesh *)mesh; /* only our own drivers renumber it */
    r->path = afc_run_command(&r->execution, error);
    if (r->spec.runs_done) {
        *r->spec.runs_done = runner->n_runs;
    }
    return r->path != NULL;
}

/* The search goes on after a failure, unless another run would fail as well. */
static bool end(run *r, bool ok, const afc_error *error) {
    afc_runner *runner = r->runner;
    afc_free(r->path);
    runner->program.gave_up = !ok && !runner->program.blew_up;
    runner->n_failed += runner->program.gave_up;
    const bool never_ran = runner->n_failed == runner->n_runs;
    const bool is_late = r->spec.timeout > 0 && afc_now() >= r->spec.solver.deadline;
    if (!ok && runner->program.failure.status == AFC_OK &&
        (is_late || error->status == AFC_ENVIRONMENT ||
         (never_ran && (error->status == AFC_BAD_INPUT || runner->n_runs == PATIENCE)))) {
        runner->program.failure = *error;
    }
    return ok;
}

/* Where a cell spans much of the domain, weakly imposed data can be missed by any amount. */
static void doubt(const run *r, const char *reason) {
    const afc_domain given = reason ? afc_domain_of(r->execution.mesh) : (afc_domain){0};
    afc_program *program = &r->runner->program;
    if (reason && given.rim < 0.3 * afc_length(afc_sub(given.box.high, given.box.low))) {
        snprintf(program->doubt, sizeof program->doubt, "the solution in %.200s %.280s",
                 program->files, reason);
    }
}

static bool covers_the_mesh(const run *r, const afc_mesh *mesh, afc_error *error) {
    const afc_domain given = afc_domain_of(r->execution.mesh), own = afc_domain_of(mesh);
    return afc_same_domain(&given, &own) ||
           AFC_FAIL(error, AFC_FAILED, "the solution in %s covers another domain than {mesh}",
                    r->runner->program.files);
}

/* A file that cannot be read is bad input, and one that is not finite a failure. */
static bool was_read(afc_program *program, bool ok, const afc_error *error) {
    program->blew_up = !ok && error->status == AFC_FAILED;
    return ok;
}

static bool solve(afc_program *program, const afc_mesh *mesh, const afc_problem *problem,
                  afc_judged_file *judged, afc_error *error) {
    run r;
    bool ok = begin(&r, program, mesh, problem, error);
    const afc_file_question question = {r.path,       r.spec.field,     problem,
                                        {mesh, NULL}, r.spec.bounds_of, program->allowance};
    ok = ok && was_read(program, afc_judge_file(&question, judged, error), error) &&
         afc_check_files_are_new(&r.execution, r.first_read, error) &&
         covers_the_mesh(&r, judged->sites.field.mesh, error);
    doubt(&r, judged->sites.doubt);
    return end(&r, ok, error);
}

static bool evolve(afc_program *program, const afc_mesh *mesh, const afc_problem *problem,
                   afc_watch *watch, afc_error *error) {
    run r;
    bool ok = begin(&r, program, mesh, problem, error);
    /* As by --end-time, so that a file need not tell its time. */
    r.spec.time.end_time =
        afc_ini_find(afc_ini_section_of(afc_problem_describe(problem)->file, "time"), "end")->value;
    char *reason = NULL;
    ok =
        ok && was_read(program, afc_watch_file(&r.execution, r.path, watch, &reason, error), error);
    doubt(&r, reason);
    afc_free(reason);
    return end(&r, ok, error);
}

bool afc_runner_start(afc_runner *runner, const afc_execution *execution, afc_error *error) {
    const afc_case *spec = execution->spec;
    *runner = (afc_runner){.program = {.allowance = NAN, .solve = solve, .evolve = evolve},
                           .execution = execution};
    return afc_takes_parse(spec->takes, &runner->program.takes, error) &&
           (!spec->dmp_tolerance || afc_parse_real(spec->dmp_tolerance, "dmp-tolerance",
                                                   &runner->program.allowance, error));
}
