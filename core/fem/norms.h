/* Norms of u_h, and of its error where the exact solution is known. */
#ifndef AFC_FEM_NORMS_H
#define AFC_FEM_NORMS_H

#include "fem/system.h"

typedef struct afc_errors {
    double l2;
    double h1;     /* the seminorm */
    double energy; /* sqrt((D grad e, grad e) + (sigma e, e)) */
    double h;      /* sqrt(energy^2 + sum over edges of |b_ij| (e_j - e_i)^2) */
    double e1, e2; /* nodal errors, weighted with the lumped masses */
    double max;    /* the largest nodal error */
} afc_errors;

/* Against the exact solution at `time`. `b` may be NULL for a scheme without edge diffusion. Cells
 * are subdivided where the exact solution has a layer thinner than they are. */
bool afc_measure_errors(const afc_system *system, double time, const double *u, const double *b,
                        afc_errors *errors, afc_error *error);

typedef struct afc_norms {
    double l2;
    double h1; /* the seminorm */
    double min, max;
} afc_norms;

afc_norms afc_measure_norms(const afc_mesh *mesh, const double *u);

/* Per node: the integral of its basis function. The caller frees it. */
double *afc_lumped_masses(const afc_mesh *mesh);

/* The length, area or volume. */
double afc_domain_measure(const afc_mesh *mesh);

#endif
