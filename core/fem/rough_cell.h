/* The error integrals over a cell in which the exact solution is rough. Private to fem/. */
#ifndef AFC_FEM_ROUGH_CELL_H
#define AFC_FEM_ROUGH_CELL_H

#include "fem/error_density.h"

typedef struct afc_rough_integrals {
    double squares[AFC_N_SQUARES];
    double uncertainty[AFC_N_SQUARES];
    bool has_jump; /* or a layer as thin as round-off; the integrals leave out its gradient */
} afc_rough_integrals;

/* Errors below `negligible` are not pursued. */
bool afc_integrate_rough_cell(const afc_error_integrand *integrand, int32_t cell,
                              const double negligible[AFC_N_SQUARES], afc_rough_integrals *result,
                              afc_error *error);

#endif
