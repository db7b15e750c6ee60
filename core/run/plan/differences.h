/* What can be said of another code's series only once all its levels are judged. */
#ifndef AFC_RUN_PLAN_DIFFERENCES_H
#define AFC_RUN_PLAN_DIFFERENCES_H

#include "run/plan/plan.h"

/* Puts files in the order of their meshes, coarse to fine. Where there are no errors, three levels
 * give orders from their differences, which workers compute. */
void afc_plan_relate_levels(const afc_plan *plan);

/* The p for which (h0^p - h1^p) / (h1^p - h2^p) is this ratio of differences, or NaN. */
double afc_observed_order(const double h[3], double ratio);

#endif
