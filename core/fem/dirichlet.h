/* The nodes of a system that have Dirichlet data. Private to fem/. */
#ifndef AFC_FEM_DIRICHLET_H
#define AFC_FEM_DIRICHLET_H

#include "fem/system.h"

/* Fills is_dirichlet, on_boundary and dirichlet_nodes. */
bool afc_classify_nodes(afc_system *system, afc_error *error);

#endif
