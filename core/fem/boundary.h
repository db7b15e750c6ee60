/* The boundary conditions of a system. */
#ifndef AFC_FEM_BOUNDARY_H
#define AFC_FEM_BOUNDARY_H

#include "fem/system.h"

/* Fills is_dirichlet, on_boundary and dirichlet_nodes from section_of_facet. */
void afc_classify_nodes(afc_system *system);

/* Adds (flux, phi_i) over the Neumann facets, at the system's time. */
bool afc_add_neumann_data(const afc_system *system, double *load, afc_error *error);

#endif
