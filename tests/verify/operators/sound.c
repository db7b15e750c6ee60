/* The control. */
#include "viscosity.h"

static double viscosity(const afc_cell *cell, int k, int l) { return sound_viscosity(cell, k, l); }

OPERATOR("sound", NULL);
