/* A hundredth of the viscosity is missing. */
#include "viscosity.h"

static double viscosity(const afc_cell *cell, int k, int l) {
    return 0.99 * sound_viscosity(cell, k, l);
}

OPERATOR("thin", NULL);
