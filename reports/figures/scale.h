/* What belongs on the scale of u that the solutions of a comparison share. */
#ifndef AFC_REPORTS_FIGURES_SCALE_H
#define AFC_REPORTS_FIGURES_SCALE_H

#include "reports/model/comparison.h"

/* Whether the run has blown up so far that the sound solutions would look flat beside it. Its
 * picture is then cut off at their scale. */
bool afc_is_off_scale(const afc_comparison *comparison, const json_t *run);

/* The differences in u that the nonlinear solver's stopping rule may leave. */
double afc_solver_noise(const json_t *run);

#endif
