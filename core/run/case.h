/* A case is the unit of work of one worker process: one mesh level of a problem with one plugin,
 * one whole adaptive loop, or one job of property checks. */
#ifndef AFC_RUN_CASE_H
#define AFC_RUN_CASE_H

#include "quantities/quantities.h"
#include "reports/folder.h"
#include "solve/steady/steady.h"
#include "verify/finding.h"

#include <jansson.h>

/* What overrides the problem's [time] section. NULL keeps the problem's. They are expressions for
 * afc_problem_constant, so that a step can follow the mesh: "0.128 / ne". */
typedef struct afc_time_overrides {
    const char *dt;
    const char *theta;
    const char *end_time;
    const char *scheme;
} afc_time_overrides;

typedef enum afc_case_kind {
    AFC_CASE_LEVEL, /* steady or transient, as the problem says */
    AFC_CASE_ADAPTIVE,
    AFC_CASE_CHECKS,
    AFC_CASE_DESCRIPTION, /* only loads the plugin, and says what it is */
} afc_case_kind;

/* Borrows everything from the plan it belongs to. */
typedef struct afc_case {
    afc_case_kind kind;
    const char *plugin; /* NAME[:OPTIONS] or PATH[:OPTIONS] */
    uint64_t seed;
    const char *stem; /* names its files, and no other case's */

    const char *problem; /* a name or a path */
    const afc_settings *parameters;
    const char *mesh; /* NAME[:OPTIONS] or a path */
    int32_t ne;       /* 0 for a mesh that is not sized by it */
    int32_t refine;   /* uniform refinements, also before an adaptive loop */
    int32_t max_dofs; /* of an adaptive loop */
    afc_solver_options solver;
    afc_time_overrides time;
    bool estimate;
    bool vtu;
    bool matrix_market;
    bool plot; /* the data for drawing the solution */

    const char *check_job; /* which of the jobs of property checks */
    const char *replay;    /* or the file of a saved counterexample */
    uint32_t required;     /* bit p demands the afc_property p, whatever the plugin claims */
} afc_case;

/* A case at work. All of it belongs to the caller of the driver. */
typedef struct afc_job {
    const afc_case *spec;
    const afc_method *method;
    const afc_problem *problem;
    afc_mesh *mesh; /* built, refined uniformly and reviewed; the driver may renumber it */
    json_t *runs;   /* the records so far */
    json_t *checks;
    const afc_quantities *quantities;
    afc_folder *folder;
} afc_job;

/* A solved level, for afc_job_record. */
typedef struct afc_level {
    /* `residual` may be NULL. In time, `convergence` sums the iterations, holds the largest
     * residual, and is converged only if every step was. */
    const afc_solution *solution;
    double seconds; /* of assembly and solution */
    bool transient; /* errors are taken at `time`, and the steady DMP is not judged */
    double time;
    bool last;                   /* files are written for the last level of a case only */
    const double *dmp_violation; /* per node, for the files of a transient level; may be NULL */
} afc_level;

/* Appends the level's run record (docs/results.md) to job->runs: sizes, convergence, extrema,
 * errors, the problem's quantities and profiles, claims and the DMP, and the files that the case
 * asks for. The estimator's quantities are added if spec->estimate is set and the case is not
 * adaptive. Returns the record, still owned by job->runs, for the driver to add to. */
json_t *afc_job_record(afc_job *job, const afc_level *level, afc_error *error);

/* Sets record[group][key], or record[key] if `group` is NULL. A value that is not finite is null.
 */
void afc_record_number(json_t *record, const char *group, const char *key, double value);

/* Sets the errors e1, e2 and max, against values at the nodes. */
void afc_record_nodal_errors(json_t *record, const afc_mesh *mesh, const double *u,
                             const double *expected);

/* Sets record["properties"][name], which a suite's `property = NAME` gate judges. */
void afc_record_property(json_t *record, const char *name, afc_finding finding, const char *detail);

/* Adds the error estimator's quantities. In case_adaptive.c. */
bool afc_record_estimate(json_t *record, const afc_solution *solution, afc_error *error);

/* The drivers. Not converging is a result and no error. If a driver fails, the records it has made
 * are kept, and a failed run with the message follows them. afc_warn goes into the record. */
bool afc_run_steady(afc_job *job, afc_error *error);
bool afc_run_adaptive(afc_job *job, afc_error *error);  /* case_adaptive.c */
bool afc_run_transient(afc_job *job, afc_error *error); /* case_transient.c */
bool afc_run_checks(afc_job *job, afc_error *error);    /* `problem` and `mesh` are NULL */

/* Called before anything is solved, with the case's first mesh and a job that has no `method`:
 * they fail as bad input on whatever the driver would refuse. */
bool afc_validate_adaptive(const afc_job *job, afc_error *error);  /* case_adaptive.c */
bool afc_validate_transient(const afc_job *job, afc_error *error); /* case_transient.c */

#endif
