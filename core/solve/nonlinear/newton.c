#include "solve/nonlinear/newton.h"

#include "solve/nonlinear/fixed_point.h"
#include "solve/nonlinear/jacobian.h"
#include "solve/nonlinear/magnitude.h"
#include "solve/nonlinear/stall.h"
#include "solve/sparse/lu.h"

#include <string.h>

enum {
    MAX_NODES_2D = 1200000,
    MAX_NODES_3D = 40000,
    BYTES_PER_NODE_2D = 6000,
    BYTES_PER_NODE_3D = 40000,
    MAX_STEPS = 500, /* as a rescue */
    PATIENCE = 40,   /* steps without halving the least residual before a round ends */
};

/* Times the least residual. Leaving a local minimum takes a rise, so a round keeps a moderate one.
 */
static const double ASTRAY = 1e3;
static const double DIVERGED = 1e6;

/* How a round steps. No one manner suits all limiters, so the rounds take turns. */
typedef struct manner {
    double growth;        /* by which a step may raise the residual */
    int32_t max_halvings; /* of a step, after which it is taken anyway */
    double min_share,
        max_share; /* a large share follows the plain iteration, 1 / share steps at once */
    int32_t smoothing_steps;
    double smoothing_damping;
} manner;

static const manner manners[] = {
    {3, 3, 1e-8, 0.03, 20, 0.15},
    {3, 3, 0.02, 0.1, 10, 0.15},
    {2, 5, 1e-8, 0.1, 10, 0.1},
};

typedef struct newton {
    afc_nonlinear *solver;
    const manner *manner;
    afc_jacobian jacobian;
    double share;     /* of the low-order matrix in the matrix that is factored */
    double last_step; /* its largest entry */
    double *step;
    double *trial;
} newton;

/* In three dimensions a factorisation costs so many plain steps that these get more turns first. */
bool afc_newton_is_worth_trying(const afc_nonlinear *solver, int32_t round) {
    const bool plane = solver->equations.system->mesh->dim == 2;
    const double n = solver->graph->n_nodes;
    return (plane || round >= 2) && solver->convergence->newton_steps < MAX_STEPS &&
           n <= (plane ? MAX_NODES_2D : MAX_NODES_3D) &&
           n * (plane ? BYTES_PER_NODE_2D : BYTES_PER_NODE_3D) <= afc_memory_limit() / 2;
}

/* The residual has kinks, so the difference must be small beside the step, yet above round-off. */
static double increment_of(const newton *state) {
    double size = afc_largest_entry(state->solver->u, state->solver->graph->n_nodes);
    size = size > 0 ? size : state->last_step;
    return fmax(1e-12 * size, fmin(1e-8 * size, 1e-4 * state->last_step));
}

/* Leaves *found false if the matrix is singular. */
static bool find_step(newton *state, bool *found) {
    afc_nonlinear *solver = state->solver;
    if (!afc_jacobian_evaluate(&state->jacobian, &solver->equations, solver->u, solver->r,
                               increment_of(state), solver->error)) {
        return false;
    }
    afc_csr matrix = afc_jacobian_blend(&state->jacobian, &solver->equations, state->share);
    afc_lu *lu = afc_lu_create(&matrix, AFC_LU_BY_SIZE, solver->error);
    afc_csr_free(&matrix);
    solver->convergence->newton_steps++;
    *found = lu != NULL;
    if (lu) {
        afc_lu_solve(lu, solver->r, state->step);
        afc_lu_free(lu);
        state->last_step = afc_largest_entry(state->step, solver->graph->n_nodes);
    }
    return *found || solver->error->status == AFC_BAD_INPUT;
}

/* The residual's norm has local minima at kinks, where a search that insists on a fall would stay.
 */
static bool search_line(newton *state, double *length) {
    afc_nonlinear *solver = state->solver;
    for (int32_t halvings = 0;; halvings++) {
        *length = ldexp(1, -halvings);
        afc_iteration_move(solver, solver->u, *length, state->step, state->trial);
        double norm = 0;
        if (!afc_iteration_residual(solver, state->trial, &norm)) {
            return false;
        }
        if (norm < state->manner->growth * solver->convergence->residual ||
            halvings == state->manner->max_halvings) {
            memcpy(solver->u, state->trial, (size_t)solver->graph->n_nodes * sizeof *solver->u);
            afc_iteration_accept(solver, norm);
            return true;
        }
    }
}

static bool take_step(newton *state) {
    afc_nonlinear *solver = state->solver;
    bool found = false;
    double length = 0;
    if (!find_step(state, &found)) {
        return false;
    }
    if (found ? !search_line(state, &length)
              : !afc_iteration_residual(solver, solver->u, &solver->convergence->residual)) {
        return false;
    }
    if (length == 1) {
        state->share = fmax(0.3 * state->share, state->manner->min_share);
    } else if (length < 0.5) {
        state->share = fmin(fmax(3 * state->share, 1e-3), state->manner->max_share);
    }
    if (solver->equations.matrix_follows_u) {
        afc_nonlinear_invalidate(solver);
    }
    /* Short fixed point steps mend the few nodes whose limiter the step has switched. */
    return afc_iterate_damped(solver, state->manner->smoothing_damping,
                              state->manner->smoothing_steps);
}

/* Leaves the iterate with the least residual in `best`, and returns to it if it ends astray. */
static bool take_steps(newton *state, double *best) {
    afc_nonlinear *solver = state->solver;
    afc_convergence *convergence = solver->convergence;
    const size_t bytes = (size_t)solver->graph->n_nodes * sizeof *best;
    double least = convergence->residual;
    afc_stall stall = {.milestone = least};
    while (stall.idle < PATIENCE && !afc_iteration_finished(solver) &&
           convergence->residual < DIVERGED * least) {
        if (!take_step(state)) {
            return false;
        }
        if (convergence->residual < least) {
            least = convergence->residual;
            memcpy(best, solver->u, bytes);
        }
        afc_stall_count(&stall, least);
    }
    if (convergence->converged || convergence->residual < ASTRAY * least) {
        return true;
    }
    memcpy(solver->u, best, bytes);
    return afc_iteration_residual(solver, solver->u, &convergence->residual);
}

bool afc_newton_iterate(afc_nonlinear *solver, int32_t round) {
    if (!afc_iteration_correct(solver)) {
        return false;
    }
    newton state = {
        .solver = solver,
        .manner = &manners[(size_t)round % AFC_COUNT(manners)],
        .jacobian = afc_jacobian_create(&solver->equations),
        .share = 0.1,
        .last_step = afc_largest_entry(solver->correction, solver->graph->n_nodes),
        .step = afc_node_array(solver->graph),
        .trial = afc_node_array(solver->graph),
    };
    double *best = AFC_COPY(double, solver->u, solver->graph->n_nodes);
    const bool ok = take_steps(&state, best);
    afc_free(best);
    afc_jacobian_free(&state.jacobian);
    afc_free(state.step);
    afc_free(state.trial);
    return ok;
}
