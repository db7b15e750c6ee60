/* Solves a steady problem with any method that offers an edge diffusion or an operator. */
#ifndef AFC_SOLVE_STEADY_STEADY_H
#define AFC_SOLVE_STEADY_STEADY_H

#include "plugin/method.h"
#include "solve/nonlinear/nonlinear.h"

/* Owns all but the system's mesh and problem. The arrays are padded. */
typedef struct afc_solution {
    afc_system *system;
    double *u;
    double *b;        /* per edge; NULL for a method without edge diffusion */
    double *residual; /* per node */
    afc_convergence convergence;
} afc_solution;

/* Renumbers the mesh; afc_node_origin gives a node's former index. `guess` may be NULL, and is
 * indexed by that origin. On failure there is nothing to free. */
bool afc_solve_steady(afc_mesh *mesh, const afc_problem *problem, const afc_method *method,
                      const afc_solver_options *options, const double *guess,
                      afc_solution *solution, afc_error *error);

void afc_solution_free(afc_solution *solution);

/* About how many bytes a solve needs, with its mesh. */
double afc_solve_memory(uint32_t cell_types, double n_nodes);

#endif
