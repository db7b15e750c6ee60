/* Nonlinear symmetric Gauss-Seidel for edge diffusions: Kuzmin (2012), section 8.2. */
#ifndef AFC_SOLVE_STEADY_RELAXATION_H
#define AFC_SOLVE_STEADY_RELAXATION_H

#include "plugin/instance.h"

/* The equations (matrix + B(u)) u = load. */
typedef struct afc_relaxation {
    const afc_system *system;
    const afc_edge_diffusion_ops *ops;
    const afc_instance *instance;
    const afc_matrix *matrix;
    const double *load;
    const double
        *strongest; /* per edge: with the matrix, it gives the diagonal that scales a step */
    double *b;      /* overwritten */
} afc_relaxation;

/* One sweep forward and one back. The plugin's nodal values must be those of u. */
void afc_relax(const afc_relaxation *relaxation, double *u);

#endif
