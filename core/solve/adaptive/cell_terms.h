/* What the estimator takes from the problem's coefficients, cell by cell. */
#ifndef AFC_SOLVE_ADAPTIVE_CELL_TERMS_H
#define AFC_SOLVE_ADAPTIVE_CELL_TERMS_H

#include "problem/problem.h"

/* The diffusion D is taken at the centroid, so the jumps of the flux carry its variation. */
typedef struct afc_cell_terms {
    double eps;            /* the least eigenvalue of D */
    double sigma;          /* at the centroid */
    double flux_x, flux_y; /* D grad u_h */
    double residual;       /* |g - b . grad u_h - c u_h|^2, integrated over the cell */
} afc_cell_terms;

/* For a mesh of triangles. The caller frees the array. */
afc_cell_terms *afc_cell_terms_create(const afc_mesh *mesh, const afc_problem *problem,
                                      const double *u, afc_error *error);

#endif
