#ifndef BURMAN_ERN_THRESHOLD_H
#define BURMAN_ERN_THRESHOLD_H

#include <afcbench/plugin.h>

/* A c_rho that is sufficiently large for Theorem 6.4 on this mesh, with the sign function smoothed
 * by `smoothing`. docs/survey.md derives it. */
double sufficient_c_rho(afc_context *context, double smoothing);

#endif
