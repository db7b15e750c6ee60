/* The colours of a raster's levels. */
#ifndef AFC_REPORTS_FIGURES_PALETTE_H
#define AFC_REPORTS_FIGURES_PALETTE_H

#include "reports/plot/sketch.h"

/* Sets gnuplot's palette for the field. Level 0 is white. */
void afc_palette_put(FILE *script, afc_sketch_field field);

/* The red, green or blue (0, 1 or 2) of a level from 1 to 255. */
double afc_palette_channel(afc_sketch_field field, int level, int channel);

#endif
