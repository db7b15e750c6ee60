#include "solve/nonlinear/newton.h"

#include "solve/linear/lu.h"
#include "solve/nonlinear/jacobian.h"

#include <string.h>

enum {
    MAX_NODES_2D = 1200000,
    MAX_NODES_3D = 40000,
    BYTES_PER_NODE_2D = 6000,
    BYTES_PER_NODE_3D = 40000,
    MAX_HALVINGS = 6,
};

typedef struct newton {
    afc_nonlinear *solver;
    afc_jacobian jacobian;
    double share;     /* of the low-order matrix in the matrix that is factored */
    double last_step; /* its largest entry */
    double *step;
    double *trial;
} newton;

bool afc_newton_is_affordable(const afc_nonlinear *solver) {
    const bool plane = solver->equations.system->mesh->dim == 2;
    const double n = solver->graph->n_nodes;
    return n <= (plane ? MAX_NODES_2D : MAX_NODES_3D) &&
           n * (plane ? BYTES_PER_NODE_2D : BYTES_PER_NODE_3D) <= afc_memory_limit() / 2;
}

static double largest_entry(const double *v, int32_t n) {
    double largest = 0;
    for (int32_t i = 0; i < n; i++) {
        largest = fmax(largest, fabs(v[i]));
    }
    return largest;
}

/* The residual has kinks, so the difference must be small beside the step, yet above round-off. */
static double increment_of(const newton *state) {
    double size = largest_entry(state->solver->u, state->solver->graph->n_nodes);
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
        state->last_step = largest_entry(state->step, solver->graph->n_nodes);
    }
    return *found || solver->error->status == AFC_BAD_INPUT;
}

/* Halves the step until the residual falls. Sets *length to 0 if it never does. */
static bool search_line(newton *state, double *length) {
    afc_nonlinear *solver = state->solver;
    for (int halvings = 0; halvings <= MAX_HALVINGS; halvings++) {
        *length = ldexp(1, -halvings);
        afc_iteration_move(solver, solver->u, *length, state->step, state->trial);
        double norm = 0;
        if (!afc_iteration_residual(solver, state->trial, &norm)) {
            return false;
        }
        if (norm < solver->convergence->residual) {
            memcpy(solver->u, state->trial, (size_t)solver->graph->n_nodes * sizeof *solver->u);
            afc_iteration_accept(solver, norm);
            return true;
        }
    }
    *length = 0;
    return true;
}

/* Damped fixed point steps move the iterate off the kinks that stop a line search. */
static bool smooth(afc_nonlinear *solver) {
    double norm = 0;
    if (!afc_iteration_residual(solver, solver->u, &norm)) {
        return false;
    }
    for (int k = 0; k < 5 && !afc_iteration_finished(solver); k++) {
        if (!afc_iteration_correct(solver)) {
            return false;
        }
        afc_iteration_move(solver, solver->u, 0.5, solver->correction, solver->u);
        if (!afc_iteration_residual(solver, solver->u, &norm)) {
            return false;
        }
        afc_iteration_accept(solver, norm);
    }
    return true;
}

static bool take_step(newton *state) {
    bool found = false;
    double length = 0;
    if (!find_step(state, &found) || (found && !search_line(state, &length))) {
        return false;
    }
    if (length == 1) {
        state->share = fmax(0.3 * state->share, 1e-8);
    } else if (length < 0.5) {
        state->share = fmin(3 * state->share, 0.5);
    }
    if (state->solver->equations.matrix_follows_u) {
        afc_nonlinear_invalidate(state->solver);
    }
    return smooth(state->solver);
}

bool afc_newton_iterate(afc_nonlinear *solver, int32_t patience) {
    if (!afc_iteration_correct(solver)) {
        return false;
    }
    newton state = {
        .solver = solver,
        .jacobian = afc_jacobian_create(&solver->equations),
        .share = 0.1,
        .last_step = largest_entry(solver->correction, solver->graph->n_nodes),
        .step = afc_node_array(solver->graph),
        .trial = afc_node_array(solver->graph),
    };
    bool ok = true;
    double milestone = solver->convergence->residual;
    for (int32_t idle = 0; ok && idle < patience && !afc_iteration_finished(solver); idle++) {
        ok = take_step(&state);
        if (solver->convergence->residual < milestone / 2) {
            milestone = solver->convergence->residual;
            idle = -1;
        }
    }
    afc_jacobian_free(&state.jacobian);
    afc_free(state.step);
    afc_free(state.trial);
    return ok;
}
