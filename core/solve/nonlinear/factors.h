/* The equations of a limiter with its factors R as unknowns of their own:
 *     load - (A + B(u, R)) u = 0,    R = cut(R + t (mu q / p - R)),
 * where cut() cuts to [0, 1]. Any t > 0 gives the limiter's own solutions. With t of the order
 * 1 / mu, the second equation is not steep however large mu is. Arrays of factors are pairs per
 * node. Private to solve/nonlinear/. */
#ifndef AFC_SOLVE_NONLINEAR_FACTORS_H
#define AFC_SOLVE_NONLINEAR_FACTORS_H

#include "solve/nonlinear/damped.h"

/* The factors at some u, with what follows from both. */
typedef struct afc_factors {
    double *r;
    afc_quotient *quotients;
    double *defect;   /* of the second equation: its right side less its left */
    double *residual; /* per node: of the first */
} afc_factors;

typedef struct afc_factor_model afc_factor_model;

afc_factor_model *afc_factor_model_create(afc_damped *damped);
void afc_factor_model_free(afc_factor_model *model);

afc_factors afc_factors_create(const afc_graph *graph);
void afc_factors_free(afc_factors *factors);

/* Sets r to the limiter's own factors at u. */
void afc_factors_start(afc_factor_model *model, const double *u, afc_factors *factors);

/* Fills in the rest for r and u, with corners rounded over that width. */
void afc_factors_evaluate(afc_factor_model *model, const double *u, double rounding,
                          afc_factors *factors);

/* The weighted norm of what the limiter can change in the residual at u. */
double afc_factors_reach(afc_factor_model *model, const double *u);

/* Linearises both equations at the solver's u and the factors that were evaluated last, and
 * eliminates the second, to whose left side `damping` times the change of R is added. Leaves the
 * Jacobian and the right-hand side g in the afc_damped. */
bool afc_factors_linearise(afc_factor_model *model, const afc_factors *factors,
                           const double *damping);

/* The change of the factors that goes with the afc_damped's step. */
void afc_factors_follow(afc_factor_model *model, double *change);

#endif
