/* What the nonlinear solvers share: the iterate, its residual, and the stopping rule. Private to
 * solve/nonlinear/. */
#ifndef AFC_SOLVE_NONLINEAR_ITERATION_H
#define AFC_SOLVE_NONLINEAR_ITERATION_H

#include "solve/linear/linear.h"
#include "solve/nonlinear/anderson.h"
#include "solve/nonlinear/nonlinear.h"

struct afc_nonlinear {
    afc_equations equations;
    afc_solver_options options; /* with the defaults filled in */
    int32_t max_factorisations;
    const afc_graph *graph;
    afc_linear *low_order;   /* NULL when it has to be factored */
    double convective_share; /* of the matrix at the first solve; negative before it */
    bool under_relaxed;      /* by the equations' antidiffusion_bound */
    afc_anderson *anderson;
    int32_t anderson_depth;
    double *r;
    double *correction;

    /* The solve under way. */
    double *u;
    const afc_jacobi *jacobi;     /* NULL unless it takes the place of the low-order matrix */
    afc_convergence *convergence; /* `residual` is that of u */
    double *best; /* NULL, or the iterate with the least residual of those offered */
    double least; /* that residual */
    int32_t history_stride;
    int32_t next_target;  /* the iteration at which the target is computed again */
    double next_progress; /* the time at which options.progress is called again */
    afc_error *error;
};

/* Starts a solve at u. */
bool afc_iteration_begin(afc_nonlinear *solver, double *u, afc_convergence *convergence,
                         afc_error *error);

/* Computes the residual of any vector into solver->r, and its norm. */
bool afc_iteration_residual(afc_nonlinear *solver, const double *u, double *norm);

/* Counts a step to solver->u, whose residual is in solver->r and has that norm. */
void afc_iteration_accept(afc_nonlinear *solver, double norm);

/* Sets u to `to`, and judges it without counting a step. */
bool afc_iteration_jump(afc_nonlinear *solver, const double *to);
bool afc_iteration_judge_again(afc_nonlinear *solver);

void afc_iteration_keep_if_best(afc_nonlinear *solver);
/* Does nothing if the solve has converged, or u is the best. */
bool afc_iteration_return_to_best(afc_nonlinear *solver);

bool afc_iteration_is_late(const afc_nonlinear *solver);
/* Out of steps or time. */
bool afc_iteration_exhausted(const afc_nonlinear *solver);
/* That, or converged. */
bool afc_iteration_finished(const afc_nonlinear *solver);

double afc_iteration_norm(const afc_nonlinear *solver, const double *v);

/* Makes sure that there is a solver->low_order. */
bool afc_iteration_factor(afc_nonlinear *solver);

/* Fills solver->correction with the inverse of the low-order matrix times the residual. */
bool afc_iteration_correct(afc_nonlinear *solver);

/* Starts Anderson's method without a history. */
void afc_iteration_restart(afc_nonlinear *solver, int32_t depth);

/* Takes and counts Anderson's step for solver->correction. */
bool afc_iteration_accelerate(afc_nonlinear *solver, double damping);

/* Frees the low-order factors and Anderson's history, to make room. */
void afc_iteration_release(afc_nonlinear *solver);

/* to = from + factor direction */
void afc_iteration_move(const afc_nonlinear *solver, const double *from, double factor,
                        const double *direction, double *to);

#endif
