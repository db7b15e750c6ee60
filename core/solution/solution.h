/* A solution is a problem's values on a mesh. It needs no plugin. */
#ifndef AFC_SOLUTION_SOLUTION_H
#define AFC_SOLUTION_SOLUTION_H

#include "base/range.h"
#include "fem/system.h"
#include "solution/convergence.h"

/* Owns all but the system's mesh and problem. The arrays are padded. */
typedef struct afc_solution {
    afc_system *system; /* the mesh, the problem and their Galerkin terms */
    double *u;

    /* What a solve adds. */
    afc_convergence convergence; /* without a solve, only `converged` is set */
    double *residual;            /* per node, or NULL */
    double *b;                   /* per edge, or NULL without an edge diffusion */
    bool galerkin_data;          /* the scheme's rows have the Galerkin g_i and (c, phi_i) */
    afc_range *sampled_source;   /* as in afc_scheme */
} afc_solution;

/* The values start as zeros. On failure there is nothing to free. */
bool afc_solution_create(afc_mesh *mesh, const afc_problem *problem, afc_numbering numbering,
                         afc_solution *solution, afc_error *error);
void afc_solution_free(afc_solution *solution);

/* Its field, on the open mesh. The caller frees the values. */
afc_field afc_solution_field(const afc_solution *solution);

#endif
