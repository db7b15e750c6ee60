/* The edges at a cell's first node get more viscosity. */
#include "viscosity.h"

static double viscosity(const afc_cell *cell, int k, int l) {
    return sound_viscosity(cell, k, l) * (l == 0 ? 1.01 : 1);
}

OPERATOR("lopsided", NULL);
