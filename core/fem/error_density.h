/* The integrands of the error norms. Private to fem/. */
#ifndef AFC_FEM_ERROR_DENSITY_H
#define AFC_FEM_ERROR_DENSITY_H

#include "fem/batch.h"
#include "problem/problem.h"

enum { AFC_SQUARE_L2, AFC_SQUARE_H1, AFC_SQUARE_ENERGY, AFC_N_SQUARES };

typedef struct afc_error_integrand {
    const afc_problem *problem;
    const afc_mesh *mesh; /* open */
    double time;
    const double *u;
    const double *nodal_exact;
    double size; /* the largest |nodal_exact| */
} afc_error_integrand;

/* The exact solution and the weights of the energy norm, at up to AFC_BATCH_POINTS points. */
typedef struct afc_exact_values {
    int32_t count;
    bool tensor;
    double jet[4 * AFC_BATCH_POINTS];
    double diffusion[6 * AFC_BATCH_POINTS];
    double sigma[AFC_BATCH_POINTS];
} afc_exact_values;

bool afc_exact_values_at(const afc_error_integrand *integrand, int32_t count, const afc_vector *x,
                         afc_exact_values *exact, afc_error *error);

/* Adds `weight` times the three integrands at point p, where u_h has that value and gradient. */
void afc_add_error_squares(const afc_exact_values *exact, int32_t p, double value,
                           afc_vector gradient, double weight, double squares[AFC_N_SQUARES]);

#endif
