/* The residual estimator of Ahmed and Jha (Theorem 4) for the error in the energy norm, on
 * triangles. docs/adaptivity.md has the formulas. */
#ifndef AFC_SOLVE_ADAPTIVE_ESTIMATOR_H
#define AFC_SOLVE_ADAPTIVE_ESTIMATOR_H

#include "solution/solution.h"

typedef struct afc_estimate {
    double eta;  /* sqrt(eta1^2 + eta2^2 + eta3^2) */
    double eta1; /* the residual in the cells */
    double eta2; /* the jumps of the flux, and the Neumann residual */
    double eta3; /* the stabilisation; 0 for a method without edge diffusion */
} afc_estimate;

/* Fails as bad input on what the estimator is not made for: cells other than triangles, a transient
 * problem, or one with neither diffusion nor sigma. */
bool afc_estimator_applies(const afc_mesh *mesh, const afc_problem *problem, afc_error *error);

/* Also fills `eta_of_cell` unless that is NULL; the squares of its entries add up to eta^2. */
bool afc_estimate_error(const afc_solution *solution, afc_estimate *estimate, double *eta_of_cell,
                        afc_error *error);

#endif
