/* A factor from the Peclet number is 0 / 0 without diffusion. */
#include "viscosity.h"

static double viscosity(const afc_cell *cell, int k, int l) {
    const double peclet = cell->speed * cell->diameter / cell->diffusion;
    return sound_viscosity(cell, k, l) * (1 + peclet / (1 + peclet));
}

OPERATOR("peclet", NULL);
