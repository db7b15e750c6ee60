#include "solve/adaptive/loop.h"

#include "base/clock.h"
#include "base/memory.h"
#include "mesh/cell.h"
#include "solve/adaptive/marking.h"
#include "solve/adaptive/red_green.h"

/* The refiner counts edges and the corners of cells in 32 bits. */
enum { MOST_DOFS = INT32_MAX / 32 };

/* Cells smaller than this, relative to their coordinates, would lose their shape to round-off. */
static const double smallest_cell = 1e-11;

bool afc_adaptive_applies(const afc_mesh *mesh, const afc_problem *problem, int32_t max_dofs,
                          afc_error *error) {
    if (max_dofs > MOST_DOFS) {
        return AFC_FAIL(error, AFC_BAD_INPUT, "adaptive refinement goes to %d nodes at most",
                        MOST_DOFS);
    }
    return afc_estimator_applies(mesh, problem, error) &&
           afc_memory_fits(afc_solve_memory(AFC_TRIANGLE, max_dofs), "the adaptive loop", error);
}

static bool is_too_small(const afc_mesh *mesh, int32_t cell) {
    const afc_vector corner = mesh->points[afc_cell_nodes(mesh, cell)[0]];
    return afc_cell_diameter(mesh, cell) < smallest_cell * afc_length(corner);
}

/* A jump in the Dirichlet data keeps its indicator however small the cells around it are. */
static afc_marks mark(const afc_mesh *mesh, double *eta) {
    for (int32_t cell = 0; cell < mesh->n_cells; cell++) {
        eta[cell] = is_too_small(mesh, cell) ? 0 : eta[cell];
    }
    return afc_mark_cells(eta, mesh->n_cells);
}

static bool project(const void *data, int32_t facet, afc_vector *point, afc_error *error) {
    const afc_system *system = data;
    return afc_mesh_project(system->mesh, NULL, facet, point, error) &&
           afc_problem_project(system->problem, system->section_of_facet[facet], point, error);
}

typedef struct loop_state {
    afc_red_green *refiner;
    afc_mesh *mesh; /* NULL after the last step */
    double *guess;
    double refining_seconds;
} loop_state;

static afc_mesh *refine(loop_state *state, const afc_solution *solution, double *eta,
                        int32_t max_dofs, afc_error *error) {
    const double start = afc_now();
    const afc_marks marks = mark(state->mesh, eta);
    const afc_boundary_shape shape = {project, solution->system};
    afc_mesh *fine = afc_red_green_refine(state->refiner, state->mesh, marks, max_dofs, solution->u,
                                          &shape, error);
    afc_free(marks.cells);
    afc_free(state->guess);
    state->guess = fine ? afc_red_green_values(state->refiner) : NULL;
    state->refining_seconds = afc_now() - start;
    return fine;
}

static bool is_finite(const afc_estimate *estimate, afc_error *error) {
    return isfinite(estimate->eta) ||
           AFC_FAIL(error, AFC_FAILED,
                    "the error estimate is not finite, so no cell can be marked");
}

static bool take_step(const afc_adaptive_loop *loop, loop_state *state, afc_error *error) {
    const double start = afc_now();
    afc_solution solution;
    if (!afc_solve_steady(state->mesh, loop->problem, loop->method, loop->solver, state->guess,
                          &solution, error)) {
        return false;
    }
    afc_adaptive_step step = {.solution = &solution,
                              .last = state->mesh->n_nodes >= loop->max_dofs ||
                                      solution.convergence.timed_out};
    double *eta = AFC_NEW(double, state->mesh->n_cells);
    bool ok = afc_estimate_error(&solution, &step.estimate, eta, error);
    step.seconds = state->refining_seconds + afc_now() - start;
    ok = ok && loop->observe(loop->data, &step, error);
    afc_mesh *next = NULL;
    if (ok && !step.last) {
        next = is_finite(&step.estimate, error)
                   ? refine(state, &solution, eta, loop->max_dofs, error)
                   : NULL;
        ok = next != NULL;
    }
    afc_free(eta);
    afc_solution_free(&solution);
    afc_mesh_free(state->mesh);
    state->mesh = next;
    return ok;
}

bool afc_adapt(const afc_adaptive_loop *loop, const afc_mesh *first, afc_error *error) {
    if (!afc_adaptive_applies(first, loop->problem, loop->max_dofs, error)) {
        return false;
    }
    loop_state state = {.refiner = afc_red_green_create(first), .mesh = afc_mesh_copy(first)};
    bool ok = true;
    while (ok && state.mesh) {
        ok = take_step(loop, &state, error);
    }
    afc_red_green_free(state.refiner);
    afc_mesh_free(state.mesh);
    afc_free(state.guess);
    return ok;
}
