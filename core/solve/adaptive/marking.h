/* The maximum strategy with a minimum share (Ahmed and Jha, section 4). */
#ifndef AFC_SOLVE_ADAPTIVE_MARKING_H
#define AFC_SOLVE_ADAPTIVE_MARKING_H

#include <stdint.h>

typedef struct afc_marks {
    int32_t *cells; /* the most urgent first */
    int32_t count;
} afc_marks;

/* The cells with eta_K >= tolerance * max eta_K. The tolerance starts at 0.5 and is multiplied by
 * 0.8 until 5% of the cells are marked, or until it is below round-off. The caller frees `cells`.
 */
afc_marks afc_mark_cells(const double *eta, int32_t n_cells);

#endif
