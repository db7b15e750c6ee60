/* The cells of a system with the coefficients on them, as operator plugins see them. Private to
 * scheme/. */
#ifndef AFC_SCHEME_OPERATOR_CELLS_H
#define AFC_SCHEME_OPERATOR_CELLS_H

#include "afcbench/plugin/operator.h"
#include "fem/system.h"

typedef bool afc_cell_visitor(void *data, const afc_cell *cell, afc_error *error);

/* Visits each cell once and in order, on the calling thread, at the system's time and state. */
bool afc_operator_visit_cells(const afc_system *system, afc_cell_visitor *visit, void *data,
                              afc_error *error);

#endif
