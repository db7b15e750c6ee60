/* Solved problems: the local and the global DMP, and whether the solution is the only one. */
#include "search/tests/tests.h"

#include "base/memory.h"
#include "fem/rows.h"
#include "solve/steady/steady.h"

static afc_outcome report(afc_trial *trial, const afc_answer *answer, const afc_dmp *dmp) {
    if (dmp->outcome != AFC_VIOLATED) {
        afc_trial_undecided(trial, dmp->detail);
        trial->witness.unconverged = !answer->converged;
        return dmp->outcome;
    }
    if (dmp->excess <= trial->specimen->units.amplitude * afc_trial_slack(trial)) {
        return AFC_HOLDS;
    }
    if (answer->is_nodal && dmp->node >= 0) {
        afc_trial_violated(trial, (afc_place){-1, -1},
                           "a solution violates the %s DMP: u_i = %.6g is %.3g beyond its bound, "
                           "and %s %.1e",
                           dmp->global ? "global" : "local", answer->u[dmp->node], dmp->excess,
                           trial->map ? "the residual explains" : "the tolerance is",
                           dmp->tolerance);
    } else {
        afc_trial_violated(trial, (afc_place){-1, -1}, "%s", dmp->detail);
    }
    afc_trial_show(trial, answer, dmp->node, dmp->excess);
    afc_witness_add(&trial->witness, "excess", dmp->excess);
    afc_witness_add(&trial->witness, "tolerance", dmp->tolerance);
    return AFC_VIOLATED;
}

static afc_outcome solve_and_judge(afc_trial *trial, bool global_only) {
    afc_answer answer;
    if (!afc_trial_solve(trial, &trial->assembly, &answer)) {
        return AFC_UNDECIDED;
    }
    const afc_dmp dmp = global_only ? afc_global_bounds_of(answer.dmp) : answer.dmp;
    const afc_outcome outcome = report(trial, &answer, &dmp);
    afc_answer_free(&answer);
    return outcome;
}

static afc_outcome judge(afc_trial *trial) { return solve_and_judge(trial, false); }

static afc_outcome judge_global(afc_trial *trial) { return solve_and_judge(trial, true); }

/* Solves from `start`, and puts the solution there. Without a start it takes the usual one. */
static bool solve_from(afc_trial *trial, bool has_start, double tolerance, double *u) {
    afc_solver_options solver = afc_tight_solver(trial->inquiry);
    solver.relative_tolerance = tolerance;
    afc_mesh *mesh = afc_mesh_copy(trial->assembly.mesh);
    afc_solution solution;
    afc_error error;
    bool solved = afc_solve_steady(mesh, trial->assembly.problem, trial->inquiry->subject->method,
                                   &solver, has_start ? u : NULL, &solution, &error);
    afc_trial_undecided(trial, solved ? "a solve did not converge" : error.message);
    if (solved) {
        for (int32_t i = 0; i < mesh->n_nodes; i++) {
            u[afc_node_origin(mesh, i)] = solution.u[i];
        }
        trial->work += solution.convergence.residuals * mesh->n_nodes;
        solved = solution.convergence.converged;
        afc_solution_free(&solution);
    }
    afc_mesh_free(mesh);
    return solved;
}

/* The node at which they differ most, if that is visible, or -1. */
static int32_t find_difference(const afc_trial *trial, const double *u, const double *v) {
    const int32_t n = trial->assembly.mesh->n_nodes;
    const afc_range range = afc_range_join(afc_range_of(n, u), afc_range_of(n, v));
    int32_t worst = 0;
    for (int32_t i = 1; i < n; i++) {
        worst = fabs(u[i] - v[i]) > fabs(u[worst] - v[worst]) ? i : worst;
    }
    const double size = afc_max(range.high - range.low, trial->specimen->units.amplitude);
    return fabs(u[worst] - v[worst]) > 1e-3 * size ? worst : -1;
}

