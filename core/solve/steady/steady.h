/* Solves a steady problem with any scheme. */
#ifndef AFC_SOLVE_STEADY_STEADY_H
#define AFC_SOLVE_STEADY_STEADY_H

#include "scheme/scheme.h"
#include "solution/solution.h"
#include "solve/nonlinear/nonlinear.h"

/* Renumbers the mesh; afc_node_origin gives a node's former index. `guess` may be NULL, and is
 * indexed by that origin. On failure there is nothing to free. */
bool afc_solve_steady(afc_mesh *mesh, const afc_problem *problem, const afc_method *method,
                      const afc_solver_options *options, const double *guess,
                      afc_solution *solution, afc_error *error);

/* What the nonlinear solvers see of a scheme, which they borrow. */
afc_equations afc_steady_equations(afc_scheme *scheme);

/* About how many bytes a solve needs, with its mesh. */
double afc_solve_memory(uint32_t cell_types, double n_nodes);

#endif
