/* Solve, estimate, mark, refine. */
#ifndef AFC_SOLVE_ADAPTIVE_LOOP_H
#define AFC_SOLVE_ADAPTIVE_LOOP_H

#include "solve/adaptive/estimator.h"
#include "solve/steady/steady.h"

/* Valid while the observer runs. */
typedef struct afc_adaptive_step {
    const afc_solution *solution;
    afc_estimate estimate;
    double seconds; /* of making the mesh, solving and estimating */
    bool last;
} afc_adaptive_step;

typedef struct afc_adaptive_loop {
    const afc_problem *problem;
    const afc_method *method;
    const afc_solver_options *solver;
    int32_t max_dofs; /* the last refinement stops as soon as there are this many nodes */
    /* Sees every step, converged or not. If it fails, so does the loop. */
    bool (*observe)(void *data, const afc_adaptive_step *step, afc_error *error);
    void *data;
} afc_adaptive_loop;

/* Fails on whatever the loop would refuse, without solving. */
bool afc_adaptive_applies(const afc_mesh *mesh, const afc_problem *problem, int32_t max_dofs,
                          afc_error *error);

/* Each solve starts from the solution before it. */
bool afc_adapt(const afc_adaptive_loop *loop, const afc_mesh *first, afc_error *error);

#endif
