/* The [reference] section of a problem without an exact solution: the Galerkin solution on a fine
 * mesh stands in for it. */
#ifndef AFC_RUN_WORK_FINE_SOLUTION_H
#define AFC_RUN_WORK_FINE_SOLUTION_H

#include "problem/problem.h"

/* Fails as bad input on a mistake in the section, if there is one. */
bool afc_reference_review(const afc_problem *problem, afc_error *error);

/* Its values at the nodes of `mesh`, for the caller to free. They are NULL without such a section,
 * and with a warning if the two meshes cover different domains. */
bool afc_reference_values(const afc_problem *problem, const afc_mesh *mesh, double **values,
                          afc_error *error);

#endif
