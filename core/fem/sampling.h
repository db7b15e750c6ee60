/* Warnings for data that is sampled, not integrated, and has a feature between the samples. */
#ifndef AFC_FEM_SAMPLING_H
#define AFC_FEM_SAMPLING_H

#include "fem/system.h"

/* For a load that a scheme has made from its own samples of the source. */
void afc_compare_load(const afc_system *system, const double *load, const char *scheme);

/* For the initial values at the nodes. */
void afc_compare_initial_values(const afc_system *system, const double *u);

/* For the Dirichlet data at the nodes. */
void afc_compare_dirichlet_values(const afc_system *system, const double *u);

#endif
