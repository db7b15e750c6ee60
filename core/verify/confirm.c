#include "verify/confirm.h"

#include "verify/settle.h"
#include "verify/shift.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { MIN_ITERATIONS = 1000 };

static afc_dmp judge_tighter_solve(const afc_solution *solution, const afc_method *method,
                                   afc_solver_kind solver) {
    const afc_convergence *before = &solution->convergence;
    const afc_solver_options options = {
        .kind = solver,
        .tolerance = before->target / AFC_DMP_TIGHTENING / sqrt(solution->system->mesh->n_nodes),
        .max_iterations = (int32_t)fmin(MIN_ITERATIONS + 3.0 * before->iterations, INT32_MAX),
    };
    afc_solution *tighter = afc_solve_further(solution, method, options);
    const afc_dmp dmp = afc_dmp_judge_shifted(tighter, method, NULL);
    afc_further_free(tighter);
    return dmp;
}

afc_dmp afc_dmp_confirm(const afc_solution *solution, const afc_method *method,
                        afc_solver_kind solver, double *violation) {
    afc_dmp dmp = afc_dmp_judge_shifted(solution, method, violation);
    if (!method || !afc_dmp_is_narrow_miss(&dmp)) {
        return dmp;
    }
    const afc_dmp tighter = judge_tighter_solve(solution, method, solver);
    const bool shrinks = afc_dmp_is_narrow_miss(&tighter) && tighter.excess < dmp.excess / 10;
    if (tighter.finding == AFC_FINDING_VIOLATED && !shrinks) {
        return dmp;
    }
    const bool holds = tighter.finding == AFC_FINDING_HOLDS;
    dmp.finding = holds ? AFC_FINDING_HOLDS : AFC_FINDING_UNDECIDED;
    dmp.n_violations = 0;
    snprintf(dmp.detail, sizeof dmp.detail, "a narrow miss of %.1e %s", dmp.excess,
             holds     ? "vanishes in a tighter solve"
             : shrinks ? "shrinks with the residual"
                       : "could not be confirmed, since a tighter solve did not converge");
    if (violation) {
        memset(violation, 0, (size_t)solution->system->mesh->n_nodes * sizeof *violation);
    }
    return dmp;
}
