/* What every steady solve does first. */
#ifndef AFC_SOLVE_STEADY_START_H
#define AFC_SOLVE_STEADY_START_H

#include "solve/steady/steady.h"

/* Assembles the system, refuses a singular problem, and sets u to the guess or the initial values.
 * On failure there is nothing to free. */
bool afc_steady_start(afc_mesh *mesh, const afc_problem *problem, const double *guess,
                      afc_solution *solution, afc_error *error);

#endif
