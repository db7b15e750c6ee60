/* Images of a sketch, whose size does not depend on its mesh. The centres of the outer pixels lie
 * on the sketch's bounding box, so boundary values are seen. */
#ifndef AFC_REPORTS_PLOT_RASTER_H
#define AFC_REPORTS_PLOT_RASTER_H

#include "reports/plot/sketch.h"

typedef struct afc_raster {
    int width, height;
    uint8_t *pixels; /* rows from the top; the owner frees them */
} afc_raster;

/* 0 outside the mesh, and 1 to 255 over the field's range. */
afc_raster afc_raster_of_field(const afc_sketch *sketch, afc_sketch_field field, int width,
                               int height);

/* Dark edges on white. */
afc_raster afc_raster_of_edges(const afc_sketch *sketch, int width, int height);

/* Writes a binary PGM file, and returns the length of its header. */
int afc_raster_put(FILE *stream, const afc_raster *raster);

#endif
