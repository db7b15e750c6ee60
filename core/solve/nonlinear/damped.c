#include "solve/nonlinear/damped.h"

#include "base/memory.h"
#include "base/threads.h"
#include "fem/rows.h"
#include "solve/nonlinear/constants.h"
#include "solve/sparse/frontal.h"

static double bytes_needed(const afc_nonlinear *solver) {
    const int32_t n = solver->graph->n_nodes;
    const bool solid = solver->equations.system->mesh->dim == 3;
    return (double)n * (solid ? BYTES_PER_NODE_3D : BYTES_PER_NODE_2D) +
           (double)(afc_most_threads_for(n) > 1 ? AFC_FRONTAL_THREADS : 0) * BLAS_BYTES_PER_THREAD;
}

bool afc_damped_is_affordable(const afc_nonlinear *solver) {
    const bool solid = solver->equations.system->mesh->dim == 3;
    return solver->graph->n_nodes <= (solid ? MAX_NODES_3D : MAX_NODES_2D) &&
           bytes_needed(solver) <= afc_memory_limit() / 2 && afc_blas_is_usable();
}

static bool is_cheap(int32_t dim, double n_nodes) { return dim < 3 && n_nodes <= EARLY_MAX_NODES; }

bool afc_damped_is_cheap(const afc_nonlinear *solver) {
    return is_cheap(solver->equations.system->mesh->dim, solver->graph->n_nodes);
}

double afc_likely_jacobian_memory(afc_solver_kind kind, int32_t dim, double n_nodes) {
    const bool likely = afc_solver_uses(kind, AFC_BY_JACOBIAN) &&
                        (!afc_solver_uses(kind, AFC_BY_ANDERSON) || is_cheap(dim, n_nodes));
    return likely ? n_nodes * (dim == 3 ? BYTES_PER_NODE_3D : BYTES_PER_NODE_2D) : 0;
}

afc_damped *afc_damped_create(afc_nonlinear *solver) {
    const afc_graph *graph = solver->graph;
    const afc_damped damped = {
        .solver = solver,
        .jacobian = afc_jacobian_create(&solver->equations, solver->convergence),
        .n = graph->n_nodes,
        .damping = afc_node_array(graph),
        .anchor = afc_node_array(graph),
        .g = afc_node_array(graph),
        .step = afc_node_array(graph),
        .start = afc_node_array(graph),
        .last_step = INFINITY,
        .work = afc_node_array(graph),
    };
    return AFC_COPY(afc_damped, &damped, 1);
}

void afc_damped_free(afc_damped *damped) {
    if (!damped) {
        return;
    }
    afc_jacobian_free(damped->jacobian);
    afc_free(damped->damping);
    afc_free(damped->anchor);
    afc_free(damped->g);
    afc_free(damped->step);
    afc_free(damped->start);
    afc_free(damped->work);
    afc_free(damped);
}

void afc_damped_copy(const afc_damped *damped, const double *from, double *to) {
    memcpy(to, from, (size_t)damped->n * sizeof *to);
}

static double dot(const afc_damped *damped, const double *a, const double *b) {
    double sum = 0;
    for (int32_t i = 0; i < damped->n; i++) {
        sum += a[i] * b[i];
    }
    return sum;
}

double afc_damped_weighted_norm(afc_damped *damped, const double *v) {
    const double *weights = afc_jacobian_row_weights(damped->jacobian);
    for (int32_t i = 0; i < damped->n; i++) {
        damped->work[i] = weights[i] * v[i];
    }
    return afc_iteration_norm(damped->solver, damped->work);
}

void afc_damped_set_uniform(afc_damped *damped, double damping) {
    for (int32_t i = 0; i < damped->n; i++) {
        damped->damping[i] = damping;
    }
}

void afc_damped_anchor(afc_damped *damped) {
    const afc_nonlinear *solver = damped->solver;
    afc_damped_copy(damped, solver->u, damped->anchor);
    afc_damped_copy(damped, solver->r, damped->g);
    damped->g_norm = damped->r_norm = afc_damped_weighted_norm(damped, solver->r);
}

bool afc_damped_move(afc_damped *damped, double length) {
    afc_nonlinear *solver = damped->solver;
    afc_iteration_move(solver, damped->start, length, damped->step, solver->u);
    if (!afc_iteration_residual(solver, solver->u, &damped->plain_norm)) {
        return false;
    }
    afc_iteration_move(solver, solver->u, -1, damped->anchor, damped->work);
    afc_jacobian_damp(damped->jacobian, damped->damping, damped->work, damped->g);
    afc_iteration_move(solver, solver->r, -1, damped->g, damped->g);
    damped->g_norm = afc_damped_weighted_norm(damped, damped->g);
    damped->r_norm = afc_damped_weighted_norm(damped, solver->r);
    return true;
}

bool afc_damped_jump(afc_damped *damped, const double *to) {
    if (!afc_iteration_jump(damped->solver, to)) {
        return false;
    }
    afc_damped_anchor(damped);
    return true;
}

double afc_damped_increment(const afc_damped *damped) {
    const double size =
        fmax(afc_magnitude(damped->solver->u, damped->n), damped->r_norm / damped->n);
    const double step = fmax(damped->last_step, DBL_EPSILON * size);
    return fmin(LARGEST_INCREMENT * size, INCREMENT_PER_STEP * step);
}

void afc_damped_find_step(afc_damped *damped) {
    afc_nonlinear *solver = damped->solver;
    solver->convergence->newton_steps++;
    afc_damped_copy(damped, solver->u, damped->start);
    damped->sign = afc_jacobian_factor(damped->jacobian, damped->damping);
    if (damped->sign != 0) {
        afc_jacobian_solve(damped->jacobian, damped->g, damped->step);
    }
    if (damped->sign == 0 || !isfinite(afc_iteration_norm(solver, damped->step))) {
        damped->sign = 0;
        memset(damped->step, 0, (size_t)damped->n * sizeof *damped->step);
    }
    damped->last_step = afc_magnitude(damped->step, damped->n);
}

bool afc_damped_linearise(afc_damped *damped) {
    afc_nonlinear *solver = damped->solver;
    if (!afc_jacobian_evaluate(damped->jacobian, solver->u, solver->r, afc_damped_increment(damped),
                               solver->error)) {
        return false;
    }
    afc_damped_find_step(damped);
    return true;
}

double afc_damped_pass_fold(afc_damped *damped) {
    double *mode = damped->work;
    afc_jacobian_damp(damped->jacobian, NULL, damped->step, mode);
    afc_jacobian_solve(damped->jacobian, mode, mode);
    const double eigenvalue = dot(damped, damped->step, mode) / dot(damped, mode, mode);
    if (!isfinite(eigenvalue) || eigenvalue >= 0) {
        return 0;
    }
    afc_iteration_move(damped->solver, damped->step, -2 * eigenvalue, mode, damped->step);
    return -2 * eigenvalue;
}

bool afc_damped_backtrack(afc_damped *damped, double bound, double *length) {
    for (int32_t k = 0; k < MAX_HALVINGS && damped->g_norm >= bound; k++) {
        *length /= 2;
        if (!afc_damped_move(damped, *length)) {
            return false;
        }
    }
    return true;
}
