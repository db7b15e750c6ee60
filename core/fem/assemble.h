/* The integrals of the Galerkin method, at the system's time and state. Private to fem/. */
#ifndef AFC_FEM_ASSEMBLE_H
#define AFC_FEM_ASSEMBLE_H

#include "fem/system.h"

#define AFC_TERM(kind) (1U << (kind))

/* Overwrites `matrix` with the sum of `terms`, a union of AFC_TERM(afc_matrix_kind). */
bool afc_assemble_matrix(const afc_system *system, uint32_t terms, afc_matrix *matrix,
                         afc_error *error);

/* Overwrites `load` with (g, phi_i). */
bool afc_assemble_source(const afc_system *system, double *load, afc_error *error);

#endif
