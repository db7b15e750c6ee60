/* Each function adds those of its figures that are among `kinds` and that the results have data
 * for. */
#ifndef AFC_REPORTS_FIGURES_KINDS_H
#define AFC_REPORTS_FIGURES_KINDS_H

#include "reports/figures/gallery.h"

enum {
    AFC_DRAW_ERRORS = 1 << 0,
    AFC_DRAW_TIMES = 1 << 1,
    AFC_DRAW_VALUES = 1 << 2,
    AFC_DRAW_DISTANCES = 1 << 3,
    AFC_DRAW_RESIDUALS = 1 << 4,
    AFC_DRAW_SOLUTIONS = 1 << 5, /* with their errors, cut lines and adapted meshes */
    AFC_DRAW_SURFACES = 1 << 6,
    AFC_DRAW_LIMITERS = 1 << 7,
};

/* Errors and quantities over the levels. */
void afc_draw_trends(afc_gallery *gallery, const afc_comparison *comparison, unsigned kinds);

/* Pictures of the finest solutions. */
void afc_draw_solutions(afc_gallery *gallery, const afc_comparison *comparison, unsigned kinds);

/* The curves in the finest runs' records: cut lines, values over time and residuals. */
void afc_draw_curves(afc_gallery *gallery, const afc_comparison *comparison, unsigned kinds);

/* Every mesh that was not adapted, at the coarsest level that has a plot file. */
void afc_draw_meshes(afc_gallery *gallery);

void afc_draw_counterexample(afc_gallery *gallery, const afc_incident *incident);

#endif
