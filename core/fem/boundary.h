/* The terms of a system that are no integrals over cells, at its time and state. A scheme that
 * replaces the source or the reaction adds them itself. */
#ifndef AFC_FEM_BOUNDARY_H
#define AFC_FEM_BOUNDARY_H

#include "fem/system.h"

/* Adds (g, phi_i) over the Neumann and Robin facets, and the point sources. */
bool afc_add_neumann_data(const afc_system *system, double *load, afc_error *error);

/* Adds (alpha phi_j, phi_i) over the Robin facets, lumped if the reaction is. */
bool afc_add_robin_terms(const afc_system *system, afc_matrix *matrix, afc_error *error);

#endif