/* The starts are the usual one, u and v. A difference must outlast much tighter solves. */
static afc_outcome judge_starts(afc_trial *trial) {
    afc_specimen *specimen = trial->specimen;
    const int32_t n = specimen->mesh->n_nodes;
    double *found[] = {AFC_NEW(double, n), AFC_COPY(double, specimen->u, n),
                       AFC_COPY(double, specimen->v, n)};
    afc_outcome outcome = solve_from(trial, false, 1e-9, found[0]) ? AFC_HOLDS : AFC_UNDECIDED;
    for (size_t k = 1; k < AFC_COUNT(found) && outcome == AFC_HOLDS; k++) {
        bool solved = solve_from(trial, true, 1e-9, found[k]);
        if (solved && find_difference(trial, found[0], found[k]) >= 0) {
            solved = solve_from(trial, true, 1e-13, found[0]) &&
                     solve_from(trial, true, 1e-13, found[k]);
        }
        const int32_t i = solved ? find_difference(trial, found[0], found[k]) : -1;
        outcome = solved ? AFC_HOLDS : AFC_UNDECIDED;
        if (i >= 0) {
            outcome = afc_trial_violated(
                trial, (afc_place){i, -1},
                "the equations have more than one solution: two starts give u_i = %.6g and %.6g",
                found[0][i] + 0.0, found[k][i] + 0.0);
            afc_witness_add(&trial->witness, "difference", found[k][i] - found[0][i]);
            memcpy(specimen->u, found[0], (size_t)n * sizeof *specimen->u);
            memcpy(specimen->v, found[k], (size_t)n * sizeof *specimen->v);
        }
    }
    for (size_t k = 0; k < AFC_COUNT(found); k++) {
        afc_free(found[k]);
    }
    return outcome;
}

static bool is_nonlinear(const afc_inquiry *inquiry) {
    const afc_method *method = inquiry->subject->method;
    return !afc_scheme_ops_of(method)->is_linear(method);
}

static void wish(int32_t index, afc_wishes *wishes) {
    (void)index;
    wishes->solved = true;
    wishes->most_stretch = 30;
    if (wishes->aim.equation == AFC_AIM_NONLINEAR) { /* u is to stay near its unit */
        wishes->aim.source = wishes->aim.source == AFC_AIM_STRONG_SOURCE ? AFC_AIM_SOURCE
                             : wishes->aim.source == AFC_AIM_STRONG_SINK ? AFC_AIM_SINK
                                                                         : wishes->aim.source;
    }
}

/* With less diffusion, no residual tells a second solution from an error that nothing damps. */
static void wish_damped(int32_t index, afc_wishes *wishes) {
    wish(index, wishes);
    wishes->plain = true;
    wishes->least_diffusion = 1e-6;
}

/* The scheme is set up only to tell a plugin that declines from a solve that fails. */
#define SOLVING_TEST .map = &afc_scheme_map, .n_states = 1, .draw_data = afc_draw_data
#define DMP_TEST                                                                                   \
    SOLVING_TEST, .needs = AFC_GIVES_SOLUTIONS, .leaves_out = AFC_IN_TIME | AFC_IN_LAWS,           \
                  .wish = wish, .draw_states = afc_draw_no_states

const afc_test afc_test_solutions = {
    .id = "solutions",
    .check = "dmp",
    .scope = "solved problems",
    .statement = "the solution keeps the local and the global DMP",
    .property = AFC_PROPERTY_DMP,
    DMP_TEST,
    .n_specimens = 150,
    .n_for_program = 52,
    .judge = judge,
};

/* No test of single passes supports this one, so it has more specimens, and some large ones. */
const afc_test afc_test_global_bounds = {
    .id = "global-bounds",
    .check = "global-bounds",
    .statement = "the solution stays within the bounds of its data",
    .property = AFC_PROPERTY_GLOBAL_BOUNDS,
    .concerns = afc_concerns_programs,
    DMP_TEST,
    .n_specimens = 240,
    .n_for_program = 24,
    .most_nodes = 2000,
    .judge = judge_global,
};

/* A convection that depends on u may give the problem itself several solutions. */
const afc_test afc_test_uniqueness = {
    .id = "uniqueness",
    .check = "uniqueness",
    .statement = "three starts lead to the same solution",
    .informs = true,
    .concerns = is_nonlinear,
    .needs = AFC_GIVES_SOLUTIONS | AFC_GIVES_CONTROL,
    SOLVING_TEST,
    .leaves_out = AFC_IN_TIME | AFC_IN_LAWS | AFC_IN_NONLINEAR | AFC_IN_DIFFUSION,
    .n_specimens = 40,
    .wish = wish_damped,
    .judge = judge_starts,
};
