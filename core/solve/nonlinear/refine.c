#include "solve/nonlinear/refine.h"

#include "base/memory.h"
#include "fem/rows.h"
#include "solve/nonlinear/constants.h"
#include "solve/nonlinear/newton.h"
#include "solve/nonlinear/stall.h"

/* The largest entry of solver->correction, as a multiple of what is allowed. */
static double excess_of_correction(const afc_nonlinear *solver) {
    const int32_t n = solver->graph->n_nodes;
    double low = INFINITY;
    double high = -INFINITY;
    for (int32_t i = 0; i < n; i++) {
        low = afc_min(solver->u[i], low);
        high = afc_max(solver->u[i], high);
    }
    const double allowed =
        CORRECTION_ALLOWANCE * solver->options.relative_tolerance * (high - low) +
        CORRECTION_ROUND_OFF * fmax(high, -low);
    const double largest = afc_magnitude(solver->correction, n);
    return largest > 0 ? largest / allowed : 0;
}

/* A limiter that lets the Galerkin scheme through can leave errors that only the Jacobian shows.
 * Newton's method then takes the residual as far towards round-off as it can. */
static bool refine_by_newton(afc_damped *damped, double *accepted) {
    afc_nonlinear *solver = damped->solver;
    afc_damped_set_uniform(damped, 0);
    solver->convergence->newton_steps++;
    if (afc_jacobian_factor(damped->jacobian, damped->damping) != 0) {
        afc_jacobian_solve(damped->jacobian, solver->r, solver->correction);
        if (excess_of_correction(solver) <= 1) {
            return true;
        }
    }
    afc_damped_copy(damped, solver->u, accepted);
    const double tolerance = solver->options.relative_tolerance;
    solver->options.relative_tolerance = 0;
    bool ok = afc_iteration_judge_again(solver) &&
              afc_iterate_newton(damped, REFINEMENT_PATIENCE) &&
              afc_iteration_return_to_best(solver);
    solver->options.relative_tolerance = tolerance;
    ok = ok && afc_iteration_judge_again(solver);
    return ok && (solver->convergence->converged || afc_iteration_jump(solver, accepted));
}

/* A part of the domain that hangs on weak couplings can be wrong by a constant that leaves less
 * residual than round-off does. The correction shows it, so this iterates until that is small. */
static bool refine_by_anderson(afc_nonlinear *solver, double *accepted) {
    afc_convergence *convergence = solver->convergence;
    afc_stall stall = {.milestone = INFINITY};
    double least = INFINITY; /* the excess of `accepted` */
    for (bool first = true;; first = false) {
        if (!afc_iteration_correct(solver)) {
            return false;
        }
        const double excess = excess_of_correction(solver);
        if (convergence->converged && excess <= 1) {
            return true;
        }
        if (first || (convergence->converged && excess < least)) {
            least = excess;
            memcpy(accepted, solver->u, (size_t)solver->graph->n_nodes * sizeof *accepted);
        }
        afc_stall_count(&stall, excess);
        if (stall.idle >= ANDERSON_PATIENCE || afc_iteration_exhausted(solver)) {
            break;
        }
        if (first) {
            afc_iteration_restart(solver, ANDERSON_DEPTH);
        }
        solver->next_target = 0;
        if (!afc_iteration_accelerate(solver, 1)) {
            return false;
        }
    }
    if (!afc_iteration_jump(solver, accepted)) {
        return false;
    }
    if (least > CORRECTION_GRACE) { /* so that the residual is seen to miss its target */
        convergence->converged = false;
        convergence->target = convergence->residual / least;
        convergence->timed_out = afc_iteration_is_late(solver);
    }
    return true;
}

bool afc_refine(afc_nonlinear *solver, afc_damped *damped) {
    double *accepted = afc_node_array(solver->graph);
    if (solver->equations.matrix_follows_u) {
        afc_nonlinear_invalidate(solver);
    }
    const bool ok =
        (!damped || refine_by_newton(damped, accepted)) && refine_by_anderson(solver, accepted);
    afc_free(accepted);
    return ok;
}
