/* The local and the global DMP of solved problems. */
#include "verify/properties/properties.h"

#include "verify/confirm.h"

/* Small problems can afford a tight solve, and with it a tight tolerance for the DMP. */
static afc_solver_options options_for(const afc_check_request *request) {
    afc_solver_options options = request->solver;
    if (options.relative_tolerance <= 0) {
        options.relative_tolerance = 1e-12;
    }
    if (options.max_iterations <= 0) {
        options.max_iterations = 1000;
    }
    return options;
}

static afc_finding judge_solution(afc_trial *trial, const afc_solution *solution, afc_dmp *dmp) {
    *dmp = afc_dmp_judge(solution, NULL);
    if (dmp->finding != AFC_FINDING_VIOLATED) {
        return dmp->finding == AFC_FINDING_HOLDS ? dmp->finding
                                                 : afc_trial_undecided(trial, dmp->detail);
    }
    const afc_mesh *mesh = solution->system->mesh;
    for (int32_t i = 0; i < mesh->n_nodes; i++) {
        trial->specimen->u[afc_node_origin(mesh, i)] = solution->u[i];
    }
    afc_trial_violated(trial, (afc_place){afc_node_origin(mesh, dmp->node), -1},
                       "a solution violates the %s DMP: u_i = %.6g is %.3g beyond its bound, and "
                       "the residual explains %.1e",
                       dmp->global ? "global" : "local", solution->u[dmp->node], dmp->excess,
                       dmp->tolerance);
    trial->witness.size = dmp->excess;
    afc_witness_add(&trial->witness, "excess", dmp->excess);
    afc_witness_add(&trial->witness, "tolerance", dmp->tolerance);
    return AFC_FINDING_VIOLATED;
}

static afc_finding solve(afc_trial *trial, const afc_solver_options *options, const double *guess,
                         afc_dmp *dmp) {
    afc_mesh *mesh = afc_mesh_copy(trial->bench.mesh); /* the solver renumbers it */
    afc_solution solution;
    afc_error error;
    afc_finding finding = AFC_FINDING_UNDECIDED;
    if (afc_solve_steady(mesh, trial->bench.problem, trial->request->method, options, guess,
                         &solution, &error)) {
        finding = judge_solution(trial, &solution, dmp);
        afc_solution_free(&solution);
    } else {
        afc_trial_undecided(trial, error.message);
    }
    afc_mesh_free(mesh);
    return finding;
}

/* A narrow miss is replaced by the tighter solve, which is then the counterexample. */
static afc_finding judge(afc_trial *trial) {
    afc_solver_options options = options_for(trial->request);
    afc_dmp dmp;
    const afc_finding finding = solve(trial, &options, NULL, &dmp);
    if (finding != AFC_FINDING_VIOLATED || !afc_dmp_is_narrow_miss(&dmp)) {
        return finding;
    }
    options.tolerance /= AFC_DMP_TIGHTENING;
    options.relative_tolerance /= AFC_DMP_TIGHTENING;
    const double first_excess = dmp.excess;
    const afc_finding second = solve(trial, &options, trial->specimen->u, &dmp);
    if (second == AFC_FINDING_VIOLATED && afc_dmp_is_narrow_miss(&dmp) &&
        dmp.excess < first_excess / 10) {
        return afc_trial_undecided(trial, "a narrow miss of the DMP shrinks with the residual");
    }
    return second;
}

static void wish(int32_t index, afc_wishes *wishes) {
    (void)index;
    wishes->extent = AFC_EXTENT_LAYERS;
    wishes->most_stretch = 30;
}

static void draw_no_states(afc_random *random, afc_trial *trial) { (void)random, (void)trial; }

const afc_test afc_test_solutions = {
    .id = "solutions",
    .check = "dmp",
    .scope = "solved problems",
    .statement = "the solution keeps the local and the global DMP",
    .property = AFC_PROPERTY_DMP,
    .applies = afc_has_steady_scheme,
    .uses_scheme = true, /* to tell a refusal from a solve that fails */
    .n_specimens = 80,
    .n_states = 1,
    .wish = wish,
    .draw_data = afc_draw_data,
    .draw_states = draw_no_states,
    .judge = judge,
};
