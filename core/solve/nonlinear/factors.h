/* The equations of a limiter with its factors R as unknowns of their own:
 *     load - (A + B(u, R)) u = 0,    R = cut(R + (q - R p / mu) / S),
 * where cut() cuts to [0, 1]. Any S > 0 gives the limiter's own solutions. With S of the size of
 * the fluxes at a node, the second equation is not steep however large mu is. Arrays of factors are
 * pairs per node. Private to solve/nonlinear/. */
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

/* Sets r to the limiter's own factors at u, and fills in the quotients. */
void afc_factors_start(afc_factor_model *model, const double *u, afc_factors *factors);

/* Takes S from these quotients, and returns it per node. Rounds the corners of cut() over the same
 * width of the weighted residual at all nodes, so plateaus of u stay diffused for longest. */
const double *afc_factors_round(afc_factor_model *model, const afc_factors *factors,
                                double rounding);

/* Fills in the rest for r and u. */
void afc_factors_evaluate(afc_factor_model *model, const double *u, afc_factors *factors);

/* Linearises both equations at the solver's u and the factors that were evaluated last, and
 * eliminates the second, to whose left side `damping` times the change of R is added. Leaves the
 * Jacobian and the right-hand side g in the afc_damped. */
bool afc_factors_linearise(afc_factor_model *model, const afc_factors *factors,
                           const double *damping);

/* The change of the factors that goes with the afc_damped's step. */
void afc_factors_follow(afc_factor_model *model, double *change);

#endif
