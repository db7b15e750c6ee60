/* The equations M du/dt + L u + N(u) = g of an operator plugin on a system. */
#ifndef AFC_SOLVE_OPERATOR_OPERATOR_H
#define AFC_SOLVE_OPERATOR_OPERATOR_H

#include "plugin/instance.h"
#include "solve/steady/steady.h"

typedef enum afc_operator_use {
    AFC_OPERATOR_STEADY,
    AFC_OPERATOR_IN_TIME, /* with M; a nonlinear operator is then refused as bad input */
} afc_operator_use;

/* Read-only. The arrays are padded, hold Dirichlet rows too, and keep their addresses. */
typedef struct afc_operator {
    const afc_method *method; /* borrowed */
    afc_system *system;       /* borrowed */
    afc_instance *instance;
    afc_matrix matrix;   /* L */
    double *load;        /* g */
    afc_matrix mass;     /* M; only in time. If it is lumped, its `ij` and `ji` are zeros */
    afc_matrix likeness; /* L plus the plugin's likeness of N; only if there is an N */
    double *cell_terms;  /* work space for N */
} afc_operator;

static inline bool afc_operator_is_linear(const afc_method *method) {
    return !method->cell_operator.cells;
}

/* Assembles at the system's time and state. */
afc_operator *afc_operator_create(const afc_method *method, afc_system *system,
                                  afc_operator_use use, afc_error *error);
void afc_operator_free(afc_operator *op);

/* Assembles again, after afc_system_update. Fails on a term that is not finite. */
bool afc_operator_update(afc_operator *op, afc_error *error);

/* The plugin's passes over everything, threaded. They leave N(u) cell by cell in `cell_terms`. */
void afc_operator_run_passes(const afc_operator *op, const double *u);

/* r = g - L u - N(u) in every row, for any u. The stabilisation is the Galerkin residual less r. */
void afc_operator_residual(const afc_operator *op, const double *u, double *r);

/* afc_solve_steady for a method's operator. solution->b is NULL. */
bool afc_solve_operator(afc_mesh *mesh, const afc_problem *problem, const afc_method *method,
                        const afc_solver_options *options, const double *guess,
                        afc_solution *solution, afc_error *error);

#endif
