#include "verify/confirm.h"

#include "base/memory.h"

#include <math.h>

enum { MIN_ITERATIONS = 1000 };

bool afc_dmp_miss_vanishes(const afc_solution *solution, const afc_method *method,
                           afc_solver_kind solver) {
    const afc_dmp first = afc_dmp_judge(solution, NULL);
    if (!afc_dmp_is_narrow_miss(&first)) {
        return false;
    }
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
    afc_error ignored; /* the miss then stands */
    bool vanishes = false;
    if (afc_solve_steady(mesh, solution->system->problem, method, &options, guess, &tighter,
                         &ignored)) {
        vanishes = afc_dmp_judge(&tighter, NULL).finding == AFC_FINDING_HOLDS;
        afc_solution_free(&tighter);
    }
    afc_free(guess);
    afc_mesh_free(mesh);
    return vanishes;
}
