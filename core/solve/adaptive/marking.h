/* The maximum strategy with a minimum share (Ahmed and Jha, section 4). */
#ifndef AFC_SOLVE_ADAPTIVE_MARKING_H
#define AFC_SOLVE_ADAPTIVE_MARKING_H

#include <stdbool.h>
#include <stdint.h>

/* Marks the cells with eta_K >= tolerance * max eta_K. The tolerance starts at 0.5 and is
 * multiplied by 0.8 until 5% of the cells are marked, or until it is below round-off. Returns their
 * number. */
int32_t afc_mark_cells(const double *eta, int32_t n_cells, bool *marked);

#endif
