/* The nonlinear equations of a time step. Their matrix is nearly diagonal if the step is small, and
 * Anderson acceleration then needs no more than that diagonal. Large steps, stalled ones and an
 * explicit --solver go to solve/nonlinear. Private to solve/transient/. */
#ifndef AFC_SOLVE_TRANSIENT_STEP_SOLVER_H
#define AFC_SOLVE_TRANSIENT_STEP_SOLVER_H

#include "solve/transient/stepper.h"

typedef struct afc_step_solver afc_step_solver;

typedef struct afc_step_equations {
    afc_equations equations;
    double scale;      /* they are the theta scheme's, in units of m_i du/dt, times this */
    bool limited_mass; /* they hold a limited mass flux, which makes the iteration slow */
} afc_step_equations;

afc_step_solver *afc_step_solver_create(afc_stepper *stepper, const afc_step_equations *equations,
                                        afc_error *error);
void afc_step_solver_free(afc_step_solver *solver);

/* To be called when the equations' matrix has been filled. */
void afc_step_solver_changed(afc_step_solver *solver);

/* Improves stepper->u and fills the outcome's convergence. The last residual computed is that of
 * the u returned. */
bool afc_step_solver_solve(afc_step_solver *solver, afc_error *error);

/* The norm to which the residual of this step has to fall, given the first one. */
double afc_step_solver_target(afc_step_solver *solver, double first_residual);

/* How many iterations a step may take. */
int32_t afc_step_iteration_limit(const afc_stepper *stepper);

#endif
