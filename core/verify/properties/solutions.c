/* The local and the global DMP of solved problems. */
#include "verify/properties/properties.h"

#include "verify/confirm.h"

/* Small problems can afford a tight solve, and with it a tight tolerance for the DMP. */
static afc_solver_options options_for(const afc_check_options *options) {
    afc_solver_options solver = options->solver;
    if (solver.relative_tolerance <= 0) {
        solver.relative_tolerance = 1e-12;
    }
    if (solver.max_iterations <= 0) {
        solver.max_iterations = 1000;
    }
    return solver;
}

static afc_finding report(afc_trial *trial, const afc_solution *solution, const afc_dmp *dmp) {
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

static afc_finding judge(afc_trial *trial) {
    const afc_solver_options solver = options_for(trial->options);
    afc_mesh *mesh = afc_mesh_copy(trial->bench.mesh); /* the solver renumbers it */
    afc_solution solution;
    afc_error error;
    afc_finding finding = AFC_FINDING_UNDECIDED;
    if (afc_solve_steady(mesh, trial->bench.problem, trial->options->method, &solver, NULL,
                         &solution, &error)) {
        const afc_dmp dmp = afc_dmp_confirm(&solution, trial->options->method, solver.kind, NULL);
        finding = report(trial, &solution, &dmp);
        afc_solution_free(&solution);
    } else {
        afc_trial_undecided(trial, error.message);
    }
    afc_mesh_free(mesh);
    return finding;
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
