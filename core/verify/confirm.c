#include "verify/confirm.h"

#include "base/memory.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { MIN_ITERATIONS = 1000 };

static afc_dmp judge_tighter_solve(const afc_solution *solution, const afc_method *method,
                                   afc_solver_kind solver) {
    afc_mesh *mesh = afc_mesh_copy(solution->system->mesh); /* the solver renumbers it */
    double *guess = AFC_NEW(double, mesh->n_nodes);
    for (int32_t i = 0; i < mesh->n_nodes; i++) {
        guess[afc_node_origin(mesh, i)] = solution->u[i];
    }
    const afc_convergence *before = &solution->convergence;
    const afc_solver_options options = {
        .kind = solver,
        .tolerance = before->target / AFC_DMP_TIGHTENING / sqrt(mesh->n_nodes),
        .max_iterations = (int32_t)fmin(MIN_ITERATIONS + 3.0 * before->iterations, INT32_MAX),
    };
    afc_solution tighter;
    afc_error ignored;
    afc_dmp dmp = {.finding = AFC_FINDING_UNDECIDED};
    if (afc_solve_steady(mesh, solution->system->problem, method, &options, guess, &tighter,
                         &ignored)) {
        dmp = afc_dmp_judge(&tighter, NULL);
        afc_solution_free(&tighter);
    }
    afc_free(guess);
    afc_mesh_free(mesh);
    return dmp;
}

afc_dmp afc_dmp_confirm(const afc_solution *solution, const afc_method *method,
                        afc_solver_kind solver, double *violation) {
    afc_dmp dmp = afc_dmp_judge(solution, violation);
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
